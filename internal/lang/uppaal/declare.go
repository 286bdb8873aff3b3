package uppaal

import (
	"cmp"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// declare adds a global declaration, or one of a template, to the scope and the network.
func (e env) declare(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.Variable:
		e.define(decl.Name, e.variable(decl))
	case *ast.Typedef:
		e.define(decl.Name, e.resolve(decl.Type))
	case *ast.Function:
		f := &function{Function: decl}
		e.define(decl.Name, f)
		f.scope = e.soFar().scope
	case *ast.Template:
		e.addTemplate(decl.Name, &template{home: e.soFar(), params: decl.Params, body: decl})
	case *ast.Instantiation:
		of := e.template(decl.Of)
		e.addTemplate(decl.Name, &template{home: e.soFar(), params: decl.Params, body: of.body, of: of, call: decl})
	case *ast.Priorities:
		e.rank(decl)
	}
	e.spend(1, decl.Declared().Pos)
}

func (e env) variable(v *ast.Variable) entity {
	t, init := e.resolve(v.Type), cmp.Or(e.overrides[v], v.Init)
	if !t.constant {
		e.spend(declarationWork*t.cells, v.Pos)
	}
	switch {
	case v.Values != nil:
		ast.Fail(v.Pos, "a set of values is TACK's, and this is read as an Uppaal model; write int[low,high] %s", v.Text)
	case t.constant && init == nil:
		ast.Fail(v.Pos, "the constant %s has no value; give it one", v.Text)
	case t.isData():
		return e.data(v.Text, t, e.initialValues(t, init, t.constant), t.constant)
	case t.base().kind == ast.Void:
		ast.Fail(v.Pos, "%s cannot be void; give it a type such as int", v.Text)
	case init != nil && (t.kind != ast.Clock || e.constant(init) != 0):
		ast.Refuse(init.Pos(), "initial values of clocks and channels", "a clock starts at 0, so set it on a first edge")
	}
	if t.base().kind == ast.Chan {
		return e.channel(v.Text, t)
	}
	p := layOut(t, e.prefix+v.Text, grow(&e.net.Clocks))
	e.describeCells(p, func(cell place, decl model.Decl) { e.net.Clocks[cell.id()] = decl })
	return p
}

func (e env) channel(name string, t *dataType) place {
	p := layOut(t, e.prefix+name, grow(&e.net.Channels))
	e.describeCells(p, func(cell place, decl model.Decl) {
		e.net.Channels[cell.id()] = model.Channel{Decl: decl, Kind: cell.typ.channel, Urgent: cell.typ.urgent, Priority: e.net.InternalPriority}
	})
	for i, carried := range t.base().payload {
		e.spend(declarationWork*carried.cells, source.Pos{File: e.file.Name})
		p.mailbox = append(p.mailbox, e.allocate(fmt.Sprintf("%s.value%d", p.name, i+1), carried, model.Stored))
	}
	return p
}

// data makes a constant or a stored variable with these values, or with the default ones.
func (e env) data(name string, t *dataType, values []int64, constant bool) entity {
	if constant {
		return constantOf(e.prefix+name, t, values)
	}
	p, i := e.allocate(e.prefix+name, t, model.Stored), 0
	for cell := range p.cells {
		if i < len(values) {
			e.net.Variables[cell.id()].Initial, e.initial[cell.id()] = values[i], values[i]
		}
		i++
	}
	return p
}

func constantOf(name string, t *dataType, values []int64) entity {
	if t.isNumber() {
		return number{model.Const(values[0]), t.kind == ast.Bool}
	}
	p := layOut(t, name, func(cells int) lane { return lane{values: make([]int64, cells)} })
	for cell := range p.cells {
		cell.lanes[0].values[cell.position], values = values[0], values[1:]
	}
	p.readOnly = true
	return p
}

// initialValues computes an initialiser while loading. Unless it must be closed, it may read the
// initial values of earlier variables.
func (e env) initialValues(t *dataType, init *ast.Expr, closed bool) (values []int64) {
	if init == nil {
		return nil
	}
	mark := len(e.held)
	setup, cells := e.observing("an initial value").contents(t, init)
	e.release(mark)
	if closed {
		e.expectClosed(seq(setup, model.Seq(cells)), init)
	}
	e.compute(orNothing(setup), init.Pos())
	for cell := range shape(t).cells {
		values = append(values, inRange(e.compute(cells[len(values)], init.Pos()), cell.typ, init.Pos()))
	}
	return values
}

// shape returns a place that is good for nothing but to go through the cells of t.
func shape(t *dataType) place { return layOut(t, "", func(int) lane { return lane{} }) }

func inRange(value int64, t *dataType, pos source.Pos) int64 {
	if value < t.values.Min || value > t.values.Max {
		ast.Fail(pos, "%d is outside the range %d..%d; change the value or widen the range", value, t.values.Min, t.values.Max)
	}
	return value
}

// contents returns what must run first, and the value of each cell of x as a t.
func (e env) contents(t *dataType, x *ast.Expr) (setup model.Expr, cells []model.Expr) {
	if x.Kind == ast.List {
		return e.listContents(t, x)
	}
	if t.isNumber() {
		return nil, []model.Expr{e.number(x).as(t)}
	}
	setup, from := e.reusable(e.fitting(e.operand(x), t, x))
	return setup, e.cellsOf(from, t, x)
}

func (e env) listContents(t *dataType, list *ast.Expr) (setup model.Expr, cells []model.Expr) {
	parts := shape(t).parts()
	if len(parts) != len(list.Args) {
		ast.Fail(list.Pos(), "this list has %d values, but %.100s takes %d", len(list.Args), t, len(parts))
	}
	var setups model.Seq
	for i, part := range parts {
		setup, inner := e.contents(part.typ, list.Args[i])
		setups, cells = append(setups, setup), append(cells, inner...)
	}
	return seq(setups...), cells
}

// cellsOf reads every cell of a place that fits t.
func (e env) cellsOf(from place, t *dataType, at *ast.Expr) (cells []model.Expr) {
	e.spend(declarationWork*t.cells, at.Pos())
	var read []number
	for cell := range from.cells {
		read = append(read, e.read(cell, at))
	}
	for cell := range shape(t).cells {
		cells = append(cells, read[len(cells)].as(cell.typ))
	}
	return cells
}

func (e env) fitting(meaning entity, t *dataType, x *ast.Expr) place {
	p, ok := meaning.(place)
	if !ok {
		ast.Fail(x.Pos(), "%.80s is %s, but %.100s is needed here", x, meaning.describe(), t)
	}
	if !p.typ.fits(t) {
		ast.Fail(x.Pos(), "%.80s is of type %.100s, but %.100s is needed here", x, p.typ, t)
	}
	return p
}

// rank applies a channel priority declaration. Without `default`, that level is the lowest.
func (e env) rank(decl *ast.Priorities) {
	if e.ranked {
		ast.Fail(decl.Pos, "this is a second chan priority declaration; join the two")
	}
	e.ranked = true
	listed := map[int]int{}
	for level, channels := range decl.Levels {
		for _, x := range channels {
			if x == nil {
				e.net.InternalPriority = level
				continue
			}
			p, ok := e.observing("a priority").operand(x).(place)
			if !ok || p.typ.base().kind != ast.Chan || p.offset != nil {
				ast.Fail(x.Pos(), "%.80s is no channel; list channels, with constant indices that are in range", x)
			}
			e.spend(p.typ.cells, x.Pos())
			for cell := range p.cells {
				listed[cell.id()] = level
			}
		}
	}
	for id := range e.net.Channels {
		level, found := listed[id]
		if !found {
			level = e.net.InternalPriority
		}
		e.net.Channels[id].Priority = level
	}
}
