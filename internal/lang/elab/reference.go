package elab

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// isReference reports whether x is a name, perhaps with fields, indices and arguments.
func (e env) isReference(x *ast.Expr) bool {
	return x.Kind == ast.Ident || x.Kind == ast.Member || x.Kind == ast.Index || x.Kind == ast.Call && !e.isBuiltin(x.Args[0])
}

// reference returns what a name stands for, without reading it.
func (e env) reference(x *ast.Expr) entity {
	if !e.checked && !e.isReference(x) {
		return e.operand(x) // It may compute an array or a struct.
	}
	e.spend(1, x.Pos)
	switch x.Kind {
	case ast.Ident:
		return e.lookup(x.Name, x.Pos)
	case ast.Member:
		return usable(e.member(x))
	case ast.Index:
		return usable(e.index(e.reference(x.Args[0]), x.Args[0], x.Args[1], x))
	case ast.Call:
		return usable(e.call(x))
	case ast.Paren:
		return e.reference(x.Args[0])
	}
	source.Fail(x.Pos, "expected a name, not %s", x.Quote())
	return nil
}

func (e env) member(x *ast.Expr) entity {
	owners := e.reference(x.Args[0])
	e.spend(choiceCount(owners)/4, x.Pos)
	return forChoices(owners, func(owner entity) entity {
		member := memberOf(owner, x.Args[1].Name)
		if member == nil || e.checked && !isPublic(member) {
			source.Throw(e.words.noMember(e, x, owner))
		}
		if v, ok := member.(value); ok && !e.inFormula && e.isEvent(v.expr) {
			source.Fail(x.Pos, "%s is an event, which only a formula can read; have its transition set a variable, or send a message", x.Quote())
		}
		return member
	})
}

// index applies one subscript to array, which base stands for. Both are parts of whole.
func (e env) index(array entity, base, subscript, whole *ast.Expr) entity {
	indices, ok := indicesOf(sample(array))
	if !ok {
		source.Throw(e.words.notArray(base, sample(array)))
	}
	index := e.whole(subscript)
	constant, known := index.(model.Const)
	inside := known && contains(indices, int64(constant))
	switch {
	case inside && !is[selection](array):
		return itemOf(array, int64(constant))
	case inside:
		return e.pick(array, constant-model.Const(indices.Min), nil, base)
	case is[*family](array) && !e.computedInstances:
		if !known {
			source.Refuse(subscript.Pos, "processes picked by a variable", "write forall (i : range) i == "+subscript.String()+" imply ...")
		}
		source.Fail(subscript.Pos, "there is no process %s; the parameter ranges over %d..%d", e.describe(whole), indices.Min, indices.Max)
	case !e.checked:
		p := array.(storage)
		return p.elementAt(model.Index{Array: p.name, Value: index, Low: indices.Min, High: indices.Max})
	}

	offset := model.Index{Array: e.describe(base), Value: index, Low: indices.Min, High: indices.Max}
	outside := e.checkIndex(offset, subscript.Pos)
	if !is[selection](array) {
		e.spend(int(count(indices))/16, base.Pos) // for the analyses that visit every element
	}
	// A selection computes its index more than once, which an index with an effect cannot bear.
	if p, ok := array.(storage); ok && (!p.isTable() || p.offset != nil || !p.typ.elem.isNumber() || has(index, is[model.Assign])) {
		return p.elementAt(offset)
	}
	e.mustChangeNothing(index, subscript)
	return e.pick(array, offset, outside, base)
}

// checkIndex refuses an index that is sure to fault. If a condition may keep every run away from
// it, it returns the mistake instead.
func (e env) checkIndex(index model.Index, pos source.Pos) (outside error) {
	if index.High < index.Low {
		source.Throw(certainFault{source.Errorf(pos, "%s has no instances; widen its range", index.Array)})
	}
	if constant, known := index.Value.(model.Const); known {
		outside = certainFault{source.Errorf(pos, "index %d is outside %s's range %d..%d", constant, index.Array, index.Low, index.High)}
		e.throwUnlessGuarded(outside)
	}
	return outside
}

// indexEach resolves P(1,2) as P[1][2].
func (e env) indexEach(array entity, call *ast.Expr) entity {
	base := call.Args[0]
	for i, subscript := range call.Args[1:] {
		array = e.index(array, base, subscript, call)
		base = &ast.Expr{Kind: ast.Call, Pos: call.Pos, Args: call.Args[:i+2]}
	}
	return array
}

// mustChangeNothing refuses an index that changes the state, where it is computed more than once.
func (e env) mustChangeNothing(index model.Expr, at *ast.Expr) {
	refuse := func() {
		source.Fail(at.Pos, "%s changes the state, and would be computed twice here; put the index in a local variable first", at.Quote())
	}
	model.Writes(index, func(id model.VarID) {
		if e.net.Variables[id].Role != model.Scratch {
			refuse()
		}
	}, func(model.SetClock) { refuse() })
}
