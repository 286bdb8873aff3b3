package elab

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// protection says what stands between a run and an expression that is sure to fault, such as
// seen[i-1] in the instance with i = 1. It is guarded in `busy && seen[i-1]`, and unreachable in
// `i > 1 && seen[i-1]`.
type protection int

const (
	exposed     protection = iota // nothing, so it is a mistake in the model
	guarded                       // a condition, so it is a fault if a run gets there
	unreachable                   // a constant condition, so it is dropped
)

// certainFault is a constant index out of range, or a constant division by zero.
type certainFault struct{ cause *source.Error }

func (f certainFault) Error() string { return f.cause.Error() }

// Unwrap returns the mistake that the fault is if nothing protects it.
func (f certainFault) Unwrap() error { return f.cause }

func (e env) throwUnlessGuarded(fault error) {
	if e.protection != guarded {
		source.Throw(fault)
	}
}

// protect does work under a protection. If that is unreachable, a certain fault just ends the work.
func (e env) protect(p protection, work func(env)) {
	if p != exposed {
		e.protection = p
	}
	if p != unreachable {
		work(e)
		return
	}
	if err := source.Catch(func() { work(e) }); !is[certainFault](err) {
		source.Throw(err)
	}
}

// conditionally returns e for what a condition of the state may keep a run away from.
func (e env) conditionally() env {
	if e.checked && e.protection == exposed {
		e.protection = guarded
	}
	return e
}

func (e env) shielded(p protection, x *ast.Expr) (f *mitl.Formula) {
	e.protect(p, func(e env) { f = e.formula(x) })
	if f == nil {
		return e.atom(model.False, x)
	}
	return f
}

// protectionBy says how an operand of op shields the operands after it.
func (e env) protectionBy(operand *mitl.Formula, op mitl.Op) protection {
	if !e.checked || op != mitl.And && op != mitl.Or && op != mitl.Implies {
		return exposed
	}
	switch holds, known := decided(operand); {
	case known && holds == (op == mitl.Or):
		return unreachable
	case !known && e.inTransition && e.protection != unreachable:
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
