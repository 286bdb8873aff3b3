package elab

import (
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// entity is what a name or an expression stands for. Besides those here, there are value,
// storage, selection, *dataType, *function, *message, received and endpoint.
type entity interface {
	describe() string // as in "a clock"
}

// nothing is what a void function yields.
type nothing struct{ effect model.Expr }

// broken is the meaning of a name whose declaration has a mistake. Using it is no new mistake.
type broken struct{}

// omitted is the meaning of a name that is no part of the model. Only using it is a mistake.
type omitted struct{ err error }

// process is one automaton as a question sees it, or any other group of names.
type process struct {
	parts map[string]entity // its locations and labels

	inside   env // whose scope has its parameters and declarations
	template *ast.Template
	args     []argument
}

// family is the instances of a template, or any other list of entities of one shape.
// With several parameters, each item is a family again.
type family struct {
	low   int64
	items []entity
}

func (value) describe() string       { return "a value" }
func (nothing) describe() string     { return "a statement without a value" }
func (broken) describe() string      { return "a mistake" }
func (omitted) describe() string     { return "a name that is left out" }
func (*dataType) describe() string   { return "a type" }
func (*function) describe() string   { return "a function" }
func (*process) describe() string    { return "a process" }
func (*family) describe() string     { return "a set of processes" }
func (s selection) describe() string { return s.choices[0].describe() }

// is reports whether the dynamic type of x is T.
func is[T, Interface any](x Interface) bool {
	_, ok := any(x).(T)
	return ok
}

// isKind reports whether meaning is storage of this kind.
func isKind(meaning entity, kind ast.TypeKind) bool {
	p, ok := meaning.(storage)
	return ok && p.typ.kind == kind
}

// isAggregate reports whether meaning is an array or a struct of numbers.
func isAggregate(meaning entity) bool {
	p, ok := meaning.(storage)
	return ok && p.typ.isData() && !p.typ.isNumber()
}

// memberOf returns owner.name, or nil.
func memberOf(owner entity, name string) entity {
	switch owner := owner.(type) {
	case *process:
		if part := owner.parts[name]; part != nil || owner.inside.scope == nil {
			return part
		}
		return owner.inside.scope.names[name].entity
	case received:
		if name == senderField {
			return owner.from
		}
		return memberOf(owner.fields, name)
	case storage:
		for _, f := range owner.typ.fields {
			if f.name == name {
				return owner.field(f)
			}
		}
	}
	return nil
}

// memberNames lists the names for which memberOf finds something, in order.
func memberNames(owner entity) (names []string) {
	switch owner := owner.(type) {
	case *process:
		names = slices.Collect(maps.Keys(owner.parts))
		if owner.inside.scope != nil {
			names = slices.AppendSeq(names, maps.Keys(owner.inside.scope.names))
		}
	case received:
		names = append(memberNames(owner.fields), senderField)
	case storage:
		names = owner.typ.fieldNames()
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// indicesOf returns the indices of an array or a family, which may be none.
func indicesOf(meaning entity) (indices model.Range, ok bool) {
	switch meaning := meaning.(type) {
	case *family:
		return model.Range{Min: meaning.low, Max: meaning.low + int64(len(meaning.items)) - 1}, true
	case storage:
		return meaning.typ.values, meaning.typ.kind == ast.Array
	}
	return indices, false
}

// itemOf returns one item of an array or a family. The index must be in range.
func itemOf(meaning entity, index int64) entity {
	if f, ok := meaning.(*family); ok {
		return f.items[index-f.low]
	}
	return meaning.(storage).element(index)
}

// itemsOf lists the items of an array or a family.
func itemsOf(meaning entity) (items []entity) {
	if f, ok := meaning.(*family); ok {
		return f.items
	}
	for part := range meaning.(storage).parts {
		items = append(items, part)
	}
	return items
}

// dimensions returns how many indices pick one process of f.
func (f *family) dimensions() int {
	if inner, ok := f.items[0].(*family); ok {
		return 1 + inner.dimensions()
	}
	return 1
}
