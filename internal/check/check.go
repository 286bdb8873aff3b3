// Package check turns a problem into a verdict. It picks the method, asks it for runs, has each
// run confirmed independently, and knows which missing runs make a pass empty.
package check

import (
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/sampling"
	"github.com/gotatest/go-tatest/internal/engine/zone"
)

// Options say how a problem is checked.
type Options struct {
	Solver       *smt.Solver // nil if there is none
	Encoding     bmc.Encoding
	Zone         zone.Options
	AllowVacuous bool
}

// Run decides a problem. An error is bad input, or a run that failed its confirmation.
func Run(ctx context.Context, p *query.Query, options Options) (verdict.Result, error) {
	if p.Question.Kind == query.Unsupported {
		return verdict.Result{Reason: p.Question.Refusal, Engine: verdict.Zones}, nil
	}
	if p.Sampling != nil {
		result, err := sampling.Check(ctx, p, options.Solver)
		if result.Kind == verdict.Vacuous && options.AllowVacuous {
			result.Kind = verdict.Holds
		}
		return result, err
	}
	c := newChecker(ctx, p, options)
	if solving, ok := c.engine.(*bmc.Engine); ok {
		defer solving.Close()
	}
	result, err := c.decide()
	var stop *stopped
	if errors.As(err, &stop) {
		result, err = stop.result, nil
	}
	result.Engine, result.Note = c.name, c.note
	if !c.complete || result.Kind != verdict.Holds && result.Kind != verdict.Violated || result.Trace != nil {
		result.Bound = c.bound
	}
	if c.zones != nil {
		result.Zones = c.zones.Stats().Zones
	}
	return result, err
}

// BoundUnused starts the note of a result that the zone engine gave in spite of a bound.
const BoundUnused = "The bound was not used"

// checker is one check in progress.
type checker struct {
	ctx          context.Context
	query        *query.Query
	allowVacuous bool
	watched      []model.Expr // of the question and the assumptions

	engine engine.Engine
	zones  *zone.Engine // the engine, if it is that one
	name   string
	bound  int    // 0 for the zone engine
	note   string // why a bound was not used

	complete  bool // every search for a counterexample or a fault so far covered every run
	faultFree bool
}

func newChecker(ctx context.Context, p *query.Query, options Options) *checker {
	c := &checker{ctx: ctx, query: p, allowVacuous: options.AllowVacuous, complete: true}
	for _, f := range append([]*mitl.Formula{p.Question.Formula, p.Question.Then}, p.Assume...) {
		if f != nil {
			c.watched = append(c.watched, f.Expressions()...)
		}
	}
	switch {
	case p.Bound == 0:
	case !suitsSolver(p.Question):
		c.note = BoundUnused + ": the built-in zone engine answers this kind of question, for every run."
	case options.Solver == nil:
		c.note = BoundUnused + ": there is no solver, so the built-in zone engine answered, for every run."
	default:
		c.engine = bmc.New(p.Net, options.Solver, p.Bound, options.Encoding)
		c.name, c.bound = options.Solver.Name, p.Bound
		return c
	}
	c.zones = zone.New(p.Net, options.Zone)
	c.engine, c.name = c.zones, verdict.Zones
	return c
}

func suitsSolver(q query.Question) bool {
	switch q.Kind {
	case query.Satisfies, query.Reaches, query.Invariantly, query.Possibly:
		return !speaksOfSticking(q.Formula)
	}
	return false
}

func speaksOfSticking(f *mitl.Formula) bool {
	return f.Has(func(g *mitl.Formula) bool { return g.Op == mitl.Deadlock || g.Op == mitl.Timelock })
}

func (c *checker) decide() (verdict.Result, error) {
	switch q := c.query.Question; {
	case q.Kind == query.Satisfies:
		return c.satisfies(q.Formula)
	case q.Kind == query.Reaches:
		return c.reaches(q.Formula)
	case c.zones != nil:
		return c.uppaalQuery(q)
	default:
		return c.boundedQuery(q)
	}
}

// stopped ends a check early, at a fault or because an engine could not tell.
type stopped struct{ result verdict.Result }

func (s *stopped) Error() string { return fmt.Sprint(s.result.Kind, ": ", s.result.Reason) }

func unknown(err error) error { return &stopped{verdict.Result{Reason: err.Error()}} }
