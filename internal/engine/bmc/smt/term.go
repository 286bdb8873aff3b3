// Package smt has terms, their SMT-LIB text, and sessions with a solver.
package smt

import (
	"encoding/binary"

	"github.com/gotatest/go-tatest/internal/core/exact"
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
	b.False = b.Number(Bool, exact.Int(0))
	b.True = b.Number(Bool, exact.Int(1))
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
	t.Op = op
	t.Args = args
	t.Value = value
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
