package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// power elaborates base ** exponent, which no engine knows, as repeated multiplication. A negative
// exponent is a fault, and so is a result beyond 32 bits.
func (e env) power(x *ast.Expr) value {
	if base := x.Args[0]; base.Kind == ast.Number && base.Int() == 2 {
		return scalar(model.Apply(model.ShiftLeft, model.Const(1), e.whole(x.Args[1])), false)
	}
	mark := len(e.held)
	base := e.temporary("the base of **", boundedInt(widestRange)).variable()
	exponent := e.temporary("the exponent of **", boundedInt(model.Range{Max: widestRange.Max})).variable()
	result := e.temporary("the result of **", boundedInt(widestRange)).variable()
	first, times := e.whole(x.Args[0]), e.whole(x.Args[1])
	code := seq(model.Assign{Target: base, Value: first}, model.Assign{Target: exponent, Value: times}, model.Assign{Target: result, Value: model.Const(1)})
	multiply := model.Assign{Target: result, Value: model.Apply(model.Mul, result, base)}
	if n, known := times.(model.Const); known && 0 <= n && n <= model.MaxShift {
		e.spend(4*int(n), x.Pos)
		for range n {
			code = seq(code, multiply)
		}
	} else {
		countDown := model.Assign{Target: exponent, Value: model.Apply(model.Sub, exponent, model.Const(1))}
		code = seq(code, model.Call{Function: "**", Body: model.While{If: exponent, Body: seq(multiply, countDown)}})
	}
	e.release(mark)
	return scalar(e.fold(seq(code, result), x.Pos), false)
}
