package check

import (
	"context"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/conform"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// Recording decides a formula, or a state to reach, on a recording. It also returns the query that
// the request comes to. An error is bad input.
func Recording(ctx context.Context, r *recording.Recording, request query.Request, options Options) (*query.Query, verdict.Result, error) {
	monitor, q, err := recording.New(ctx, r, request)
	if err != nil {
		return nil, verdict.Result{}, err
	}
	if asked := q.Question.Formula.Asked(); asked != nil {
		return nil, verdict.Result{}, source.Errorf(asked.Pos,
			`only a model can be asked for a number, since a recording is one run of many; write a time in place of the "?"`)
	}
	c := newChecker(ctx, q, options)
	c.method = method{Engine: monitor, kind: verdict.Recording}
	result, err := c.conclude(c.decide)
	if err == nil && result.Kind == verdict.Holds {
		result.Warnings = c.idleCounts()
	}
	result.Recorded = r.End
	return q, result, err
}

// maxReturned is the most steps of a completed run that a verdict keeps.
const maxReturned = 10_000

func (o Options) conformance() conform.Options {
	return conform.Options{Memory: o.Zone.MemoryLimit, Unit: o.Unit}
}

// Conformance decides whether a recording is the start of a run of a query's network, under its
// assumptions. An error is bad input, or a run that failed its confirmation.
func Conformance(ctx context.Context, r *recording.Recording, q *query.Query, options Options) (verdict.Result, error) {
	monitor, err := conform.New(r, q, options.conformance())
	if err != nil {
		return verdict.Result{}, err
	}
	c := newChecker(ctx, q, options)
	c.method = method{Engine: monitor, kind: verdict.Conformance}
	return c.conclude(func() (verdict.Result, error) {
		outcome, err := monitor.Find(ctx, engine.Goal{Kind: engine.Conform, Assume: q.Assume})
		switch {
		case err != nil:
			return verdict.Result{}, err
		case !outcome.Found():
			return verdict.Result{Kind: verdict.Violated, Evidence: *outcome.Obstacle}, nil
		}
		result := verdict.Result{Kind: verdict.Holds, Evidence: *outcome.Evidence}
		result.FilledIn.Events, result.FilledIn.Values = monitor.FilledIn(result.Trace)
		if len(result.Trace.Frames) > maxReturned {
			result.Trace = nil
		}
		switch {
		case options.AllowVacuous:
		case monitor.IsStill():
			result.Kind = verdict.Vacuous
			result.Reason = verdict.NothingHappens{}
		case monitor.ShowsOnlyFreeSignals(q.Assume):
			result.Kind = verdict.Vacuous
			result.Reason = verdict.OnlySignals{}
		}
		return result, nil
	})
}
