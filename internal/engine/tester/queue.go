package tester

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// A late window that is claimed again and again can be kept as a queue of obligations. For `G[9,10] q`,
// claims at 0 and at 0.5 ask for q on [9,10] and on [9.5,10.5]. Claims that are less than the window's
// width apart thus merge into a group, which asks for q from 9 after its first to 10 after its last.
// Groups are at least a width apart, so only so many are ever pending.
//
// Each pending group has a cell, of two machines, and a dispatcher hands the groups to the cells in turn:
//
//	dispatcher -> throughout   claims the next one until 10 after the group's last claim
//	           -> after        passes on all but the first 9 of a stretch of claims, to q
//
// None of them has a choice, and a cell that is not in use has no clock that matters. So the cost
// depends on how many groups a run really has, and not on how narrow the window is.
//
// The other three operators use the same queue:
//
//	F[9,10] q   asks for F[0,1] q exactly 9 later. That holds in stretches of at least the width, and
//	            claims that fall in the same one may merge. Which do is a guess, so the dispatcher keeps
//	            all claims apart until its spare cells are in use, and guesses only then.
//	O[9,10] q   queues each q, and may be claimed only where the queue comes out.
//	H[9,10] q   queues each !q, and may be claimed only where it does not.

// maxQueued is how many widths from now a window may end and still get a queue.
const maxQueued = 56

// suitsQueue reports whether a queue is better for a window than unfolding it, which is cheap for one step.
func suitsQueue(i mitl.Interval) bool {
	width := i.High.Sub(i.Low)
	return i.Low.Cmp(width) > 0 && cellsFor(i.High, width) <= maxQueued
}

// queue describes one to be built.
type queue struct {
	delay   mitl.Interval // from a letter that goes in to those that come out
	width   exact.Number  // of the window
	guesses bool          // claims that are close need not merge
	out     ID            // what the letters that come out claim
}

// cellsFor returns how many widths are more than a time.
func cellsFor(time, width exact.Number) int {
	n, _ := time.Quo(width).Floor().Int64()
	return int(n) + 1
}

// spareCells is how many groups a queue that guesses can have pending before it does. Tests lower it.
var spareCells = 8

// size returns so many cells that each is free again before its next turn.
func (q queue) size() int {
	if q.guesses {
		// With the right guesses, any two gaps in a row and the group between them span a width.
		return spareCells + 2*cellsFor(q.delay.High, q.width)
	}
	return cellsFor(q.delay.High, q.width)
}

// queued returns the node for a window of the core, or for its negation.
func (b *builder) queued(f *core, positive bool) ID {
	i := f.window
	q := queue{delay: i, width: i.High.Sub(i.Low)}
	if f.past {
		return b.remembering(q, f.a, positive)
	}
	q.out = b.emit(f.a, false)
	if positive {
		q.delay = mitl.Interval{Low: i.Low, High: i.Low, Bounded: true}
		q.guesses = true
		q.out = b.emit(b.window(false, fromZero(i), f.a), true)
	}
	states, taking, leaving := b.dispatch(q)
	n := built{Node: Node{Name: "queue", States: states}, finite: b.nodes[q.out].finite}
	return b.machine(n, claimed(taking...), unclaimed(leaving...))
}

// fromZero moves an interval so that it starts at 0.
func fromZero(i mitl.Interval) mitl.Interval {
	i.High = i.High.Sub(i.Low)
	i.Low = exact.Number{}
	return i
}

// remembering returns the node for "f held at some time in a window of the past", or at none.
func (b *builder) remembering(q queue, f *core, some bool) ID {
	// Where f is not claimed to have the value that helps, it counts as having the other.
	a, otherwise := b.emit(f, some), b.always
	if f.isState() {
		otherwise = b.emit(f, !some)
	}
	goesIn, staysOut := pick(some, a, otherwise), pick(some, otherwise, a)
	if goesIn == b.never {
		return pick(some, b.never, b.always)
	}
	gate := b.passive("gate")
	q.out = b.passive("queue-out")
	b.nodes[gate].Gate = &Gate{Node: q.out, Claimed: some}
	states, taking, leaving := b.dispatch(q)
	for id := q.out; id < ID(len(b.nodes)); id++ {
		for i := range b.nodes[id].States {
			b.nodes[id].States[i].Owes = false // what the queue holds is a memory, and no promise
		}
	}
	rules := slices.Concat(needing(taking, goesIn), needing(leaving, staysOut))
	n := built{Node: Node{Name: "queue", States: states}, finite: !some || b.nodes[a].finite}
	return b.machine(n, unclaimed(rules...), claimed(needing(rules, gate)...))
}

// passive adds a machine that does nothing, for others to claim.
func (b *builder) passive(name string) ID {
	return b.machine(built{Node: Node{Name: name, States: []State{idleState}}}, either(rest))
}

func needing(rules []Rule, id ID) []Rule {
	rules = slices.Clone(rules)
	for i := range rules {
		rules[i].Needs = append(slices.Clip(rules[i].Needs), id)
	}
	return rules
}

// dispatch adds the cells of a queue. It returns the states of their dispatcher, with its rules for
// the letters that go into the queue and for those that do not. Its clock times the newest that did.
func (b *builder) dispatch(q queue) (states []State, taking, leaving []Rule) {
	end := deadline{q.delay.High, !q.delay.HighOpen}
	narrow := deadline{bound: q.width}
	cells := make([][]ID, q.size())
	crowded := slices.Repeat([]ID{b.always}, len(cells)) // what a merge into each cell needs
	for j := range cells {
		gate := b.passive("crowded")
		after := b.after(q.delay, q.out)
		if q.guesses {
			b.nodes[gate].Gate = &Gate{Node: after, Claimed: true}
			crowded[(j+spareCells-1)%len(cells)] = gate
		}
		cells[j] = needs(after, b.throughout(end, after))
	}
	// For each cell there is a state after a Span that went in, one after an Instant, and one in a gap.
	statesOf := func(j int) (fresh, sharp, gap int) { return 3*j + 1, 3*j + 2, 3*j + 3 }
	into := func(j, from int, start []Age) []Rule {
		fresh, sharp, _ := statesOf(j)
		return []Rule{
			{On: Instant, From: from, To: sharp, Needs: cells[j], Start: start, Reset: true},
			{On: Span, From: from, To: fresh, Needs: cells[j], Start: start},
		}
	}
	states, taking, leaving = []State{idleState}, into(0, idle, nil), []Rule{rest}
	for j := range cells {
		fresh, sharp, gap := statesOf(j)
		name := strconv.Itoa(j)
		states = append(states, State{Name: "fresh" + name}, State{Name: "sharp" + name, Timed: true}, State{Name: "gap" + name, Timed: true})
		taking = slices.Concat(taking, into(j, fresh, nil), into(j, sharp, nil), needing(into(j, gap, narrow.met()), crowded[j]),
			into((j+1)%len(cells), gap, pick(q.guesses, nil, narrow.missed())))
		leaving = append(leaving,
			Rule{On: Instant, From: fresh, To: gap, Reset: true},
			Rule{On: Instant, From: sharp, To: sharp},
			Rule{On: Span, From: sharp, To: gap},
			Rule{On: Instant, From: gap, To: gap},
			Rule{On: Span, From: gap, To: gap, Start: end.is(model.Less)},
			Rule{On: Span, From: gap, Start: end.is(model.AtLeast)})
	}
	return states, taking, leaving
}

// after: a holds on a stretch of claims, from where an interval starts. The clock times its first.
func (b *builder) after(i mitl.Interval, a ID) ID {
	const closed, open, passing = 1, 2, 3
	n := built{finite: b.nodes[a].finite, Node: Node{Name: "after", States: []State{
		idleState, {Name: "closed", Timed: true}, {Name: "open", Timed: true}, {Name: "passing"},
	}}}
	start := deadline{bound: i.Low}
	return b.machine(n, unclaimed(rest, Rule{On: anyLetter, From: passing}),
		claimed(
			Rule{On: Instant, To: pick(i.LowOpen, open, closed), Reset: true},
			Rule{On: Span, To: open, Reset: true, End: start.is(model.AtMost)},
			Rule{On: Instant, From: closed, To: closed, Start: start.met()},
			Rule{On: Span, From: closed, To: closed, End: start.is(model.AtMost)},
			Rule{On: Instant, From: closed, To: passing, Needs: needs(a), Start: start.missed()},
			Rule{On: Instant, From: open, To: open},
			Rule{On: Span, From: open, To: open, End: start.is(model.AtMost)},
			Rule{On: Span, From: open, To: passing, Needs: needs(a), Start: start.missed()},
			Rule{On: anyLetter, From: passing, To: passing, Needs: needs(a)}))
}
