package uppaal

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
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

// partPath names a part of a template in messages.
func partPath(t *ast.Template, part string) string { return "template " + t.Text + ", " + part }

func title(e *ast.Edge) string { return e.From.Text + " -> " + e.To.Text }

func labelPath(t *ast.Template, label string, e *ast.Edge) string {
	return partPath(t, fmt.Sprintf("%s of %s", label, title(e)))
}

func (p *parser) selects() (bound []*ast.Variable) {
	p.sawNew = true
	p.commas(func() { bound = append(bound, p.binding()) })
	if len(bound) > maxNesting {
		source.Fail(bound[0].Pos, "this selects more than %d names; use fewer", maxNesting)
	}
	return bound
}

// channel reads a channel's name and indices, and leaves the ? that may follow them.
func (p *parser) channel() *ast.Expr {
	start := p.at
	return p.selectors(start, p.primary())
}

func (p *parser) sync() *ast.Sync {
	start := p.at
	s := &ast.Sync{Pos: p.pos()}
	s.Channel = p.channel()
	if p.accept("(") {
		p.commas(func() { s.Payload = append(s.Payload, ast.Payload{Meta: p.accept("meta"), Expr: p.expr()}) })
		p.expect(")")
	}
	m, found := marks[p.peek(0).Text]
	if !found {
		p.unexpected(`"!" to send or "?" to receive`)
	}
	p.take()
	s.Span = p.input[start:p.at]
	s.Direction, s.Mark = m.direction, m.kind
	return s
}

func (p *parser) updates() (statements []*ast.Stmt) {
	for _, x := range p.exprs() {
		statements = append(statements, &ast.Stmt{Kind: ast.Do, Pos: x.Pos, Expr: x})
	}
	return statements
}

// joinBranches replaces each edge into a branchpoint by one edge for each branch. Uppaal's
// symbolic queries also read a probabilistic choice as a free one.
func (r *reader) joinBranches(t *ast.Template) {
	branches := map[*ast.Location][]*ast.Edge{}
	for _, e := range t.Edges {
		if !r.branchpoints[e.From] {
			continue
		}
		if e.Guard != nil || e.Sync != nil || r.branchpoints[e.To] {
			source.Fail(e.Pos, "an edge from a branchpoint leads to a location, and has no guard or sync; move them to the edge before")
		}
		branches[e.From] = append(branches[e.From], e)
	}
	var edges []*ast.Edge
	for _, e := range t.Edges {
		if !r.branchpoints[e.From] && !r.branchpoints[e.To] {
			edges = append(edges, e)
		}
		for _, branch := range branches[e.To] {
			edges = append(edges, joined(e, branch))
			if len(edges) > maxBranches {
				source.Fail(e.Pos, "the branchpoints make more than %d edges; use fewer", maxBranches)
			}
		}
	}
	t.Edges = edges
	t.Locations = slices.DeleteFunc(t.Locations, func(l *ast.Location) bool { return r.branchpoints[l] })
	if r.branchpoints[t.Initial] {
		source.Fail(t.Pos, "template %s starts in a branchpoint; make a location the initial one", t.Text)
	}
}

func joined(e, branch *ast.Edge) *ast.Edge {
	for _, bound := range branch.Select {
		if mentions(e, bound.Text) {
			source.Fail(bound.Pos, "%s means something else on the edge into this branchpoint; rename it", bound.Text)
		}
	}
	both := *e
	both.To = branch.To
	both.Select = slices.Concat(e.Select, branch.Select)
	both.Do = slices.Concat(e.Do, branch.Do)
	return &both
}

func mentions(e *ast.Edge, name string) bool {
	found := e.Guard != nil && e.Guard.Span.Mentions(name) || e.Sync != nil && e.Sync.Span.Mentions(name)
	return found || slices.ContainsFunc(e.Do, func(s *ast.Stmt) bool { return s.Expr.Span.Mentions(name) })
}

// locations finds the locations of one template by the key that its edges use.
type locations map[string]*ast.Location

func (ls locations) add(t *ast.Template, key string, l *ast.Location) {
	if ls[key] != nil {
		source.Fail(l.Pos, "template %s has two locations called %s; rename one", t.Text, key)
	}
	ls[key] = l
	t.Locations = append(t.Locations, l)
}

func (ls locations) find(key ast.Name) *ast.Location {
	if ls[key.Text] == nil {
		source.Fail(key.Pos, "there is no location %q%s", key.Text, source.SuggestKey(key.Text, ls))
	}
	return ls[key.Text]
}
