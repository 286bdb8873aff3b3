package check

import (
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

func (c *checker) goal(kind engine.Kind, f *mitl.Formula) (engine.Goal, error) {
	goal, err := engine.NewGoal(c.query.Net, kind, f, c.watched)
	if err == nil {
		_, err = goal.Testers.Grid(c.query.Net)
	}
	return goal, err
}

// find returns a result with the confirmed run that meets the goal, or an empty one if there is none.
func (c *checker) find(goal engine.Goal) (verdict.Result, error) {
	outcome, err := c.engine.Find(c.ctx, goal)
	if err != nil {
		return verdict.Result{}, unknown(err)
	}
	if outcome.Run == nil {
		c.complete = c.complete && outcome.Complete
		c.faultFree = c.faultFree || outcome.FaultFree
		return verdict.Result{}, nil
	}
	result, err := c.confirm(outcome.Run, goal.Formula, func(t *replay.Trace) error { return evidence.Meets(t, goal) })
	if err != nil {
		return result, err
	}
	if evidence.Drifts(result.Trace, goal.Formula) || goal.Kind == engine.Timelock {
		result.Confirm = nil // only the engine could vouch for another such run
	}
	return result, nil
}

// watching returns a formula that has the replay look for a fault in anything that the check
// reads, and tell clock values apart just as far as the formula of one search does.
func (c *checker) watching(sought *mitl.Formula) *mitl.Formula {
	all := &mitl.Formula{Op: mitl.And, Pos: c.query.Question.Pos}
	for _, e := range c.watched {
		all.Args = append(all.Args, mitl.New(mitl.Always, mitl.Atom(e, "")))
	}
	for _, comparison := range sought.Comparisons() {
		all.Args = append(all.Args, &mitl.Formula{Op: mitl.ClockTest, Clock: comparison})
	}
	return all
}

// confirm replays a run and has it judged. A run that faults stops the check.
func (c *checker) confirm(run *model.Run, sought *mitl.Formula, judge func(*replay.Trace) error) (verdict.Result, error) {
	watched := c.watching(sought)
	trace, err := replay.Run(c.query.Net, run, watched)
	if err == nil && trace.Fault != nil {
		return verdict.Result{}, &stopped{verdict.Result{
			Kind: verdict.Fault, Reason: trace.Fault.Message, Trace: trace, Confirm: c.confirmer(watched, trace.Fault, nil),
		}}
	}
	if err == nil {
		err = judge(trace)
	}
	switch {
	case errors.Is(err, signal.ErrShortLoop):
		return verdict.Result{}, unknown(fmt.Errorf("a run was found but could not be confirmed: %w", err))
	case err != nil:
		return verdict.Result{}, verdict.Bug(c.name, err)
	}
	return verdict.Result{Trace: trace, Confirm: c.confirmer(watched, nil, judge)}, nil
}

// confirmer accepts the runs that end in the same fault, or if that is nil, in none and pass the judge.
func (c *checker) confirmer(watched *mitl.Formula, fault *replay.Fault, judge func(*replay.Trace) error) func(*model.Run) (*replay.Trace, error) {
	return func(run *model.Run) (*replay.Trace, error) {
		trace, err := replay.Run(c.query.Net, run, watched)
		switch {
		case err != nil:
			return nil, err
		case fault == nil && trace.Fault == nil:
			return trace, judge(trace)
		case fault == nil || trace.Fault == nil || *fault != *trace.Fault:
			return nil, errors.New("it does not fault in the same way")
		}
		return trace, nil
	}
}
