package slice

import (
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// function is a function of the file.
//
// One that changes nothing but its own variables is pure. Its parameters do not depend on its
// arguments, since it is enough that the value of each call does. So max(rounds, 1) in one place
// does not make max(n, 1) in another depend on rounds.
type function struct {
	decl *ast.Function
	home *scope

	params []meaning
	result meaning
	called *node // decides whether a call runs; nil until the function is analysed
	impure bool
}

func (a *analysis) function(f *function) {
	if f.called != nil {
		return
	}
	f.called = &node{}
	w := walk{analysis: a, scope: f.home, inside: f}.nested()
	f.result = w.cell(f.decl.Name, w.shapeOf(f.decl.Result), local)
	f.params = w.parameters(f.decl.Params)
	before := a.effects
	w.statement(f.decl.Body)
	a.effects = before
}

func (w walk) call(x *ast.Expr) meaning {
	callee, args := w.operand(x.Args[0]), x.Args[1:]
	f := callee.function
	if f != nil {
		w.function(f)
	}
	if f == nil || len(f.params) != len(args) { // a process, a built-in function or a mistake
		for _, arg := range args {
			callee.index = join(callee.index, w.value(arg))
		}
		return callee
	}
	w.calls[x] = f
	w.tests = false
	value := join(f.result.node, callee.index)
	for i, param := range f.params {
		given := w.pass(param, args[i], f.impure, !param.private)
		if !f.impure {
			value = join(value, given)
		}
	}
	if f.impure {
		w.effects++
		f.called.dependOn(w.control)
	}
	if f.impure && w.inside != nil {
		w.inside.impure = true
		f.called.dependOn(w.inside.called)
	}
	return meaning{node: new(node).dependOn(value), shape: f.result.shape}
}

// pass analyses an argument, and returns what it depends on. If linked, the parameter does too.
func (w walk) pass(param meaning, arg *ast.Expr, linked, byReference bool) *node {
	before := w.effects
	m := w.operand(arg)
	w.tests = byReference // To pass a clock is not to read it.
	given := w.read(m, arg)
	if w.effects > before {
		w.addRoot(param.node, arg.Pos) // so that the argument stays
	}
	if !linked {
		return given
	}
	param.node.dependOn(given)
	// Even through a const reference, a clock can be given a rate.
	if byReference && (!param.shape.constant || param.shape.isClock() || param.shape.kind == ast.Struct) {
		for _, n := range m.variables() {
			param.node.alias(n)
		}
	}
	return given
}

// statement analyses a statement of a function, and returns what decides whether it returns.
func (w walk) statement(s *ast.Stmt) (exit *node) {
	if s.Kind == ast.While || s.Kind == ast.DoWhile || s.Kind == ast.Each {
		w.control = new(node).dependOn(w.control)
	}
	w.controls[s] = w.control
	switch s.Kind {
	case ast.Declare:
		w.declare(s.Decl)
	case ast.Do:
		w.value(s.Expr)
	case ast.Assert:
		w.inside.impure = true
		w.addRoot(join(w.value(s.Expr), join(w.control, w.inside.called)), s.Pos)
	case ast.Return:
		w.inside.result.node.dependOn(w.control)
		if s.Expr != nil {
			w.inside.result.node.dependOn(w.value(s.Expr))
		}
		return w.control
	case ast.If:
		w.control = join(w.control, w.value(s.Expr))
		return join(w.statement(s.Body[0]), w.statement(s.Body[1]))
	case ast.While, ast.DoWhile:
		w.control.dependOn(w.value(s.Expr))
		exit = w.statement(s.Body[0])
		w.control.dependOn(exit)
	case ast.Each:
		exit = w.bind(s.Decl.(*ast.Variable)).statement(s.Body[0])
		w.control.dependOn(exit)
	case ast.Block:
		w = w.nested()
		for _, inner := range s.Body {
			leaves := w.statement(inner)
			exit = join(exit, leaves)
			w.control = join(w.control, leaves)
		}
	}
	return exit
}
