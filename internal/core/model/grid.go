package model

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// MaxTicks is the largest bound that a Grid admits, so that sums of bounds never overflow.
const MaxTicks = 1 << 40

// Grid measures all the bounds of a check in whole ticks, and so defines its clock regions.
type Grid struct {
	Tick exact.Number

	// MaxBounds has, for each clock, the value in ticks above which no comparison tells two values apart.
	MaxBounds []int64

	// Differences lists the pairs of clocks whose difference is compared.
	Differences []Difference
}

// Difference is Clock - Minus, with the range of its bounds in ticks.
type Difference struct {
	Clock, Minus ClockID
	Bounds       Range
}

// Grid returns the coarsest grid that holds the network's bounds, those of some more comparisons,
// and some more times.
func (n *Network) Grid(more []Comparison, times []exact.Number) (Grid, error) {
	comparisons := slices.AppendSeq(slices.Clone(more), n.Comparisons)
	var sets []SetClock
	for e := range n.Expressions {
		Walk(e, func(e Expr) {
			if set, ok := e.(SetClock); ok {
				sets = append(sets, set)
			}
		})
	}
	var all []Time
	for _, t := range times {
		all = append(all, Time{Unit: t})
	}
	for _, c := range comparisons {
		all = append(all, c.Bound)
	}
	for _, set := range sets {
		all = append(all, set.To)
	}
	g := Grid{Tick: commonTick(all), MaxBounds: make([]int64, len(n.Clocks))}
	for _, t := range all {
		times, _ := n.RangeOf(t.Times)
		largest := t.Unit.Abs().Mul(exact.Int(max(times.Size(), 1)))
		if largest.Quo(g.Tick).Cmp(exact.Int(MaxTicks)) > 0 {
			return Grid{}, fmt.Errorf("the time bounds go up to %s in steps of %s, which is more than 2^40 steps; use rounder or smaller bounds",
				n.FormatTime(largest), n.FormatTime(g.Tick))
		}
	}
	g.raiseMaxBounds(n, comparisons, sets)
	return g, nil
}

func commonTick(times []Time) (tick exact.Number) {
	for _, t := range times {
		tick = exact.GCD(tick, t.Unit)
	}
	if tick.Sign() == 0 {
		return exact.Int(1)
	}
	return tick
}

func (g *Grid) raiseMaxBounds(n *Network, comparisons []Comparison, sets []SetClock) {
	highestSet := make([]int64, len(n.Clocks))
	for _, set := range sets {
		to, _ := n.RangeOf(g.Bound(set.To))
		highestSet[set.Clock] = max(highestSet[set.Clock], to.Max)
	}
	for _, c := range comparisons {
		bounds, _ := n.RangeOf(g.Bound(c.Bound))
		if c.Minus == NoClock {
			g.MaxBounds[c.Clock] = max(g.MaxBounds[c.Clock], bounds.Max)
			continue
		}
		// Once one of the two is set, the difference compares the other with a constant.
		g.MaxBounds[c.Clock] = max(g.MaxBounds[c.Clock], bounds.Size()+highestSet[c.Minus])
		g.MaxBounds[c.Minus] = max(g.MaxBounds[c.Minus], bounds.Size()+highestSet[c.Clock])
		if d := (Difference{c.Clock, c.Minus, bounds}); !slices.Contains(g.Differences, d) {
			g.Differences = append(g.Differences, d)
		}
	}
}

// Ticks returns a time that the grid was made for, in ticks.
func (g Grid) Ticks(t exact.Number) int64 {
	ticks, _ := t.Quo(g.Tick).Int64()
	return ticks
}

// Bound returns a bound that the grid was made for, in ticks.
func (g Grid) Bound(t Time) Expr {
	unit := Const(g.Ticks(t.Unit))
	switch {
	case t.Times == nil:
		return unit
	case unit == 1:
		return t.Times
	}
	return Apply(Mul, unit, t.Times)
}
