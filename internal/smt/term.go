// Package smt has terms, their SMT-LIB text, and sessions with a solver.
package smt

import (
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/exact"
)

// Sort is the type of a term.
type Sort int

// The sorts. A Whole term is a bounded whole number, and a printer chooses how to represent it.
const (
	Bool Sort = iota
	Whole
	Real
)

// Op is the operator of a term.
type Op int

// The operators.
const (
	Literal Op = iota
	Variable
	Not
	And
	Or
	Ite
	Equal
	Less
	AtMost
	Add
	Sub
	Scale    // Value times the argument
	FloorDiv // the argument divided by Value, rounded down
	ToReal
)

// Term is an immutable expression. Equal terms of one Builder are the same pointer.
type Term struct {
	Op    Op
	Sort  Sort
	Args  []*Term
	Value exact.Number // of a Literal, where true is 1; or the constant of Scale and FloorDiv
	Name  string       // of a Variable, for people; it never reaches a solver
	ID    int          // unique in its Builder
}

// Builder makes terms, and simplifies them as it does.
type Builder struct {
	True, False *Term

	known map[string]*Term
	count int
	key   []byte
}

// NewBuilder returns a builder with no terms but True and False.
func NewBuilder() *Builder {
	b := &Builder{known: map[string]*Term{}}
	b.False, b.True = b.Number(Bool, exact.Int(0)), b.Number(Bool, exact.Int(1))
	return b
}

// Size returns how many terms b has made.
func (b *Builder) Size() int { return b.count }

func (b *Builder) make(op Op, sort Sort, value exact.Number, args ...*Term) *Term {
	b.key = append(b.key[:0], byte(op), byte(sort))
	for _, arg := range args {
		b.key = binary.AppendUvarint(b.key, uint64(arg.ID))
	}
	if value.Sign() != 0 {
		b.key = append(b.key, value.String()...)
	}
	if t, known := b.known[string(b.key)]; known {
		return t
	}
	t := b.Var("", sort)
	t.Op, t.Args, t.Value = op, args, value
	b.known[string(b.key)] = t
	return t
}

// Var returns a new variable.
func (b *Builder) Var(name string, sort Sort) *Term {
	b.count++
	return &Term{Op: Variable, Sort: sort, Name: name, ID: b.count - 1}
}

// Number returns a literal.
func (b *Builder) Number(sort Sort, value exact.Number) *Term { return b.make(Literal, sort, value) }

// Bool returns True or False.
func (b *Builder) Bool(value bool) *Term {
	if value {
		return b.True
	}
	return b.False
}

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
	case y.Op == Literal && x.Op == Ite && x.Args[1].Op == Literal:
		return b.Ite(x.Args[0], again(x.Args[1], y), again(x.Args[2], y))
	case x.Op == Literal && y.Op == Ite && y.Args[1].Op == Literal:
		return b.Ite(y.Args[0], again(x, y.Args[1]), again(x, y.Args[2]))
	}
	return b.make(op, Bool, exact.Number{}, x, y)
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

// Walk calls visit once on each term in roots or inside them, arguments first.
func Walk(visit func(*Term), roots ...*Term) {
	seen := map[*Term]bool{}
	var walk func(*Term)
	walk = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			walk(arg)
		}
		visit(t)
	}
	for _, root := range roots {
		walk(root)
	}
}
