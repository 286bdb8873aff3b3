package convert

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// property translates TACK's formulas, and the queries that speak of reachable states.
//
// An implication in a query is written with ||, since -> would make the property vacuous if its
// left side never holds, and in Uppaal nothing is.
func (t translator) property(q *ast.Query) (p Property) {
	t.scope = t.model.Queries()
	t.query = true
	err := source.Catch(func() {
		question, err := t.model.Query(q)
		source.Throw(cmp.Or(err, q.Err))
		switch x := q.Formula; {
		case question.Kind == query.Unsupported:
			p.Reason = question.Refusal
		case q.Language == ast.TACK:
			t.arrows = true
			p.Formula = text(t.as(boolean, t.scope.Respell(x)))
		case q.Kind == query.Invariantly:
			p.Formula = always(t.as(boolean, x))
		case q.Kind == query.Possibly && question.Formula.Uses(mitl.Deadlock): // which a state to reach cannot mention
			p.Formula = always(connect(mitl.Not, t.as(boolean, x)))
			p.Negated = true
		case q.Kind == query.Possibly:
			p.Reach = text(t.as(boolean, x))
		case q.Kind == query.Supremum || q.Kind == query.Infimum:
			p.Reason = "a property has a verdict, and no value"
		default:
			p.Reason = "Uppaal also counts paths that end in a deadlock or take finite time, and a formula does not"
		}
	})
	if err != nil {
		return Property{Reason: err.Error()}
	}
	return p
}

func always(x *ast.Expr) string {
	if x.Is(mitl.Not) {
		return "G " + text(x)
	}
	return "G " + text(node(ast.Paren, x))
}
