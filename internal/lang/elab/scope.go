package elab

import (
	"maps"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// scope is one level of names: those of the network, an automaton or a block, or else the one
// name that a select, a quantifier or an unrolled loop binds to one value after another.
type scope struct {
	outer   *scope
	names   map[string]binding
	visible int // how many of them can be seen, in the order of their declarations

	bound string
	value int64
	typ   *dataType // that the value comes from, if that has a name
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

func (e env) bind(name string, value int64) env {
	e.scope = &scope{outer: e.scope, bound: name, value: value}
	return e
}

func (e env) expectNew(name ast.Name) {
	if earlier, taken := e.scope.names[name.Text]; taken {
		source.Throw(e.words.declaredTwice(name, earlier.entity))
	}
}

func (e env) define(name ast.Name, meaning entity) {
	e.expectNew(name)
	e.scope.names[name.Text] = binding{meaning, len(e.scope.names)}
}

// find returns the meaning of name, or nil.
func (s *scope) find(name string) entity {
	for ; s != nil; s = s.outer {
		if s.binds(name) {
			return s.boundEntity()
		}
		if b, found := s.names[name]; found && b.order < s.visible {
			return b.entity
		}
	}
	return nil
}

func (s *scope) boundEntity() value {
	v := literal(s.value)
	if s.typ != nil {
		v.enum = s.typ.enum
	}
	return v
}

func (s *scope) has(name string) bool { return s.find(name) != nil }

func (s *scope) binds(name string) bool { return s.names == nil && s.bound == name }

// boundValue returns the present value of a name that a select, a quantifier or a loop binds.
func (s *scope) boundValue(name string) (value int64, found bool) {
	binder := s
	for binder != nil && !binder.binds(name) {
		binder = binder.outer
	}
	if binder == nil {
		return 0, false
	}
	for ; s != binder; s = s.outer {
		if b, hidden := s.names[name]; hidden && b.order < s.visible {
			return 0, false
		}
	}
	return binder.value, true
}

// allNames lists the names of s and of the scopes around it, even those that cannot be seen yet.
func (s *scope) allNames() (names []string) {
	for ; s != nil; s = s.outer {
		names = slices.AppendSeq(names, maps.Keys(s.names))
		if s.names == nil {
			names = append(names, s.bound)
		}
	}
	return names
}

func (s *scope) outermost() *scope {
	for s.outer != nil {
		s = s.outer
	}
	return s
}

var capitalBooleans = map[string]model.Const{"True": 1, "TRUE": 1, "False": 0, "FALSE": 0}

func (e env) lookup(name string, pos source.Pos) entity {
	meaning := e.scope.find(name)
	if truth, isBoolean := capitalBooleans[name]; isBoolean && meaning == nil && e.capitalBooleans {
		return scalar(truth, true)
	}
	if meaning == nil {
		source.Throw(e.words.unknownName(e, name, pos))
	}
	if m, isMessage := meaning.(*message); isMessage {
		e.refuseMessage(m, pos)
	}
	return usable(meaning)
}

// usable ends the work on something that has a mistake already, or is left out.
func usable(meaning entity) entity {
	if is[broken](sample(meaning)) {
		source.Throw(source.ErrReported)
	}
	if gone, ok := sample(meaning).(omitted); ok {
		source.Throw(gone.err)
	}
	return meaning
}

// each calls visit for every combination of the values of some bound names.
func (e env) each(bound []*ast.Variable, visit func(env)) {
	if len(bound) == 0 {
		visit(e)
		return
	}
	v := bound[0]
	if _, taken := e.scope.boundValue(v.Text); taken && e.checked && e.frame == nil && v.Text != "_" {
		source.Fail(v.Pos, `%s is already the variable of an outer "for" or quantifier; choose another name`, v.Text)
	}
	values := e.domain(v.Type)
	typ, _ := e.scope.find(v.Type.Name).(*dataType)
	if count(values) > maxCells && e.costs.valueAhead == 0 { // Otherwise the budget refuses it in time.
		source.Fail(v.Pos, "%s ranges over more than %d values; make its range smaller", v.Text, maxCells)
	}
	e.spend(e.costs.valueAhead*int(min(max(count(values), 0), MaxParts+1)), v.Pos)
	if count(values) <= 0 && e.inFormula && e.scope.outer == nil {
		e.warn(v.Pos, "the range of %s is %d..%d, which is empty, so what follows is not checked", v.Text, values.Min, values.Max)
	}
	for value := values.Min; value <= values.Max; value++ {
		e.spend(e.costs.value, v.Pos)
		inner := e.bind(v.Text, value)
		inner.scope.typ = typ
		inner.each(bound[1:], visit)
	}
}
