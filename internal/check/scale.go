package check

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
)

// scale is the size of the times in a query.
type scale struct {
	tick exact.Number // divides them all
	// shortest and longest are, in ticks, the extremes among the highest bounds of the clocks and operators.
	shortest, longest int64
}

func scaleOf(q *query.Query) (scale, error) {
	all := mitl.New(mitl.And, q.Question.Formula, mitl.New(mitl.And, q.Assume...))
	var times []exact.Number
	all.Walk(func(f *mitl.Formula) { times = append(times, f.Interval.Low, f.Interval.High) })
	grid, err := q.Net.Grid(all.Comparisons(), times)
	if err != nil {
		return scale{}, err
	}
	bounds := grid.MaxBounds
	for _, t := range times {
		bounds = append(bounds, grid.Ticks(t))
	}
	s := scale{tick: grid.Tick, shortest: model.MaxTicks, longest: 1}
	for _, bound := range bounds {
		if bound > 0 {
			s.shortest = min(s.shortest, bound)
			s.longest = max(s.longest, bound)
		}
	}
	s.shortest = min(s.shortest, s.longest)
	return s, nil
}

func (s scale) time(ticks int64) exact.Number { return s.tick.Mul(exact.Int(ticks)) }

// margin is a time that no bound can tell from any other between 0 and a tick.
func (s scale) margin() exact.Number { return s.tick.Quo(exact.Int(10)) }
