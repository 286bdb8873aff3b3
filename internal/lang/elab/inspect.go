package elab

import (
	"cmp"
	"iter"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Scope lets package convert ask what the names of an imported model came to. Unlike all else
// here, its methods throw their mistakes, for source.Catch.
type Scope struct{ e env }

// Instance is one process of an imported model.
type Instance struct {
	Scope
	args []argument
}

// Globals returns the scope of the global declarations.
func (m *Model) Globals() Scope {
	e := m.queries
	e.scope = e.scope.outer
	return Scope{e}
}

// Queries returns the scope of a query, which also has the processes.
func (m *Model) Queries() Scope {
	e := m.queries
	e.budget = &Budget{}
	return Scope{e}
}

// Instances yields the processes of one name on the system line, each with the values of its
// free parameters.
func (m *Model) Instances(name string) iter.Seq2[[]int64, Instance] {
	return func(yield func([]int64, Instance) bool) { m.instances(m.queries.scope.find(name), nil, yield) }
}

func (m *Model) instances(meaning entity, values []int64, yield func([]int64, Instance) bool) (more bool) {
	if p, ok := meaning.(*process); ok {
		inside := Scope{p.inside}.Before(p.template.Locations[0].Text)
		return yield(values, Instance{inside, p.args})
	}
	f := meaning.(*family)
	for i, item := range f.items {
		if !m.instances(item, append(values, f.low+int64(i)), yield) {
			return false
		}
	}
	return true
}

// Shares reports whether the i-th parameter of the instance's template is passed by reference.
func (p Instance) Shares(i int) bool { return p.args[i].shared != nil }

// Before returns s as it was just before name was declared.
func (s Scope) Before(name string) Scope {
	all := s.e.scope
	s.e.scope = &scope{outer: all.outer, names: all.names, visible: all.names[name].order}
	return s
}

// Bind returns s with one more constant.
func (s Scope) Bind(name string, value int64) Scope { return Scope{s.e.bind(name, value)} }

// Spend pays for one step of the caller's work.
func (s Scope) Spend(pos source.Pos) { s.e.spend(1, pos) }

// Constant computes x, which must not depend on the state.
func (s Scope) Constant(x *ast.Expr) int64 { return s.e.constant(x) }

// Initial returns the initial value of v as it is written, or else as it is overridden.
func (s Scope) Initial(v *ast.Variable) *ast.Expr { return cmp.Or(s.e.overrides[v], v.Init) }

// Omission returns why a name that s itself declares is no part of the model, or nil if it is one.
func (s Scope) Omission(name string) error {
	gone, _ := s.e.scope.names[name].entity.(omitted)
	return gone.err
}

// Computed returns the initial value of a constant or a variable of s itself, as a number or a list.
func (s Scope) Computed(name ast.Name) *ast.Expr {
	meaning := s.e.scope.names[name.Text].entity
	if v, ok := meaning.(value); ok {
		return ast.Literal(s.e.compute(v.expr, name.Pos), name.Pos)
	}
	return s.computed(meaning.(storage).unnamed(), name.Pos)
}

func (s Scope) computed(p storage, pos source.Pos) *ast.Expr {
	switch {
	case p.typ.kind == ast.Clock:
		start, _ := s.e.starts[model.ClockID(p.id())].at.expr.(model.Const)
		return ast.Literal(int64(start), pos)
	case p.typ.isNumber() && p.isTable():
		return ast.Literal(p.lanes[0].values[p.position], pos)
	case p.typ.isNumber():
		return ast.Literal(s.e.net.Variables[p.id()].Initial, pos)
	}
	list := &ast.Expr{Kind: ast.List, Pos: pos}
	for part := range p.parts {
		list.Args = append(list.Args, s.computed(part, pos))
	}
	return list
}

// Values returns the range of a type of numbers.
func (s Scope) Values(written *ast.Type) model.Range { return s.e.resolve(written).values }

// Assigns reports whether a template may assign name.
func (s Scope) Assigns(t *ast.Template, name string) bool { return s.e.writes.Assigns(t, name) }

// Respell returns one of TACK's formulas with full names, such as P.cs for P_cs.
func (s Scope) Respell(x *ast.Expr) *ast.Expr {
	return s.e.nested().respell(x, flatNames(s.e.net), false)
}
