package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// All clocks measure real time. A clock with a drift of d gets a tolerance instead: once negations
// are pushed inward, each of its lower bounds shrinks by the factor 1-d, and each upper bound grows by 1+d.

func (e env) declareDrift(clocks storage, x *ast.Expr) {
	e.require(x.Input)
	v := e.number(x)
	drift, known := v.constant()
	switch {
	case !known:
		source.Throw(e.words.notConstant(x))
	case v.kind == ast.Duration || drift.Sign() < 0 || drift.Cmp(one) >= 0:
		source.Fail(x.Pos, "a drift is a fraction from 0 up to below 1, and %s is not; for 1%%, write 0.01", x.Quote())
	case v.truncated != nil:
		source.Fail(x.Pos, "%s drops a remainder; write the drift as a decimal, such as 0.01", x.Quote())
	case drift.Sign() > 0:
		clocks.eachCell(func(_ int, cell storage) { e.drifts[model.ClockID(cell.id())] = drift })
	}
}

func (e env) refuseDriftingDifference(clock, minus model.ClockID, x *ast.Expr) {
	for _, id := range []model.ClockID{clock, minus} {
		if _, drifts := e.drifts[id]; drifts && minus != model.NoClock && !e.inFormula {
			source.Fail(x.Pos, "%s drifts, so its difference from another clock has no meaning; compare each with a bound, or remove the drift", e.net.Clocks[id].Name)
		}
	}
}

// inRealTime applies the drifts to a guard, which is written at x.
func (e env) inRealTime(guard model.Guard, x *ast.Expr) model.Guard {
	if len(e.drifts) == 0 {
		return guard
	}
	for i := range guard {
		guard[i].Clocks = slices.Clone(guard[i].Clocks)
		for j, c := range guard[i].Clocks {
			guard[i].Clocks[j] = e.stretched(c, x)
		}
	}
	return guard
}

func (e env) stretched(c model.Comparison, x *ast.Expr) model.Comparison {
	drift, drifts := e.drifts[c.Clock]
	if !drifts {
		return c
	}
	if !c.Op.IsUpper() {
		drift = drift.Neg()
	}
	c.Bound.Unit = c.Bound.Unit.Mul(exact.Int(1).Add(drift))
	e.addToScale(c.Bound, x)
	return c
}
