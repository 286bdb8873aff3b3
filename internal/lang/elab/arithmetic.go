package elab

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// maxBits bounds the numerator and denominator of every constant, as model.MaxNumber does.
const maxBits = 61

func checkSize(number exact.Number, pos source.Pos) {
	if n, whole := number.Int64(); whole && max(n, -n) <= model.MaxNumber {
		return
	}
	if r := number.Rat(); r.Num().BitLen() > maxBits || r.Denom().BitLen() > maxBits {
		source.Fail(pos, "this number is too large or too fine: it needs more than %d bits; use a smaller or rounder one", maxBits)
	}
}

// arithmetic applies an operator or a comparison, which is written at x.
func (e env) arithmetic(op model.Op, a, b value, x *ast.Expr) (result value) {
	switch {
	case !e.checked:
		return scalar(model.Apply(op, a.expr, b.expr), false)
	case model.BitAnd <= op && op <= model.ShiftRight:
		result = bitwise(op, a, b, x)
	case op == model.Mul && e.frame != nil && a.kind == ast.Whole && b.kind == ast.Whole:
		result = e.measured(scalar(model.Apply(op, a.expr, b.expr), false)) // Two ints rarely overflow; if so, the run faults.
	case op == model.Mul:
		result = product(a, b, x.Pos)
	case op == model.Div || op == model.Mod:
		result = e.quotient(a, b, x)
	default:
		result = aligned(op, a, b, x.Pos)
	}
	result.truncated = cmp.Or(a.truncated, b.truncated, result.truncated)
	return result
}

func bitwise(op model.Op, a, b value, x *ast.Expr) value {
	if a.kind != ast.Whole || b.kind != ast.Whole {
		source.Fail(x.Pos, `"%s" needs whole numbers on both sides`, op)
	}
	result := scalar(model.Apply(op, a.expr, b.expr), false)
	if !is[model.Const](result.expr) {
		result.span, _ = op.Range(a.span, b.span)
	}
	return result
}

// unitless applies op to the expressions of a and b, and ignores their units.
func unitless(op model.Op, a, b value, pos source.Pos) value {
	span, mayFault := op.Range(a.span, b.span)
	if mayFault && op != model.Div && op != model.Mod {
		source.Fail(pos, "this can grow beyond 2^%d; use smaller numbers or ranges", maxBits)
	}
	result := scalar(model.Apply(op, a.expr, b.expr), false)
	if !is[model.Const](result.expr) {
		result.span = span
	}
	return result
}

// inUnit returns the same number counted in a unit that divides its own.
func (v value) inUnit(unit exact.Number, pos source.Pos) value {
	if v.unit.Equal(unit) {
		return v
	}
	return unitless(model.Mul, v, fixed(ast.Whole, v.unit.Quo(unit), pos), pos)
}

// needsUnit reports whether v cannot stand for a duration, as a plain 0 can.
func (v value) needsUnit() bool { return v.kind != ast.Duration && !v.isZero() }

// aligned applies an operator whose operands must be in one unit: a sum, a minimum or a comparison.
func aligned(op model.Op, a, b value, pos source.Pos) value {
	a, b = inOneUnit(a, b, pos)
	if b.isZero() && (op == model.Add || op == model.Sub) {
		return a
	}
	result := unitless(op, a, b, pos)
	result.unit = a.unit
	result.kind = a.kind
	return result
}

// inOneUnit returns two numbers with the same unit and kind.
func inOneUnit(a, b value, pos source.Pos) (_, _ value) {
	if a.kind == ast.Duration && b.needsUnit() || b.kind == ast.Duration && a.needsUnit() {
		source.Fail(pos, "this mixes a duration with a plain number; give both a unit, as in 5ms or n * 1ms")
	}
	switch { // Zero is the same in any unit.
	case a.isZero():
		a.unit = b.unit
	case b.isZero():
		b.unit = a.unit
	}
	unit, kind := a.unit, max(a.kind, b.kind)
	if unit.Sign() < 0 || !a.unit.Equal(b.unit) {
		unit = exact.GCD(a.unit, b.unit)
		checkSize(unit, pos)
	}
	a, b = a.inUnit(unit, pos), b.inUnit(unit, pos)
	a.unit, b.unit = unit, unit
	a.kind, b.kind = kind, kind
	return a, b
}

func product(a, b value, pos source.Pos) value {
	if a.kind == ast.Whole && b.kind == ast.Whole {
		return unitless(model.Mul, a, b, pos)
	}
	if a.kind == ast.Duration && b.kind == ast.Duration {
		source.Fail(pos, "two durations cannot be multiplied; drop the unit of one")
	}
	var result value
	switch {
	case a.isBareUnit():
		result = b
	case b.isBareUnit():
		result = a
	default:
		result = unitless(model.Mul, a, b, pos)
	}
	result.kind = max(a.kind, b.kind)
	result.unit = a.unit.Mul(b.unit)
	checkSize(result.unit, pos)
	return result
}

// isBareUnit reports whether v is its unit times 1, as 150ms is.
func (v value) isBareUnit() bool { return v.kind != ast.Whole && v.expr == model.Expr(model.Const(1)) }

func (e env) quotient(a, b value, x *ast.Expr) value {
	bothWhole := a.kind == ast.Whole && b.kind == ast.Whole
	if b.isZero() {
		err := certainFault{source.Errorf(x.Pos, "%s divides by zero", e.describe(x))}
		if !bothWhole {
			source.Throw(err) // It has no unit, so no run could compute it.
		}
		e.throwUnlessGuarded(err)
	}
	divisor, known := b.constant()
	if bothWhole && (x.Op == model.Mod || !e.exactDivision) {
		result := unitless(x.Op, a, b, x.Pos)
		if x.Op == model.Div && !b.isZero() && (!known || !divides(divisor, a)) {
			result.truncated = x
		}
		return result
	}
	switch {
	case x.Op == model.Mod:
		source.Fail(x.Pos, `"%%" needs whole numbers on both sides`)
	case !known:
		source.Fail(x.Pos, "a decimal or a duration can be divided only by a constant")
	case b.kind == ast.Duration && a.kind != ast.Duration:
		source.Fail(x.Pos, "a plain number cannot be divided by a duration")
	}
	result := product(a, fixed(ast.Decimal, one.Quo(divisor), x.Pos), x.Pos)
	if b.kind == ast.Duration {
		result.kind = ast.Decimal
	}
	return result
}

func divides(divisor exact.Number, v value) bool {
	number, known := v.constant()
	return divisor.Abs().Equal(one) || known && number.Quo(divisor).IsInt()
}
