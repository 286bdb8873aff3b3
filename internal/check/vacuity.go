package check

import (
	"cmp"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// judgePass decides whether f, which none of some goals refutes, holds for a reason.
// A search that gives up leaves the verdict unknown, unless a later one shows that it is vacuous.
func (c *checker) judgePass(f *mitl.Formula, refutations []engine.Goal) (verdict.Result, error) {
	tests := []func() (verdict.Result, error){
		func() (verdict.Result, error) { return c.needRun(refutations) },
		func() (verdict.Result, error) { return c.needNoHang(f) },
	}
	for _, d := range f.Demands() {
		tests = append(tests, func() (verdict.Result, error) { return c.need(d) })
	}
	result := passed
	for _, test := range tests {
		outcome, err := test()
		switch {
		case errors.As(err, new(faulted)), errors.As(err, new(engine.Refusal)):
			return verdict.Result{}, err
		case err == nil && outcome.Kind != verdict.Holds:
			return outcome, nil
		case err != nil && result.Kind == verdict.Holds:
			result = verdict.Result{Reason: verdict.GaveUp{Err: err, Doubt: outcome.Reason}}
		}
		if err != nil && c.method.kind != verdict.Sampling {
			break // a budget has run out
		}
	}
	return result, nil
}

// passed is what a test of a pass returns if it finds nothing wrong. With an error, such a test
// returns the verdict that it could not rule out.
var passed = verdict.Result{Kind: verdict.Holds}

func vacuous(reason verdict.Reason) verdict.Result {
	return verdict.Result{Kind: verdict.Vacuous, Reason: reason}
}

// witness looks for a run that gives a pass its meaning. A pass that covers only the bound is empty
// unless that run fits the bound too.
func (c *checker) witness(goal engine.Goal) (found bool, err error) {
	goal.WithinBound = !c.complete
	goal.ExistenceOnly = true
	f, err := c.ask(c.method, goal)
	if err == nil && !f.found && !f.complete && c.complete && goal.Demand != nil && c.method.kind == verdict.Solver {
		f, err = c.ask(c.zones(share), goal)
	}
	if err == nil && !f.found && c.method.kind == verdict.Sampling {
		c.complete = f.complete
	}
	return f.found, cmp.Or(err, c.mustHaveFinished(f))
}

// needRun wants a run that goes on for ever.
func (c *checker) needRun(refutations []engine.Goal) (verdict.Result, error) {
	goal := engine.Goal{Kind: engine.Loop, Assume: c.query.Assume}
	assumed := len(goal.Assume) > 0
	switch {
	case !c.method.onAutomata() && !assumed:
		return passed, nil
	case stuck.BrokenAtStart(c.query.Net) != "":
		return vacuous(verdict.BrokenAtStart{}), nil
	case assumed:
		return c.needWitness(goal, verdict.NoRun{})
	case c.knows(runsForEver):
		return passed, nil
	}
	// A run need not fit the bound to show that time goes on, and a long loop is beyond a solver.
	found, err := c.exists(goal)
	switch {
	case err != nil:
		return vacuous(verdict.NoRun{}), err
	case !found:
		return c.showTimelock()
	}
	c.note(runsForEver)
	if c.method.kind == verdict.Solver && !c.isRefutableByPrefix(refutations) {
		return c.needWitness(goal, verdict.NoLoopInBound{})
	}
	return passed, nil
}

func (c *checker) needWitness(goal engine.Goal, otherwise verdict.Reason) (verdict.Result, error) {
	found, err := c.witness(goal)
	if found {
		return passed, err
	}
	return vacuous(otherwise), err
}

// exists reports whether a run of any length meets a goal. For a check on a solver it tries the
// cheaper ways first.
func (c *checker) exists(goal engine.Goal) (bool, error) {
	goal.ExistenceOnly = true
	methods := []method{c.method}
	if c.method.kind == verdict.Solver {
		methods = []method{c.zones(share), c.method, c.zones(unlimited)}
	}
	for _, m := range methods {
		f, err := c.ask(m, goal)
		if err != nil || f.found || f.complete {
			return f.found, err
		}
	}
	return false, errEffort
}

// showTimelock is the verdict on a network without a run, with where time stops if that is the cause.
func (c *checker) showTimelock() (verdict.Result, error) {
	timelock, err := c.ask(c.zones(share), engine.Goal{Kind: engine.Timelock})
	result := timelock.as(verdict.Vacuous)
	result.Reason = verdict.NoRun{}
	return result, err
}

func (c *checker) isRefutableByPrefix(refutations []engine.Goal) bool {
	return len(refutations) == 0 || slices.ContainsFunc(refutations, func(goal engine.Goal) bool {
		testers, err := goal.Testers(c.query.Net)
		return err == nil && testers.Finite
	})
}

// need wants a run that meets a demand of the formula. Only a recording can end before a response
// is due, so on a network the triggers are enough, and the answer to the last.
func (c *checker) need(d mitl.Demand) (verdict.Result, error) {
	switch {
	case d.Role == mitl.Response && c.method.kind == verdict.Recording:
		return c.needResponse(d)
	case d.Role == mitl.Response:
		return passed, nil
	case d.Answer == nil || !c.method.onAutomata():
		return c.needWitness(c.meeting(d, d.Formula), verdict.NeverTriggered{Demand: d})
	}
	result, err := c.needWitness(c.meeting(d, mitl.New(mitl.And, d.Formula, d.Answer)), verdict.NeverAnswered{Demand: d})
	if err != nil || result.Kind == verdict.Holds {
		return result, err
	}
	triggered, err := c.witness(c.meeting(d, d.Formula))
	if !triggered {
		result.Reason = verdict.NeverTriggered{Demand: d}
	}
	return result, err
}

func (c *checker) needResponse(d mitl.Demand) (verdict.Result, error) {
	f, err := c.ask(c.method, c.meeting(d, d.Formula))
	switch {
	case f.found:
		return passed, err
	case f.refuted:
		return vacuous(verdict.OpenPremise{Demand: d}), err
	}
	return vacuous(verdict.NeverMet{Demand: d}), err
}

// meeting returns the goal of a run on which f holds where a demand matters.
func (c *checker) meeting(d mitl.Demand, f *mitl.Formula) engine.Goal {
	witness := d.Witness(f)
	goal := engine.Goal{Kind: engine.Satisfy, Formula: witness, Assume: c.query.Assume}
	if witness.Op == mitl.Eventually && witness.Interval.IsAll() && witness.Args[0].IsState() {
		goal = reaching(witness.Args[0], c.query.Assume)
	}
	if d.Whole.Uses(mitl.Deadlock) {
		goal.Assume = nil
	}
	goal.Demand = &d
	return goal
}
