package elab

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/lint"
)

// declare adds a declaration to the scope and the network.
func (e env) declare(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.Variable:
		e.declareName(decl.Name, func() entity { return e.unlessEmpty(func() entity { return e.variable(decl) }) })
	case *ast.Typedef:
		e.declareName(decl.Name, func() entity { return e.unlessEmpty(func() entity { return e.typedef(decl) }) })
	case *ast.Unread:
		e.admit(&decl.Input)
		for _, name := range decl.Names {
			e.declareName(name, func() entity { return broken{} })
		}
	case *ast.Network:
		e.declareNetwork(decl)
	case *ast.Function:
		f := &function{Function: decl, dialect: e.dialect}
		e.declareName(decl.Name, func() entity { return f })
		f.scope = e.scope
		if e.inOrder {
			f.scope = e.soFar().scope
		}
		if e.owner == model.Global || e.isFirstInstance() {
			e.functions = append(e.functions, f)
		}
	case *ast.Template:
		e.addTemplate(decl.Name, &template{home: e.soFar(), params: decl.Params, body: decl})
	case *ast.Instantiation:
		of := e.template(decl.Of)
		e.addTemplate(decl.Name, &template{home: e.soFar(), params: decl.Params, body: of.body, of: of, call: decl})
	case *ast.Priorities:
		e.try(func() { e.rank(decl) })
	}
	e.spend(e.costs.statement, decl.Declared().Pos)
}

// declareName gives name the meaning that elaborate returns, or marks it as broken.
func (e env) declareName(name ast.Name, elaborate func() entity) {
	if e.recovers && (e.stopped() || !e.try(func() { e.checkName(name) })) {
		return
	}
	var meaning entity = broken{}
	e.try(func() { meaning = elaborate() })
	e.try(func() { e.define(name, meaning) })
}

// unlessEmpty lets an imported declaration have an empty range, as long as nothing uses it.
func (e env) unlessEmpty(elaborate func() entity) entity {
	meaning, err := source.Try(elaborate)
	if errors.As(err, &noValues{}) && !e.checked {
		return omitted{err}
	}
	source.Throw(err)
	return meaning
}

// checkName comes before the rest of a declaration, whose mistakes would only distract from this one.
func (e env) checkName(name ast.Name) {
	e.spend(e.costs.name, name.Pos)
	source.Throw(name.Err)
	e.expectNew(name)
	if e.owner != model.Global && e.scope.outermost().has(name.Text) && e.isFirstInstance() {
		e.warn(name.Pos, "this %s hides the global one inside its automaton; rename one", name.Text)
	}
}

func (e env) isFirstInstance() bool {
	template := e.net.Automata[e.owner].Template
	return template == "" || e.owner == 0 || e.net.Automata[e.owner-1].Template != template
}

// typedef resolves a named type, and declares the values of an enum.
func (e env) typedef(decl *ast.Typedef) *dataType {
	t := e.resolve(decl.Type)
	if decl.Type.Kind != ast.Enum {
		return t
	}
	// The instances of a template share its enums.
	t.enum = e.enums[decl]
	if t.enum == nil {
		t.enum = &enum{name: decl.Text}
		e.enums[decl] = t.enum
		for _, name := range decl.Type.Values {
			t.enum.values = append(t.enum.values, name.Text)
		}
	}
	for i, name := range decl.Type.Values {
		e.declareName(name, func() entity { return typed(model.Const(i), t) })
	}
	return t
}

func (e env) variable(v *ast.Variable) entity {
	if v.Omitted != nil {
		return omitted{v.Omitted}
	}
	e.admitAll(v.Inputs)
	init := cmp.Or(e.overrides[v], v.Init)
	if v.Type.Kind == ast.Inferred {
		if v.Incomplete {
			return broken{}
		}
		e.require(init.Input)
		return e.inferred(init)
	}
	if v.Type.Base().Urgent && e.net.Semantics != model.Interleaved {
		e.report(source.Errorf(v.Pos, "the channel %s is urgent, %s", e.prefix+v.Text, lint.NeedsInterleaved))
	}
	t := e.resolve(v.Type)
	if !t.constant {
		e.spend(e.costs.cell*t.cells, v.Pos)
	}
	switch {
	case v.Incomplete:
		return broken{}
	case v.Values != nil:
		source.Fail(v.Pos, "a set of values is TACK's, and this is read as an Uppaal model; write int[low,high] %s", v.Text)
	case t.constant && init == nil:
		source.Fail(v.Pos, "the constant %s has no value; give it one", v.Text)
	case v.Signal:
		return e.allocate(e.prefix+v.Text, t, model.Signal, nil)
	case t.isData():
		return e.data(v.Text, t, e.initialValues(t, init, t.constant), t.constant)
	case t.base().kind == ast.Void:
		source.Fail(v.Pos, "%s cannot be void; give it a type such as int", v.Text)
	case t.base().kind != ast.Chan:
		return e.declareClocks(v, t)
	case init != nil:
		source.Fail(init.Pos, "a channel has no value; remove this one")
	}
	return e.channel(v.Text, t)
}

func (e env) channel(name string, t *dataType) storage {
	p := layOut(t, e.prefix+name, grow(&e.net.Channels))
	p.eachCell(func(_ int, cell storage) {
		e.net.Channels[cell.id()] = model.Channel{
			Decl: e.declOf(cell), Kind: cell.typ.channel, Urgent: cell.typ.urgent, Priority: e.net.InternalPriority,
		}
	})
	for i, carried := range t.base().payload {
		e.spend(declarationParts*carried.cells, source.Pos{File: e.file.Name})
		p.mailbox = append(p.mailbox, e.allocate(fmt.Sprintf("%s.value%d", p.name, i+1), carried, model.Stored, nil))
	}
	return p
}

// data makes a constant or a stored variable with these values, or with the default ones.
func (e env) data(name string, t *dataType, values []int64, constant bool) entity {
	if constant {
		return constantOf(e.prefix+name, t, values)
	}
	return e.allocate(e.prefix+name, t, model.Stored, values)
}

func constantOf(name string, t *dataType, values []int64) entity {
	if t.isNumber() {
		return typed(model.Const(values[0]), t)
	}
	p := layOut(t, name, func(_ *dataType, cells int) lane { return lane{values: make([]int64, cells)} })
	p.unnamed().eachCell(func(i int, cell storage) { cell.lanes[0].values[cell.position] = values[i] })
	p.readOnly = true
	return p
}

// allocate adds variables to the network, with these initial values or else the default ones.
func (e env) allocate(name string, t *dataType, role model.Role, values []int64) storage {
	p := layOut(t, name, e.reserve)
	p.eachCell(func(i int, cell storage) {
		initial := cell.typ.zero()
		if values != nil {
			initial = values[i]
		}
		e.describeVariable(cell, role, initial)
	})
	return p
}

// reserve makes room in the network for one lane of variables or clocks.
func (b *builder) reserve(t *dataType, cells int) lane {
	if t.kind == ast.Clock {
		return grow(&b.net.Clocks)(t, cells)
	}
	b.initial = append(b.initial, make([]int64, cells)...)
	b.busy = append(b.busy, slices.Repeat([]bool{true}, cells)...)
	return grow(&b.net.Variables)(t, cells)
}

func (e env) describeVariable(cell storage, role model.Role, initial int64) {
	e.net.Variables[cell.id()] = model.Variable{
		Decl: e.declOf(cell), Role: role, Bool: cell.typ.kind == ast.Bool,
		Min: cell.typ.values.Min, Max: cell.typ.values.Max, Initial: initial, Names: cell.typ.enum.names(),
	}
	e.initial[cell.id()] = initial
}

// declOf describes one cell of a declaration.
func (e env) declOf(cell storage) model.Decl {
	e.spendText(len(cell.name), e.costs.nameBytes, source.Pos{File: e.file.Name})
	decl := model.Decl{Name: cell.name, Owner: e.owner}
	if cell.indices != nil {
		decl.Array = cell.array
		decl.Indices = cell.indices
	}
	return decl
}

// rank applies a channel priority declaration. Without `default`, that level is the lowest.
func (e env) rank(decl *ast.Priorities) {
	if e.ranked {
		source.Fail(decl.Pos, "this is a second chan priority declaration; join the two")
	}
	e.ranked = true
	listed := map[int]int{}
	for level, channels := range decl.Levels {
		for _, x := range channels {
			if x == nil {
				e.net.InternalPriority = level
				continue
			}
			p, ok := e.observing("a priority").operand(x).(storage)
			if !ok || p.typ.base().kind != ast.Chan || p.offset != nil {
				source.Fail(x.Pos, "%.80s is no channel; list channels, with constant indices that are in range", x)
			}
			e.spend(p.typ.cells, x.Pos)
			p.eachCell(func(_ int, cell storage) { listed[cell.id()] = level })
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
