package model_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

// twoNumbers has m in -3..3 and n in 0..5, which also make up an array.
func twoNumbers() *model.Network {
	return &model.Network{
		Variables: []model.Variable{{Decl: model.Decl{Name: "m"}, Min: -3, Max: 3}, {Decl: model.Decl{Name: "n"}, Max: 5}},
		Clocks:    []model.Decl{{Name: "x"}, {Name: "y"}},
	}
}

const m, n = model.Var(0), model.Var(1)

func op(o model.Op, x, y model.Expr) model.Expr { return model.Operation{Op: o, X: x, Y: y} }

func TestEval(t *testing.T) {
	byZero := op(model.Div, model.Const(1), op(model.Sub, n, model.Const(2)))
	element := func(i model.Expr) model.Expr {
		return model.Element{Span: 2, Offset: model.Index{Array: "a", Value: i, High: 1}}
	}
	for _, c := range []struct {
		why   string
		e     model.Expr
		want  int64
		fault string
	}{
		{"division truncates", op(model.Div, m, n), -1, ""},
		{"a remainder has the dividend's sign", op(model.Mod, m, n), -1, ""},
		{"division by zero", byZero, 0, "division by zero"},
		{"&& protects its right side", op(model.And, model.False, byZero), 0, ""},
		{"an element", element(model.Const(1)), 2, ""},
		{"an index outside", element(n), 0, "index 2 is outside a's range 0..1"},
		{"statements run in order", model.Seq{model.Assign{Target: n, Value: model.Const(5)}, n}, 5, ""},
		{"a value outside", model.Assign{Target: n, Value: m}, 0, "n would be -3"},
		{"return leaves its call", model.Call{Body: model.Seq{model.Return{Value: n}, byZero}}, 2, ""},
		{"a loop that does not end", model.Call{Function: "f", Body: model.While{If: model.True, Body: n}}, 0, "function f does not return"},
		{"numbers do not wrap", op(model.Mul, model.Const(1<<40), model.Const(1<<40)), 0, "beyond 2^61"},
	} {
		got, err := (&model.Machine{Net: twoNumbers(), Values: []int64{-3, 2}}).Eval(c.e)
		if c.fault == "" && (err != nil || got != c.want) || c.fault != "" && (err == nil || !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%s: got %d, %v", c.why, got, err)
		}
	}
}

func TestRangeOfHoldsEveryValueAndFault(t *testing.T) {
	net := twoNumbers()
	for inner := model.Add; inner <= model.Or; inner++ {
		for outer := model.Add; outer <= model.Or; outer++ {
			e := op(outer, op(inner, m, n), m)
			bounds, mayFault := net.RangeOf(e)
			for state := range int64(7 * 6) {
				values := []int64{state%7 - 3, state / 7}
				got, err := (&model.Machine{Net: net, Values: values}).Eval(e)
				if err != nil && !mayFault || err == nil && !bounds.Contains(model.Range{Min: got, Max: got}) {
					t.Fatalf("(m %s n) %s m at %v is %d, %v; the range is %v, %v", inner, outer, values, got, err, bounds, mayFault)
				}
			}
		}
	}
}

func TestSurelySets(t *testing.T) {
	set := model.SetClock{}
	mayLeave := model.Cond{If: m, Then: model.Return{Value: model.False}, Else: model.False}
	for _, c := range []struct {
		do   model.Expr
		want bool
	}{
		{model.Seq{m, set}, true},
		{model.SetClock{Clock: 1}, false},
		{model.Cond{If: m, Then: set, Else: model.False}, false},
		{model.Call{Body: model.Seq{set, mayLeave}}, true},
		{model.Call{Body: model.Seq{mayLeave, set}}, false},
		{model.Seq{model.Call{Body: mayLeave}, set}, true},
	} {
		if model.SurelySets(c.do, 0) != c.want {
			t.Errorf("%+v: want %v", c.do, c.want)
		}
	}
}

const worker = `
channels: {job: {index: 1..2}}
variables: {next: 1..2}
automata:
  A:
    clocks: [x, y]
    locations: {idle: , busy: {invariant: x <= 1.5}}
    transitions:
      - {from: idle, to: busy, send: "job[next]", do: x = 0}
      - {from: busy, to: idle, guard: y > 4}
  B:
    locations: [off, on]
    transitions: [{from: on, to: on, receive: "job[2]"}]
`

func TestGridIsTheCoarsestThatHoldsEveryBound(t *testing.T) {
	grid, err := fixture.Compile(t, worker, "true").Net.Grid(nil, nil)
	if err != nil || !grid.Tick.Equal(exact.Ratio(1, 2)) || !slices.Equal(grid.MaxBounds, []int64{3, 8}) {
		t.Errorf("got %+v, %v", grid, err)
	}
}

func TestAClockThatIsSetBeforeItIsReadIsNotLive(t *testing.T) {
	net := fixture.Compile(t, worker, "true").Net
	if got := net.LiveClocks([]int{0, 0}, nil); !slices.Equal(got, []bool{false, true}) {
		t.Errorf("in idle, x and y are live: %v", got)
	}
}

func TestAnExitNeedsItsPartnerAndItsChannel(t *testing.T) {
	net := fixture.Compile(t, worker, "true").Net
	exits := net.Exits().From(model.At{})
	if len(exits) != 1 || len(exits[0].Moves) != 2 {
		t.Fatalf("got %+v", exits)
	}
	for partner := range 2 {
		for next := int64(1); next <= 2; next++ {
			open, err := (&model.Machine{Net: net, Locations: []int{0, partner}, Values: []int64{next}}).Eval(exits[0].If)
			if err != nil || (open != 0) != (partner == 1 && next == 2) {
				t.Errorf("with B in %d and next == %d: %d, %v", partner, next, open, err)
			}
		}
	}
}

func TestRangeOfFollowsScratchVariables(t *testing.T) {
	net := &model.Network{Variables: []model.Variable{{Max: 1}, {Role: model.Scratch, Min: -100, Max: 100}}}
	b, n := model.Var(0), model.Var(1)
	set := func(value model.Expr) model.Expr { return model.Assign{Target: n, Value: value} }
	step := set(model.Apply(model.Add, n, model.Const(1)))
	perhaps := func(e model.Expr) model.Expr { return model.Cond{If: b, Then: e, Else: model.Const(0)} }
	for name, test := range map[string]struct {
		code model.Seq
		want model.Range
	}{
		"straight on":        {model.Seq{set(model.Const(1)), step}, model.Range{Min: 2, Max: 2}},
		"under a condition":  {model.Seq{set(model.Const(1)), perhaps(step), perhaps(perhaps(step))}, model.Range{Min: 1, Max: 3}},
		"only perhaps set":   {model.Seq{perhaps(set(model.Const(1)))}, model.Range{Min: -100, Max: 100}},
		"in a loop":          {model.Seq{set(model.Const(1)), model.While{If: b, Body: step}}, model.Range{Min: -100, Max: 100}},
		"after early return": {model.Seq{model.Call{Body: model.Seq{perhaps(model.Return{Value: b}), set(model.Const(1))}}}, model.Range{Min: -100, Max: 100}},
	} {
		if got, _ := net.RangeOf(append(test.code, n)); got != test.want {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}
