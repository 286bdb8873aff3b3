package uppaal

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// ReadQueries reads a .q file, which has one query to a line.
func ReadQueries(name, body string) ([]*ast.Query, error) {
	return source.Try(func() []*ast.Query {
		p := newReader(name).parser(wholeFile(body), "")
		for !p.done() {
			start := p.at
			p.take()
			for !p.done() && !p.peek(0).StartsLine {
				p.take()
			}
			p.addQuery(p.input[start:p.at])
		}
		return p.file.Queries
	})
}

// addQuery parses a query, or returns nil if it is blank. A mistake stays with it, and spoils no other.
func (r *reader) addQuery(written ast.Span) *ast.Query {
	if len(written) == 0 {
		return nil
	}
	last := written[len(written)-1]
	end := ast.Token{Kind: ast.EndToken, Line: last.Line, Column: last.Column + int32(len(last.Text))}
	// It has a reader of its own, since its syntax says nothing of the model's.
	p := &parser{reader: newReader(r.file.Name), input: append(slices.Clip(written), end)}
	p.within(fmt.Sprintf("query %d", len(r.file.Queries)+1))
	q := &ast.Query{Language: ast.Uppaal, Text: written.String(), Pos: p.pos()}
	q.Err = source.Catch(func() {
		p.refuseOtherQueries()
		p.query(q)
		if p.is("under") {
			source.Refuse(p.pos(), "game queries (under a strategy)", symbolicOnly)
		}
		p.finish()
	})
	q.Warnings = p.file.Warnings
	r.file.Queries = append(r.file.Queries, q)
	return q
}

const symbolicOnly = "ask A[], E<>, A<>, E[], -->, sup or inf"

func (p *parser) refuseOtherQueries() {
	first, second := p.peek(0).Text, p.peek(1).Text
	switch {
	case p.is("Pr", "Pmax", "simulate") && second != ".", p.startsWith("E", "[") && p.peek(2).Text != "]":
		source.Refuse(p.pos(), "statistical queries ("+first+")", symbolicOnly)
	case p.is("control", "control_t") && second != ".", p.is("{"), p.startsWith("E", "<", ">", "control", ":"):
		source.Refuse(p.pos(), "game queries (control)", symbolicOnly)
	case p.is("strategy", "saveStrategy", "loadStrategy", "minE", "maxE", "minPr", "maxPr"):
		source.Refuse(p.pos(), "game queries ("+first+")", symbolicOnly)
	case p.is("bounds") && (second == ":" || second == "{"):
		source.Refuse(p.pos(), "bounds queries", "ask for sup and inf")
	case p.startsWith("sat", ":"):
		source.Refuse(p.pos(), "scenario queries (sat)", symbolicOnly)
	}
}

var pathFormulas = map[[3]string]query.Kind{
	{"A", "[", "]"}: query.Invariantly, {"E", "<", ">"}: query.Possibly,
	{"A", "<", ">"}: query.Inevitably, {"E", "[", "]"}: query.PotentiallyAlways,
}

func (p *parser) query(q *ast.Query) {
	if kind, found := pathFormulas[[3]string{p.peek(0).Text, p.peek(1).Text, p.peek(2).Text}]; found {
		p.at += 3
		q.Kind = kind
		q.Formula = p.expr()
		return
	}
	if second := p.peek(1).Text; p.is("sup", "inf") && (second == ":" || second == "{") {
		p.extremum(q)
		return
	}
	if !slices.ContainsFunc(p.input, func(t ast.Token) bool { return t.Text == "-->" }) {
		source.Fail(p.pos(), "this is no query; %s", symbolicOnly)
	}
	q.Kind = query.LeadsTo
	q.Formula = p.expr()
	p.expect("-->")
	q.Then = p.expr()
}

func (p *parser) extremum(q *ast.Query) {
	q.Kind = query.Supremum
	if p.take().Text == "inf" {
		q.Kind = query.Infimum
	}
	if p.accept("{") {
		q.Formula = p.expr()
		p.expect("}")
	}
	p.expect(":")
	q.Terms = p.exprs()
}
