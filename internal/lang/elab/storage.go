package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// storage is a variable, clock, channel or constant table, or a part of one.
//
// A network has only flat lists of variables, clocks and channels. An array of structs is laid
// out as one array for each field, a lane, so that all the variables that a model.Element spans
// have one range. Every lane is entered at position+offset. For
//
//	struct { int a; bool b; } s[3];
//
// the lanes are s[0..2].a and s[0..2].b. Then s[1] has both lanes and position 1, and s[n].b has
// the second lane, position 0, offset n and span 3.
type storage struct {
	typ      *dataType
	array    string // name without its indices, for the cells of a declaration
	indices  []model.Subscript
	name     string // empty where nobody needs it, which spares making those of its parts
	lanes    []lane
	position int
	offset   model.Expr // nil if it is known while loading
	span     int        // how many values offset has
	before   model.Expr // what must run first, or nil
	readOnly bool
	mailbox  []storage // holds what a channel carries, from the sender's updates to the receiver's
}

type lane struct {
	first  int     // in the network's variables, clocks or channels
	values []int64 // of a constant, instead
}

var storageKinds = map[ast.TypeKind]string{
	ast.Int: "a variable", ast.Bool: "a variable", ast.Clock: "a clock", ast.Chan: "a channel",
	ast.Struct: "a struct", ast.Array: "an array",
}

func (p storage) describe() string { return storageKinds[p.typ.kind] }

// layOut returns storage of type t. It calls reserve with the type and the length of each lane.
func layOut(t *dataType, name string, reserve func(cell *dataType, cells int) lane) storage {
	p := storage{typ: t, name: name, array: name, span: 1}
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
			p.lanes = append(p.lanes, reserve(t, cells))
		}
	}
	visit(t, 1)
	return p
}

// grow reserves lanes at the end of one of the network's lists.
func grow[T any](list *[]T) func(*dataType, int) lane {
	return func(_ *dataType, cells int) lane {
		*list = append(*list, make([]T, cells)...)
		return lane{first: len(*list) - cells}
	}
}

// shape returns storage that is good for nothing but to go through the cells of t.
func shape(t *dataType) storage { return layOut(t, "", func(*dataType, int) lane { return lane{} }) }

// clockNumbered returns a clock that the network has already.
func clockNumbered(id int) storage {
	return layOut(&dataType{kind: ast.Clock}, "", func(*dataType, int) lane { return lane{first: id} })
}

// id is the first variable, clock or channel that a single cell can be.
func (p storage) id() int { return p.lanes[0].first + p.position }

func (p storage) isTable() bool { return p.lanes[0].values != nil }

func (p storage) unnamed() storage {
	p.name = ""
	return p
}

// computedBy returns p as the result of a computation, which is there to be read only.
func (p storage) computedBy(computation model.Expr) storage {
	p.before = computation
	p.readOnly = true
	return p
}

func (p storage) field(f field) storage {
	p.typ = f.typ
	p.lanes = p.lanes[f.lane:][:f.typ.lanes]
	if p.name != "" {
		p.name += "." + f.name
		p.array += "." + f.name
	}
	return p
}

// firstElement is the step from an array to its elements, before any index is added.
func (p storage) firstElement() storage {
	length := int(count(p.typ.values))
	p.typ = p.typ.elem
	p.position *= length
	p.span = (p.span-1)*length + 1
	if p.offset != nil {
		p.offset = model.Apply(model.Mul, p.offset, model.Const(length))
	}
	return p
}

// element indexes an array with a constant that is in range.
func (p storage) element(index int64) storage {
	element := p.firstElement()
	element.position += int(index - p.typ.values.Min)
	if p.name != "" {
		element.name = indexed(p.name, index)
		element.array += "[]"
		element.indices = append(slices.Clip(p.indices), model.Subscript{Value: index})
	}
	return element
}

// elementAt indexes an array with what a run computes and checks.
func (p storage) elementAt(index model.Index) storage {
	element := p.firstElement()
	element.name += "[]"
	element.span += int(count(p.typ.values)) - 1
	if element.offset == nil {
		element.offset = index
	} else {
		element.offset = model.Apply(model.Add, element.offset, index)
	}
	return element
}

// parts yields the elements of an array or the fields of a struct.
func (p storage) parts(yield func(storage) bool) {
	for i := p.typ.values.Min; p.typ.kind == ast.Array && i <= p.typ.values.Max; i++ {
		if !yield(p.element(i)) {
			return
		}
	}
	for _, f := range p.typ.fields {
		if !yield(p.field(f)) {
			return
		}
	}
}

// eachCell visits the single numbers, clocks or channels of p, in the order of an initialiser.
func (p storage) eachCell(visit func(i int, cell storage)) { p.cellsFrom(0, visit) }

func (p storage) cellsFrom(i int, visit func(int, storage)) {
	if p.typ.kind != ast.Array && p.typ.kind != ast.Struct {
		visit(i, p)
		return
	}
	for part := range p.parts {
		part.cellsFrom(i, visit)
		i += part.typ.cells
	}
}

func (p storage) variable() model.Expr {
	if p.offset == nil {
		return model.Var(p.id())
	}
	return model.Element{First: model.VarID(p.id()), Span: p.span, Offset: p.offset}
}

// pin returns what computes p's position now, and storage that stays there whatever changes later.
func (e env) pin(p storage) (setup model.Expr, pinned storage) {
	setup = p.before
	p.before = nil
	if p.offset != nil {
		position := e.temporary("the position in "+p.name, boundedInt(model.Range{Max: int64(p.span - 1)})).variable()
		setup = seq(setup, model.Assign{Target: position, Value: p.offset})
		p.offset = position
	}
	return setup, p
}

// reusable is pin for storage that is used several times, with nothing changing in between.
func (e env) reusable(p storage) (setup model.Expr, same storage) {
	if !isCheap(p.offset) {
		return e.pin(p)
	}
	setup = p.before
	p.before = nil
	return setup, p
}

func (e env) read(p storage, at *ast.Expr) value {
	if !p.isTable() {
		return typed(seq(p.before, p.variable()), p.typ)
	}
	e.spend(e.costs.tableEntry*p.span, at.Pos)
	setup, p := e.reusable(p)
	entry := atOffset(p, func(k int) model.Expr { return model.Const(p.lanes[0].values[p.position+k]) })
	return typed(seq(setup, entry), p.typ)
}

// atOffset evaluates the option at p's offset, by a binary search that joins equal constants.
func atOffset(p storage, option func(offset int) model.Expr) model.Expr {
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
	if !is[model.Cond](found) {
		return seq(p.offset, found) // The index may still be out of range.
	}
	return found
}
