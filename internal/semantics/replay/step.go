package replay

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Wait lets time pass, or says why it cannot.
func (s State) Wait(delay exact.Number) (State, error) {
	interleaved := s.Net.Semantics == model.Interleaved
	switch {
	case delay.Sign() == 0 && interleaved:
		return s, nil
	case delay.Sign() <= 0:
		return s, errors.New("time does not advance")
	}
	if err := s.mustBePatient(delay); err != nil {
		return s, err
	}
	if err := s.allMustStay(Onwards); err != nil {
		return s, err
	}
	later := s.Later(delay)
	if interleaved {
		return later, later.allMustStay(Strictly)
	}
	return later, later.allMustStay(Weakly)
}

// Take returns the state that is seen at the instant of a step, and the state that the step
// enters, or says why the step cannot be taken. The step's time is not read.
func (s State) Take(step model.Step) (seen, entered State, err error) {
	if len(step.Signals) != len(s.Net.Signals()) {
		return s, s, errors.New("the step does not give each signal a value")
	}
	if s.Net.Semantics == model.Interleaved {
		entered, err = s.takeInterleaved(step)
		seen = entered
	} else {
		seen, entered, err = s.takeSimultaneous(step, false)
	}
	if err != nil {
		return s, s, err
	}
	return seen.withEvents(step.Moves), entered, nil
}

// withEvents returns s as a formula sees it at the instant of some moves.
func (s State) withEvents(moves []model.Move) State {
	for _, m := range moves {
		if t := s.Transition(m); t.Name != "" {
			s = s.clone()
			s.Values[t.Event] = 1
		}
	}
	return s
}

// TakeLeniently is Take for a simultaneous step that need not leave time for those who do not move.
func (s State) TakeLeniently(step model.Step) (entered State, err error) {
	_, entered, err = s.takeSimultaneous(step, true)
	return entered, err
}

func (s State) withSignals(step model.Step, after bool) State {
	s = s.clone()
	for i, id := range s.Net.Signals() {
		value := step.Signals[i].At
		if after {
			value = step.Signals[i].After
		}
		s.Values[id] = int64(model.Bool(value))
	}
	return s
}

// mustSynchronise checks that the moves are enabled and agree with the kinds of their channels.
func (s State) mustSynchronise(moves []model.Move) error {
	enabled, err := s.Enabled()
	if err != nil {
		return err
	}
	moved := map[int]bool{}
	senders, receivers := map[int][]int{}, map[int][]int{}
	for _, m := range moves {
		i := slices.IndexFunc(enabled, func(e Enabled) bool { return e.Automaton == m.Automaton && e.Transition == m.Transition })
		if i < 0 || moved[m.Automaton] {
			return fmt.Errorf("automaton %d cannot take its transition %d", m.Automaton, m.Transition)
		}
		moved[m.Automaton] = true
		switch e := enabled[i]; e.Direction {
		case model.Send:
			senders[e.Channel] = append(senders[e.Channel], e.Automaton)
		case model.Receive:
			receivers[e.Channel] = append(receivers[e.Channel], e.Automaton)
		}
	}
	for c, channel := range s.Net.Channels {
		sent, received := len(senders[c]), len(receivers[c])
		fits := received == 0
		if sent > 0 {
			fits = sent == 1 && (received == 1 || channel.Kind == model.Broadcast || channel.Kind == model.Multicast && received > 1)
		}
		if !fits {
			return fmt.Errorf("%s has %d senders and %d receivers", channel.Name, sent, received)
		}
	}
	for _, e := range enabled {
		if e.Direction == model.Receive && s.Net.Channels[e.Channel].Kind == model.Broadcast && len(senders[e.Channel]) > 0 &&
			senders[e.Channel][0] != e.Automaton && !slices.Contains(receivers[e.Channel], e.Automaton) {
			return fmt.Errorf("%s misses a broadcast on %s", s.Net.Automata[e.Automaton].Name, s.Net.Channels[e.Channel].Name)
		}
	}
	return nil
}

// effect is what one move wrote.
type effect struct {
	values map[model.VarID]int64
	clocks map[model.ClockID]exact.Number
}

// effectOf runs a move's statements on a copy of s.
func (s State) effectOf(m model.Move) (effect, error) {
	e := effect{map[model.VarID]int64{}, map[model.ClockID]exact.Number{}}
	machine := s.clone().machine()
	machine.OnSetClock = func(id model.ClockID, to exact.Number) { e.clocks[id] = to }
	machine.OnCopyClock = func(to, from model.ClockID) {
		value, set := e.clocks[from]
		if !set {
			value = s.Clocks[from]
		}
		e.clocks[to] = value
	}
	machine.OnAssign = func(id model.VarID) {
		if s.Net.Variables[id].Role != model.Scratch {
			e.values[id] = machine.Values[id]
		}
	}
	t := s.Transition(m)
	if _, err := machine.Eval(t.Do); err != nil {
		return e, fault(err, t.Pos, "in %s", describe(s.Net, m.Automaton, t))
	}
	return e, nil
}

func (s State) apply(m model.Move, e effect) {
	s.Locations[m.Automaton] = s.Transition(m).To
	for id, value := range e.values {
		s.Values[id] = value
	}
	for id, value := range e.clocks {
		s.Clocks[id] = value
	}
}
