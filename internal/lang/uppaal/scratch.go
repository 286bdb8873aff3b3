package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// slot is a scratch place. Slots are held and released like a stack, so all the calls of a
// function share its variables unless one call is inside the arguments of another.
// A slot must be taken before flattening any code that runs while it has to keep its value.
type slot struct {
	slotKind
	place
}

type slotKind struct {
	title, layout string
	user          *ast.Function
}

// allocate adds variables to the network. They start at 0, or else at their lowest value.
func (e env) allocate(name string, t *dataType, role model.Role) place {
	p := layOut(t, name, grow(&e.net.Variables))
	e.initial, e.busy = append(e.initial, make([]int64, t.cells)...), append(e.busy, make([]bool, t.cells)...)
	if role == model.Scratch {
		e.owner = model.Global
	}
	e.describeCells(p, func(cell place, decl model.Decl) {
		v := model.Variable{Decl: decl, Role: role, Bool: cell.typ.kind == ast.Bool, Min: cell.typ.values.Min, Max: cell.typ.values.Max}
		v.Initial = cell.typ.zero()
		e.net.Variables[cell.id()], e.initial[cell.id()], e.busy[cell.id()] = v, v.Initial, true
	})
	return p
}

func (t *dataType) zero() int64 {
	if t.values.Contains(model.Range{}) {
		return 0
	}
	return t.values.Min
}

// describeCells calls visit on each cell of a whole declaration.
func (e env) describeCells(p place, visit func(place, model.Decl)) {
	isVector := p.typ.kind == ast.Array && p.typ.elem.kind != ast.Array && p.typ.elem.kind != ast.Struct
	for cell := range p.cells {
		e.spend(len(cell.name)/bytesPerWork, source.Pos{File: e.file.Name})
		decl := model.Decl{Name: cell.name, Owner: e.owner}
		if isVector {
			decl.Array, decl.Index = p.name, p.typ.values.Min+int64(cell.position)
		}
		visit(cell, decl)
	}
}

// temporary holds a scratch place until the enclosing call, block or label is released.
func (e env) temporary(name string, t *dataType) place {
	s := slot{slotKind: slotKind{title: name, layout: t.String()}}
	if e.frame != nil {
		s.user = e.frame.Function
	}
	if idle := e.idle[s.slotKind]; len(idle) > 0 {
		s.place, e.idle[s.slotKind] = idle[len(idle)-1], idle[:len(idle)-1]
		e.setBusy(s.place, true)
	} else {
		s.place = e.allocate(name, t, model.Scratch)
	}
	e.held = append(e.held, s)
	return s.place
}

// release frees the slots that were taken since len(b.held) was mark.
func (b *builder) release(mark int) {
	for len(b.held) > mark {
		s := b.held[len(b.held)-1]
		b.held, b.idle[s.slotKind] = b.held[:len(b.held)-1], append(b.idle[s.slotKind], s.place)
		b.setBusy(s.place, false)
	}
}

func (b *builder) setBusy(p place, busy bool) {
	for i := range p.typ.cells {
		b.busy[p.id()+i] = busy
	}
}

// once returns what computes x, and an expression that then gives its value again at little cost.
func (e env) once(x model.Expr, name string, values model.Range) (setup, again model.Expr) {
	if isCheap(x) {
		return nil, x
	}
	again = e.temporary(name, boundedInt(values)).variable()
	return model.Assign{Target: again, Value: x}, again
}
