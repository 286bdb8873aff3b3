package simulate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// window is an instant, or the open stretch between two, in which every guard keeps its value.
type window struct {
	from, to exact.Number // times of the run; equal for an instant
	endless  bool         // it is the last, and `to` is only as far as a run will wait
	state    replay.State // inside it
}

func (w window) isInstant() bool { return w.from.Equal(w.to) }

// weight favours the stretches, so that most times are not on a bound.
func (w window) weight() int {
	if w.isInstant() {
		return 1
	}
	return 4
}

// windows lists those in which the next step can come, in order.
func (w *walker) windows() (windows []window) {
	now, points := w.now(), w.turningPoints()
	var all []window
	if w.net.Semantics == model.Interleaved {
		all = append(all, window{from: now, to: now})
	}
	last := now
	for _, delay := range points {
		at := now.Add(delay)
		all = append(all, window{from: last, to: at}, window{from: at, to: at})
		last = at
	}
	for _, candidate := range append(all, window{from: last, to: last.Add(w.scale.longest), endless: true}) {
		var err error
		candidate.state, err = w.state.Wait(candidate.from.Add(candidate.to).Quo(exact.Int(2)).Sub(now))
		if err != nil {
			break
		}
		windows = append(windows, candidate)
	}
	return windows
}

// turningPoints lists, in order, the delays at which a comparison that bears on the next step changes its mind.
func (w *walker) turningPoints() (delays []exact.Number) {
	add := func(c model.Comparison) {
		if margin, err := w.state.Margin(c); err == nil && margin.Sign() < 0 && c.Minus == model.NoClock {
			delays = append(delays, margin.Neg())
		}
	}
	for a, automaton := range w.net.Automata {
		locations := map[int]bool{w.state.Locations[a]: true}
		for _, t := range automaton.Transitions {
			for _, clause := range t.Guard {
				if t.From == w.state.Locations[a] && w.holds(clause.If) {
					locations[t.To] = true
					for _, c := range clause.Clocks {
						add(c)
					}
				}
			}
		}
		for l := range locations {
			for _, limit := range automaton.Locations[l].Invariant.Limits {
				if !w.net.Clocks[limit.Clock].Hidden || w.holds(limit.When) {
					add(limit.Comparison)
				}
			}
		}
	}
	slices.SortFunc(delays, exact.Number.Cmp)
	return slices.CompactFunc(delays, exact.Number.Equal)
}

// holds reports whether a condition is true, or could be with other signals.
func (w *walker) holds(condition model.Expr) bool {
	value, err := w.state.Eval(condition)
	open := err != nil || value != 0
	if !open && len(w.steps[0].Signals) > 0 {
		model.Mentions(condition, func(id model.VarID) { open = open || w.net.Variables[id].Role == model.Signal })
	}
	return open
}

// scale is the size of the times in a network.
type scale struct {
	unit    exact.Number // a power of ten, which no bound is below
	longest exact.Number // the wait where nothing ends it
}

var ten = exact.Int(10)

func scaleOf(net *model.Network) scale {
	var shortest, longest exact.Number
	for c := range net.Comparisons {
		if bound := c.Bound.Unit.Abs(); bound.Sign() > 0 {
			if shortest.Sign() == 0 || bound.Cmp(shortest) < 0 {
				shortest = bound
			}
			longest = exact.Max(longest, bound)
		}
	}
	if shortest.Sign() == 0 {
		shortest = exact.Int(1)
	}
	unit := exact.Int(1)
	for unit.Cmp(shortest) > 0 {
		unit = unit.Quo(ten)
	}
	for unit.Mul(ten).Cmp(shortest) <= 0 {
		unit = unit.Mul(ten)
	}
	return scale{unit, exact.Max(longest, unit.Mul(exact.Int(4)))}
}

// maxTimes bounds the times that are chosen among, in a window that is very long.
const maxTimes = 1 << 20

// timeIn returns a random time of a window: a multiple of the unit, or else of the largest power of
// ten that has one there.
func (w *walker) timeIn(in window) exact.Number {
	if in.isInstant() {
		return in.from
	}
	one := exact.Int(1)
	for unit := w.scale.unit; ; unit = unit.Quo(ten) {
		first := in.from.Quo(unit).Floor().Add(one)
		count := in.to.Quo(unit).Neg().Floor().Neg().Sub(first) // up to the ceiling, which is left out
		if count.Sign() <= 0 {
			continue
		}
		choices, _ := exact.Min(count, exact.Int(maxTimes)).Int64()
		stride := count.Quo(exact.Int(choices)).Floor()
		return first.Add(stride.Mul(exact.Int(int64(w.Choices(int(choices)))))).Mul(unit)
	}
}
