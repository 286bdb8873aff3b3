// Package ast is the one syntax tree under YAML, Go, Uppaal and TACK, and its printer.
//
// The tree says what was written, and knows no names and no types: package elab gives it its
// meaning. Each language uses a part of it. Once a tree is complete, nothing changes it, so any
// number of elaborations can share one.
package ast

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Language is the grammar and the rules that a tree was written under.
type Language int

// The languages.
const (
	Native Language = iota // of YAML and Go
	Uppaal
	TACK
)

// File is a whole model.
type File struct {
	Name     string
	Language Language
	Decls    []Decl // in the order in which they come into scope
	System   []Process
	Queries  []*Query
	Warnings []*source.Error // about the text of an imported model

	// OldSyntax is set if the file looks like one for Uppaal 3, which passes variables to
	// templates by reference without an ampersand.
	OldSyntax bool
}

// Input is a piece of a model that was read on its own, such as one value of a YAML file.
//
// A mistake in it stays in the tree until the elaborator gets there. So it comes in its turn
// among the other mistakes, and not at all where it follows from one of them.
type Input struct {
	Pos  source.Pos
	Size int // of its text in bytes, which counts against the limit on a model's size
	Err  error
}

// Decl is a declaration.
type Decl interface{ Declared() Name }

type (
	// Variable is a variable, constant, signal, clock, channel, field or parameter, or the name
	// that a quantifier, a loop or a select label binds.
	Variable struct {
		Name
		Type   *Type
		Init   *Expr
		Ref    bool
		Signal bool
		Drift  *Expr   // of a clock
		Values []int64 // TACK's `int id{0,1,2}`

		// Omitted is set if the variable is left out of the model, and is the error for any use of it.
		Omitted error

		Inputs     []Input
		Incomplete bool // a mistake that is reported already may have cost it a part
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

		Inputs   []Input
		Unusable error // why it cannot be instantiated, which matters only if it is
	}

	// Instantiation is `Name(Params) = Of(Args);`.
	Instantiation struct {
		Name
		Params []*Variable
		Of     Name
		Args   []*Expr
	}

	// Network carries messages.
	Network struct {
		Name
		Delay      *Type // a range of times
		Loss       *Expr // this and the next two are nil if they are left out
		Duplicates *Expr
		Capacity   *Expr
		FIFO       bool
		Messages   []*Variable // each of a struct type
		Inputs     []Input
	}

	// Unread stands for declarations whose text has a mistake. Names has those that could be made out.
	Unread struct {
		Input
		Names []Name
	}

	// Priorities is `chan priority`, from the lowest level up. A nil channel stands for `default`.
	Priorities struct {
		Name
		Levels [][]*Expr
	}
)

// Declared returns no name, since there may be any number.
func (u *Unread) Declared() Name { return Name{Pos: u.Pos} }

// Process puts automata in the network. It is a name on Uppaal's system line, which refers to a
// declared template, or an automaton of the native language, which brings its own.
type Process struct {
	Name
	Priority int

	Template *Template
	For      []*Variable // makes Name[i] for each value i
	ForInput *Input      // nil if there is no `for`
}

// Location is a location of a template.
type Location struct {
	Name
	Urgency   model.Urgency
	Invariant *Expr
	Labels    []Name
	Defers    []Name // messages
}

// Edge is a transition of a template. Its labels may be nil.
type Edge struct {
	Name     Name // of its event; empty if it is none
	From, To *Location
	Select   []*Variable // makes one transition for each combination of values
	Guard    *Expr
	Sync     *Sync
	Do       []*Stmt
	Pos      source.Pos

	Inputs     []Input
	Incomplete bool // its Select could not be read, so the other labels may use unknown names
}

// Sync is the use of a channel.
type Sync struct {
	Span      Span // as it was written, if its language has such a label
	Pos       source.Pos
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

// Query is a question that comes with an imported model.
type Query struct {
	Language Language // a model of one tool may have the formulas of the other
	Text     string
	Pos      source.Pos
	Err      error // matters only if the query is asked
	Warnings []*source.Error
	Fails    bool // its author expects it not to hold

	Kind    query.Kind
	Formula *Expr // nil for sup and inf without a condition
	Then    *Expr
	Terms   []*Expr
}

// Type is a type as it is written.
type Type struct {
	Kind      TypeKind
	Pos       source.Pos
	Const     bool
	Meta      bool
	Urgent    bool
	Channel   model.ChannelKind
	Name      string      // of a Named type
	Low, High *Expr       // of a bounded Int
	Size      *Expr       // of a Scalar, or of an Array, whose Size may name a type
	Index     *Type       // of an Array without a Size
	Elem      *Type       // of an Array
	Fields    []*Variable // of a Struct
	Values    []Name      // of an Enum
	Payload   []*Type     // of a Chan
	Input     *Input      // nil unless it was read on its own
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
	Enum
	Inferred // of a constant or a local variable, from its value
	Double
	Hybrid // a hybrid clock
)

// Base returns the type of the innermost elements of an array, or else t.
func (t *Type) Base() *Type {
	for t.Kind == Array {
		t = t.Elem
	}
	return t
}
