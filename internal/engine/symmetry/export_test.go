package symmetry

import "github.com/gotatest/go-tatest/internal/core/model"

// Expr returns an expression that has, in the image of a state, the value that e has in that state.
// It reports false if there is none of the same form, as when e does arithmetic on an index.
func (p *Permutation) Expr(e model.Expr) (model.Expr, bool) {
	r := rewriter{Permutation: p}
	image := r.expr(e, number)
	return image, !r.failed
}
