package check_test

import (
	"context"
	"flag"
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var (
	long = flag.Int("long", 1, "multiply the number of random cases by this")
	from = flag.Uint64("from", 1, "the seed of the first random case")
)

var encodings = []bmc.Encoding{bmc.Auto, bmc.BitVector, bmc.Arithmetic, bmc.Direct}

// forRandom runs a property on count cases for each -long, the same ones on every run.
func forRandom(t *testing.T, count int, property func(*rapid.T, random.Source)) {
	t.Helper()
	for name, value := range map[string]any{"rapid.checks": count * *long, "rapid.seed": *from, "rapid.nofailfile": true, "rapid.shrinktime": "0s"} {
		if err := flag.Set(name, fmt.Sprint(value)); err != nil {
			t.Fatal(err)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		// rapid's own draws favour the ends of a range, which makes nearly all models trivial.
		property(t, random.Seeded(rapid.Uint64().Draw(t, "seed")))
	})
}

// question is a formula about a network.
type question struct {
	net     *model.Network
	formula *mitl.Formula
}

func (q question) String() string { return random.Describe(q.net) + q.formula.String() }

// skipIfCostly leaves out the formulas with so many clocks that they would take all the test's time.
func (q question) skipIfCostly(t *rapid.T, most int) {
	set, err := tester.New(q.formula, q.net.Semantics)
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range set.Nodes {
		if n.HasClock() {
			most--
		}
	}
	if most < 0 {
		t.Skip("too many clocks")
	}
}

// method is a way to check: the zone engine if the bound is 0.
type method struct {
	solver   *smt.Solver
	bound    int
	encoding bmc.Encoding
	vacuity  bool
}

func (m method) String() string {
	if m.bound == 0 {
		return "zones"
	}
	return fmt.Sprintf("%s, %s, bound %d", m.solver.Name, m.encoding, m.bound)
}

func (m method) decide(t *rapid.T, q question) verdict.Result {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	p := &query.Query{Net: q.net, Bound: m.bound, Question: query.Question{Formula: q.formula}}
	result, err := check.Run(ctx, p, check.Options{Solver: m.solver, Encoding: m.encoding, AllowVacuous: !m.vacuity, SolverNamed: true})
	if err != nil || result.Kind == verdict.Unknown {
		t.Fatalf("%s: %v %s\n%s", m, err, result.Reason, q)
	}
	return result
}

// fails is true of a violation and of a fault, since where there are both either may be reported.
func fails(r verdict.Result) bool { return r.Kind == verdict.Violated || r.Kind == verdict.Fault }
