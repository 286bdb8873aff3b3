package lower

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// Invariant lowers the invariant of a location.
func (c Context) Invariant(n syntax.Node) (model.Invariant, error) {
	return catch(func() model.Invariant {
		text := c.Describe(n)
		c.spend(len(text)/bytesPerPart, n.Pos())
		f := c.formula(n)
		for _, e := range f.Expressions() {
			c.refuseSignals(e, n.Pos())
		}
		return c.invariant(f, text)
	})
}

// InvariantOf brings a condition that has been resolved already to the form of an invariant.
func (c Context) InvariantOf(f *mitl.Formula, text string) (model.Invariant, error) {
	return catch(func() model.Invariant { return c.invariant(f, text) })
}

func (c Context) invariant(f *mitl.Formula, text string) model.Invariant {
	invariant := model.Invariant{Text: text}
	var conditions []model.Expr
	c.conjuncts(f, false, model.True, &conditions, &invariant.Limits)
	if all := model.All(conditions...); all != model.Expr(model.True) {
		invariant.If = all
	}
	return invariant
}

// conjuncts collects what f, or its negation, demands in the states that meet premise.
func (c Context) conjuncts(f *mitl.Formula, negated bool, premise model.Expr, conditions *[]model.Expr, limits *[]model.Limit) {
	if premise == model.Expr(model.False) {
		return
	}
	c.spend(sizeOf(premise), f.Pos)
	if e, ok := f.Discrete(); ok {
		if negated {
			e = model.Negate(e)
		}
		*conditions = append(*conditions, model.Apply(model.Or, model.Negate(premise), e))
		return
	}
	flips := func(i int) bool { return negated != (f.Op == mitl.Not || f.Op == mitl.Implies && i == 0) }
	switch {
	case f.Op == mitl.ClockTest:
		limit := model.Limit{Comparison: c.clauses(f, negated)[0].Clocks[0]}
		if premise != model.Expr(model.True) {
			limit.When = premise
		}
		*limits = append(*limits, limit)
	case f.Op == mitl.Not, f.Op != mitl.Iff && (f.Op == mitl.And) != negated:
		for i, arg := range f.Args {
			c.conjuncts(arg, flips(i), premise, conditions, limits)
		}
	default:
		timed, premises := -1, []model.Expr{premise}
		for i, arg := range f.Args {
			e, discrete := arg.Discrete()
			switch {
			case f.Op == mitl.Iff, !discrete && timed >= 0:
				fail(f.Pos, "an invariant can join clock comparisons only with &&; use one location for each case")
			case !discrete:
				timed = i
			case flips(i):
				premises = append(premises, e)
			default:
				premises = append(premises, model.Negate(e))
			}
		}
		c.conjuncts(f.Args[timed], flips(timed), model.All(premises...), conditions, limits)
	}
}

func (c Context) refuseSignals(e model.Expr, pos source.Pos) {
	model.Walk(e, func(e model.Expr) {
		if id, ok := e.(model.Var); ok && c.net.Variables[id].Role == model.Signal {
			fail(pos, "an invariant cannot read the signal %s, which changes freely; restrict it with \"assume\"", c.net.Variables[id].Name)
		}
	})
}
