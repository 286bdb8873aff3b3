package elab

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// timeScale sums up the times met so far. Engines count time in whole steps of the largest length
// that divides them all, so a time that would make too many steps is refused where it is written.
type timeScale struct {
	step, longest exact.Number // 0 until there is a time other than 0
	first         *ast.Expr    // nil if the first came with the network
	pending       bool         // the network came with times, which are summed up once they matter
}

func scaleOf(net *model.Network) (scale timeScale) {
	for c := range net.Comparisons {
		scale.add(net, c.Bound)
	}
	for e := range net.Expressions {
		model.Walk(e, func(e model.Expr) {
			if set, ok := e.(model.SetClock); ok {
				scale.add(net, set.To)
			}
		})
	}
	return scale
}

func (s *timeScale) add(net *model.Network, t model.Time) {
	length := t.Unit.Abs()
	if t.Times != nil {
		span, _ := net.RangeOf(t.Times)
		length = length.Mul(exact.Int(span.Size()))
	}
	if !isMultiple(t.Unit, s.step) {
		s.step = exact.GCD(s.step, t.Unit)
	}
	s.longest = exact.Max(s.longest, length)
}

// isMultiple spares most times the fractions that exact.GCD computes with. It can miss a multiple.
func isMultiple(t, step exact.Number) bool {
	n, isWhole := t.Int64()
	divisor, stepIsWhole := step.Int64()
	return isWhole && stepIsWhole && divisor != 0 && n%divisor == 0
}

// time turns a number that is written in x into a length of time.
func (e env) time(v value, x *ast.Expr) model.Time {
	if d := v.truncated; d == inConstant {
		e.warn(x.Pos, "%s reads a constant whose division dropped a remainder; for the exact time, divide by a decimal, as in T/2.0", x.Quote())
	} else if d != nil {
		source.Fail(d.Pos, "in a time bound, %s must not drop a remainder; for the exact value write %s", d.Quote(), exactly(d))
	}
	t := model.Time{Unit: v.unit, Times: v.expr}
	if constant, known := v.constant(); known {
		t = model.Time{Unit: constant}
	} else if v.unit.Sign() < 0 {
		t = model.Time{Unit: v.unit.Neg(), Times: v.inUnit(v.unit.Neg(), x.Pos).expr}
	}
	if t.Unit.Sign() == 0 || !e.units {
		return t
	}
	e.spend(e.costs.formula, x.Pos)
	if e.times.pending {
		e.times = scaleOf(e.net)
	}
	e.checkStyle(v.kind == ast.Duration, x)
	e.addToScale(t, x)
	return t
}

// addToScale refuses a time that would make too many steps.
func (e env) addToScale(t model.Time, x *ast.Expr) {
	if t.Unit.Sign() == 0 {
		return
	}
	scale := e.times
	scale.add(e.net, t)
	changed := !scale.step.Equal(e.times.step) || !scale.longest.Equal(e.times.longest)
	if (changed || scale.first == nil) && scale.longest.Quo(scale.step).Cmp(exact.Int(model.MaxTicks)) >= 0 {
		source.Fail(x.Pos, "with %s, the longest time (%s) is 2^40 or more steps of %s, the largest that divides all times; use rounder or closer bounds",
			x.Quote(), e.net.FormatTime(scale.longest), e.net.FormatTime(scale.step))
	}
	e.times = scale
}

func exactly(division *ast.Expr) string {
	dividend, divisor := division.Args[0], division.Args[1]
	if divisor.Kind == ast.Number {
		return dividend.Quote() + "/" + divisor.Value.String() + ".0"
	}
	return "1.0*" + dividend.Quote() + "/" + divisor.Quote()
}

// checkStyle keeps durations and plain times apart, since nothing says how long 1 is.
func (e env) checkStyle(isDuration bool, x *ast.Expr) {
	if isDuration == e.net.Durations {
		if e.times.step.Sign() == 0 {
			e.times.first = x
		}
		return
	}
	if isDuration && e.times.step.Sign() == 0 {
		e.net.Durations = true
		e.times.first = x
		return
	}
	example := ""
	if first := e.times.first; first != nil {
		example = " (" + first.Quote() + ", at " + first.Pos.String() + ")"
	}
	if isDuration {
		source.Fail(x.Pos, "%s uses a duration, but other times are plain numbers%s; use one or the other throughout", x.Quote(), example)
	}
	source.Fail(x.Pos, "%s has no unit, but other times are durations%s; give it one, as in 5s or n * 1ms", x.Quote(), example)
}

// fixedTime elaborates a constant time that is not negative.
func (e env) fixedTime(x *ast.Expr) exact.Number {
	v := e.number(x)
	length, known := v.constant()
	if !known {
		source.Throw(e.words.notConstant(x))
	}
	if length.Sign() < 0 {
		source.Fail(x.Pos, "%s is %s, but a time cannot be below 0 here", x.Quote(), length.Decimal())
	}
	return e.time(v, x).Unit
}

func (e env) interval(x *ast.Interval) mitl.Interval {
	if x == nil {
		return mitl.Interval{}
	}
	in := mitl.Interval{Low: e.fixedTime(x.Low), LowOpen: x.LowOpen}
	if x.Asked != nil {
		return e.askedInterval(x, in)
	}
	if x.High == nil {
		return in
	}
	in.High = e.fixedTime(x.High)
	in.HighOpen = x.HighOpen
	in.Bounded = true
	// Whether a single point can be checked depends on where it stands, which the testers know.
	if order := in.Low.Cmp(in.High); order > 0 || order == 0 && (in.LowOpen || in.HighOpen) {
		source.Fail(x.Pos, "the interval %s is empty; its lower bound must be below its upper", in.Format(e.net.FormatTime))
	}
	return in
}
