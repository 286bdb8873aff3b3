package elab

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

type linkKey struct {
	*network
	from, to int
}

// link is a model.Link in the making.
type link struct {
	linkKey
	number   int // among the network's links
	slots    []*messageSlot
	messages []*message // that are sent on it
	mayLose  bool
	defers   bool // its receiver defers some message of its network somewhere

	receivers []receiver
}

// messageSlot has the variables of one slot. Those that its link has no use for are constants.
type messageSlot struct {
	kind    model.Var
	flying  model.Var  // 2 while a copy may still follow the next arrival; kind itself, if that says it all
	waiting model.Expr // how many copies are deferred
	lossy   model.Expr
	clock   model.ClockID
	fields  map[*message]storage

	cells []model.Var // all of the above that are variables, in the same order for each slot of a link
}

// linkTo returns the link from the automaton to another, and lays it out if it is new.
func (e env) linkTo(n *network, to int, pos source.Pos) *link {
	key := linkKey{n, e.owner, to}
	if l := e.mail.linkOf[key]; l != nil {
		return l
	}
	loss := e.lossOn(key)
	l := &link{linkKey: key, number: len(e.mail.links), mayLose: loss != model.Expr(model.False)}
	l.defers = slices.ContainsFunc(e.processes[to].template.Locations, func(at *ast.Location) bool {
		return slices.ContainsFunc(n.messages, func(m *message) bool { return defers(at, m) })
	})
	for range e.mail.slots.Of(n.Text, n.capacity) {
		e.addSlot(l, loss, pos)
	}
	e.mail.linkOf[key] = l
	e.mail.links = append(e.mail.links, l)
	return l
}

func defers(at *ast.Location, m *message) bool {
	return slices.ContainsFunc(at.Defers, func(name ast.Name) bool { return name.Text == m.Text })
}

// lossOn returns the condition under which a message that is sent on a link now may be lost.
func (e env) lossOn(l linkKey) model.Expr {
	return e.loss(l.network, e.endpointAt(l.from), e.endpointAt(l.to))
}

func (e env) loss(n *network, from, to endpoint) model.Expr {
	if n.Loss == nil {
		return model.False
	}
	e = e.inLoss(n, from, to)
	if n.Loss.Unparen().IsCondition() {
		return e.boolean(n.Loss)
	}
	v := e.value(n.Loss)
	if !v.isBool {
		source.Fail(n.Loss.Pos, `loss is a condition and not a probability, since every run is checked; write "loss: true" to let any message be lost`)
	}
	return v.expr
}

// inLoss returns the environment of a network's condition for a loss.
func (e env) inLoss(n *network, from, to endpoint) env {
	e.scope = n.home
	e.frame = nil
	e = e.nested()
	e.define(ast.Name{Text: senderField}, from)
	e.define(ast.Name{Text: "to"}, to)
	return e.conditionally().observing(lossCondition)
}

func (e env) addSlot(l *link, loss model.Expr, pos source.Pos) {
	s := &messageSlot{waiting: model.Const(0), lossy: loss, fields: map[*message]storage{}}
	l.slots = append(l.slots, s)
	counter := func(name string, most int) model.Var {
		return model.Var(e.addToSlot(l, len(l.slots)-1, name, boundedInt(model.Range{Max: int64(most)}), pos).id())
	}
	s.kind = counter("kind", len(l.network.messages))
	s.flying = s.kind
	if l.duplicates || l.defers {
		s.flying = counter("flying", l.copies())
	}
	if l.defers {
		s.waiting = counter("waiting", l.copies())
	}
	if !is[model.Const](loss) {
		s.lossy = counter("lossy", 1)
	}
	s.clock = model.ClockID(len(e.net.Clocks))
	e.net.Clocks = append(e.net.Clocks, e.hidden(l, model.Decl{Name: fmt.Sprintf("#%d.age", len(l.slots))}))
}

// copies returns how often one message may arrive.
func (l *link) copies() int { return 1 + int(model.Bool(l.duplicates)) }

func (e env) addToSlot(l *link, slot int, name string, t *dataType, pos source.Pos) storage {
	e.spend(declarationParts*t.cells, pos)
	p := e.allocate(fmt.Sprintf("#%d.%s", slot+1, name), t, model.Stored, nil)
	p.eachCell(func(_ int, cell storage) {
		v := &e.net.Variables[cell.id()]
		v.Decl = e.hidden(l, v.Decl)
		l.slots[slot].cells = append(l.slots[slot].cells, model.Var(cell.id()))
	})
	return p
}

// hidden makes a declaration a part of a link. It then belongs to the receiver, and is an element
// of an array over the senders, which is how symmetry finds its twins.
func (e env) hidden(l *link, d model.Decl) model.Decl {
	sender := &e.net.Automata[l.from]
	prefix := e.net.Automata[l.to].Name + "." + l.Text + "<-"
	if sender.Template != "" {
		d.Array = prefix + sender.Template + "[]" + cmp.Or(d.Array, d.Name)
		d.Indices = slices.Concat([]model.Subscript{{Value: sender.Index, Template: sender.Template}}, d.Indices)
	} else if d.Array != "" {
		d.Array = prefix + sender.Name + d.Array
	}
	d.Name = prefix + sender.Name + d.Name
	d.Owner = l.to
	d.Hidden = true
	return d
}

// openRoute makes room on a link for the fields of a message, if it is the first of its kind there.
func (e env) openRoute(l *link, m *message, pos source.Pos) {
	if slices.Contains(l.messages, m) {
		return
	}
	for i, s := range l.slots {
		fields := e.addToSlot(l, i, m.Text, m.fields, pos)
		// An empty slot holds no value of the field's type, which might be the index of an instance.
		fields.eachCell(func(_ int, cell storage) {
			if v := &e.net.Variables[cell.id()]; !v.Bool && v.Min > widestRange.Min {
				v.Min--
				v.Initial = v.Min
			}
		})
		fields.name = m.Text
		fields.readOnly = true
		s.fields[m] = fields
	}
	l.messages = append(l.messages, m)
	e.mail.routes = append(e.mail.routes, route{l, m, pos})
}

func (s *messageSlot) holds(kind model.Const) model.Expr {
	return model.Apply(model.Equal, s.kind, kind)
}

func (s *messageSlot) isEmpty() model.Expr { return s.holds(0) }

func isSome(count model.Expr) model.Expr { return model.Apply(model.Unequal, count, model.Const(0)) }

// removal empties a slot, and moves the later messages up.
func (e env) removal(l *link, slot int) model.Expr {
	here := l.slots[slot]
	var empty, copied model.Seq
	for _, cell := range here.cells {
		empty = append(empty, model.Assign{Target: cell, Value: model.Const(e.net.Variables[cell].Initial)})
	}
	if slot+1 == len(l.slots) {
		return empty
	}
	next := l.slots[slot+1]
	for i, cell := range here.cells {
		copied = append(copied, model.Assign{Target: cell, Value: next.cells[i]})
	}
	copied = append(copied, model.SetClock{Clock: here.clock, Copy: true, From: next.clock})
	return model.Cond{If: next.isEmpty(), Then: empty, Else: seq(copied, e.removal(l, slot+1))}
}

// finished returns the link as the later layers know it.
func (l *link) finished() model.Link {
	result := model.Link{Network: l.Text, From: l.from, To: l.to, Shortest: l.shortest, Longest: l.longest, Capacity: l.capacity, Pos: l.Pos}
	for _, m := range l.network.messages {
		described := model.Message{Name: m.Text}
		layOut(m.fields, m.Text, func(*dataType, int) lane { return lane{} }).eachCell(func(_ int, cell storage) {
			field := model.Variable{Bool: cell.typ.kind == ast.Bool, Names: cell.typ.enum.names()}
			field.Name = strings.TrimPrefix(cell.name, m.Text+".")
			described.Fields = append(described.Fields, field)
		})
		result.Messages = append(result.Messages, described)
	}
	for _, s := range l.slots {
		slot := model.Slot{Kind: model.VarID(s.kind), Flying: model.VarID(s.flying), Clock: s.clock, Fields: make([][]model.VarID, len(result.Messages))}
		for m, fields := range s.fields {
			fields.eachCell(func(_ int, cell storage) {
				slot.Fields[m.kind-1] = append(slot.Fields[m.kind-1], model.VarID(cell.id()))
			})
		}
		result.Slots = append(result.Slots, slot)
	}
	return result
}
