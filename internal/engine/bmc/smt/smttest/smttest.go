// Package smttest finds solvers for this module's own tests.
package smttest

import (
	"os"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Solver returns the solver that a command names, or the default one if it is empty.
// Without it the test is skipped, or fails if TATEST_REQUIRE_TOOLS is set.
func Solver(t testing.TB, command string) *smt.Solver {
	t.Helper()
	solver, err := smt.Find(t.Context(), command, 0)
	if solver != nil {
		return solver
	}
	if os.Getenv("TATEST_REQUIRE_TOOLS") != "" {
		t.Fatalf("no solver %q (%v), and TATEST_REQUIRE_TOOLS forbids skipping", command, err)
	}
	t.Skipf("no solver %q (%v)", command, err)
	return nil
}
