package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// inside returns the environment of the next automaton.
func (e env) inside(name string) env {
	e.owner = len(e.net.Automata)
	e.prefix = name + "."
	return e.nested()
}

// instance adds the automaton a, whose environment e is, with the declarations and locations of t.
func (e env) instance(t *ast.Template, a model.Automaton) *process {
	e.spend(e.costs.locationAhead*(1+len(t.Locations)), t.Pos)
	a.Pos = t.Pos
	a.Initial = slices.Index(t.Locations, t.Initial)
	a.Transitions = make([]model.Transition, 0, min(len(t.Edges), 16)) // No more, since they are not paid for yet.
	a.Locations = make([]model.Location, len(t.Locations))
	for i, l := range t.Locations {
		a.Locations[i] = model.Location{Name: l.Text, Urgency: l.Urgency, Pos: l.Pos}
	}
	p := &process{inside: e, template: t, parts: make(map[string]entity, len(t.Locations))}
	e.net.Automata = append(e.net.Automata, a)
	e.processes = append(e.processes, p)
	for _, decl := range t.Decls {
		e.declare(decl)
	}
	if e.inOrder {
		e.behaviour(t, []*process{p})
	}
	e.nameLocations(p)
	e.declareEvents(p)
	return p
}

// nameLocations adds the names that only an outsider can use: P.idle, and P.label.
func (e env) nameLocations(p *process) {
	labels := map[string][]model.Expr{}
	for i, l := range p.template.Locations {
		here := model.Expr(model.At{Automaton: e.owner, Location: i})
		if e.inOrder { // The automaton's own code came before, so it cannot see the name.
			e.define(l.Name, scalar(here, true))
		} else if _, taken := e.scope.names[l.Text]; taken {
			e.report(source.Errorf(l.Pos, "%s names both a location and a clock or variable of %s; rename one", l.Text, p.template.Text))
		}
		p.parts[l.Text] = scalar(here, true)
		e.try(func() { e.spend(declarationParts*len(l.Labels), l.Pos) })
		for _, label := range l.Labels {
			labels[label.Text] = append(labels[label.Text], here)
			e.labels[label.Text] = append(e.labels[label.Text], here)
		}
	}
	for label, places := range labels {
		if memberOf(p, label) == nil {
			p.parts[label] = scalar(model.Any(places...), true)
		}
	}
}

// behaviour elaborates the invariants and transitions of some instances of t.
func (e env) behaviour(t *ast.Template, instances []*process) {
	index := make(map[*ast.Location]int, len(t.Locations))
	for i, l := range t.Locations {
		index[l] = i
		e.spend(e.costs.location, l.Pos)
		if l.Invariant != nil && e.admit(l.Invariant.Input) {
			e.inEach(instances, func(e env) { e.net.Automata[e.owner].Locations[i].Invariant = e.invariant(l.Invariant) })
		}
	}
	for _, edge := range t.Edges {
		if e.stopped() {
			return
		}
		e.admitAll(edge.Inputs)
		if edge.Incomplete || !e.try(func() { e.refuseSync(edge.Sync) }) {
			continue
		}
		ends := model.Transition{From: index[edge.From], To: index[edge.To], Pos: edge.Pos}
		if m := e.messageOf(edge); m != nil {
			e.listen(instances, listener{edge: edge, ends: ends, message: m})
			continue
		}
		e.inEach(instances, func(e env) {
			e.each(edge.Select, func(e env) { e.addTransition(edge, ends) })
		})
	}
}

// inEach does work inside one instance after another. It stops at a mistake, which the others
// would most likely repeat.
func (e env) inEach(instances []*process, work func(env)) {
	for _, p := range instances {
		if e.stopped() || !e.try(func() { work(p.inside) }) {
			return
		}
	}
}
