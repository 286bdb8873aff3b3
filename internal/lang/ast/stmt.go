package ast

import "github.com/gotatest/go-tatest/internal/core/source"

// Stmt is a statement.
type Stmt struct {
	Kind StmtKind
	Pos  source.Pos
	Expr *Expr
	To   *Expr
	Decl Decl
	Body []*Stmt

	Element *Name // of an Each, as y in `for i, y := range a`

	// Short marks a Declare that a transition writes with ":=". Outside any block it also has an
	// Expr: the assignment that it is if the name exists already.
	Short bool
}

// StmtKind is the form of a statement.
type StmtKind int

// The kinds of statement. A for loop with three clauses becomes a Block around a While.
const (
	Block   StmtKind = iota // { Body }
	Declare                 // Decl
	Do                      // Expr;
	If                      // if (Expr) Body[0] else Body[1]
	While                   // while (Expr) Body[0], and after each round Body[1] if there is one
	DoWhile                 // do Body[0] while (Expr)
	Each                    // for (Decl) Body[0]
	Return                  // return Expr, which may be nil
	Assert                  // assert Expr
	Send                    // send Expr to To; Expr is a name, a Call or a List
	Break
	Continue
)

// BlockOf returns some statements as a block at pos.
func BlockOf(pos source.Pos, body ...*Stmt) *Stmt { return &Stmt{Kind: Block, Pos: pos, Body: body} }

// Walk calls visit on s and on the statements inside it.
func (s *Stmt) Walk(visit func(*Stmt)) {
	visit(s)
	for _, inner := range s.Body {
		inner.Walk(visit)
	}
}

// Message returns the name of what a Send sends, and the values of its fields.
func (s *Stmt) Message() (name *Expr, values []*Expr) {
	switch s.Expr.Kind {
	case Call:
		return s.Expr.Args[0], s.Expr.Args[1:]
	case List:
		return &Expr{Kind: Ident, Pos: s.Expr.Pos, Name: s.Expr.Name}, s.Expr.Args
	}
	return s.Expr, nil
}
