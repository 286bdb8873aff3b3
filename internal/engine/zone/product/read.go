package product

import (
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// To read a letter, every machine takes one of its rules, parents first. A rule may ask things of
// the network (its predicates) and of the machine's clock, and may claim children, which must then
// take one of their rules for a claim. Each choice of rules that all work gives a successor.
//
// For `G (p -> F q)`, the machine for G has a rule that asks for !p, and one that claims the machine
// for F q. That one, when claimed, has a rule that asks for q, and one that waits and so owes.

// reader lets the testers read letters, in the state that a generator holds.
type reader struct {
	g         *graph.Generator
	system    *System
	evaluator *predicate.Evaluator

	// A letter is still in use while the next one is read, so they form a stack.
	letters []*letter
	depth   int

	// While idling, only rules that change nothing are taken, and only until one way has worked.
	idling, idled bool
	idleLimits    []dbm.Constraint
}

// letter is one letter that is being read.
type letter struct {
	kind       tester.Letter
	claims     []int             // how often each machine is claimed by the rules chosen so far
	lookaheads []lookahead       // for each machine
	truths     []predicate.Truth // for each predicate, or 0 if nobody has asked
}

// read lets every machine take a rule. What must hold at the end of a Span goes to Deferred.
func (rd *reader) read(kind tester.Letter, then func()) {
	n := len(rd.system.machines)
	if n == 0 {
		then()
		return
	}
	if rd.depth == len(rd.letters) {
		truths := make([]predicate.Truth, len(rd.system.predicates))
		rd.letters = append(rd.letters, &letter{claims: make([]int, n), lookaheads: make([]lookahead, n), truths: truths})
	}
	l := rd.letters[rd.depth]
	l.kind = kind
	rd.depth++
	next := rd.lookAhead(l)
	if next != 0 {
		rd.readFrom(0, l, next, then)
	}
	rd.depth--
}

// readFrom chooses the rules of the machines from the i-th on. The set next has the kinds of letter
// that the machines so far could read after this one.
func (rd *reader) readFrom(i int, l *letter, next tester.Letter, then func()) {
	if i == len(rd.system.machines) {
		then()
		return
	}
	if gate := rd.system.machines[i].gate; gate != nil && l.claims[i] > 0 && gate.claimed != (l.claims[gate.machine] > 0) {
		return
	}
	rules := rd.worthTaking(l, i)
	for j, r := range rules {
		if rd.idling && rd.idled {
			return
		}
		if j == len(rules)-1 {
			rd.takeRule(i, r, l, next, then) // with no savepoint, so that the state need not be copied
			return
		}
		before := rd.g.Save()
		rd.takeRule(i, r, l, next, then)
		rd.g.Restore(before)
		if !rd.g.Running() {
			return
		}
	}
}

func (rd *reader) takeRule(i int, r *rule, l *letter, next tester.Letter, then func()) {
	m := &rd.system.machines[i]
	rd.satisfyEach(l, r.predicates, func() {
		next := next & rd.lettersAfter(l, m, r)
		if next != 0 && rd.follow(m, r) {
			l.claim(r, 1)
			rd.readFrom(i+1, l, next, then)
			l.claim(r, -1)
		}
	})
}

func (l *letter) claim(r *rule, change int) {
	for _, child := range r.claims {
		l.claims[child] += change
	}
}

// satisfyEach keeps to where some predicates hold throughout the letter.
func (rd *reader) satisfyEach(l *letter, predicates []int, then func()) {
	for len(predicates) > 0 && l.truths[predicates[0]] == predicate.Sure {
		predicates = predicates[1:]
	}
	if len(predicates) == 0 {
		then()
		return
	}
	at := symbolic.Now
	if rd.idling {
		at = symbolic.Always
	} else if l.kind == tester.Span {
		at = symbolic.Between
	}
	rest := predicates[1:]
	rd.evaluator.Satisfy(rd.system.predicates[predicates[0]], at, func() { rd.satisfyEach(l, rest, then) })
}

// follow does what a rule does to its own machine, and reports whether the clock allows it.
func (rd *reader) follow(m *machine, r *rule) bool {
	g := rd.g
	if rd.idling {
		return g.RequireAll(r.start, symbolic.Always) && g.RequireAll(r.end, symbolic.Always)
	}
	if !g.ConstrainAll(r.start) {
		return false
	}
	if r.reset {
		g.SetClock(m.clock, 0)
	}
	if !leavesTime(g.Zone, r.end) || !rd.system.Options.Plain && rd.clashesAtEnd(r.end) {
		return false
	}
	g.Deferred = append(g.Deferred, r.end...)
	if !r.waits {
		accept(g, m.set)
	}
	g.Write(m.slot, r.to)
	return true
}

// clashesAtEnd reports whether one of some constraints asks for a longer delay than one that is
// deferred allows, or for a shorter one. The delay itself would show that, but only after every
// choice of the machines that come later.
func (rd *reader) clashesAtEnd(limits []dbm.Constraint) bool {
	for _, limit := range limits {
		for _, other := range rd.g.Deferred {
			upper, lower := limit, other
			if limit.IsLower() {
				upper, lower = other, limit
			}
			both := dbm.Constraint{I: upper.I, J: lower.J, Bound: upper.Bound.Plus(lower.Bound)}
			if upper.IsUpper() && lower.IsLower() && !rd.g.Zone.Allows(both) {
				return true
			}
		}
	}
	return false
}

// leavesTime reports whether each of some constraints could hold after a delay that is not empty.
func leavesTime(z dbm.Zone, limits []dbm.Constraint) bool {
	for _, limit := range limits {
		if limit.IsUpper() && !z.Allows(limit.Strict()) {
			return false
		}
	}
	return true
}

// idle looks for bounds within which the testers can read any delay and stay as they are.
// It leaves the state as it was, and its list is valid until the next call.
func (rd *reader) idle() (limits []dbm.Constraint, ok bool) {
	if len(rd.system.machines) == 0 || !rd.system.delaysMatter {
		return nil, true
	}
	first := len(rd.g.Deferred)
	before := rd.g.Save()
	rd.idling, rd.idled = true, false
	rd.read(tester.Span, func() {
		rd.read(tester.Instant, func() {
			if !rd.idled {
				rd.idled = true
				rd.idleLimits = append(rd.idleLimits[:0], rd.g.Deferred[first:]...)
			}
		})
	})
	rd.idling = false
	rd.g.Restore(before)
	return rd.idleLimits, rd.idled
}
