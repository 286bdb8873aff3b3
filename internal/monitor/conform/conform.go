// Package conform decides whether a recording is the start of a run of a network.
//
// It follows the recording from one change to the next with the set of all the states, as zones,
// that explain it so far. If one is left at the end, it gives times to the path that led there,
// and has that run replayed and compared with the recording.
package conform

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

const (
	defaultMemory = 2 << 30
	maxReturned   = 10_000 // steps of a completed run
)

// Check judges a recording against the network and the assumptions of p, in so many bytes, or with
// 0 in the default. An error is bad input, or a run that failed its confirmation.
func Check(ctx context.Context, r *recording.Recording, p *query.Query, memory int64) (recording.Conclusion, error) {
	if err := mustSuit(p); err != nil {
		return recording.Conclusion{}, err
	}
	s, err := newSearch(ctx, r, p.Net, cmp.Or(memory, defaultMemory))
	if err != nil {
		return recording.Conclusion{}, err
	}
	result, err := s.decide(p.Assume)
	result.Engine = verdict.Recording
	shown := *p.Net
	if result.Trace != nil {
		shown = *result.Trace.Net
	}
	shown.Name = recording.Title
	question := query.Question{Text: "the model"}
	if p.Net.Name != "" {
		question.Text += " " + p.Net.Name
	}
	return recording.Conclusion{
		Result:  result,
		Problem: &query.Query{Net: &shown, Question: question, Warnings: p.Warnings, Origin: p.Origin},
	}, err
}

func mustSuit(p *query.Query) error {
	if p.Net.HasPriorities() {
		return errors.New("the model has priorities, and a recording cannot be checked against those; express them as guards")
	}
	assumed := mitl.New(mitl.And, p.Assume...)
	timed := assumed.Has(func(f *mitl.Formula) bool { return f.Interval.Low.Sign() > 0 || f.Interval.High.Sign() > 0 })
	for _, c := range slices.AppendSeq(assumed.Comparisons(), p.Net.Comparisons) {
		timed = timed || c.Bound.Unit.Sign() != 0
	}
	if timed && !p.Net.Durations {
		return errors.New("the model's times are plain numbers, and nothing says how long 1 is; write its times as durations, such as 150ms")
	}
	return nil
}

func (s *search) decide(assumptions []*mitl.Formula) (verdict.Result, error) {
	last := s.follow()
	switch {
	case s.stopped != nil:
		return verdict.Result{Reason: fmt.Sprintf("%v; the recording was followed up to t=%s", s.stopped, s.format(s.furthest.from))}, nil
	case last == nil:
		return s.explain(), nil
	}
	trace, err := replay.Run(s.net, s.run(last), mitl.Constant(true))
	if err == nil {
		err = mustShow(trace, s.recording, s.columns)
	}
	if err != nil {
		return verdict.Result{}, verdict.Bug("the check of conformance", err)
	}
	if doubt, err := broken(assumptions, trace); doubt != "" || err != nil {
		return verdict.Result{Reason: doubt}, err
	}
	result := verdict.Result{Kind: verdict.Holds, Reason: "a run of the model explains all of it"}
	if len(s.changes) == 0 && s.end == 0 {
		result.Kind, result.Reason = verdict.Vacuous, "nothing changes in it and no time passes; record for longer"
	} else if len(assumptions) == 0 && !slices.ContainsFunc(s.columns, func(c column) bool { return c.signal == noSignal }) {
		result.Kind, result.Reason = verdict.Vacuous, "it shows only signals, which change freely; record an automaton or a variable too"
	}
	if len(trace.Frames) <= maxReturned {
		result.Trace = trace
	}
	return result, nil
}

// broken names an assumption that a completed run violates. The search does not look at
// assumptions, so another run might do.
func broken(assumptions []*mitl.Formula, trace *replay.Trace) (string, error) {
	for _, f := range assumptions {
		evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
		if err != nil {
			return "", err
		}
		if evaluation.Truth() == signal.False {
			return fmt.Sprintf("the run that was found to explain the recording breaks the assumption %s; "+
				"record all that it reads, and check it as a formula", f.Format(trace.Net.FormatTime)), nil
		}
	}
	return "", nil
}
