package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// The model has no jumps but Return. So break and continue set a scratch variable, and whatever
// follows them in their loop runs only if it is not set.

// loopJumps is that variable.
type loopJumps struct{ taken model.Expr }

// The values of loopJumps.taken.
const (
	noJump = model.Const(iota)
	continued
	broke
)

// mayJump reports whether s has a break or a continue that is not inside one of its loops.
func mayJump(s *ast.Stmt) bool {
	switch s.Kind {
	case ast.Break, ast.Continue:
		return true
	case ast.While, ast.Each:
		return false
	}
	return slices.ContainsFunc(s.Body, mayJump)
}

func (e env) jump(s *ast.Stmt) model.Expr {
	if s.Kind == ast.Break {
		return e.setJump(broke)
	}
	return e.setJump(continued)
}

func (e env) setJump(how model.Const) model.Expr {
	if e.jumps == nil {
		return nil
	}
	return model.Assign{Target: e.jumps.taken, Value: how}
}

func (e env) unlessJumped(rest model.Expr) model.Expr {
	return onlyIf(model.Apply(model.Equal, e.jumps.taken, noJump), rest)
}

// goesOn is the condition that the loop has met no break.
func (e env) goesOn() model.Expr {
	if e.jumps == nil {
		return model.True
	}
	return model.Apply(model.Unequal, e.jumps.taken, broke)
}

// inLoop returns the environment for the body of a loop.
func (e env) inLoop(body *ast.Stmt) env {
	e.jumps = nil
	if mayJump(body) {
		e.jumps = &loopJumps{e.temporary("a loop's jump", boundedInt(model.Range{Max: int64(broke)})).variable()}
		e = e.conditionally()
	}
	return e
}

func (e env) round(body *ast.Stmt) model.Expr { return seq(e.setJump(noJump), e.statement(body)) }

func (e env) while(s *ast.Stmt) model.Expr {
	e = e.inLoop(s.Body[0])
	test := e.boolean(s.Expr)
	if test == model.Expr(model.False) {
		return nil
	}
	e = e.conditionally()
	round := seq(e.round(s.Body[0]), onlyIf(e.goesOn(), e.block(s.Body[1:])))
	return seq(e.setJump(noJump), model.While{If: model.All(e.goesOn(), test), Body: orNothing(round)})
}

func (e env) forEach(bound *ast.Variable, body *ast.Stmt) model.Expr {
	values := e.domain(bound.Type)
	e = e.inLoop(body)
	if copies := count(values) * int64(e.unrolled); copies <= maxUnrolled {
		e.unrolled = int(copies)
		rounds := []model.Expr{e.setJump(noJump)}
		e.each([]*ast.Variable{bound}, func(inner env) { rounds = append(rounds, onlyIf(e.goesOn(), inner.round(body))) })
		return seq(rounds...)
	}
	counter := e.temporary(e.prefix+bound.Text, boundedInt(model.Range{Min: values.Min, Max: min(values.Max+1, widestRange.Max)}))
	counter.readOnly = true
	i := counter.variable()
	inner := e.nested()
	inner.define(bound.Name, counter)
	round := seq(inner.round(body), model.Assign{Target: i, Value: model.Apply(model.Add, i, model.Const(1))})
	loop := model.While{If: model.All(e.goesOn(), model.Apply(model.AtMost, i, model.Const(values.Max))), Body: round}
	return seq(e.setJump(noJump), model.Assign{Target: i, Value: model.Const(values.Min)}, loop)
}
