//go:build unix

package smt

import (
	"os/exec"
	"syscall"
)

// start starts a solver, and returns what kills it, which must be called once. The solver gets a
// process group, so that this also reaches what a wrapper script has started.
//
// A process that is killed cannot clean up, and a busy solver does not notice that its input has closed.
// So the group is led by a shell that waits for the end of a pipe from this process, and then kills
// the group. Linux's signal on the death of a parent would not get past a wrapper.
func start(solver *exec.Cmd) (kill func(), err error) {
	watchdog := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	watchdog.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := watchdog.StdinPipe(); err != nil { // the command keeps it open until Wait
		return nil, err
	}
	if watchdog.Start() != nil { // a bare container has no shell
		solver.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
		return func() { killGroup(solver) }, solver.Start()
	}
	kill = func() {
		killGroup(watchdog)
		_ = solver.Process.Kill() // in case it has left the group
		_ = watchdog.Wait()
	}
	solver.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: watchdog.Process.Pid}
	err = solver.Start()
	if err != nil {
		killGroup(watchdog)
		_ = watchdog.Wait()
	}
	return kill, err
}

func killGroup(leader *exec.Cmd) { _ = syscall.Kill(-leader.Process.Pid, syscall.SIGKILL) }
