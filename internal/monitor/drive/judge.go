package drive

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// failure returns what an error in the run comes to, unless it is bad input.
func (r *run) failure(cause error) (*Failure, error) {
	var refusal engine.Refusal
	if errors.As(cause, &refusal) {
		return nil, refusal.Cause
	}
	f := &Failure{Schedule: r.scheduleSoFar(), Err: cause, During: r.phase}
	if errors.Is(cause, errNonconforming) {
		f.Err = nil
		f.Query = r.Model
		f.Evidence = *r.monitor.Explain()
	}
	return f, nil
}

// scheduleSoFar returns what it takes to make this run on its own.
func (r *run) scheduleSoFar() Schedule {
	s := r.schedule
	if r.bubble != nil && r.bubble.IsStuck() {
		return s // the code may yet write to the recording
	}
	recorded := map[string]bool{}
	for _, e := range r.recording.Events {
		recorded[r.recording.Tracks[e.Track].Name] = true
	}
	for _, t := range r.watched {
		if !recorded[t.Name] && !slices.Contains(r.inputs, t.Name) {
			s.Watched = append(s.Watched, t.Name)
		}
	}
	return s
}

// judge has a run that conforms confirmed, and holds it to the properties.
func (r *run) judge(counts bool) (*Failure, error) {
	outcome, err := r.monitor.Find(r.ctx, engine.Goal{Kind: engine.Conform})
	if err != nil {
		return r.failure(err)
	}
	trace := outcome.Evidence.Trace
	behaviour := signal.FromTrace(trace)
	isAssumed := !isFalse(mitl.New(mitl.And, r.Model.Assume...), behaviour)
	for _, p := range r.Properties {
		// The run is replayed on the property's own copy of the network only if it has to be.
		if !isAssumed || len(p.Net.Variables) == len(trace.Net.Variables) && !isFalse(p.Question.Formula, behaviour) {
			continue
		}
		own, err := replay.Run(p.Net, trace.Run, p.Question.Formula)
		if err != nil {
			return nil, engine.Bug("the check of conformance", err)
		}
		if own.Fault != nil || isFalse(p.Question.Formula, signal.FromTrace(own)) {
			return &Failure{Schedule: r.scheduleSoFar(), Query: p, Evidence: engine.Evidence{Trace: own}}, nil
		}
	}
	if counts {
		r.keep(trace, isAssumed)
	}
	return nil, nil
}

// isFalse cannot fail, since the behaviour has no loop, and no formula here speaks of deadlock.
func isFalse(f *mitl.Formula, behaviour *signal.Signal) bool {
	evaluation, err := signal.Evaluate(f, behaviour)
	return err == nil && evaluation.Truth() == signal.False
}

// keep adds a run that has passed to the campaign.
func (r *run) keep(trace *replay.Trace, isAssumed bool) {
	for _, t := range r.recording.Tracks {
		if !r.isWatched(t.Name) {
			r.watched = append(r.watched, t)
		}
	}
	r.passed = append(r.passed, passedRun{r.recording, r.schedule})
	r.cover.add(r, trace, isAssumed)
}
