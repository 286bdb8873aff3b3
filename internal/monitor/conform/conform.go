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
	"time"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

const defaultMemory = 2 << 30

// Options say how a recording is followed.
type Options struct {
	Memory int64         // in bytes, or 0 for the default
	Unit   time.Duration // how long the time 1 is in a model without durations, or 0 if nobody has said
}

// Monitor is the engine that follows one recording through one network.
type Monitor struct {
	search *search
	ends   []*node // of the paths that explain the recording so far
}

// New returns the monitor for a recording and the network of a query. An error is bad input.
func New(r *recording.Recording, q *query.Query, options Options) (*Monitor, error) {
	n, err := compile(q, options.Unit)
	if err != nil {
		return nil, err
	}
	s, err := newSearch(r, n, cmp.Or(options.Memory, defaultMemory))
	return &Monitor{search: s}, err
}

func compile(q *query.Query, unit time.Duration) (*network, error) {
	if q.Net.Durations {
		unit = time.Second
	}
	if err := mustSuit(q, unit); err != nil {
		return nil, err
	}
	return newNetwork(q.Net, cmp.Or(unit, time.Second))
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

func mustSuit(p *query.Query, unit time.Duration) error {
	if p.Net.HasPriorities() {
		return errors.New("the model has priorities, and a recording cannot be checked against those; express them as guards")
	}
	assumed := mitl.New(mitl.And, p.Assume...)
	timed := assumed.Has(func(f *mitl.Formula) bool { return f.Interval.Low.Sign() > 0 || f.Interval.High.Sign() > 0 })
	for _, c := range slices.AppendSeq(assumed.Comparisons(), p.Net.Comparisons) {
		timed = timed || c.Bound.Unit.Sign() != 0
	}
	if timed && unit == 0 {
		return errors.New("the model's times are plain numbers, and nothing says how long 1 is; write its times as durations, such as 150ms, or give WithTimeUnit")
	}
	return nil
}

// Follow catches up with the recording, and reports whether it still conforms. Under interleaved
// semantics the recording may grow between calls, by whole moves. Only what is new is looked at,
// unless it has a new name, of which the moves so far were taken to show nothing.
func (m *Monitor) Follow(ctx context.Context) (conforms bool, err error) {
	s := m.search
	if len(s.recording.Tracks) > len(s.columns) {
		s, err = newSearch(s.recording, s.network, s.memory)
	} else {
		err = s.extend(s.network, false)
	}
	if err != nil {
		return false, engine.Refusal{Cause: err}
	}
	m.search = s
	s.ctx = ctx
	m.ends = s.follow()
	if s.stopped != nil {
		return false, fmt.Errorf("%w; the recording was followed up to t=%s", s.stopped, s.format(s.furthest.from))
	}
	return len(m.ends) > 0, nil
}

// Explain says why the recording does not conform, once Follow has found that.
func (m *Monitor) Explain() *engine.Evidence { return m.search.explain() }

// Find looks for a run that does what the recording shows.
func (m *Monitor) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	conforms, err := m.Follow(ctx)
	s := m.search
	switch {
	case err != nil:
		return engine.Outcome{}, err
	case !conforms:
		return engine.Outcome{Complete: true, Obstacle: s.explain()}, nil
	}
	trace, err := replay.Run(s.net, s.run(m.ends[0]), mitl.Constant(true))
	if err == nil {
		err = mustShow(trace, s.recording, s.columns, s.unit)
	}
	if err != nil {
		return engine.Outcome{}, engine.Bug("the check of conformance", err)
	}
	if err := mustMeet(goal.Assume, trace); err != nil {
		return engine.Outcome{}, err
	}
	return engine.Outcome{Evidence: &engine.Evidence{Trace: trace}}, nil
}

// FilledIn lists what happens or changes in the run that Find returned, and is not in the recording.
func (m *Monitor) FilledIn(t *replay.Trace) (events, values []string) {
	columns := m.search.columns
	for a, automaton := range t.Net.Automata {
		shown := slices.ContainsFunc(columns, func(c column) bool { return c.expr == nil && c.automaton == a })
		if !shown && slices.ContainsFunc(t.Frames, func(f replay.Frame) bool { return f.Entered.Locations[a] != automaton.Initial }) {
			values = append(values, automaton.Name)
		}
	}
	for id, v := range t.Net.Variables {
		changes := func(f replay.Frame) bool { return f.Seen.Values[id] != v.Initial || f.Entered.Values[id] != v.Initial }
		shown := slices.ContainsFunc(columns, func(c column) bool { return c.expr == model.Expr(model.Var(id)) })
		switch {
		case shown || !v.IsShown() && v.Role != model.Event || !slices.ContainsFunc(t.Frames, changes):
		case v.Role == model.Event:
			events = append(events, v.Name)
		default:
			values = append(values, v.Name)
		}
	}
	return events, values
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
