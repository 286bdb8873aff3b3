package model

import (
	"math/bits"
	"slices"
)

// Range is the whole numbers from Min to Max.
type Range struct{ Min, Max int64 }

// Contains reports whether all of inner lies in r.
func (r Range) Contains(inner Range) bool { return r.Min <= inner.Min && inner.Max <= r.Max }

// Union returns the smallest range that contains r and other.
func (r Range) Union(other Range) Range { return Range{min(r.Min, other.Min), max(r.Max, other.Max)} }

// Size returns the largest absolute value in r.
func (r Range) Size() int64 { return max(-r.Min, r.Max) }

// Range returns a range that holds every result of op on operands in a and b,
// and whether some operands could fault.
func (op Op) Range(a, b Range) (result Range, mayFault bool) {
	switch op {
	case Add, Sub, Mul, Min, Max:
		return op.corners(a, b)
	case ShiftLeft, ShiftRight:
		counts := Range{min(max(b.Min, 0), MaxShift), max(min(b.Max, MaxShift), 0)}
		result, mayFault = op.corners(a, counts)
		return result, mayFault || counts != b
	case Div, Mod:
		byZero := b.Contains(Range{})
		if op == Div && !byZero {
			return op.corners(a, b)
		}
		if op == Div {
			return Range{-a.Size(), a.Size()}, true
		}
		below := max(b.Size()-1, 0)
		return Range{max(min(a.Min, 0), -below), min(max(a.Max, 0), below)}, byZero
	case BitAnd, BitOr, BitXor:
		top := int64(1)<<bits.Len64(uint64(max(a.Size(), b.Size()))) - 1
		if a.Min >= 0 && b.Min >= 0 {
			return Range{0, top}, false
		}
		return Range{-top - 1, top}, false
	}
	return Range{0, 1}, false
}

// corners is the range of an operator that is monotone in each operand.
func (op Op) corners(a, b Range) (result Range, mayFault bool) {
	result = Range{MaxNumber, -MaxNumber}
	for _, x := range [...]int64{a.Min, a.Max} {
		for _, y := range [...]int64{b.Min, b.Max} {
			value, err := op.Compute(x, y)
			if err != nil {
				return Range{-MaxNumber, MaxNumber}, true
			}
			result = result.Union(Range{value, value})
		}
	}
	return result, false
}

// RangeOf returns a range that holds the value of e in every state, and whether e could fault.
func (n *Network) RangeOf(e Expr) (result Range, mayFault bool) {
	a := analysis{net: n}
	if e == nil {
		return Range{1, 1}, false
	}
	result = a.rangeOf(e)
	return result, a.mayFault
}

type analysis struct {
	net      *Network
	returned Range
	mayFault bool

	// A local counter is an int, but `n := 0` and a few n++ keep it small. So scratch has what some
	// scratch variables may hold by now.
	scratch  map[VarID]Range
	replaced []replacement
}

// replacement is what was known of a scratch variable before a store.
type replacement struct {
	id    VarID
	old   Range
	known bool
}

func (a *analysis) rangeOf(e Expr) (result Range) {
	switch e := e.(type) {
	case Const:
		return Range{int64(e), int64(e)}
	case Var:
		if known, ok := a.scratch[VarID(e)]; ok {
			return known
		}
		return Range{a.net.Variables[e].Min, a.net.Variables[e].Max}
	case Element:
		a.rangeOf(e.Offset)
		result = Range{a.net.Variables[e.First].Min, a.net.Variables[e.First].Max}
		for _, v := range a.net.Variables[e.First:][:e.Span] {
			result = result.Union(Range{v.Min, v.Max})
		}
	case Index:
		a.expect(Range{e.Low, e.High}, a.rangeOf(e.Value))
		return Range{0, e.High - e.Low}
	case At:
		return Range{0, 1}
	case Not:
		a.rangeOf(e.X)
		return Range{0, 1}
	case Operation:
		result, mayFault := e.Op.Range(a.rangeOf(e.X), a.perhaps(e.Y))
		a.mayFault = a.mayFault || mayFault
		return result
	case Cond:
		a.rangeOf(e.If)
		return a.perhaps(e.Then).Union(a.perhaps(e.Else))
	case Assign:
		a.rangeOf(e.Target)
		result = a.rangeOf(e.Value)
		first, span := Targets(e.Target)
		for _, v := range a.net.Variables[first:][:span] {
			a.expect(Range{v.Min, v.Max}, result)
		}
		a.noteStore(e.Target, result)
	case SetClock:
		if e.To.Times != nil {
			a.expect(Range{0, MaxNumber}, a.rangeOf(e.To.Times))
		}
	case Seq:
		for _, part := range e {
			result = a.rangeOf(part)
		}
	case Overflow:
		a.mayFault = true
	case While:
		a.mayFault = true
		Writes(e, func(id VarID) { delete(a.scratch, id) }, func(SetClock) {})
		a.perhaps(e.If)
		return a.perhaps(e.Body).Union(Range{})
	case Call:
		outer := a.returned
		a.returned = Range{}
		a.rangeOf(e.Body)
		Writes(e, func(id VarID) { delete(a.scratch, id) }, func(SetClock) {}) // A Return may skip any of them.
		result = a.returned
		a.returned = outer
	case Return:
		result = a.rangeOf(e.Value)
		a.returned = a.returned.Union(result)
	}
	return result
}

// perhaps is rangeOf for what may not be evaluated. Afterwards a variable may have its old value too.
func (a *analysis) perhaps(e Expr) Range {
	mark := len(a.replaced)
	result := a.rangeOf(e)
	for _, r := range a.replaced[mark:] {
		if now, known := a.scratch[r.id]; known && r.known {
			a.scratch[r.id] = now.Union(r.old)
		} else {
			delete(a.scratch, r.id)
		}
	}
	return result
}

func (a *analysis) noteStore(target Expr, values Range) {
	first, span := Targets(target)
	v := &a.net.Variables[first]
	if v.Role != Scratch {
		return
	}
	if span > 1 || !(Range{v.Min, v.Max}).Contains(values) {
		eachTarget(target, func(id VarID) { delete(a.scratch, id) })
		return
	}
	if a.scratch == nil {
		a.scratch = map[VarID]Range{}
	}
	old, known := a.scratch[first]
	a.replaced = append(a.replaced, replacement{first, old, known})
	a.scratch[first] = values
}

func (a *analysis) expect(allowed, actual Range) {
	a.mayFault = a.mayFault || !allowed.Contains(actual)
}

// Targets returns the variables that a Var or an Element can stand for.
func Targets(e Expr) (first VarID, span int) {
	if element, ok := e.(Element); ok {
		return element.First, element.Span
	}
	return VarID(e.(Var)), 1
}

// MayFault reports whether the ranges of the variables alone leave room for a fault in the
// network or in one of the watched expressions.
func (n *Network) MayFault(watched []Expr) bool {
	a := analysis{net: n}
	for _, e := range slices.AppendSeq(slices.Clone(watched), n.Expressions) {
		clear(a.scratch)
		a.rangeOf(e)
	}
	return a.mayFault
}

// Risky returns those of some expressions that may fault.
func (n *Network) Risky(all []Expr) []Expr {
	return slices.DeleteFunc(slices.Clone(all), func(e Expr) bool {
		_, mayFault := n.RangeOf(e)
		return !mayFault
	})
}

// Expressions yields every outermost expression of the network.
func (n *Network) Expressions(yield func(Expr) bool) {
	var all []Expr
	for _, a := range n.Automata {
		for _, l := range a.Locations {
			all = append(all, l.Invariant.If)
			for _, limit := range l.Invariant.Limits {
				all = append(all, limit.When, limit.Bound.Times)
			}
		}
		for _, t := range a.Transitions {
			all = append(all, t.Sync.Offset, t.Do)
			for _, clause := range t.Guard {
				all = append(all, clause.If)
				for _, c := range clause.Clocks {
					all = append(all, c.Bound.Times)
				}
			}
		}
	}
	for _, e := range all {
		if e != nil && !yield(e) {
			return
		}
	}
}

// Comparisons yields every clock comparison of the network.
func (n *Network) Comparisons(yield func(Comparison) bool) {
	for _, a := range n.Automata {
		for _, l := range a.Locations {
			for _, limit := range l.Invariant.Limits {
				if !yield(limit.Comparison) {
					return
				}
			}
		}
		for _, t := range a.Transitions {
			for _, clause := range t.Guard {
				for _, c := range clause.Clocks {
					if !yield(c) {
						return
					}
				}
			}
		}
	}
}
