package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// slot is scratch storage: variables that an inlined function or a step of an expression needs
// for a moment, and that are no part of a state.
//
// Slots are held and released like a stack, so all the calls of a function share its variables
// unless one call is inside the arguments of another: f(1) + f(2) needs one set, and f(f(1)) two.
// A slot must be taken before elaborating any code that runs while it has to keep its value.
type slot struct {
	slotKind
	storage
}

type slotKind struct {
	title, layout string
	user          *ast.Function
}

// temporary holds a slot until the enclosing call, block or label is released.
func (e env) temporary(name string, t *dataType) storage {
	s := slot{slotKind: slotKind{title: name, layout: t.String()}}
	if e.frame != nil {
		s.user = e.frame.Function
	}
	if idle := e.idle[s.slotKind]; len(idle) > 0 {
		s.storage = idle[len(idle)-1]
		e.idle[s.slotKind] = idle[:len(idle)-1]
		e.setBusy(s.storage, true)
	} else {
		e.owner = model.Global
		s.storage = e.allocate(name, t, model.Scratch, nil)
	}
	e.held = append(e.held, s)
	return s.storage
}

// release frees the slots that were taken since len(b.held) was mark.
func (b *builder) release(mark int) {
	for _, s := range slices.Backward(b.held[mark:]) {
		b.idle[s.slotKind] = append(b.idle[s.slotKind], s.storage)
		b.setBusy(s.storage, false)
	}
	b.held = b.held[:mark]
}

func (b *builder) setBusy(p storage, busy bool) {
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
