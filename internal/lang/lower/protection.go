package lower

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// protection says what stands between a run and an expression that is sure to fault, such as
// seen[i-1] in the instance with i = 1.
type protection int

const (
	exposed     protection = iota // nothing, so it is a mistake in the model
	guarded                       // a condition, so it is a fault if a run gets there
	unreachable                   // a constant condition, so it is dropped
)

func (c Context) faultUnlessProtected(err error) {
	if c.protection != guarded {
		panic(mistake{err, true})
	}
}

// protect runs lower under a protection, and reports whether its result is to be dropped.
func protect[T any](c Context, p protection, lower func(Context) T) (result T, dropped bool) {
	if p == exposed {
		return lower(c), false
	}
	c.protection = p
	result, failure := attempt(func() T { return lower(c) })
	if dropped = failure.fault && p == unreachable; failure.err != nil && !dropped {
		panic(failure)
	}
	return result, dropped
}

func (c Context) shielded(p protection, n syntax.Node) *mitl.Formula {
	f, dropped := protect(c, p, func(c Context) *mitl.Formula { return c.formula(n) })
	if dropped {
		return c.leaf(n, model.False)
	}
	return f
}

// protectionBy says how an operand of op shields the operands after it.
func (c Context) protectionBy(operand *mitl.Formula, op mitl.Op) protection {
	if op != mitl.And && op != mitl.Or && op != mitl.Implies {
		return exposed
	}
	switch holds, known := decided(operand); {
	case known && holds == (op == mitl.Or):
		return unreachable
	case !known && c.inTransition && c.protection != unreachable:
		return guarded
	}
	return exposed
}

// decided returns the truth of f, if its constants settle it.
func decided(f *mitl.Formula) (holds, known bool) {
	switch f.Op {
	case mitl.State:
		constant, known := f.Expr.(model.Const)
		return constant != 0, known
	case mitl.Not:
		holds, known = decided(f.Args[0])
		return !holds, known
	case mitl.And, mitl.Or, mitl.Implies:
		decisive, allKnown := f.Op != mitl.And, true
		for i, arg := range f.Args {
			holds, known = decided(arg)
			if premise := f.Op == mitl.Implies && i == 0; known && holds != premise == decisive {
				return decisive, true
			}
			allKnown = allKnown && known
		}
		return !decisive, allKnown
	}
	return false, false
}
