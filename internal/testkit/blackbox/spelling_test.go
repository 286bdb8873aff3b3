package blackbox_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

// respelled returns a question as it is, and with its formula and its assumption spelled otherwise.
func respelled(s random.Source, q question, assumption string) pair {
	p := pair{q, q}
	p.other.formula = s.Respell(s.Respell(q.formula, "i"), "j")
	otherwise := s.Respell(assumption, "i")
	if s(4) > 0 {
		p.plain.model.Assume = []string{assumption}
		p.other.model.Assume = []string{otherwise}
	}
	return p
}

func TestSpellingChangesNoVerdict(t *testing.T) {
	draw := func(s random.Source) pair {
		m := s.Model()
		return respelled(s, question{model: m, formula: s.Requirement(short(m.Atoms...))}, s.Pattern(short("p")))
	}
	property.Check(t, 60, []string{"holds", "violated", "vacuous"}, draw, func(t *property.T, p pair) { p.agree(t) })
}

// drawSampled returns a question about two signals, with an assumption that bears on it.
func drawSampled(s random.Source, time string) pair {
	m := random.Model{
		Semantics: "simultaneous",
		Settings:  []string{"sampling: {period: 1, time: " + time + "}"},
		Signals:   []string{"a", "b"},
	}
	l := random.Language{Atoms: []string{"a", "a", "b"}, Intervals: []string{"", "[0,1]", "[0,2]", "[1,3]"}}
	trigger := s.Literal(l)
	response := "G (" + trigger + " -> " + s.FormulaText(l, 1) + ")"
	q := question{model: m, formula: random.OneOf(s, response, s.Pattern(l)), bound: 3, encoding: tatest.Auto}
	// Behind a negation a G is not outermost, so it leaves out the times before 0.
	fromNowOn := "!!" + q.formula
	return respelled(s, q, random.OneOf(s, "G !"+trigger, fromNowOn, s.Pattern(l)))
}

func TestSpellingChangesNoVerdictUnderSampling(t *testing.T) {
	smttest.Solver(t, "")
	draw := func(s random.Source) pair { return drawSampled(s, random.OneOf(s, "mono-infinite", "bi-infinite")) }
	property.Check(t, 12, []string{"violated", "vacuous"}, draw, func(t *property.T, p pair) { p.agree(t) })
}

func TestSpellingHidesNoViolationInAnEndlessPast(t *testing.T) {
	smttest.Solver(t, "")
	draw := func(s random.Source) pair { return drawSampled(s, "bi-infinite") }
	property.Check(t, 10, []string{"assumed"}, draw, func(t *property.T, p pair) {
		if p.plain.decide(t, tatest.AllowVacuous()).Verdict != tatest.Violated {
			t.Skip()
		}
		if got := p.other.decide(t, tatest.AllowVacuous()); got.Verdict != tatest.Violated {
			t.Fatalf("the verdict is %s, against violated", got.Verdict)
		}
		if len(p.plain.model.Assume) > 0 {
			t.Count("assumed")
		}
	})
}
