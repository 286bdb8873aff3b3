package uppaal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// dataType is a type whose names and sizes are resolved. Its kind is never Named or Scalar.
type dataType struct {
	kind     ast.TypeKind
	values   model.Range // of an Int or a Bool, or the indices of an Array
	bounded  bool        // the range was written, and is not the default
	constant bool
	elem     *dataType
	fields   []field

	urgent  bool
	channel model.ChannelKind
	payload []*dataType

	cells int // how many numbers, clocks or channels it has
	lanes int // how many of them differ in more than their indices
	depth int
}

type field struct {
	name string
	typ  *dataType
	lane int // its first
}

func boundedInt(r model.Range) *dataType {
	return &dataType{kind: ast.Int, values: r, bounded: true, cells: 1, lanes: 1}
}

func count(r model.Range) int64 { return r.Max - r.Min + 1 }

func (t *dataType) isNumber() bool { return t.kind == ast.Int || t.kind == ast.Bool }

func (t *dataType) base() *dataType {
	for t.kind == ast.Array {
		t = t.elem
	}
	return t
}

// isData reports whether t is made of numbers, as opposed to clocks or channels.
func (t *dataType) isData() bool { return t.base().isNumber() || t.base().kind == ast.Struct }

func (t *dataType) String() string {
	switch t.kind {
	case ast.Int:
		return fmt.Sprintf("int[%d,%d]", t.values.Min, t.values.Max)
	case ast.Array:
		return fmt.Sprintf("array %d..%d of %s", t.values.Min, t.values.Max, t.elem)
	case ast.Struct:
		var text strings.Builder
		for _, f := range t.fields {
			fmt.Fprintf(&text, " %s %s;", f.typ, f.name)
		}
		return "struct {" + text.String() + " }"
	}
	return map[ast.TypeKind]string{ast.Bool: "bool", ast.Clock: "clock", ast.Chan: "chan", ast.Void: "void"}[t.kind]
}

// fits reports whether two types have the same cells. Ranges are checked when a value is stored.
func (t *dataType) fits(other *dataType) bool {
	switch {
	case t.isNumber() || t.kind != other.kind:
		return t.isNumber() && other.isNumber()
	case t.kind == ast.Array:
		return t.values == other.values && t.elem.fits(other.elem)
	}
	return slices.EqualFunc(t.fields, other.fields, func(a, b field) bool { return a.name == b.name && a.typ.fits(b.typ) })
}

func (e env) resolve(written *ast.Type) *dataType {
	e.spend(1, written.Pos)
	t := dataType{kind: written.Kind, cells: 1, lanes: 1}
	switch written.Kind {
	case ast.Int:
		if t.values = defaultRange; written.Low != nil {
			t = *boundedInt(model.Range{Min: e.constant(written.Low), Max: e.constant(written.High)})
		}
	case ast.Scalar:
		t = *boundedInt(model.Range{Max: e.constant(written.Size) - 1})
	case ast.Bool:
		t.values, t.bounded = model.Range{Max: 1}, true
	case ast.Named:
		t = *e.namedType(written)
	case ast.Array:
		t = e.arrayType(written)
	case ast.Struct:
		t = e.structType(written)
	}
	for _, carried := range written.Payload {
		t.payload = append(t.payload, e.dataOnly(carried, "a channel can carry"))
	}
	t.constant, t.urgent, t.channel = t.constant || written.Const, t.urgent || written.Urgent, max(t.channel, written.Channel)
	t.check(written)
	return &t
}

// check also widens a plain `const int`, which Uppaal does not hold to the default range.
func (t *dataType) check(written *ast.Type) {
	if t.kind == ast.Int && t.constant && !t.bounded {
		t.values = widestRange
	}
	switch {
	case t.values.Min > t.values.Max:
		ast.Fail(written.Pos, "the range %d..%d is empty; it needs at least one value", t.values.Min, t.values.Max)
	case !widestRange.Contains(t.values):
		ast.Fail(written.Pos, "the range %d..%d does not fit Uppaal's 32 bits; make it smaller", t.values.Min, t.values.Max)
	case (written.Urgent || written.Channel != model.Binary) && t.kind != ast.Chan:
		ast.Fail(written.Pos, "only a chan can be urgent or broadcast; remove the word")
	case t.depth > maxTypeDepth:
		ast.Fail(written.Pos, "this type has arrays and structs more than %d deep; flatten it", maxTypeDepth)
	case t.constant && !t.isData():
		ast.Fail(written.Pos, "a %s cannot be const; remove the word", t.base())
	}
}

func (e env) namedType(written *ast.Type) *dataType {
	meaning := e.lookup(written.Name, written.Pos)
	t, ok := meaning.(*dataType)
	if !ok {
		ast.Fail(written.Pos, "%s is %s, but a type belongs here, such as int[0,3]", written.Name, meaning.describe())
	}
	return t
}

func (e env) arrayType(written *ast.Type) dataType {
	elem, indices := e.resolve(written.Elem), e.indices(written.Size)
	if count(indices) > int64(maxCells/elem.cells) {
		ast.Fail(written.Pos, "this array has more than %d values; make it smaller", maxCells)
	}
	cells := int(count(indices)) * elem.cells
	return dataType{kind: ast.Array, values: indices, elem: elem, constant: elem.constant, cells: cells, lanes: elem.lanes, depth: elem.depth + 1}
}

func (e env) indices(size *ast.Expr) model.Range {
	if size.Kind == ast.TypeSize {
		return e.domain(size.Bound.Type)
	}
	if _, isType := e.scope.find(size.Name).(*dataType); isType && size.Kind == ast.Ident {
		return e.domain(&ast.Type{Kind: ast.Named, Name: size.Name, Pos: size.Pos()})
	}
	return model.Range{Max: e.constant(size) - 1}
}

func (e env) structType(written *ast.Type) dataType {
	t, names := dataType{kind: ast.Struct}, e.nested()
	for _, declared := range written.Fields {
		f := field{declared.Text, e.dataOnly(declared.Type, "a struct can hold"), t.lanes}
		names.define(declared.Name, place{typ: f.typ})
		t.fields, t.cells, t.lanes = append(t.fields, f), t.cells+f.typ.cells, t.lanes+f.typ.lanes
		if t.depth = max(t.depth, f.typ.depth+1); t.cells > maxCells {
			ast.Fail(written.Pos, "this struct has more than %d values; make it smaller", maxCells)
		}
	}
	return t
}

func (e env) dataOnly(written *ast.Type, holder string) *dataType {
	t := e.resolve(written)
	if !t.isData() {
		ast.Fail(written.Pos, "%s only integers, Booleans, arrays and structs; declare the %s elsewhere", holder, t.base())
	}
	return t
}

// domain returns the values that a select, a quantifier, a loop or a free parameter ranges over.
func (e env) domain(written *ast.Type) model.Range {
	t := e.resolve(written)
	if !t.isNumber() || !t.bounded {
		ast.Fail(written.Pos, "this type has no range to go through; give one, as in int[0,3]")
	}
	return t.values
}

// each calls visit with every value of a binding, in an environment that has it.
func (e env) each(bound *ast.Variable, visit func(env)) {
	values := e.domain(bound.Type)
	if count(values) > maxCells {
		ast.Fail(bound.Pos, "%s ranges over more than %d values; make its range smaller", bound.Text, maxCells)
	}
	for value := values.Min; value <= values.Max; value++ {
		e.spend(1, bound.Pos)
		visit(e.with(bound.Name, chosen(value)))
	}
}
