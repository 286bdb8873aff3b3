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
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// checker asks questions about the slow signals that meet a problem's assumptions.
type checker struct {
	*query.Query
	ctx    context.Context
	solver *smt.Solver
}

// Check answers a problem whose Sampling is set. An error is bad input or a bug; whatever else
// keeps it from a conclusion, a nil solver included, is the verdict Unknown.
func Check(ctx context.Context, p *query.Query, solver *smt.Solver) (verdict.Result, error) {
	if err := validate(p); err != nil {
		return verdict.Result{}, err
	}
	c := &checker{p, ctx, solver}
	result, err := c.answer()
	result.Engine = verdict.Sampling
	return result, err
}

func (c *checker) answer() (verdict.Result, error) {
	if c.solver == nil {
		return c.unknown("sampling needs Z3, and no solver is available; install it (apt install z3, brew install z3, " +
			"or a release from github.com/Z3Prover/z3 on the PATH), or name a solver in TATEST_SOLVER"), nil
	}
	if c.Question.Kind == query.Satisfies {
		return c.satisfies(c.Question.Formula)
	}
	return c.reaches(c.Question.Formula)
}

func (c *checker) reaches(state *mitl.Formula) (verdict.Result, error) {
	result, err := c.decide(never(mitl.Interval{}, state))
	switch result.Kind {
	case verdict.Violated:
		result.Kind = verdict.Holds
	case verdict.Holds:
		result.Kind = verdict.Violated
		result.Reason = fmt.Sprintf("%s is never reached%s, %s", state, c.within(result.Bound), c.coverage())
	}
	return result, err
}

func (c *checker) satisfies(f *mitl.Formula) (verdict.Result, error) {
	result, err := c.decide(f)
	if err != nil || result.Kind != verdict.Holds {
		return result, err
	}
	var doubt *verdict.Result
	for _, v := range c.vacuities(f) {
		switch empty, err := c.decide(v.formula); {
		case err != nil:
			return verdict.Result{}, err
		case empty.Kind == verdict.Holds:
			empty.Kind, empty.Reason = verdict.Vacuous, v.reason+c.within(empty.Bound)+", "+c.coverage()
			return empty, nil
		case empty.Kind == verdict.Unknown && doubt == nil:
			empty.Reason = fmt.Sprintf("nothing violates the formula, but that may be because %s: %s", v.reason, empty.Reason)
			doubt = &empty
		}
	}
	if doubt != nil {
		return *doubt, nil
	}
	result.Reason = c.coverage()
	return result, nil
}

// vacuity is a formula that must be violated for a pass to mean something.
type vacuity struct {
	formula *mitl.Formula
	reason  string
}

func (c *checker) vacuities(f *mitl.Formula) (all []vacuity) {
	if len(c.Assume) > 0 {
		all = append(all, vacuity{mitl.Constant(false), "the assumptions cannot be met"})
	}
	for _, part := range conjuncts(f) {
		if part.Op != mitl.Always || part.Args[0].Op != mitl.Implies {
			continue
		}
		if sides := part.Args[0].Args; !isConstant(sides[0]) && !isConstant(sides[1]) {
			all = append(all, vacuity{
				never(part.Interval, mitl.New(mitl.And, sides...)),
				fmt.Sprintf("the trigger %s never comes", sides[0].Format(c.Net.FormatTime)),
			})
		}
	}
	return all
}

func (c *checker) coverage() string {
	return fmt.Sprintf("for signals in which no two changes, even of different signals, are less than %s apart unless simultaneous, "+
		"and no state falls between two samples", c.Net.FormatTime(c.Sampling.Period))
}

func (c *checker) within(bound int) string {
	if bound == 0 {
		return ""
	}
	return fmt.Sprintf(" in a behaviour that repeats within %d samples", bound)
}

func (c *checker) unknown(format string, args ...any) verdict.Result {
	return verdict.Result{Reason: fmt.Sprintf(format, args...), Bound: c.Bound}
}
