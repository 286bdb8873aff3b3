package check

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
)

// uppaalQuery answers one of Uppaal's queries. As in Uppaal, none is vacuous.
func (c *checker) uppaalQuery(q query.Question) (verdict.Result, error) {
	goal := uppaalGoal(q)
	f, err := c.find(goal, 1)
	if err == nil && !f.found && c.method.kind == verdict.Solver {
		err = c.mustNotFault()
	}
	switch {
	case q.Kind == query.Possibly && c.method.kind == verdict.Solver:
		return reached(f, goal.State), err
	case f.found == (q.Kind == query.Possibly || q.Kind == query.PotentiallyAlways):
		return f.as(verdict.Holds), err
	}
	return f.as(verdict.Violated), err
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
