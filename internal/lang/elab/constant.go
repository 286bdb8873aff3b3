package elab

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

const aConstant = "a constant"

// constant computes a whole number that must not depend on the state.
func (e env) constant(x *ast.Expr) int64 {
	mark := len(e.held)
	number := e.observing(aConstant).whole(x)
	e.release(mark)
	e.expectConstant(number, x)
	return e.compute(number, x.Pos)
}

// inferred elaborates a constant whose type is that of its value.
func (e env) inferred(x *ast.Expr) value {
	defer e.release(len(e.held))
	s := e.observing(aConstant).side(x)
	number, known := s.constant()
	if !known || s.hasClocks() {
		source.Throw(e.words.notConstant(x))
	}
	if s.kind != ast.Whole {
		return fixed(s.kind, number, x.Pos)
	}
	v := s.withExpr(s.expr)
	if s.truncated != nil && !s.isBool {
		v.truncated = inConstant
	}
	return v
}

// expectConstant lets a checked dialect have only what is computed already, since it has refused
// every constant that would fault.
func (e env) expectConstant(elaborated model.Expr, x *ast.Expr) {
	if !is[model.Const](elaborated) && (e.checked || !e.isClosed(elaborated)) {
		source.Throw(e.words.notConstant(x))
	}
}

// isClosed reports whether x touches nothing but scratch variables of its own.
func (b *builder) isClosed(x model.Expr) bool {
	return !has(x, func(part model.Expr) bool {
		if is[model.Var](part) || is[model.Element](part) {
			first, _ := model.Targets(part)
			return b.busy[first]
		}
		return is[model.At](part) || is[model.SetClock](part)
	})
}

// compute evaluates x in the initial state.
func (e env) compute(x model.Expr, pos source.Pos) int64 {
	if c, known := x.(model.Const); known {
		return int64(c)
	}
	m := model.Machine{Net: e.net, Values: e.initial, OnAssign: func(model.VarID) { e.spend(1, pos) }}
	value, err := m.Eval(x)
	if err != nil {
		source.Fail(pos, "this has no value: %v", err)
	}
	return value
}

// fold computes a call now if it can. One that faults is left for the run that reaches it.
func (e env) fold(x model.Expr, pos source.Pos) model.Expr {
	hasLoop := has(x, is[model.While])
	if !e.isClosed(x) || hasLoop && (!e.checked || e.observer != aConstant) {
		return x
	}
	m := model.Machine{Net: e.net, Values: e.initial}
	if hasLoop {
		m.OnAssign = func(model.VarID) { e.spend(1, pos) }
	}
	value, err := m.Eval(x)
	if err != nil {
		return x
	}
	return model.Const(value)
}

// matchOverrides matches each name with a global constant, or else with those of the templates.
func matchOverrides(file *ast.File, values map[string]*ast.Expr) map[*ast.Variable]*ast.Expr {
	if len(values) == 0 {
		return nil
	}
	known := map[string][]*ast.Variable{}
	for _, decl := range file.Decls {
		if t, ok := decl.(*ast.Template); ok {
			for name, local := range constantsOf(t.Decls) {
				known[name] = append(known[name], local...)
				known[t.Text+"."+name] = local
			}
		}
	}
	maps.Copy(known, constantsOf(file.Decls))
	// The longer name comes later, so that P.k wins over k.
	names := slices.SortedFunc(maps.Keys(values), func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	overrides := map[*ast.Variable]*ast.Expr{}
	for _, name := range names {
		value := values[name]
		if known[name] == nil {
			source.Fail(source.Pos{File: file.Name}, "the model has no constant %q to set%s", name, source.SuggestKey(name, known))
		}
		if value.Kind == ast.Bad && file.Language != ast.Native {
			source.Throw(value.Input.Err) // even if no process has the constant
		}
		for _, v := range known[name] {
			overrides[v] = value
		}
	}
	return overrides
}

func constantsOf(decls []ast.Decl) map[string][]*ast.Variable {
	found := map[string][]*ast.Variable{}
	for _, decl := range decls {
		if v, ok := decl.(*ast.Variable); ok && v.Type.Base().Const {
			found[v.Text] = append(found[v.Text], v)
		}
	}
	return found
}
