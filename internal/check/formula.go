package check

import (
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
)

func (c *checker) satisfies(f *mitl.Formula) (verdict.Result, error) {
	goals := c.refutations(f)
	for _, goal := range goals {
		counterexample, err := c.find(goal, len(goals))
		if err != nil || counterexample.found {
			return counterexample.as(verdict.Violated), err
		}
	}
	if err := c.mustNotFault(); err != nil {
		return verdict.Result{}, err
	}
	if c.options.AllowVacuous {
		return verdict.Result{Kind: verdict.Holds}, nil
	}
	return c.judgePass(f, goals)
}

func (c *checker) reaches(state *mitl.Formula) (verdict.Result, error) {
	witness, err := c.find(engine.Goal{Kind: engine.Reach, State: state, Assume: c.query.Assume}, 1)
	if err != nil {
		return verdict.Result{}, err
	}
	if witness.found {
		c.reached = &witness.Evidence
	}
	err = c.mustNotFault()
	if err != nil && witness.found {
		err = fmt.Errorf("a run reaches it, but the search for faults in all other runs did not finish: %w", err)
	}
	return reached(witness, state), err
}

func reached(witness finding, state *mitl.Formula) verdict.Result {
	if witness.found {
		return witness.as(verdict.Holds)
	}
	return verdict.Result{Kind: verdict.Violated, Reason: verdict.Unreached{State: state}}
}

// refutations returns the goals, any of which violates f. On automata each conjunct has its own,
// which keeps the testers small, except that those of the form `G state` share one search.
func (c *checker) refutations(f *mitl.Formula) []engine.Goal {
	violating := func(f *mitl.Formula) engine.Goal {
		return engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Not, f), Assume: c.query.Assume}
	}
	if !c.method.onAutomata() {
		return []engine.Goal{violating(f)}
	}
	var invariants []*mitl.Formula
	var goals []engine.Goal
	for _, part := range f.Conjuncts() {
		switch state := part.Invariant(); {
		case part.Uses(mitl.Timelock):
			goals = append(goals, engine.Goal{Kind: engine.Timelock})
		case part.Uses(mitl.Deadlock):
			goals = append(goals, deadlocks(mitl.Negate(state))...)
		case state != nil:
			invariants = append(invariants, state)
		default:
			goals = append(goals, violating(part))
		}
	}
	if len(invariants) == 0 {
		return goals
	}
	broken := mitl.New(mitl.Not, mitl.New(mitl.And, invariants...))
	return append([]engine.Goal{{Kind: engine.Reach, State: broken, Assume: c.query.Assume}}, goals...)
}

// deadlocks returns the goals that reach a state formula with the atom `deadlock`, whatever is
// assumed. The search for deadlocks passes over states that are seen only at an instant, so those
// that meet the formula either way get a search of their own.
func deadlocks(state *mitl.Formula) []engine.Goal {
	goals := []engine.Goal{{Kind: engine.Deadlock, State: state}}
	eitherWay := mitl.New(mitl.And, withDeadlock(state, true), withDeadlock(state, false))
	if !eitherWay.Is(false) {
		goals = append(goals, engine.Goal{Kind: engine.Reach, State: eitherWay})
	}
	return goals
}

func withDeadlock(f *mitl.Formula, value bool) *mitl.Formula {
	if f.Op == mitl.Deadlock {
		return mitl.Constant(value)
	}
	return f.Map(func(arg *mitl.Formula) *mitl.Formula { return withDeadlock(arg, value) })
}

// reaching returns the goal for a state formula, with or without the atom `deadlock`.
func reaching(state *mitl.Formula, assume []*mitl.Formula) engine.Goal {
	if state.Uses(mitl.Deadlock) {
		return engine.Goal{Kind: engine.Deadlock, State: state}
	}
	return engine.Goal{Kind: engine.Reach, State: state, Assume: assume}
}

func (c *checker) mustNotFault() error {
	if !c.method.onAutomata() || c.isFaultFree() || !c.query.Net.MayFault(c.watched) {
		return nil
	}
	_, err := c.find(engine.Goal{Kind: engine.Fault}, 1)
	return err
}

// Refutation returns one goal for all the runs that violate a query's formula.
func Refutation(q *query.Query) (engine.Goal, error) {
	if q.Sampling != nil || !suitsSolver(q.Question) {
		return engine.Goal{}, errors.New("sampling, deadlock and timelock do not go through CLTLoc, so there is nothing to show")
	}
	if asked := q.Question.Formula.Asked(); asked != nil {
		return engine.Goal{}, source.Errorf(asked.Pos, `a "?" takes several checks, so there is no one to show; write a time in its place`)
	}
	c := &checker{query: q}
	if goals := c.refutations(q.Question.Formula); len(goals) == 1 {
		return goals[0], nil
	}
	return engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Not, q.Question.Formula), Assume: q.Assume}, nil
}
