package elab

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/lint"
)

// Messages become hidden variables, clocks and transitions (see model.Link), in three steps.
//
//  1. Each `send` lays out the link that it needs (link.go, send.go), and so opens a route: this
//     message, from this automaton to that one.
//  2. For each route, the receiver's transitions with `receive` are elaborated once for each slot
//     (receive.go). So Ask.from is a constant in them. They may send too, and open more routes.
//  3. Once there are no more, each receiver gets the invariants that bound the delays, and the
//     transitions that drop, defer and lose messages (arrival.go).
//
// So only those pairs of automata have a link that can need one.

const (
	defaultCapacity = 4
	maxCapacity     = 100

	senderField = "from"
)

// mail is the state of those steps.
type mail struct {
	slots     query.Slots
	networks  []*network
	links     []*link
	linkOf    map[linkKey]*link
	routes    []route
	listeners map[int][]*listener // by automaton
	copies    *scratchCopies      // nil until a guard needs them
}

func newMail(slots query.Slots) mail {
	return mail{slots: slots, linkOf: map[linkKey]*link{}, listeners: map[int][]*listener{}}
}

// network is a declared network.
type network struct {
	*ast.Network
	home              *scope
	shortest, longest exact.Number
	capacity          int
	duplicates        bool
	messages          []*message
}

// message is a declared kind of message.
type message struct {
	ast.Name
	network *network
	kind    model.Const // what a slot that holds one has in model.Slot.Kind
	fields  *dataType   // a struct
}

// received is what the name of a message means in a transition that receives it.
type received struct {
	fields storage
	from   endpoint
}

func (*message) describe() string { return "a message" }
func (received) describe() string { return "a message" }

// route is a message that may be sent on a link.
type route struct {
	*link
	*message
	pos source.Pos // of the first statement that sends it
}

func (e env) declareNetwork(decl *ast.Network) {
	n := &network{Network: decl, home: e.scope, capacity: defaultCapacity}
	mistakes := e.mistakes.Count()
	e.admitAll(decl.Inputs)
	e.try(func() { e.checkNetworkName(decl.Name) })
	if decl.Delay != nil {
		e.try(func() { e.readDelay(n) })
	}
	if decl.Capacity != nil {
		e.try(func() { n.capacity = e.capacity(decl.Capacity) })
	}
	if x := decl.Duplicates; x != nil {
		e.try(func() {
			e.require(x.Input)
			value := e.observing(aConstant).boolean(x)
			e.expectConstant(value, x)
			n.duplicates = value == model.Expr(model.True)
		})
	}
	if decl.Loss != nil {
		e.admit(decl.Loss.Input)
	}
	if e.net.Semantics != model.Interleaved {
		e.report(source.Errorf(decl.Pos, "the network %s carries messages, %s", decl.Text, lint.NeedsInterleaved))
	}
	usable := e.mistakes.Count() == mistakes
	for _, declared := range decl.Messages {
		e.declareName(declared.Name, func() entity {
			m := e.newMessage(n, declared)
			if !usable || declared.Incomplete {
				return broken{}
			}
			n.messages = append(n.messages, m)
			return m
		})
	}
	e.mail.networks = append(e.mail.networks, n)
}

func (e env) checkNetworkName(name ast.Name) {
	source.Throw(name.Err)
	if slices.ContainsFunc(e.mail.networks, func(n *network) bool { return n.Text == name.Text }) {
		source.Throw(e.words.declaredTwice(name, nil))
	}
}

func (e env) readDelay(n *network) {
	e.require(n.Delay.Input)
	if high := n.Delay.High; high.Name == "inf" && !e.scope.has(high.Name) {
		source.Fail(high.Pos, `a delay needs an end; give a time beyond every timeout, and "loss: true" for a message that never arrives`)
	}
	n.shortest = e.fixedTime(n.Delay.Low)
	n.longest = e.fixedTime(n.Delay.High)
	if n.shortest.Cmp(n.longest) > 0 {
		source.Fail(n.Delay.Pos, "the delay %s..%s is empty; write the shortest first", e.net.FormatTime(n.shortest), e.net.FormatTime(n.longest))
	}
}

func (e env) capacity(x *ast.Expr) int {
	e.require(x.Input)
	capacity := e.constant(x)
	if capacity < 1 || capacity > maxCapacity {
		source.Fail(x.Pos, "the capacity is %d; give one from 1 to %d", capacity, maxCapacity)
	}
	return int(capacity)
}

func (e env) newMessage(n *network, declared *ast.Variable) *message {
	for _, field := range declared.Type.Fields {
		if field.Text == senderField {
			source.Fail(field.Pos, "every message has the field %s, which is its sender's index; remove or rename this one", senderField)
		}
	}
	fields := e.resolve(declared.Type)
	if fields.hasClocks() {
		source.Fail(declared.Pos, "the message %s has a clock, which cannot be sent; remove that field", declared.Text)
	}
	return &message{Name: declared.Name, network: n, kind: model.Const(len(n.messages) + 1), fields: fields}
}

// deliverMail takes the second and the third step.
func (e env) deliverMail() {
	for i := 0; i < len(e.mail.routes) && !e.stopped(); i++ {
		e.addReceivers(e.mail.routes[i])
	}
	e.checkIdleListeners()
	for _, n := range e.mail.networks {
		if n.Loss != nil && n.Loss.Kind != ast.Bad && !slices.ContainsFunc(e.mail.links, func(l *link) bool { return l.network == n }) {
			e.try(func() { e.loss(n, endpoint{}, endpoint{}) }) // for its mistakes
		}
	}
	for _, p := range e.processes {
		e.try(func() { p.inside.checkDefers(p.template) })
	}
	if e.mistakes.Count() > 0 || e.stopped() || len(e.mail.networks) == 0 {
		return
	}
	if e.net.HasPriorities() {
		e.report(source.Errorf(e.mail.networks[0].Pos, "a model with networks cannot have priorities, which would hurry its messages; remove them"))
	}
	e.try(e.addArrivals)
	e.warnOfUnusedMessages()
	e.warnOfEndpoints()
}

// messageNamed returns the message that a name stands for.
func (e env) messageNamed(name string, pos source.Pos) *message {
	meaning := e.scope.outermost().find(name)
	if meaning == nil {
		var known []string
		for _, n := range e.mail.networks {
			for _, m := range n.Messages {
				known = append(known, m.Text)
			}
		}
		source.Fail(pos, "there is no message %q%s", name, cmp.Or(source.Suggest(name, known), `; declare it under "messages" of a network`))
	}
	m, ok := usable(meaning).(*message)
	switch {
	case isKind(meaning, ast.Chan):
		source.Fail(pos, `%s is a channel, not a message; a transition uses it with the keys "send" and "receive"`, name)
	case !ok:
		source.Fail(pos, "%s is %s, not a message; name one from the \"messages\" of a network", name, kindOf(meaning))
	}
	return m
}

func (e env) checkDefers(t *ast.Template) {
	for _, l := range t.Locations {
		for _, name := range l.Defers {
			e.messageNamed(name.Text, name.Pos)
		}
	}
}
