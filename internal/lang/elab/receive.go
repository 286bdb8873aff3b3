package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// listener is a transition of a template that receives a message. All instances share it.
type listener struct {
	edge     *ast.Edge
	ends     model.Transition
	message  *message
	declared map[int]int // its place among the transitions of each instance
	done     bool        // it has been elaborated for some route
	failed   bool

	admits  bool   // its guard does not rule out every sender
	refused string // a sender that it rules out
}

// receiver is a listener, elaborated for one slot. It knows nothing yet of when the message arrives.
type receiver struct {
	model.Transition
	message  *message
	slot     int
	declared int
	negation func() model.Guard // of its guard
}

// messageOf returns the message that an edge receives, or nil.
func (e env) messageOf(edge *ast.Edge) *message {
	if sync := edge.Sync; sync != nil && sync.Direction == model.Receive && sync.Channel.Kind == ast.Ident {
		m, _ := e.scope.find(sync.Channel.Name).(*message)
		return m
	}
	return nil
}

// listen adds a transition that is never taken, and stands for its arrivals where the model is shown.
func (e env) listen(instances []*process, l listener) {
	l.declared = map[int]int{}
	e.inEach(instances, func(e env) {
		e.mail.listeners[e.owner] = append(e.mail.listeners[e.owner], &l)
		l.declared[e.owner] = len(e.net.Automata[e.owner].Transitions)
		t := l.ends
		t.Text = model.Text{Sync: l.message.Text + "?", Do: e.describeAll(e.statementsOf(l.edge)), Message: l.message.Text}
		if l.edge.Guard != nil {
			t.Text.Guard = e.describe(l.edge.Guard)
		}
		e.nameTransition(&t, l.edge.Name)
		e.spend(declarationParts, t.Pos)
		e.add(t)
	})
}

func (e env) addReceivers(r route) {
	inside, from := e.processes[r.to].inside, e.endpointAt(r.from)
	for _, l := range e.mail.listeners[r.to] {
		if l.message != r.message || l.failed {
			continue
		}
		l.done = true
		l.failed = !e.try(func() {
			for slot := range r.arrivingSlots() {
				inside.each(l.edge.Select, func(e env) {
					d := e.receive(l, received{r.slots[slot].fields[r.message], from}, exposed)
					r.receivers = append(r.receivers, receiver{d.result, r.message, slot, l.declared[r.to], d.negation})
					if !l.admits && d.ruledOut(l.edge.Guard) {
						l.refused = e.net.Automata[r.from].Name
					} else {
						l.admits = true
					}
				})
			}
		})
	}
}

// arrivingSlots returns how many slots a message can arrive from.
func (l *link) arrivingSlots() int {
	if l.FIFO && !l.defers {
		return 1
	}
	return len(l.slots)
}

// receive elaborates a listener. Its statements read a copy of the fields, since the slot is emptied before they run.
func (e env) receive(l *listener, message received, shield protection) *draft {
	defer e.release(len(e.held))
	copied := e.temporary(l.message.Text, l.message.fields)
	copied.readOnly = true
	d := e.nested().newDraft(l.edge, l.ends)
	d.shield = max(d.shield, shield)
	d.scope.names[l.message.Text] = binding{entity: message}
	d.guard()
	d.shield = max(d.shield, guarded) // Some senders may never send it.
	d.scope.names[l.message.Text] = binding{entity: received{copied, message.from}}
	d.statements(fill(copied, e.cellsOf(message.fields, l.message.fields, l.edge.Sync.Channel)), nil)
	d.finish()
	return d
}

// checkIdleListeners finds the mistakes of the transitions whose message is never sent to them.
func (e env) checkIdleListeners() {
	for _, p := range e.processes {
		for _, l := range e.mail.listeners[p.inside.owner] {
			if l.done || e.stopped() {
				continue
			}
			l.done = true
			e.try(func() {
				defer e.release(len(e.held))
				nothing := received{e.temporary(l.message.Text, l.message.fields), e.endpointAt(p.inside.owner)}
				p.inside.each(l.edge.Select, func(e env) { e.receive(l, nothing, unreachable) })
			})
		}
	}
}
