package model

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
		Walk(t.Do, func(e Expr) {
			switch e := e.(type) {
			case Assign:
				eachTarget(e.Target, variable)
			case SetClock:
				clock(e.Clock)
			}
		})
	}
}

func eachTarget(e Expr, visit func(VarID)) {
	first, span := Targets(e)
	for i := range VarID(span) {
		visit(first + i)
	}
}
