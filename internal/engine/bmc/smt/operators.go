package smt

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// Not returns the negation of t.
func (b *Builder) Not(t *Term) *Term {
	switch t.Op {
	case Literal:
		return b.Bool(t == b.False)
	case Not:
		return t.Args[0]
	}
	return b.make(Not, Bool, exact.Number{}, t)
}

// And returns the conjunction of terms.
func (b *Builder) And(terms ...*Term) *Term { return b.join(And, b.True, b.False, terms) }

// Or returns the disjunction of terms.
func (b *Builder) Or(terms ...*Term) *Term { return b.join(Or, b.False, b.True, terms) }

func (b *Builder) join(op Op, neutral, decisive *Term, terms []*Term) *Term {
	byID := func(x, y *Term) int { return x.ID - y.ID }
	args := slices.DeleteFunc(slices.Clone(terms), func(t *Term) bool { return t == neutral })
	slices.SortFunc(args, byID)
	args = slices.Compact(args)
	for _, t := range args {
		if t == decisive {
			return decisive
		}
		if t.Op == Not {
			if _, both := slices.BinarySearchFunc(args, t.Args[0], byID); both {
				return decisive
			}
		}
	}
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return b.make(op, Bool, exact.Number{}, args...)
}

// Implies returns "if x then y".
func (b *Builder) Implies(x, y *Term) *Term { return b.Or(b.Not(x), y) }

// Ite returns x if cond holds, and otherwise y.
func (b *Builder) Ite(cond, x, y *Term) *Term {
	switch {
	case cond == b.True || x == y:
		return x
	case cond == b.False:
		return y
	case x == b.True:
		return b.Or(cond, y)
	case x == b.False:
		return b.And(b.Not(cond), y)
	case y == b.True:
		return b.Implies(cond, x)
	case y == b.False:
		return b.And(cond, x)
	case y.Op == Ite && y.Args[1] == x:
		return b.Ite(b.Or(cond, y.Args[0]), x, y.Args[2])
	}
	return b.make(Ite, x.Sort, exact.Number{}, cond, x, y)
}

// Equal compares two terms of one sort.
func (b *Builder) Equal(x, y *Term) *Term {
	switch {
	case x == y:
		return b.True
	case x.Op == Literal && y.Op == Literal:
		return b.False
	case x.Sort == Bool && y.Op == Literal:
		return b.Ite(y, x, b.Not(x))
	case x.Sort == Bool && x.Op == Literal:
		return b.Equal(y, x)
	}
	return b.compare(Equal, x, y, b.Equal)
}

// Less returns x < y.
func (b *Builder) Less(x, y *Term) *Term {
	if x == y || x.Op == Literal && y.Op == Literal {
		return b.Bool(x.Value.Cmp(y.Value) < 0)
	}
	return b.compare(Less, x, y, b.Less)
}

// AtMost returns x <= y.
func (b *Builder) AtMost(x, y *Term) *Term {
	if x == y || x.Op == Literal && y.Op == Literal {
		return b.Bool(x.Value.Cmp(y.Value) <= 0)
	}
	return b.compare(AtMost, x, y, b.AtMost)
}

// compare moves a comparison with a literal inside a choice of a literal, where it folds.
func (b *Builder) compare(op Op, x, y *Term, again func(x, y *Term) *Term) *Term {
	switch {
	case y.Op == Literal && isShortChoice(x):
		return b.Ite(x.Args[0], again(x.Args[1], y), again(x.Args[2], y))
	case x.Op == Literal && isShortChoice(y):
		return b.Ite(y.Args[0], again(x, y.Args[1]), again(x, y.Args[2]))
	}
	return b.make(op, Bool, exact.Number{}, x, y)
}

// isShortChoice reports whether t picks a literal or else something, in a chain that is cheap to
// copy for each comparison.
func isShortChoice(t *Term) bool {
	const longest = 64
	length := 0
	for ; length <= longest && t.Op == Ite && t.Args[1].Op == Literal; t = t.Args[2] {
		length++
	}
	return 0 < length && length <= longest
}

// Add returns x + y.
func (b *Builder) Add(x, y *Term) *Term {
	switch {
	case x.Op == Literal && y.Op == Literal:
		return b.Number(x.Sort, x.Value.Add(y.Value))
	case isZero(x):
		return y
	case isZero(y):
		return x
	}
	return b.make(Add, x.Sort, exact.Number{}, x, y)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Term) *Term {
	if y.Op == Literal {
		return b.Add(x, b.Number(y.Sort, y.Value.Neg()))
	}
	return b.make(Sub, x.Sort, exact.Number{}, x, y)
}

func isZero(t *Term) bool { return t.Op == Literal && t.Value.Sign() == 0 }

// Scale returns factor * x.
func (b *Builder) Scale(factor int64, x *Term) *Term {
	switch {
	case factor == 1:
		return x
	case factor == 0 || x.Op == Literal:
		return b.Number(x.Sort, x.Value.Mul(exact.Int(factor)))
	}
	return b.make(Scale, x.Sort, exact.Int(factor), x)
}

// FloorDiv returns x / divisor, rounded down. The divisor is positive.
func (b *Builder) FloorDiv(x *Term, divisor int64) *Term {
	switch {
	case divisor == 1 && x.Sort == Whole:
		return x
	case x.Op == Literal:
		return b.Number(x.Sort, x.Value.Quo(exact.Int(divisor)).Floor())
	}
	return b.make(FloorDiv, x.Sort, exact.Int(divisor), x)
}

// ToReal returns a Whole term as a Real one.
func (b *Builder) ToReal(x *Term) *Term {
	if x.Op == Literal {
		return b.Number(Real, x.Value)
	}
	return b.make(ToReal, Real, exact.Number{}, x)
}

// AtMostOne says that no two of terms hold. Its size is linear.
func (b *Builder) AtMostOne(terms ...*Term) *Term {
	seen := b.False
	var rules []*Term
	for _, t := range terms {
		rules = append(rules, b.Not(b.And(seen, t)))
		seen = b.Or(seen, t)
	}
	return b.And(rules...)
}
