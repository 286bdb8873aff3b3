package uppaal

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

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
