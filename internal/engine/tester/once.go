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

// recurring returns a if f having a value is `G F a`, where a has a late window and looks only so far
// ahead. The times that show a can then be so far apart that its machines serve one after the other.
func recurring(f *mitl.Formula, value bool) *mitl.Formula {
	for _, universal := range []bool{true, false} {
		for f.Op == mitl.Not {
			f = f.Args[0]
			value = !value
		}
		if f.Op != mitl.Always && f.Op != mitl.Eventually || f.Interval.Bounded || f.IsUniversal(value) != universal {
			return nil
		}
		f = f.Args[0]
	}
	isEndless := func(g *mitl.Formula) bool { return g.Op.IsTemporal() && !g.Op.IsPast() && !g.Interval.Bounded }
	if !f.HasLateWindow() || f.Has(isEndless) || f.Has(isTooNarrow) {
		return nil
	}
	return f.Signed(value)
}

// isOneLetter reports whether f looks at a single Instant, so that "all" and "some" are the same.
func (b *builder) isOneLetter(f *mitl.Formula) bool {
	return f.Interval.IsPoint() && len(f.Args) == 1 && !b.interleaved
}

// pastOnce is a late window of the past, or its negation, for a single claim. Only one earlier time
// then matters, and a machine guesses it. For `O[4,5] b` that is when b holds. For `H[4,5] a` it is
// exactly 4 before the claim, when `H[0,1] a` must hold, unless the run is younger than that.
func (b *builder) pastOnce(f *mitl.Formula, positive bool) ID {
	i, last := f.Interval, f.Args[len(f.Args)-1]
	left := b.yes
	if f.Op == mitl.Since {
		left = b.rewrite(f.Args[0])
	}
	if !f.IsUniversal(positive) {
		return b.sinceOnce(i, b.emit(left, true), b.once(last, positive))
	}
	var lately ID
	if b.isOneLetter(f) {
		lately = b.once(last, positive)
	} else {
		lately = b.emit(b.window(true, fromZero(i), b.rewrite(last.Signed(!positive))), false)
	}
	// a S b over a window is a S b from its start on, and b within it.
	otherwise := b.elapsed(i.Low)
	if left != b.yes {
		otherwise = b.fromLater(true, i, left, b.rewrite(last))
	}
	exactly := mitl.Interval{Low: i.Low, High: i.Low, Bounded: true}
	return b.connect(false, b.emit(otherwise, false), b.sinceOnce(exactly, b.always, lately))
}

// sinceOnce is left S right over a late window, for a single claim. It guesses when right
// holds, and a wrong guess leads nowhere.
func (b *builder) sinceOnce(interval mitl.Interval, left, right ID) ID {
	if right == b.never {
		return b.never
	}
	const held = 1
	e := ends{interval}
	n := built{Node: Node{Name: "since", States: []State{idleState, {Name: "held", Timed: true}}}, finite: b.nodes[right].finite}
	return b.machine(n,
		unclaimed(rest,
			Rule{On: Instant, To: held, Needs: needs(right), Reset: true},
			Rule{On: Instant, From: held, To: held, Needs: needs(left)},
			Rule{On: Span, From: held, To: held, Needs: needs(left), End: e.inTime()}),
		claimed(Rule{On: Instant, From: held, Start: e.reached()}))
}
