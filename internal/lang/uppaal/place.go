package uppaal

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// place is a variable, clock, channel or constant table, or a part of one.
//
// An array of structs is laid out as one array for each field, a lane, so that all the variables
// that a model.Element spans have one range. Every lane is entered at position+offset.
type place struct {
	typ      *dataType
	name     string
	lanes    []lane
	position int
	offset   model.Expr // nil if it is known while loading
	span     int        // how many values offset has
	before   model.Expr // what must run first, or nil
	readOnly bool
	mailbox  []place // holds what a channel carries, from the sender's updates to the receiver's
}

type lane struct {
	first  int     // in the network's variables, clocks or channels
	values []int64 // of a constant, instead
}

func (p place) describe() string {
	return map[ast.TypeKind]string{
		ast.Int: "a variable", ast.Bool: "a variable", ast.Clock: "a clock", ast.Chan: "a channel",
		ast.Struct: "a struct", ast.Array: "an array",
	}[p.typ.kind]
}

// layOut returns a place of type t. It calls reserve with the length of each lane.
func layOut(t *dataType, name string, reserve func(cells int) lane) place {
	p := place{typ: t, name: name, span: 1}
	var visit func(t *dataType, cells int)
	visit = func(t *dataType, cells int) {
		switch t.kind {
		case ast.Array:
			visit(t.elem, cells*int(count(t.values)))
		case ast.Struct:
			for _, f := range t.fields {
				visit(f.typ, cells)
			}
		default:
			p.lanes = append(p.lanes, reserve(cells))
		}
	}
	visit(t, 1)
	return p
}

// grow reserves lanes at the end of one of the network's lists.
func grow[T any](list *[]T) func(int) lane {
	return func(cells int) lane {
		*list = append(*list, make([]T, cells)...)
		return lane{first: len(*list) - cells}
	}
}

// id is the first variable, clock or channel that a single cell can be.
func (p place) id() int { return p.lanes[0].first + p.position }

func (p place) field(f field) place {
	p.typ, p.name, p.lanes = f.typ, p.name+"."+f.name, p.lanes[f.lane:][:f.typ.lanes]
	return p
}

// element indexes an array. A constant index out of range is a fault only if a run gets there.
func (p place) element(index model.Expr) place {
	indices, length := p.typ.values, int(count(p.typ.values))
	p.typ, p.position, p.span = p.typ.elem, p.position*length, (p.span-1)*length+1
	if p.offset != nil {
		p.offset = model.Apply(model.Mul, p.offset, model.Const(length))
	}
	if c, known := index.(model.Const); known && indices.Min <= int64(c) && int64(c) <= indices.Max {
		p.name, p.position = fmt.Sprintf("%s[%d]", p.name, c), p.position+int(int64(c)-indices.Min)
		return p
	}
	checked := model.Expr(model.Index{Array: p.name, Value: index, Low: indices.Min, High: indices.Max})
	if p.offset != nil {
		checked = model.Apply(model.Add, p.offset, checked)
	}
	p.name, p.offset, p.span = p.name+"[]", checked, p.span+length-1
	return p
}

// parts lists the elements of an array or the fields of a struct.
func (p place) parts() (parts []place) {
	for i := p.typ.values.Min; p.typ.kind == ast.Array && i <= p.typ.values.Max; i++ {
		parts = append(parts, p.element(model.Const(i)))
	}
	for _, f := range p.typ.fields {
		parts = append(parts, p.field(f))
	}
	return parts
}

// cells yields the single numbers, clocks or channels of p, in the order of an initialiser.
func (p place) cells(yield func(place) bool) { p.visitCells(yield) }

func (p place) visitCells(yield func(place) bool) bool {
	if p.typ.kind != ast.Array && p.typ.kind != ast.Struct {
		return yield(p)
	}
	return !slices.ContainsFunc(p.parts(), func(part place) bool { return !part.visitCells(yield) })
}

func (p place) variable() model.Expr {
	if p.offset == nil {
		return model.Var(p.id())
	}
	return model.Element{First: model.VarID(p.id()), Span: p.span, Offset: p.offset}
}

// pin returns what computes p's position now, and a place that stays there whatever changes later.
func (e env) pin(p place) (setup model.Expr, pinned place) {
	setup, p.before = p.before, nil
	if p.offset != nil {
		position := e.temporary("the position in "+p.name, boundedInt(model.Range{Max: int64(p.span - 1)})).variable()
		setup, p.offset = seq(setup, model.Assign{Target: position, Value: p.offset}), position
	}
	return setup, p
}

// reusable is pin for a place that is used several times, with nothing changing in between.
func (e env) reusable(p place) (setup model.Expr, same place) {
	if isCheap(p.offset) {
		setup, p.before = p.before, nil
		return setup, p
	}
	return e.pin(p)
}

func (e env) read(p place, at *ast.Expr) number {
	result := number{isBool: p.typ.kind == ast.Bool}
	table := p.lanes[0].values
	if table == nil {
		result.expr = seq(p.before, p.variable())
		return result
	}
	e.spend(4*p.span, at.Pos())
	setup, p := e.reusable(p)
	result.expr = seq(setup, choose(p, func(k int) model.Expr { return model.Const(table[p.position+k]) }))
	return result
}

// choose evaluates the option at p's offset, by a binary search.
func choose(p place, option func(offset int) model.Expr) model.Expr {
	var search func(low, high int) model.Expr
	search = func(low, high int) model.Expr {
		if low == high {
			return option(low)
		}
		middle := (low + high) / 2
		left, right := search(low, middle), search(middle+1, high)
		if c, known := left.(model.Const); known && right == model.Expr(c) {
			return c
		}
		return model.Cond{If: model.Apply(model.AtMost, p.offset, model.Const(middle)), Then: left, Else: right}
	}
	found := search(0, p.span-1)
	if _, searched := found.(model.Cond); !searched {
		return seq(p.offset, found) // The index may still be out of range.
	}
	return found
}
