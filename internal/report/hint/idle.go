package hint

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// idling blames an automaton that could bring about what the formula waits for, is able to move,
// and stays where it is because nothing says that it must go.
func (a adviser) idling() string {
	wait := a.explanation.Wait
	if wait == nil || a.Fault != nil || a.Run.Loop != nil && a.Run.Loop.Zeno {
		return ""
	}
	// The last step that could have met the deadline, or the run's last.
	last := len(a.Frames) - 1
	for !wait.Endless && last > 0 && a.Frames[last].Time.Cmp(wait.Until) >= 0 {
		last--
	}
	state := a.Frames[last].Entered
	for _, id := range influences(wait.For, state) {
		since, location := a.lastMove(id, last), state.Location(id)
		movesAgain := a.Run.Loop != nil && since >= a.Run.Loop.From && (wait.Endless || wait.Until.Cmp(a.Run.End) > 0)
		if movesAgain || a.hasDeadline(location) || !a.couldMove(id, since, last) {
			continue
		}
		name, cause := a.Net.Automata[id].Name, "it has no invariant"
		if location.Invariant.Text != "" {
			cause = "its invariant sets no deadline"
		}
		remedy := fmt.Sprintf("If %s must leave in time, give %s an invariant that bounds a clock", name, location.Name)
		if wait.Endless && a.query.Question.Kind == query.Satisfies {
			remedy += a.liveness()
		}
		return fmt.Sprintf("Nothing forces %s out of %s: %s. %s.", name, location.Name, cause, remedy)
	}
	return ""
}

// liveness proposes that setting, unless it might also drop a run that cannot go on.
func (a adviser) liveness() string {
	if a.result.DeadEnd.Unsure {
		return ""
	}
	if at := a.result.DeadEnd.At; at != nil {
		return fmt.Sprintf(". A run can also end in %s with no way out, and that violates the formula too", a.Net.LocationName(*at))
	}
	return "; if every automaton must keep moving, set `liveness: strong-transition`"
}

func (a adviser) hasDeadline(l *model.Location) bool {
	return l.Urgency != model.Patient || slices.ContainsFunc(l.Invariant.Limits, func(limit model.Limit) bool {
		return limit.IsDeadline() && !a.Net.Clocks[limit.Clock].Hidden
	})
}

// lastMove returns the last step, up to a given one, in which an automaton moves, or else the start.
func (a adviser) lastMove(automaton, step int) int {
	for step > 0 && !model.Moves(a.Frames[step].Moves, automaton) {
		step--
	}
	return step
}

// couldMove reports whether an automaton can start a move between two steps, or at any time after the last.
func (a adviser) couldMove(automaton, first, last int) bool {
	for i := max(first, last-maxSteps); i <= last; i++ {
		s := a.Frames[i].Entered
		for _, delay := range turningPoints(s, automaton) {
			if (i == last || a.Frames[i].Time.Add(delay).Cmp(a.Frames[i+1].Time) <= 0) && starts(s.Later(delay), automaton) {
				return true
			}
		}
	}
	return false
}

// turningPoints lists delays that stand for all others, as far as an automaton's guards can tell.
func turningPoints(s replay.State, automaton int) []exact.Number {
	var bounds []exact.Number
	for _, t := range s.Net.Automata[automaton].Transitions {
		for _, clause := range t.Guard {
			for _, c := range clause.Clocks {
				if margin, err := s.Margin(c); err == nil && t.From == s.Locations[automaton] && margin.Sign() < 0 {
					bounds = append(bounds, margin.Neg())
				}
			}
		}
	}
	return exact.Representatives(bounds)
}

// starts reports whether an automaton can move alone in s, or send to someone who listens.
func starts(s replay.State, automaton int) bool {
	enabled, _ := s.Enabled() // with a fault there are none
	enabled = slices.DeleteFunc(enabled, func(e replay.Enabled) bool {
		return (e.Automaton == automaton) == (e.Direction == model.Receive) || s.Transition(e.Move).Arrival != nil
	})
	for range s.Actions(enabled) {
		return true
	}
	return false
}
