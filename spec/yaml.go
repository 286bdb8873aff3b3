package spec

import (
	"maps"
	"strconv"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// readYAML reads as much of a model as it can, and adds the mistakes in its layout to m.
// It returns an error if too little is left to validate.
func readYAML(file string, data []byte, m *source.Mistakes) (*Network, error) {
	d, err := newDocument(file, data)
	if err != nil {
		return nil, err
	}
	root, err := d.root()
	if err != nil {
		return nil, err
	}
	r := &reader{document: d, Mistakes: m}
	n := r.network(root)
	if r.exhausted() || root.Kind != yaml.MappingNode {
		return nil, m.Err()
	}
	n.at.flawed = r.Count() > 0
	return n, nil
}

func (r *reader) network(root *yaml.Node) *Network {
	n := &Network{at: &provenance{pos: source.Pos{File: r.file}}}
	known := fields{
		"name":       r.text(&n.Name, n.at, "Name"),
		"variables":  r.variables(&n.Variables),
		"types":      r.types(&n.Types),
		"functions":  r.joined(&n.Functions, "\n", n.at, "Functions"),
		"clocks":     r.clocks(&n.Clocks, &n.ClockSettings, n.at),
		"networks":   named(r, &n.Networks, `a mapping of networks, as in "net: {delay: 1ms..10ms, messages: {Ping: }}"`, r.messageNetwork),
		"priorities": r.levels(&n.Priorities, n.at),
		"signals":    r.texts(&n.Signals, n.at, "Signals"),
		"assume":     r.texts(&n.Assume, n.at, "Assume"),
		"channels":   named(r, &n.Channels, `a mapping of channels, as in "go: binary"`, r.channel),
		"automata":   named(r, &n.Automata, `a mapping of automata, as in "P: {locations: [idle]}"`, r.automaton),
		"properties": named(r, &n.Properties, `a mapping of properties, as in "safe: G !P.failed"`, r.property),
	}
	var settings Property
	maps.Copy(known, r.settings(&settings, n.at))
	entries := r.entries(root, `a model, which is a mapping with keys such as "automata"`)
	r.fields(withoutAnchorHolders(entries, known), n.at, known)
	n.Semantics, n.Edges, n.Liveness = settings.Semantics, settings.Edges, settings.Liveness
	n.Sampling, n.Constants = settings.Sampling, settings.Constants
	return n
}

// named reads a mapping from names to declarations.
func named[T any](r *reader, into *[]T, what string, read func(e entry, at *provenance) T) func(*yaml.Node) {
	return func(n *yaml.Node) {
		for _, e := range r.entries(n, what) {
			at, before := &provenance{pos: r.pos(e.key)}, r.Count()
			*into = append(*into, read(e, at))
			at.flawed = r.Count() > before
		}
	}
}

// declaration reads a mapping, or the value of its main key alone.
func (r *reader) declaration(n *yaml.Node, at *provenance, main string, known fields) {
	if isScalar(n) && !isNull(n) {
		known[main](n)
		return
	}
	r.fields(r.entries(n, "a value, or a mapping with a key "+strconv.Quote(main)), at, known)
}

// settings are the keys that a model and a property share.
func (r *reader) settings(p *Property, at *provenance) fields {
	return fields{
		"semantics": keyword(r, &p.Semantics, at, "Semantics", Simultaneous, Interleaved),
		"edges":     keyword(r, &p.Edges, at, "Edges", LeftClosed, RightClosed, Unrestricted),
		"liveness": func(n *yaml.Node) {
			for _, item := range r.items(n) {
				name := r.scalar(item, at, "Liveness")
				p.Liveness = append(p.Liveness, respelled(name, NoLiveness, WeakTransition, StrongTransition, WeakGuard, StrongGuard))
			}
		},
		"sampling": func(n *yaml.Node) {
			r.declaration(n, at, "period", fields{
				"period": r.text(&p.Sampling.Period, at, "Sampling.Period"),
				"time":   keyword(r, &p.Sampling.Time, at, "Sampling.Time", MonoInfinite, BiInfinite),
			})
		},
		"constants": r.constants(&p.Constants),
	}
}

func respelled[T ~string](name string, choices ...T) T {
	if choice, err := query.Choose("", name, choices...); err == nil {
		return choice
	}
	return T(name)
}

func (r *reader) automaton(e entry, at *provenance) Automaton {
	a := Automaton{Name: e.name, at: at}
	r.fields(r.entries(e.value, `an automaton, which is a mapping with "locations" and "transitions"`), at, fields{
		"for":       r.text(&a.For, at, "For"),
		"priority":  r.whole(&a.Priority, at, "Priority"),
		"constants": r.constants(&a.Constants),
		"types":     r.types(&a.Types),
		"functions": r.joined(&a.Functions, "\n", at, "Functions"),
		"clocks":    r.clocks(&a.Clocks, &a.ClockSettings, at),
		"variables": r.variables(&a.Variables),
		"initial":   r.text(&a.Initial, at, "Initial"),
		"locations": func(n *yaml.Node) { a.Locations = r.locations(n) },
		"transitions": func(n *yaml.Node) {
			for _, item := range r.items(n) {
				if !r.exhausted() {
					a.Transitions = append(a.Transitions, r.transition(item))
				}
			}
		},
	})
	return a
}

// locations reads a mapping, or a list of names and mappings.
func (r *reader) locations(n *yaml.Node) (all []Location) {
	for _, item := range r.items(n) {
		if !isScalar(item) {
			named(r, &all, "a list or a mapping of locations", r.location)(item)
		} else if name := r.resolve(item); name != nil {
			all = append(all, Location{Name: name.Value, at: &provenance{pos: r.pos(item)}})
		}
	}
	return all
}

func (r *reader) location(e entry, at *provenance) Location {
	l := Location{Name: e.name, at: at}
	r.fields(r.entries(e.value, `nothing, or a mapping such as {invariant: x <= 2}`), at, fields{
		"invariant": r.text(&l.Invariant, at, "Invariant"),
		"labels":    r.texts(&l.Labels, at, "Labels"),
		"defers":    r.texts(&l.Defers, at, "Defers"),
		"urgent":    r.flag(&l.Urgent, at, "Urgent"),
		"committed": r.flag(&l.Committed, at, "Committed"),
	})
	return l
}

func (r *reader) transition(n *yaml.Node) Transition {
	at, before := &provenance{pos: r.pos(n)}, r.Count()
	t := Transition{at: at}
	entries := r.entries(n, "a transition such as {from: idle, to: busy}")
	at.flawed = r.Count() > before
	r.fields(entries, at, fields{
		"for":     r.text(&t.For, at, "For"),
		"from":    r.joined(&t.From, ", ", at, "From"),
		"name":    r.text(&t.Name, at, "Name"),
		"to":      r.text(&t.To, at, "To"),
		"guard":   r.text(&t.Guard, at, "Guard"),
		"send":    r.text(&t.Send, at, "Send"),
		"receive": r.text(&t.Receive, at, "Receive"),
		"do":      r.joined(&t.Do, "\n", at, "Do"),
	})
	return t
}

func (r *reader) property(e entry, at *provenance) Property {
	p := Property{Name: e.name, at: at}
	known := r.settings(&p, at)
	known["formula"] = r.text(&p.Formula, at, "Formula")
	known["reach"] = r.text(&p.Reach, at, "Reach")
	known["expect"] = keyword(r, &p.Expect, at, "Expect", Holds, Violated, Vacuous, Fault)
	known["bound"] = func(n *yaml.Node) {
		before := r.Count()
		bound, err := strconv.Atoi(r.scalar(n, at, "Bound"))
		if err == nil && bound > 0 {
			p.Bound = bound
		} else if r.Count() == before {
			r.expected(n, `a number of steps from 1 up (leave "bound" out to cover every run)`)
		}
	}
	if e.name == "" {
		r.Addf(at.pos, "the name is missing; give this property one")
	}
	before := r.Count()
	r.declaration(e.value, at, "formula", known)
	if at.flawed && r.Count() > before {
		p.Formula, p.Reach = "", "" // a comma may have cut it short
	}
	return p
}
