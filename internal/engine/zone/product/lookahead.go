package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
)

// Machines choose their rules parents first, so a parent's bad choice would show only after every
// choice of the machines after it had been tried. The lookahead is one pass in the other direction,
// children first, before any rule is taken. It works out which rules of each machine could fire on
// this letter, so that two kinds of rule are dropped before their zones are built.
//
// A rule is hopeless if the state refutes one of its predicates or its clock constraints, if it
// claims a child that has no usable rule for a claim, or if no letter can follow it. Where q is
// false, the rule of `F q` that asks for q is hopeless.
//
// A rule is needless if another dominates it: the other asks no more now and promises no more
// for later, so it accepts every run that this one does. Where q is true, the rule of `F q` that asks
// for q dominates the one that waits.
//
// Two invariants keep this sound:
//   - "Usable" over-approximates. A rule that is dropped as hopeless works nowhere in the zone.
//   - A rule is dropped as needless only for one that is still in the list. Two rules that
//     dominate each other thus never both go.

// lookahead is what one machine can do on a letter. Its arrays are indexed like a ruleSet.
type lookahead struct {
	usable [2][]*rule       // the rules that are not hopeless
	next   [2]tester.Letter // the kinds of letter that can follow one of them
	free   bool             // a claim costs nothing: each rule without it is dominated by one with it
	chosen []*rule          // backs the list that worthTaking returns
}

// lookAhead fills in the lookaheads of a letter. It returns the kinds of letter that every machine
// could read after it, which are none if the letter cannot be read.
func (rd *reader) lookAhead(l *letter) tester.Letter {
	next := rd.mayFollow(l.kind)
	clear(l.truths)
	for i := range slices.Backward(rd.system.machines) {
		m, ahead := &rd.system.machines[i], &l.lookaheads[i]
		rd.findUsable(l, m, ahead)
		next &= ahead.next[unclaimed] | ahead.next[claimed]
		if next == 0 {
			break
		}
		ahead.free = !rd.system.Options.Plain && m.gate == nil && l.isClaimFree(m, ahead)
	}
	return next
}

// mayFollow returns the kinds of letter that can come after one in any word.
func (rd *reader) mayFollow(kind tester.Letter) tester.Letter {
	switch {
	case kind == tester.Span:
		return tester.Instant
	case rd.system.Network.IsInterleaved():
		return anyLetter
	}
	return tester.Span
}

// findUsable lists the rules of a machine that are not hopeless. Its children must be done.
func (rd *reader) findUsable(l *letter, m *machine, ahead *lookahead) {
	rules := m.stateIn(rd.g.Values).rules(l.kind)
	for claim := range rules {
		ahead.usable[claim] = ahead.usable[claim][:0]
		ahead.next[claim] = 0
		for j := range rules[claim] {
			r := &rules[claim][j]
			if after := rd.lettersAfter(l, m, r); after != 0 && rd.mayFire(l, m, r) {
				ahead.usable[claim] = append(ahead.usable[claim], r)
				ahead.next[claim] |= after
			}
		}
	}
}

// lettersAfter returns the kinds of letter that can follow a rule and the children that it claims.
func (rd *reader) lettersAfter(l *letter, m *machine, r *rule) tester.Letter {
	if rd.system.Options.Plain {
		return anyLetter
	}
	next := m.states[r.to].reads
	for _, child := range r.claims {
		next &= l.lookaheads[child].next[claimed]
	}
	return next
}

// mayFire reports whether nothing in the state refutes a rule outright.
func (rd *reader) mayFire(l *letter, m *machine, r *rule) bool {
	if rd.idling && (r.reset || r.to != rd.g.Values[m.slot]) {
		return false
	}
	for _, id := range r.predicates {
		if l.truths[id] == 0 {
			l.truths[id] = rd.evaluator.Glance(rd.system.predicates[id])
		}
		if l.truths[id] == predicate.Refuted {
			return false
		}
	}
	for _, limit := range r.start {
		if !rd.g.Zone.Allows(limit) {
			return false
		}
	}
	return r.reset || leavesTime(rd.g.Zone, r.end)
}

// isClaimFree reports whether a machine can do as well with a claim as without one.
func (l *letter) isClaimFree(m *machine, ahead *lookahead) bool {
	for _, r := range ahead.usable[unclaimed] {
		if !l.isDominated(m, r, ahead.usable[claimed]) {
			return false
		}
	}
	return len(ahead.usable[unclaimed]) > 0
}

// worthTaking returns the usable rules of the i-th machine that are not needless, given what its
// parents have claimed.
func (rd *reader) worthTaking(l *letter, i int) []*rule {
	ahead := &l.lookaheads[i]
	usable := ahead.usable[unclaimed]
	if l.claims[i] > 0 {
		usable = ahead.usable[claimed]
	}
	if len(usable) < 2 || rd.system.Options.Plain {
		return usable
	}
	ahead.chosen = append(ahead.chosen[:0], usable...)
	for j, r := range slices.Backward(usable) {
		if l.isDominated(&rd.system.machines[i], r, ahead.chosen) {
			ahead.chosen = slices.Delete(ahead.chosen, j, j+1)
		}
	}
	return ahead.chosen
}

// isDominated reports whether another rule in a list can take the place of r.
func (l *letter) isDominated(m *machine, r *rule, among []*rule) bool {
	for _, other := range among {
		if other != r && promisesNoMore(m, other, r) && l.asksNoMore(other, r) {
			return true
		}
	}
	return false
}

// promisesNoMore reports whether a machine is at least as well off after rule a as after rule b.
func promisesNoMore(m *machine, a, b *rule) bool {
	sameState := a.to == b.to && a.reset == b.reset
	return (sameState || m.states[a.to].best) && (!a.waits || b.waits)
}

// asksNoMore reports whether rule a works wherever rule b does. It may ask for more only where that
// costs nothing: for a predicate that is sure or granted, or a child that is claimed anyway or free to claim.
func (l *letter) asksNoMore(a, b *rule) bool {
	for _, id := range a.predicates {
		if !a.granted && l.truths[id] != predicate.Sure && !slices.Contains(b.predicates, id) {
			return false
		}
	}
	for _, child := range a.claims {
		if l.claims[child] == 0 && !l.lookaheads[child].free && !slices.Contains(b.claims, child) {
			return false
		}
	}
	return isSubset(a.start, b.start) && isSubset(a.end, b.end)
}

func isSubset[T comparable](part, whole []T) bool {
	return !slices.ContainsFunc(part, func(item T) bool { return !slices.Contains(whole, item) })
}
