package symmetry

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// rewriter makes the images of expressions. An index may be stored, compared for equality with
// another, and used to select an element. Anything else fails.
type rewriter struct {
	*Permutation
	returns role // of the function that is being rewritten
	failed  bool
}

// role is what becomes of an expression's value.
type role int

const (
	number  role = iota // the image must have the same value
	index               // the image must have the permuted value
	dropped             // any value will do
)

func (r *rewriter) expect(ok bool) { r.failed = r.failed || !ok }

// yields checks that a value which has one role can be used in another.
func (r *rewriter) yields(has, wanted role) { r.expect(wanted == dropped || has == wanted) }

// yieldsZero checks that the 0 of an expression without a value of its own can be used in a role.
func (r *rewriter) yieldsZero(wanted role) { r.expect(wanted != index || r.index(0) == 0) }

func (r *rewriter) roleOf(id model.VarID) role {
	if r.group.family.holds[id] {
		return index
	}
	return number
}

func (r *rewriter) isIndex(e model.Expr) bool {
	return slices.ContainsFunc(sources(e), func(source model.Expr) bool {
		if _, constant := source.(model.Const); constant {
			return false
		}
		first, _ := model.Targets(source)
		return r.roleOf(first) == index
	})
}

func (r *rewriter) expr(e model.Expr, as role) model.Expr {
	switch e := e.(type) {
	case nil:
		r.yields(number, as)
		return nil
	case model.Const:
		if as == index {
			return model.Const(r.index(int64(e)))
		}
		return e
	case model.Var:
		r.yields(r.roleOf(model.VarID(e)), as)
		return model.Var(r.Variables[e])
	case model.Element:
		for id := range model.VarID(e.Span) {
			r.yields(r.roleOf(e.First+id), as)
		}
		e.First, e.Offset = selection(r, r.Variables[e.First:][:e.Span], e.Offset)
		return e
	case model.Cond:
		return model.Cond{If: r.expr(e.If, number), Then: r.expr(e.Then, as), Else: r.expr(e.Else, as)}
	case model.Index:
		// Where its value is dropped it only checks a range.
		if as == dropped && r.isIndex(e.Value) {
			r.expect(r.keepsRange(e.Low, e.High))
			e.Value = r.expr(e.Value, index)
			return e
		}
		r.yields(number, as)
		return r.computation(e)
	case model.At, model.Not, model.Operation:
		r.yields(number, as)
		return r.computation(e)
	}
	return r.statement(e, as)
}

func (r *rewriter) computation(e model.Expr) model.Expr {
	switch e := e.(type) {
	case model.Index:
		e.Value = r.expr(e.Value, number)
		return e
	case model.At:
		e.Automaton = r.Automata[e.Automaton]
		return e
	case model.Not:
		return model.Not{X: r.expr(e.X, number)}
	}
	o, operands := e.(model.Operation), number
	if (o.Op == model.Equal || o.Op == model.Unequal) && (r.isIndex(o.X) || r.isIndex(o.Y)) {
		operands = index
	}
	return model.Operation{Op: o.Op, X: r.expr(o.X, operands), Y: r.expr(o.Y, operands)}
}

func (r *rewriter) statement(e model.Expr, as role) model.Expr {
	switch e := e.(type) {
	case model.Assign:
		first, _ := model.Targets(e.Target)
		r.yields(r.roleOf(first), as)
		return model.Assign{Target: r.expr(e.Target, r.roleOf(first)), Value: r.expr(e.Value, r.roleOf(first))}
	case model.SetClock:
		r.yieldsZero(as)
		e.Clock = r.Clocks[e.Clock]
		e.To = r.time(e.To)
		if e.Copy {
			e.From = r.Clocks[e.From]
		}
		return e
	case model.Overflow:
		return e // any fault is as good as another
	case model.Seq:
		if len(e) == 0 {
			r.yieldsZero(as)
		}
		parts := make(model.Seq, len(e))
		for i, part := range e {
			if i < len(e)-1 {
				parts[i] = r.expr(part, dropped)
			} else {
				parts[i] = r.expr(part, as)
			}
		}
		return parts
	case model.While:
		r.yieldsZero(as)
		return model.While{If: r.expr(e.If, number), Body: r.expr(e.Body, as)}
	case model.Call:
		r.yieldsZero(as)
		caller := r.returns
		r.returns = as
		e.Body = r.expr(e.Body, dropped)
		r.returns = caller
		return e
	case model.Return:
		r.yields(r.returns, as)
		return model.Return{Value: r.expr(e.Value, r.returns)}
	}
	r.failed = true
	return e
}

func (r *rewriter) time(t model.Time) model.Time {
	t.Times = r.expr(t.Times, number)
	return t
}

func (r *rewriter) comparison(c model.Comparison) model.Comparison {
	c.Clock = r.Clocks[c.Clock]
	c.Bound = r.time(c.Bound)
	if c.Minus != model.NoClock {
		c.Minus = r.Clocks[c.Minus]
	}
	return c
}

func (r *rewriter) transition(t *model.Transition) model.Transition {
	r.returns = dropped
	image := model.Transition{From: t.From, To: t.To, Sync: t.Sync, Do: r.expr(t.Do, dropped), Name: t.Name, Arrival: t.Arrival}
	if t.Name != "" {
		image.Event = r.Variables[t.Event]
	}
	r.returns = number
	for _, clause := range t.Guard {
		next := model.Clause{If: r.expr(clause.If, number)}
		for _, c := range clause.Clocks {
			next.Clocks = append(next.Clocks, r.comparison(c))
		}
		image.Guard = append(image.Guard, next)
	}
	if t.Sync.Direction != model.Internal {
		image.Sync.First, image.Sync.Offset = selection(r, r.Channels[t.Sync.First:][:max(t.Sync.Span, 1)], t.Sync.Offset)
	}
	return image
}

func (r *rewriter) location(l *model.Location) model.Location {
	image := model.Location{Urgency: l.Urgency, Invariant: model.Invariant{If: r.expr(l.Invariant.If, number)}}
	for _, limit := range l.Invariant.Limits {
		image.Invariant.Limits = append(image.Invariant.Limits, model.Limit{When: r.expr(limit.When, number), Comparison: r.comparison(limit.Comparison)})
	}
	return image
}

func (r *rewriter) formula(f *mitl.Formula) *mitl.Formula {
	image := *f
	switch f.Op {
	case mitl.State:
		image.Expr = r.expr(f.Expr, number)
	case mitl.ClockTest:
		image.Clock = r.comparison(f.Clock)
	}
	image.Args = nil
	for _, arg := range f.Args {
		image.Args = append(image.Args, r.formula(arg))
	}
	return &image
}
