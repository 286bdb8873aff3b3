package lower

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// timeScale sums up the times met so far.
type timeScale struct {
	step, longest exact.Number // 0 until there is a time other than 0
	first         syntax.Node  // nil if the first came with the network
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
	s.step, s.longest = exact.GCD(s.step, t.Unit), exact.Max(s.longest, length)
}

// time turns the quantity that n has in it into a length of time.
func (c Context) time(q quantity, n syntax.Node) model.Time {
	if d := q.truncated; d == inConstant {
		c.warn(n.Pos(), "%s reads a constant whose division dropped a remainder; for the exact time, divide by a decimal, as in T/2.0", syntax.Quote(n))
	} else if d != nil {
		fail(d.Pos(), "in a time bound, %s must not drop a remainder; for the exact value write %s", syntax.Quote(d), exactly(d))
	}
	t := model.Time{Unit: q.unit, Times: q.count}
	if constant, known := q.constant(); known {
		t = model.Time{Unit: constant}
	} else if q.unit.Sign() < 0 {
		t = model.Time{Unit: q.unit.Neg(), Times: q.inUnit(q.unit.Neg(), n.Pos()).count}
	}
	if t.Unit.Sign() == 0 {
		return t
	}
	c.spend(formulaParts, n.Pos())
	c.checkStyle(q.kind == syntax.Duration, n)
	scale := c.times
	scale.add(c.net, t)
	if scale.longest.Quo(scale.step).Cmp(exact.Int(model.MaxTicks)) >= 0 {
		fail(n.Pos(), "with %s, the longest time (%s) is 2^40 or more steps of %s, the largest that divides all times; use rounder or closer bounds",
			syntax.Quote(n), c.net.FormatTime(scale.longest), c.net.FormatTime(scale.step))
	}
	c.times = scale
	return t
}

func exactly(division *syntax.Binary) string {
	if literal, ok := division.Y.(*syntax.Number); ok {
		return syntax.Quote(division.X) + "/" + literal.Value.String() + ".0"
	}
	return "1.0*" + syntax.Quote(division.X) + "/" + syntax.Quote(division.Y)
}

// checkStyle keeps durations and plain times apart, since nothing says how long 1 is.
func (c Context) checkStyle(isDuration bool, n syntax.Node) {
	if isDuration == c.net.Durations {
		if c.times.step.Sign() == 0 {
			c.times.first = n
		}
		return
	}
	if isDuration && c.times.step.Sign() == 0 {
		c.net.Durations, c.times.first = true, n
		return
	}
	example := ""
	if first := c.times.first; first != nil {
		example = " (" + syntax.Quote(first) + ", at " + first.Pos().String() + ")"
	}
	if isDuration {
		fail(n.Pos(), "%s uses a duration, but other times are plain numbers%s; use one or the other throughout", syntax.Quote(n), example)
	}
	fail(n.Pos(), "%s has no unit, but other times are durations%s; give it one, as in 5s or n * 1ms", syntax.Quote(n), example)
}

// fixedTime lowers a constant time that is not negative.
func (c Context) fixedTime(n syntax.Node) exact.Number {
	q := c.quantity(n)
	length, known := q.constant()
	if !known {
		notConstant(n)
	}
	if length.Sign() < 0 {
		fail(n.Pos(), "%s is %s, but a time cannot be below 0 here", syntax.Quote(n), length.Decimal())
	}
	return c.time(q, n).Unit
}

func (c Context) interval(n *syntax.Interval) mitl.Interval {
	if n == nil {
		return mitl.Interval{}
	}
	in := mitl.Interval{Low: c.fixedTime(n.Low), LowOpen: n.LowOpen}
	if n.High == nil {
		return in
	}
	in.High, in.HighOpen, in.Bounded = c.fixedTime(n.High), n.HighOpen, true
	switch order := in.Low.Cmp(in.High); {
	case order > 0, order == 0 && (in.LowOpen || in.HighOpen):
		fail(n.Pos(), "the interval %s is empty; its lower bound must be below its upper", in.Format(c.net.FormatTime))
	case order == 0 && !c.options.Points:
		fail(n.Pos(), "the interval %s is a single point, which makes checking undecidable; widen it, or set \"sampling\" to a period",
			in.Format(c.net.FormatTime))
	}
	return in
}
