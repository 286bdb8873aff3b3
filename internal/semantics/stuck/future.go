package stuck

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// future is what can become of a state while nothing moves.
type future struct {
	now     replay.State
	moments []moment // in order of time
}

// moment stands for all the delays after which every comparison comes out the same.
type moment struct {
	replay.State
	delay   exact.Number
	reached bool // the delay is possible, and a step may follow it
	offers  []replay.Offer
}

func foresee(now replay.State) *future {
	f := &future{now: now}
	variants := signalVariants(now)
	var delays []exact.Number
	for _, s := range variants {
		delays = append(delays, turningPoints(s)...)
	}
	delays = withGaps(delays)
	canWait := func(delay exact.Number) bool {
		return slices.ContainsFunc(variants, func(s replay.State) bool {
			_, err := s.Wait(delay)
			return err == nil
		})
	}
	for _, delay := range delays {
		reached := canWait(delay) || delay.Sign() == 0 && canWait(delays[1])
		for _, s := range variants {
			m := moment{State: s.Later(delay), delay: delay, reached: reached}
			m.offers, _ = m.Offers() // a run ends at a fault in a guard, so there is none here
			f.moments = append(f.moments, m)
		}
	}
	return f
}

func committed(s replay.State) (automaton int, is bool) {
	for a := range s.Locations {
		if s.Location(a).Urgency == model.Committed {
			return a, true
		}
	}
	return 0, false
}

// signalVariants lists the states that the signals can turn s into.
func signalVariants(s replay.State) []replay.State {
	variants := []replay.State{s}
	if _, held := committed(s); held {
		return variants
	}
	for _, id := range s.Net.Signals() {
		for _, v := range variants {
			v.Values = slices.Clone(v.Values)
			v.Values[id] = 1 - v.Values[id]
			variants = append(variants, v)
		}
	}
	return variants
}

// turningPoints lists delays that include each at which a guard or an invariant, before or after a
// move, can change its mind.
func turningPoints(s replay.State) (delays []exact.Number) {
	grid, _ := s.Net.Grid(nil, nil) // a network whose grid is too fine has no runs to explain
	for c := range s.Net.Comparisons {
		if c.Minus == model.NoClock && c.Bound.Times == nil {
			delays = append(delays, c.Bound.Unit.Sub(s.Clocks[c.Clock]))
			continue
		}
		// A move may change the bound, or set one of two clocks, so any tick may matter.
		for _, clock := range []model.ClockID{c.Clock, c.Minus} {
			if clock == model.NoClock {
				continue
			}
			for ticks := range min(grid.Ceilings[clock], maxTicks) + 1 {
				delays = append(delays, grid.Tick.Mul(exact.Int(ticks)).Sub(s.Clocks[clock]))
			}
		}
		if margin, err := s.Margin(c); err == nil {
			delays = append(delays, margin.Neg())
		}
	}
	return delays
}

// maxTicks bounds the values that are tried for a clock whose bounds a move may change.
const maxTicks = 1 << 10

// withGaps returns 0, the positive delays in order, one between each two, and one after the last.
func withGaps(points []exact.Number) []exact.Number {
	points = slices.DeleteFunc(points, func(d exact.Number) bool { return d.Sign() <= 0 })
	slices.SortFunc(points, exact.Number.Cmp)
	delays := []exact.Number{{}}
	for _, point := range slices.CompactFunc(points, exact.Number.Equal) {
		delays = append(delays, delays[len(delays)-1].Add(point).Quo(exact.Int(2)), point)
	}
	return append(delays, delays[len(delays)-1].Add(exact.Int(1)))
}

func (f *future) canMove() bool {
	return slices.ContainsFunc(f.moments, func(m moment) bool {
		actions := slices.Collect(m.Actions(m.offers))
		return m.reached && slices.ContainsFunc(actions, func(moves []model.Move) bool { return m.try(moves) == nil })
	}) || f.now.Net.Semantics == model.Simultaneous && slices.ContainsFunc(f.moments, func(m moment) bool {
		return m.reached && m.canCombine(nil, slices.Collect(m.Actions(m.offers)))
	})
}

// canCombine reports whether some moves, with any of some actions, make a simultaneous step.
func (m moment) canCombine(moves []model.Move, actions [][]model.Move) bool {
	for i, action := range actions {
		busy := slices.ContainsFunc(action, func(a model.Move) bool {
			return slices.ContainsFunc(moves, func(b model.Move) bool { return a.Automaton == b.Automaton })
		})
		if more := slices.Concat(moves, action); !busy && (m.try(more) == nil || m.canCombine(more, actions[i+1:])) {
			return true
		}
	}
	return false
}

// try returns nil if the moves make a step with some edges. A step that faults is a step.
func (m moment) try(moves []model.Move) (err error) {
	step := model.Step{Moves: slices.Clone(moves)}
	for _, id := range m.Net.Signals() {
		step.Signals = append(step.Signals, model.SignalValue{At: m.Values[id] != 0, After: m.Values[id] != 0})
	}
	choices := 1
	if m.Net.Edges == model.Unrestricted {
		choices <<= len(moves)
	}
	for choice := range choices {
		for i := range step.Moves {
			if step.Moves[i].Edge = m.Net.Edges; m.Net.Edges == model.Unrestricted {
				step.Moves[i].Edge = model.Edge(choice >> i & 1)
			}
		}
		if _, _, err = m.Take(step); err == nil || errors.As(err, new(*replay.Fault)) {
			return nil
		}
	}
	return err
}
