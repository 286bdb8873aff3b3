package check_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var everything = random.Features{Faults: true, Signals: true, Liveness: true}

func truth(t *rapid.T, trace *replay.Trace, f *mitl.Formula) signal.Truth {
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatal(err)
	}
	return evaluation.Truth()
}

// agreesWithEvaluator checks a formula and its negation on a network that has one run. Under
// unrestricted edges it has more, so a formula that is true of this one may still be violated.
func agreesWithEvaluator(t *rapid.T, s random.Source, clocks int, forTrue, forFalse method) {
	net, run := s.Periodic()
	f := s.Formula(net, 1+s(3))
	trace, err := replay.Run(net, run, f)
	if err != nil {
		t.Fatal(err)
	}
	if truth(t, trace, f) == signal.False {
		f = mitl.New(mitl.Not, f)
	}
	right, wrong := question{net, f}, question{net, mitl.New(mitl.Not, f)}
	right.skipIfCostly(t, clocks)
	wrong.skipIfCostly(t, clocks)
	if got := forFalse.decide(t, wrong); got.Kind != verdict.Violated {
		t.Fatalf("%s: %s, but the evaluator says false of\n%s", forFalse, got.Kind, wrong)
	}
	// `G state` also judges a state that is entered and never seen, which the evaluator does not.
	if net.Edges == model.Unrestricted || net.Edges == model.RightClosed && len(f.Comparisons()) > 0 {
		return
	}
	if got := forTrue.decide(t, right); got.Kind != verdict.Holds {
		t.Fatalf("%s: %s, but the evaluator says true of\n%s", forTrue, got.Kind, right)
	}
}

func TestZonesAgreeWithEvaluator(t *testing.T) {
	forRandom(t, 400, func(t *rapid.T, s random.Source) { agreesWithEvaluator(t, s, 3, method{}, method{}) })
}

func TestSolverAgreesWithEvaluator(t *testing.T) {
	solver := smttest.Solver(t, "")
	forRandom(t, 30, func(t *rapid.T, s random.Source) {
		agreesWithEvaluator(t, s, 2, method{solver: solver, bound: 6, encoding: encodings[s(len(encodings))]}, method{solver: solver, bound: 40})
	})
}

func randomQuestion(t *rapid.T, s random.Source) question {
	q := question{net: s.Network(everything)}
	switch s(4) {
	case 0:
		q.formula = mitl.New(mitl.Always, s.StateFormula(q.net))
	case 1:
		q.formula = mitl.New(mitl.Always, mitl.New(mitl.Implies, s.StateFormula(q.net), s.Formula(q.net, 1)))
	default:
		q.formula = s.Formula(q.net, 1+s(2))
	}
	question{q.net, mitl.New(mitl.Not, q.formula)}.skipIfCostly(t, 2)
	return q
}

func TestEncodingsAgree(t *testing.T) {
	solver := smttest.Solver(t, "")
	forRandom(t, 25, func(t *rapid.T, s random.Source) {
		q, bound := randomQuestion(t, s), 2+s(3)
		plain := method{solver, bound, encodings[1], true}
		want := plain.decide(t, q)
		for _, encoding := range encodings[2:] {
			other := method{solver, bound, encoding, true}
			if got := other.decide(t, q); got.Kind != want.Kind && (!fails(got) || !fails(want)) {
				t.Fatalf("%s: %s, but %s: %s\n%s", other, got.Kind, plain, want.Kind, q)
			}
		}
		if plain.bound++; fails(want) && !fails(plain.decide(t, q)) {
			t.Fatalf("it fails at bound %d and not at %d\n%s", bound, plain.bound, q)
		}
	})
}

// Auto may look beyond the bound, so it can find more than the plain unrolling, but never less.
func TestAutoAgreesWithPlainUnrolling(t *testing.T) {
	solver := smttest.Solver(t, "")
	forRandom(t, 40, func(t *rapid.T, s random.Source) {
		q, bound := randomQuestion(t, s), 2+s(4)
		auto, plain := method{solver, bound, encodings[0], true}.decide(t, q), method{solver, bound, encodings[2], true}.decide(t, q)
		switch {
		case auto.Kind == plain.Kind, fails(auto) && fails(plain):
		case fails(auto) && len(auto.Trace.Frames) > bound+1:
		case auto.Kind == verdict.Holds && auto.Bound == 0 && plain.Kind == verdict.Vacuous:
		default:
			t.Fatalf("at bound %d auto: %s, but plain: %s (%s)\n%s", bound, auto.Kind, plain.Kind, plain.Reason, q)
		}
	})
}

func TestZonesAgreeWithSolver(t *testing.T) {
	solver := smttest.Solver(t, "")
	forRandom(t, 80, func(t *rapid.T, s random.Source) {
		q := randomQuestion(t, s)
		zones, solving := method{vacuity: true}.decide(t, q), method{solver: solver, bound: 5, vacuity: true}
		if fails(zones) {
			solving.bound = max(len(zones.Trace.Frames)+6, 10)
		}
		got := solving.decide(t, q)
		// Only a hang may lie beyond the bound.
		emptyPass := got.Kind == verdict.Holds && zones.Kind == verdict.Vacuous && (got.Bound == 0 || zones.Reason != verdict.Reason(verdict.Hang{}))
		if fails(got) != fails(zones) || emptyPass {
			t.Fatalf("%s: %s, but zones: %s (%s)\n%s", solving, got.Kind, zones.Kind, zones.Reason, q)
		}
	})
}

func TestNoSimulatedRunViolatesWhatHolds(t *testing.T) {
	solver := smttest.Solver(t, "")
	forRandom(t, 60, func(t *rapid.T, s random.Source) {
		const steps = 3
		q := randomQuestion(t, s)
		for range 30 {
			trace := s.Run(q.net, steps)
			if trace == nil || trace.Fault == nil && truth(t, trace, q.formula) != signal.False {
				continue
			}
			// The formula's bookkeeping may take steps of its own.
			for _, m := range []method{{}, {solver: solver, bound: 4 * steps, encoding: encodings[2]}} {
				if got := m.decide(t, q); !fails(got) {
					t.Fatalf("%s: %s, but this run fails: %+v\n%s", m, got.Kind, trace.Run, q)
				}
			}
			return
		}
	})
}
