package translate

import (
	"math/bits"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Operators that are not linear are split into cases: by choice up to fewCases, and by need up to maxCases.
const (
	fewCases = 64
	maxCases = 1024
)

func (v value) count() int64 { return v.Max - v.Min + 1 }

// operate applies any operator but And and Or, in linear arithmetic.
func (x *execution) operate(op model.Op, a, b value) value {
	if op >= model.Less {
		return x.truth(x.order(op, a, b))
	}
	switch op {
	case model.Div, model.Mod:
		x.failIf(x.is(b, 0))
	case model.ShiftLeft, model.ShiftRight:
		b = x.confine(b, model.Range{Max: model.MaxShift})
	}
	if r, _ := op.Range(a.Range, b.Range); r.Size() >= model.MaxNumber {
		x.err = needsZones("arithmetic whose result could pass 2^61")
		return x.constant(0)
	}
	return x.compute(op, a, b)
}

func (t *translator) compute(op model.Op, a, b value) value {
	if a.isConstant() && b.isConstant() {
		n, _ := op.Compute(a.Min, b.Min) // the caller has noted the fault
		return t.constant(n)
	}
	r, _ := op.Range(a.Range, b.Range)
	x, y := t.as(smt.Whole, a), t.as(smt.Whole, b)
	switch {
	case op == model.Add:
		return t.value(t.Add(x, y), r)
	case op == model.Sub:
		return t.value(t.Sub(x, y), r)
	case op == model.Min:
		return t.value(t.Ite(t.Less(x, y), x, y), r)
	case op == model.Max:
		return t.value(t.Ite(t.Less(x, y), y, x), r)
	case op == model.Mul && a.count() < b.count():
		return t.compute(op, b, a)
	case op == model.Mul && b.isConstant():
		return t.value(t.Scale(b.Min, x), r)
	case b.isConstant() && a.count() <= fewCases:
		return t.cases(a, func(n int64) value { return t.compute(op, t.constant(n), b) })
	case (op == model.BitAnd || op == model.BitOr || op == model.BitXor) && max(a.count(), b.count()) > fewCases:
		return t.value(t.bitwise(op, a, b), r)
	case b.isConstant():
		return t.value(t.byConstant(op, x, b.Min), r)
	case b.count() > maxCases:
		t.err = needsZones("the operator %s on two variables with more than %d values each", op, maxCases)
		return t.constant(0)
	}
	return t.cases(b, func(n int64) value { return t.compute(op, a, t.constant(n)) })
}

// byConstant shifts or divides x by n.
func (t *translator) byConstant(op model.Op, x *smt.Term, n int64) *smt.Term {
	switch {
	case op == model.ShiftLeft:
		return t.Scale(t.constant(1<<n).Min, x)
	case op == model.ShiftRight:
		return t.FloorDiv(x, t.constant(1<<n).Min)
	case n == 0:
		return x
	}
	size := max(n, -n)
	quotient := t.Ite(t.Less(x, t.constant(0).Term), t.Scale(-1, t.FloorDiv(t.Scale(-1, x), size)), t.FloorDiv(x, size))
	if op == model.Div {
		return t.Scale(n/size, quotient)
	}
	return t.Sub(x, t.Scale(size, quotient))
}

// bitwise works digit by digit, in two's complement.
func (t *translator) bitwise(op model.Op, a, b value) *smt.Term {
	zero := t.constant(0).Term
	digit := func(v value, weight int64) *smt.Term {
		whole := t.as(smt.Whole, v)
		return t.Not(t.Equal(t.FloorDiv(whole, weight), t.Scale(2, t.FloorDiv(whole, t.constant(2*weight).Min))))
	}
	sum, sign := zero, bits.Len64(uint64(max(a.Size(), b.Size())))
	for i := range sign + 1 {
		weight := int64(1) << i
		x, y := digit(a, weight), digit(b, weight)
		set := map[model.Op]*smt.Term{model.BitAnd: t.And(x, y), model.BitOr: t.Or(x, y), model.BitXor: t.Not(t.Equal(x, y))}[op]
		if i == sign {
			weight = -weight
		}
		sum = t.Add(sum, t.Ite(set, t.constant(weight).Term, zero))
	}
	return sum
}
