package tatest

import (
	"context"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/spec"
)

// Check decides whether formula holds at the start of the recording. It needs no solver.
//
// Time bounds are durations, an interval may be a single point, and constants come from
// WithConstant. An obligation that is still open at the end is no violation; Result.Open counts them.
func (r *Recorder) Check(ctx context.Context, formula string, options ...Option) (*Result, error) {
	return r.ask(ctx, query.Request{Formula: formula}, options)
}

// CheckReach decides whether a state, such as "Lease.held && term > 1", holds at some time in the recording.
func (r *Recorder) CheckReach(ctx context.Context, state string, options ...Option) (*Result, error) {
	return r.ask(ctx, query.Request{Reach: state}, options)
}

// CheckConformance decides whether the recording is the start of a run of net. The recorded names
// must change just when the recording says; the other automata, variables and signals, and all the
// clocks, are filled in, and so are the events that it never has. Result.FilledIn names them.
// It needs no solver.
//
// If the verdict is Holds, the trace is that run, unless it has more than 10,000 steps.
func (r *Recorder) CheckConformance(ctx context.Context, net *spec.Network, options ...Option) (*Result, error) {
	if net == nil {
		return nil, query.ErrNilNetwork
	}
	return r.decide(ctx, options, func(ctx context.Context, recorded *recording.Recording, c *config.Config) (*query.Query, verdict.Result, error) {
		q, err := conformanceQuery(net, c.Settings)
		if err != nil {
			return nil, verdict.Result{}, err
		}
		result, err := check.Conformance(ctx, recorded, q, c.Method())
		return q, result, err
	})
}

func conformanceQuery(net *spec.Network, settings query.Settings) (*query.Query, error) {
	q, err := net.Compile(query.Request{Formula: "true", Settings: settings, Recorded: true})
	if err != nil {
		return nil, err
	}
	q.Question = query.Question{Text: strings.TrimSpace("the model " + q.Net.Name)}
	return q, nil
}

func (r *Recorder) ask(ctx context.Context, request query.Request, options []Option) (*Result, error) {
	return r.decide(ctx, options, func(ctx context.Context, recorded *recording.Recording, c *config.Config) (*query.Query, verdict.Result, error) {
		request.Settings = c.Settings
		return check.Recording(ctx, recorded, request, c.Method())
	})
}

type recordingCheck func(context.Context, *recording.Recording, *config.Config) (*query.Query, verdict.Result, error)

func (r *Recorder) decide(ctx context.Context, options []Option, judge recordingCheck) (*Result, error) {
	start := time.Now()
	recorded, err := r.finished()
	if err != nil {
		return nil, err
	}
	c, err := config.New(options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := c.Budget(ctx)
	defer cancel()
	q, conclusion, err := judge(ctx, recorded, c)
	if err != nil {
		return nil, placed(err)
	}
	result := newResult(q, conclusion, "")
	result.Seconds = time.Since(start).Seconds()
	return result, result.finish(c)
}
