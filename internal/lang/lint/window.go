package lint

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// window holds every value that some comparisons leave to a clock. The zero value is [0,inf).
type window struct {
	low, high         exact.Number
	lowOpen, highOpen bool
	bounded           bool
}

// narrowed ignores a difference of clocks, and takes a bound that varies at its widest.
func (w window) narrowed(net *model.Network, c model.Comparison) window {
	if c.Minus != model.NoClock {
		return w
	}
	times, _ := net.RangeOf(c.Bound.Times)
	if c.Op.IsUpper() {
		high := c.Bound.Unit.Mul(exact.Int(times.Max))
		if order := high.Cmp(w.high); !w.bounded || order < 0 || order == 0 && c.Op.IsStrict() {
			w.high, w.highOpen, w.bounded = high, c.Op.IsStrict(), true
		}
		return w
	}
	low := c.Bound.Unit.Mul(exact.Int(times.Min))
	if order := low.Cmp(w.low); order > 0 || order == 0 && c.Op.IsStrict() {
		w.low, w.lowOpen = low, c.Op.IsStrict()
	}
	return w
}

func (w window) empty() bool {
	order := w.high.Cmp(w.low)
	return w.bounded && (order < 0 || order == 0 && (w.lowOpen || w.highOpen))
}
