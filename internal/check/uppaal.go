package check

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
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
