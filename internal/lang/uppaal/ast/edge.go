package ast

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

const maxBranches = 100_000

type mark struct {
	direction model.Direction
	kind      model.ChannelKind
}

var marks = map[string]mark{
	"!": {model.Send, model.Binary}, "?": {model.Receive, model.Binary},
	"#": {model.Send, model.Broadcast}, "@": {model.Receive, model.Broadcast},
	"&": {model.Send, model.Multicast}, "*": {model.Receive, model.Multicast},
}

func (t *Template) path(part string) string { return "template " + t.Text + ", " + part }

func (e *Edge) title() string { return e.From.Text + " -> " + e.To.Text }

func (t *Template) labelPath(label string, e *Edge) string {
	return t.path(fmt.Sprintf("%s of %s", label, e.title()))
}

func (p *parser) selects() (bound []*Variable) {
	p.sawNew = true
	p.commas(func() { bound = append(bound, p.binding()) })
	if len(bound) > maxNesting {
		Fail(bound[0].Pos, "this selects more than %d names; use fewer", maxNesting)
	}
	return bound
}

// channel reads a channel's name and indices, and leaves the ? that may follow them.
func (p *parser) channel() *Expr {
	start := p.at
	return p.selectors(start, p.primary())
}

func (p *parser) sync() *Sync {
	start := p.at
	s := &Sync{Channel: p.channel()}
	if p.accept("(") {
		p.commas(func() { s.Payload = append(s.Payload, Payload{Meta: p.accept("meta"), Expr: p.expr()}) })
		p.expect(")")
	}
	m, found := marks[p.peek(0).text]
	if !found {
		p.unexpected(`"!" to send or "?" to receive`)
	}
	p.take()
	s.Span, s.Direction, s.Mark = p.since(start), m.direction, m.kind
	return s
}

// joinBranches replaces each edge into a branchpoint by one edge for each branch. Uppaal's
// symbolic queries also read a probabilistic choice as a free one.
func (t *Template) joinBranches() {
	branches := map[*Location][]*Edge{}
	for _, e := range t.Edges {
		if !e.From.branchpoint {
			continue
		}
		if e.Guard != nil || e.Sync != nil || e.To.branchpoint {
			Fail(e.Pos, "an edge from a branchpoint leads to a location, and has no guard or sync; move them to the edge before")
		}
		branches[e.From] = append(branches[e.From], e)
	}
	var edges []*Edge
	for _, e := range t.Edges {
		if !e.From.branchpoint && !e.To.branchpoint {
			edges = append(edges, e)
		}
		for _, branch := range branches[e.To] {
			if edges = append(edges, e.then(branch)); len(edges) > maxBranches {
				Fail(e.Pos, "the branchpoints make more than %d edges; use fewer", maxBranches)
			}
		}
	}
	t.Edges = edges
	t.Locations = slices.DeleteFunc(t.Locations, func(l *Location) bool { return l.branchpoint })
	if t.Initial.branchpoint {
		Fail(t.Pos, "template %s starts in a branchpoint; make a location the initial one", t.Text)
	}
}

func (e *Edge) then(branch *Edge) *Edge {
	for _, bound := range branch.Select {
		if e.mentions(bound.Text) {
			Fail(bound.Pos, "%s means something else on the edge into this branchpoint; rename it", bound.Text)
		}
	}
	joined := *e
	joined.To = branch.To
	joined.Select, joined.Updates = slices.Concat(e.Select, branch.Select), slices.Concat(e.Updates, branch.Updates)
	return &joined
}

func (e *Edge) mentions(name string) bool {
	found := e.Guard != nil && e.Guard.Mentions(name) || e.Sync != nil && e.Sync.Mentions(name)
	return found || slices.ContainsFunc(e.Updates, func(update *Expr) bool { return update.Mentions(name) })
}

// locations finds the locations of one template by the key that its edges use.
type locations map[string]*Location

func (ls locations) add(t *Template, key string, l *Location) {
	if ls[key] != nil {
		Fail(l.Pos, "template %s has two locations called %s; rename one", t.Text, key)
	}
	ls[key] = l
	t.Locations = append(t.Locations, l)
}

func (ls locations) find(key Name) *Location {
	if ls[key.Text] == nil {
		Fail(key.Pos, "there is no location %q%s", key.Text, Suggest(key.Text, ls))
	}
	return ls[key.Text]
}
