package ast

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// MaxTerms limits the terms of one native sum, product, min or max, each of which deepens the result.
const MaxTerms = 1000

// Expr is an expression or a formula.
type Expr struct {
	Kind   ExprKind
	Number NumberKind
	Depth  int32      // of the tree below it, for a parser that limits that
	Pos    source.Pos // where it starts; in the native language, where an infix operator is
	Span   Span       // as it was written, if its language prints it so

	Op       model.Op
	Logic    mitl.Op
	Interval *Interval // nil if none is written
	Name     string
	Value    exact.Number
	Args     []*Expr
	Bound    []*Variable
	Fields   []Name // of a List that names some of its values; the others have no Text
	Array    *Type  // of a List that starts with one, as [Id]bool{} does
	Input    *Input // nil unless it was read on its own
}

// ExprKind is the outermost form of an expression.
type ExprKind uint8

// The kinds of expression.
const (
	Number     ExprKind = iota // Value, which is spelt Name; a duration is in seconds
	Truth                      // true or false, in Value
	Ident                      // Name
	Member                     // Args[0].Args[1], which is an Ident
	Index                      // Args[0][Args[1]]
	Call                       // Args[0](Args[1:]): a function's value, or an instance of a template
	Paren                      // (Args[0])
	Negative                   // -Args[0]
	Binary                     // Args[0] Op Args[1]: arithmetic or a comparison
	Logic                      // the connective or temporal operator Logic, over Interval and Args
	Quantifier                 // forall (Bound) Args[0] if Logic is And, and exists if it is Or
	Sum                        // sum (Bound) Args[0]
	Tally                      // count (Bound) Args[0]
	Count                      // count Interval Args[0]
	Address                    // &Args[0]
	Choice                     // Args[0] ? Args[1] : Args[2]
	Assign                     // Args[0] = Args[1]
	Update                     // Args[0] Op= Args[1], and ++Args[0]
	PostUpdate                 // Args[0]++, with the 1 in Args[1]
	Comma                      // Args, one after the other
	List                       // Name{Args}: a value for each element or field; Name is a type, or empty
	Fill                       // Args: one initial value for all cells, or one for each
	Deadlock                   // Uppaal's keyword
	Power                      // Args[0] ** Args[1]
	Rate                       // Args[0]', the speed of a clock
	Text                       // a string, which is spelt Name
	Bad                        // a text that could not be read
)

// NumberKind says how a number is written, which decides how it divides and what it can be added to.
type NumberKind uint8

// The kinds of number. Arithmetic on two kinds gives the later one.
const (
	Whole NumberKind = iota
	Decimal
	Duration
)

// Interval is the bounds of a temporal operator.
type Interval struct {
	Pos               source.Pos
	Low, High         *Expr // High is nil for inf, and for ?
	LowOpen, HighOpen bool
	Asked             *source.Pos // of the ? that stands for High, if one does
}

// Literal returns a whole number as if it were written at pos.
func Literal(value int64, pos source.Pos) *Expr {
	return &Expr{Kind: Number, Pos: pos, Value: exact.Int(value), Name: strconv.FormatInt(value, 10)}
}

// Boolean returns true or false as if it were written at pos.
func Boolean(value bool, pos source.Pos) *Expr {
	return &Expr{Kind: Truth, Pos: pos, Value: exact.Int(int64(model.Bool(value)))}
}

// Connect applies a connective, or a temporal operator without an interval.
func Connect(op mitl.Op, pos source.Pos, args ...*Expr) *Expr {
	return &Expr{Kind: Logic, Pos: pos, Logic: op, Args: args}
}

// Int returns the value of a Truth or of a whole Number.
func (x *Expr) Int() int64 {
	value, _ := x.Value.Int64()
	return value
}

// Is reports whether x applies the connective or temporal operator op.
func (x *Expr) Is(op mitl.Op) bool { return x.Kind == Logic && x.Logic == op }

// IsComparison reports whether x compares two values.
func (x *Expr) IsComparison() bool { return x.Kind == Binary && x.Op >= model.Less }

// IsCondition reports whether the form of x alone makes it true or false.
func (x *Expr) IsCondition() bool { return x.Kind == Logic || x.Kind == Quantifier || x.IsComparison() }

// IsAssignment reports whether x writes its first operand.
func (x *Expr) IsAssignment() bool {
	return x.Kind == Assign || x.Kind == Update || x.Kind == PostUpdate
}

// Distributed rewrites `(c ? a : b) = v` as `c ? (a = v) : (b = v)`, for any kind of assignment.
func (x *Expr) Distributed() *Expr {
	target, value := x.Args[0], x.Args[1]
	choice, then, otherwise := *target, *x, *x
	then.Args = []*Expr{target.Args[1], value}
	otherwise.Args = []*Expr{target.Args[2], value}
	choice.Args = []*Expr{target.Args[0], &then, &otherwise}
	return &choice
}

// Walk calls visit on x, unless it is nil, and on the expressions inside it. It skips the names of fields.
func (x *Expr) Walk(visit func(*Expr)) {
	if x == nil {
		return
	}
	visit(x)
	for i, arg := range x.Args {
		if x.Kind != Member || i == 0 {
			arg.Walk(visit)
		}
	}
}

// Unparen returns what is inside any parentheses around x.
func (x *Expr) Unparen() *Expr {
	for x.Kind == Paren {
		x = x.Args[0]
	}
	return x
}

// FieldNames returns the field that each value of a List is for, given those of its struct. As in
// C, a value without a name is for the field after that of the value before. It has no Text if there is none.
func (x *Expr) FieldNames(declared []string) []Name {
	names := make([]Name, len(x.Args))
	next := 0
	for i, arg := range x.Args {
		names[i].Pos = arg.Pos
		if x.Fields != nil && x.Fields[i].Text != "" {
			names[i] = x.Fields[i]
			next = slices.Index(declared, names[i].Text)
		} else if next < len(declared) {
			names[i].Text = declared[next]
		}
		next++
	}
	return names
}

// Rate returns the clock and its speed if x is `clock' == speed`, either way round, and otherwise nil.
func (x *Expr) Rate() (clock, speed *Expr) {
	for i, side := range x.Args {
		if x.Kind == Binary && x.Op == model.Equal && side.Kind == Rate {
			return side.Args[0], x.Args[1-i]
		}
	}
	return nil, nil
}
