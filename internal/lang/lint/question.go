package lint

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Question returns the warnings about a formula that holds whatever the network, or a recording, does.
func Question(net *model.Network, q query.Question) []*source.Error {
	if q.Kind != query.Satisfies || q.Formula == nil {
		return nil
	}
	warnings := idleImplication(net, q)
	if f := q.Formula; warnings == nil && f.IsState() && !f.IsConstant() {
		warnings = append(warnings, source.Errorf(q.Pos,
			"this formula has no temporal operator, so it speaks only of time 0; write G (...) for every time, or H (...) if time 0 is meant"))
	}
	return slices.Concat(warnings, exclusions(net, q.Formula), ownAnswers(net, q.Formula))
}

// idleImplication spots `a -> b` and `G a -> b` written for `G (a -> b)`, where a is false at the start.
func idleImplication(net *model.Network, q query.Question) []*source.Error {
	for _, conjunct := range q.Formula.Conjuncts() {
		if conjunct.Op != mitl.Implies {
			continue
		}
		premise := conjunct.Args[0]
		if premise.Op == mitl.Always && premise.Interval.HasZero() {
			premise = premise.Args[0]
		}
		if isFalseAtFirst(net, premise) {
			return []*source.Error{source.Errorf(q.Pos,
				"%s is false at time 0, so the implication says nothing; for every time, write G (%[1]s -> ...) with the parentheses", premise)}
		}
	}
	return nil
}

func isFalseAtFirst(net *model.Network, f *mitl.Formula) bool {
	e, fixed := f.Discrete()
	model.Mentions(e, func(id model.VarID) { fixed = fixed && net.Variables[id].Role != model.Signal })
	start := model.Machine{Net: net}
	for _, a := range net.Automata {
		start.Locations = append(start.Locations, a.Initial)
	}
	for _, v := range net.Variables {
		start.Values = append(start.Values, v.Initial)
	}
	value, err := start.Eval(e)
	return fixed && err == nil && value == 0
}

// Exists returns the warning about `exists (j in Id) a -> b`, or nil. A quantifier takes in all that
// follows it, so one j for which a is false makes that true.
func Exists(x *ast.Expr) *source.Error {
	body := x.Args[0].Unparen()
	if x.Logic != mitl.Or || !body.Is(mitl.Implies) || !mentions(body.Args[0], x.Bound) {
		return nil
	}
	const cause = `the exists takes in the "->", so it holds as soon as %s is false for one %s; `
	premise, conclusion := body.Args[0], body.Args[1]
	if mentions(conclusion, x.Bound) {
		return source.Errorf(x.Pos, cause+`write forall to ask it of each, or "&&" to ask for one that has both`, premise.Quote(), x.Bound[0].Text)
	}
	closed := *x
	closed.Args = []*ast.Expr{premise}
	return source.Errorf(x.Pos, cause+"write (%s) -> %s with the parentheses", premise.Quote(), x.Bound[0].Text, closed.Quote(), conclusion.Quote())
}

func mentions(x *ast.Expr, bound []*ast.Variable) (found bool) {
	x.Walk(func(part *ast.Expr) {
		isIt := func(v *ast.Variable) bool { return v.Text == part.Name }
		found = found || part.Kind == ast.Ident && slices.ContainsFunc(bound, isIt)
	})
	return found
}
