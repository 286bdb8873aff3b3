package translate

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// value is a whole number as a Bool or Whole term, with a range that it stays in; or a clock's
// value as a Real term.
type value struct {
	*smt.Term
	model.Range
}

func (t *translator) value(term *smt.Term, r model.Range) value {
	if r.Min == r.Max {
		return t.constant(r.Min)
	}
	t.widest = max(t.widest, r.Size())
	return value{term, r}
}

func (t *translator) constant(n int64) value {
	t.widest = max(t.widest, n, -n)
	return value{t.Number(smt.Whole, exact.Int(n)), model.Range{Min: n, Max: n}}
}

func (t *translator) truth(term *smt.Term) value {
	if term.Op == smt.Literal {
		return t.constant(int64(model.Bool(term == t.True)))
	}
	return t.value(term, model.Range{Max: 1})
}

func (v value) isConstant() bool { return v.Min == v.Max }

// as returns v as a Bool or a Whole term.
func (t *translator) as(sort smt.Sort, v value) *smt.Term {
	switch {
	case v.Sort == sort:
		return v.Term
	case sort == smt.Bool:
		return t.Not(t.is(v, 0))
	}
	return t.Ite(v.Term, t.constant(1).Term, t.constant(0).Term)
}

// is says that v equals n.
func (t *translator) is(v value, n int64) *smt.Term {
	switch {
	case n < v.Min || n > v.Max:
		return t.False
	case v.Sort == smt.Bool:
		return t.Equal(v.Term, t.Bool(n == 1))
	}
	return t.Equal(v.Term, t.constant(n).Term)
}

// common returns the sort in which two values can meet.
func common(a, b value) smt.Sort {
	switch {
	case a.Sort == b.Sort && !a.isConstant() || a.Sort == smt.Real:
		return a.Sort
	case (model.Range{Max: 1}).Contains(a.Union(b.Range)) && (a.Sort == smt.Bool || b.Sort == smt.Bool || a.isConstant() && b.isConstant()):
		return smt.Bool
	}
	return smt.Whole
}

func (t *translator) same(a, b value) *smt.Term {
	if b.isConstant() {
		return t.is(a, b.Min)
	}
	sort := common(a, b)
	return t.Equal(t.as(sort, a), t.as(sort, b))
}

// either is a if a condition holds, and otherwise b.
func (t *translator) either(condition *smt.Term, a, b value) value {
	switch {
	case condition == t.True || a == b:
		return a
	case condition == t.False:
		return b
	}
	sort := common(a, b)
	return value{t.Ite(condition, t.as(sort, a), t.as(sort, b)), a.Union(b.Range)}
}

// cases splits on each number that v could be.
func (t *translator) cases(v value, each func(int64) value) value {
	if v.Min > v.Max {
		return t.constant(0)
	}
	result := each(v.Max)
	for n := v.Max - 1; n >= v.Min; n-- {
		result = t.either(t.is(v, n), each(n), result)
	}
	return result
}

// order compares two values, and folds the comparison if their ranges decide it.
func (t *translator) order(op model.Op, a, b value) *smt.Term {
	switch op {
	case model.Equal:
		return t.same(a, b)
	case model.Unequal:
		return t.Not(t.same(a, b))
	}
	lowest, _ := op.Compute(a.Min, b.Max)
	if highest, _ := op.Compute(a.Max, b.Min); lowest == highest {
		return t.Bool(lowest != 0)
	}
	return t.relate(op, t.as(smt.Whole, a), t.as(smt.Whole, b))
}
