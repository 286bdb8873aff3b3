package elab

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// value is a Boolean or a number: unit times expr.
//
// A run computes with whole numbers only, so decimals and durations live in the unit, which is
// known while loading. n * 150ms is the unit 3/20 times n. To add two values, both are first
// counted in the largest unit that divides their own: n + 0.5 is 1/2 times (n*2 + 1).
type value struct {
	expr   model.Expr
	isBool bool
	enum   *enum // nil for a plain number
	kind   ast.NumberKind
	unit   exact.Number // never 0, and 1 for a Boolean or a Whole number

	// Only a checked dialect keeps track of these.
	span      model.Range // of expr
	truncated *ast.Expr   // a division inside it that can drop a remainder
}

// inConstant stands for a division that dropped a remainder where a constant was declared.
var inConstant = &ast.Expr{}

var one = exact.Int(1)

// scalar returns a Boolean or a whole number.
func scalar(x model.Expr, isBool bool) value {
	v := value{expr: x, isBool: isBool, unit: one}
	if isBool {
		v.span.Max = 1
	} else if c, known := x.(model.Const); known {
		v.span = model.Range{Min: int64(c), Max: int64(c)}
	}
	return v
}

// typed returns x as a value of a type of numbers.
func typed(x model.Expr, t *dataType) value {
	v := scalar(x, t.kind == ast.Bool)
	v.enum = t.enum
	return v
}

// withExpr returns another value of the type of v, which is a Boolean or a whole number.
func (v value) withExpr(x model.Expr) value {
	other := scalar(x, v.isBool)
	other.enum = v.enum
	return other
}

func literal(n int64) value { return scalar(model.Const(n), false) }

// fixed returns a number that is known while loading.
func fixed(kind ast.NumberKind, number exact.Number, pos source.Pos) value {
	checkSize(number, pos)
	v := literal(1)
	if n, _ := number.Int64(); kind == ast.Whole || number.Sign() == 0 {
		v = literal(n)
	} else {
		v.unit = number
	}
	v.kind = kind
	return v
}

// measured fills in the span of a value that was read from the state.
func (e env) measured(v value) value {
	if e.checked && !v.isBool {
		v.span, _ = e.net.RangeOf(v.expr)
	}
	return v
}

// constant returns the number that v is, if it is known before the model runs.
func (v value) constant() (exact.Number, bool) {
	n, known := v.expr.(model.Const)
	if v.kind == ast.Whole {
		return exact.Int(int64(n)), known
	}
	return v.unit.Mul(exact.Int(int64(n))), known
}

func (v value) isZero() bool { return v.expr == model.Expr(model.Const(0)) }

// after returns v with something that must run first.
func (v value) after(setup ...model.Expr) value {
	v.expr = seq(append(setup, v.expr)...)
	return v
}

// truth returns v as 0 or 1.
func (v value) truth() model.Expr {
	if v.isBool {
		return v.expr
	}
	return model.Apply(model.Unequal, v.expr, model.Const(0))
}

// as converts v for a cell of type t.
func (v value) as(t *dataType) model.Expr {
	if t.kind == ast.Bool {
		return v.truth()
	}
	return v.expr
}
