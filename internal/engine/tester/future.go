package tester

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Each machine here checks one future operator that may be claimed again and again. A claim is a promise
// about later letters, and the machine's state is the promise that is still open. For `F[0,3] a`:
//
//	idle  -- claimed; reset the clock -->  owed
//	owed  -- no a, clock at most 3    -->  owed
//	owed  -- claims a                 -->  idle
//
// No rule lets the clock pass 3 in owed, so a run that breaks the promise cannot be read to its end.
// Claims that overlap share the one state and clock, and each machine says why that is enough.

// deadline is the upper end of an interval.
type deadline struct {
	bound  exact.Number
	closed bool
}

func (d deadline) is(op model.Op) []Age { return []Age{{op, d.bound}} }
func (d deadline) met() []Age           { return d.is(pick(d.closed, model.AtMost, model.Less)) }
func (d deadline) missed() []Age        { return d.is(pick(d.closed, model.Greater, model.AtLeast)) }

// until: right holds at some later position, and left at all between.
func (b *builder) until(left, right ID) ID {
	const owed = 1
	n := built{Node: Node{Name: "until", States: []State{idleState, {Name: "owed", Owes: true}}}, finite: b.nodes[right].finite}
	both, notYet := needs(left, right), needs(left, b.unless(right))
	return b.machine(n,
		unclaimed(rest, Rule{On: Instant, From: owed, Needs: needs(right)}),
		claimed(
			Rule{On: Instant, To: owed},
			Rule{On: Instant, From: owed, To: owed, Needs: needs(right)},
			Rule{On: Span, Needs: both},
			Rule{On: Span, To: owed, Needs: notYet}),
		either(
			Rule{On: Span, From: owed, Needs: both},
			Rule{On: anyLetter, From: owed, To: owed, Needs: notYet, Waits: true}))
}

// release: right holds at every later position, unless left holds at one between.
func (b *builder) release(left, right ID) ID {
	const active = 1
	n := built{Node: Node{Name: "release", States: []State{idleState, {Name: "active", Owes: true}}}, finite: b.nodes[left].finite, endless: true}
	still := needs(right, b.unless(left))
	return b.machine(n,
		unclaimed(rest,
			Rule{On: Instant, From: active, Needs: needs(left, right)},
			Rule{On: Instant, From: active, To: active, Needs: still}),
		claimed(
			Rule{On: Instant, To: active},
			Rule{On: Instant, From: active, To: active, Needs: needs(right)},
			Rule{On: Span, Needs: needs(left)},
			Rule{On: Span, To: active, Needs: still}),
		either(
			Rule{On: Span, From: active, Needs: needs(left)},
			Rule{On: Span, From: active, To: active, Needs: still}))
}

// within: a holds at some later position before the deadline. Whatever meets the oldest open
// claim meets the newer ones too, so one clock is enough. If the oldest came from a Span, it is a
// little younger than the clock says.
func (b *builder) within(d deadline, a ID) ID {
	const owed, lax = 1, 2
	n := built{finite: b.nodes[a].finite, Node: Node{Name: "within", States: []State{
		idleState, {Name: "owed", Owes: true, Timed: true}, {Name: "lax", Owes: true, Timed: true},
	}}}
	now, notYet := needs(a), needs(b.unless(a))
	return b.machine(n,
		unclaimed(rest,
			Rule{On: Instant, From: owed, Needs: now},
			Rule{On: Instant, From: lax, Needs: now}),
		claimed(
			Rule{On: Instant, To: owed, Reset: true},
			Rule{On: Instant, From: owed, To: owed, Needs: now, Reset: true},
			Rule{On: Instant, From: lax, To: owed, Needs: now, Reset: true},
			Rule{On: Span, Needs: now},
			Rule{On: Span, To: lax, Needs: notYet, Reset: true, End: d.is(model.AtMost)}),
		either(
			Rule{On: Instant, From: owed, To: owed, Needs: notYet},
			Rule{On: Instant, From: lax, To: lax, Needs: notYet},
			Rule{On: Span, From: owed, Needs: now, Start: d.is(model.Less)},
			Rule{On: Span, From: lax, Needs: now},
			Rule{On: Span, From: owed, To: owed, Needs: notYet, End: d.met()},
			Rule{On: Span, From: lax, To: lax, Needs: notYet, End: d.is(model.AtMost)}))
}

// throughout: a holds at every later position before the deadline. The clock times the newest
// claim. After a claim on a Span it restarts at the next Instant, and the deadline is open.
func (b *builder) throughout(d deadline, a ID) ID {
	const open, fresh, closed = 1, 2, 3
	n := built{finite: b.nodes[a].finite, Node: Node{Name: "throughout", States: []State{
		idleState, {Name: "open", Owes: true, Timed: true}, {Name: "fresh", Owes: true},
	}}}
	now, renewed := needs(a), pick(d.closed, closed, open)
	running := func(state int) []Rule {
		return append(unclaimed(Rule{On: Span, From: state, To: state, Needs: now, End: d.is(model.AtMost)}),
			claimed(Rule{On: Span, From: state, To: fresh, Needs: now})...)
	}
	var ifClosed []Rule
	if d.closed {
		n.States = append(n.States, State{Name: "closed", Owes: true, Timed: true})
		ifClosed = append(running(closed), unclaimed(
			Rule{On: Instant, From: closed, To: closed, Needs: now},
			Rule{On: Span, From: closed, Start: d.is(model.AtLeast)})...)
		ifClosed = append(ifClosed, claimed(Rule{On: Instant, From: closed, To: closed, Needs: now, Reset: true})...)
	}
	return b.machine(n, running(open), ifClosed,
		unclaimed(rest,
			Rule{On: Instant, From: fresh, To: open, Needs: now, Reset: true},
			Rule{On: Instant, From: open, To: open, Needs: now, Start: d.is(model.Less)},
			Rule{On: Instant, From: open, Start: d.is(model.AtLeast)}),
		claimed(
			Rule{On: Span, To: fresh, Needs: now},
			Rule{On: Instant, To: renewed, Reset: true},
			Rule{On: Instant, From: fresh, To: renewed, Needs: now, Reset: true},
			Rule{On: Instant, From: open, To: renewed, Needs: now, Start: d.is(model.Less), Reset: true},
			Rule{On: Instant, From: open, To: renewed, Start: d.is(model.AtLeast), Reset: true}))
}
