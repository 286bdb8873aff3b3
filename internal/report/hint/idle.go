package hint

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/exact"
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/problem"
	"github.com/gotatest/go-tatest/internal/replay"
)

// idling blames an automaton that could bring about what the formula waits for, is able to move,
// and stays where it is because nothing says that it must go.
func (a adviser) idling() string {
	wait := a.explanation.Wait
	if wait == nil || a.Fault != nil || a.Run.Loop != nil && a.Run.Loop.Zeno {
		return ""
	}
	for _, id := range a.influences(wait.For) {
		since, rests := a.restsSince(id)
		location := a.Final.Location(id)
		if !rests || hasDeadline(location) || !wait.Endless && a.Frames[since].Time.Cmp(wait.Until) > 0 || !a.couldMove(id, since) {
			continue
		}
		name, cause := a.Net.Automata[id].Name, "it has no invariant"
		if location.Invariant.If != nil || len(location.Invariant.Limits) > 0 {
			cause = "its invariant sets no deadline"
		}
		remedy := fmt.Sprintf("If %s must leave in time, give %s an invariant that bounds a clock", name, location.Name)
		if wait.Endless && a.problem.Question.Kind == problem.Satisfies {
			remedy += "; if every automaton must keep moving, set `liveness: strong-transition`"
		}
		return fmt.Sprintf("Nothing forces %s out of %s: %s. %s.", name, location.Name, cause, remedy)
	}
	return ""
}

func hasDeadline(l *model.Location) bool {
	return l.Urgency != model.Patient || slices.ContainsFunc(l.Invariant.Limits, isDeadline)
}

func isDeadline(l model.Limit) bool { return l.Op.IsUpper() && l.Minus == model.NoClock }

// restsSince returns an automaton's last step, and whether it moves no more after that.
func (a adviser) restsSince(automaton int) (step int, rests bool) {
	for i, f := range a.Frames {
		if slices.ContainsFunc(f.Moves, func(m model.Move) bool { return m.Automaton == automaton }) {
			step = i
		}
	}
	return step, a.Run.Loop == nil || step < a.Run.Loop.From
}

// couldMove reports whether an automaton can start a move at some time from a step on.
func (a adviser) couldMove(automaton, since int) bool {
	for i := max(since, len(a.Frames)-maxSteps); i < len(a.Frames); i++ {
		s, last := a.Frames[i].Entered, i+1 == len(a.Frames)
		for _, delay := range turningPoints(s, automaton) {
			if (last || a.Frames[i].Time.Add(delay).Cmp(a.Frames[i+1].Time) <= 0) && starts(s.Later(delay), automaton) {
				return true
			}
		}
	}
	return false
}

// turningPoints lists delays that stand for all others, as far as an automaton's guards can tell.
func turningPoints(s replay.State, automaton int) []exact.Number {
	bounds := []exact.Number{{}}
	for _, t := range s.Net.Automata[automaton].Transitions {
		for _, clause := range t.Guard {
			for _, c := range clause.Clocks {
				if margin, err := s.Margin(c); err == nil && t.From == s.Locations[automaton] && margin.Sign() < 0 {
					bounds = append(bounds, margin.Neg())
				}
			}
		}
	}
	slices.SortFunc(bounds, exact.Number.Cmp)
	bounds = slices.CompactFunc(bounds, exact.Number.Equal)
	delays := append(slices.Clone(bounds), bounds[len(bounds)-1].Add(exact.Int(1)))
	for i := range bounds[1:] {
		delays = append(delays, bounds[i].Add(bounds[i+1]).Quo(exact.Int(2)))
	}
	return delays
}

// starts reports whether an automaton can move alone in s, or send to someone who listens.
func starts(s replay.State, automaton int) bool {
	offers, _ := s.Offers() // with a fault there are none
	offers = slices.DeleteFunc(offers, func(o replay.Offer) bool { return (o.Automaton == automaton) == (o.Direction == model.Receive) })
	for range s.Actions(offers) {
		return true
	}
	return false
}

// influences lists the automata that can change the value of f, the nearest causes first.
func (a adviser) influences(f *mitl.Formula) (found []int) {
	read := newAccess()
	read.addFormula(f)
	accesses := make([]access, len(a.Net.Automata))
	for id, automaton := range a.Net.Automata {
		accesses[id] = newAccess()
		for i := range automaton.Transitions {
			accesses[id].addTransition(&automaton.Transitions[i])
		}
		if read.locations[id] || accesses[id].feeds(read) {
			found = append(found, id)
		}
	}
	// Each of those waits for whoever can open a way out of its location.
	for i := 0; i < len(found); i++ {
		waiting := found[i]
		for _, t := range a.Net.Automata[waiting].Transitions {
			if t.From != a.Final.Locations[waiting] {
				continue
			}
			needs := newAccess()
			for _, clause := range t.Guard {
				needs.add(clause.If)
			}
			answers := func(other model.Transition) bool {
				return t.Sync.MayMeet(other.Sync) && t.Sync.Direction != other.Sync.Direction
			}
			for id, other := range a.Net.Automata {
				if !slices.Contains(found, id) && (needs.locations[id] || accesses[id].feeds(needs) || slices.ContainsFunc(other.Transitions, answers)) {
					found = append(found, id)
				}
			}
		}
	}
	return found
}
