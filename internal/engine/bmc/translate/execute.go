package translate

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// This is symbolic execution. A statement runs on terms in place of numbers, and yields a term for each
// variable that it writes, and one that says when it faults. Both sides of a condition are followed and
// then merged, so `if c { n = 1 }` leaves n as `ite(c, 1, n)`. A loop is unrolled until its condition is
// false by the ranges of the values alone.

// Limits on how far functions are unrolled.
const (
	maxRounds = 300
	maxTerms  = 2_000_000
)

// slot is a variable or a clock.
type slot struct {
	isClock bool
	id      int
}

// cell is what statements have done to a slot.
type cell struct {
	value   value
	written *smt.Term
}

// branch is one way through some statements.
type branch struct {
	path   *smt.Term // when it is taken
	cells  map[slot]cell
	result value
}

func (b branch) slots() []slot {
	return slices.SortedFunc(maps.Keys(b.cells), func(x, y slot) int {
		return cmp.Or(cmp.Compare(model.Bool(x.isClock), model.Bool(y.isClock)), cmp.Compare(x.id, y.id))
	})
}

// execution evaluates one expression on terms. What it yields after a fault means nothing.
type execution struct {
	*translator
	branch
	state    state
	faults   *smt.Term
	function string
	returned []branch // of the innermost call
}

func (t *translator) evaluate(e model.Expr, s state) (value, *execution) {
	x := &execution{translator: t, state: s, faults: t.False, branch: branch{path: t.True, cells: map[slot]cell{}}}
	if e == nil {
		return t.constant(1), x
	}
	return x.eval(e), x
}

func (x *execution) failIf(condition *smt.Term) { x.faults = x.Or(x.faults, x.And(x.path, condition)) }

func (x *execution) eval(e model.Expr) value {
	if x.Size() > maxTerms && x.err == nil {
		x.err = needsZones("a model that unfolds into more than %d terms", maxTerms)
	}
	if x.path == x.False || x.err != nil {
		return x.constant(0)
	}
	switch e := e.(type) {
	case model.Const:
		return x.constant(int64(e))
	case model.Var:
		return x.cell(x.branch, slot{id: int(e)}).value
	case model.Element:
		return x.element(e)
	case model.Index:
		index := x.confine(x.eval(e.Value), model.Range{Min: e.Low, Max: e.High})
		return x.operate(model.Sub, index, x.constant(e.Low))
	case model.At:
		if x.state.at[e.Automaton] == nil {
			return x.truth(x.free(true, x.net.Automata[e.Automaton].Name))
		}
		return x.truth(x.state.at[e.Automaton][e.Location])
	case model.Not:
		return x.truth(x.Not(x.as(smt.Bool, x.eval(e.X))))
	case model.Operation:
		switch e.Op {
		case model.And:
			return x.truth(x.as(smt.Bool, x.fork(model.Cond{If: e.X, Then: e.Y, Else: model.False})))
		case model.Or:
			return x.truth(x.as(smt.Bool, x.fork(model.Cond{If: e.X, Then: model.True, Else: e.Y})))
		}
		return x.operate(e.Op, x.eval(e.X), x.eval(e.Y))
	case model.Cond:
		return x.fork(e)
	}
	return x.execute(e)
}

func (x *execution) execute(e model.Expr) value {
	result := x.constant(0)
	switch e := e.(type) {
	case model.Assign:
		return x.assign(e)
	case model.Overflow:
		x.failIf(x.True)
	case model.SetClock:
		if e.Copy {
			x.cells[slot{true, int(e.Clock)}] = cell{x.cell(x.branch, slot{true, int(e.From)}).value, x.True}
			break
		}
		to := x.confine(x.eval(x.grid.Bound(e.To)), model.Range{Max: model.MaxTicks})
		x.cells[slot{true, int(e.Clock)}] = cell{value{Term: x.ToReal(x.as(smt.Whole, to))}, x.True}
	case model.Seq:
		for _, part := range e {
			result = x.eval(part)
		}
	case model.While:
		x.repeat(e)
	case model.Call:
		return x.call(e)
	case model.Return:
		result = x.eval(e.Value)
		x.returned = append(x.returned, branch{x.path, maps.Clone(x.cells), result})
		x.path = x.False
	}
	return result
}

func (x *execution) cell(b branch, s slot) cell {
	if c, written := b.cells[s]; written {
		return c
	}
	if s.isClock {
		return cell{value{Term: x.state.clocks[s.id]}, x.False}
	}
	if v := x.net.Variables[s.id]; x.loose.variables[s.id] {
		return cell{x.value(x.Input("omitted."+v.Name, sortOf(v)), model.Range{Min: v.Min, Max: v.Max}), x.False}
	}
	return cell{x.state.values[s.id], x.False}
}

// confine makes it a fault for v to be outside a range.
func (x *execution) confine(v value, allowed model.Range) value {
	if allowed.Contains(v.Range) {
		return v
	}
	x.failIf(x.Or(x.order(model.Less, v, x.constant(allowed.Min)), x.order(model.Greater, v, x.constant(allowed.Max))))
	clamp := func(n int64) int64 { return min(max(n, allowed.Min), allowed.Max) }
	return x.value(v.Term, model.Range{Min: clamp(v.Min), Max: clamp(v.Max)})
}

func (x *execution) element(e model.Element) value {
	offset := x.eval(e.Offset)
	offset.Range = model.Range{Min: max(offset.Min, 0), Max: min(offset.Max, int64(e.Span-1))}
	return x.cases(offset, func(i int64) value { return x.eval(model.Var(e.First) + model.Var(i)) })
}

func (x *execution) assign(e model.Assign) value {
	first, span := model.Targets(e.Target)
	offset := x.constant(0)
	if element, ok := e.Target.(model.Element); ok {
		offset = x.eval(element.Offset)
	}
	result, path := x.eval(e.Value), x.path
	for i := max(offset.Min, 0); i <= min(offset.Max, int64(span-1)); i++ {
		s, here := slot{id: int(first) + int(i)}, x.is(offset, i)
		x.path = x.And(path, here)
		stored := x.confine(result, model.Range{Min: x.net.Variables[s.id].Min, Max: x.net.Variables[s.id].Max})
		if here == x.True {
			x.cells[s] = cell{stored, here}
		} else {
			old := x.cell(x.branch, s)
			x.cells[s] = cell{x.either(here, stored, old.value), x.Or(here, old.written)}
		}
	}
	x.path = path
	return result
}

func (x *execution) fork(e model.Cond) value {
	condition := x.as(smt.Bool, x.eval(e.If))
	before, returns := x.branch, len(x.returned)
	follow := func(when *smt.Term, e model.Expr) branch {
		x.branch = branch{path: x.And(before.path, when), cells: maps.Clone(before.cells)}
		result := x.eval(e)
		return branch{x.path, x.cells, result}
	}
	x.branch = x.merge(condition, follow(condition, e.Then), follow(x.Not(condition), e.Else))
	if len(x.returned) == returns {
		x.path = before.path
	}
	return x.result
}

// merge joins two branches, of which a is the one taken if a condition holds.
func (x *execution) merge(condition *smt.Term, a, b branch) branch {
	if a.path == x.False {
		return b
	}
	if b.path == x.False {
		return a
	}
	merged := branch{x.Or(a.path, b.path), maps.Clone(a.cells), x.either(condition, a.result, b.result)}
	maps.Copy(merged.cells, b.cells)
	for _, s := range merged.slots() {
		first, second := x.cell(a, s), x.cell(b, s)
		merged.cells[s] = cell{x.either(condition, first.value, second.value), x.Ite(condition, first.written, second.written)}
	}
	return merged
}

// rejoin merges branches that left early into the present one.
func (x *execution) rejoin(left []branch) {
	for _, b := range slices.Backward(left) {
		x.branch = x.merge(b.path, b, x.branch)
	}
}

func (x *execution) repeat(e model.While) {
	var left []branch
	for x.path != x.False && x.err == nil {
		if len(left) > maxRounds {
			x.err = needsZones("the loop in function %s, which is not seen to end within %d rounds", x.function, maxRounds)
		}
		goesOn := x.as(smt.Bool, x.eval(e.If))
		left = append(left, branch{x.And(x.path, x.Not(goesOn)), maps.Clone(x.cells), x.constant(0)})
		x.path = x.And(x.path, goesOn)
		x.eval(e.Body)
	}
	x.rejoin(left)
}

func (x *execution) call(e model.Call) value {
	path := x.path
	function := x.function
	returned := x.returned
	x.function = e.Function
	x.returned = nil
	x.eval(e.Body)
	x.result = x.constant(0)
	x.rejoin(x.returned)
	x.path = path
	x.function = function
	x.returned = returned
	return x.result
}
