package uppaal

import (
	"maps"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// entity is what a name or an expression stands for.
type entity interface{ describe() string }

// number is a whole number or a truth value.
type number struct {
	expr   model.Expr
	isBool bool
}

// chosen is the present value of a name that a select, a quantifier or an unrolled loop binds.
type chosen int64

// nothing is what a void function yields.
type nothing struct{ effect model.Expr }

func (number) describe() string    { return "a value" }
func (chosen) describe() string    { return "a value" }
func (nothing) describe() string   { return "a statement without a value" }
func (*dataType) describe() string { return "a type" }
func (*function) describe() string { return "a function" }
func (*process) describe() string  { return "a process" }
func (*family) describe() string   { return "a set of processes" }

// scope is one level of names. A function or a template sees only those declared before it.
type scope struct {
	outer   *scope
	names   map[string]binding
	visible int
}

type binding struct {
	entity
	order int
}

func (e env) nested() env {
	e.scope = &scope{outer: e.scope, names: map[string]binding{}, visible: math.MaxInt}
	return e
}

// soFar returns e without the names that its scope will get later.
func (e env) soFar() env {
	e.scope = &scope{outer: e.scope.outer, names: e.scope.names, visible: len(e.scope.names)}
	return e
}

// before returns s as it was just before name was declared.
func (s *scope) before(name string) *scope {
	return &scope{outer: s.outer, names: s.names, visible: s.names[name].order}
}

func (e env) with(name ast.Name, meaning entity) env {
	e = e.nested()
	e.define(name, meaning)
	return e
}

func (e env) define(name ast.Name, meaning entity) {
	if earlier, taken := e.scope.names[name.Text]; taken {
		ast.Fail(name.Pos, "%s is already declared, as %s; rename one of the two", name.Text, earlier.describe())
	}
	e.scope.names[name.Text] = binding{meaning, len(e.scope.names)}
}

func (s *scope) find(name string) entity {
	for ; s != nil; s = s.outer {
		if b, found := s.names[name]; found && b.order < s.visible {
			return b.entity
		}
	}
	return nil
}

func (e env) lookup(name string, pos source.Pos) entity {
	if meaning := e.scope.find(name); meaning != nil {
		return meaning
	}
	var known []string
	for s := e.scope; s != nil; s = s.outer {
		if _, later := s.names[name]; later {
			ast.Fail(pos, "%s is used before it is declared; move its declaration up", name)
		}
		known = slices.AppendSeq(known, maps.Keys(s.names))
	}
	if e.templates[name] != nil {
		ast.Fail(pos, "%s is a template; only a query can name a process, and only one that is on the system line", name)
	}
	refuseBuiltin(name, pos)
	ast.Fail(pos, "%s is not declared%s", name, source.Suggest(name, known))
	return nil
}
