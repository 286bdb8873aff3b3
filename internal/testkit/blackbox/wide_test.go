package blackbox_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

// wideCase has a formula with an operand for each element of an array v, of which the model writes
// only one. The others are all alike, so the plain formula keeps just one of them.
type wideCase struct {
	pair
	width     int
	unwritten question // has only that one
}

// wideFormula joins copies of an operand that reads v[i], and puts them for $f in a context.
type wideFormula struct {
	quantifier, connective string
	operand, context       string
}

func drawWideFormula(s random.Source, l random.Language) wideFormula {
	// The elements that stay false must leave the decision to the one that is written.
	f := random.OneOf(s,
		wideFormula{quantifier: "forall", connective: " && ", operand: random.OneOf(s, "G !v[i]", "G !v[i]", "G ($a || !v[i])", "H !v[i]")},
		wideFormula{quantifier: "exists", connective: " || ", operand: random.OneOf(s, "F v[i]", "F v[i]", "F ($a && v[i])", "O v[i]")})
	f.operand = strings.ReplaceAll(f.operand, "$a", s.Literal(l))
	f.context = random.OneOf(s, "$f", "!$f", "$a -> $f", "$f -> $a", "G ($a || $f)", "G !($a && $f)", "$f <-> $a", "F ($a && $f)")
	f.context = strings.ReplaceAll(f.context, "$a", s.Literal(l))
	return f
}

func (f wideFormula) quantified(width int) string {
	return strings.ReplaceAll(f.context, "$f", fmt.Sprintf("(%s (i in 1..%d) %s)", f.quantifier, width, f.operand))
}

func (f wideFormula) spelledOut(indices ...int) string {
	var operands []string
	for _, i := range indices {
		operands = append(operands, strings.ReplaceAll(f.operand, "[i]", fmt.Sprintf("[%d]", i)))
	}
	return strings.ReplaceAll(f.context, "$f", "("+strings.Join(operands, f.connective)+")")
}

func drawWide(s random.Source) wideCase {
	width := random.OneOf(s, 3, 63, 64, 65, 70, 128, 129, 140)
	written := random.OneOf(s, width, width, width-1, width/2+1)
	set := fmt.Sprintf("v[%d] = true", written)
	m := s.Model(set, fmt.Sprintf("v[%d] = false", written))
	m.Variables = append(m.Variables, fmt.Sprintf("v: {range: bool, index: 1..%d}", width))
	first := random.Transition{To: s(3), Do: []string{set, "x = 0"}}
	m.Automata[0].Transitions = append(m.Automata[0].Transitions, first)

	f := drawWideFormula(s, short(m.Atoms...))
	all := make([]int, width)
	for i := range all {
		all[i] = i + 1
	}
	plain := question{model: m, formula: f.spelledOut(1, written)}
	wide := question{model: m, formula: random.OneOf(s, f.quantified(width), f.spelledOut(all...))}
	return wideCase{pair{plain, wide}, width, question{model: m, formula: f.spelledOut(1)}}
}

func TestWideFormulaAgreesWithItsDistinctParts(t *testing.T) {
	outcomes := []string{"holds", "violated", "one operand decides", "over 64", "over 128"}
	property.Check(t, 30, outcomes, drawWide, func(t *property.T, c wideCase) {
		want := c.agree(t, tatest.AllowVacuous())
		if c.unwritten.decide(t, tatest.AllowVacuous()).Verdict != want.Verdict {
			t.Count("one operand decides")
		}
		for _, bits := range []int{64, 128} {
			if c.width > bits {
				t.Count(fmt.Sprint("over ", bits))
			}
		}
	})
}
