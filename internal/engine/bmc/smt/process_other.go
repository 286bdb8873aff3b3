//go:build !unix

package smt

import "os/exec"

// start starts a solver, and returns what kills it.
func start(solver *exec.Cmd) (kill func(), err error) {
	return func() { _ = solver.Process.Kill() }, solver.Start()
}
