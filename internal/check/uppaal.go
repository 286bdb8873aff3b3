package check

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// uppaalQuery answers one of Uppaal's queries. As in Uppaal, none is vacuous.
func (c *checker) uppaalQuery(q query.Question) (verdict.Result, error) {
	if broken := stuck.BrokenAtStart(c.query.Net); broken != "" {
		return verdict.Result{}, engine.Refusal{Cause: source.Errorf(q.Pos, "the model has no state to ask about: %s; change it or the initial values", broken)}
	}
	goal := uppaalGoal(q)
	if relaxed := withoutTimedUrgency(c.query.Net); relaxed != nil {
		return c.bracket(q, goal, relaxed)
	}
	f, err := c.find(goal, 1)
	if err == nil && !f.found && goal.Kind == engine.Reach {
		err = c.mustNotFault() // The search may have left out what the goal cannot see.
	}
	if q.Kind == query.Possibly && c.method.kind == verdict.Solver {
		return reached(f, goal.State), err
	}
	return answer(q, f), err
}

// answer returns the verdict that the search for a query's goal comes to.
func answer(q query.Question, f finding) verdict.Result {
	if f.found == (q.Kind == query.Possibly || q.Kind == query.PotentiallyAlways) {
		return f.as(verdict.Holds)
	}
	return f.as(verdict.Violated)
}

// witnessBeforeFault returns the trace of a run that proves an E<> query, if only the guards of its
// last state fault. Uppaal stops at the goal, and never evaluates those.
func (c *checker) witnessBeforeFault(first *replay.Trace, run *model.Run, j judge) *replay.Trace {
	if first.Fault == nil || c.query.Question.Kind != query.Possibly || j.goal.Kind != engine.Reach {
		return nil
	}
	for _, run := range []*model.Run{run, first.Run} {
		if t, err := replay.Arrive(j.net, run, j.watched); err == nil && t.Fault == nil && evidence.Meets(c.ctx, t, j.goal) == nil {
			return t
		}
	}
	return nil
}

// withoutTimedUrgency returns a copy of net in which no channel is urgent that has a clock in a
// guard, or nil if there is none.
func withoutTimedUrgency(net *model.Network) *model.Network {
	relaxed := *net
	relaxed.Channels = slices.Clone(net.Channels)
	found := false
	for _, a := range net.Automata {
		for _, t := range a.Transitions {
			if !net.UrgencyReadsClocks(&a, &t) {
				continue
			}
			found = true
			for i := range relaxed.ChannelsOf(&t) {
				relaxed.ChannelsOf(&t)[i].Urgent = false
			}
		}
	}
	if !found {
		return nil
	}
	return &relaxed
}

var errTimedUrgency = errors.New("the answer depends on just when a clock guard makes an urgent channel ready, " +
	"and no engine can stop time there; test the clock on an edge before, and add an invariant")

// bracket answers A[] or E<> where clocks decide whether an urgent channel is ready. The relaxed
// network has all the runs and more, so a state that it cannot reach is unreachable. On the network
// itself the zone engine stops time too early, so all that it finds is real.
func (c *checker) bracket(q query.Question, goal engine.Goal, relaxed *model.Network) (verdict.Result, error) {
	goal.Watched = c.watched
	c.method = c.zones(c.options.Zone.Effort)
	if c.query.Bound > 0 {
		c.unused = verdict.NotForSolver
	}
	for _, net := range []*model.Network{relaxed, c.query.Net} {
		outcome, err := zone.New(net, c.options.Zone).Find(c.ctx, goal)
		c.zoneCount += outcome.Zones
		switch {
		case err != nil:
			return verdict.Result{}, err
		case outcome.Run == nil && net == relaxed && outcome.Complete:
			return answer(q, finding{}), nil
		case outcome.Run == nil:
			continue
		}
		shown, err := c.confirm(outcome.Run, goal, "zones")
		switch f := (finding{Evidence: shown, found: true}); {
		case err != nil && net == relaxed:
		case err == nil && shown.Trace.Fault != nil:
			return verdict.Result{}, faulted{f}
		default:
			return answer(q, f), err
		}
	}
	return verdict.Result{}, errTimedUrgency
}

// uppaalGoal returns what proves a query that starts with E, refutes one about all paths, or measures.
func uppaalGoal(q query.Question) engine.Goal {
	state := cmp.Or(q.Formula, mitl.Constant(true))
	switch q.Kind {
	case query.Possibly:
		return reaching(state, nil)
	case query.Invariantly:
		return reaching(mitl.New(mitl.Not, state), nil)
	case query.PotentiallyAlways:
		return engine.Goal{Kind: engine.Stay, State: state}
	case query.Inevitably:
		return engine.Goal{Kind: engine.Stay, State: mitl.New(mitl.Not, state)}
	case query.LeadsTo:
		return engine.Goal{Kind: engine.Stay, Trigger: state, State: mitl.New(mitl.Not, q.Then)}
	case query.Supremum:
		return engine.Goal{Kind: engine.Supremum, State: state, Terms: q.Terms}
	}
	return engine.Goal{Kind: engine.Infimum, State: state, Terms: q.Terms}
}
