// Package mitl has the formulas of metric interval temporal logic over a network's states.
package mitl

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Formula is a formula with its names resolved and its quantifiers expanded. It keeps the
// connectives that its author wrote, since vacuity and explanations speak of them.
type Formula struct {
	Op       Op
	Args     []*Formula
	Interval Interval         // of a temporal operator
	Least    int64            // of a Count: it holds if there are at least so many, which is above 0
	Expr     model.Expr       // of a State
	Clock    model.Comparison // of a ClockTest
	Text     string           // of a State or a ClockTest, with the values of bound variables filled in
	Tallied  []*Formula       // of a State that compares a count over instances: what that counts
	Pos      source.Pos
}

// Op is the outermost operator of a formula.
type Op int

// The operators. And and Or take any number of arguments.
const (
	State     Op = iota // a location, label, Boolean, constant or comparison of whole numbers
	ClockTest           // a comparison of clocks
	Deadlock            // only as `G !deadlock`, or in an Uppaal query
	Timelock            // only as `G !timelock`
	Not
	And
	Or
	Implies
	Iff
	Eventually
	Always
	Until
	Release
	Count // of the positions from now on, within the interval, at which an event happens
	Once
	Historically
	Since
)

// IsTemporal reports whether op looks at other times.
func (op Op) IsTemporal() bool { return op >= Eventually }

// IsPast reports whether op looks at earlier times.
func (op Op) IsPast() bool { return op >= Once }

// Interval is a set of distances in time. The zero value is [0,inf).
type Interval struct {
	Low, High         exact.Number
	LowOpen, HighOpen bool
	Bounded           bool // whether High and HighOpen apply
	Asked             bool // it ends in ?, which Fill must replace before the formula can be judged
}

// HasZero reports whether the interval includes the present.
func (i Interval) HasZero() bool { return i.Low.Sign() == 0 && !i.LowOpen }

// IsAll reports whether the interval is [0,inf).
func (i Interval) IsAll() bool { return i.HasZero() && !i.Bounded && !i.Asked }

// IsLateWindow reports whether the interval is bounded and starts after 0, which is costly to check again and again.
func (i Interval) IsLateWindow() bool { return i.Bounded && i.Low.Sign() > 0 }

// IsPoint reports whether the interval holds a single distance.
func (i Interval) IsPoint() bool { return i.Bounded && i.Low.Equal(i.High) }

// Format writes the interval, with each bound as format gives it.
func (i Interval) Format(format func(exact.Number) string) string {
	left := "["
	high := "inf"
	right := ")"
	if i.LowOpen {
		left = "("
	}
	if i.Bounded {
		high = format(i.High)
	}
	if i.Asked {
		high = "?"
	}
	if (i.Bounded || i.Asked) && !i.HighOpen {
		right = "]"
	}
	return fmt.Sprintf("%s%s,%s%s", left, format(i.Low), high, right)
}

// Atom returns the State formula for e.
func Atom(e model.Expr, text string) *Formula { return &Formula{Op: State, Expr: e, Text: text} }

// Constant returns true or false.
func Constant(value bool) *Formula { return Atom(model.Bool(value), fmt.Sprint(value)) }

// New applies a connective, or a temporal operator over [0,inf).
func New(op Op, args ...*Formula) *Formula { return &Formula{Op: op, Args: args} }

// Timed applies a temporal operator over an interval.
func Timed(op Op, interval Interval, args ...*Formula) *Formula {
	return &Formula{Op: op, Interval: interval, Args: args}
}

// Walk calls visit on f and on every formula inside it, from left to right.
func (f *Formula) Walk(visit func(*Formula)) {
	visit(f)
	for _, arg := range f.Args {
		arg.Walk(visit)
	}
}

// Has reports whether f or a formula inside it passes the test.
func (f *Formula) Has(test func(*Formula) bool) bool {
	if test(f) {
		return true
	}
	for _, arg := range f.Args {
		if arg.Has(test) {
			return true
		}
	}
	return false
}

// IsState reports whether f speaks of the present state alone.
func (f *Formula) IsState() bool {
	return !f.Has(func(g *Formula) bool { return g.Op.IsTemporal() })
}

// Discrete returns f as one expression, if it reads only the present locations and variables.
func (f *Formula) Discrete() (model.Expr, bool) {
	if f.Op == State {
		return f.Expr, true
	}
	if f.Op < Not || f.Op.IsTemporal() {
		return nil, false
	}
	args := make([]model.Expr, len(f.Args))
	for i, arg := range f.Args {
		var ok bool
		args[i], ok = arg.Discrete()
		if !ok {
			return nil, false
		}
	}
	switch f.Op {
	case Not:
		return model.Negate(args[0]), true
	case And:
		return model.All(args...), true
	case Or:
		return model.Any(args...), true
	case Implies:
		return model.Any(model.Negate(args[0]), args[1]), true
	}
	return model.Apply(model.Equal, model.Negate(args[0]), model.Negate(args[1])), true
}

// Expressions lists what must be evaluated in every state to judge f: its largest discrete
// parts, and the bounds of its clock comparisons.
func (f *Formula) Expressions() []model.Expr {
	if e, ok := f.Discrete(); ok {
		return []model.Expr{e}
	}
	var all []model.Expr
	if f.Op == ClockTest && f.Clock.Bound.Times != nil {
		all = append(all, f.Clock.Bound.Times)
	}
	for _, arg := range f.Args {
		all = append(all, arg.Expressions()...)
	}
	return all
}

// Comparisons lists the clock comparisons in f.
func (f *Formula) Comparisons() []model.Comparison {
	var all []model.Comparison
	f.Walk(func(g *Formula) {
		if g.Op == ClockTest {
			all = append(all, g.Clock)
		}
	})
	return all
}

// HasLateWindow reports whether the interval of some operator in f is a late window.
func (f *Formula) HasLateWindow() bool {
	return f.Has(func(g *Formula) bool { return g.Interval.IsLateWindow() })
}

// ReadsEvent reports whether f mentions an event of a network.
func (f *Formula) ReadsEvent(net *model.Network) bool {
	return f != nil && slices.ContainsFunc(f.Expressions(), net.ReadsEvent)
}

// Uses reports whether f has one of some operators.
func (f *Formula) Uses(ops ...Op) bool {
	return f != nil && f.Has(func(g *Formula) bool { return slices.Contains(ops, g.Op) })
}

// Negate returns !f, without a double negation.
func Negate(f *Formula) *Formula {
	if f.Op == Not {
		return f.Args[0]
	}
	return New(Not, f)
}

// Map returns a copy of f with each operand replaced by what a function makes of it.
func (f *Formula) Map(change func(*Formula) *Formula) *Formula {
	g := *f
	g.Args = make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		g.Args[i] = change(arg)
	}
	return &g
}

// Replace returns a copy of f with another formula in the place of one of its parts.
func (f *Formula) Replace(part, other *Formula) *Formula {
	if f == part {
		return other
	}
	return f.Map(func(arg *Formula) *Formula { return arg.Replace(part, other) })
}
