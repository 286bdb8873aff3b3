package uppaal

import (
	"errors"
	"strconv"

	"github.com/gotatest/go-tatest/internal/lower"
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/source"
	"github.com/gotatest/go-tatest/internal/syntax"
	"github.com/gotatest/go-tatest/internal/uppaal/ast"
)

func (e env) guard(x *ast.Expr) model.Guard {
	f := e.observing("a guard").formula(x)
	if isConstant(f, false) {
		return nil
	}
	var t model.Transition
	s := skeleton{leaves: model.Scope{}}
	failAt(x, errors.Join(e.lowering.Within(s.leaves).Transition(lower.Transition{Guard: s.node(f)}, &t)...))
	for i, clause := range t.Guard {
		t.Guard[i].Clocks = nil
		for _, test := range clause.Clocks {
			t.Guard[i].Clocks = append(t.Guard[i].Clocks, s.restore(test))
		}
	}
	return t.Guard
}

func (e env) invariantOf(l *ast.Location) model.Invariant {
	if l.Invariant == nil {
		return model.Invariant{}
	}
	defer e.release(len(e.held))
	e.invariant = true
	s := skeleton{leaves: model.Scope{}}
	invariant, err := e.lowering.Within(s.leaves).Invariant(s.node(e.observing("an invariant").formula(l.Invariant)))
	failAt(l.Invariant, err)
	for i, limit := range invariant.Limits {
		invariant.Limits[i].Comparison = s.restore(limit.Comparison)
	}
	invariant.Text = l.Invariant.String()
	return invariant
}

func failAt(x *ast.Expr, err error) {
	if mistake := (*source.Error)(nil); errors.As(err, &mistake) {
		ast.Fail(x.Pos(), "%s", mistake.Message)
	}
}

// skeleton hands the connectives of a condition to package lower, which brings guards and
// invariants to their normal forms. The n-th clock comparison goes there as `clock n < 0`.
type skeleton struct {
	leaves model.Scope
	tests  []model.Comparison
}

func (s *skeleton) node(f *mitl.Formula) syntax.Node {
	switch f.Op {
	case mitl.State:
		return s.leaf(model.Value{Expr: f.Expr, Bool: true})
	case mitl.ClockTest:
		s.tests = append(s.tests, f.Clock)
		return &syntax.Binary{Op: model.Less, X: s.leaf(model.ClockName(len(s.tests) - 1)), Y: &syntax.Number{}}
	}
	n := &syntax.Logic{Op: f.Op}
	for _, arg := range f.Args {
		n.Args = append(n.Args, s.node(arg))
	}
	return n
}

func (s *skeleton) leaf(meaning model.Symbol) syntax.Node {
	name := strconv.Itoa(len(s.leaves))
	s.leaves[name] = meaning
	return &syntax.Name{Name: name}
}

func (s *skeleton) restore(standIn model.Comparison) model.Comparison {
	if standIn.Op == model.Less {
		return s.tests[standIn.Clock]
	}
	return s.tests[standIn.Clock].Negated()
}
