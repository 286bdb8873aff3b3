package model

// Expr computes a whole number from the discrete part of a state. Booleans are 0 and 1, and any
// number but 0 counts as true. Statements are expressions too, so that inlined functions need no
// second language. Operands are evaluated from left to right. Outside a transition's Do, an
// expression writes Scratch variables only.
type Expr interface{ expr() }

type (
	// Const is a number.
	Const int64

	// Var reads a variable.
	Var VarID

	// Element reads Variables[First+Offset]. An Index inside Offset keeps it below Span.
	Element struct {
		First  VarID
		Span   int
		Offset Expr
	}

	// Index is Value-Low, and a fault unless Value is in Low..High.
	Index struct {
		Array     string
		Value     Expr
		Low, High int64
	}

	// At is 1 if the automaton is in the location.
	At struct{ Automaton, Location int }

	// Not is 1 if X is 0.
	Not struct{ X Expr }

	// Operation is X Op Y.
	Operation struct {
		Op   Op
		X, Y Expr
	}

	// Cond evaluates one of Then and Else.
	Cond struct{ If, Then, Else Expr }

	// Assign finds Target, a Var or an Element, then stores Value there and yields it.
	// A value outside the variable's range is a fault.
	Assign struct{ Target, Value Expr }

	// SetClock gives a clock a value. A negative one is a fault.
	SetClock struct {
		Clock ClockID
		To    Time

		// With Copy it gets the value of the clock From instead. Both are those of slots of one link.
		Copy bool
		From ClockID
	}

	// Overflow is the fault of a message for which Network.Links[Link] has no empty slot.
	Overflow struct{ Link int }

	// Seq evaluates its parts in order and yields the last, or 0.
	Seq []Expr

	// While repeats Body as long as If holds. More than MaxRounds in one evaluation is a fault.
	While struct{ If, Body Expr }

	// Call is an inlined function. It yields what a Return inside Body gives, or else 0.
	Call struct {
		Function string
		Body     Expr
	}

	// Return leaves the nearest Call.
	Return struct{ Value Expr }
)

func (Const) expr()     {}
func (Var) expr()       {}
func (Element) expr()   {}
func (Index) expr()     {}
func (At) expr()        {}
func (Not) expr()       {}
func (Operation) expr() {}
func (Cond) expr()      {}
func (Assign) expr()    {}
func (SetClock) expr()  {}
func (Overflow) expr()  {}
func (Seq) expr()       {}
func (While) expr()     {}
func (Call) expr()      {}
func (Return) expr()    {}

// The Boolean constants.
const (
	False = Const(0)
	True  = Const(1)
)

// Bool returns True or False.
func Bool(b bool) Const {
	if b {
		return True
	}
	return False
}

// Apply returns x op y, computed now if the operands allow it and it is no fault.
// The operands of And and Or must be 0 or 1.
func Apply(op Op, x, y Expr) Expr {
	a, xKnown := x.(Const)
	b, yKnown := y.(Const)
	switch {
	case xKnown && yKnown:
		if value, err := op.Compute(int64(a), int64(b)); err == nil {
			return Const(value)
		}
	case xKnown && (op == And || op == Or):
		if (a != 0) == (op == And) {
			return y
		}
		return Bool(a != 0)
	case yKnown && (op == And || op == Or):
		if (b != 0) == (op == And) {
			return x
		}
		if isPlain(x) {
			return Bool(b != 0)
		}
	}
	return Operation{op, x, y}
}

// isPlain reports whether leaving e unevaluated can hide no fault and no effect.
func isPlain(e Expr) bool {
	switch e := e.(type) {
	case Const, Var, At:
		return true
	case Not:
		return isPlain(e.X)
	case Operation:
		return e.Op >= Less && isPlain(e.X) && isPlain(e.Y)
	}
	return false
}

// Negate returns !x.
func Negate(x Expr) Expr {
	if c, known := x.(Const); known {
		return Bool(c == 0)
	}
	return Not{x}
}

// All returns the conjunction of terms, as a balanced tree.
func All(terms ...Expr) Expr { return join(And, True, terms) }

// Any returns the disjunction of terms, as a balanced tree.
func Any(terms ...Expr) Expr { return join(Or, False, terms) }

func join(op Op, empty Const, terms []Expr) Expr {
	switch len(terms) {
	case 0:
		return empty
	case 1:
		return terms[0]
	}
	half := len(terms) / 2
	return Apply(op, join(op, empty, terms[:half]), join(op, empty, terms[half:]))
}
