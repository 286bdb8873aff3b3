package check

import (
	"context"
	"errors"
	"iter"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Z3 and the zone engine are slow on different inputs. So a check that takes long gets a rival: the
// same check on the other engine. The two take turns, and the first to have a verdict ends both.
//
//   - With a bound, Z3 starts. After each of its turns the zone engine, without the bound, gets as much work.
//   - Without one, the zone engine starts and keeps most of the work, since it usually wins. Z3 gets a
//     bound of its own, and its verdict counts only if it does not rest on that bound.
//
// Each of the two is a whole check, so no verdict rests on a mixture of their searches. Turns are
// counted in work, so the same one wins on every execution.

// Work is counted in the zone engine's units.
const (
	solverWorkPerUnit = 1000 // of Z3's own

	// Most checks end within the head start of their first engine.
	solverHeadStart = 2000
	solverGuest     = 500 // the first turn of Z3 as the rival
)

// lead is how long Z3 waits as the rival: at first, and then as a multiple of its last turn.
type lead struct{ headStart, factor int }

var (
	// The zone engine's units are the shorter, and it does several at a time in a large search.
	usualLead = lead{headStart: 8000, factor: 64}
	// The testers of a large formula multiply in zones, and add up in Z3.
	shortLead = lead{headStart: solverGuest, factor: 16}
)

const (
	rivalBound = 50
	// manyOperators in one search make it likely that Z3 is the quicker.
	manyOperators = 16
	// maxTransitions keeps Z3 from networks whose translation alone would take longer than a turn.
	maxTransitions = 1000
)

var errOvertaken = errors.New("the other engine has answered")

// decideByTurns concludes the check, on the engine that is quicker.
func (c *checker) decideByTurns() (verdict.Result, error) {
	ctx, cancel := context.WithCancelCause(c.ctx)
	first := *c
	first.ctx = ctx
	r := &rival{checker: newChecker(ctx, c.query, c.options), overtake: func() { cancel(errOvertaken) }}
	r.options.Shared = nil // what it is spared would decide who wins
	defer r.abandon()
	switch {
	case !c.mayMixEngines():
	case c.method.takeTurns != nil:
		r.start(r.onZones)
		c.method.takeTurns(solverHeadStart*solverWorkPerUnit, func(turn int) { r.run(turn / solverWorkPerUnit) })
	case c.suitsSolverAsRival():
		r.start(r.onSolver)
		lead := c.zonesLead()
		wait := lead.headStart
		first.options.Zone.Pause = func() {
			wait--
			if wait == 0 {
				wait = lead.factor * r.run(solverGuest)
			}
		}
		first.method = first.zones(c.options.Zone.Effort)
	}
	result, err := first.conclude(first.decide)
	if r.hasAnswered {
		c.warnings = r.warnings
		if first.reached != nil && r.result.Kind == verdict.Holds {
			r.result.Evidence = *first.reached // the same run, however long the search for faults has taken
		}
		return r.result, r.err
	}
	c.warnings = first.warnings
	return result, err
}

// suitsSolverAsRival is false under a limit on memory, which two engines would use twice, and for
// messages, whose slots make it slow.
func (c *checker) suitsSolverAsRival() bool {
	q := c.query
	transitions := 0
	for _, a := range q.Net.Automata {
		transitions += len(a.Transitions)
	}
	return q.Bound == 0 && q.Sampling == nil && suitsSolver(q.Question) &&
		c.options.Zone.MemoryLimit == 0 && len(q.Net.Links) == 0 && transitions <= maxTransitions
}

func (c *checker) zonesLead() lead {
	for _, goal := range c.refutations(c.query.Question.Formula) {
		operators := 0
		goal.Sought().Walk(func(f *mitl.Formula) {
			if f.Op.IsTemporal() {
				operators++
			}
		})
		if operators > manyOperators {
			return shortLead
		}
	}
	return usualLead
}

// rival is a check that runs a little at a time, as a coroutine.
type rival struct {
	*checker
	overtake func() // ends the context of both checks

	resume func() (work int, unfinished bool)
	stop   func()

	hasAnswered bool // false if it has given up, which leaves the check to the other
	result      verdict.Result
	err         error
}

// start readies a check, which calls pause after each piece of work.
func (r *rival) start(check func(pause func(work int))) {
	r.resume, r.stop = iter.Pull(func(yield func(int) bool) {
		r.options.Zone.Pause = func() { yield(1) }
		check(func(work int) { yield(work) })
	})
}

// run lets the rival do at least so much work, unless it ends, and returns how much it did.
func (r *rival) run(least int) (done int) {
	for unfinished := true; unfinished && done < least; {
		var work int
		work, unfinished = r.resume()
		done += work
	}
	if r.hasAnswered {
		r.overtake()
	}
	return done
}

// abandon waits for the rival to unwind.
func (r *rival) abandon() {
	r.overtake()
	if r.stop != nil {
		r.stop()
	}
}

func (r *rival) onZones(func(int)) {
	r.unused = verdict.SlowSolver
	r.method = r.zones(unlimited)
	r.result, r.err = r.conclude(r.decide)
	r.hasAnswered = r.result.Kind != verdict.Unknown || r.err != nil
}

func (r *rival) onSolver(pause func(int)) {
	solver, _ := smt.Find(r.ctx, "", 0) // nobody asked for one, so it need not be there
	if solver == nil || !solver.IsZ3() {
		return
	}
	bounded := *r.query
	bounded.Bound = rivalBound
	r.query = &bounded
	r.options.Solver = solver
	r.options.SolverNamed = true
	closeEngine, _ := r.chooseMethod() // only sampling can fail
	defer closeEngine()
	r.method.takeTurns(solverGuest*solverWorkPerUnit, func(turn int) { pause(turn / solverWorkPerUnit) })
	result, err := r.conclude(r.decide)
	isSure := result.Kind != verdict.Unknown && result.Kind != verdict.Vacuous && (result.Bound == 0 || result.Trace != nil)
	result.Bound = 0
	r.result = result
	r.hasAnswered = err == nil && isSure
}
