package tatest_test

import (
	"flag"
	"path/filepath"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

var everyEncoding = flag.Bool("encodings", false, "check every case at bound 20 in each plain encoding, which takes many minutes")

var plainEncodings = []tatest.Encoding{tatest.BitVector, tatest.Arithmetic, tatest.Direct}

func casePath(name string) string { return filepath.Join("..", "testdata", "cases", name) }

func load(t testing.TB, name string, options ...spec.Option) *spec.Network {
	t.Helper()
	net, err := spec.Load(casePath(name), options...)
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func TestCasesOnEveryRun(t *testing.T) {
	t.Parallel()
	for _, pattern := range []string{"*.yaml", "../formulas/*.yaml", "periodic/*.yaml", "stuck/*.yaml"} {
		tatest.Run(t, casePath(pattern), tatest.WithSolver("none"))
	}
}

func TestCasesWithinBound(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	for _, pattern := range []string{"*.yaml", "periodic/*.yaml"} {
		tatest.Run(t, casePath(pattern), tatest.WithBound(20), tatest.WithSolver("z3"))
	}
}

func TestCasesInPlainEncodings(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	patterns, bound := []string{"[bdejmorvz]*.yaml", "liveness.yaml", "forced.yaml"}, 6
	if *everyEncoding {
		patterns, bound = []string{"*.yaml", "periodic/*.yaml"}, 20
	}
	for _, encoding := range plainEncodings {
		t.Run(string(encoding), func(t *testing.T) {
			for _, pattern := range patterns {
				tatest.Run(t, casePath(pattern), tatest.WithBound(bound), tatest.WithEncoding(encoding))
			}
		})
	}
}

func TestCasesOnOtherSolvers(t *testing.T) {
	t.Parallel()
	for _, solver := range []string{"cvc5", "z3 -in"} {
		t.Run(solver, func(t *testing.T) {
			smttest.Solver(t, solver)
			for _, name := range []string{"binary.yaml", "drift.yaml", "jam.yaml", "overflow.yaml", "zeno.yaml"} {
				tatest.Run(t, casePath(name), tatest.WithBound(6), tatest.WithSolver(solver))
			}
			for _, encoding := range plainEncodings {
				tatest.Run(t, casePath("race.yaml"), tatest.WithBound(4), tatest.WithSolver(solver), tatest.WithEncoding(encoding))
			}
		})
	}
}
