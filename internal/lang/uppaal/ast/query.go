package ast

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/query"
)

// Query is one of Uppaal's symbolic queries.
type Query struct {
	Kind    query.Kind
	Formula *Expr // nil for sup and inf without a condition
	Then    *Expr
	Terms   []*Expr
}

// ReadQueries splits a .q file into its queries, one to a line.
func ReadQueries(name, body string) (queries []Span, err error) {
	err = Catch(func() {
		p := newReader(name).parser(wholeFile(body), "")
		for !p.done() {
			start := p.at
			for p.take(); !p.done() && !p.peek(0).startsLine; {
				p.take()
			}
			p.addQuery(p.input[start:p.at])
		}
		queries = p.file.Queries
	})
	return queries, err
}

func (p *parser) addQuery(tokens []token) {
	if len(tokens) > 0 {
		path := fmt.Sprintf("query %d", len(p.file.Queries)+1)
		p.file.Queries = append(p.file.Queries, Span{tokens, &origin{p.origin.file, path}})
	}
}

// ParseQuery parses one of a file's queries.
func ParseQuery(s Span) (q Query, err error) {
	last := s.tokens[len(s.tokens)-1]
	input := append(slices.Clip(s.tokens), token{kind: end, line: last.line, column: last.column + int32(len(last.text))})
	p := &parser{reader: newReader(s.origin.file), origin: s.origin, input: input}
	err = Catch(func() {
		p.refuseOtherQueries()
		q = p.query()
		if p.is("under") {
			Refuse(p.pos(), "game queries (under a strategy)", symbolicOnly)
		}
		p.finish()
	})
	return q, err
}

const symbolicOnly = "ask A[], E<>, A<>, E[], -->, sup or inf"

func (p *parser) refuseOtherQueries() {
	first, second := p.peek(0).text, p.peek(1).text
	switch {
	case p.is("Pr", "Pmax", "simulate") && second != ".", p.startsWith("E", "[") && p.peek(2).text != "]":
		Refuse(p.pos(), "statistical queries ("+first+")", symbolicOnly)
	case p.is("control", "control_t") && second != ".", p.is("{"), p.startsWith("E", "<", ">", "control", ":"):
		Refuse(p.pos(), "game queries (control)", symbolicOnly)
	case p.is("strategy", "saveStrategy", "loadStrategy", "minE", "maxE", "minPr", "maxPr"):
		Refuse(p.pos(), "game queries ("+first+")", symbolicOnly)
	case p.is("bounds") && (second == ":" || second == "{"):
		Refuse(p.pos(), "bounds queries", "ask for sup and inf")
	case p.startsWith("sat", ":"):
		Refuse(p.pos(), "scenario queries (sat)", symbolicOnly)
	}
}

var pathFormulas = map[[3]string]query.Kind{
	{"A", "[", "]"}: query.Invariantly, {"E", "<", ">"}: query.Possibly,
	{"A", "<", ">"}: query.Inevitably, {"E", "[", "]"}: query.PotentiallyAlways,
}

func (p *parser) query() (q Query) {
	if kind, found := pathFormulas[[3]string{p.peek(0).text, p.peek(1).text, p.peek(2).text}]; found {
		p.at += 3
		return Query{Kind: kind, Formula: p.expr()}
	}
	if second := p.peek(1).text; p.is("sup", "inf") && (second == ":" || second == "{") {
		return p.extremum()
	}
	if !slices.ContainsFunc(p.input, func(t token) bool { return t.text == "-->" }) {
		Fail(p.pos(), "this is no query; %s", symbolicOnly)
	}
	q = Query{Kind: query.LeadsTo, Formula: p.expr()}
	p.expect("-->")
	q.Then = p.expr()
	return q
}

func (p *parser) extremum() Query {
	q := Query{Kind: query.Supremum}
	if p.take().text == "inf" {
		q.Kind = query.Infimum
	}
	if p.accept("{") {
		q.Formula = p.expr()
		p.expect("}")
	}
	p.expect(":")
	q.Terms = p.exprs()
	return q
}
