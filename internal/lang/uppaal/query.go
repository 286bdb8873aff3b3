package uppaal

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// question resolves a query. One that we do not model is Unsupported, and not an error.
func (e env) question(written ast.Span) (query.Question, error) {
	q := query.Question{Text: written.String(), Pos: written.Pos()}
	parsed, err := ast.ParseQuery(written)
	if err == nil {
		err = e.aside(func() { e.observing("a query").ask(&q, parsed) })
	}
	if errors.As(err, &ast.Refusal{}) {
		return query.Question{Kind: query.Unsupported, Text: q.Text, Pos: q.Pos, Refusal: err.Error()}, nil
	}
	return q, err
}

// aside does work on a finished network, within a budget of its own.
func (b *builder) aside(work func()) error {
	b.work = 0
	return ast.Catch(work)
}

func (e env) ask(q *query.Question, parsed ast.Query) {
	defer e.release(len(e.held))
	e.quoting = true
	q.Kind, q.Formula = parsed.Kind, mitl.Constant(true)
	if parsed.Formula != nil {
		q.Formula = e.formula(parsed.Formula)
	}
	if parsed.Then != nil {
		q.Then = e.formula(parsed.Then)
	}
	for _, x := range parsed.Terms {
		q.Terms = append(q.Terms, e.term(x))
	}
}

func (e env) term(x *ast.Expr) query.Term {
	s := e.side(x)
	if !s.hasClocks() {
		return query.Term{Text: x.String(), Expr: s.rest}
	}
	if len(s.minus) > 0 || s.rest != model.Expr(model.Const(0)) || s.plus[0].offset != nil {
		ast.Refuse(x.Pos(), "sup and inf of expressions over clocks", "ask for one clock, with constant indices")
	}
	return query.Term{Text: x.String(), Clock: model.ClockID(s.plus[0].id())}
}
