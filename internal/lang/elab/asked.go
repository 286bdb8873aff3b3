package elab

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// A ? asks for the tightest bound of one F or G. That is a single number, and lies on the grid of the
// other times, if one moment of one run is enough to refute the bound. So the way from the top of the
// formula to the ? leads only through G, forall, &&, || and the right side of ->.

const askedForms = "write G (ask -> F[0,?] reply) for the tightest deadline, or G (ask -> G[0,?) !reply) for the earliest reply"

// askedIn returns the interval of a formula that ends in ?, or nil. It refuses one that has no meaning.
func askedIn(formula *ast.Expr) (asked *ast.Interval) {
	var visit func(x *ast.Expr, obstacle string)
	visit = func(x *ast.Expr, obstacle string) {
		if x == nil {
			return
		}
		if x.Interval != nil && x.Interval.Asked != nil {
			switch pos := *x.Interval.Asked; {
			case asked != nil:
				source.Fail(pos, `a formula can ask for only one number; keep one "?", and ask for the other in a formula of its own`)
			case !x.Is(mitl.Eventually) && !x.Is(mitl.Always):
				source.Fail(pos, `only F and G can have a "?"; %s`, askedForms)
			case obstacle != "":
				source.Fail(pos, `a "?" cannot stand %s; %s`, obstacle, askedForms)
			}
			asked = x.Interval
		}
		for i, arg := range x.Args {
			visit(arg, cmp.Or(obstacle, obstacleTo(x, i)))
		}
	}
	visit(formula, "")
	return asked
}

// obstacleTo says where an operand of x stands, if a ? has no meaning there.
func obstacleTo(x *ast.Expr, operand int) string {
	switch {
	case x.Kind == ast.Paren, x.Is(mitl.And), x.Is(mitl.Or), x.Is(mitl.Always), x.Is(mitl.Implies) && operand == 1:
		return ""
	case x.Kind == ast.Quantifier && x.Logic == mitl.And:
		return ""
	case x.Kind == ast.Quantifier:
		return `under "exists", which can go inside the F instead`
	case x.Is(mitl.Not):
		return "under a negation"
	case x.Is(mitl.Implies):
		return `on the left of "->"`
	case x.Kind == ast.Logic && x.Logic.IsTemporal():
		return "under a temporal operator other than G"
	}
	return "inside " + x.Quote()
}

// askedInterval completes an interval that ends in ?, of which in has the start.
func (e env) askedInterval(x *ast.Interval, in mitl.Interval) mitl.Interval {
	if x != e.asked {
		source.Fail(*x.Asked, `only a formula that is checked on a model can ask for a number; write a time in place of the "?"`)
	}
	if in.Low.Sign() != 0 {
		source.Fail(x.Low.Pos, `an interval that ends in "?" must start at 0; %s`, askedForms)
	}
	in.Asked = true
	in.HighOpen = x.HighOpen
	return in
}
