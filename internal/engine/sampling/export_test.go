package sampling

import "context"

// HasLasso makes the one query at a depth that decides a formula: in the reading that finds
// counterexamples if violated is set, and else in the one that rules them out.
func (e *Engine) HasLasso(ctx context.Context, violated bool, depth int) (bool, error) {
	r := possible
	if violated {
		r = certain
	}
	found, err := (&checker{e.query, ctx, e.solver}).lasso(newSystem(e.query, e.query.Question.Formula, r), depth)
	return found != nil, err
}
