package random

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Run simulates the network for up to steps steps, by guessing steps until the replay accepts one.
// The trace ends inside a delay, or in a fault. It is nil if no time can pass at the start.
//
// Unlike package simulate it guesses blindly, and only times that are multiples of a half. The tests
// of the engines rely on that grid, and on steps that no user would want to see, such as empty ones.
func (s Source) Run(net *model.Network, steps int) *replay.Trace {
	const attempts = 30
	var trace *replay.Trace
	var taken []model.Step
	for range (steps + 1) * attempts {
		step := model.Step{Signals: s.signals(net)}
		if trace != nil {
			step = s.step(trace)
		}
		candidate := append(taken[:len(taken):len(taken)], step)
		longer, err := replay.Run(net, &model.Run{Steps: candidate, End: step.Time.Add(exact.Ratio(1, 4))}, mitl.Constant(true))
		if err != nil && trace != nil && net.Semantics == model.Interleaved {
			longer, err = replay.Run(net, &model.Run{Steps: candidate, End: step.Time}, mitl.Constant(true))
		}
		if err != nil {
			continue
		}
		if trace, taken = longer, candidate; trace.Fault != nil || len(taken) > steps {
			break
		}
	}
	return trace
}

func (s Source) signals(net *model.Network) []model.SignalValue {
	values := make([]model.SignalValue, len(net.Signals()))
	for i := range values {
		values[i].At = s.chance(2)
		values[i].After = values[i].At != (net.Semantics == model.Simultaneous && s.chance(3))
	}
	return values
}

func (s Source) step(trace *replay.Trace) model.Step {
	net, last := trace.Net, trace.Frames[len(trace.Frames)-1]
	delay := exact.Ratio(OneOf[int64](s, 0, 1, 1, 2, 2, 3, 4, 6), 2)
	step := model.Step{Time: last.Time.Add(delay), Signals: s.signals(net)}
	state := last.Entered.Later(delay)
	enabled, _ := state.Enabled() // the replay reports a fault
	if net.Semantics == model.Simultaneous {
		for _, e := range enabled {
			if s.chance(2) {
				e.Edge = s.edge(net)
				step.Moves = append(step.Moves, e.Move)
			}
		}
		return step
	}
	seen := 0
	for moves := range state.Actions(enabled) {
		if seen++; s.chance(seen) {
			step.Moves = moves
		}
	}
	if s.chance(5) {
		step.Moves = nil
	} else {
		step.Signals = last.Signals
	}
	return step
}
