package sampling

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// behaviour is a signal that changes only at samples, and repeats at its ends.
type behaviour struct {
	samples    [][]model.SignalValue
	origin     int // the sample at time 0
	futureLoop int // how many of the last samples repeat for ever; never all
	pastLoop   int // how many of the first do so backwards; 0 if time starts with them
}

// earlier returns the same behaviour with more rounds of its past loop written out.
func (b behaviour) earlier(rounds int) *behaviour {
	b.samples = append(slices.Repeat(b.samples[:b.pastLoop], rounds), b.samples...)
	b.origin += rounds * b.pastLoop
	return &b
}

// run writes b from its first sample on, with a step wherever a signal changes.
func (b *behaviour) run(period exact.Number) *model.Run {
	samples, loop := b.samples, len(b.samples)-b.futureLoop
	run := &model.Run{End: times(len(samples), period)}
	for i, sample := range samples {
		if i == loop {
			run.Loop = &model.Loop{From: len(run.Steps), Exact: true}
		}
		if i == 0 || i == loop || changeAt(samples[i-1], sample) != (change{}) {
			run.Steps = append(run.Steps, model.Step{Time: times(i, period), Signals: sample})
		}
	}
	return run
}

func times(n int, period exact.Number) exact.Number { return period.Mul(exact.Int(int64(n))) }

// change says on which sides of an instant some signal changes.
type change struct{ before, after bool }

func changeAt(previous, now []model.SignalValue) (c change) {
	for i, value := range now {
		c.before = c.before || value.At != previous[i].After
		c.after = c.after || value.At != value.After
	}
	return c
}

// isSlow reports whether every combination of values but the first lasts a period or longer, with
// at least one end included if it lasts exactly that. A sample then sees each.
func isSlow(run *model.Run, period exact.Number) bool {
	steps := slices.Clone(run.Steps)
	if run.Loop != nil {
		// Two more rounds show each way in which the loop follows itself.
		round := run.Steps[run.Loop.From:]
		for n := range 2 {
			for _, step := range round {
				step.Time = step.Time.Add(times(n+1, run.End.Sub(round[0].Time)))
				steps = append(steps, step)
			}
		}
	}
	last, lastTime := change{}, period.Neg()
	for i, step := range steps {
		c := changeAt(steps[max(i-1, 0)].Signals, step.Signals)
		c.before = c.before && i > 0
		if c == (change{}) {
			continue
		}
		order := step.Time.Sub(lastTime).Cmp(period)
		if c.before && c.after || order < 0 || order == 0 && last.after && c.before {
			return false
		}
		last = c
		lastTime = step.Time
	}
	return true
}
