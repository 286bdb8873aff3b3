package stuck

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Stop is what keeps time from going on in a state.
type Stop struct {
	future *future
	// Blockers are the automata whose invariants run out first, or that are urgent.
	Blockers []int
	// Cornered are those among them that can take part in no move.
	Cornered []int
}

// StopIn returns what stops time in a state, if nothing moves. It has no blockers if nothing does.
func StopIn(state replay.State, signals Signals) Stop { return Judge{}.stopIn(state, signals) }

func (j Judge) stopIn(state replay.State, signals Signals) Stop {
	f := j.futureOf(state, signals)
	stop := Stop{future: f, Blockers: f.blockers()}
	for _, a := range stop.Blockers {
		if !f.canTakePart(func(moves []model.Move) bool { return model.Moves(moves, a) }) {
			stop.Cornered = append(stop.Cornered, a)
		}
	}
	return stop
}

// StopsTime reports whether a state has blockers, with the signals as they are.
func StopsTime(state replay.State) bool { return len(Judge{}.futureOf(state, Held).blockers()) > 0 }

// maxFollowed bounds the moves that are followed for the sake of an explanation.
const maxFollowed = 200

// StopAfter follows the moves that the invariants force, from a state in which time cannot diverge,
// until an automaton is cornered or nothing new happens.
func StopAfter(state replay.State) Stop {
	stop := StopIn(state, MayChange)
	seen := []replay.State{state}
	for len(stop.Cornered) == 0 && !stop.future.isOver() && len(seen) < maxFollowed {
		next, ok := stop.forcedMove(seen)
		if !ok {
			break
		}
		seen = append(seen, next)
		stop = StopIn(next, MayChange)
	}
	return stop
}

// forcedMove returns a new state that a blocker can enter, as late as possible.
func (s Stop) forcedMove(seen []replay.State) (replay.State, bool) {
	for _, m := range slices.Backward(s.future.moments) {
		for action := range m.Actions(m.enabled) {
			if !m.reached || !slices.ContainsFunc(s.Blockers, func(a int) bool { return model.Moves(action, a) }) {
				continue
			}
			entered, err := m.try(action)
			isKnown := func(old replay.State) bool {
				return old.SameDiscrete(entered) && slices.EqualFunc(old.Clocks, entered.Clocks, exact.Number.Equal)
			}
			if err == nil && !slices.ContainsFunc(seen, isKnown) {
				return entered, true
			}
		}
	}
	return replay.State{}, false
}

// State returns the state in which time stops.
func (s Stop) State() replay.State { return s.future.now }

// Culprits are the automata that are cornered, or else all the blockers.
func (s Stop) Culprits() []int {
	culprits := s.Blockers
	if len(s.Cornered) > 0 {
		culprits = s.Cornered
	}
	if own := slices.DeleteFunc(slices.Clone(culprits), s.future.onlyAwaitsMessage); len(own) > 0 {
		return own
	}
	return culprits
}

// onlyAwaitsMessage reports whether a blocker is one only because a message for it is due.
func (f *future) onlyAwaitsMessage(a int) bool {
	beyond := slices.IndexFunc(f.moments, func(m moment) bool { return !m.reached })
	if beyond < 0 || len(f.now.Net.Links) == 0 || f.now.Location(a).Urgency != model.Patient || f.urgentChannel(a) != nil {
		return false
	}
	later := f.moments[beyond].State
	later.Net = later.Net.WithoutMessageDeadlines()
	stays, _ := later.Stays(a, replay.Strictly)
	return stays
}

// Awaited lists the messages that a blocker could receive before they have to arrive.
func (s Stop) Awaited() (messages []string) {
	for _, m := range s.future.moments {
		for _, e := range m.enabled {
			if t := m.Transition(e.Move); m.reached && t.Arrival != nil && !t.IsPassive() && slices.Contains(s.Blockers, e.Automaton) {
				messages = append(messages, m.Net.Links[t.Arrival.Link].Describe(t.Arrival.Slot, m.Values))
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(messages)))
}

// Cause is a clause that names what stops time for an automaton among the blockers.
func (s Stop) Cause(automaton int) string { return s.future.blame(automaton) }

// Ways has a sentence for each way out of a blocker's location: why it is closed, or that it is of no help.
func (s Stop) Ways(a int) []string {
	f := s.future
	ways := f.closedWays(a)
	automaton := &f.now.Net.Automata[a]
	for i, t := range automaton.Transitions {
		if t.From == f.now.Locations[a] && t.Arrival == nil && f.whyNot(model.Move{Automaton: a, Transition: i}) == "" {
			ways = append(ways, fmt.Sprintf("%s can go from %s to %s%s, but time cannot go on after that either.",
				automaton.Name, automaton.Locations[t.From].Name, automaton.Locations[t.To].Name, cite(t.Pos)))
		}
	}
	return ways
}

// Unhurried lists the automata that could start a move, although they do not block time.
func (s Stop) Unhurried() (automata []int) {
	for _, m := range s.future.moments {
		for action := range m.Actions(m.enabled) {
			a := action[0].Automaton
			if m.reached && m.Transition(action[0]).Arrival == nil && !slices.Contains(s.Blockers, a) && !slices.Contains(automata, a) {
				automata = append(automata, a)
			}
		}
	}
	return automata
}

// blockers lists the automata that are urgent, or else those whose invariants run out first.
func (f *future) blockers() (automata []int) {
	for a := range f.now.Locations {
		if f.now.Location(a).Urgency != model.Patient || f.urgentChannel(a) != nil {
			automata = append(automata, a)
		}
	}
	beyond := slices.IndexFunc(f.moments, func(m moment) bool { return !m.reached })
	if beyond < 0 {
		return nil
	}
	strictness := replay.Strictly
	if f.now.Net.Semantics == model.Simultaneous {
		strictness = replay.Weakly
	}
	for a := range f.now.Locations {
		if stays, _ := f.moments[beyond].Stays(a, strictness); !stays && !slices.Contains(automata, a) {
			automata = append(automata, a)
		}
	}
	return automata
}

// urgentChannel returns an urgent channel on which an automaton is ready to send, or nil.
func (f *future) urgentChannel(automaton int) *model.Channel {
	m := f.moments[0]
	for action := range m.Actions(m.enabled) {
		e := m.enabled[m.indexOf(action[0])]
		if e.Automaton == automaton && e.Direction == model.Send && m.Net.Channels[e.Channel].Urgent {
			return &m.Net.Channels[e.Channel]
		}
	}
	return nil
}

// whyTimeStops names the first thing that keeps time from passing.
func (f *future) whyTimeStops() string { return f.blame(f.blockers()[0]) }

func (f *future) blame(a int) string {
	name, l := f.now.Net.Automata[a].Name, f.now.Location(a)
	if l.Urgency != model.Patient {
		return fmt.Sprintf("no time passes while %s is in %s%s", name, l.Name, cite(l.Pos))
	}
	if channel := f.urgentChannel(a); channel != nil {
		return fmt.Sprintf("no time passes while %s is ready to send on the urgent channel %s", name, channel.Name)
	}
	if f.onlyAwaitsMessage(a) {
		return fmt.Sprintf("a message for %s is due", name)
	}
	return fmt.Sprintf("the invariant%s of %s.%s%s stops time", quote(l.Invariant.Text), name, l.Name, cite(l.Pos))
}

// BrokenAtStart returns a clause that names an invariant which the initial state breaks, or nothing.
func BrokenAtStart(net *model.Network) string {
	start := replay.Initial(net)
	for a := range start.Locations {
		if stays, err := start.Stays(a, replay.Strictly); stays || err != nil {
			continue
		}
		l := start.Location(a)
		read := model.Guard{{If: l.Invariant.If}}
		return fmt.Sprintf("the invariant%s of %s.%s%s is false at the start%s",
			quote(l.Invariant.Text), net.Automata[a].Name, l.Name, cite(l.Pos), (&future{now: start}).values(read))
	}
	return ""
}

func (j Judge) hangsPlainly(state replay.State) bool {
	stop := j.stopIn(state, Held)
	if stop.future.isOver() {
		return len(stop.Cornered) > 0
	}
	return len(stop.Blockers) > 0 && !stop.future.canMove()
}
