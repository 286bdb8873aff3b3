package tester

import "github.com/gotatest/go-tatest/internal/core/model"

// The machines of the past owe nothing. They claim their operands ahead of need, and remember
// what that entitles a later claim to.

// since: right held at some earlier position, and left at all between.
func (b *builder) since(left, right ID) ID {
	const held = 1
	n := built{Node: Node{Name: "since", States: []State{idleState, {Name: "held"}}}, finite: b.nodes[right].finite}
	notLeft, notRight := b.unless(left), b.unless(right)
	return b.machine(n,
		unclaimed(
			Rule{On: Instant, To: held, Needs: needs(right)},
			Rule{On: anyLetter, Needs: needs(notRight)},
			Rule{On: Span, Needs: needs(notLeft)},
			Rule{On: Span, From: held, Needs: needs(notLeft)}),
		either(
			Rule{On: Span, To: held, Needs: needs(left, right)},
			Rule{On: anyLetter, From: held, To: held, Needs: needs(left)},
			Rule{On: Instant, From: held, To: held, Needs: needs(notLeft, right)},
			Rule{On: Instant, From: held, Needs: needs(notLeft, notRight)}))
}

// trigger: right held at every earlier position, unless left held at one between.
func (b *builder) trigger(left, right ID) ID {
	const held, lost = 0, 1
	n := built{Node: Node{Name: "trigger", States: []State{{Name: "held"}, {Name: "lost"}}}, finite: true}
	notLeft, notRight := b.unless(left), b.unless(right)
	return b.machine(n,
		unclaimed(
			Rule{On: Instant, From: lost, To: held, Needs: needs(left, right)},
			Rule{On: Instant, From: lost, To: lost, Needs: needs(notRight)},
			Rule{On: anyLetter, From: lost, To: lost, Needs: needs(notLeft)},
			Rule{On: Span, From: held, To: lost, Needs: needs(notLeft, notRight)}),
		either(
			Rule{On: anyLetter, From: held, To: held, Needs: needs(right)},
			Rule{On: Instant, From: held, To: lost, Needs: needs(notRight)},
			Rule{On: Span, From: held, To: held, Needs: needs(left, notRight)},
			Rule{On: Span, From: lost, To: held, Needs: needs(left)}))
}

// lately: a held at some earlier position within the deadline. The clock times the newest such
// position. If that was in a Span, the clock starts at the next Instant and the deadline is open.
func (b *builder) lately(d deadline, a ID) ID {
	const sharp, fresh, lax = 1, 2, 3
	n := built{finite: b.nodes[a].finite, Node: Node{Name: "lately", States: []State{
		idleState, {Name: "sharp", Timed: true}, {Name: "fresh"}, {Name: "lax", Timed: true},
	}}}
	now, notNow := needs(a), needs(b.unless(a))
	remembering := func(state int, recent []Age) []Rule {
		rules := either(Rule{On: Span, From: state, To: fresh, Needs: now})
		rules = append(rules, unclaimed(
			Rule{On: Instant, From: state, To: sharp, Needs: now, Reset: true},
			Rule{On: anyLetter, From: state, To: state, Needs: notNow})...)
		return append(rules, claimed(
			Rule{On: Instant, From: state, To: sharp, Needs: now, Start: recent, Reset: true},
			Rule{On: Instant, From: state, To: state, Needs: notNow, Start: recent},
			Rule{On: Span, From: state, To: state, Needs: notNow, End: d.is(model.AtMost)})...)
	}
	return b.machine(n, remembering(sharp, d.met()), remembering(lax, d.is(model.Less)),
		unclaimed(
			Rule{On: Instant, To: sharp, Needs: now, Reset: true},
			Rule{On: anyLetter, Needs: notNow}),
		either(
			Rule{On: Span, To: fresh, Needs: now},
			Rule{On: Instant, From: fresh, To: sharp, Needs: now, Reset: true},
			Rule{On: Instant, From: fresh, To: lax, Needs: notNow, Reset: true}))
}

// allAlong: a held at every earlier position within the deadline. The clock times the newest
// position at which it may not have held.
func (b *builder) allAlong(d deadline, a ID) ID {
	const unbroken, sharp, broken, lax = 0, 1, 2, 3
	n := built{finite: true, Node: Node{Name: "all-along", States: []State{
		{Name: "unbroken"}, {Name: "sharp", Timed: true}, {Name: "broken"}, {Name: "lax", Timed: true},
	}}}
	now, notNow := needs(a), needs(b.unless(a))
	holding := func(state int, atInstant, atSpan []Age) []Rule {
		return append(unclaimed(
			Rule{On: anyLetter, From: state, To: state, Needs: now},
			Rule{On: Instant, From: state, To: sharp, Needs: notNow, Reset: true},
			Rule{On: Span, From: state, To: broken, Needs: notNow}), claimed(
			Rule{On: Instant, From: state, To: state, Needs: now, Start: atInstant},
			Rule{On: Instant, From: state, To: sharp, Needs: notNow, Start: atInstant, Reset: true},
			Rule{On: Span, From: state, To: state, Needs: now, Start: atSpan})...)
	}
	old := d.is(model.AtLeast)
	return b.machine(n, holding(unbroken, nil, nil), holding(sharp, d.missed(), old), holding(lax, old, old),
		unclaimed(
			Rule{On: Instant, From: broken, To: lax, Needs: now, Reset: true},
			Rule{On: Instant, From: broken, To: sharp, Needs: notNow, Reset: true}))
}
