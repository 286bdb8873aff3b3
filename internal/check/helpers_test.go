package check_test

import (
	"context"
	"fmt"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var encodings = []bmc.Encoding{bmc.Auto, bmc.BitVector, bmc.Arithmetic, bmc.Direct}

// question is a formula about a network.
type question struct {
	net     *model.Network
	formula *mitl.Formula
	assume  []*mitl.Formula
}

func (q question) String() string {
	return fmt.Sprintf("%s%s, assuming %s", random.Describe(q.net), q.formula, q.assume)
}

// skipIfCostly leaves out the formulas with so many clocks that they would take all the test's time.
func (q question) skipIfCostly(t *property.T, most int) {
	set, err := tester.New(q.formula, q.net.Semantics)
	if err != nil {
		t.Fatalf("the formula has no testers: %v", err)
	}
	for _, n := range set.Nodes {
		if n.HasClock() {
			most--
		}
	}
	if most < 0 {
		t.Skip()
	}
}

// method is a way to check: the zone engine if the bound is 0.
type method struct {
	solver   *smt.Solver
	bound    int
	encoding bmc.Encoding
	vacuity  bool
	effort   int // if set, a case that needs more is skipped
}

func (m method) String() string {
	if m.bound == 0 {
		return "zones"
	}
	return fmt.Sprintf("%s, %s, bound %d", m.solver.Name, m.encoding, m.bound)
}

func (m method) decide(t *property.T, q question) verdict.Result {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	p := &query.Query{Net: q.net, Assume: q.assume, Bound: m.bound, Question: query.Question{Formula: q.formula}}
	options := check.Options{Solver: m.solver, Encoding: m.encoding, AllowVacuous: !m.vacuity, SolverNamed: true}
	options.Zone.Effort = m.effort
	result, err := check.Run(ctx, p, options)
	if err == nil && result.Kind == verdict.Unknown && m.effort > 0 {
		t.Skip()
	}
	if err != nil || result.Kind == verdict.Unknown {
		t.Fatalf("%s: %v %s", m, err, result.Reason)
	}
	return result
}

// fails is true of a violation and of a fault, since where there are both either may be reported.
func fails(r verdict.Result) bool { return r.Kind == verdict.Violated || r.Kind == verdict.Fault }

var bothOutcomes = []string{"fails", "does not fail"}

func outcome(r verdict.Result) string {
	if fails(r) {
		return "fails"
	}
	return "does not fail"
}
