package check

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/evidence"
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/problem"
	"github.com/gotatest/go-tatest/internal/replay"
	"github.com/gotatest/go-tatest/internal/verdict"
)

// query answers one of Uppaal's queries on the zone engine.
func (c *checker) query(q problem.Question) (result verdict.Result, err error) {
	answer, err := c.zones.Ask(c.ctx, q)
	if err != nil {
		return result, unknown(err)
	}
	if answer.Run != nil {
		endsInState := q.Kind == problem.Possibly || q.Kind == problem.Invariantly
		result, err = c.confirm(answer.Run, q.Formula, func(t *replay.Trace) error {
			if endsInState && evidence.HoldsIn(t.Final, q.Formula) != (q.Kind == problem.Possibly) {
				return errors.New("it does not end in the state that the query asks about")
			}
			return nil
		})
		if !endsInState {
			result.Confirm = nil // only the engine can tell that a path is maximal
		}
	}
	result.Kind, result.Value = verdict.Violated, answer.Value
	if answer.Holds {
		result.Kind = verdict.Holds
	}
	return result, err
}

// boundedQuery answers A[] and E<> on the solver.
func (c *checker) boundedQuery(q problem.Question) (verdict.Result, error) {
	target := q.Formula
	if q.Kind == problem.Invariantly {
		target = mitl.New(mitl.Not, target)
	}
	result, err := c.witness(mitl.Interval{}, target, false)
	if err == nil && result.Trace == nil {
		err = c.mustNotFault()
	}
	switch {
	case q.Kind == problem.Possibly:
		return reached(result, target), err
	case result.Trace == nil:
		result.Kind = verdict.Holds
	default:
		result.Kind = verdict.Violated
	}
	return result, err
}
