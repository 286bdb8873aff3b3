// Package check is the only place that makes a verdict. It asks engines for runs, has each run
// confirmed independently, and knows which missing runs make a pass empty.
//
// A formula is decided by these searches, whichever the engine:
//
//	a counterexample               found: violated   (formula.go)
//	a fault                        found: fault
//	a run that goes on for ever    none:  vacuous    (vacuity.go)
//	a hang that breaks it          found: vacuous    (hang.go)
//	each trigger, and its answer   none:  vacuous
//	grounds for doubt              found: a warning  (doubt.go)
//
// A counterexample that lasts is preferred (lasting.go). A formula with a ? is a series of such checks (measure.go).
package check

import (
	"context"
	"errors"
	"time"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/zone"
)

// Options say how a query is checked.
type Options struct {
	Solver *smt.Solver // nil if there is none
	// SolverNamed says that the user asked for this solver, and so gets its answer alone.
	SolverNamed  bool
	Encoding     bmc.Encoding
	Zone         zone.Options
	AllowVacuous bool
	// VerdictOnly says that nobody will read the counterexample, so no work goes into a better one.
	VerdictOnly bool
	Shared      *Shared       // nil unless other checks take part
	Unit        time.Duration // how long a model's plain time 1 is beside a recording, or 0
}

// Run decides a query on a network. An error is bad input, or a run that failed its confirmation.
func Run(ctx context.Context, q *query.Query, options Options) (verdict.Result, error) {
	if q.Question.Kind == query.Unsupported {
		return verdict.Result{Reason: verdict.GaveUp{Err: errors.New(q.Question.Refusal)}}, nil
	}
	c := newChecker(ctx, q, options)
	if q.Question.Formula.Asked() != nil {
		return c.measure()
	}
	result, err := c.runAndDoubt()
	if err == nil && !options.VerdictOnly {
		err = c.preferLasting(&result)
	}
	return result, err
}

// runAndDoubt is the whole check of a question without a ?.
func (c *checker) runAndDoubt() (verdict.Result, error) {
	result, err := c.run()
	if err != nil || result.Method == verdict.Sampling || c.options.VerdictOnly && result.Kind != verdict.Holds {
		return result, err
	}
	err = c.addDoubts(&result)
	return result, err
}

// run comes to the verdict, and no further.
func (c *checker) run() (verdict.Result, error) {
	closeEngine, err := c.chooseMethod()
	if err != nil {
		return verdict.Result{}, err
	}
	defer closeEngine()
	return c.decideByTurns()
}

// checker is one check in progress.
type checker struct {
	ctx     context.Context
	query   *query.Query
	options Options
	watched []model.Expr // of the question and the assumptions

	method method
	unused verdict.UnusedBound

	complete  bool // every search that the verdict rests on covered every run
	faultFree bool
	reached   *engine.Evidence // the answer to a question of reachability, once it is found
	open      int
	zoneCount int
	warnings  []*source.Error
}

func newChecker(ctx context.Context, q *query.Query, options Options) *checker {
	c := &checker{ctx: ctx, query: q, options: options, complete: true}
	for _, f := range append([]*mitl.Formula{q.Question.Formula, q.Question.Then}, q.Assume...) {
		if f != nil {
			c.watched = append(c.watched, f.Expressions()...)
		}
	}
	return c
}

func (c *checker) decide() (verdict.Result, error) {
	if err := c.mustHaveSlots(); err != nil {
		return verdict.Result{}, err
	}
	switch q := c.query.Question; q.Kind {
	case query.Satisfies:
		return c.satisfies(q.Formula)
	case query.Reaches:
		return c.reaches(q.Formula)
	default:
		return c.uppaalQuery(q)
	}
}

// conclude makes a decision, and adds how it was made.
func (c *checker) conclude(decide func() (verdict.Result, error)) (verdict.Result, error) {
	result, err := decide()
	var fault faulted
	var refusal engine.Refusal
	switch {
	case errors.As(err, &fault):
		result = fault.as(verdict.Fault)
	case errors.As(err, &refusal):
		return verdict.Result{}, refusal.Cause
	case err != nil:
		result = verdict.Result{Reason: verdict.GaveUp{Err: err}}
	}
	if result.Kind == verdict.Holds || result.Kind == verdict.Vacuous {
		result.Open = c.open
	}
	result.Zones = c.zoneCount
	if result.Unused == verdict.BeyondTheBound {
		return result, nil
	}
	result.Method = c.method.kind
	result.Solver = c.method.solver
	result.Unused = c.unused
	if !c.complete || result.Trace != nil || result.Kind == verdict.Unknown || result.Kind == verdict.Vacuous && c.method.kind == verdict.Solver {
		result.Bound = c.method.bound
	}
	return result, nil
}

// faulted is the error with which a run that ends in a fault ends the check.
type faulted struct{ finding }

func (f faulted) Error() string { return f.Trace.Fault.Message }
