package hint

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// maxRacers bounds the moves of one step that are compared in pairs.
const maxRacers = 8

// race finds two moves of one instant that do together what they cannot do one after the other,
// in a run that needs them together. One over a variable of the formula is better than the first.
func (a adviser) race() (hint string) {
	if a.Net.Semantics != model.Simultaneous || len(a.Frames) > maxSteps {
		return ""
	}
	// Invariants are no part of the question, and the two semantics read them differently.
	free, watched := a.Net.WithoutInvariants(), newAccess()
	for _, part := range a.explanation.Parts {
		watched.addFormula(part.Formula)
	}
	for step, f := range a.Frames {
		first, second := a.racers(free, step)
		if first == nil {
			continue
		}
		subject, isWatched := "the state", false
		for i, id := range contended(f, first, second) {
			if i == 0 || watched.mentions[id] && !isWatched {
				subject = a.Net.Variables[id].Name
				isWatched = watched.mentions[id]
			}
		}
		if hint == "" || isWatched {
			hint = fmt.Sprintf("%s and %s race at %s: both move at that instant, and each sees %s as it was before. "+
				"If a move is atomic, set `semantics: interleaved`.",
				a.Net.Automata[first[0].Automaton].Name, a.Net.Automata[second[0].Automaton].Name, a.time(step), subject)
		}
		if isWatched {
			break
		}
	}
	return hint
}

// racers returns two groups of moves that race in a step, if there are any.
func (a adviser) racers(free *model.Network, step int) (first, second []model.Move) {
	f := a.Frames[step]
	groups := a.Net.Groups(f.Moves)
	groups = groups[:min(len(groups), maxRacers)]
	for i, first := range groups {
		for _, second := range groups[i+1:] {
			if conflict(free, f, first, second) && !a.survivesApart(step, first) && !a.survivesApart(step, second) {
				return first, second
			}
		}
	}
	return nil, nil
}

// conflict reports whether two groups of moves reach a state together that neither order reaches.
func conflict(free *model.Network, f replay.Frame, first, second []model.Move) bool {
	take := func(s replay.State, moves []model.Move) (replay.State, bool) {
		_, entered, err := s.Take(model.Step{Moves: moves, Signals: f.Signals})
		return entered, err == nil
	}
	start := f.Before
	start.Net = free
	together, ok := take(start, slices.Concat(first, second))
	if !ok {
		return false
	}
	for _, order := range [][2][]model.Move{{first, second}, {second, first}} {
		between, ok := take(start, order[0])
		if !ok {
			return false
		}
		if end, ok := take(between, order[1]); ok && end.SameDiscrete(together) {
			return false
		}
	}
	return true
}

// survivesApart reports whether the run is still evidence with some moves of a step made a little
// before the others.
func (a adviser) survivesApart(step int, early []model.Move) bool {
	if a.result.Confirm == nil {
		return false
	}
	run := *a.Run
	run.Steps = slices.Insert(slices.Clone(run.Steps), step, run.Steps[step])
	run.Steps[step].Time = run.Steps[step].Time.Sub(a.nudge())
	run.Steps[step].Moves = early
	run.Steps[step+1].Moves = slices.DeleteFunc(slices.Clone(a.Frames[step].Moves), func(m model.Move) bool { return slices.Contains(early, m) })
	if loop := run.Loop; loop != nil && loop.From > step {
		run.Loop = &model.Loop{From: loop.From + 1, Exact: loop.Exact}
	} else if loop != nil && loop.From == step {
		run.End = run.End.Sub(a.nudge())
	}
	_, err := a.result.Confirm(&run)
	return err == nil
}

// nudge is a time that is short against all others in the run.
func (a adviser) nudge() exact.Number {
	unit := exact.GCD(a.Run.End, exact.Int(1))
	for _, step := range a.Run.Steps {
		unit = exact.GCD(unit, step.Time)
	}
	return unit.Quo(exact.Int(1000))
}

// contended lists the variables that one group changes and the other mentions.
func contended(f replay.Frame, first, second []model.Move) (ids []model.VarID) {
	one, other := newAccess(), newAccess()
	for _, m := range first {
		one.addTransition(f.Before.Transition(m))
	}
	for _, m := range second {
		other.addTransition(f.Before.Transition(m))
	}
	for i := range f.Before.Values {
		id := model.VarID(i)
		shared := one.writes[id] && other.mentions[id] || other.writes[id] && one.mentions[id]
		if shared && f.Before.Values[id] != f.Entered.Values[id] {
			ids = append(ids, id)
		}
	}
	return ids
}
