package uppaal

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// automaton adds one instance of t to the network, and returns the names that a query can use in it.
func (e env) automaton(name string, t *ast.Template) *scope {
	for _, decl := range t.Decls {
		e.declare(decl)
	}
	labels := e.soFar()
	a := model.Automaton{Name: name, Pos: t.Pos}
	index := map[*ast.Location]int{}
	for i, l := range t.Locations {
		e.spend(declarationWork, l.Pos)
		index[l] = i
		a.Locations = append(a.Locations, model.Location{Name: l.Text, Urgency: l.Urgency, Invariant: labels.invariantOf(l), Pos: l.Pos})
	}
	a.Initial = index[t.Initial]
	for _, edge := range t.Edges {
		labels.selecting(edge.Select, func(inner env) {
			if transition := inner.transition(edge); len(transition.Guard) > 0 {
				transition.From, transition.To = index[edge.From], index[edge.To]
				a.Transitions = append(a.Transitions, transition)
			}
		})
	}
	for i, l := range t.Locations {
		e.define(l.Name, number{model.At{Automaton: e.owner, Location: i}, true})
	}
	e.net.Automata = append(e.net.Automata, a)
	return e.scope
}

func (e env) selecting(bound []*ast.Variable, visit func(env)) {
	if len(bound) == 0 {
		visit(e)
		return
	}
	e.each(bound[0], func(inner env) { inner.selecting(bound[1:], visit) })
}

// transition flattens the labels of an edge. It stops after a guard that can never hold.
func (e env) transition(edge *ast.Edge) model.Transition {
	defer e.release(len(e.held))
	t := model.Transition{Guard: model.Always(), Pos: edge.Pos}
	if edge.Guard != nil {
		if t.Guard = e.guard(edge.Guard); len(t.Guard) == 0 {
			return t
		}
		t.Text.Guard = e.quote(edge.Guard.Span)
	}
	e.spend(declarationWork, edge.Pos)
	var before, after model.Expr
	if edge.Sync != nil {
		channel := e.channelOf(edge, t.Guard)
		t.Sync = model.Sync{Direction: edge.Sync.Direction, First: channel.id(), Span: channel.span, Offset: channel.offset}
		t.Text.Sync = e.quote(edge.Sync.Span)
		e = e.nested()
		before, after = e.carry(edge.Sync, channel)
	}
	if t.Do = seq(before, e.effects(edge.Updates), after); is[model.Const](t.Do) {
		t.Do = nil
	}
	texts := make([]string, len(edge.Updates))
	for i, update := range edge.Updates {
		texts[i] = e.quote(update.Span)
	}
	t.Text.Do = strings.Join(texts, ", ")
	return t
}

func (e env) channelOf(edge *ast.Edge, guard model.Guard) place {
	x := edge.Sync.Channel
	if edge.Sync.Mark != model.Binary {
		ast.Fail(x.Pos(), "%s has one of TACK's marks, and this is read as an Uppaal model; send with ! and receive with ?", edge.Sync)
	}
	meaning := e.observing("a synchronisation").operand(x)
	channel, ok := meaning.(place)
	if !ok || channel.typ.kind != ast.Chan {
		ast.Fail(x.Pos(), "%.80s is %s, but a single channel is needed here", x, meaning.describe())
	}
	if channel.typ.urgent && slices.ContainsFunc(guard, func(c model.Clause) bool { return len(c.Clocks) > 0 }) {
		ast.Fail(edge.Guard.Pos(), "an edge on the urgent channel %s cannot compare clocks; test them on an edge before it", x)
	}
	return channel
}

// carry returns what passes a channel's values, before the edge's updates and after them.
func (e env) carry(sync *ast.Sync, channel place) (before, after model.Expr) {
	expectArguments(sync.Pos(), "the channel "+sync.Channel.String(), len(channel.mailbox), len(sync.Payload))
	for i, value := range sync.Payload {
		box := channel.mailbox[i]
		e.spend(declarationWork*box.typ.cells, sync.Pos())
		switch {
		case value.Meta && (sync.Direction == model.Send || value.Expr.Kind != ast.Ident):
			ast.Fail(value.Expr.Pos(), "meta names a received value, as in c(meta v)?; remove it here")
		case sync.Direction == model.Send:
			setup, values := e.contents(box.typ, value.Expr)
			before = seq(before, setup, fill(box, values))
			continue
		case value.Meta:
			e.define(ast.Name{Text: value.Expr.Name, Pos: value.Expr.Pos()}, box)
		default:
			setup, target := e.pin(e.fitting(e.target(value.Expr), box.typ, value.Expr))
			before = seq(before, setup, e.copy(target, box, value.Expr))
		}
		if channel.typ.channel == model.Binary {
			after = seq(after, fill(box, nil)) // The only receiver is done, so the value need not split states.
		}
	}
	return before, after
}
