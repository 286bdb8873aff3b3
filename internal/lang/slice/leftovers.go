package slice

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// leftovers returns the parts of x that must still be evaluated if its value is of no use: those
// that write what stays, and those that may fault and can be computed.
func (a *analysis) leftovers(x *ast.Expr) (parts []*ast.Expr) {
	f := a.calls[x]
	switch gone := a.values[x].isGone(); {
	case x.IsAssignment() && !a.targets[x].node.isGone(), f != nil && f.impure:
		return []*ast.Expr{a.keptValue(x)}
	case x.IsAssignment():
		return slices.Concat(a.subscripts(x.Args[0]), a.leftovers(x.Args[1]))
	case !gone && x.Kind != ast.List && matters(x):
		return []*ast.Expr{a.keptValue(x)}
	case !gone && x.Kind != ast.List, x.Bound != nil:
		return nil
	case x.Kind == ast.Index || x.Kind == ast.Member:
		return a.subscripts(x)
	case x.Kind == ast.Choice || x.Kind == ast.Logic && !x.Is(mitl.Not):
		return a.conditionalLeftovers(x)
	}
	for _, arg := range x.Args {
		parts = append(parts, a.leftovers(arg)...)
	}
	return parts
}

// subscripts is leftovers for a reference to something that is gone.
func (a *analysis) subscripts(x *ast.Expr) []*ast.Expr {
	switch x.Kind {
	case ast.Ident:
		return nil
	case ast.Member:
		return a.subscripts(x.Args[0])
	case ast.Index:
		return slices.Concat(a.subscripts(x.Args[0]), a.leftovers(x.Args[1]))
	}
	return a.leftovers(x)
}

func (a *analysis) conditionalLeftovers(x *ast.Expr) []*ast.Expr {
	test := x.Args[0]
	var branches [2][]*ast.Expr
	for i, arg := range x.Args[1:] {
		branches[i] = a.leftovers(arg)
	}
	if a.values[test].isGone() || len(branches[0])+len(branches[1]) == 0 {
		return a.leftovers(test)
	}
	if x.Is(mitl.Or) {
		slices.Reverse(branches[:])
	}
	args := []*ast.Expr{a.keptValue(test), sequence(x, branches[0]), sequence(x, branches[1])}
	return []*ast.Expr{{Kind: ast.Choice, Pos: x.Pos, Span: x.Span, Args: args}}
}

// matters reports whether evaluating x may write something or fault.
func matters(x *ast.Expr) (found bool) {
	x.Walk(func(x *ast.Expr) {
		isPartial := x.Kind == ast.Index || x.Kind == ast.Binary && (x.Op == model.Div || x.Op == model.Mod)
		found = found || x.IsAssignment() || x.Kind == ast.Call || isPartial && x.Args[1].Kind != ast.Number
	})
	return found
}
