package uppaal

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

var connectives = map[model.Op]mitl.Op{model.And: mitl.And, model.Or: mitl.Or}

// formula flattens a condition that may compare clocks: a guard, an invariant or a query.
func (e env) formula(x *ast.Expr) *mitl.Formula {
	e.spend(6, x.Pos())
	switch {
	case x.Kind == ast.Deadlock && e.quoting:
		return &mitl.Formula{Op: mitl.Deadlock, Pos: x.Pos()}
	case x.Kind == ast.Not:
		return e.connect(mitl.Not, e.formula(x.Args[0]))
	case x.Kind == ast.Imply:
		return e.implication(e.formula(x.Args[0]), x.Args[1])
	case x.Kind == ast.Binary && x.Op >= model.And:
		left := e.formula(x.Args[0])
		if isConstant(left, x.Op == model.Or) {
			return left
		}
		return e.connect(connectives[x.Op], left, e.formula(x.Args[1]))
	case x.Kind == ast.Binary && x.Op >= model.Less:
		return e.comparison(x)
	case x.Kind == ast.Forall || x.Kind == ast.Exists:
		var parts []*mitl.Formula
		e.each(x.Bound, func(inner env) { parts = append(parts, inner.formula(x.Args[0])) })
		return e.connect(map[ast.ExprKind]mitl.Op{ast.Forall: mitl.And, ast.Exists: mitl.Or}[x.Kind], parts...)
	case x.Kind == ast.Choice:
		return e.conditional(x)
	}
	return e.atom(e.number(x).truth(), x)
}

func (e env) conditional(x *ast.Expr) *mitl.Formula {
	test := e.formula(x.Args[0])
	switch {
	case isConstant(test, true):
		return e.formula(x.Args[1])
	case isConstant(test, false):
		return e.formula(x.Args[2])
	}
	then, otherwise := e.formula(x.Args[1]), e.formula(x.Args[2])
	if test.Op == mitl.State && then.Op == mitl.State && otherwise.Op == mitl.State {
		return e.atom(model.Cond{If: test.Expr, Then: then.Expr, Else: otherwise.Expr}, x)
	}
	opposite := e.connect(mitl.Not, e.formula(x.Args[0])) // flattened again, so that the copy is paid for
	return e.cases([]*mitl.Formula{test, opposite}, []*mitl.Formula{then, otherwise})
}

func isConstant(f *mitl.Formula, value bool) bool {
	return f.Op == mitl.State && f.Expr == model.Expr(model.Bool(value))
}

func (e env) implication(premise *mitl.Formula, conclusion *ast.Expr) *mitl.Formula {
	switch {
	case isConstant(premise, false):
		return mitl.Constant(true)
	case isConstant(premise, true):
		return e.formula(conclusion)
	}
	return e.connect(mitl.Implies, premise, e.formula(conclusion))
}

// connect applies a connective, without the constants that make no difference to it.
func (e env) connect(op mitl.Op, args ...*mitl.Formula) *mitl.Formula {
	if op == mitl.And || op == mitl.Or {
		switch args = slices.DeleteFunc(args, func(f *mitl.Formula) bool { return isConstant(f, op == mitl.And) }); len(args) {
		case 0:
			return mitl.Constant(op == mitl.And)
		case 1:
			return args[0]
		}
	}
	f := mitl.New(op, args...)
	if f.Pos = args[0].Pos; e.quoting || slices.ContainsFunc(args, func(arg *mitl.Formula) bool { return arg.Op != mitl.State }) {
		return f
	}
	discrete, _ := f.Discrete()
	return mitl.Atom(discrete, "")
}

// cases is the result whose condition holds. Exactly one of the conditions does.
func (e env) cases(conditions, results []*mitl.Formula) *mitl.Formula {
	inner, outer := mitl.And, mitl.Or
	if e.invariant {
		inner, outer = mitl.Implies, mitl.And
	}
	parts := make([]*mitl.Formula, len(results))
	for i := range parts {
		parts[i] = e.connect(inner, conditions[i], results[i])
	}
	return e.connect(outer, parts...)
}

func (e env) atom(value model.Expr, x *ast.Expr) *mitl.Formula {
	f := &mitl.Formula{Op: mitl.State, Expr: value, Pos: x.Pos()}
	if e.quoting {
		f.Text = e.quote(x.Span)
	}
	return f
}

// quote returns a piece of the file, with the values of selected and quantified names filled in.
func (e env) quote(s ast.Span) string {
	text := s.Fill(func(name string) string {
		if value, ok := e.scope.find(name).(chosen); ok {
			return strconv.FormatInt(int64(value), 10)
		}
		return name
	})
	e.spend(len(text)/bytesPerWork, s.Pos())
	return text
}
