package check_test

import (
	"fmt"
	"testing"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var everything = random.Features{Faults: true, Signals: true, Liveness: true}

func truth(t *property.T, trace *replay.Trace, f *mitl.Formula) signal.Truth {
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatalf("the evaluator fails: %v", err)
	}
	return evaluation.Truth()
}

// periodicCase is a question about a network that has one run.
type periodicCase struct {
	question
	run      *model.Run
	encoding bmc.Encoding
}

func (c periodicCase) String() string {
	return fmt.Sprintf("%s\nencoding %s, on the run %+v", c.question, c.encoding, c.run.Steps)
}

func drawPeriodic(s random.Source) periodicCase {
	net, run := s.Apart(20).Periodic()
	nested := s.Apart(80).Formula(net, 1+s(3))
	formula := random.OneOf(s, nested, nested, nested, s.Wide(net))
	return periodicCase{question{net: net, formula: formula}, run, random.OneOf(s, encodings...)}
}

// agreesWithEvaluator checks a formula and its negation. Under unrestricted edges the network has
// more runs, so a formula that is true of this one may still be violated.
func (c periodicCase) agreesWithEvaluator(t *property.T, clocks int, forTrue, forFalse method) {
	net, f := c.net, c.formula
	trace, err := replay.Run(net, c.run, f)
	if err != nil {
		t.Fatalf("the replay fails: %v", err)
	}
	value := truth(t, trace, f)
	t.Count(value.String())
	if value == signal.False {
		f = mitl.New(mitl.Not, f)
	}
	right, wrong := question{net: net, formula: f}, question{net: net, formula: mitl.New(mitl.Not, f)}
	right.skipIfCostly(t, clocks)
	wrong.skipIfCostly(t, clocks)
	if got := forFalse.decide(t, wrong); got.Kind != verdict.Violated {
		t.Fatalf("%s: %s, but the evaluator says false of %s", forFalse, got.Kind, wrong.formula)
	}
	// `G state` also judges a state that is entered and never seen, which the evaluator does not.
	if net.Edges == model.Unrestricted || net.Edges == model.RightClosed && len(f.Comparisons()) > 0 {
		return
	}
	if got := forTrue.decide(t, right); got.Kind != verdict.Holds {
		t.Fatalf("%s: %s, but the evaluator says true of %s", forTrue, got.Kind, right.formula)
	}
}

var bothTruths = []string{"true", "false"}

func TestZonesAgreeWithEvaluator(t *testing.T) {
	property.Check(t, 400, bothTruths, drawPeriodic, func(t *property.T, c periodicCase) {
		c.agreesWithEvaluator(t, 3, method{}, method{})
	})
}

// drawWindow puts a late window where it is claimed once to refute the formula, and often to refute its negation.
func drawWindow(points bool) func(random.Source) periodicCase {
	return func(s random.Source) periodicCase {
		net, run := s.Apart(20).Periodic()
		response := mitl.New(random.OneOf(s, mitl.Implies, mitl.Implies, mitl.Iff), s.Apart(8).Formula(net, 0), s.Apart(40).Window(net, points))
		always := mitl.New(mitl.Always, response)
		return periodicCase{question{net: net, formula: random.OneOf(s, always, always, mitl.New(mitl.Eventually, always))}, run, bmc.Auto}
	}
}

func TestLateWindowsAgreeWithEvaluator(t *testing.T) {
	property.Check(t, 100, bothTruths, drawWindow(false), func(t *property.T, c periodicCase) {
		if c.net.Edges == model.Unrestricted {
			t.Skip() // there are very many runs
		}
		c.agreesWithEvaluator(t, tester.MaxClocks, method{effort: 60}, method{effort: 60})
	})
}

func TestSinglePointsAgreeWithEvaluator(t *testing.T) {
	property.Check(t, 100, bothTruths, drawWindow(true), func(t *property.T, c periodicCase) {
		_, refusal := tester.New(mitl.Negate(c.formula), c.net.Semantics)
		if refusal != nil || c.net.Edges == model.Unrestricted || len(c.formula.Comparisons()) > 0 {
			t.Skip() // see agreesWithEvaluator
		}
		trace, err := replay.Run(c.net, c.run, c.formula)
		if err != nil {
			t.Fatalf("the replay fails: %v", err)
		}
		want := truth(t, trace, c.formula)
		t.Count(want.String())
		if got := (method{effort: 60}).decide(t, c.question); (got.Kind == verdict.Holds) != (want == signal.True) {
			t.Fatalf("%s, but the evaluator says %s", got.Kind, want)
		}
	})
}

func TestSolverAgreesWithEvaluator(t *testing.T) {
	solver := smttest.Solver(t, "")
	property.Check(t, 30, bothTruths, drawPeriodic, func(t *property.T, c periodicCase) {
		c.agreesWithEvaluator(t, 2, method{solver: solver, bound: 6, encoding: c.encoding}, method{solver: solver, bound: 40})
	})
}

func drawQuestion(s random.Source) question {
	net := s.ShrinkableNetwork(everything)
	state := s.Apart(16).StateFormula(net)
	response := mitl.New(mitl.Implies, state, s.Apart(16).Formula(net, 1))
	nested := s.Apart(40).Formula(net, 1+s(2))
	formula := random.OneOf(s, mitl.New(mitl.Always, state), mitl.New(mitl.Always, response), nested, nested, s.Wide(net))
	promises := s.Promises(net)
	return question{net: net, formula: formula, assume: random.OneOf(s, nil, promises, promises)}
}

func (q question) skipIfCostlyToRefute(t *property.T) {
	question{net: q.net, formula: mitl.New(mitl.Not, q.formula)}.skipIfCostly(t, 2)
}

type boundedCase struct {
	question
	bound int
}

func (c boundedCase) String() string { return fmt.Sprintf("%s\nbound %d", c.question, c.bound) }

// drawBounded returns a generator of cases with a bound from 2 to most.
func drawBounded(most int) func(random.Source) boundedCase {
	return func(s random.Source) boundedCase { return boundedCase{drawQuestion(s), 2 + s(most-1)} }
}

func TestEncodingsAgree(t *testing.T) {
	solver := smttest.Solver(t, "")
	property.Check(t, 25, bothOutcomes, drawBounded(4), func(t *property.T, c boundedCase) {
		c.skipIfCostlyToRefute(t)
		plain := method{solver: solver, bound: c.bound, encoding: encodings[1], vacuity: true}
		want := plain.decide(t, c.question)
		t.Count(outcome(want))
		for _, encoding := range encodings[2:] {
			other := method{solver: solver, bound: c.bound, encoding: encoding, vacuity: true}
			if got := other.decide(t, c.question); got.Kind != want.Kind && (!fails(got) || !fails(want)) {
				t.Fatalf("%s: %s, but %s: %s", other, got.Kind, plain, want.Kind)
			}
		}
		plain.bound++
		if fails(want) && !fails(plain.decide(t, c.question)) {
			t.Fatalf("it fails at bound %d and not at %d", c.bound, plain.bound)
		}
	})
}

// Auto may look beyond the bound, so it can find more than the plain unrolling, but never less.
func TestAutoAgreesWithPlainUnrolling(t *testing.T) {
	solver := smttest.Solver(t, "")
	property.Check(t, 40, bothOutcomes, drawBounded(5), func(t *property.T, c boundedCase) {
		c.skipIfCostlyToRefute(t)
		auto := method{solver: solver, bound: c.bound, encoding: encodings[0], vacuity: true}.decide(t, c.question)
		plain := method{solver: solver, bound: c.bound, encoding: encodings[2], vacuity: true}.decide(t, c.question)
		t.Count(outcome(plain))
		switch {
		case auto.Kind == plain.Kind, fails(auto) && fails(plain):
		case fails(auto) && len(auto.Trace.Frames) > c.bound+1:
		case auto.Kind == verdict.Holds && auto.Bound == 0 && plain.Kind == verdict.Vacuous:
		default:
			t.Fatalf("auto: %s, but plain: %s (%s)", auto.Kind, plain.Kind, plain.Reason)
		}
	})
}

func TestZonesAgreeWithSolver(t *testing.T) {
	solver := smttest.Solver(t, "")
	property.Check(t, 40, bothOutcomes, drawQuestion, func(t *property.T, q question) {
		q.skipIfCostlyToRefute(t)
		zones, solving := method{vacuity: true}.decide(t, q), method{solver: solver, bound: 5, vacuity: true}
		t.Count(outcome(zones))
		if fails(zones) {
			solving.bound = max(len(zones.Trace.Frames)+6, 10)
		}
		got := solving.decide(t, q)
		// Only a hang may lie beyond the bound.
		emptyPass := got.Kind == verdict.Holds && zones.Kind == verdict.Vacuous && (got.Bound == 0 || zones.Reason != verdict.Reason(verdict.Hang{}))
		if fails(got) != fails(zones) || emptyPass {
			t.Fatalf("%s: %s, but zones: %s (%s)", solving, got.Kind, zones.Kind, zones.Reason)
		}
	})
}

// simulatedCase has a seed for its runs, which take too many choices to shrink.
type simulatedCase struct {
	question
	seed int
}

func (c simulatedCase) String() string {
	return fmt.Sprintf("%s\nruns from seed %d", c.question, c.seed)
}

// A finite violation counts under the assumptions too, since the signals can still meet them.
func TestNoSimulatedRunViolatesWhatHolds(t *testing.T) {
	solver := smttest.Solver(t, "")
	draw := func(s random.Source) simulatedCase { return simulatedCase{drawQuestion(s), s(256)} }
	property.Check(t, 60, []string{"a run fails"}, draw, func(t *property.T, c simulatedCase) {
		const steps = 3
		c.skipIfCostlyToRefute(t)
		s := random.Seeded(uint64(c.seed))
		for range 30 {
			trace := s.Run(c.net, steps)
			if trace == nil || trace.Fault == nil && truth(t, trace, c.formula) != signal.False {
				continue
			}
			t.Count("a run fails")
			// The formula's bookkeeping may take steps of its own.
			for _, m := range []method{{}, {solver: solver, bound: 4 * steps, encoding: encodings[2]}} {
				if got := m.decide(t, c.question); !fails(got) {
					t.Fatalf("%s: %s, but this run fails: %+v", m, got.Kind, trace.Run)
				}
			}
			return
		}
	})
}
