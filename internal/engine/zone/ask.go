package zone

import (
	"context"
	"errors"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Answer is the answer to one of Uppaal's queries.
type Answer struct {
	Holds bool

	// Run is the witness or the counterexample, if there is one. It may also be a run that ends in
	// a fault that the search came across, and then the other fields mean nothing.
	Run *model.Run

	// Value is the result of Supremum or Infimum, with a comma between terms. A whole number reads
	// like 7, and a clock like <= 5, < 5, >= 5, > 5 or unbounded. It is NoValue if no state counts.
	Value string
}

// NoValue is the Value of a term over no states.
const NoValue = "none"

var (
	errNotInterleaved = errors.New("of Uppaal's queries, only A[] and E<> have a meaning under simultaneous semantics; use interleaved")
	errNotAQuery      = errors.New("the question is not one of Uppaal's queries")
)

// Ask answers one of Uppaal's queries. A path is maximal if it makes infinitely many moves, however
// little time they take, or if it ends where time can pass for ever or nothing can move any more.
func (e *Engine) Ask(ctx context.Context, q query.Question) (answer Answer, err error) {
	if q.Formula == nil {
		q.Formula = mitl.Constant(true)
	}
	spec := symbolic.Spec{Watched: q.Formula.Expressions()}
	not := func(f *mitl.Formula) *mitl.Formula { return mitl.New(mitl.Not, f) }
	switch {
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case q.Kind == query.Possibly:
		spec.Target, spec.Stop = q.Formula, symbolic.AtTarget
		answer.Run, err = e.findPrefix(ctx, spec)
	case q.Kind == query.Invariantly:
		spec.Target, spec.Stop = not(q.Formula), symbolic.AtTarget
		answer.Run, err = e.findPrefix(ctx, spec)
	case e.net.Semantics != model.Interleaved:
		return answer, errNotInterleaved
	case q.Kind == query.PotentiallyAlways:
		answer.Run, err = e.findConfined(ctx, spec, q.Formula)
	case q.Kind == query.Inevitably:
		answer.Run, err = e.findConfined(ctx, spec, not(q.Formula))
	case q.Kind == query.LeadsTo:
		spec.Trigger, spec.Watched = q.Formula, append(spec.Watched, q.Then.Expressions()...)
		answer.Run, err = e.findConfined(ctx, spec, not(q.Then))
	case q.Kind == query.Supremum || q.Kind == query.Infimum:
		answer, err = e.measure(ctx, q)
	default:
		return answer, errNotAQuery
	}
	answer.Holds = (answer.Run != nil) == (q.Kind == query.Possibly || q.Kind == query.PotentiallyAlways)
	return answer, e.explain(err)
}

// findConfined looks for a maximal path that stays within a state formula.
func (e *Engine) findConfined(ctx context.Context, spec symbolic.Spec, within *mitl.Formula) (*model.Run, error) {
	spec.Confined, spec.Zeno, spec.Bisimilar = within, true, true
	return e.findLoop(ctx, spec)
}
