package lower

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// MaxClauses limits the alternatives that the clock comparisons of one guard come to.
const MaxClauses = 256

// GuardOf brings a condition that has been resolved already to the form of a guard.
func (c Context) GuardOf(f *mitl.Formula) (model.Guard, error) {
	return catch(func() model.Guard { return c.clauses(f, false) })
}

// clauses returns f, or its negation, as a disjunction of conjunctions.
func (c Context) clauses(f *mitl.Formula, negated bool) model.Guard {
	if e, ok := f.Discrete(); ok {
		if negated {
			e = model.Negate(e)
		}
		return when(e)
	}
	switch f.Op {
	case mitl.ClockTest:
		test := f.Clock
		if negated {
			test = test.Negated()
		}
		return model.Guard{{If: model.True, Clocks: []model.Comparison{test}}}
	case mitl.Not:
		return c.clauses(f.Args[0], !negated)
	case mitl.Iff:
		a, b := f.Args[0], f.Args[1]
		return c.either(f.Pos, []model.Guard{
			c.both(f.Pos, []model.Guard{c.clauses(a, false), c.clauses(b, negated)}),
			c.both(f.Pos, []model.Guard{c.clauses(a, true), c.clauses(b, !negated)}),
		})
	}
	parts := make([]model.Guard, len(f.Args))
	for i, arg := range f.Args {
		parts[i] = c.clauses(arg, negated != (f.Op == mitl.Implies && i == 0))
	}
	if (f.Op == mitl.And) != negated {
		return c.both(f.Pos, merged(parts, model.All))
	}
	return c.either(f.Pos, merged(parts, model.Any))
}

func when(e model.Expr) model.Guard {
	if e == model.Expr(model.False) {
		return nil
	}
	return model.Guard{{If: e}}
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
			result, run = append(result, when(join(run...))), nil
		}
		if !discrete {
			result = append(result, part)
		}
	}
	return result
}

func (c Context) both(pos source.Pos, parts []model.Guard) model.Guard {
	if len(parts) > 2 {
		half := len(parts) / 2
		parts = []model.Guard{c.both(pos, parts[:half]), c.both(pos, parts[half:])}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	var result model.Guard
	for _, a := range parts[0] {
		if len(parts[1]) == 0 {
			result = c.addClause(pos, result, model.Apply(model.And, a.If, model.False), nil)
		}
		for _, b := range parts[1] {
			result = c.addClause(pos, result, model.Apply(model.And, a.If, b.If), slices.Concat(a.Clocks, b.Clocks))
		}
	}
	return result
}

// either opens a later clause only where no earlier one has settled the guard, so that
// `i >= N || x > b[i]` reads b[i] no more often than Go would.
func (c Context) either(pos source.Pos, parts []model.Guard) model.Guard {
	var result model.Guard
	var unsettled model.Expr = model.True
	for _, part := range parts {
		before := unsettled
		for _, clause := range part {
			result = c.addClause(pos, result, model.Apply(model.And, before, clause.If), clause.Clocks)
			if len(clause.Clocks) == 0 {
				unsettled = model.Apply(model.And, unsettled, model.Negate(clause.If))
			}
		}
	}
	return result
}

func (c Context) addClause(pos source.Pos, guard model.Guard, open model.Expr, clocks []model.Comparison) model.Guard {
	if open == model.Expr(model.False) {
		return guard
	}
	if len(guard) == MaxClauses {
		fail(pos, "the clock comparisons here come to more than %d alternatives; split this into several transitions", MaxClauses)
	}
	c.spend(1+sizeOf(open)/4+len(clocks), pos)
	return append(guard, model.Clause{If: open, Clocks: clocks})
}
