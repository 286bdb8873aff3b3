package refine

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Components share nothing but time, so their runs make one run when their steps are sorted by time.
// Loops are first unrolled to a common period: one of 2 and one of 3 make a loop of 6.

// maxSteps is the length past which a search of the whole network is likely to do better.
const maxSteps = 20_000

// merge returns a run with the loops of other components beside it, or nil if that is too long or
// their delays do not repeat. All are in the numbers of the whole network.
func merge(semantics model.Semantics, run *model.Run, others []*model.Run) *model.Run {
	if run == nil || slices.Contains(others, nil) {
		return nil
	}
	merged := &model.Run{End: run.End}
	var start exact.Number // of the loop
	last := slices.IndexFunc(run.Steps, func(s model.Step) bool { return s.Halts })
	switch {
	case run.Loop == nil && last < 0 && run.End.Equal(run.Steps[len(run.Steps)-1].Time):
		last = len(run.Steps) - 1
	case run.Loop != nil && last < 0:
		start, merged.End = commonLoop(run, others)
	case run.Loop != nil:
		start = run.Steps[run.Loop.From].Time
	}
	// The others go on to the end, or to the instant at which the run halts or stops.
	isPast := func(time exact.Number) bool { return time.Cmp(merged.End) >= 0 }
	if last >= 0 {
		isPast = func(time exact.Number) bool { return time.Cmp(run.Steps[last].Time) > 0 }
	}
	own, ok := run.Steps, true
	if run.Loop != nil && last < 0 {
		own, ok = unroll(run, isPast)
	}
	runs := [][]model.Step{}
	length := len(own)
	for _, other := range others {
		steps, fits := unroll(other, isPast)
		length += len(steps)
		if !ok || !fits || length > maxSteps {
			return nil
		}
		runs = append(runs, steps)
	}
	// Its own steps come last in their instant, as it may end where nobody else can move.
	merged.Steps = inOrder(semantics, append(runs, own))
	if run.Loop != nil {
		from := slices.IndexFunc(merged.Steps, func(s model.Step) bool { return s.Time.Cmp(start) >= 0 })
		if last >= 0 {
			from = len(merged.Steps) - (len(run.Steps) - run.Loop.From)
		}
		merged.Loop = &model.Loop{From: from, Exact: run.Loop.Exact}
	}
	return merged
}

func loopStart(run *model.Run) exact.Number { return run.Steps[run.Loop.From].Time }
func period(run *model.Run) exact.Number    { return run.End.Sub(loopStart(run)) }

// commonLoop returns the times of a round of all the loops, which starts with one of the first's.
func commonLoop(run *model.Run, others []*model.Run) (start, end exact.Number) {
	latest, common := loopStart(run), period(run)
	for _, other := range others {
		latest = exact.Max(latest, loopStart(other))
		common = common.Mul(period(other)).Quo(exact.GCD(common, period(other)))
	}
	rounds := latest.Sub(loopStart(run)).Quo(period(run)).Floor().Add(exact.Int(1))
	start = loopStart(run).Add(rounds.Mul(period(run)))
	return start, start.Add(common)
}

// unroll returns the steps of a loop up to some time, unless they are too many or their delays do not repeat.
func unroll(run *model.Run, isPast func(exact.Number) bool) (steps []model.Step, ok bool) {
	var shift exact.Number
	for round := run.Steps; len(steps) <= maxSteps; round = run.Steps[run.Loop.From:] {
		for _, step := range round {
			step.Time = step.Time.Add(shift)
			if len(steps) > 0 && isPast(step.Time) {
				return steps, true
			}
			steps = append(steps, step)
		}
		if !run.Loop.Exact {
			return steps, isPast(run.End)
		}
		shift = shift.Add(period(run))
	}
	return nil, false
}

// inOrder sorts the steps of some runs into one, and joins those that are simultaneous.
func inOrder(semantics model.Semantics, runs [][]model.Step) (merged []model.Step) {
	type entry struct {
		model.Step
		run int
	}
	var starts, entries []entry
	for i, steps := range runs {
		starts = append(starts, entry{steps[0], i})
		for _, step := range steps[1:] {
			entries = append(entries, entry{step, i})
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return a.Time.Cmp(b.Time) })
	latest := make([]model.Step, len(runs))
	for i, e := range append(starts, entries...) {
		latest[e.run] = e.Step
		if i == 0 || i >= len(starts) && (semantics == model.Interleaved || !e.Time.Equal(merged[len(merged)-1].Time)) {
			merged = append(merged, model.Step{Time: e.Time})
		}
		step := &merged[len(merged)-1]
		step.Moves = append(step.Moves, e.Moves...)
		step.Halts = step.Halts || e.Halts
		step.Signals = signalsAt(e.Time, latest)
	}
	return merged
}

// signalsAt joins the signals of the latest steps of some runs. Each is false in all runs but one.
func signalsAt(time exact.Number, latest []model.Step) []model.SignalValue {
	signals := make([]model.SignalValue, len(latest[0].Signals))
	for _, step := range latest {
		for i, value := range step.Signals {
			if !step.Time.Equal(time) {
				value.At = value.After
			}
			signals[i].At = signals[i].At || value.At
			signals[i].After = signals[i].After || value.After
		}
	}
	return signals
}
