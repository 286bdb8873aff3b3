package check

import (
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
)

func (c *checker) satisfies(f *mitl.Formula) (verdict.Result, error) {
	goals, err := c.refutations(f)
	if err != nil {
		return verdict.Result{}, err
	}
	refutableByPrefix := len(goals) == 0
	for _, goal := range goals {
		result, err := c.find(goal)
		if err != nil || result.Trace != nil {
			result.Kind = verdict.Violated
			return result, err
		}
		refutableByPrefix = refutableByPrefix || goal.Testers.Finite
	}
	if err := c.mustNotFault(); err != nil || c.allowVacuous {
		return verdict.Result{Kind: verdict.Holds}, err
	}
	reason, err := c.emptiness(f, refutableByPrefix)
	if reason == "" {
		return verdict.Result{Kind: verdict.Holds}, err
	}
	if c.bound > 0 {
		reason += fmt.Sprintf("; the search looked %d steps ahead, so raise the bound or drop it", c.bound)
	}
	return verdict.Result{Kind: verdict.Vacuous, Reason: reason}, err
}

func (c *checker) reaches(state *mitl.Formula) (verdict.Result, error) {
	result, err := c.witness(mitl.Interval{}, state, false)
	if err == nil {
		err = c.mustNotFault()
	}
	return reached(result, state), err
}

func reached(result verdict.Result, state *mitl.Formula) verdict.Result {
	if result.Kind = verdict.Holds; result.Trace == nil {
		result.Kind, result.Reason = verdict.Violated, fmt.Sprintf("no run reaches %s", state)
	}
	return result
}

// witness looks for a run that meets the assumptions, and f at some time in the interval.
func (c *checker) witness(interval mitl.Interval, f *mitl.Formula, withinBound bool) (verdict.Result, error) {
	kind := engine.Reach
	if len(c.query.Assume) > 0 || !interval.IsAll() || !f.IsState() {
		kind, f = engine.Satisfy, c.assuming(mitl.Timed(mitl.Eventually, interval, f))
	}
	goal, err := c.goal(kind, f)
	if err != nil {
		return verdict.Result{}, err
	}
	goal.WithinBound = withinBound
	return c.find(goal)
}

// refutations returns the goals, any of which violates f. Each conjunct has its own, which keeps
// the testers small, except that those of the form `G state` share one search.
func (c *checker) refutations(f *mitl.Formula) (goals []engine.Goal, err error) {
	add := func(kind engine.Kind, f *mitl.Formula) {
		if err == nil {
			var goal engine.Goal
			goal, err = c.goal(kind, f)
			goals = append(goals, goal)
		}
	}
	if kind, ok := sticking(f); ok {
		add(kind, mitl.Constant(true))
		return goals, err
	}
	var invariants, others []*mitl.Formula
	for _, part := range f.Conjuncts() {
		if part.Op == mitl.Always && part.Interval.IsAll() && part.Args[0].IsState() {
			invariants = append(invariants, part.Args[0])
		} else {
			others = append(others, part)
		}
	}
	if invariant := mitl.New(mitl.And, invariants...); len(invariants) > 0 && len(c.query.Assume) == 0 {
		add(engine.Reach, mitl.New(mitl.Not, invariant))
	} else if len(invariants) > 0 {
		others = append(others, mitl.New(mitl.Always, invariant))
	}
	for _, part := range others {
		add(engine.Satisfy, c.assuming(mitl.New(mitl.Not, part)))
	}
	return goals, err
}

// sticking recognises `G !deadlock` and `G !timelock`.
func sticking(f *mitl.Formula) (engine.Kind, bool) {
	if f.Op != mitl.Always || !f.Interval.IsAll() || f.Args[0].Op != mitl.Not {
		return 0, false
	}
	kind, ok := map[mitl.Op]engine.Kind{mitl.Deadlock: engine.Deadlock, mitl.Timelock: engine.Timelock}[f.Args[0].Args[0].Op]
	return kind, ok
}

func (c *checker) assuming(f *mitl.Formula) *mitl.Formula {
	if len(c.query.Assume) == 0 {
		return f
	}
	return mitl.New(mitl.And, mitl.New(mitl.And, c.query.Assume...), f)
}

func (c *checker) mustNotFault() error {
	if c.faultFree || !c.query.Net.MayFault(c.watched) {
		return nil
	}
	goal, err := c.goal(engine.Fault, mitl.Constant(true))
	if err == nil {
		_, err = c.find(goal)
	}
	return err
}

// Refutation returns one goal for all the runs that violate a problem's formula.
func Refutation(p *query.Query) (engine.Goal, error) {
	if p.Sampling != nil || !suitsSolver(p.Question) {
		return engine.Goal{}, errors.New("sampling, deadlock and timelock do not go through CLTLoc, so there is nothing to show")
	}
	c := &checker{query: p}
	if goals, err := c.refutations(p.Question.Formula); err == nil && len(goals) == 1 {
		return goals[0], nil
	}
	return c.goal(engine.Satisfy, c.assuming(mitl.New(mitl.Not, p.Question.Formula)))
}
