package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// condition is a compiled state formula, with its negations at the leaves.
type condition struct {
	kind       conditionKind
	test       expression
	comparison comparison
	signals    []model.VarID // those that test or comparison reads
	parts      []*condition
}

type conditionKind int

const (
	isTest conditionKind = iota
	isComparison
	isStuck
	isMovable
	isAll
	isAny
)

func (s *System) testCondition(e model.Expr) *condition {
	return &condition{kind: isTest, test: s.compile(e), signals: s.signalsIn(nil, e)}
}

func (s *System) clockCondition(c model.Comparison) *condition {
	return &condition{kind: isComparison, comparison: s.compileComparison(c), signals: s.signalsIn(nil, c.Bound.Times)}
}

func (s *System) compileCondition(f *mitl.Formula, positive bool) *condition {
	if e, ok := f.Discrete(); ok {
		return s.testCondition(pick(positive, e, model.Negate(e)))
	}
	switch f.Op {
	case mitl.ClockTest:
		return s.clockCondition(pick(positive, f.Clock, f.Clock.Negated()))
	case mitl.Deadlock:
		return &condition{kind: pick(positive, isStuck, isMovable)}
	case mitl.Not:
		return s.compileCondition(f.Args[0], !positive)
	case mitl.Implies:
		return s.compileCondition(mitl.New(mitl.Or, mitl.New(mitl.Not, f.Args[0]), f.Args[1]), positive)
	case mitl.Iff:
		neither := mitl.New(mitl.Not, mitl.New(mitl.Or, f.Args...))
		return s.compileCondition(mitl.New(mitl.Or, mitl.New(mitl.And, f.Args...), neither), positive)
	}
	whole := &condition{kind: pick((f.Op == mitl.And) == positive, isAll, isAny)}
	for _, arg := range f.Args {
		whole.parts = append(whole.parts, s.compileCondition(arg, positive))
	}
	// Tests go first, since they settle the matter without splitting the zone.
	slices.SortStableFunc(whole.parts, func(a, b *condition) int { return int(a.kind - b.kind) })
	return whole
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

// when is the time at which a constraint must hold.
type when int

const (
	now     when = iota
	between      // at every time strictly inside the coming delay
	always       // now, and when the coming delay ends
)

func (c *Cursor) require(limit dbm.Constraint, at when) bool {
	switch {
	case at == between && limit.IsUpper():
		c.deferred = append(c.deferred, limit.Weak())
		return c.zone.Allows(limit.Strict())
	case at == between && limit.IsLower():
		limit = limit.Weak()
	case at == always:
		c.deferred = append(c.deferred, limit)
	}
	return c.constrain(limit)
}

func (c *Cursor) requireAll(limits []dbm.Constraint, at when) bool {
	for _, limit := range limits {
		if !c.require(limit, at) {
			return false
		}
	}
	return true
}

// avoid keeps to where none of some conjunctions holds, one convex piece at a time.
func (c *Cursor) avoid(places [][]dbm.Constraint, at when, then func()) {
	if len(places) == 0 {
		then()
		return
	}
	place := places[0]
	for i, limit := range place {
		if !c.zone.Allows(limit) && (at == now || !limit.IsLower()) {
			place = place[i : i+1] // there is no need to split the zone by the others
			break
		}
	}
	for _, limit := range place {
		if at != now || !c.zone.Implies(limit) {
			before := c.save()
			if c.running() && c.require(limit.Negated(), at) {
				c.avoid(places[1:], at, then)
			}
			c.restore(before)
		}
		if !c.require(limit, at) {
			return
		}
	}
}

// satisfy keeps to where a condition holds, one convex piece at a time. The pieces may overlap.
func (c *Cursor) satisfy(f *condition, at when, then func()) {
	switch f.kind {
	case isTest, isComparison:
		c.choose(f.signals, func() {
			if c.holds(f, at) {
				then()
			}
		})
	case isStuck:
		if c.jammed {
			then()
			return
		}
		c.avoid(c.exits(), at, then)
	case isMovable:
		if c.jammed {
			return
		}
		for _, exit := range c.exits() {
			c.try(func() {
				if c.requireAll(exit, at) {
					then()
				}
			})
		}
	case isAll:
		c.satisfyAll(f.parts, at, then)
	case isAny:
		c.satisfyAny(f.parts, at, then)
	}
}

// holds decides a test or a comparison. One that faults passes, so that the edge goes on to where
// the fault is reported.
func (c *Cursor) holds(f *condition, at when) (holds bool) {
	first := len(c.scratch)
	if f.kind == isTest {
		holds = f.test(c) != 0
	} else {
		holds = c.resolve(&f.comparison)
	}
	if c.faulted {
		c.faulted = false
		c.trail = append(c.trail, Op{Kind: doubt})
		return true
	}
	return holds && c.requireAll(c.scratch[first:], at)
}

// doubtful reports whether a condition on the edge has met a fault.
func (c *Cursor) doubtful() bool {
	return len(c.watched) > 0 && slices.ContainsFunc(c.trail, func(op Op) bool { return op.Kind == doubt })
}

func (c *Cursor) satisfyAll(parts []*condition, at when, then func()) {
	if len(parts) == 0 {
		then()
		return
	}
	c.satisfy(parts[0], at, func() { c.satisfyAll(parts[1:], at, then) })
}

// satisfyAny stops at a part that holds with nothing asked of the zone or the signals.
func (c *Cursor) satisfyAny(parts []*condition, at when, then func()) {
	if len(parts) == 0 || !c.running() {
		return
	}
	before, whole := c.save(), false
	c.satisfy(parts[0], at, func() {
		after := c.save()
		after.scratch = before.scratch
		whole = whole || after == before
		then()
	})
	if c.restore(before); !whole {
		c.satisfyAny(parts[1:], at, then)
	}
}

// Meets calls found for each piece of the state in which the target holds, until it returns false.
// With no target, those are just the pieces in which an automaton is cornered.
// During the call the cursor holds that piece, and its edge includes the constraints that say so.
func (c *Cursor) Meets(found func() bool) {
	done := c.done
	report := func() {
		if !c.done && !found() {
			c.done = true
		}
	}
	before := c.save()
	c.widenIfWary()
	if c.target != nil {
		c.try(func() {
			c.satisfy(c.target, now, func() {
				if c.interleaved || c.stay(inside) {
					report()
				}
			})
		})
	}
	if c.Stop == AtJam && !c.interleaved && !c.done {
		c.cornered(func(int) bool { return true }, func() { c.ifJammedTarget(report) })
	}
	c.restore(before)
	c.done = done || c.err != nil
}
