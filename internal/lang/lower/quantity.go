package lower

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// quantity is unit times count. Decimals and durations live in the unit, so that what is left for
// run time is arithmetic on whole numbers. The unit of a Whole quantity is 1.
type quantity struct {
	kind      syntax.NumberKind
	unit      exact.Number // never 0
	count     model.Expr
	span      model.Range    // of count
	truncated *syntax.Binary // a division inside it that can drop a remainder
}

// inConstant stands for a division that dropped a remainder where a constant was declared.
var inConstant = &syntax.Binary{}

var one = exact.Int(1)

// maxBits bounds the numerator and denominator of every constant, as model.MaxNumber does.
const maxBits = 61

func counted(e model.Expr, span model.Range) quantity {
	return quantity{unit: one, count: e, span: span}
}

func integer(n int64) quantity { return counted(model.Const(n), model.Range{Min: n, Max: n}) }

func fixedQuantity(kind syntax.NumberKind, value exact.Number, pos source.Pos) quantity {
	checkSize(value, pos)
	if n, _ := value.Int64(); kind == syntax.Whole || value.Sign() == 0 {
		q := integer(n)
		q.kind = kind
		return q
	}
	q := integer(1)
	q.kind, q.unit = kind, value
	return q
}

func checkSize(value exact.Number, pos source.Pos) {
	if n, whole := value.Int64(); whole && max(n, -n) <= model.MaxNumber {
		return
	}
	if r := value.Rat(); r.Num().BitLen() > maxBits || r.Denom().BitLen() > maxBits {
		fail(pos, "this number is too large or too fine: it needs more than %d bits; use a smaller or rounder one", maxBits)
	}
}

// constant returns the value of q, if it is known before the model runs.
func (q quantity) constant() (exact.Number, bool) {
	n, known := q.count.(model.Const)
	if q.kind == syntax.Whole {
		return exact.Int(int64(n)), known
	}
	return q.unit.Mul(exact.Int(int64(n))), known
}

func (q quantity) isZero() bool { return q.count == model.Expr(model.False) }

// needsUnit reports whether q cannot stand for a duration, as a plain 0 can.
func (q quantity) needsUnit() bool { return q.kind != syntax.Duration && !q.isZero() }

// compute applies op to the counts of a and b, and ignores their units.
func compute(op model.Op, a, b quantity, pos source.Pos) quantity {
	span, mayFault := op.Range(a.span, b.span)
	if mayFault && op != model.Div && op != model.Mod {
		fail(pos, "this can grow beyond 2^%d; use smaller numbers or ranges", maxBits)
	}
	result := counted(model.Apply(op, a.count, b.count), span)
	if n, known := result.count.(model.Const); known {
		return integer(int64(n))
	}
	return result
}

// inUnit returns the same quantity counted in a unit that divides its own.
func (q quantity) inUnit(unit exact.Number, pos source.Pos) quantity {
	if q.unit.Equal(unit) {
		return q
	}
	return compute(model.Mul, q, fixedQuantity(syntax.Whole, q.unit.Quo(unit), pos), pos)
}

// aligned applies an operator whose operands must be in one unit: a sum, a minimum or a comparison.
func aligned(op model.Op, a, b quantity, pos source.Pos) quantity {
	if a.kind == syntax.Duration && b.needsUnit() || b.kind == syntax.Duration && a.needsUnit() {
		fail(pos, "this mixes a duration with a plain number; give both a unit, as in 5ms or n * 1ms")
	}
	unit := a.unit
	switch {
	case a.isZero():
		unit, a.unit = b.unit, b.unit
	case b.isZero():
		b.unit = unit
	}
	if unit.Sign() < 0 || !a.unit.Equal(b.unit) {
		unit = exact.GCD(a.unit, b.unit)
		checkSize(unit, pos)
	}
	result := a.inUnit(unit, pos)
	if !b.isZero() || op != model.Add && op != model.Sub {
		result = compute(op, result, b.inUnit(unit, pos), pos)
	}
	result.unit, result.kind = unit, max(a.kind, b.kind)
	return result
}

func product(a, b quantity, pos source.Pos) quantity {
	if a.kind == syntax.Duration && b.kind == syntax.Duration {
		fail(pos, "two durations cannot be multiplied; drop the unit of one")
	}
	result := a
	switch {
	case a.kind != syntax.Whole && a.count == model.Expr(model.True):
		result = b
	case b.kind == syntax.Whole || b.count != model.Expr(model.True):
		result = compute(model.Mul, a, b, pos)
	}
	result.kind, result.unit = max(a.kind, b.kind), a.unit.Mul(b.unit)
	checkSize(result.unit, pos)
	return result
}

func (c Context) quotient(n *syntax.Binary, a, b quantity) quantity {
	if b.isZero() {
		err := source.Errorf(n.Pos(), "%s divides by zero", c.Describe(n))
		if c.faultUnlessProtected(err); a.kind != syntax.Whole || b.kind != syntax.Whole {
			panic(mistake{err, true})
		}
	}
	divisor, known := b.constant()
	if a.kind == syntax.Whole && b.kind == syntax.Whole && (n.Op == model.Mod || !c.exactDivision) {
		result := compute(n.Op, a, b, n.Pos())
		if n.Op == model.Div && !b.isZero() && (!known || !divides(divisor, a)) {
			result.truncated = n
		}
		return result
	}
	switch {
	case n.Op == model.Mod:
		fail(n.Pos(), `"%%" needs whole numbers on both sides`)
	case !known:
		fail(n.Pos(), "a decimal or a duration can be divided only by a constant")
	case b.kind == syntax.Duration && a.kind != syntax.Duration:
		fail(n.Pos(), "a plain number cannot be divided by a duration")
	}
	result := product(a, fixedQuantity(syntax.Decimal, one.Quo(divisor), n.Pos()), n.Pos())
	if b.kind == syntax.Duration {
		result.kind = syntax.Decimal
	}
	return result
}

func divides(divisor exact.Number, q quantity) bool {
	value, known := q.constant()
	return divisor.Abs().Equal(one) || known && value.Quo(divisor).IsInt()
}
