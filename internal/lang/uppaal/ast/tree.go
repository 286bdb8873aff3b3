// Package ast reads Uppaal's XML, XTA and query files into syntax trees. It also accepts the few
// things that TACK adds to XTA, and leaves it to its callers to allow them or not.
package ast

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// File is a whole model.
type File struct {
	Name    string
	Decls   []Decl // in the order in which they come into scope
	System  []Process
	Queries []Span

	// OldSyntax is set if the file looks like one for Uppaal 3, which passes variables to
	// templates by reference without an ampersand.
	OldSyntax bool
}

// Name is an identifier and its place.
type Name struct {
	Text string
	Pos  source.Pos
}

// Decl is a declaration.
type Decl interface{ Declared() Name }

// Declared returns n, which makes a Decl of everything that has a name.
func (n Name) Declared() Name { return n }

type (
	// Variable is a variable, constant, clock, channel, field or parameter, or the name that a
	// quantifier, a loop or a select label binds.
	Variable struct {
		Name
		Type   *Type
		Init   *Expr
		Ref    bool
		Values []int64 // TACK's `int id{0,1,2}`
	}

	// Typedef names a type.
	Typedef struct {
		Name
		Type *Type
	}

	// Function is a function and its body.
	Function struct {
		Name
		Result *Type
		Params []*Variable
		Body   *Stmt
	}

	// Template is an automaton with parameters.
	Template struct {
		Name
		Params    []*Variable
		Decls     []Decl
		Locations []*Location
		Initial   *Location
		Edges     []*Edge

		// Unusable is why the template cannot be instantiated, which matters only if it is.
		Unusable error
	}

	// Instantiation is `Name(Params) = Of(Args);`.
	Instantiation struct {
		Name
		Params []*Variable
		Of     Name
		Args   []*Expr
	}

	// Priorities is `chan priority`, from the lowest level up. A nil channel stands for `default`.
	Priorities struct {
		Name
		Levels [][]*Expr
	}
)

// Process is one name on the system line.
type Process struct {
	Name
	Priority int
}

// Location is a location of a template.
type Location struct {
	Name
	Urgency   model.Urgency
	Invariant *Expr

	branchpoint bool
}

// Edge is a transition of a template. Its labels may be nil.
type Edge struct {
	From, To *Location
	Select   []*Variable
	Guard    *Expr
	Sync     *Sync
	Updates  []*Expr
	Pos      source.Pos
}

// Sync is a synchronisation label.
type Sync struct {
	Span
	Channel   *Expr
	Direction model.Direction
	Mark      model.ChannelKind // Binary for ! and ?, else what TACK's mark says
	Payload   []Payload
}

// Payload is one value that a channel carries.
type Payload struct {
	Expr *Expr
	Meta bool // Expr is a new name for the received value
}

// Type is a type as it is written.
type Type struct {
	Kind      TypeKind
	Pos       source.Pos
	Const     bool
	Urgent    bool
	Channel   model.ChannelKind
	Name      string      // of a Named type
	Low, High *Expr       // of a bounded Int
	Size      *Expr       // of a Scalar, or of an Array, whose Size may name a type
	Elem      *Type       // of an Array
	Fields    []*Variable // of a Struct
	Payload   []*Type     // of a Chan
}

// TypeKind is the outermost form of a type.
type TypeKind int

// The kinds of type.
const (
	Int TypeKind = iota
	Bool
	Clock
	Chan
	Void
	Scalar
	Struct
	Array
	Named
)

// Base returns the type of the innermost elements of an array, or else t.
func (t *Type) Base() *Type {
	for t.Kind == Array {
		t = t.Elem
	}
	return t
}

// Expr is an expression.
type Expr struct {
	Span
	Kind  ExprKind
	Op    model.Op
	Name  string
	Value int64
	Args  []*Expr
	Bound *Variable

	depth int
}

// IsAssignment reports whether e writes its first operand.
func (e *Expr) IsAssignment() bool {
	return e.Kind == Assign || e.Kind == Update || e.Kind == PostUpdate
}

// ExprKind is the outermost form of an expression.
type ExprKind int

// The kinds of expression.
const (
	Number     ExprKind = iota // Value
	Truth                      // true or false, in Value
	Ident                      // Name
	Member                     // Args[0].Name
	Index                      // Args[0][Args[1]]
	Call                       // Args[0](Args[1:])
	Not                        // !Args[0]
	Negative                   // -Args[0]
	Binary                     // Args[0] Op Args[1]
	Imply                      // Args[0] imply Args[1]
	Choice                     // Args[0] ? Args[1] : Args[2]
	Assign                     // Args[0] = Args[1]
	Update                     // Args[0] Op= Args[1], and ++Args[0]
	PostUpdate                 // Args[0]++, with the 1 in Args[1]
	Forall                     // forall (Bound) Args[0]
	Exists                     // exists (Bound) Args[0]
	Sum                        // sum (Bound) Args[0]
	Comma                      // Args, one after the other
	List                       // {Args}, as an initial value
	TypeSize                   // Bound.Type, as the size of an array
	Deadlock
)

// Stmt is a statement.
type Stmt struct {
	Kind StmtKind
	Pos  source.Pos
	Expr *Expr
	Decl Decl
	Body []*Stmt
}

// StmtKind is the form of a statement.
type StmtKind int

// The kinds of statement. A C-like for loop becomes a Block around a While.
const (
	Block   StmtKind = iota // { Body }
	Declare                 // Decl
	Do                      // Expr;
	If                      // if (Expr) Body[0] else Body[1]
	While                   // while (Expr) Body[0]
	DoWhile                 // do Body[0] while (Expr)
	Each                    // for (Decl) Body[0]
	Return                  // return Expr, which may be nil
	Assert                  // assert Expr
)
