package model

import "slices"

// Walk calls visit on e and on everything inside it. It does nothing if e is nil.
func Walk(e Expr, visit func(Expr)) {
	if e == nil {
		return
	}
	visit(e)
	for _, part := range Operands(e) {
		Walk(part, visit)
	}
}

// Operands lists the expressions directly inside e.
func Operands(e Expr) []Expr {
	switch e := e.(type) {
	case Element:
		return []Expr{e.Offset}
	case Index:
		return []Expr{e.Value}
	case Not:
		return []Expr{e.X}
	case Operation:
		return []Expr{e.X, e.Y}
	case Cond:
		return []Expr{e.If, e.Then, e.Else}
	case Assign:
		return []Expr{e.Target, e.Value}
	case SetClock:
		if e.To.Times != nil {
			return []Expr{e.To.Times}
		}
	case Seq:
		return e
	case While:
		return []Expr{e.If, e.Body}
	case Call:
		return []Expr{e.Body}
	case Return:
		return []Expr{e.Value}
	}
	return nil
}

// MapOperands returns e with each of its Operands replaced by what a function makes of it.
func MapOperands(e Expr, change func(Expr) Expr) Expr {
	switch e := e.(type) {
	case Element:
		return Element{e.First, e.Span, change(e.Offset)}
	case Index:
		return Index{e.Array, change(e.Value), e.Low, e.High}
	case Not:
		return Not{change(e.X)}
	case Operation:
		return Operation{e.Op, change(e.X), change(e.Y)}
	case Cond:
		return Cond{change(e.If), change(e.Then), change(e.Else)}
	case Assign:
		return Assign{change(e.Target), change(e.Value)}
	case SetClock:
		if e.To.Times != nil {
			e.To.Times = change(e.To.Times)
		}
		return e
	case Seq:
		parts := make(Seq, len(e))
		for i, part := range e {
			parts[i] = change(part)
		}
		return parts
	case While:
		return While{change(e.If), change(e.Body)}
	case Call:
		return Call{e.Function, change(e.Body)}
	case Return:
		return Return{change(e.Value)}
	}
	return e
}

// Mentions calls visit on each variable that e could read or write, perhaps more than once.
func Mentions(e Expr, visit func(VarID)) {
	Walk(e, func(e Expr) {
		switch e.(type) {
		case Var, Element:
			eachTarget(e, visit)
		}
	})
}

// Writes calls back on each variable and each clock that a's transitions could write.
func (a *Automaton) Writes(variable func(VarID), clock func(ClockID)) {
	for _, t := range a.Transitions {
		Writes(t.Do, variable, func(set SetClock) { clock(set.Clock) })
	}
}

func eachTarget(e Expr, visit func(VarID)) {
	first, span := Targets(e)
	for i := range VarID(span) {
		visit(first + i)
	}
}

// SurelySets reports whether every evaluation of a statement sets a clock.
func SurelySets(statement Expr, c ClockID) bool {
	switch e := statement.(type) {
	case SetClock:
		return e.Clock == c
	case Call:
		return SurelySets(e.Body, c)
	case Seq:
		for _, part := range e {
			if SurelySets(part, c) {
				return true
			}
			if MayReturn(part) {
				break
			}
		}
	}
	return false
}

// MayReturn reports whether e has a Return that is not inside one of its Calls.
func MayReturn(e Expr) bool {
	switch e.(type) {
	case Return:
		return true
	case Call:
		return false
	}
	return slices.ContainsFunc(Operands(e), MayReturn)
}

// Writes calls back on each variable and each clock that a statement could write.
func Writes(statement Expr, variable func(VarID), clock func(SetClock)) {
	Walk(statement, func(e Expr) {
		switch e := e.(type) {
		case Assign:
			eachTarget(e.Target, variable)
		case SetClock:
			clock(e)
		}
	})
}

// Locations calls visit on each location that e reads.
func Locations(e Expr, visit func(At)) {
	Walk(e, func(e Expr) {
		if at, ok := e.(At); ok {
			visit(at)
		}
	})
}

// Mentions calls visit on each variable that t could read or write, perhaps more than once.
func (t *Transition) Mentions(visit func(VarID)) {
	Mentions(t.Sync.Offset, visit)
	Mentions(t.Do, visit)
	for _, clause := range t.Guard {
		Mentions(clause.If, visit)
		for _, c := range clause.Clocks {
			Mentions(c.Bound.Times, visit)
		}
	}
}
