package signal

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
)

// A formula's value is a set of positions, and `a U_I b` is worked out a stretch at a time. Take one
// unbroken stretch of a, and one stretch of b that touches it. The until holds at the positions of the
// first from which some position of the second is at a distance in I. With a on [0,5], b on [4,6] and
// I = [1,2], that is [2,4].
//
// Positions are finer than times: under interleaved semantics, one instant can hold several states.
// "Between" goes by their order, and a distance by their times.

// Crowd is an instant that holds more than one state.
type Crowd struct {
	Time   exact.Number
	States int
}

// line is the order of positions: real time, with some instants crowded.
type line []Crowd

func (l line) states(t exact.Number) int {
	if i, found := slices.BinarySearchFunc(l, t, func(c Crowd, t exact.Number) int { return c.Time.Cmp(t) }); found {
		return l[i].States
	}
	return 1
}

// back moves a cut over the position just before it, if there is one.
func (l line) back(c Cut) Cut {
	if c.Index == After {
		c.Index = l.states(c.Time)
	}
	return Cut{c.Time, max(c.Index-1, 0)}
}

// forward moves a cut over the position just after it, if there is one.
func (l line) forward(c Cut) Cut {
	if c.Index == After || c.Index+1 == l.states(c.Time) {
		return Cut{c.Time, After}
	}
	return Cut{c.Time, c.Index + 1}
}

// until returns where a U b holds over the interval.
func (l line) until(interval mitl.Interval, a, b Set) Set {
	var result Set
	ahead := b
	for _, stretch := range a {
		// Only what is strictly between must be a, so both ends reach one position further.
		stretch = Span{l.back(stretch.From), l.forward(stretch.To)}
		for len(ahead) > 0 && ahead[0].To.Compare(stretch.From) <= 0 {
			ahead = ahead[1:]
		}
		for _, goal := range ahead {
			if goal.From.Compare(stretch.To) >= 0 {
				break
			}
			reach := reaching(Span{later(goal.From, stretch.From), earlier(goal.To, stretch.To)}, interval)
			result = result.Add(Span{later(reach.From, stretch.From), reach.To})
		}
	}
	if !interval.HasZero() {
		return result
	}
	// Nothing is between a position and itself, or the next one of the same instant.
	now := make(Set, 0, len(b))
	for _, goal := range b {
		if goal.From.Index != After {
			goal.From = l.back(goal.From)
		}
		now = now.Add(goal)
	}
	return result.Union(now)
}

// reaching returns the positions from which some position of goal is at a distance in the
// interval. If the interval has no end, they start before any signal does.
func reaching(goal Span, i mitl.Interval) Span {
	from, to := Cut{Time: exact.Int(-1 << 61)}, goal.To
	if i.Bounded {
		from = Cut{goal.From.Time.Sub(i.High), After}
		if !i.HighOpen && goal.From.Index != After {
			from.Index = 0
		}
	}
	if !i.HasZero() {
		to = Cut{goal.To.Time.Sub(i.Low), 0}
		if !i.LowOpen && goal.To.Index != 0 {
			to.Index = After
		}
	}
	return Span{from, to}
}

// since is until with time running backwards.
func (l line) since(interval mitl.Interval, a, b Set) Set {
	mirrored := make(line, len(l))
	for i, crowd := range l {
		mirrored[len(l)-1-i] = Crowd{crowd.Time.Neg(), crowd.States}
	}
	return mirrored.mirror(mirrored.until(interval, l.mirror(a), l.mirror(b)))
}

func (l line) mirror(s Set) Set {
	cut := func(c Cut) Cut {
		switch c.Index {
		case 0:
			return Cut{c.Time.Neg(), After}
		case After:
			return Cut{c.Time.Neg(), 0}
		}
		return Cut{c.Time.Neg(), l.states(c.Time) - c.Index}
	}
	result := make(Set, len(s))
	for i, span := range s {
		result[len(s)-1-i] = Span{cut(span.To), cut(span.From)}
	}
	return result
}
