package sampling

import (
	"errors"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func randomQuery(s random.Source) *query.Query {
	p := twoSignals(exact.Int(1), s(2) == 0)
	formula := func() *mitl.Formula {
		f := randomFormula(s, p.Net, 1+s(2))
		if s(4) == 0 {
			return f
		}
		return mitl.New(mitl.Always, mitl.New(mitl.Or, s.StateFormula(p.Net), f))
	}
	for range 1 + s(3) {
		p.Assume = append(p.Assume, formula())
	}
	p.Question.Formula = formula()
	return p
}

// isCounterexample judges a behaviour that has one entry a tick.
func isCounterexample(t *testing.T, p *query.Query, b *behaviour) bool {
	t.Helper()
	fine := twoSignals(tick, p.Sampling.BiInfinite)
	fine.Assume = p.Assume
	_, err := (&checker{Query: fine}).violated(p.Question.Formula, b)
	if err != nil && !errors.Is(err, errNoCounterexample) {
		t.Fatal(err)
	}
	return err == nil
}

func TestNoSlowSignalViolatesWhatHolds(t *testing.T) {
	solver := smttest.Solver(t, "")
	var proved, violated int
	for seed := range 40 * *scale {
		s := random.Seeded(seed)
		p := randomQuery(s)
		p.Bound = 8
		outcome, err := (&checker{p, t.Context(), solver}).decide(p.Question.Formula)
		if errors.As(err, new(engine.Refusal)) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if outcome.Found() {
			violated++
		}
		if !outcome.Complete {
			continue
		}
		proved++
		for range 50 {
			if isCounterexample(t, p, randomSlow(s, 1, p.Sampling.BiInfinite)) {
				t.Fatalf("seed %d: %s holds under %s, but a slow signal violates it", seed, p.Question.Formula, p.Assume)
			}
		}
	}
	if proved < 10 || violated < 10 {
		t.Errorf("too few cases of some verdict: %d proved, %d violated", proved, violated)
	}
}

// The check matters where a shallow search finds nothing and a deep one does.
func TestCompleteDepthMissesNothing(t *testing.T) {
	solver, deepOnly := smttest.Solver(t, ""), 0
	for seed := range 40 * *scale {
		p := randomQuery(random.Seeded(seed))
		c := &checker{p, t.Context(), solver}
		s := newSystem(p, conjuncts(p.Question.Formula)[0], possible)
		exists := func(depth int) bool {
			b, err := c.lasso(s, depth)
			if err != nil {
				t.Fatal(err)
			}
			return b != nil
		}
		if !exists(24) {
			continue
		}
		for depth := 1; !exists(depth); depth++ {
			deepOnly++
			if complete, err := c.isComplete(s, depth); complete || err != nil {
				t.Fatalf("seed %d: depth %d is complete (error: %v), but a deeper lasso exists", seed, depth, err)
			}
		}
	}
	if deepOnly < 20 {
		t.Errorf("only %d depths were too shallow", deepOnly)
	}
}

// Ten pigeons do not fit nine holes, which takes a solver long to see.
func TestSolverOutOfEffortGivesUp(t *testing.T) {
	const holes = 9
	b := smt.NewBuilder()
	var rules []*smt.Term
	var guests [holes][]*smt.Term
	for range holes + 1 {
		housed := b.False
		for hole := range guests {
			in := b.Var("in", smt.Bool)
			housed, guests[hole] = b.Or(housed, in), append(guests[hole], in)
		}
		rules = append(rules, housed)
	}
	for _, in := range guests {
		rules = append(rules, b.AtMostOne(in...))
	}
	solver := smttest.Solver(t, "z3")
	for _, effort := range []int{1, effortPerStep} {
		if _, _, err := solve(t.Context(), solver, effort, b.And(rules...)); !errors.Is(err, smt.ErrGaveUp) {
			t.Errorf("with effort %d: got %v, want the solver to give up", effort, err)
		}
	}
}

func TestCounterexampleHasNoNeedlessPulse(t *testing.T) {
	p := fixture.Compile(t, "{sampling: {period: 1, time: bi-infinite}, signals: [p, q, r]}", "G !p")
	on, off := model.SignalValue{At: true, After: true}, model.SignalValue{}
	noisy := &behaviour{samples: [][]model.SignalValue{{off, on, off}, {on, off, on}, {off, on, off}, {on, off, off}, {off, off, off}}, pastLoop: 1, futureLoop: 1}
	got, err := (&checker{Query: p, ctx: t.Context()}).quietest(p.Question.Formula, noisy)
	if err != nil {
		t.Fatal(err)
	}
	var pulses [3]int
	for _, step := range got.Trace.Run.Steps {
		for i, value := range step.Signals {
			if value.After {
				pulses[i]++
			}
		}
	}
	if pulses != [3]int{1, 0, 0} {
		t.Errorf("p, q and r are on at %v steps, want only p, once", pulses)
	}
}
