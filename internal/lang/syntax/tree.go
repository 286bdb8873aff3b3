// Package syntax parses the expressions, statements and formulas of a model into one kind of tree.
// It knows no names and no types: package lower gives the tree its meaning.
package syntax

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Node is an expression or a formula.
type Node interface{ Pos() source.Pos }

type place struct{ pos source.Pos }

// Pos is where the node starts, or where its operator is if that is infix.
func (p place) Pos() source.Pos { return p.pos }

// The nodes.
type (
	// Name is an identifier.
	Name struct {
		place
		Name string
	}

	// Bool is true or false.
	Bool struct {
		place
		Value bool
	}

	// Number is a literal. A duration's value is in seconds.
	Number struct {
		place
		Kind  NumberKind
		Value exact.Number
		Text  string
	}

	// Member is X.Name.
	Member struct {
		place
		X    Node
		Name Name
	}

	// Index is X[Subscript].
	Index struct {
		place
		X, Subscript Node
	}

	// Call is X(Args): a function's value, or an instance of a template.
	Call struct {
		place
		X    Node
		Args []Node
	}

	// Paren is (X).
	Paren struct {
		place
		X Node
	}

	// Negative is -X.
	Negative struct {
		place
		X Node
	}

	// Binary is arithmetic or a comparison.
	Binary struct {
		place
		Op   model.Op
		X, Y Node
	}

	// Logic is a connective or a temporal operator. And and Or have two or more arguments.
	Logic struct {
		place
		Op       mitl.Op
		Interval *Interval // nil if none is written
		Args     []Node
	}

	// Quantifier is forall, which joins with And, or exists, which joins with Or.
	Quantifier struct {
		place
		Join    mitl.Op
		Binders []Binder
		Body    Node
	}
)

// NumberKind says how a number is written, which decides how it divides and what it can be added to.
type NumberKind int

// The kinds of number. Arithmetic on two kinds gives the later one.
const (
	Whole NumberKind = iota
	Decimal
	Duration
)

// Interval is the bounds of a temporal operator.
type Interval struct {
	place
	Low, High         Node // High is nil for inf
	LowOpen, HighOpen bool
}

// Range is Low..High. If High is nil, Low is the name of a range.
type Range struct{ Low, High Node }

// Binder is `Name in Range`.
type Binder struct {
	Name  Name
	Range Range
}

// Statement is Target = Value. In the tree, `n += 1` and `n++` are `n = n + 1`.
type Statement struct{ Target, Value Node }

// Unparen returns what is inside any parentheses around n.
func Unparen(n Node) Node {
	for {
		paren, ok := n.(*Paren)
		if !ok {
			return n
		}
		n = paren.X
	}
}
