package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A loop over the instances, or a message to all of them, is a statement for each, in the order of
// their indices. Its image has them in another order. That is the same if they commute, so the
// statements of a sequence are put in layers, each as early as the ones that it does not commute
// with allow (the Foata normal form):
//
//	a[1] = 0; n++; a[2] = 0; m = n     has the layers     {a[1] = 0, a[2] = 0, n++}  {m = n}
//
// Two sequences with the same layers do the same, and fault in the same states.

// cell is a variable or a clock.
type cell struct {
	isClock bool
	id      int
}

// access is all that a statement does to a cell. Two of them commute if they are equal and not mixed.
type access struct {
	kind  accessKind
	value model.Const // that it stores
}

type accessKind int

const (
	reads accessKind = iota
	raises
	lowers
	stores
	mixed
)

func (a access) commutesWith(other access) bool { return a == other && a.kind != mixed }

type footprint map[cell]access

// footprintOf returns that of a statement whose value is not used.
func footprintOf(statement model.Expr) footprint {
	f := footprint{}
	f.addStatement(statement)
	return f
}

func (f footprint) commutesWith(other footprint) bool {
	for at, own := range f {
		if theirs, both := other[at]; both && !own.commutesWith(theirs) {
			return false
		}
	}
	return true
}

func (f footprint) add(at cell, a access) {
	if old, known := f[at]; known && old != a {
		a = access{kind: mixed}
	}
	f[at] = a
}

func (f footprint) addStatement(e model.Expr) {
	switch e := e.(type) {
	case model.Seq:
		for _, part := range e {
			f.addStatement(part)
		}
		return
	case model.Cond:
		f.addValue(e.If)
		f.addStatement(e.Then)
		f.addStatement(e.Else)
		return
	case model.Assign:
		if target, isVariable := e.Target.(model.Var); isVariable {
			if a := accessOf(target, e.Value); a.kind != mixed {
				f.add(cell{id: int(target)}, a)
				return
			}
		}
	}
	f.addValue(e)
}

// accessOf recognises v = 3, v += 3 and v -= 3. Steps in one direction leave a range in any order or in none.
func accessOf(target model.Var, value model.Expr) access {
	if constant, ok := value.(model.Const); ok {
		return access{stores, constant}
	}
	o, _ := value.(model.Operation)
	step, isConstant := o.Y.(model.Const)
	switch variable, isVariable := o.X.(model.Var); {
	case !isVariable || variable != target || !isConstant || step < 0:
	case o.Op == model.Add:
		return access{kind: raises}
	case o.Op == model.Sub:
		return access{kind: lowers}
	}
	return access{kind: mixed}
}

func (f footprint) addValue(e model.Expr) {
	model.Mentions(e, func(id model.VarID) { f.add(cell{id: int(id)}, access{kind: reads}) })
	model.Writes(e, func(id model.VarID) { f.add(cell{id: int(id)}, access{kind: mixed}) }, func(set model.SetClock) {
		f.add(cell{true, int(set.Clock)}, access{kind: mixed})
		if set.Copy {
			f.add(cell{true, int(set.From)}, access{kind: reads})
		}
	})
}

// layers sorts some statements, whose values are not used, into layers.
func layers(statements []model.Expr) (all [][]model.Expr) {
	// The latest statements that all commute on a cell start at floor, and end before ceiling.
	type group struct {
		access
		floor, ceiling int
	}
	groups, barrier := map[cell]group{}, 0
	for _, statement := range statements {
		f, layer := footprintOf(statement), barrier
		for at, a := range f {
			g := groups[at]
			if !a.commutesWith(g.access) {
				g = group{a, g.ceiling, g.ceiling}
			}
			groups[at] = g
			layer = max(layer, g.floor)
		}
		if model.MayReturn(statement) {
			layer = len(all)
			barrier = layer + 1
		}
		for at := range f {
			g := groups[at]
			g.ceiling = max(g.ceiling, layer+1)
			groups[at] = g
		}
		if layer == len(all) {
			all = append(all, nil)
		}
		all[layer] = append(all[layer], statement)
	}
	return all
}

// leavesNoTrace reports whether nothing outside e can tell that it was evaluated, faults aside. It may
// write scratch variables unless it is enclosed by a sequence, whose later parts could read them.
func leavesNoTrace(net *model.Network, e model.Expr, enclosed bool) bool {
	switch e := e.(type) {
	case model.SetClock:
		return false
	case model.Assign:
		first, _ := model.Targets(e.Target)
		if enclosed || net.Variables[first].Role != model.Scratch {
			return false
		}
	case model.Operation:
		return leavesNoTrace(net, e.X, enclosed) && leavesNoTrace(net, e.Y, enclosed)
	}
	return !slices.ContainsFunc(model.Operands(e), func(part model.Expr) bool { return !leavesNoTrace(net, part, enclosed) })
}
