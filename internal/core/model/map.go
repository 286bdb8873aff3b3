package model

// Map returns a copy of e with each of its Operands replaced by what a function makes of it.
func Map(e Expr, change func(Expr) Expr) Expr {
	switch e := e.(type) {
	case Element:
		e.Offset = change(e.Offset)
		return e
	case Index:
		e.Value = change(e.Value)
		return e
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
