package hint

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// afterwards speaks of a counterexample whose last state does not last: because the run jams there,
// or because it lies between two moves of one instant.
func (a adviser) afterwards() string {
	if a.query.Question.Kind != query.Satisfies || a.Fault != nil || a.Run.Loop != nil || a.explanation.Stuck {
		return ""
	}
	end := a.Final
	if a.Net.Semantics == model.Simultaneous && !a.Stops() {
		end = end.Later(a.nudge().Neg()) // such a run ends inside its last delay, so a step may follow at End
	}
	_, deadlocked := stuck.Explain(end)
	for id, automaton := range a.Net.Automata {
		if location := a.Final.Location(id); a.jams(id, deadlocked) {
			return fmt.Sprintf("The run jams afterwards: %s cannot leave %s before its invariant %s stops time. "+
				"A violation counts even so, and the jam may be a mistake of its own: check `G !timelock`.",
				automaton.Name, location.Name, location.Invariant.Text)
		}
	}
	if a.result.Lasts.Sign() > 0 {
		return ""
	}
	last := a.Frames[len(a.Frames)-1]
	if _, err := a.Final.Wait(a.nudge()); err != nil && a.Net.Semantics == model.Interleaved && a.Stops() && len(last.Moves) > 0 {
		return fmt.Sprintf("The last state lasts no time. Under interleaved semantics a formula sees every state, "+
			"even one between two moves at %s.", a.time(len(a.Frames)-1))
	}
	return ""
}

// jams reports whether an automaton's invariant is sure to stop time for good.
func (a adviser) jams(automaton int, deadlocked bool) bool {
	if stays, err := a.Final.Stays(automaton, replay.Onwards); err == nil && !stays && a.Stops() && a.Net.Semantics == model.Simultaneous {
		return true // no step can follow without a delay
	}
	leaves := slices.ContainsFunc(a.Net.Automata[automaton].Transitions, func(t model.Transition) bool { return t.From == a.Final.Locations[automaton] })
	return slices.ContainsFunc(a.Final.Location(automaton).Invariant.Limits, func(l model.Limit) bool {
		return l.IsDeadline() && l.When == nil && (deadlocked || !leaves && l.Bound.Times == nil && !a.setByOthers(l.Clock, automaton))
	})
}

func (a adviser) setByOthers(clock model.ClockID, automaton int) (set bool) {
	for id, other := range a.Net.Automata {
		other.Writes(func(model.VarID) {}, func(c model.ClockID) { set = set || c == clock && id != automaton })
	}
	return set
}

// hang says what to add to a model in which time stops.
func (a adviser) hang() string {
	stop := stuck.StopIn(a.Final, stuck.Held)
	culprit := stop.Culprits()[0]
	name := a.Net.Automata[culprit].Name
	location := a.Final.Location(culprit).Name
	if len(stop.Cornered) == 0 {
		return fmt.Sprintf("%s can keep moving, but in no time, and a deadline that time never gets to is never missed. "+
			"Let time pass between its moves: reset the clock that stops time, or give the moves a guard that ends the repetition.", name)
	}
	return fmt.Sprintf("An invariant says that %[1]s must leave %[2]s in time; it cannot make the way out open. "+
		"Add a transition from %[2]s for what %[1]s does then, such as a timeout. "+
		"If it may wait for ever, remove the invariant, and the formula will show the missed deadline.", name, location)
}
