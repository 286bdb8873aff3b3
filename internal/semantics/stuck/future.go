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
	Judge
	now     replay.State
	signals Signals
	moments []moment // in order of time
}

// moment stands for all the delays after which every comparison comes out the same.
type moment struct {
	Judge
	replay.State
	delay   exact.Number
	reached bool // the delay is possible
	// last marks the last instant of a simultaneous network, after which no time can pass.
	// A step from there is judged leniently, since the point is to find who cannot take part.
	last    bool
	enabled []replay.Enabled
}

func (j Judge) futureOf(now replay.State, signals Signals) *future {
	f := &future{Judge: j, now: now, signals: signals}
	variants := []replay.State{now}
	if signals == MayChange {
		variants = f.signalVariants()
	}
	var delays []exact.Number
	for _, s := range variants {
		f.heed()
		delays = append(delays, turningPoints(s)...)
	}
	f.sample(variants, delays)
	if more := f.turningPointsOfTargets(); len(more) > 0 {
		f.sample(variants, append(delays, more...))
	}
	return f
}

// sample makes the moments that some turning points call for.
func (f *future) sample(variants []replay.State, turningPoints []exact.Number) {
	delays := exact.Representatives(turningPoints)
	canWait := func(delay exact.Number) bool {
		return slices.ContainsFunc(variants, func(s replay.State) bool {
			_, err := s.Wait(delay)
			return err == nil
		})
	}
	f.moments = nil
	for _, delay := range delays {
		reached := delay.Sign() == 0 || canWait(delay)
		last := delay.Sign() == 0 && f.now.Net.Semantics == model.Simultaneous && !canWait(delays[1])
		for _, s := range variants {
			f.heed()
			m := moment{Judge: f.Judge, State: s.Later(delay), delay: delay, reached: reached, last: last}
			m.enabled, _ = m.Enabled() // a run ends at a fault in a guard, so there is none here
			f.moments = append(f.moments, m)
		}
	}
}

// isOver reports whether the state is the last instant of a simultaneous network.
func (f *future) isOver() bool { return f.moments[0].last }

func committed(s replay.State) (automaton int, is bool) {
	for a := range s.Locations {
		if s.Location(a).Urgency == model.Committed {
			return a, true
		}
	}
	return 0, false
}

// turningPoints lists the delays at which a comparison of the network changes its mind, if nothing moves.
func turningPoints(s replay.State) (delays []exact.Number) {
	for c := range s.Net.Comparisons {
		if margin, err := s.Margin(c); err == nil {
			delays = append(delays, margin.Neg())
		}
	}
	return delays
}

// turningPointsOfTargets lists the delays at which an invariant changes its mind about a move that
// changes its bound, or sets one of the two clocks that it compares.
func (f *future) turningPointsOfTargets() (delays []exact.Number) {
	net := f.now.Net
	var changing []model.Comparison
	for c := range net.Comparisons {
		if c.Minus != model.NoClock || c.Bound.Times != nil {
			changing = append(changing, c)
		}
	}
	if len(changing) == 0 {
		return nil
	}
	free := net.WithoutInvariants()
	for _, m := range f.moments {
		m.Net = free
		for _, entered := range m.steps {
			for _, c := range changing {
				margin, _ := entered.Margin(c) // a turning point too many does no harm
				delays = append(delays, m.delay.Sub(margin), m.delay.Add(margin))
			}
		}
	}
	return delays
}

// canMove reports whether some automaton can move, now or after a delay.
func (f *future) canMove() bool {
	return !f.isOver() && f.canTakePart(func([]model.Move) bool { return true })
}

// canTakePart reports whether some step has the wanted moves.
func (f *future) canTakePart(wanted func([]model.Move) bool) bool {
	for _, m := range f.moments {
		for moves := range m.steps {
			if wanted(moves) {
				return true
			}
		}
	}
	return false
}

// steps yields the moves of each step, the fewest first, with the state that it enters.
func (m moment) steps(yield func([]model.Move, replay.State) bool) {
	if !m.reached {
		return
	}
	var actions [][]model.Move
	for action := range m.Actions(m.enabled) {
		m.heed()
		actions = append(actions, action)
	}
	most := 1
	if m.Net.Semantics == model.Simultaneous {
		most = min(len(actions), len(m.Locations))
	}
	for count := 1; count <= most && m.combine(nil, actions, count, yield); count++ {
	}
}

// combine adds so many of some actions to some moves, in each way. It reports whether to go on.
func (m moment) combine(moves []model.Move, actions [][]model.Move, count int, yield func([]model.Move, replay.State) bool) bool {
	m.heed()
	if count == 0 {
		entered, err := m.try(moves)
		return err != nil || yield(moves, entered)
	}
	for i, action := range actions {
		busy := slices.ContainsFunc(action, func(a model.Move) bool { return model.Moves(moves, a.Automaton) })
		if !busy && !m.combine(slices.Concat(moves, action), actions[i+1:], count-1, yield) {
			return false
		}
	}
	return true
}

// try takes some moves as a step, with any edges. A step that faults is a step.
func (m moment) try(moves []model.Move) (replay.State, error) {
	step := model.Step{Moves: slices.Clone(moves)}
	for _, id := range m.Net.Signals() {
		step.Signals = append(step.Signals, model.SignalValue{At: m.Values[id] != 0, After: m.Values[id] != 0})
	}
	return m.tryEdges(step, 0)
}

// tryEdges gives an edge to the moves of a step from one on.
func (m moment) tryEdges(step model.Step, from int) (entered replay.State, err error) {
	if from == len(step.Moves) {
		return m.take(step)
	}
	for _, edge := range []model.Edge{model.LeftClosed, model.RightClosed} {
		if m.Net.Edges != edge && m.Net.Edges != model.Unrestricted {
			continue
		}
		step.Moves[from].Edge = edge
		entered, err = m.tryEdges(step, from+1)
		if err == nil {
			break
		}
	}
	return entered, err
}

func (m moment) take(step model.Step) (entered replay.State, err error) {
	m.heed()
	if m.last {
		entered, err = m.TakeLeniently(step)
	} else {
		_, entered, err = m.Take(step)
	}
	if errors.As(err, new(*replay.Fault)) {
		return m.State, nil
	}
	return entered, err
}
