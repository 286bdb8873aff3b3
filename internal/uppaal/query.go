package uppaal

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/problem"
	"github.com/gotatest/go-tatest/internal/uppaal/ast"
)

// question resolves a query. One that we do not model is Unsupported, and not an error.
func (e env) question(written ast.Span) (problem.Question, error) {
	q := problem.Question{Text: written.String(), Pos: written.Pos()}
	parsed, err := ast.ParseQuery(written)
	if err == nil {
		err = e.aside(func() { e.observing("a query").ask(&q, parsed) })
	}
	if errors.As(err, &ast.Refusal{}) {
		return problem.Question{Kind: problem.Unsupported, Text: q.Text, Pos: q.Pos, Refusal: err.Error()}, nil
	}
	return q, err
}

// aside does work on a finished network, within a budget of its own.
func (b *builder) aside(work func()) error {
	b.work = 0
	return ast.Catch(work)
}

func (e env) ask(q *problem.Question, parsed ast.Query) {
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

func (e env) term(x *ast.Expr) problem.Term {
	s := e.side(x)
	if !s.hasClocks() {
		return problem.Term{Text: x.String(), Expr: s.rest}
	}
	if len(s.minus) > 0 || s.rest != model.Expr(model.Const(0)) || s.plus[0].offset != nil {
		ast.Refuse(x.Pos(), "sup and inf of expressions over clocks", "ask for one clock, with constant indices")
	}
	return problem.Term{Text: x.String(), Clock: model.ClockID(s.plus[0].id())}
}
