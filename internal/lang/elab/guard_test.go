package elab

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// state is what a random condition reads. All its numbers are exact in floating point.
type state struct {
	n       int64
	busy    bool
	b       [3]int64
	clocks  [2]float64
	faulted bool
}

// term is a text with its meaning as Go gives it.
type term[T any] struct {
	text string
	eval func(*state) T
}

type generator struct{ *rand.Rand }

func (g generator) number(depth int) term[float64] {
	switch kind := g.IntN(4 + 4*min(depth, 1)); kind {
	case 0, 1:
		value := float64(g.IntN(9)-2) / float64(1+kind)
		return term[float64]{fmt.Sprintf("(%v)", value), func(*state) float64 { return value }}
	case 2:
		return term[float64]{"n", func(s *state) float64 { return float64(s.n) }}
	case 3:
		return term[float64]{"b[n]", func(s *state) float64 {
			if s.n < 1 || s.n > 3 {
				s.faulted = true
				return 0
			}
			return float64(s.b[s.n-1])
		}}
	case 4:
		x := g.number(depth - 1)
		return term[float64]{"-(" + x.text + ")/2.0", func(s *state) float64 { return -x.eval(s) / 2 }}
	default:
		x, y, op := g.number(depth-1), g.number(depth-1), kind-5
		return term[float64]{fmt.Sprintf("(%s %c %s)", x.text, "+-*"[op], y.text), func(s *state) float64 {
			a, b := x.eval(s), y.eval(s)
			return [...]float64{a + b, a - b, a * b}[op]
		}}
	}
}

// side is a number, perhaps with a clock added or subtracted.
func (g generator) side(clock, sign int) term[float64] {
	x := g.number(g.IntN(3))
	if sign == 0 {
		return x
	}
	text := fmt.Sprintf("%s %c %c", x.text, "- +"[sign+1], "xy"[clock])
	return term[float64]{text, func(s *state) float64 { return x.eval(s) + float64(sign)*s.clocks[clock] }}
}

func (g generator) comparison() term[bool] {
	signs := [][2]int{{0, 0}, {0, 0}, {0, 0}, {1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, -1}}[g.IntN(9)]
	x, y, op := g.side(g.IntN(2), signs[0]), g.side(g.IntN(2), signs[1]), g.IntN(6)
	return term[bool]{x.text + " " + strings.Fields("< <= > >= == !=")[op] + " " + y.text, func(s *state) bool {
		a, b := x.eval(s), y.eval(s)
		return [...]bool{a < b, a <= b, a > b, a >= b, a == b, a != b}[op]
	}}
}

func (g generator) condition(depth int) term[bool] {
	if depth == 0 {
		switch g.IntN(5) {
		case 0:
			return term[bool]{"busy", func(s *state) bool { return s.busy }}
		case 1:
			return term[bool]{"(n < 1 || n > 3)", func(s *state) bool { return s.n < 1 || s.n > 3 }}
		}
		return g.comparison()
	}
	x, y := g.condition(g.IntN(depth)), g.condition(g.IntN(depth))
	forms := []term[bool]{
		{"!(%[1]s)", func(s *state) bool { return !x.eval(s) }},
		{"(%s && %s)", func(s *state) bool { return x.eval(s) && y.eval(s) }},
		{"(%s || %s)", func(s *state) bool { return x.eval(s) || y.eval(s) }},
		{"(%s -> %s)", func(s *state) bool { return !x.eval(s) || y.eval(s) }},
		{"(%s <-> %s)", func(s *state) bool { return x.eval(s) == y.eval(s) }},
		{"(%s || busy || %s)", func(s *state) bool { return x.eval(s) || s.busy || y.eval(s) }},
		{"(%s && busy && %s)", func(s *state) bool { return x.eval(s) && s.busy && y.eval(s) }},
	}
	form := forms[g.IntN(len(forms))]
	return term[bool]{fmt.Sprintf(form.text, x.text, y.text), form.eval}
}

func (g generator) state() *state {
	half := func() float64 { return float64(g.IntN(10)) / 2 }
	return &state{n: g.Int64N(5), busy: g.IntN(2) == 0, b: [3]int64{g.Int64N(5), g.Int64N(5), g.Int64N(5)}, clocks: [2]float64{half(), half()}}
}

// judge evaluates elaborated conditions in a state.
type judge struct {
	model.Machine
	*state
	faults bool
}

func newJudge(net *model.Network, s *state) *judge {
	values := []int64{s.n, int64(model.Bool(s.busy)), s.b[0], s.b[1], s.b[2]}
	return &judge{Machine: model.Machine{Net: net, Values: values}, state: s}
}

func (j *judge) holds(e model.Expr) bool {
	value, fault := j.Eval(e)
	j.faults = j.faults || fault != nil
	return value != 0
}

func (j *judge) meets(c model.Comparison) bool {
	bound, fault := j.Length(c.Bound)
	j.faults = j.faults || fault != nil
	value := j.clocks[c.Clock]
	if c.Minus != model.NoClock {
		value -= j.clocks[c.Minus]
	}
	return c.Op.Accepts(exact.Ratio(int64(2*value), 2).Cmp(bound))
}

func (j *judge) guard(guard model.Guard) (holds bool) {
	for _, clause := range guard {
		if open := j.holds(clause.If); open {
			for _, c := range clause.Clocks {
				open = j.meets(c) && open
			}
			holds = holds || open
		}
	}
	return holds
}

func (j *judge) invariant(invariant model.Invariant) bool {
	holds := j.holds(invariant.If)
	for _, limit := range invariant.Limits {
		holds = holds && (!j.holds(limit.When) || j.meets(limit.Comparison))
	}
	return holds
}

func TestRandomConditionsMeanWhatGoWouldMakeOfThem(t *testing.T) {
	g, guards, invariants := generator{rand.New(rand.NewPCG(1, 2))}, 0, 0
	for range 3000 {
		condition, built := g.condition(g.IntN(4)), testModel()
		transition, err := transitionOf(built, edgeOf(t, condition.text, ""))
		if err != nil {
			t.Fatalf("%s: %v", condition.text, err)
		}
		invariant, refusal := invariantOf(built, parsedExpr(t, condition.text))
		for range 12 {
			s := g.state()
			want, j := condition.eval(s), newJudge(built.Net, s)
			if got := j.guard(transition.Guard); !s.faulted && !j.faults {
				if guards++; got != want {
					t.Fatalf("the guard %s is %v in %+v", condition.text, got, s)
				}
			}
			if got := j.invariant(invariant); refusal == nil && !s.faulted && !j.faults && len(invariant.Limits) > 0 {
				if invariants++; got != want {
					t.Fatalf("the invariant %s is %v in %+v", condition.text, got, s)
				}
			}
			if j.faults && 1 <= s.n && s.n <= 3 {
				t.Fatalf("%s faults in %+v", condition.text, s)
			}
		}
	}
	if guards < 20_000 || invariants < 3000 {
		t.Errorf("only %d guards and %d invariants were compared", guards, invariants)
	}
}

func TestAGuardReadsNoMoreThanGoWould(t *testing.T) {
	for text, wantFault := range map[string]bool{
		"n > 3 || x > b[n]":                     false,
		"n > 3 || y < 1 || x > b[n]":            false,
		"(y < 1 || n > 3) || b[n] > 0":          false,
		"n <= 3 && (x > b[n] || b[n] > 0)":      false,
		"n <= 3 -> x != b[n]":                   false,
		"!(n <= 3 && x <= b[n])":                false,
		"(n > 3 && !busy || x > 1) || x > b[n]": false,
		"n < 3 || x > b[n]":                     true,
		"b[n] > 0 && x > 1 && false":            true,
		"x > 1 || b[n] > 0":                     true, // a clock protects nothing
	} {
		built := testModel()
		transition, err := transitionOf(built, edgeOf(t, text, ""))
		j := newJudge(built.Net, &state{n: 4})
		if j.guard(transition.Guard); err != nil || j.faults != wantFault {
			t.Errorf("%s: faults is %v, error %v", text, j.faults, err)
		}
	}
}
