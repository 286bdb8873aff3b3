package elab

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

// The variables of testModel.
const (
	varN model.Var = iota
	varBusy
	varB                  // b[1..3]
	varGrid = varB + 3    // grid[0..1][0..1]
	varOwn  = varGrid + 4 // P[1..2].own
)

const testDeclarations = `
	const int N = 5; typedef int[1,2] id_t;
	int[0,4] n; bool busy; int[0,4] b[int[1,3]], grid[2][2]; clock x, y; chan go[id_t];
	int twice(int k) { return 2 * k; }
	process P(const id_t i) { clock x; int[0,4] own; state idle, cs; init idle; }
	system P;`

// testModel has every kind of name, for texts in the native dialect. No one language can declare them all.
func testModel() *Model {
	file, err := uppaal.Read("m.xta", testDeclarations)
	source.Throw(err)
	m, err := Build(file, Options{})
	source.Throw(err)
	e := &m.formulas
	e.dialect = &nativeDialect
	e.define(ast.Name{Text: "HALF"}, fixed(ast.Decimal, exact.Ratio(1, 2), source.Pos{}))
	e.define(ast.Name{Text: "Q"}, &family{items: []entity{e.scope.find("P")}})
	return m
}

func elaborated(text string) (*mitl.Formula, error) {
	return testModel().Question(native.Text{Value: text})
}

func parsedExpr(t testing.TB, text string) *ast.Expr {
	t.Helper()
	n, err := native.ParseExpr(native.Text{Value: text})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

var formulas = map[string]string{
	"G (busy -> F[0,N] n == 1 && P[1].cs)":                   "G (busy -> F[0,5] n == 1 && P[1].cs)",
	"F(HALF,N/2.0] busy U(1,inf) true":                       "F(0.5,2.5] busy U(1,inf) true",
	"F[0,1m30s] busy":                                        "F[0,90] busy",
	"forall (i in id_t) exists (j in 1..2) i < j || P[j].cs": "((1 < 1 || P[1].cs) || (1 < 2 || P[2].cs)) && ((2 < 1 || P[1].cs) || (2 < 2 || P[2].cs))",
	"forall (i in 1..2) F[0,i] P[i%2 + 1].cs":                "F[0,1] P[2].cs && F[0,2] P[1].cs",
	"forall (i in 1..2) i < 2 -> F P[i+1].cs":                "(1 < 2 -> F P[2].cs) && (2 < 2 -> F P[3].cs)",
	"forall (i in 1..0) busy":                                "true",
	"exists (i in 1..0) busy":                                "false",
	"x == 3":                                                 "x <= 3 && x >= 3",
	"3 != x":                                                 "3 < x || 3 > x",
	"nowon busy":                                             "busy U(0,inf) true",
	"(G (!deadlock))":                                        "G !deadlock",
	"always not timelock":                                    "G !timelock",
}

func TestFormulasKeepTheirConnectives(t *testing.T) {
	for text, want := range formulas {
		if f, err := elaborated(text); err != nil || f.String() != want {
			t.Errorf("%s:\n got %v, %v\nwant %s", text, f, err, want)
		}
	}
	f, _ := elaborated("busy -> n > 0 && 1 < 2")
	if and := f.Args[1]; f.Op != mitl.Implies || and.Op != mitl.And || and.Args[1].Expr != model.True || and.Pos.Column != 15 {
		t.Errorf("got %+v in %+v", and, f)
	}
}

func TestADeclaredDeadlockIsAName(t *testing.T) {
	net := testModel().Net
	net.Names["deadlock"] = net.Names["busy"]
	if f, err := Over(net, Options{}).Question(native.Text{Value: "G !deadlock"}); err != nil || f.Args[0].Args[0].Expr != varBusy {
		t.Errorf("got %v, %v", f, err)
	}
}

func TestClockComparisons(t *testing.T) {
	times := func(k int64) model.Expr { return model.Operation{Op: model.Mul, X: varN, Y: model.Const(k)} }
	test := func(clock, minus model.ClockID, op model.Op, unit exact.Number, times model.Expr) model.Comparison {
		return model.Comparison{Clock: clock, Minus: minus, Op: op, Bound: model.Time{Unit: unit, Times: times}}
	}
	const none = model.NoClock
	for text, want := range map[string]model.Comparison{
		"x <= 2.5":      test(0, none, model.AtMost, exact.Ratio(5, 2), nil),
		"3 < P[2].x":    test(3, none, model.Greater, exact.Int(3), nil),
		"-x < -3":       test(0, none, model.Greater, exact.Int(3), nil),
		"2 > x - y":     test(0, 1, model.Less, exact.Int(2), nil),
		"x + 1 <= y":    test(0, 1, model.AtMost, exact.Int(-1), nil),
		"x < 10/N":      test(0, none, model.Less, exact.Int(2), nil),
		"n >= x":        test(0, none, model.AtMost, exact.Int(1), varN),
		"x <= n + 0.5":  test(0, none, model.AtMost, exact.Ratio(1, 2), model.Operation{Op: model.Add, X: times(2), Y: model.Const(1)}),
		"x > n * 150ms": test(0, none, model.Greater, exact.Ratio(3, 20), varN),
		"x > n / -2.0":  test(0, none, model.Greater, exact.Ratio(1, 2), times(-1)),
	} {
		f, err := elaborated(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if diff := cmp.Diff(want, f.Clock); diff != "" || f.Op != mitl.ClockTest {
			t.Errorf("%s: %s", text, diff)
		}
	}
}

func TestValuesInAState(t *testing.T) {
	values := []int64{2, 1, 4, 3, 0, 0, 1, 2, 3, 1, 4}
	for _, text := range []string{
		"b[n] == 3", "b[b[n]] == 0", "grid[n-1][0] == 2", "grid[1][n-1] == 3", "grid[n-2][n-1] == 1",
		"P[n].own == 4", "P[n].cs && !P[n-1].cs", "P(2).cs", "Q(0,2).cs", "Q[n-2][n].own == 4",
		"twice(n + 1) == 6", "N/2 + 1 == 3", "-7/2 == -3 && -7%2 == -1", "N/2.0 == 2.5", "n < 2.5 && n > HALF",
		"min(n, 1.5) == 1.5 && max(n, 1, N) == 5", "1s/250ms == 4", "b[2.0] == 3", "busy == (n > 1)", "x - x < 1",
		"busy + busy == n && n && !b[3]",
	} {
		built := testModel()
		if strings.HasPrefix(text, "busy +") {
			built.formulas.dialect = looseDialect()
		}
		f, err := built.Question(native.Text{Value: text})
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		e, _ := f.Discrete()
		m := model.Machine{Net: built.Net, Locations: []int{0, 1}, Values: make([]int64, len(built.Net.Variables))}
		copy(m.Values, values)
		if got, err := m.Eval(e); e == nil || got != 1 || err != nil {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

var mistakes = map[string]string{
	"n":                          "column 1: n is a number, but a Boolean is needed",
	"busy + 1 > 0":               "column 1: busy is a Boolean, but a number is needed",
	"busy == 1":                  "column 6: busy == 1 compares a Boolean with a number",
	"busy < busy":                "column 6: busy < busy orders Booleans",
	"busy == (x < 1)":            "column 12: x < 1 reads a clock",
	"x + y < 3":                  "column 3: clocks cannot be added",
	"2 * x < 3":                  "column 5: x reads a clock",
	"x <= N/2":                   "column 7: in a time bound, N / 2 must not drop a remainder; for the exact value write N/2.0",
	"x <= 1 + n/2":               "column 11: in a time bound, n / 2 must not drop a remainder",
	"F[0,2*(N/2)] busy":          "column 9: in a time bound, N / 2 must not drop",
	"x < 1s && y < 2":            "column 13: y < 2 has no unit, but other times are durations (x < 1s, at column 3)",
	"F[1,2s] busy":               "column 5: 2s uses a duration, but other times are plain numbers",
	"x < 1s + n":                 "column 8: this mixes a duration with a plain number",
	"x < 0s + 3":                 "column 8: this mixes a duration with a plain number",
	"x < 1s * 1s":                "column 8: two durations cannot be multiplied",
	"x < 1.5 / n":                "column 9: a decimal or a duration can be divided only by a constant",
	"b[HALF] > 0":                "column 3: HALF is not a whole number",
	"F[3,1] busy":                "column 2: the interval [3,1] is empty",
	"F(2,2] busy":                "column 2: the interval (2,2] is empty",
	"F[-1,2] busy":               "column 3: -1 is -1, but a time cannot be below 0",
	"F[0,n] busy":                "column 5: n is not constant",
	"F[0,Inf) busy":              `column 5: unknown name "Inf"; an interval without an end`,
	"P[3].cs":                    "column 3: index 3 is outside P's range 1..2",
	"busy && P[3].cs":            "column 11: index 3 is outside",
	"P.cs":                       "column 1: P needs an index, as in P[1]",
	"P[1]":                       "column 1: P[1] has no value of its own; name a part of it, as in P[1].cs",
	"P[n].x < 1":                 "column 1: P[n].x is a clock, and needs a constant index",
	"cs":                         `column 1: unknown name "cs"; did you mean "P[1].cs"?`,
	"n[1] > 0":                   "column 1: n is a variable, and takes no index",
	"go[1]":                      "column 1: go[1] is a channel",
	"Always (busy)":              `column 1: unknown name "Always"; did you mean "always"?`,
	"twice() > 0":                "column 1: twice(): twice takes 1 arguments, but is given 0",
	"F deadlock":                 `column 3: unknown name "deadlock"; it can only be asked about as the whole formula`,
	"G[0,1] !timelock":           `column 9: unknown name "timelock"; it can only`,
	"forall (i in N) busy":       "column 14: N is not a range",
	"forall (i:id_t,i:id_t) i>0": "column 16: i is already the variable",
}

func TestMistakes(t *testing.T) {
	for text, want := range mistakes {
		if _, err := elaborated(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestARecordingAllowsPointsAndDemandsDurations(t *testing.T) {
	net := testModel().Net
	net.Durations = true
	if f, err := Over(net, Options{}).Question(native.Text{Value: "F[2s,2s] busy"}); err != nil || !f.Interval.IsPoint() {
		t.Errorf("got %v, %v", f, err)
	}
	if _, err := Over(net, Options{}).Question(native.Text{Value: "F[0,2] busy"}); err == nil || !strings.Contains(err.Error(), "has no unit") {
		t.Errorf("got %v", err)
	}
}

func TestTheTimesOfANetworkDecideThoseOfAFormula(t *testing.T) {
	net := testModel().Net
	net.Automata = []model.Automaton{{Transitions: []model.Transition{{Do: model.SetClock{To: model.Time{Unit: exact.Int(1)}}}}}}
	if _, err := Over(net, Options{}).Question(native.Text{Value: "F[0,2s] busy"}); err == nil || !strings.Contains(err.Error(), "other times are plain") {
		t.Errorf("got %v", err)
	}
}

// transitionOf adds an edge to an automaton that stands alone, in which i is 1.
func transitionOf(m *Model, edge *ast.Edge) (model.Transition, error) {
	a := &m.Net.Automata[0]
	a.Template = ""
	e := m.formulas.bind("i", 1)
	e.owner = 0
	if !e.try(func() { e.addTransition(edge, model.Transition{}) }) {
		return model.Transition{}, e.mistakes.Err()
	}
	return a.Transitions[len(a.Transitions)-1], nil
}

func edgeOf(t testing.TB, guard, do string) *ast.Edge {
	statements, err := native.ParseStatements(native.Text{Value: do})
	if err != nil {
		t.Fatal(err)
	}
	return &ast.Edge{Guard: parsedExpr(t, guard), Do: statements}
}

func invariantOf(m *Model, x *ast.Expr) (model.Invariant, error) {
	return source.Try(func() model.Invariant { return m.formulas.invariant(x) })
}

func TestWhatIsSureToFault(t *testing.T) {
	const outside = "index 0 is outside b's range 1..3"
	for _, c := range []struct{ guard, do, want string }{
		{"i > 1 && b[i-1] > 0", "", "never taken"},
		{"i == 1 || P[i-1].x > 0", "", "taken"},
		{"(busy && i > 1) -> b[i-1] > 0", "", "taken"},
		{"i > 1", "b[i-1] = 1; P[i-1].x = 0", "never taken"},
		{"n == 0 && b[i-1] > 0", "", "fault: " + outside},
		{"n == 0", "b[i-1] = 1", "fault: " + outside},
		{"x > 1", "n = 1/(i-1)", "fault: division by zero"},
		{"b[i-1] > 0 && i > 1", "", "mistake: column 4: " + outside},
		{"i == 1 && b[i-1] > 0", "", "mistake: column 14: " + outside},
		{"i == 1", "n = 1/(i-1)", "mistake: column 6: 1 / (1 - 1) divides by zero"},
		{"i > 1 && missing", "", `mistake: column 10: unknown name "missing"; declare it first`},
		{"busy && P[i-1].x > 0", "", "mistake: column 12: index 0 is outside P's range 1..2"},
	} {
		built := testModel()
		net := built.Net
		transition, err := transitionOf(built, edgeOf(t, c.guard, c.do))
		got := "taken"
		if err != nil {
			got = "mistake: " + err.Error()
		} else if len(transition.Guard) == 0 {
			got = "never taken"
		} else {
			m := model.Machine{Net: net, Values: make([]int64, len(net.Variables))}
			_, guardFault := m.Eval(transition.Guard[0].If)
			if _, fault := m.Eval(transition.Do); errors.Join(guardFault, fault) != nil {
				got = fmt.Sprint("fault: ", errors.Join(guardFault, fault))
			}
		}
		if got != c.want {
			t.Errorf("%s / %s:\n got %s\nwant %s", c.guard, c.do, got, c.want)
		}
	}
}

func TestStatementsRunInOrder(t *testing.T) {
	built := testModel()
	net := built.Net
	transition, err := transitionOf(built, edgeOf(t, "true", "n = 2; b[n] = n + 1; grid[n-1][0]++; P[n].own = 4; busy = b[n] == 3; y = HALF"))
	if err != nil {
		t.Fatal(err)
	}
	var set string
	m := model.Machine{Net: net, Values: make([]int64, len(net.Variables))}
	m.OnSetClock = func(clock model.ClockID, to exact.Number) { set = fmt.Sprint(clock, " ", to) }
	if _, err := m.Eval(transition.Do); err != nil || set != "1 1/2" {
		t.Errorf("set clock %q, with the fault %v", set, err)
	}
	want := make([]int64, len(net.Variables))
	want[varN], want[varBusy], want[varB+1], want[varGrid+2], want[varOwn+1] = 2, 1, 3, 1, 4
	if diff := cmp.Diff(want, m.Values); diff != "" {
		t.Error(diff)
	}
}

// FuzzNative checks that no text gets past the parser and then crashes the elaborator.
func FuzzNative(f *testing.F) {
	for _, seeds := range []map[string]string{formulas, mistakes} {
		for text := range seeds {
			f.Add(text)
		}
	}
	f.Add("P[n].own += grid[n][1]; x = 1.5")
	f.Fuzz(func(t *testing.T, value string) {
		m, text := testModel(), native.Text{Value: value}
		m.formulas.budget.spent = MaxParts - 20_000
		if len(value)%2 == 0 {
			m.formulas.dialect = looseDialect()
		}
		if formula, err := m.Question(text); (formula == nil) == (err == nil) {
			t.Fatalf("got %v and %v", formula, err)
		}
		edge := &ast.Edge{}
		edge.Do, _ = native.ParseStatements(text)
		if x, err := native.ParseExpr(text); err == nil {
			edge.Guard = x
			edge.Sync = &ast.Sync{Channel: x, Direction: model.Send}
			_, _ = invariantOf(m, x)
			_, _ = m.Constant(x)
			_, _ = m.Period(x)
		}
		_, _ = transitionOf(m, edge)
	})
}
