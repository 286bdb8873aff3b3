package translate

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// test returns whether e holds in s, and whether it faults there. A nil e holds.
func (t *translator) test(e model.Expr, s state) (holds, faults *smt.Term) {
	result, x := t.evaluate(e, s)
	return t.as(smt.Bool, result), x.faults
}

// compare returns whether c holds in s, and whether its bound faults there.
func (t *translator) compare(c model.Comparison, s state) (holds, faults *smt.Term) {
	bound, x := t.evaluate(t.grid.Bound(c.Bound), s)
	if t.loose.frees(c) {
		return t.free(true, t.net.Clocks[c.Clock].Name), x.faults
	}
	clock := s.clocks[c.Clock]
	if c.Minus != model.NoClock {
		clock = t.Sub(clock, s.clocks[c.Minus])
	}
	return t.relate(c.Op, clock, t.ToReal(t.as(smt.Whole, bound))), x.faults
}

func (t *translator) relate(op model.Op, x, y *smt.Term) *smt.Term {
	switch op {
	case model.Less:
		return t.Less(x, y)
	case model.AtMost:
		return t.AtMost(x, y)
	case model.Greater, model.AtLeast:
		return t.Not(t.relate(op.Negated(), x, y))
	case model.Equal:
		return t.Equal(x, y)
	}
	return t.Not(t.Equal(x, y))
}

// holds translates a state formula.
func (t *translator) holds(f *mitl.Formula, s state) (result *smt.Term) {
	if e, discrete := f.Discrete(); discrete {
		result, _ = t.test(e, s)
		return result
	}
	args := make([]*smt.Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = t.holds(arg, s)
	}
	switch f.Op {
	case mitl.Not:
		return t.Not(args[0])
	case mitl.And:
		return t.And(args...)
	case mitl.Or:
		return t.Or(args...)
	case mitl.Implies:
		return t.Implies(args[0], args[1])
	case mitl.Iff:
		return t.Equal(args[0], args[1])
	}
	result, _ = t.compare(f.Clock, s)
	return result
}

// reading changes a comparison of one clock, for what should hold at its very bound.
type reading func(model.Op) model.Op

func strictly(op model.Op) model.Op { return op }

func weakly(op model.Op) model.Op {
	if op.IsUpper() {
		return model.AtMost
	}
	return model.AtLeast
}

// onwards holds if the comparison does in the time that follows.
func onwards(op model.Op) model.Op {
	if op.IsUpper() {
		return model.Less
	}
	return model.AtLeast
}

func (r reading) of(c model.Comparison) model.Comparison {
	if c.Minus == model.NoClock {
		c.Op = r(c.Op)
	}
	return c
}

// stays returns whether an automaton meets its invariant in s, and whether that faults.
func (t *translator) stays(a int, s state, r reading) (stays, faults *smt.Term) {
	var rules, failures []*smt.Term
	for l, location := range t.net.Automata[a].Locations {
		at := s.at[a][l]
		open, fails := t.test(location.Invariant.If, s)
		rules = append(rules, t.Implies(at, open))
		failures = append(failures, t.And(at, fails))
		for _, limit := range location.Invariant.Limits {
			if t.loose.frees(limit.Comparison) {
				continue
			}
			applies, whenFails := t.test(limit.When, s)
			holds, boundFails := t.compare(r.of(limit.Comparison), s)
			rules = append(rules, t.Implies(t.And(at, applies), holds))
			failures = append(failures, t.And(at, open, t.Or(whenFails, t.And(applies, boundFails))))
		}
	}
	return t.And(rules...), t.Or(failures...)
}

func (t *translator) allStay(s state, r reading) *smt.Term {
	return t.stayIf(s, r, func(int) *smt.Term { return t.True })
}

// stayIf says that each automaton meets its invariant if a condition on it holds.
func (t *translator) stayIf(s state, r reading, condition func(a int) *smt.Term) *smt.Term {
	var rules []*smt.Term
	for _, a := range t.kept {
		stays, _ := t.stays(a, s, r)
		rules = append(rules, t.Implies(condition(a), stays))
	}
	return t.And(rules...)
}

func (t *translator) invariantFaults(s state) *smt.Term {
	var failures []*smt.Term
	for _, a := range t.kept {
		_, faults := t.stays(a, s, strictly)
		failures = append(failures, faults)
	}
	return t.Or(failures...)
}

func (t *translator) stateFaults(s state, watched []model.Expr) *smt.Term {
	failures := []*smt.Term{t.enable(s).faults}
	for _, e := range watched {
		_, faults := t.test(e, s)
		failures = append(failures, faults)
	}
	return t.Or(failures...)
}
