package conform

import (
	"iter"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// run returns the path that ends in a node, with its times.
func (s *search) run(last *node) *model.Run {
	run := &model.Run{End: exact.Int(s.end).Mul(s.tick)}
	for n, at := range s.timed(last) {
		if n.parent == nil || len(n.moves) > 0 || n.key != n.parent.key || s.isPulse(n) {
			run.Steps = append(run.Steps, model.Step{Time: at.Mul(s.tick), Moves: n.moves, Signals: s.signalsOf(n)})
		}
	}
	slices.Reverse(run.Steps)
	return run
}

// timed yields the steps of a path with their times in ticks, from the last back to the first. The
// zones are exact, so each of their points can be reached and no choice is ever taken back.
func (s *search) timed(last *node) iter.Seq2[*node, exact.Number] {
	return func(yield func(*node, exact.Number) bool) {
		p := point{origins: make([]exact.Number, s.now+1), known: make([]bool, s.now+1)}
		p.known[s.now] = true
		p.complete(last.entered)
		for n := last; ; n = n.parent {
			if n.members != nil {
				n = p.member(n)
			}
			if !yield(n, p.origins[0]) || n.parent == nil {
				return
			}
			p.undo(n.set)
			p.complete(n.fired)
			if n.parent.patient {
				p.choose(0, n.parent.entered, interval{high: limit{p.origins[0], s.simultaneous(), true}})
			}
		}
	}
}

// isPulse reports whether a step has a recorded signal at another value for its instant alone.
func (s *search) isPulse(n *node) bool {
	return n.signals != nil && slices.ContainsFunc(s.columns, func(c column) bool {
		return c.signal != noSignal && n.signals[c.signal] != n.Values[c.signal]
	})
}

func (s *search) signalsOf(n *node) []model.SignalValue {
	values := make([]model.SignalValue, len(s.signals))
	for i, id := range s.signals {
		values[i] = model.SignalValue{At: n.Values[id] != 0, After: n.Values[id] != 0}
		if n.signals != nil {
			values[i].At = n.signals[id] != 0
		}
	}
	return values
}

// point is clock values, kept as the time at which each clock was or would have been 0. So clock 0
// has the present time, a delay changes that alone, and x - y is the origin of y less that of x.
type point struct {
	origins []exact.Number
	known   []bool
}

// undo goes back to before a step set some clocks.
func (p point) undo(set []symbolic.Op) {
	for _, op := range slices.Backward(set) {
		if op.Kind == symbolic.Copy && p.known[op.I] {
			p.origins[op.J] = p.origins[op.I]
			p.known[op.J] = true
		}
		p.known[op.I] = false
	}
}

// complete chooses the clocks that are not known, so that the point lies in z.
func (p point) complete(z dbm.Zone) {
	for clock, known := range p.known {
		if !known {
			p.choose(clock, z, interval{})
		}
	}
}

// member returns the member of a union in which the point lies, and moves its dead clocks there.
func (p point) member(union *node) *node {
	for clock := range union.deadClocks {
		p.known[clock] = false
	}
	n := union.members[max(slices.IndexFunc(union.members, func(n *node) bool { return p.isIn(n.entered) }), 0)]
	p.complete(n.entered)
	return n
}

// isIn reports whether z allows the known clocks.
func (p point) isIn(z dbm.Zone) bool {
	for i := range p.origins {
		for j := range p.origins {
			if b := z.At(i, j); p.known[i] && p.known[j] && b != dbm.Infinity {
				if order := p.origins[j].Sub(p.origins[i]).Cmp(exact.Int(b.Value())); order > 0 || order == 0 && b.IsStrict() {
					return false
				}
			}
		}
	}
	return true
}

// choose gives a clock an origin within a range, such that z allows it beside the known ones.
func (p point) choose(clock int, z dbm.Zone, room interval) {
	for other, origin := range p.origins {
		if other == clock || !p.known[other] {
			continue
		}
		if b := z.At(clock, other); b != dbm.Infinity {
			room.low.tighten(origin.Sub(exact.Int(b.Value())), b.IsStrict(), +1)
		}
		if b := z.At(other, clock); b != dbm.Infinity {
			room.high.tighten(origin.Add(exact.Int(b.Value())), b.IsStrict(), -1)
		}
	}
	p.origins[clock] = room.pick()
	p.known[clock] = true
}

// interval has a high end by the time a value is picked. Only a dead clock may lack the low one.
type interval struct{ low, high limit }

type limit struct {
	value       exact.Number
	strict, set bool
}

// tighten moves the limit to a value, if that lies in the direction of inward.
func (l *limit) tighten(value exact.Number, strict bool, inward int) {
	if order := value.Cmp(l.value); !l.set || order == inward || order == 0 && strict {
		*l = limit{value, strict, true}
	}
}

// pick returns an end if it can, and otherwise a whole number near the middle, or the very middle.
func (i interval) pick() exact.Number {
	switch {
	case !i.low.set:
		return i.high.value.Sub(exact.Int(1))
	case !i.low.strict:
		return i.low.value
	case !i.high.strict:
		return i.high.value
	}
	middle := i.low.value.Add(i.high.value).Quo(exact.Int(2))
	if whole := middle.Floor(); whole.Cmp(i.low.value) > 0 {
		return whole
	}
	return middle
}
