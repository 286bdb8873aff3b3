package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// initialValues computes the value of each cell while loading, or returns nil for the default ones.
// Unless init must be constant, it may read the initial values of earlier variables.
func (e env) initialValues(t *dataType, init *ast.Expr, constant bool) []int64 {
	if init == nil || !e.admit(init.Input) {
		return nil
	}
	if init.Kind == ast.Fill {
		return e.fillValues(t, init)
	}
	mark := len(e.held)
	setup, cells := e.observing("an initial value").contents(t, init)
	e.release(mark)
	if constant {
		e.expectConstant(seq(setup, model.Seq(cells)), init)
	}
	e.compute(orNothing(setup), init.Pos)
	values := make([]int64, t.cells)
	shape(t).eachCell(func(i int, cell storage) { values[i] = e.initialValue(cells[i], cell.typ, init.Pos) })
	return values
}

// fillValues computes the constants of a native model's "initial". There is one for all the cells
// or elements of t, one for each cell, or a list for each element.
func (e env) fillValues(t *dataType, init *ast.Expr) []int64 {
	e.observer = aConstant
	defer e.release(len(e.held))
	if slices.ContainsFunc(init.Args, func(x *ast.Expr) bool { return x.Kind == ast.List }) {
		return e.listValues(t, init)
	}
	if len(init.Args) != 1 && len(init.Args) != t.cells {
		e.report(source.Errorf(init.Pos, "there are %d initial values; give one, or one for each element of an array", len(init.Args)))
	}
	values := make([]int64, t.cells)
	var last *dataType
	shape(t).eachCell(func(i int, cell storage) {
		switch x := init.Args[i%len(init.Args)]; {
		case e.stopped():
		case len(init.Args) == 1 && cell.typ == last:
			values[i] = values[i-1]
		default:
			e.try(func() {
				value := e.as(cell.typ, x)
				e.expectConstant(value, x)
				values[i] = e.initialValue(value, cell.typ, x.Pos)
			})
		}
		last = cell.typ
	})
	return values
}

func (e env) listValues(t *dataType, init *ast.Expr) []int64 {
	if len(init.Args) > 1 {
		return e.initialValues(t, &ast.Expr{Kind: ast.List, Pos: init.Pos, Args: init.Args}, true)
	}
	list, each := init.Args[0], t
	for each.kind == ast.Array && (each == t || list.Fields != nil) {
		each = each.elem
	}
	return slices.Repeat(e.initialValues(each, list, true), t.cells/each.cells)
}

func (e env) initialValue(x model.Expr, t *dataType, pos source.Pos) int64 {
	value := e.compute(x, pos)
	if t.kind != ast.Clock && !contains(t.values, value) {
		source.Throw(e.words.badInitialValue(pos, value, t.values))
	}
	return value
}

// contents returns what must run first, and the value of each cell of x as a t.
func (e env) contents(t *dataType, x *ast.Expr) (setup model.Expr, cells []model.Expr) {
	if x.Kind == ast.List {
		return e.listContents(t, x)
	}
	if t.isNumber() || t.kind == ast.Clock {
		return nil, []model.Expr{e.as(t, x)}
	}
	if t.hasClocks() {
		source.Fail(x.Pos, "%s cannot be copied, since clocks cannot; give each part its value", x.Quote())
	}
	setup, from := e.reusable(fitting(e.operand(x), t, x))
	return setup, e.cellsOf(from, t, x)
}

func (e env) listContents(t *dataType, list *ast.Expr) (setup model.Expr, cells []model.Expr) {
	if written := writtenType(list); written != nil && !e.resolve(written).fits(t) {
		source.Fail(list.Pos, "%.80s is a %s, but %.100s is needed here", list, written.Format(nil), t)
	}
	parts := slices.Collect(shape(t).parts)
	given := valuesInOrder(t, list, len(parts))
	var setups []model.Expr
	for i, part := range parts {
		if given[i] == nil {
			e.spend(part.typ.cells, list.Pos)
			shape(part.typ).eachCell(func(_ int, cell storage) { cells = append(cells, model.Const(cell.typ.zero())) })
			continue
		}
		setup, inner := e.contents(part.typ, given[i])
		setups = append(setups, setup)
		cells = append(cells, inner...)
	}
	return seq(setups...), cells
}

// writtenType returns the type that x starts with, if it is a list that has one.
func writtenType(x *ast.Expr) *ast.Type {
	if x.Kind == ast.List && x.Name != "" {
		return &ast.Type{Kind: ast.Named, Pos: x.Pos, Name: x.Name}
	}
	return x.Array
}

// valuesInOrder returns what a list gives each part of t, or nil for a part that keeps its default.
func valuesInOrder(t *dataType, list *ast.Expr, parts int) []*ast.Expr {
	if parts == 0 || list.Fields == nil && len(list.Args) > 0 && len(list.Args) != parts {
		source.Fail(list.Pos, "this list has %d values, but %.100s takes %d", len(list.Args), t, parts)
	}
	if list.Fields == nil && len(list.Args) > 0 {
		return list.Args
	}
	given := make([]*ast.Expr, parts)
	for i, name := range list.FieldNames(t.fieldNames()) {
		at := slices.IndexFunc(t.fields, func(f field) bool { return f.name == name.Text })
		switch {
		case name.Text == "" && t.kind == ast.Struct:
			source.Fail(name.Pos, "this value comes after the last field of %.100s; remove it, or name its field", t)
		case at < 0:
			source.Fail(name.Pos, "%.100s has no field %s%s", t, name.Text, source.Suggest(name.Text, memberNames(shape(t))))
		case given[at] != nil:
			source.Fail(name.Pos, "the field %s is given twice; remove one", name.Text)
		}
		given[at] = list.Args[i]
	}
	return given
}

// cellsOf reads every cell of storage that fits t.
func (e env) cellsOf(from storage, t *dataType, at *ast.Expr) []model.Expr {
	e.spend(declarationParts*t.cells, at.Pos)
	read := make([]value, t.cells)
	from.eachCell(func(i int, cell storage) { read[i] = e.read(cell, at) })
	cells := make([]model.Expr, t.cells)
	shape(t).eachCell(func(i int, cell storage) { cells[i] = read[i].as(cell.typ) })
	return cells
}

func fitting(meaning entity, t *dataType, x *ast.Expr) storage {
	p, ok := meaning.(storage)
	if !ok {
		source.Fail(x.Pos, "%.80s is %s, but %.100s is needed here", x, meaning.describe(), t)
	}
	if !p.typ.fits(t) {
		source.Fail(x.Pos, "%.80s is of type %.100s, but %.100s is needed here", x, p.typ, t)
	}
	return p
}

// copy assigns a whole array or struct to storage whose position is fixed.
func (e env) copy(to, from storage, at *ast.Expr) model.Expr {
	setup, from := e.pin(from)
	return seq(setup, fill(to, e.cellsOf(from, to.typ, at)))
}

// fill gives each cell its value, or its default if values is nil.
func fill(to storage, values []model.Expr) model.Expr {
	all := make([]model.Expr, to.typ.cells)
	to.unnamed().eachCell(func(i int, cell storage) {
		assign := model.Assign{Target: cell.variable(), Value: model.Const(cell.typ.zero())}
		if values != nil {
			assign.Value = values[i]
		}
		all[i] = assign
	})
	return seq(all...)
}
