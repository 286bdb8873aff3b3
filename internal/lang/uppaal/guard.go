package uppaal

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

func (e env) guard(x *ast.Expr) model.Guard {
	guard, err := e.lowering.GuardOf(e.observing("a guard").formula(x))
	failAt(x, err)
	return guard
}

func (e env) invariantOf(l *ast.Location) model.Invariant {
	if l.Invariant == nil {
		return model.Invariant{}
	}
	defer e.release(len(e.held))
	e.invariant = true
	invariant, err := e.lowering.InvariantOf(e.observing("an invariant").formula(l.Invariant), l.Invariant.String())
	failAt(l.Invariant, err)
	return invariant
}

func failAt(x *ast.Expr, err error) {
	if mistake := (*source.Error)(nil); errors.As(err, &mistake) {
		ast.Fail(x.Pos(), "%s", mistake.Message)
	}
}
