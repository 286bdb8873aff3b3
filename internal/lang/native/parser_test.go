package native

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// grouped writes x with braces around every operator, and without its author's parentheses.
func grouped(x *ast.Expr) string {
	var replace func(*ast.Expr) string
	replace = func(x *ast.Expr) string {
		switch x.Kind {
		case ast.Paren:
			return x.Args[0].Format(replace)
		case ast.Binary, ast.Logic, ast.Quantifier, ast.Negative:
			return "{" + x.Format(func(inner *ast.Expr) string {
				if inner == x {
					return ""
				}
				return replace(inner)
			}) + "}"
		}
		return ""
	}
	return x.Format(replace)
}

func declaring(names string) func(string) bool {
	return func(name string) bool { return slices.Contains(strings.Fields(names), name) }
}

var groupings = []struct{ text, declared, want string }{
	{"1 + 2*3 - 4/5 % 6", "", "{{1 + {2 * 3}} - {{4 / 5} % 6}}"},
	{"a <-> b -> c || d && e U f", "", "{a <-> {b -> {c || {d && {e U f}}}}}"},
	{"a -> b -> c", "", "{a -> {b -> c}}"},
	{"a U b R c S d", "", "{a U {b R {c S d}}}"},
	{"a && b && c", "", "{a && b && c}"},
	{"G a -> F b", "", "{{G a} -> {F b}}"},
	{"!a U G b", "", "{{!a} U {G b}}"},
	{"G n + 1 <= 2", "", "{G {{n + 1} <= 2}}"},
	{"G (n + 1) < 2", "", "{G {{n + 1} < 2}}"},
	{"!n == 1", "", "{!{n == 1}}"},
	{"a == !b", "", "{a == {!b}}"},
	{"x<-1", "", "{x < {-1}}"},
	{"not a and b or c implies d iff e", "", "{{{{{!a} && b} || c} -> d} <-> e}"},
	{"always eventually a until once b since historically c release d", "", "{{G {F a}} U {{O b} S {{H c} R d}}}"},
	{"F[0,3] a && F(0,3) a && O[2,5) a && H(1,inf) a", "", "{{F[0,3] a} && {F(0,3) a} && {O[2,5) a} && {H(1,inf) a}}"},
	{"F [ (1+2), b[1] ] (a)", "", "{F[{1 + 2},b[1]] a}"},
	{"a U (1,2) (b)", "", "{a U(1,2) b}"},
	{"G(F(0,3] a)", "", "{G {F(0,3] a}}"},
	{"G forall (i in 1..N) a -> b", "", "{G {forall (i in 1..N) {a -> b}}}"},
	{"a && exists (i : id_t, j in i+1..2) b || c", "", "{a && {exists (i in id_t, j in {i + 1}..2) {b || c}}}"},
	{"nowon a && uptonow !a", "", "{{a U(0,inf) true} && {{!a} S(0,inf) true}}"},
	{"□ (a ∧ ¬b ∨ x ≤ 1 → ◇(0,∞) n ≠ −1 ↔ x ≥ 2)", "", "{G {{{{a && {!b}} || {x <= 1}} -> {F(0,inf) {n != {-1}}}} <-> {x >= 2}}}"},
	{"“∀ (i ∈ 1…N) P[i].занят”", "", "{forall (i in 1..N) P[i].занят}"},
	{"Ｆ（0，3） ｂｕｓｙ", "", "{F(0,3) busy}"},

	// Operators are not reserved.
	{"G S.sent", "S", "{G S.sent}"},
	{"G G.on U U.on", "G U", "{{G G.on} U U.on}"},
	{"R[1].got R F[1].idle", "R F", "{R[1].got R F[1].idle}"},
	{"F F[1]", "F", "{F F[1]}"},
	{"F(1).idle && F(1,2).idle && F(1,2) a", "F", "{F(1).idle && F(1,2).idle && {F(1,2) a}}"},
	{"F[0,H] x <= H", "H", "{F[0,H] {x <= H}}"},
	{"H -1 < n", "H", "{{H - 1} < n}"},
	{"H -1 < n", "", "{H {{-1} < n}}"},
	{"forall (H in 1..2) H - 1 < n", "", "{forall (H in 1..2) {{H - 1} < n}}"},
	{"F U a", "F", "{F U a}"},
	{"F S U a", "S", "{{F S} U a}"},
	{"O implies F release", "O release", "{O -> {F release}}"},
	{"nowon && exists", "nowon exists", "{nowon && exists}"},
	{"A.1 && A.not && A[1].2nd", "", "{A.1 && A.not && A[1].2nd}"},
}

func TestGrouping(t *testing.T) {
	for _, c := range groupings {
		n, err := ParseFormula(Text{Value: c.text}, declaring(c.declared))
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := grouped(n); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		text  string
		kind  ast.NumberKind
		value string
	}{
		{"0", ast.Whole, "0"}, {"1_000", ast.Whole, "1000"}, {"0xff", ast.Whole, "255"},
		{"0.1", ast.Decimal, "1/10"}, {".5", ast.Decimal, "1/2"}, {"2.", ast.Decimal, "2"}, {"010.5", ast.Decimal, "21/2"}, {"1e-3", ast.Decimal, "1/1000"},
		{"150ms", ast.Duration, "3/20"}, {"1m30.5s", ast.Duration, "181/2"}, {"05s", ast.Duration, "5"}, {"010s", ast.Duration, "10"},
		{"2µs", ast.Duration, "1/500000"}, {"0.5ns", ast.Duration, "1/2000000000"},
	} {
		n, err := ParseExpr(Text{Value: c.text})
		if err != nil || n.Kind != ast.Number || n.Number != c.kind || n.Value.String() != c.value {
			t.Errorf("%s: got %+v, %v", c.text, n, err)
		}
	}
}

func TestStatements(t *testing.T) {
	for text, want := range map[string]string{
		"x = 0; id := i;":      "x=0 id=i",
		"x = 0, y = 0":         "x=0 y=0",
		"n++; --a[1]":          "n={n + 1} a[1]={a[1] - 1}",
		"n *= 1 + 2":           "n={n * {1 + 2}}",
		"b = n > 0 && !b":      "b={{n > 0} && {!b}}",
		"n = H\nS[1] = 2 +\n3": "n=H S[1]={2 + 3}",
	} {
		statements, err := ParseStatements(Text{Value: text})
		var got []string
		for _, s := range statements {
			got = append(got, grouped(s.Expr.Args[0])+"="+grouped(s.Expr.Args[1]))
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, %v; want %s", text, got, err, want)
		}
	}
}

var slips = map[string]string{
	"":               "column 1: this is empty",
	"a &&":           `column 5: the text ends after "&&"`,
	"G (a":           `column 3: this "(" is never closed`,
	"a > 1 & b > 1":  `column 7: "&" works on the bits of numbers; write "&&"`,
	"a => b":         `column 3: "=>" is no operator`,
	"a --> b":        `column 3: "-->" is no operator; write "G (a -> F b)"`,
	"A[] a":          `column 1: "A[]" has no index`,
	"E<> a":          `column 2: "<>" is no operator`,
	"[] a":           `column 1: "[]" is no operator; write "G"`,
	"a, b":           `column 2: unexpected ","`,
	"GF a":           `column 4: unexpected "a"; expected an operator or the end; for two operators, write "G F"`,
	"eventualy a":    `column 11: unexpected "a"; expected an operator or the end; did you mean "eventually"?`,
	"a AND b":        `column 3: unexpected "AND"; expected an operator or the end; did you mean "and"?`,
	"X[0,1] a":       "column 1: X is no temporal operator",
	"F[3] a":         "column 2: an interval has two bounds",
	"F[0..3] a":      "column 2: an interval has two bounds",
	"F<=3 a":         "column 1: a deadline is an interval; write F[0,3]",
	"F[0,3 a":        `column 7: unexpected "a"; expected "]" or ")"`,
	"x < 2N":         "column 5: 2N is not a number",
	"x < 3sec":       "column 5: 3sec is not a number",
	"x < 1e999":      "column 5: 1e999 is not a number",
	"x < 5 ms":       "column 7: a duration has no space before its unit; write 5ms",
	"n == 010":       "column 6: 010 could be octal or decimal",
	"forall i in 1":  `column 8: unexpected "i"; expected "("`,
	"exists (i in 3": "column 14: expected a range",
}

func TestSlipsGetTheirCure(t *testing.T) {
	for text, want := range slips {
		if _, err := ParseFormula(Text{Value: text}, declaring("")); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
	for text, want := range map[string]string{
		"x == 0":      `column 3: "==" compares; write "=" to assign`,
		"x = 0 y = 0": `column 7: unexpected "y"; expected ";" between statements`,
		"x = y = 0":   "column 7: a statement assigns once",
		"0 = x":       `column 1: unexpected "0"; expected a variable or a clock`,
	} {
		if _, err := ParseStatements(Text{Value: text}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

// FuzzParse checks that every text gets a tree or a placed error, and that a tree prints as a text
// that means the same.
func FuzzParse(f *testing.F) {
	for _, c := range groupings {
		f.Add(c.text)
	}
	for text := range slips {
		f.Add(text)
	}
	f.Add("if a { send M(1) to P[j] } else { for j in Id { s = S{f: count (k in Id) b[k]} } }")
	f.Add("func f(a, b int, p *[Id]bool) int { for i := 0; i < a; i++ { switch { case b > i: continue } }; return a /* c */ }")
	f.Add("x = 1m30s; a[i]++\nn -= .5e1")
	f.Fuzz(func(t *testing.T, value string) {
		text := Text{Value: value}
		_, statementsErr := ParseStatements(text)
		_, bindersErr := ParseBinders(text)
		_, functionsErr := ParseFunctions(text)
		n, err := ParseFormula(text, declaring(""))
		for _, err := range []error{functionsErr, statementsErr, bindersErr, err} {
			if placed := new(source.Error); err != nil && (!errors.As(err, &placed) || placed.Pos.Column == 0) {
				t.Fatalf("an error has no place: %v", err)
			}
		}
		if err != nil || usesOperatorAsName(n) {
			return
		}
		again, err := ParseFormula(Text{Value: n.String()}, declaring(""))
		if err != nil || grouped(again) != grouped(n) {
			t.Fatalf("%q prints as %q, which reads differently (%v)", value, n.String(), err)
		}
	})
}

// usesOperatorAsName also counts the operators that are printed as others, with another precedence.
func usesOperatorAsName(x *ast.Expr) (found bool) {
	x.Format(func(x *ast.Expr) string {
		_, prefix := prefixWords[x.Name]
		_, quantifier := quantifiers[x.Name]
		found = found || prefix || quantifier || x.Name == "inf" || x.Interval != nil && x.Interval.Pos == x.Pos
		return ""
	})
	return found
}
