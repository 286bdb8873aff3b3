package convert

import (
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func block(body []*ast.Stmt) *ast.Stmt { return &ast.Stmt{Kind: ast.Block, Body: body} }

func ifElse(test *ast.Expr, then, otherwise []*ast.Stmt) *ast.Stmt {
	return &ast.Stmt{Kind: ast.If, Expr: test, Body: []*ast.Stmt{block(then), block(otherwise)}}
}

// statements translates a statement of a function. The native language has no bare blocks, so
// those are merged with the block around them.
func (t translator) statements(s *ast.Stmt) []*ast.Stmt {
	t.scope.Spend(s.Pos)
	switch s.Kind {
	case ast.Declare:
		return t.declareLocal(s.Decl)
	case ast.Do:
		return t.effects(s.Expr)
	case ast.If:
		before, test := t.test(s.Expr)
		return append(before, ifElse(test, t.nested().statements(s.Body[0]), t.nested().statements(s.Body[1])))
	case ast.While:
		return []*ast.Stmt{t.while(s)}
	case ast.DoWhile:
		return []*ast.Stmt{forever(append(t.nested().statements(s.Body[0]), t.breakUnless(s.Expr)...))}
	case ast.Each:
		inner, v := t.bind(s.Decl.(*ast.Variable), reads{})
		return []*ast.Stmt{{Kind: ast.Each, Decl: v, Body: []*ast.Stmt{block(inner.statements(s.Body[0]))}}}
	case ast.Return:
		return t.returned(s.Expr)
	case ast.Assert:
		return []*ast.Stmt{do(t.builtin("assert", t.as(boolean, s.Expr)))}
	}
	var all []*ast.Stmt
	t = t.inner()
	for _, part := range s.Body {
		all = append(all, t.statements(part)...)
	}
	if len(all) == 2 && isFor(s.Body[len(s.Body)-1], s) && all[1].Kind == ast.While && startsLoop(all[0]) {
		return []*ast.Stmt{block(all)}
	}
	return all
}

// isFor reports whether a loop and a block are parts of one for with three clauses.
func isFor(loop, block *ast.Stmt) bool {
	return loop.Kind == ast.While && block.Kind == ast.Block && loop.Pos == block.Pos
}

// startsLoop reports whether s can be the first clause of a for.
func startsLoop(s *ast.Stmt) bool {
	return s.Kind == ast.Do && s.Expr.Kind == ast.Assign && s.Expr.Args[0].Kind == ast.Ident && !isPointer(s.Expr.Args[0])
}

func (t translator) declareLocal(decl ast.Decl) []*ast.Stmt {
	if typedef, ok := decl.(*ast.Typedef); ok { // A function has no types of its own, so it is written in place.
		t.define(typedef.Text, phrase{typ: t.layout(typedef.Type, typedef.Text), typedef: typedef.Type})
		return nil
	}
	v := decl.(*ast.Variable)
	l := t.layout(v.Type, v.Text)
	written := &ast.Variable{Type: l.written}
	if v.Init != nil {
		written.Init = t.initial(l, v.Init)
	}
	written.Text = t.local(v, l).x.Name
	return []*ast.Stmt{{Kind: ast.Declare, Decl: written}}
}

// test translates the condition of an if or a loop, which may start with other expressions.
func (t translator) test(x *ast.Expr) (before []*ast.Stmt, test *ast.Expr) {
	if x.Kind != ast.Comma {
		return nil, t.as(boolean, x)
	}
	last := len(x.Args) - 1
	for _, arg := range x.Args[:last] {
		before = append(before, t.effects(arg)...)
	}
	return before, t.as(boolean, x.Args[last])
}

func (t translator) breakUnless(x *ast.Expr) []*ast.Stmt {
	before, test := t.test(x)
	return append(before, ifElse(negated(test), []*ast.Stmt{{Kind: ast.Break}}, nil))
}

func forever(body []*ast.Stmt) *ast.Stmt {
	return &ast.Stmt{Kind: ast.While, Expr: truth(true), Body: []*ast.Stmt{block(body)}}
}

func (t translator) while(s *ast.Stmt) *ast.Stmt {
	round := s.Body[0]
	if s.Expr.Kind == ast.Comma {
		return forever(append(t.breakUnless(s.Expr), t.nested().statements(round)...))
	}
	loop := &ast.Stmt{Kind: ast.While, Expr: t.as(boolean, s.Expr)}
	if !isFor(s, round) {
		loop.Body = []*ast.Stmt{block(t.nested().statements(round))}
		return loop
	}
	body, next := t.nested().statements(round.Body[0]), t.statements(round.Body[1])
	if len(next) == 1 && next[0].Kind == ast.Do {
		loop.Body = []*ast.Stmt{block(body), next[0]}
	} else {
		loop.Body = []*ast.Stmt{block(append(body, next...))}
	}
	return loop
}

// returned translates a return, whose value may be nil.
func (t translator) returned(x *ast.Expr) []*ast.Stmt {
	s := &ast.Stmt{Kind: ast.Return}
	switch {
	case x == nil:
	case t.result.kind == ast.Void:
		return append(t.effects(x), s)
	default:
		s.Expr = t.as(t.result, x)
	}
	return []*ast.Stmt{s}
}
