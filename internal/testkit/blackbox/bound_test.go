package blackbox_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

func drawBounded(s random.Source) question {
	m := s.Model()
	formula := random.OneOf(s, s.Pattern(short(m.Atoms...)), s.Pattern(long(m.Atoms...)))
	return question{model: m, formula: formula, bound: 1 + s(4), encoding: tatest.Auto}
}

// drawBusy adds an automaton that uses up steps, and may speak of late times or need a loop.
func drawBusy(s random.Source) question {
	q := drawBounded(s)
	beat := s.Lasso().Model(q.model.Semantics, "").Automata[0]
	beat.Name = "Beat"
	q.model.Automata = append(q.model.Automata, beat)
	l := short(q.model.Atoms...)
	late := "G (A.x > 20 -> " + s.Literal(l) + ")"
	endless := needsLoop(s, l)
	q.formula = random.OneOf(s, endless, late, endless, q.formula)
	return q
}

func TestAutoFindsAViolationBeyondItsBound(t *testing.T) {
	smttest.Solver(t, "")
	property.Check(t, 6, []string{"twice the bound"}, drawBusy, func(t *property.T, q question) {
		zones := q.unbounded().decide(t, tatest.AllowVacuous())
		if zones.Verdict != tatest.Violated || len(zones.Trace.Steps) <= q.bound {
			t.Skip()
		}
		if got := q.decide(t, tatest.AllowVacuous()); got.Verdict != tatest.Violated {
			t.Fatalf("the verdict is %s with bound %d, but the zone engine finds a violation: %s", got.Verdict, got.Bound, zones.Reason)
		}
		if len(zones.Trace.Steps) > 2*q.bound {
			t.Count("twice the bound")
		}
	})
}

func TestPassOnEveryRunIsAPassOfTheZones(t *testing.T) {
	smttest.Solver(t, "")
	property.Check(t, 14, []string{"proved", "vacuous"}, drawBounded, func(t *property.T, q question) {
		zones := q.unbounded().decide(t)
		if zones.Verdict == tatest.Violated {
			t.Skip()
		}
		got := q.decide(t)
		proved := got.Verdict == tatest.Holds && got.Bound == 0
		if got.Verdict == tatest.Violated || proved && zones.Verdict != tatest.Holds {
			t.Fatalf("the verdict is %s with bound %d, but the zone engine's is %s: %s", got.Verdict, got.Bound, zones.Verdict, zones.Reason)
		}
		t.Count(string(zones.Verdict))
		if proved {
			t.Count("proved")
		}
	})
}

// The only run fits the bound, however many rounds of it an interval spans.
func TestPlainEncodingFindsAShortLoop(t *testing.T) {
	smttest.Solver(t, "")
	const bookkeeping = 7 // steps that the formula may take for itself
	draw := func(s random.Source) question {
		lasso := s.Lasso()
		m := lasso.Model(random.OneOf(s, "simultaneous", "interleaved"), "")
		return question{m, s.Pattern(long(m.Atoms...)), len(lasso.Stays) + bookkeeping, random.OneOf(s, plainEncodings...)}
	}
	property.Check(t, 6, []string{"beyond the bound"}, draw, func(t *property.T, q question) {
		zones := q.unbounded().decide(t, tatest.AllowVacuous())
		if zones.Verdict != tatest.Violated {
			t.Skip()
		}
		if got := q.decide(t, tatest.AllowVacuous()); got.Verdict != tatest.Violated {
			t.Fatalf("the verdict is %s, but the only run violates the formula: %s", got.Verdict, zones.Reason)
		}
		if len(zones.Trace.Steps) > q.bound {
			t.Count("beyond the bound")
		}
	})
}
