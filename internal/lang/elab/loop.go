package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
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
	e = e.inLoop(body)
	if low, high, varies := e.varyingRange(bound.Type); varies {
		return e.countUp(bound, widestRange, low, high, body)
	}
	values := e.domain(bound.Type)
	if copies := count(values) * int64(e.unrolled); copies <= maxUnrolled {
		e.unrolled = int(copies)
		rounds := []model.Expr{e.setJump(noJump)}
		e.each([]*ast.Variable{bound}, func(inner env) { rounds = append(rounds, onlyIf(e.goesOn(), inner.round(body))) })
		return seq(rounds...)
	}
	room := model.Range{Min: values.Min, Max: min(values.Max+1, widestRange.Max)}
	return e.countUp(bound, room, model.Const(values.Min), model.Const(values.Max), body)
}

// forElements elaborates `for i, y := range a` as `c := a; for i := range c { y := c[i] }`.
func (e env) forElements(s *ast.Stmt) model.Expr {
	index := *s.Decl.(*ast.Variable)
	array := index.Type.Size
	if meaning := e.operand(array); !isAggregate(meaning) || !isKind(meaning, ast.Array) {
		source.Fail(array.Pos, `%s is no array of values; write "for j := range %[1]s", with one variable`, array.Quote())
	}
	ident := func(name string) *ast.Expr { return &ast.Expr{Kind: ast.Ident, Pos: array.Pos, Name: name} }
	declare := func(name ast.Name, init *ast.Expr) *ast.Stmt {
		return &ast.Stmt{Kind: ast.Declare, Pos: name.Pos, Decl: &ast.Variable{Name: name, Type: &ast.Type{Kind: ast.Inferred}, Init: init}}
	}
	copied := ident("the copy of " + array.Quote())
	index.Type = &ast.Type{Kind: ast.Scalar, Pos: array.Pos, Size: copied}
	element := &ast.Expr{Kind: ast.Index, Pos: array.Pos, Args: []*ast.Expr{copied, ident(index.Text)}}
	round := ast.BlockOf(s.Pos, declare(*s.Element, element), s.Body[0])
	e = e.nested()
	setup := e.statement(declare(ast.Name{Text: copied.Name, Pos: array.Pos}, array))
	return seq(setup, e.forEach(&index, round))
}

// varyingRange returns the ends of a native loop's range, if they depend on the state.
func (e env) varyingRange(t *ast.Type) (low, high model.Expr, varies bool) {
	switch {
	case !e.typed:
		return nil, nil, false
	case t.Kind == ast.Int:
		low, high = e.whole(t.Low), e.whole(t.High)
	case t.Kind == ast.Scalar:
		if _, isRange := e.indicesNamed(t.Size); isRange {
			return nil, nil, false
		}
		low, high = model.Const(0), model.Apply(model.Sub, e.whole(t.Size), model.Const(1))
	default:
		return nil, nil, false
	}
	return low, high, !is[model.Const](low) || !is[model.Const](high)
}

// countUp is a loop that is not unrolled. As in Go, its ends are computed once.
func (e env) countUp(bound *ast.Variable, room model.Range, low, high model.Expr, body *ast.Stmt) model.Expr {
	var setup model.Expr
	if !is[model.Const](high) {
		last := e.temporary("the end of a loop", goTypes["int"]).variable()
		setup = model.Assign{Target: last, Value: high}
		high = last
	}
	counter := e.temporary(e.prefix+bound.Text, boundedInt(room))
	counter.readOnly = true
	i := counter.variable()
	inner := e.nested()
	inner.define(bound.Name, counter)
	round := seq(inner.round(body), model.Assign{Target: i, Value: model.Apply(model.Add, i, model.Const(1))})
	loop := model.While{If: model.All(e.goesOn(), model.Apply(model.AtMost, i, high)), Body: round}
	return seq(setup, e.setJump(noJump), model.Assign{Target: i, Value: low}, loop)
}
