package tack

import (
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// ReadFormulas reads a file of prefix formulas.
func ReadFormulas(name, text string) ([]*ast.Query, error) {
	return source.Try(func() (queries []*ast.Query) {
		p := parser{tokens: scan(name, text)}
		for p.next().text != "" {
			if len(queries) > 0 && !p.startsAnother(queries[len(queries)-1]) {
				p.unexpected("the end of the formula")
			}
			queries = append(queries, p.query())
		}
		return queries
	})
}

// startsAnother guards against a surplus parenthesis that cuts one formula in two.
func (p *parser) startsAnother(previous *ast.Query) bool {
	return p.next().pos.Column <= previous.Pos.Column
}

func (p *parser) query() *ast.Query {
	start := p.tokens
	q := &ast.Query{Language: ast.TACK, Kind: query.Satisfies, Pos: start[0].pos, Formula: p.formula()}
	q.Text = spell(start[:len(start)-len(p.tokens)])
	for p.next().text == ")" { // TACK stops reading at the end of a formula, so real files have some to spare.
		p.take()
	}
	return q
}
