// Package sampling checks dense-time MTL over free signals through discrete time, after Furia,
// Pradella and Rossi, "Dense-Time MTL Verification Through Sampling" (2007).
//
// It covers slow signals: those that keep each combination of values for a period or longer, so
// that a sample sees it. A formula is approximated by formulas over the samples. If no sequence of
// samples is left that could be a counterexample, the formula holds. A sequence that must be one is
// turned into a signal, which the exact evaluator confirms.
package sampling

import (
	"context"
	"errors"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Engine searches the slow signals that meet a query's assumptions.
type Engine struct {
	query  *query.Query
	solver *smt.Solver
}

// New returns the engine for a query whose Sampling is set. An error is bad input. The solver may
// be nil, and then no search can tell.
func New(q *query.Query, solver *smt.Solver) (*Engine, error) {
	return &Engine{q, solver}, validate(q)
}

var errNoSolver = errors.New("sampling needs Z3, and no solver is available; install it (apt install z3, brew install z3, " +
	"or a release from github.com/Z3Prover/z3 on the PATH), or name a solver in TATEST_SOLVER")

// Find looks for a slow signal that meets the goal. It takes turns among the conjuncts of a formula
// that is to be violated, since one that cannot be decided must not hold up the others.
func (e *Engine) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	if e.solver == nil {
		return engine.Outcome{}, errNoSolver
	}
	// Under bi-infinite time, an outermost G covers the past too, and so must its negation.
	sought := goal.Sought()
	violated := mitl.Negate(sought)
	if sought.Op == mitl.Eventually {
		violated = never(sought.Interval, sought.Args[0])
	}
	outcome, err := (&checker{e.query, ctx, e.solver}).decide(violated)
	outcome.FaultFree = true // validate has tried every value of the signals
	return outcome, err
}

// checker is one search in progress.
type checker struct {
	*query.Query
	ctx    context.Context
	solver *smt.Solver
}
