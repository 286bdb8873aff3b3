// Package conform decides whether a recording is the start of a run of a network.
//
// It follows the recording from one change to the next with the set of all the states, as zones,
// that explain it so far. If one is left at the end, it gives times to the path that led there,
// and has that run replayed and compared with the recording. The steps come from the zone engine's
// successor generator; docs/internals/zones.md says how the two fit together.
package conform

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

const (
	defaultMemory = 2 << 30
	maxReturned   = 10_000 // steps of a completed run
)

// Monitor is the engine that follows one recording through one network.
type Monitor struct{ search *search }

// New returns the monitor for a recording and the network of a query. It may use so many bytes, or
// with 0 the default. An error is bad input.
func New(r *recording.Recording, q *query.Query, memory int64) (*Monitor, error) {
	if err := mustSuit(q); err != nil {
		return nil, err
	}
	s, err := newSearch(r, q.Net, cmp.Or(memory, defaultMemory))
	return &Monitor{s}, err
}

// IsStill reports whether nothing changes in the recording, and no time passes.
func (m *Monitor) IsStill() bool { return len(m.search.changes) == 0 && m.search.end == 0 }

// ShowsOnlyFreeSignals reports whether all that the recording has is signals that no assumption mentions.
func (m *Monitor) ShowsOnlyFreeSignals(assumptions []*mitl.Formula) bool {
	assumed := map[model.VarID]bool{}
	for _, e := range mitl.New(mitl.And, assumptions...).Expressions() {
		model.Mentions(e, func(id model.VarID) { assumed[id] = true })
	}
	return !slices.ContainsFunc(m.search.columns, func(c column) bool { return c.signal == noSignal || assumed[c.signal] })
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

// Find looks for a run that does what the recording shows. It may be called once.
func (m *Monitor) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	s := m.search
	s.ctx = ctx
	last := s.follow()
	switch {
	case s.stopped != nil:
		return engine.Outcome{}, fmt.Errorf("%w; the recording was followed up to t=%s", s.stopped, s.format(s.furthest.from))
	case last == nil:
		return engine.Outcome{Complete: true, Obstacle: s.explain()}, nil
	}
	trace, err := replay.Run(s.net, s.run(last), mitl.Constant(true))
	if err == nil {
		err = mustShow(trace, s.recording, s.columns)
	}
	if err != nil {
		return engine.Outcome{}, engine.Bug("the check of conformance", err)
	}
	if err := mustMeet(goal.Assume, trace); err != nil {
		return engine.Outcome{}, err
	}
	if len(trace.Frames) > maxReturned {
		trace = nil
	}
	return engine.Outcome{Evidence: &engine.Evidence{Trace: trace}}, nil
}

// mustMeet names an assumption that a completed run violates. The search does not look at
// assumptions, so another run might do.
func mustMeet(assumptions []*mitl.Formula, trace *replay.Trace) error {
	for _, f := range assumptions {
		evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
		if err != nil {
			return engine.Refusal{Cause: err}
		}
		if evaluation.Truth() == signal.False {
			return fmt.Errorf("the run that was found to explain the recording breaks the assumption %s; "+
				"record all that it reads, and check it as a formula", f.Format(trace.Net.FormatTime))
		}
	}
	return nil
}
