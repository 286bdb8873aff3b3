package shrink

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// cutTail looks for the shortest prefix that is evidence already.
func (t *shrinker) cutTail() {
	run := t.best.Run
	cut := func(n int) bool {
		last, next := timeOf(run, n-1), timeOf(run, n)
		return t.try(prefix(run, n, last), prefix(run, n, next), prefix(run, n, next.Add(t.units[0])))
	}
	// Most runs need their last step, which spares the bisection.
	cut(len(run.Steps))
	if len(run.Steps) == 1 || !cut(len(run.Steps)-1) {
		return
	}
	for tooShort, enough := 0, len(run.Steps)-1; tooShort+1 < enough; {
		if n := (tooShort + enough) / 2; cut(n) {
			enough = n
		} else {
			tooShort = n
		}
	}
}

func isEmpty(run *model.Run, step int) bool {
	return len(run.Steps[step].Moves) == 0 && signalChanges(run, step) == 0
}

// dropEmptySteps removes the steps in which nothing happens, all at once if it can.
func (t *shrinker) dropEmptySteps() {
	run := t.best.Run
	busy := copyOf(run)
	busy.Steps = busy.Steps[:1]
	for i := 1; i < len(run.Steps); i++ {
		startsLoop := run.Loop != nil && run.Loop.From == i
		if startsLoop {
			busy.Loop.From = len(busy.Steps)
		}
		if startsLoop || !isEmpty(run, i) {
			busy.Steps = append(busy.Steps, run.Steps[i])
		}
	}
	t.try(busy)
	t.tryEach(func(i int) {
		if run := t.best.Run; isEmpty(run, i) {
			t.try(withoutSteps(run, i, i+1), spliced(run, i, i+1))
		}
	})
}

// dropMovesOf removes an automaton's moves in the steps from i up to j, with or without the moves
// that synchronise with them.
func (t *shrinker) dropMovesOf(automaton, i, j int) bool {
	run := t.best.Run
	own := func(step int, m model.Move) bool { return i <= step && step < j && m.Automaton == automaton }
	runs := []*model.Run{withoutMoves(run, func(step int, m model.Move) bool {
		return i <= step && step < j && slices.Contains(t.groupOf(run.Steps[step], automaton), m)
	})}
	for _, step := range run.Steps[i:j] {
		if len(t.groupOf(step, automaton)) > 1 {
			runs = append(runs, withoutMoves(run, own))
			break
		}
	}
	return t.try(runs...)
}

// groupOf returns an automaton's move in a step with those that synchronise with it, if it moves.
func (t *shrinker) groupOf(step model.Step, automaton int) []model.Move {
	for _, group := range t.net.Groups(step.Moves) {
		if slices.ContainsFunc(group, func(m model.Move) bool { return m.Automaton == automaton }) {
			return group
		}
	}
	return nil
}

func (t *shrinker) dropAutomata() {
	for a := len(t.net.Automata) - 1; a >= 0 && !t.spent(); a-- {
		t.dropMovesOf(a, 1, len(t.best.Run.Steps))
	}
}

// idleInsteadOfLooping replaces the end of an infinite run by one in which nothing moves.
func (t *shrinker) idleInsteadOfLooping() {
	run := t.best.Run
	if run.Loop == nil {
		return
	}
	grid, err := t.net.Grid(nil, nil)
	if err != nil {
		return
	}
	// The loop can only start when no clock has a bound left to cross.
	settled := floorTo(grid.Tick.Mul(exact.Int(slices.Max(append(grid.MaxBounds, 0)))), t.units[0]).Add(t.units[0])
	for n := 1; n <= len(run.Steps) && !t.spent(); n++ {
		rest := model.Step{Time: timeOf(run, n-1).Add(settled)}
		for _, value := range run.Steps[n-1].Signals {
			rest.Signals = append(rest.Signals, model.SignalValue{At: value.After, After: value.After})
		}
		idle := prefix(run, n, rest.Time.Add(t.units[0]))
		idle.Steps = append(idle.Steps, rest)
		idle.Loop = &model.Loop{From: n, Exact: true}
		if t.try(idle) {
			return
		}
	}
}

// dropCycles removes stretches that lead back to the same locations and values, the longest first.
func (t *shrinker) dropCycles() {
	for i := 1; i < len(t.best.Frames) && !t.spent(); i++ {
		for j := len(t.best.Frames); j > i && !t.spent(); j = min(j-1, len(t.best.Frames)) {
			run, frames := t.best.Run, t.best.Frames
			t.budget--
			if frames[i-1].Entered.SameDiscrete(frames[j-1].Entered) {
				t.try(spliced(run, i, j), withoutSteps(run, i, j))
			}
		}
	}
}

// dropMoves removes single moves, an automaton's moves from one on, and its own cycles.
func (t *shrinker) dropMoves() {
	t.tryEach(func(i int) {
		for _, m := range t.best.Run.Steps[i].Moves {
			for _, j := range t.endsOfDetours(m.Automaton, i) {
				if t.dropMovesOf(m.Automaton, i, j) {
					break
				}
			}
			if i >= len(t.best.Run.Steps) {
				return // a fault now comes earlier
			}
		}
	})
}

// endsOfDetours lists where a stretch of an automaton's moves from step i on could end unnoticed:
// at the end of the run, when it is back where it was, or at once.
func (t *shrinker) endsOfDetours(automaton, i int) []int {
	frames := t.best.Frames
	var ends []int
	for j := i + 1; j < len(frames); j++ {
		if !slices.ContainsFunc(frames[j].Moves, func(m model.Move) bool { return m.Automaton == automaton }) {
			continue
		}
		ends = []int{len(frames)}
		if frames[j].Entered.Locations[automaton] == frames[i].Before.Locations[automaton] {
			ends = append(ends, j+1)
			break
		}
	}
	return append(ends, i+1)
}

// maxPairDistance keeps the pairs of a long run from growing with the square of its moves.
const maxPairDistance = 12

// dropPairs removes two moves that need each other, such as taking a lock and giving it back.
func (t *shrinker) dropPairs() {
	type event struct {
		step  int
		moves []model.Move
	}
	run := t.best.Run
	var events []event
	for i, step := range run.Steps {
		for _, group := range t.net.Groups(step.Moves) {
			events = append(events, event{i, group})
		}
	}
	for distance := 1; distance < min(len(events), maxPairDistance); distance++ {
		for i, second := range events[distance:] {
			first := events[i]
			if t.spent() || t.try(withoutMoves(run, func(step int, m model.Move) bool {
				return step == first.step && slices.Contains(first.moves, m) || step == second.step && slices.Contains(second.moves, m)
			})) {
				return
			}
		}
	}
}

// calmSignals removes changes of signals.
func (t *shrinker) calmSignals() {
	for signal := range t.net.Signals() {
		for i := 0; i < len(t.best.Run.Steps) && !t.spent(); i++ {
			t.calm(signal, i)
		}
	}
}

func (t *shrinker) calm(signal, i int) {
	run := t.best.Run
	steady := func(value bool) model.SignalValue { return model.SignalValue{At: value, After: value} }
	before := signalBefore(run, signal, i)
	now := run.Steps[i].Signals[signal]
	if now == steady(before) {
		return
	}
	next, last := i+1, len(run.Steps)
	for next < last && run.Steps[next].Signals[signal] == steady(now.After) {
		next++
	}
	t.try(
		withSignal(run, signal, i, last, steady(before)),
		withSignal(run, signal, 0, last, steady(now.After)),
		withSignal(run, signal, i, min(next+1, last), steady(before)),
		withSignal(run, signal, i, next, steady(before)),
		withSignal(run, signal, i, next, steady(now.After)),
		withSignal(run, signal, i, next, steady(now.At)),
	)
}
