package replay

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

func (s State) takeInterleaved(step model.Step) (State, error) {
	changes := 0
	for i, id := range s.Net.Signals() {
		if step.Signals[i].At != step.Signals[i].After {
			return s, errors.New("a signal has two values in one state")
		}
		if step.Signals[i].After != (s.Values[id] != 0) {
			changes++
		}
	}
	switch {
	case changes > 1 || changes == 1 && len(step.Moves) > 0:
		return s, errors.New("a signal changes together with something else")
	case changes == 1 && s.urgency() == model.Committed:
		return s, errors.New("a signal changes while an automaton is committed")
	case len(step.Moves) == 0:
		return s.withSignals(step, true), nil
	}
	entered, err := s.act(step.Moves)
	if (err == nil || isFault(err)) && s.Net.HasPriorities() {
		err = cmp.Or(s.mustGoFirst(step.Moves), err)
	}
	return entered, err
}

// act takes one move or one synchronisation, whatever its priority.
func (s State) act(moves []model.Move) (State, error) {
	if err := s.mustSynchronise(moves); err != nil {
		return s, err
	}
	committed := false
	for i, m := range moves {
		receives := s.Transition(m).Sync.Direction == model.Receive
		if receives != (i > 0) || i > 1 && m.Automaton < moves[i-1].Automaton {
			return s, errors.New("the moves are not one sender and its receivers in order")
		}
		committed = committed || s.Location(m.Automaton).Urgency == model.Committed
	}
	if !committed && s.urgency() == model.Committed {
		return s, errors.New("a committed automaton must move first")
	}
	// Statements see the locations from before the move.
	entered := s.clone()
	for _, m := range moves {
		e, err := State{s.Net, s.Locations, entered.Values, entered.Clocks}.effectOf(m)
		if err != nil {
			return s, err
		}
		entered.apply(m, e)
	}
	return entered, entered.allMustStay(Strictly)
}

// Actions yields each internal move and each synchronisation that the enabled edges allow, sender first.
func (s State) Actions(enabled []Enabled) func(yield func([]model.Move) bool) {
	return func(yield func([]model.Move) bool) {
		for _, e := range enabled {
			switch e.Direction {
			case model.Internal:
				if !yield([]model.Move{e.Move}) {
					return
				}
			case model.Send:
				if !gather(s.Net.Channels[e.Channel].Kind, []model.Move{e.Move}, listeners(enabled, e), yield) {
					return
				}
			}
		}
	}
}

// listeners lists, automaton by automaton, the moves that could receive from sender.
func listeners(enabled []Enabled, sender Enabled) (groups [][]model.Move) {
	for _, e := range enabled {
		if e.Direction != model.Receive || e.Channel != sender.Channel || e.Automaton == sender.Automaton {
			continue
		}
		if len(groups) == 0 || groups[len(groups)-1][0].Automaton != e.Automaton {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], e.Move)
	}
	return groups
}

func gather(kind model.ChannelKind, moves []model.Move, groups [][]model.Move, yield func([]model.Move) bool) bool {
	if len(groups) == 0 || kind == model.Binary && len(moves) == 2 {
		return len(moves) == 1 && kind != model.Broadcast || yield(moves)
	}
	for _, m := range groups[0] {
		if !gather(kind, append(slices.Clip(moves), m), groups[1:], yield) {
			return false
		}
	}
	return kind == model.Broadcast || gather(kind, moves, groups[1:], yield)
}

// mustBePatient says why a delay cannot pass, apart from the invariants.
func (s State) mustBePatient(delay exact.Number) error {
	if s.urgency() != model.Patient {
		return errors.New("time passes in an urgent or committed location")
	}
	if !s.Net.HasUrgentChannels() {
		return nil
	}
	err := s.mustNotBeReady()
	for _, moment := range s.urgentMoments(delay) {
		err = cmp.Or(err, s.Later(moment).mustNotBeReady())
	}
	return err
}

// urgentMoments returns a time in each part of a delay in which the guards on urgent channels keep
// their values, unless they read no clock. The end of the delay is no part of it.
func (s State) urgentMoments(delay exact.Number) (moments []exact.Number) {
	bounds := []exact.Number{{}, delay}
	for a := range s.Net.Automata {
		automaton := &s.Net.Automata[a]
		for i := range automaton.Transitions {
			t := &automaton.Transitions[i]
			if t.From != s.Locations[a] || !s.Net.UrgencyReadsClocks(automaton, t) {
				continue
			}
			for _, clause := range t.Guard {
				for _, c := range clause.Clocks {
					if margin, err := s.Margin(c); err == nil && margin.Sign() <= 0 && margin.Neg().Cmp(delay) < 0 {
						bounds = append(bounds, margin.Neg())
					}
				}
			}
		}
	}
	slices.SortFunc(bounds, exact.Number.Cmp)
	for i := 1; i < len(bounds) && len(bounds) > 2; i++ {
		moments = append(moments, bounds[i-1], bounds[i-1].Add(bounds[i]).Quo(exact.Int(2)))
	}
	return moments
}

func (s State) mustNotBeReady() error {
	enabled, err := s.Enabled()
	for _, e := range enabled {
		if e.Direction != model.Send {
			continue
		}
		if c := s.Net.Channels[e.Channel]; c.Urgent && (c.Kind == model.Broadcast || len(listeners(enabled, e)) > 0) {
			return errors.New("time passes although the urgent channel " + c.Name + " is ready")
		}
	}
	return err
}

// mustGoFirst checks that nothing of a higher priority could happen instead.
func (s State) mustGoFirst(moves []model.Move) error {
	enabled, err := s.Enabled()
	own := s.priority(enabled, moves)
	for other := range s.Actions(enabled) {
		if slices.Compare(s.priority(enabled, other), own) > 0 {
			if _, err := s.act(other); err == nil {
				return errors.New("a move of higher priority is possible")
			}
		}
	}
	return err
}

// priority is that of the channel, and then the highest among the automata that take part.
func (s State) priority(enabled []Enabled, moves []model.Move) []int {
	rank := []int{s.Net.InternalPriority, s.Net.Automata[moves[0].Automaton].Priority}
	for _, e := range enabled {
		if e.Move == moves[0] && e.Direction == model.Send {
			rank[0] = s.Net.Channels[e.Channel].Priority
		}
	}
	for _, m := range moves {
		rank[1] = max(rank[1], s.Net.Automata[m.Automaton].Priority)
	}
	return rank
}
