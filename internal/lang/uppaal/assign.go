package uppaal

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

// effects flattens expressions whose values are not used. It is nil if there are none.
func (e env) effects(list []*ast.Expr) model.Expr {
	var all []model.Expr
	for _, x := range list {
		mark := len(e.held)
		switch x.Kind {
		case ast.Comma:
			all = append(all, e.effects(x.Args))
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
	case place:
		return orNothing(seq(meaning.before, meaning.offset))
	}
	all := steps(e.value(meaning, x).expr)
	if last := len(all) - 1; last > 0 && is[model.Const](all[last]) {
		all = all[:last]
	}
	return seq(all...)
}

func (e env) assignment(x *ast.Expr) entity {
	if left := x.Args[0]; left.Kind == ast.Choice {
		return e.operand(distribute(x, left))
	}
	target := e.target(x.Args[0])
	switch {
	case target.typ.kind == ast.Clock && x.Kind == ast.Assign:
		return e.setClock(target, x)
	case !target.typ.isData() || !target.typ.isNumber() && x.Kind != ast.Assign:
		ast.Fail(x.Pos(), "%.80s is %s, which cannot be changed in this way; assign a number to a variable or a clock", x.Args[0], target.describe())
	case !target.typ.isNumber():
		setup, target := e.pin(target)
		target.before = seq(setup, e.copy(target, e.fitting(e.operand(x.Args[1]), target.typ, x.Args[1]), x))
		return target
	case x.Kind == ast.Assign:
		return store(target, e.number(x.Args[1]))
	}
	return e.update(target, x)
}

// distribute rewrites `(c ? a : b) = v` as `c ? (a = v) : (b = v)`.
func distribute(assignment, target *ast.Expr) *ast.Expr {
	choice, then, otherwise := *target, *assignment, *assignment
	then.Args = []*ast.Expr{target.Args[1], assignment.Args[1]}
	otherwise.Args = []*ast.Expr{target.Args[2], assignment.Args[1]}
	choice.Args = []*ast.Expr{target.Args[0], &then, &otherwise}
	return &choice
}

// target resolves something that is about to be written.
func (e env) target(x *ast.Expr) place {
	p, ok := e.operand(x).(place)
	if !ok || p.readOnly {
		ast.Fail(x.Pos(), "%.80s is a constant or a computed value, so it cannot be assigned; assign to a variable", x)
	}
	if e.observer != "" && (!p.typ.isData() || e.net.Variables[p.lanes[0].first].Role != model.Scratch) {
		ast.Fail(x.Pos(), "%s must not change %s; compare with ==, or move the assignment to an update", e.observer, p.name)
	}
	return p
}

func store(target place, value number) number {
	return number{seq(target.before, model.Assign{Target: target.variable(), Value: value.as(target.typ)}), target.typ.kind == ast.Bool}
}

// update flattens += and the like. The target is found once, and read after the right side has run.
func (e env) update(target place, x *ast.Expr) number {
	var setup, compute, right model.Expr
	if mayHaveEffects(x.Args[1]) {
		setup, target = e.pin(target)
		compute, right = e.once(e.number(x.Args[1]).expr, "the right side of "+x.Op.String()+"=", widestRange)
	} else {
		setup, target = e.reusable(target)
		right = e.number(x.Args[1]).expr
	}
	result := store(target, number{expr: model.Apply(x.Op, target.variable(), right)})
	if x.Kind == ast.PostUpdate {
		old := e.temporary("the old value of "+target.name, target.typ).variable()
		result.expr = seq(model.Assign{Target: old, Value: target.variable()}, result.expr, old)
	}
	result.expr = seq(setup, compute, result.expr)
	return result
}

func mayHaveEffects(x *ast.Expr) bool {
	return x.Kind == ast.Call || x.IsAssignment() || slices.ContainsFunc(x.Args, mayHaveEffects)
}

// copy assigns a whole array or struct to a place whose position is fixed.
func (e env) copy(to, from place, at *ast.Expr) model.Expr {
	setup, from := e.pin(from)
	return seq(setup, fill(to, e.cellsOf(from, to.typ, at)))
}

// fill gives each cell its value, or its default if values is nil.
func fill(to place, values []model.Expr) model.Expr {
	var all []model.Expr
	for cell := range to.cells {
		value := model.Expr(model.Const(cell.typ.zero()))
		if values != nil {
			value = values[len(all)]
		}
		all = append(all, model.Assign{Target: cell.variable(), Value: value})
	}
	return seq(all...)
}

// setClock yields the new value, for the sake of `x = y = 0`.
func (e env) setClock(clock place, x *ast.Expr) number {
	e.spend(4*clock.span, x.Pos())
	find, clock := e.pin(clock)
	compute, value := e.once(e.number(x.Args[1]).expr, "the new value of "+clock.name, widestRange)
	set := choose(clock, func(k int) model.Expr {
		return model.SetClock{Clock: model.ClockID(clock.id() + k), To: timeOf(value)}
	})
	return number{expr: seq(find, compute, set, value)}
}

func timeOf(x model.Expr) model.Time {
	if c, known := x.(model.Const); known {
		return model.Time{Unit: exact.Int(int64(c))}
	}
	return model.Time{Unit: exact.Int(1), Times: x}
}
