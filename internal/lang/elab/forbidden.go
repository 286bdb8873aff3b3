package elab

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// A transition whose guard holds still cannot be taken if it would break an invariant. A message
// that only such transitions receive must be dropped, or it would stop time. So the guard for the
// drop needs the weakest precondition of the invariants. For
//
//	{from: a, to: b, receive: Go, do: n++}     b: {invariant: n < 3 && x <= 5}
//
// the transition is forbidden where `n + 1 >= 3 || x > 5`. Statements can be any code, so the guard
// runs them, on scratch copies of the variables. Most receivers plainly need none of that.

// dryRun is one transition whose outcome a guard can look at.
type dryRun struct {
	env
	*model.Transition
	written map[model.VarID]bool
	sets    map[model.ClockID][]model.Time // the values that it may give each clock
}

// forbidden returns the guard under which a transition of the automaton would break an invariant.
func (e env) forbidden(t *model.Transition) (guard model.Guard) {
	d := dryRun{e, t, map[model.VarID]bool{}, map[model.ClockID][]model.Time{}}
	model.Writes(t.Do,
		func(id model.VarID) { d.written[id] = e.net.Variables[id].IsShown() },
		func(set model.SetClock) { d.sets[set.Clock] = append(d.sets[set.Clock], set.To) })
	for a := range e.net.Automata {
		locations := e.net.Automata[a].Locations
		e.spend(len(locations)/16, t.Pos)
		if a == e.owner {
			guard = append(guard, d.breaks(model.True, locations[t.From].Invariant, locations[t.To].Invariant)...)
			continue
		}
		for l := range locations {
			guard = append(guard, d.breaks(model.At{Automaton: a, Location: l}, locations[l].Invariant, locations[l].Invariant)...)
		}
	}
	return guard
}

// breaks returns where, under a premise, an invariant fails after the move, given one that holds before.
func (d dryRun) breaks(premise model.Expr, before, after model.Invariant) (guard model.Guard) {
	add := func(condition model.Expr, clocks ...model.Comparison) {
		guard = d.addClause(d.Pos, guard, model.All(premise, condition), clocks)
	}
	if after.If != nil && (d.changes(after.If) || !reflect.DeepEqual(before.If, after.If)) {
		add(model.Negate(d.after(after.If, model.NoClock)))
	}
	for _, limit := range after.Limits {
		applies := cmp.Or(limit.When, model.Expr(model.True))
		sets := d.sets[limit.Clock]
		if len(d.sets[limit.Minus]) > 0 || len(sets) > 0 && limit.Minus != model.NoClock || slices.ContainsFunc(sets, func(t model.Time) bool { return t.Times != nil }) {
			source.Fail(d.Pos, "a transition that receives a message must set the clocks of the invariant %s to constants, and none of a difference; "+
				"set them in a second transition, from an urgent location", after.Text)
		}
		for i, to := range sets {
			if fails := d.failsAt(limit.Comparison, to); fails != model.Expr(model.False) {
				add(d.after(model.All(d.lastSetIs(i+1), applies, fails), limit.Clock))
			}
		}
		held := slices.ContainsFunc(before.Limits, func(l model.Limit) bool { return reflect.DeepEqual(l, limit) })
		if model.SurelySets(d.Do, limit.Clock) || held && !d.changes(applies) && !d.changes(limit.Bound.Times) {
			continue
		}
		broken := limit.Negated()
		if broken.Bound.Times != nil {
			broken.Bound.Times = d.after(broken.Bound.Times, model.NoClock)
		}
		if len(sets) > 0 {
			add(d.after(model.All(d.lastSetIs(0), applies), limit.Clock), broken)
		} else {
			add(d.after(applies, model.NoClock), broken)
		}
	}
	return guard
}

// failsAt is the condition that a comparison fails for a value of its clock.
func (d dryRun) failsAt(c model.Comparison, clock model.Time) model.Expr {
	bound := fixed(ast.Decimal, c.Bound.Unit, d.Pos)
	if c.Bound.Times != nil {
		bound = product(bound, d.measured(scalar(c.Bound.Times, false)), d.Pos)
	}
	fails := aligned(c.Op.Negated(), fixed(ast.Decimal, clock.Unit, d.Pos), bound, d.Pos)
	return fails.expr
}

// changes reports whether the move may change the value of x, which may be nil.
func (d dryRun) changes(x model.Expr) (changes bool) {
	model.Mentions(x, func(id model.VarID) { changes = changes || d.written[id] })
	model.Locations(x, func(at model.At) { changes = changes || at.Automaton == d.owner && !d.IsLoop() })
	return changes
}

// lastSetIs says which of the statements that set the clock of interest ran last, from 1, or 0 for none.
func (d dryRun) lastSetIs(number int) model.Expr {
	return model.Apply(model.Equal, d.copies().lastSet, model.Const(number))
}

// after returns the value that x would have after the move. It may ask lastSetIs about one clock.
func (d dryRun) after(x model.Expr, clock model.ClockID) model.Expr {
	if clock == model.NoClock && !d.changes(x) {
		return x
	}
	copies, sets := d.copies(), 0
	var rewrite func(model.Expr) model.Expr
	rewrite = func(x model.Expr) model.Expr {
		switch x := x.(type) {
		case model.Var:
			return model.Var(copies.of(model.VarID(x)))
		case model.Element:
			return model.Element{First: copies.of(x.First), Span: x.Span, Offset: rewrite(x.Offset)}
		case model.SetClock:
			if x.Clock != clock {
				return model.Const(0)
			}
			sets++
			return model.Assign{Target: copies.lastSet, Value: model.Const(sets)}
		case model.Overflow:
			return model.Const(0)
		case model.Assign:
			if first, _ := model.Targets(x.Target); d.net.Variables[first].Hidden {
				return model.Const(0)
			}
		}
		return model.MapOperands(x, rewrite)
	}
	run := []model.Expr{model.Assign{Target: copies.lastSet, Value: model.Const(0)}}
	copied := map[model.VarID]bool{}
	model.Mentions(model.Seq{orNothing(d.Do), x}, func(id model.VarID) {
		if copies.of(id) != id && !copied[id] {
			copied[id] = true
			run = append(run, model.Assign{Target: model.Var(copies.of(id)), Value: model.Var(id)})
		}
	})
	result := seq(append(run, rewrite(orNothing(d.Do)), rewrite(d.moved(x)))...)
	d.spend(size(result), d.Pos)
	return result
}

// moved returns x with the automaton in the location that the move enters.
func (d dryRun) moved(x model.Expr) model.Expr {
	if at, ok := x.(model.At); ok && at.Automaton == d.owner {
		return model.Bool(at.Location == d.To)
	}
	return model.MapOperands(x, d.moved)
}

// scratchCopies has a scratch variable for each variable of the model, in the same order.
type scratchCopies struct {
	ids     map[model.VarID]model.VarID
	lastSet model.Expr
}

func (c *scratchCopies) of(id model.VarID) model.VarID { return cmp.Or(c.ids[id], id) }

func (e env) copies() *scratchCopies {
	if e.mail.copies != nil {
		return e.mail.copies
	}
	c := &scratchCopies{ids: map[model.VarID]model.VarID{}}
	e.owner = model.Global
	for id, original := range e.net.Variables {
		if original.Role != model.Stored || original.Hidden {
			continue
		}
		// A value out of range is a fault only if the move is really made.
		c.ids[model.VarID(id)] = model.VarID(e.allocate("", goTypes["int"], model.Scratch, nil).id())
		v := &e.net.Variables[c.ids[model.VarID(id)]]
		v.Decl = original.Decl
		v.Name += "'"
		if v.Array != "" {
			v.Array += "'"
		}
	}
	c.lastSet = e.allocate("the last statement that set a clock", goTypes["int"], model.Scratch, nil).variable()
	e.mail.copies = c
	return c
}
