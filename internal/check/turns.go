package check

import (
	"context"
	"errors"
	"iter"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
)

// The solver and the zone engine are slow on different inputs, so a check with a bound has them take
// turns. The solver starts, and most checks end within its first turn. After each of its turns, the
// same check without the bound gets as much work, and the first to have a verdict ends both.
//
// Each of the two is a whole check, so no verdict rests on a mixture of their searches. Turns are
// counted in work, so the same one wins on every execution.

// solverWorkPerUnit is how much work Z3 does in the time of one unit of the zone engine's.
const solverWorkPerUnit = 1000

var errOvertaken = errors.New("the other engine has answered")

// decideByTurns concludes the check, on the engine that is quicker.
func (c *checker) decideByTurns() (verdict.Result, error) {
	solving, onSolver := c.method.Engine.(*bmc.Engine)
	if !onSolver || !c.mayMixEngines() {
		return c.conclude(c.decide)
	}
	ctx, cancel := context.WithCancelCause(c.ctx)
	r := c.newRival(ctx)
	defer r.abandon()
	defer cancel(errOvertaken)
	solving.TakeTurns(func(turn int) {
		r.run(turn / solverWorkPerUnit)
		if r.hasAnswered() {
			cancel(errOvertaken)
		}
	})
	first := *c
	first.ctx = ctx
	result, err := first.conclude(first.decide)
	if r.hasAnswered() {
		c.warnings = r.warnings
		return r.result, r.err
	}
	c.warnings = first.warnings
	return result, err
}

// rival is a check on the zone engine that runs a unit of work at a time, as a coroutine.
type rival struct {
	*checker
	resume  func() (_ struct{}, unfinished bool)
	abandon func() // waits for it to unwind, so its context must have ended

	result verdict.Result
	err    error
}

func (c *checker) newRival(ctx context.Context) *rival {
	r := &rival{checker: newChecker(ctx, c.query, c.options)}
	r.unused = verdict.SlowSolver
	r.resume, r.abandon = iter.Pull(func(yield func(struct{}) bool) {
		r.options.Zone.Pause = func() { yield(struct{}{}) }
		r.method = r.zones(unlimited)
		r.result, r.err = r.conclude(r.decide)
	})
	return r
}

func (r *rival) run(effort int) {
	for unfinished := true; unfinished && effort > 0; effort-- {
		_, unfinished = r.resume()
	}
}

// hasAnswered is false of a rival that has given up, which leaves the check to the solver.
func (r *rival) hasAnswered() bool { return r.result.Kind != verdict.Unknown || r.err != nil }
