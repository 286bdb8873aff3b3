package replay

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Halts reports whether the run has an imagined end.
func (t *Trace) Halts() bool { return t.haltingStep() >= 0 }

func (t *Trace) haltingStep() int {
	return slices.IndexFunc(t.Run.Steps, func(step model.Step) bool { return step.Halts })
}

// RealParts returns the ways to read the real part of a run that halts: up to just before the step
// that halts it, if nothing moves there, and up to the state that this step enters, if it is a step
// of the network.
func (t *Trace) RealParts(watched *mitl.Formula) (parts []*Trace) {
	last := t.haltingStep()
	steps := slices.Clone(t.Run.Steps[:last+1])
	steps[last].Halts = false
	candidates := [][]model.Step{steps}
	if last > 0 && len(steps[last].Moves) == 0 {
		candidates = [][]model.Step{steps[:last], steps}
	}
	for _, candidate := range candidates {
		part, err := Run(t.Net, &model.Run{Steps: candidate, End: steps[last].Time}, watched)
		if err == nil {
			part.Imagined = t
			parts = append(parts, part)
		}
	}
	return parts
}

// WithSameEnd returns a finite run followed by the imagined end of t, moved to fit.
func (t *Trace) WithSameEnd(real *model.Run) *model.Run {
	first := t.haltingStep()
	shift := real.End.Sub(t.Run.Steps[first].Time)
	run := &model.Run{Steps: slices.Clone(real.Steps), End: t.Run.End.Add(shift)}
	for _, step := range t.Run.Steps[first:] {
		step.Time = step.Time.Add(shift)
		step.Moves = nil
		run.Steps = append(run.Steps, step)
	}
	// No simultaneous step can share the instant of the last real one.
	last := len(real.Steps) - 1
	if t.Net.Semantics == model.Simultaneous && real.Steps[last].Time.Equal(real.End) {
		run.Steps = slices.Delete(run.Steps, last+1, last+2)
		run.Steps[last].Halts = true
	}
	if loop := t.Run.Loop; loop != nil {
		run.Loop = &model.Loop{From: loop.From + len(run.Steps) - len(t.Run.Steps), Exact: loop.Exact}
	}
	return run
}
