package elab

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// invariant brings a condition to the form that engines want: one condition on the variables, and
// a list of limits on clocks, each of which may have a premise. `n > 0 && (busy -> x <= 3)` is the
// condition n > 0, and the limit x <= 3 when busy. Alternatives between clocks have no such form.
func (e env) invariant(x *ast.Expr) model.Invariant {
	defer e.release(len(e.held))
	e.inInvariant = true
	invariant := model.Invariant{Text: e.quote(x, e.costs.invariantBytes)}
	f := e.observing("an invariant").label(x)
	for _, part := range f.Expressions() {
		e.refuseSignals(part, x.Pos)
	}
	var all demands
	e.collect(&all, f, false, model.True)
	invariant.Limits = all.limits
	for i, limit := range all.limits {
		all.limits[i].Comparison = e.stretched(limit.Comparison, x)
	}
	if condition := model.All(all.conditions...); condition != model.Expr(model.True) {
		invariant.If = condition
	}
	return invariant
}

// demands are the conjuncts of an invariant.
type demands struct {
	conditions []model.Expr
	limits     []model.Limit
}

// collect adds what f, or its negation, demands in the states that meet premise.
func (e env) collect(all *demands, f *mitl.Formula, negated bool, premise model.Expr) {
	if premise == model.Expr(model.False) {
		return
	}
	e.spendOnClauses(size(premise), f.Pos)
	if condition, ok := f.Discrete(); ok {
		all.conditions = append(all.conditions, model.Apply(model.Or, model.Negate(premise), negatedIf(negated, condition)))
		return
	}
	flips := func(i int) bool { return negated != (f.Op == mitl.Not || f.Op == mitl.Implies && i == 0) }
	switch {
	case f.Op == mitl.ClockTest:
		limit := model.Limit{Comparison: e.clauses(f, negated)[0].Clocks[0]}
		if premise != model.Expr(model.True) {
			limit.When = premise
		}
		all.limits = append(all.limits, limit)
	case f.Op == mitl.Not, f.Op != mitl.Iff && (f.Op == mitl.And) != negated:
		for i, arg := range f.Args {
			e.collect(all, arg, flips(i), premise)
		}
	default: // Of several alternatives, the one that reads clocks must hold if no other does.
		timed := -1
		premises := []model.Expr{premise}
		for i, arg := range f.Args {
			condition, discrete := arg.Discrete()
			switch {
			case f.Op == mitl.Iff, !discrete && timed >= 0:
				source.Fail(f.Pos, "an invariant can join clock comparisons only with &&; use one location for each case")
			case !discrete:
				timed = i
			default:
				premises = append(premises, negatedIf(!flips(i), condition))
			}
		}
		e.collect(all, f.Args[timed], flips(timed), model.All(premises...))
	}
}

func (e env) refuseSignals(x model.Expr, pos source.Pos) {
	model.Walk(x, func(part model.Expr) {
		if id, ok := part.(model.Var); ok && e.net.Variables[id].Role == model.Signal {
			source.Fail(pos, `an invariant cannot read the signal %s, which changes freely; restrict it with "assume"`, e.net.Variables[id].Name)
		}
	})
}

// rate elaborates clock' == speed, which must say no more than that the clock is an ordinary one.
func (e env) rate(clock, speed *ast.Expr) *mitl.Formula {
	if !isKind(e.operand(clock), ast.Clock) {
		source.Fail(clock.Pos, "%s is no clock, so it has no rate", clock.Quote())
	}
	if n, _ := source.Try(func() model.Expr { return e.whole(speed) }); n != model.Expr(model.Const(1)) {
		source.Refuse(clock.Pos, "stopwatches and clock rates ("+clock.String()+"')", "a clock that a guard or an invariant reads must run at rate 1")
	}
	return mitl.Constant(true)
}
