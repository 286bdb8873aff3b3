package shrink

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// The edits here return a new run, and leave the one they are given as it is.

// timeOf returns the time of a point of the run: a step, or after the last one its end.
func timeOf(run *model.Run, point int) exact.Number {
	if point == len(run.Steps) {
		return run.End
	}
	return run.Steps[point].Time
}

func copyOf(run *model.Run) *model.Run {
	c := &model.Run{Steps: slices.Clone(run.Steps), End: run.End}
	if run.Loop != nil {
		loop := *run.Loop
		c.Loop = &loop
	}
	return c
}

// retimed gives each point a new time.
func retimed(run *model.Run, to func(point int, time exact.Number) exact.Number) *model.Run {
	c := copyOf(run)
	for i := range c.Steps {
		c.Steps[i].Time = to(i, c.Steps[i].Time)
	}
	c.End = to(len(c.Steps), c.End)
	return c
}

// shifted adds to the times of the chosen points.
func shifted(run *model.Run, by exact.Number, chosen func(point int) bool) *model.Run {
	return retimed(run, func(point int, time exact.Number) exact.Number {
		if chosen(point) {
			return time.Add(by)
		}
		return time
	})
}

// prefix is the first n steps, without a loop.
func prefix(run *model.Run, n int, end exact.Number) *model.Run {
	return &model.Run{Steps: slices.Clone(run.Steps[:n]), End: end}
}

// withoutSteps leaves out the steps from i up to j. A loop that started there starts at j, and
// keeps its period.
func withoutSteps(run *model.Run, i, j int) *model.Run {
	c := copyOf(run)
	c.Steps = slices.Delete(c.Steps, i, j)
	switch loop := c.Loop; {
	case loop == nil || loop.From < i:
	case loop.From >= j:
		loop.From -= j - i
	default:
		c.End = c.End.Add(timeOf(run, j).Sub(timeOf(run, loop.From)))
		loop.From = i
	}
	return c
}

// spliced leaves out the steps from i up to j, and the time that they took.
func spliced(run *model.Run, i, j int) *model.Run {
	gap := timeOf(run, i).Sub(timeOf(run, j))
	return shifted(withoutSteps(run, i, j), gap, func(point int) bool { return point >= i })
}

// withoutMoves leaves out the chosen moves, but not their steps.
func withoutMoves(run *model.Run, chosen func(step int, m model.Move) bool) *model.Run {
	c := copyOf(run)
	for i, step := range c.Steps {
		drop := func(m model.Move) bool { return chosen(i, m) }
		if slices.ContainsFunc(step.Moves, drop) {
			c.Steps[i].Moves = slices.DeleteFunc(slices.Clone(step.Moves), drop)
		}
	}
	return c
}

// withSignal sets one signal in the steps from i up to j.
func withSignal(run *model.Run, signal, i, j int, value model.SignalValue) *model.Run {
	c := copyOf(run)
	for ; i < j; i++ {
		c.Steps[i].Signals = slices.Clone(c.Steps[i].Signals)
		c.Steps[i].Signals[signal] = value
	}
	return c
}

// signalBefore is the value of a signal before a step. Signals count as off before the start.
func signalBefore(run *model.Run, signal, step int) bool {
	return step > 0 && run.Steps[step-1].Signals[signal].After
}

// signalChanges weighs the edges of signals at a step, by how hard they are to read: least at the
// start, and most just after an instant.
func signalChanges(run *model.Run, step int) (n int) {
	for signal, value := range run.Steps[step].Signals {
		if value.At != signalBefore(run, signal, step) {
			n += 1 + min(step, 1)
		}
		if value.After != value.At {
			n += 3
		}
	}
	return n
}
