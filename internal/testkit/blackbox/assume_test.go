package blackbox_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

// drawFree returns a question without assumptions, on a model with a signal u that nothing reads.
func drawFree(s random.Source) question {
	m := s.Model()
	m.Signals = append(m.Signals, "u")
	return question{model: m, formula: s.Requirement(short(m.Atoms...))}
}

func (q question) withAndWithout(assumption string) pair {
	p := pair{q, q}
	p.other.model.Assume = []string{assumption}
	return p
}

func TestAssumingOfAnUnreadSignalChangesNothing(t *testing.T) {
	draw := func(s random.Source) pair {
		q := drawFree(s)
		q.formula = random.OneOf(s, q.formula, needsLoop(s, short(q.model.Atoms...)))
		return q.withAndWithout(s.Pattern(short("u")))
	}
	property.Check(t, 60, []string{"holds", "prefix", "loop"}, draw, func(t *property.T, p pair) {
		alone := random.Model{Semantics: p.other.model.Semantics, Signals: []string{"u"}}
		never := question{model: alone, formula: "!" + p.other.model.Assume[0]}
		if never.decide(t).Verdict != tatest.Violated {
			t.Skip() // no signal meets it
		}
		switch result := p.agree(t, tatest.AllowVacuous()); {
		case result.Verdict != tatest.Violated:
		case result.Trace.Loop == nil:
			t.Count("prefix")
		default:
			t.Count("loop")
		}
	})
}

// Whatever the signals have done so far, they can go on to meet these assumptions.
func TestAssumingOfTheFarFutureHidesNoFiniteViolation(t *testing.T) {
	draw := func(s random.Source) pair {
		promise := random.OneOf(s, "F ", "G F ", "F G ", "G F u && G F ", "F G F[0,2] ", "G F !u -> F ") + s.Literal(short("p"))
		return drawFree(s).withAndWithout(promise)
	}
	property.Check(t, 40, []string{"no endless run"}, draw, func(t *property.T, p pair) {
		free := p.plain.decide(t, tatest.AllowVacuous())
		if free.Verdict != tatest.Violated || free.Trace.Loop != nil {
			t.Skip()
		}
		if got := p.other.decide(t, tatest.AllowVacuous()); got.Verdict != tatest.Violated {
			t.Fatalf("the verdict is %s, but this violation stands: %s", got.Verdict, free.Reason)
		}
		if (question{model: p.plain.model, formula: "true"}).decide(t).Verdict == tatest.Vacuous {
			t.Count("no endless run")
		}
	})
}
