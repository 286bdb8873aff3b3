package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func (e env) resolve(written *ast.Type) *dataType {
	t := e.unchecked(written)
	e.check(t, written)
	return t
}

// unchecked is resolve for a range that may be empty, or wider than a variable can be.
func (e env) unchecked(written *ast.Type) *dataType {
	e.require(written.Input)
	e.spend(e.costs.statement, written.Pos)
	t := dataType{kind: written.Kind, cells: 1, lanes: 1}
	switch written.Kind {
	case ast.Int:
		t.values = defaultRange
		if written.Low != nil {
			t = *boundedInt(model.Range{Min: e.constant(written.Low), Max: e.constant(written.High)})
		}
	case ast.Scalar:
		t = *boundedInt(e.rangeOver(written.Size))
	case ast.Enum:
		t = *boundedInt(model.Range{Max: int64(len(written.Values)) - 1})
	case ast.Bool:
		t.values = model.Range{Max: 1}
		t.bounded = true
	case ast.Named:
		t = *e.namedType(written)
	case ast.Array:
		t = e.arrayType(written)
	case ast.Struct:
		t = e.structType(written)
	case ast.Double, ast.Hybrid:
		source.Refuse(written.Pos, "doubles and hybrid clocks in this place", "scale the model to whole numbers")
	}
	for _, carried := range written.Payload {
		t.payload = append(t.payload, e.dataOnly(carried, "a channel can carry"))
	}
	t.constant = t.constant || written.Const
	t.urgent = t.urgent || written.Urgent
	t.channel = max(t.channel, written.Channel)
	if t.kind == ast.Int && t.constant && !t.bounded {
		t.values = widestRange // Uppaal does not hold a plain `const int` to the default range.
	}
	return &t
}

// rangeOver returns the numbers below a size or, as Go's range does, the indices of an array.
func (e env) rangeOver(x *ast.Expr) model.Range {
	if indices, ok := e.indicesNamed(x); ok {
		return indices
	}
	return model.Range{Max: e.constant(x) - 1}
}

// indicesNamed returns the values of a type or the indices of an array, if x is one in a native model.
func (e env) indicesNamed(x *ast.Expr) (indices model.Range, ok bool) {
	if !e.typed || !e.isReference(x) {
		return indices, false
	}
	meaning := e.reference(x)
	if t, isType := meaning.(*dataType); isType {
		return t.values, t.isRange()
	}
	return indicesOf(meaning)
}

// goTypes are the types that a native model need not declare.
var goTypes = map[string]*dataType{
	"int":   {kind: ast.Int, values: widestRange, cells: 1, lanes: 1},
	"bool":  {kind: ast.Bool, values: model.Range{Max: 1}, bounded: true, cells: 1, lanes: 1},
	"clock": {kind: ast.Clock, cells: 1, lanes: 1},
}

// noValues is the mistake of a type with an empty range.
type noValues struct{ error }

func (n noValues) Unwrap() error { return n.error }

func (e env) check(t *dataType, written *ast.Type) {
	switch {
	case t.values.Min > t.values.Max:
		source.Throw(noValues{e.words.emptyRange(written, t.values)})
	case !widestRange.Contains(t.values):
		source.Throw(e.words.wideRange(written, t.values))
	case (written.Urgent || written.Channel != model.Binary) && t.kind != ast.Chan:
		source.Fail(written.Pos, "only a chan can be urgent or broadcast; remove the word")
	case t.depth > maxTypeDepth:
		source.Fail(written.Pos, "this type has arrays and structs more than %d deep; flatten it", maxTypeDepth)
	case t.constant && !t.isData() && (!t.base().timed || e.typed):
		source.Fail(written.Pos, "a %s cannot be const; remove the word", t.base())
	}
}

func (e env) namedType(written *ast.Type) *dataType {
	e.spend(e.costs.wrapper, written.Pos)
	if t := goTypes[written.Name]; t != nil && e.typed && (e.frame != nil || e.inTransition || e.inFormula || e.inStruct && t.hasClocks()) && !is[*dataType](e.scope.find(written.Name)) {
		return t
	}
	meaning := e.lookup(written.Name, written.Pos)
	t, ok := meaning.(*dataType)
	if !ok {
		source.Throw(e.words.notType(written, meaning))
	}
	return t
}

func (e env) arrayType(written *ast.Type) dataType {
	var elem *dataType
	var indices model.Range
	hasElem := e.try(func() { elem = e.resolve(written.Elem) })
	hasIndices := e.try(func() {
		indices = e.indices(written)
		if count(indices) > maxCells || hasElem && count(indices) > int64(maxCells/elem.cells) {
			source.Throw(e.words.largeArray(written, count(indices)))
		}
		e.spend(e.costs.cellAhead*int(count(indices)), written.Pos)
	})
	if !hasElem || !hasIndices {
		source.Throw(source.ErrReported)
	}
	cells := int(count(indices)) * elem.cells
	return dataType{kind: ast.Array, values: indices, elem: elem, constant: elem.constant, cells: cells, lanes: elem.lanes, depth: elem.depth + 1}
}

func (e env) indices(array *ast.Type) model.Range {
	if index := e.indexType(array); index != nil {
		return e.valuesOf(e.resolve(index), index)
	}
	return model.Range{Max: e.constant(array.Size) - 1}
}

// indexType returns the type of an array's indices, or nil if it has a size. A parser cannot tell
// which of the two the name in `int a[T]` is.
func (e env) indexType(array *ast.Type) *ast.Type {
	if size := array.Size; size != nil && size.Kind == ast.Ident && is[*dataType](e.scope.find(size.Name)) {
		return &ast.Type{Kind: ast.Named, Name: size.Name, Pos: size.Pos}
	}
	return array.Index
}

func (e env) structType(written *ast.Type) dataType {
	t := dataType{kind: ast.Struct}
	names := e.nested()
	for _, declared := range written.Fields {
		source.Throw(declared.Err)
		f := field{declared.Text, e.fieldType(declared.Type), t.lanes}
		t.timed = t.timed || f.typ.hasClocks()
		names.define(declared.Name, storage{typ: f.typ})
		t.fields = append(t.fields, f)
		t.cells += f.typ.cells
		t.lanes += f.typ.lanes
		t.depth = max(t.depth, f.typ.depth+1)
		if t.cells > maxCells {
			source.Fail(written.Pos, "this struct has more than %d values; make it smaller", maxCells)
		}
	}
	return t
}

func (e env) fieldType(written *ast.Type) *dataType {
	e.inStruct = true
	t := e.resolve(written)
	if !t.isData() && !t.hasClocks() {
		source.Fail(written.Pos, "a struct can hold only integers, Booleans, clocks, arrays and structs; declare the %s elsewhere", t.base())
	}
	return t
}

func (e env) dataOnly(written *ast.Type, holder string) *dataType {
	t := e.resolve(written)
	if t.base().timed {
		source.Fail(written.Pos, "%s no struct with a clock; declare it in the model, and pass it by reference", holder)
	}
	if !t.isData() {
		source.Fail(written.Pos, "%s only integers, Booleans, arrays and structs; declare the %s elsewhere", holder, t.base())
	}
	return t
}

// domain returns the values that a select, a quantifier, a loop or a free parameter ranges over.
func (e env) domain(written *ast.Type) model.Range {
	if e.emptyRanges {
		return e.valuesOf(e.unchecked(written), written)
	}
	return e.valuesOf(e.resolve(written), written)
}

func (e env) valuesOf(t *dataType, written *ast.Type) model.Range {
	if !t.isRange() {
		example := "int[0,3]"
		if e.checked {
			example = "0..3"
		}
		source.Fail(written.Pos, "this type has no range to go through; give one, as in %s", example)
	}
	return t.values
}
