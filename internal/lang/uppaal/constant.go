package uppaal

import (
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// constant computes an expression that must not depend on the state.
func (e env) constant(x *ast.Expr) int64 {
	mark := len(e.held)
	value := e.observing("a constant").number(x).expr
	e.release(mark)
	e.expectClosed(value, x)
	return e.compute(value, x.Pos())
}

func (e env) expectClosed(value model.Expr, x *ast.Expr) {
	if !e.isClosed(value) {
		ast.Fail(x.Pos(), "%.80s is not a constant, but its value is needed while loading; declare what it reads const", x)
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
func (b *builder) compute(x model.Expr, pos source.Pos) int64 {
	if c, known := x.(model.Const); known {
		return int64(c)
	}
	m := model.Machine{Net: b.net, Values: b.initial, OnAssign: func(model.VarID) { b.spend(1, pos) }}
	value, err := m.Eval(x)
	if err != nil {
		ast.Fail(pos, "this has no value: %v", err)
	}
	return value
}

// fold computes a call now if it can. One that faults is left for the run that reaches it.
func (b *builder) fold(x model.Expr) model.Expr {
	if b.isClosed(x) && !has(x, is[model.While]) {
		if value, err := (&model.Machine{Net: b.net, Values: b.initial}).Eval(x); err == nil {
			return model.Const(value)
		}
	}
	return x
}

// overrides are the values that the user gives to constants.
type overrides map[*ast.Variable]*ast.Expr

// readOverrides matches each name with a global constant, or else with those of the templates.
func readOverrides(file *ast.File, constants map[string]string) overrides {
	known := map[string][]*ast.Variable{}
	global := constantsOf(file.Decls)
	for _, decl := range file.Decls {
		if t, ok := decl.(*ast.Template); ok {
			for name, local := range constantsOf(t.Decls) {
				known[name], known[t.Text+"."+name] = append(known[name], local...), local
			}
		}
	}
	maps.Copy(known, global)
	result := overrides{}
	// The longer name comes later, so that P.k wins over k.
	names := slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(constants))), func(a, b string) int { return len(a) - len(b) })
	for _, name := range names {
		if known[name] == nil {
			ast.Fail(source.Pos{File: file.Name}, "the model has no constant %q to set%s", name, ast.Suggest(name, known))
		}
		value := ast.ParseExpr("the value set for "+name, constants[name])
		for _, v := range known[name] {
			result[v] = value
		}
	}
	return result
}

func constantsOf(decls []ast.Decl) map[string][]*ast.Variable {
	found := map[string][]*ast.Variable{}
	for _, decl := range decls {
		if v, ok := decl.(*ast.Variable); ok && v.Type.Base().Const {
			found[v.Text] = []*ast.Variable{v}
		}
	}
	return found
}
