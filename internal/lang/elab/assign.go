package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// effects elaborates expressions whose values are not used. It is nil if there are none.
func (e env) effects(list ...*ast.Expr) model.Expr {
	var all []model.Expr
	for _, x := range list {
		mark := len(e.held)
		switch x.Kind {
		case ast.Comma:
			all = append(all, e.effects(x.Args...))
		case ast.PostUpdate:
			plain := *x
			plain.Kind = ast.Update
			all = append(all, e.discard(e.operand(&plain), x))
		default:
			all = append(all, e.discard(e.operand(x), x))
		}
		e.release(mark)
	}
	return seq(all...)
}

// discard returns what must still be evaluated of a value that nobody reads.
func (e env) discard(meaning entity, x *ast.Expr) model.Expr {
	switch meaning := meaning.(type) {
	case nothing:
		return meaning.effect
	case storage:
		return orNothing(seq(meaning.before, meaning.offset))
	}
	all := steps(e.valueOf(meaning, x).expr)
	if last := len(all) - 1; last > 0 && is[model.Const](all[last]) {
		all = all[:last]
	}
	return seq(all...)
}

func (e env) assignment(x *ast.Expr) entity {
	left, right := x.Args[0], x.Args[1]
	if left.Kind == ast.Choice {
		return e.operand(x.Distributed())
	}
	meaning := e.reference(left)
	if isKind(sample(meaning), ast.Clock) && x.Kind == ast.Assign {
		return e.setClock(e.writable(e.clock(meaning, left), left), x)
	}
	if s, ok := meaning.(selection); ok {
		return e.assignSelected(s, x)
	}
	target := e.writable(meaning, left)
	switch {
	case target.typ.base().timed:
		source.Fail(x.Pos, "%s has a clock, so it cannot be assigned as a whole; assign to its fields", left.Quote())
	case e.typed && !target.typ.isData():
		source.Throw(e.words.notAssignable(left, target))
	case !target.typ.isData() || !target.typ.isNumber() && x.Kind != ast.Assign:
		source.Fail(x.Pos, "%.80s is %s, which cannot be changed in this way; assign a number to a variable or a clock", left, target.describe())
	case !target.typ.isNumber():
		return e.assignWhole(target, x)
	case x.Kind == ast.Assign:
		if right.Kind == ast.Binary && right.Args[0] == left { // as the parser spells a[i] += 1
			e.mustChangeNothing(target.offset, left)
		}
		return store(target, e.as(target.typ, right))
	}
	return e.update(target, x)
}

// assignWhole assigns an array or a struct.
func (e env) assignWhole(target storage, x *ast.Expr) storage {
	setup, target := e.pin(target)
	var from storage
	if right := x.Args[1]; right.Kind == ast.List {
		// The values may read the target, as in p = Pair{p.b, p.a}.
		from = e.temporary("the new "+target.name, target.typ)
		first, values := e.contents(target.typ, right)
		from.before = seq(first, fill(from, values))
	} else {
		meaning := e.operand(right)
		if e.typed && !isAggregate(meaning) {
			source.Throw(e.words.notAssignable(x.Args[0], target))
		}
		from = fitting(meaning, target.typ, right)
	}
	target.before = seq(setup, e.copy(target, from, x))
	return target
}

// writable checks what x stands for, which is about to be written.
func (e env) writable(meaning entity, x *ast.Expr) storage {
	p, ok := meaning.(storage)
	if !ok || p.readOnly {
		source.Throw(e.words.notAssignable(x, meaning))
	}
	role := model.Stored
	if p.typ.isData() {
		role = e.net.Variables[p.lanes[0].first].Role
	}
	switch {
	case role == model.Signal:
		source.Fail(x.Pos, "%s is a signal, which changes freely; to assign to it, declare it as a variable", x.Quote())
	case role == model.Stored && e.observer != "":
		source.Fail(x.Pos, "%s must not change %s; compare with ==, or move the assignment to an update", e.observer, p.name)
	}
	return p
}

func store(target storage, x model.Expr) value {
	return scalar(seq(target.before, model.Assign{Target: target.variable(), Value: x}), target.typ.kind == ast.Bool)
}

// update elaborates += and the like. The target is found once, and read after the right side has run.
func (e env) update(target storage, x *ast.Expr) value {
	var setup, compute, right model.Expr
	if mayHaveEffects(x.Args[1]) {
		setup, target = e.pin(target)
		compute, right = e.once(e.whole(x.Args[1]), "the right side of "+x.Op.String()+"=", widestRange)
	} else {
		setup, target = e.reusable(target)
		right = e.whole(x.Args[1])
	}
	updated := scalar(model.Apply(x.Op, target.variable(), right), false)
	result := store(target, updated.as(target.typ))
	if x.Kind == ast.PostUpdate {
		old := e.temporary("the old value of "+target.name, target.typ).variable()
		result.expr = seq(model.Assign{Target: old, Value: target.variable()}, result.expr, old)
	}
	return result.after(setup, compute)
}

func mayHaveEffects(x *ast.Expr) bool {
	return x.Kind == ast.Call || x.IsAssignment() || slices.ContainsFunc(x.Args, mayHaveEffects)
}
