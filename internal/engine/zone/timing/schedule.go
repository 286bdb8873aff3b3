// Package timing gives concrete times to a symbolic path, as early and as round as they can be.
//
// A clock's value is the time since the point at which it was set, so each constraint on a path
// bounds the gap between two of its points. "Set x at point 1, then x >= 3 at point 4" says that
// point 4 is at least 3 after point 1. The earliest times that meet all gaps are the longest paths
// in the graph of gaps. A loop adds one unknown, its period.
package timing

import (
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// schedule is a path as constraints on its points in time. Point 0 is the start, and each delay
// ends in a new point.
type schedule struct {
	edges  []symbolic.Edge
	starts []int // the point of each edge's step
	now    int
	clocks []origin
	gaps   []gap
}

// origin says that a clock had a value, in ticks, at a point.
type origin struct {
	point int
	value int64
}

// gap says that point `to` is at least so many ticks and periods after point `from`.
type gap struct {
	from, to int
	ticks    int64
	periods  int64
	strict   bool
}

func newSchedule(size int, edges []symbolic.Edge) *schedule {
	s := &schedule{clocks: make([]origin, size)}
	s.add(edges)
	return s
}

func (s *schedule) add(edges []symbolic.Edge) {
	for _, e := range edges {
		s.edges = append(s.edges, e)
		s.starts = append(s.starts, s.now)
		for _, op := range e.Ops {
			switch op.Kind {
			case symbolic.Check:
				s.check(op.Constraint)
			case symbolic.Set:
				s.clocks[op.I] = origin{s.now, op.Bound.Value()}
			case symbolic.Copy:
				s.clocks[op.I] = s.clocks[op.J]
			case symbolic.Wait, symbolic.Advance:
				s.gaps = append(s.gaps, gap{from: s.now, to: s.now + 1, strict: op.Kind == symbolic.Advance})
				s.now++
				s.clocks[0].point = s.now
			}
		}
	}
}

func (s *schedule) check(c dbm.Constraint) {
	i, j := s.clocks[c.I], s.clocks[c.J]
	s.gaps = append(s.gaps, gap{from: j.point, to: i.point, ticks: i.value - j.value - c.Bound.Value(), strict: c.Bound.IsStrict()})
}

// repeat says that a clock is set one period later than before, to the same effect.
func (s *schedule) repeat(before, after origin) {
	ticks := after.value - before.value
	s.gaps = append(s.gaps,
		gap{from: before.point, to: after.point, ticks: ticks, periods: 1},
		gap{from: after.point, to: before.point, ticks: -ticks, periods: -1})
}
