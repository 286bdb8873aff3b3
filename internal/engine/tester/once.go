package tester

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// ends are the two ends of an interval. Each comparison with an end that sets no limit is empty.
type ends struct{ mitl.Interval }

func (e ends) low(op model.Op) []Age {
	if e.HasZero() {
		return nil
	}
	return []Age{{op, e.Low}}
}

func (e ends) high(op model.Op) []Age {
	if !e.Bounded {
		return nil
	}
	return []Age{{op, e.High}}
}

func (e ends) reached() []Age { return e.low(pick(e.LowOpen, model.Greater, model.AtLeast)) }
func (e ends) early() []Age   { return e.low(pick(e.LowOpen, model.AtMost, model.Less)) }
func (e ends) inTime() []Age  { return e.high(pick(e.HighOpen, model.Less, model.AtMost)) }

// untilOnce is left U right over any interval, for a single claim. It claims right once in turn.
func (b *builder) untilOnce(interval mitl.Interval, left, right ID) ID {
	if right == b.never {
		return b.never
	}
	const owed = 1
	e, timed := ends{interval}, !interval.IsAll()
	n := built{Node: Node{Name: "until", States: []State{idleState, {Name: "owed", Owes: true, Timed: timed}}}, finite: b.nodes[right].finite}
	notYet := pick(e.HasZero(), b.unless(right), b.always)
	// Only a Test can be claimed on a Span too, which saves a step.
	onSpan := pick(b.nodes[right].Test != nil, right, b.never)
	return b.machine(n,
		claimed(
			Rule{On: Instant, Needs: needs(pick(e.HasZero(), right, b.never))},
			Rule{On: Instant, To: owed, Needs: needs(notYet), Reset: timed}),
		unclaimed(rest,
			Rule{On: Instant, From: owed, Needs: needs(right), Start: e.reached()},
			Rule{On: Instant, From: owed, To: owed, Needs: needs(left, notYet), Waits: !e.Bounded},
			Rule{On: Span, From: owed, Needs: needs(left, onSpan), Start: e.high(model.Less), End: e.low(model.Greater)},
			Rule{On: Span, From: owed, To: owed, Needs: needs(left, notYet), End: e.inTime(), Waits: !e.Bounded}))
}

// releaseOnce is left R right over any interval, for a single claim. It may go on asking for right
// past the end of the interval, which only promises more. So nothing bounds its clock from above
// there, and the state of an older claim subsumes that of a newer one.
func (b *builder) releaseOnce(interval mitl.Interval, left, right ID) ID {
	if right == b.always {
		return b.always
	}
	const active = 1
	e, timed := ends{interval}, !interval.IsAll()
	n := built{
		Node:    Node{Name: "release", States: []State{idleState, {Name: "active", Owes: true, Timed: timed}}},
		finite:  b.nodes[left].finite || e.Bounded && b.nodes[right].finite,
		endless: !e.Bounded,
	}
	notLeft := b.unless(left)
	rules := unclaimed(rest,
		Rule{On: Instant, From: active, Needs: needs(left, right), Start: e.reached()},
		Rule{On: Instant, From: active, To: active, Needs: needs(notLeft, right), Start: e.reached()},
		Rule{On: Span, From: active, Needs: needs(left)},
		Rule{On: Span, From: active, To: active, Needs: needs(notLeft, right)})
	if !e.HasZero() {
		rules = append(rules,
			Rule{On: Instant, From: active, Needs: needs(left), Start: e.early()},
			Rule{On: Instant, From: active, To: active, Needs: needs(notLeft), Start: e.early()})
	}
	if e.Low.Sign() > 0 {
		rules = append(rules, Rule{On: Span, From: active, To: active, Needs: needs(notLeft), End: e.low(model.AtMost)})
	}
	if e.Bounded {
		rules = append(rules, Rule{On: pick(e.HighOpen, Instant, Span), From: active, Start: e.high(model.AtLeast)})
	}
	return b.machine(n, rules,
		claimed(Rule{On: Instant, To: active, Needs: needs(pick(e.HasZero(), right, b.always)), Reset: timed}))
}
