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

// Type is what a written type comes to. All but Const are about its innermost elements.
type Type struct {
	Const   bool
	Bounded bool
	Values  model.Range
	Channel model.ChannelKind
	Urgent  bool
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

// Copies reports whether the i-th parameter of the instance's template is a variable or a table of
// the instance's own.
func (p Instance) Copies(i int, name string) bool {
	return p.args[i].shared == nil && is[storage](p.e.scope.find(name))
}

// Before returns s as it was just before name was declared.
func (s Scope) Before(name string) Scope {
	all := s.e.scope
	s.e.scope = &scope{outer: all.outer, names: all.names, visible: all.names[name].order}
	return s
}

// Spend pays for one step of the caller's work.
func (s Scope) Spend(pos source.Pos) { s.e.spend(1, pos) }

// Constant computes x, which must not depend on the state.
func (s Scope) Constant(x *ast.Expr) (value int64, isBool bool) {
	isBool = s.e.observing("a constant").value(x).isBool
	return s.e.constant(x), isBool
}

// Initial returns the initial value of v as it is written, or else as it is overridden.
func (s Scope) Initial(v *ast.Variable) *ast.Expr { return cmp.Or(s.e.overrides[v], v.Init) }

// Resolve returns what a written type comes to.
func (s Scope) Resolve(written *ast.Type) Type {
	t := s.e.resolve(written)
	base := t.base()
	return Type{Const: t.constant, Bounded: base.bounded, Values: base.values, Channel: base.channel, Urgent: base.urgent}
}

// IndexType returns the type that the indices of an array have, or nil if it has a plain size.
func (s Scope) IndexType(array *ast.Type) *ast.Type { return s.e.indexType(array) }

// Table returns the values of a constant array of numbers.
func (s Scope) Table(name string) []int64 { return s.e.scope.find(name).(storage).lanes[0].values }

// Assigns reports whether a template may assign name.
func (s Scope) Assigns(t *ast.Template, name string) bool { return s.e.writes.Assigns(t, name) }
