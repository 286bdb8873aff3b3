package check

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// query answers one of Uppaal's queries on the zone engine.
func (c *checker) uppaalQuery(q query.Question) (result verdict.Result, err error) {
	answer, err := c.zones.Ask(c.ctx, q)
	if err != nil {
		return result, unknown(err)
	}
	if answer.Run != nil {
		endsInState := q.Kind == query.Possibly || q.Kind == query.Invariantly
		result, err = c.confirm(answer.Run, q.Formula, func(t *replay.Trace) error {
			if endsInState && evidence.HoldsIn(t.Final, q.Formula) != (q.Kind == query.Possibly) {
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
func (c *checker) boundedQuery(q query.Question) (verdict.Result, error) {
	target := q.Formula
	if q.Kind == query.Invariantly {
		target = mitl.New(mitl.Not, target)
	}
	result, err := c.witness(mitl.Interval{}, target, false)
	if err == nil && result.Trace == nil {
		err = c.mustNotFault()
	}
	switch {
	case q.Kind == query.Possibly:
		return reached(result, target), err
	case result.Trace == nil:
		result.Kind = verdict.Holds
	default:
		result.Kind = verdict.Violated
	}
	return result, err
}
