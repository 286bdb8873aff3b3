package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Engines want a guard as a list of alternatives, each of which is a condition on the variables
// and a list of clock comparisons: a disjunctive normal form, in which only clocks split cases.
//
//	(busy || n > 0) && x != 2
//
// has two clauses, `(busy || n > 0), x < 2` and `(busy || n > 0), x > 2`. Negations are pushed down
// to the comparisons on the way. The conditions keep their order, so `i < N && b[i] > 0` stays safe.

// guard elaborates x. It also returns what gives the guard of its negation.
func (e env) guard(x *ast.Expr) (guard model.Guard, negation func() model.Guard) {
	f := e.observing("a guard").label(x)
	return e.inRealTime(e.clauses(f, false), x), func() model.Guard { return e.inRealTime(e.clauses(f, true), x) }
}

// label elaborates a guard or an invariant. If it is pruned, its parts no longer match its text,
// so a mistake in its form is placed at its start.
func (e env) label(x *ast.Expr) *mitl.Formula {
	f := e.formula(x)
	if e.prunes {
		f.Walk(func(part *mitl.Formula) { part.Pos = x.Pos })
	}
	return f
}

func (e env) spendOnClauses(parts int, pos source.Pos) {
	source.Throw(e.clauseBudget.Spend(parts, pos))
}

// clauses returns f, or its negation, as a disjunction of conjunctions.
func (e env) clauses(f *mitl.Formula, negated bool) model.Guard {
	if condition, ok := f.Discrete(); ok {
		return when(negatedIf(negated, condition))
	}
	switch f.Op {
	case mitl.ClockTest:
		test := f.Clock
		if negated {
			test = test.Negated()
		}
		return model.Guard{{If: model.True, Clocks: []model.Comparison{test}}}
	case mitl.Not:
		return e.clauses(f.Args[0], !negated)
	case mitl.Iff:
		a, b := f.Args[0], f.Args[1]
		return e.either(f.Pos, []model.Guard{
			e.both(f.Pos, []model.Guard{e.clauses(a, false), e.clauses(b, negated)}),
			e.both(f.Pos, []model.Guard{e.clauses(a, true), e.clauses(b, !negated)}),
		})
	}
	parts := make([]model.Guard, len(f.Args))
	for i, arg := range f.Args {
		parts[i] = e.clauses(arg, negated != (f.Op == mitl.Implies && i == 0))
	}
	if (f.Op == mitl.And) != negated {
		return e.both(f.Pos, merged(parts, model.All))
	}
	return e.either(f.Pos, merged(parts, model.Any))
}

func negatedIf(negated bool, x model.Expr) model.Expr {
	if negated {
		return model.Negate(x)
	}
	return x
}

func when(x model.Expr) model.Guard {
	if x == model.Expr(model.False) {
		return nil
	}
	return model.Guard{{If: x}}
}

// merged joins each run of neighbours that read no clock into one.
func merged(parts []model.Guard, join func(...model.Expr) model.Expr) []model.Guard {
	var result []model.Guard
	var run []model.Expr
	for i, part := range parts {
		discrete := len(part) == 1 && len(part[0].Clocks) == 0
		if discrete {
			run = append(run, part[0].If)
		}
		if len(run) > 0 && (!discrete || i == len(parts)-1) {
			result = append(result, when(join(run...)))
			run = nil
		}
		if !discrete {
			result = append(result, part)
		}
	}
	return result
}

func (e env) both(pos source.Pos, parts []model.Guard) model.Guard {
	if len(parts) > 2 {
		half := len(parts) / 2
		parts = []model.Guard{e.both(pos, parts[:half]), e.both(pos, parts[half:])}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	var result model.Guard
	for _, a := range parts[0] {
		if len(parts[1]) == 0 {
			result = e.addClause(pos, result, model.Apply(model.And, a.If, model.False), nil)
		}
		for _, b := range parts[1] {
			result = e.addClause(pos, result, model.Apply(model.And, a.If, b.If), slices.Concat(a.Clocks, b.Clocks))
		}
	}
	return result
}

// either opens a later clause only where no earlier one has settled the guard, so that
// `i >= N || x > b[i]` reads b[i] no more often than Go would.
func (e env) either(pos source.Pos, parts []model.Guard) model.Guard {
	var result model.Guard
	var unsettled model.Expr = model.True
	for _, part := range parts {
		before := unsettled
		for _, clause := range part {
			result = e.addClause(pos, result, model.Apply(model.And, before, clause.If), clause.Clocks)
			if len(clause.Clocks) == 0 {
				unsettled = model.Apply(model.And, unsettled, model.Negate(clause.If))
			}
		}
	}
	return result
}

func (e env) addClause(pos source.Pos, guard model.Guard, open model.Expr, clocks []model.Comparison) model.Guard {
	if open == model.Expr(model.False) {
		return guard
	}
	if len(guard) == maxClauses {
		source.Fail(pos, "the clock comparisons here come to more than %d alternatives; split this into several transitions", maxClauses)
	}
	e.spendOnClauses(1+size(open)/4+len(clocks), pos)
	return append(guard, model.Clause{If: open, Clocks: clocks})
}
