package random

import (
	"fmt"
	"strings"
)

// Language says what the text of a formula is made of.
type Language struct {
	Atoms     []string
	Intervals []string
}

// ShortIntervals are about as long as a model's own delays.
var ShortIntervals = []string{"", "", "", "[0,1]", "[0,2)", "(0,3]", "[0,4]", "[1,3]", "(2,4)", "(0,inf)", "[2,inf)"}

// LongIntervals span many rounds of a model's loops.
var LongIntervals = []string{"[0,40]", "[0,60)", "(0,50]", "[30,inf)", "(40,inf)", "[30,60]", "(20,50)"}

// Literal returns an atom or its negation.
func (s Source) Literal(l Language) string { return OneOf(s, "", "!") + OneOf(s, l.Atoms...) }

// StateText returns a formula without temporal operators.
func (s Source) StateText(l Language) string {
	first := s.Literal(l)
	joined := "(" + first + OneOf(s, " || ", " && ", " -> ") + s.Literal(l) + ")"
	return OneOf(s, first, joined)
}

// FormulaText returns a formula that is nested up to depth, and is safe as an operand.
func (s Source) FormulaText(l Language, depth int) string {
	if depth == 0 {
		return s.Literal(l)
	}
	a, b := s.FormulaText(l, depth-1), s.FormulaText(l, depth-1)
	interval := OneOf(s, l.Intervals...)
	unary := fmt.Sprintf("%s%s %s", OneOf(s, "G", "F", "G", "F", "H", "O"), interval, a)
	binary := fmt.Sprintf("(%s %s%s %s)", a, OneOf(s, "U", "R", "S"), interval, b)
	parts := append([]string{a, b}, Some(s, 2, 2, func(int) string { return s.Literal(l) })...)
	joined := "(" + strings.Join(parts, OneOf(s, " && ", " || ", " -> ", " <-> ")) + ")"
	return OneOf(s, a, unary, unary, unary, unary, binary, joined, "!"+binary)
}

// Pattern returns a common kind of requirement, with at most one interval.
func (s Source) Pattern(l Language) string {
	return strings.NewReplacer("$a", s.Literal(l), "$b", s.StateText(l), "$I", OneOf(s, l.Intervals...)).Replace(OneOf(s,
		"G $b", "G$I $b", "F$I $b", "G F$I $b", "F$I G $b", "($a U$I $b)",
		"G ($a -> $b)", "G ($a -> F$I $b)", "G ($a -> F$I $b)", "G ($a -> G$I $b)", "G ($a -> O$I $b)"))
}

// Requirement returns a common kind of requirement, or any formula.
func (s Source) Requirement(l Language) string {
	pattern := s.Pattern(l)
	return OneOf(s, pattern, pattern, s.FormulaText(l, 2))
}

// Respell returns a formula with the same conjuncts as f, among conditions on constants.
// It binds index, which f must not.
func (s Source) Respell(f, index string) string {
	return strings.NewReplacer("$f", f, "$i", index).Replace(OneOf(s,
		"$f",
		"(true -> $f)",
		"(false || $f)",
		"($f && 1 < 2)",
		"(forall ($i in 1..2) $f)",
		"(forall ($i in 1..2) $i != 1 -> $f)",
		"(forall ($i in 1..3) $i < 3 || $f)",
		"(exists ($i in 1..2) $i == 2 && $f)"))
}
