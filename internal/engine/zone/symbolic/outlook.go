package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Machines choose their rules parents first, so a choice that is hopeless or needless would show
// only after all the later ones had been tried. A pass from the children up rules most of them out.

const anyLetter = tester.Instant | tester.Span

// outlook is what a machine can do on a letter if it is not claimed, and if it is.
type outlook struct {
	usable [2][]*rule       // the rules that may work
	next   [2]tester.Letter // the letters that can follow one of them
	chosen []*rule          // backs the list that worthTaking returns
	free   bool             // a claim costs nothing
}

// truth is what is known of a condition before the zone is split or a signal is chosen.
type truth uint8

const (
	unasked truth = iota
	sure
	possible
	refuted
)

// foresee fills in the outlooks of a letter, and returns the letters that can follow it.
func (c *Cursor) foresee(l *letter) tester.Letter {
	next := pick(l.kind == tester.Span, tester.Instant, pick(c.interleaved, anyLetter, tester.Span))
	clear(l.truths)
	for i := range slices.Backward(c.machines) {
		m, o := &c.machines[i], &l.outlooks[i]
		rules := &m.states[c.values[m.slot]].rules[l.kind>>1]
		*o = outlook{usable: [2][]*rule{o.usable[0][:0], o.usable[1][:0]}, chosen: o.chosen}
		for claimed := range rules {
			for j := range rules[claimed] {
				r := &rules[claimed][j]
				if after := c.after(l, m, r); after != 0 && c.mayWork(l, m, r) {
					o.usable[claimed] = append(o.usable[claimed], r)
					o.next[claimed] |= after
				}
			}
		}
		if next &= o.next[0] | o.next[1]; next == 0 {
			break
		}
		o.free = !c.Plain && len(o.usable[0]) > 0
		for _, r := range o.usable[0] {
			o.free = o.free && l.outdoes(m, o.usable[1], r)
		}
	}
	return next
}

// after returns the letters that can follow a rule and what it claims.
func (c *Cursor) after(l *letter, m *machine, r *rule) tester.Letter {
	if c.Plain {
		return anyLetter
	}
	next := m.states[r.to].reads
	for _, child := range r.claims {
		next &= l.outlooks[child].next[1]
	}
	return next
}

func (c *Cursor) mayWork(l *letter, m *machine, r *rule) bool {
	if c.idling && (r.reset || r.to != c.values[m.slot]) {
		return false
	}
	for _, id := range r.conditions {
		if l.truths[id] == unasked {
			l.truths[id] = c.truthOf(c.conditions[id])
		}
		if l.truths[id] == refuted {
			return false
		}
	}
	return !slices.ContainsFunc(r.start, func(limit dbm.Constraint) bool { return !c.zone.Allows(limit) }) && (r.reset || c.leavesTime(r.end))
}

func (c *Cursor) truthOf(f *condition) truth {
	if c.Plain || f.kind != isTest || slices.ContainsFunc(f.signals, func(id model.VarID) bool { return c.values[id] == unknown }) {
		return possible
	}
	holds := f.test(c) != 0
	if c.faulted {
		c.faulted = false
		return possible
	}
	return pick(holds, sure, refuted)
}

// worthTaking returns the usable rules of a machine, without each that another outdoes.
func (c *Cursor) worthTaking(l *letter, i int) []*rule {
	o := &l.outlooks[i]
	usable := o.usable[min(l.claims[i], 1)]
	if len(usable) < 2 || c.Plain {
		return usable
	}
	o.chosen = append(o.chosen[:0], usable...)
	for j, r := range slices.Backward(usable) {
		if l.outdoes(&c.machines[i], o.chosen, r) {
			o.chosen = slices.Delete(o.chosen, j, j+1)
		}
	}
	return o.chosen
}

// outdoes reports whether one of a set of rules asks no more than another, and promises no more.
func (l *letter) outdoes(m *machine, rules []*rule, other *rule) bool {
	for _, r := range rules {
		if r != other && (r.to == other.to && r.reset == other.reset || m.states[r.to].best) && (!r.waits || other.waits) &&
			isSubset(r.start, other.start, nil) && isSubset(r.end, other.end, nil) &&
			isSubset(r.conditions, other.conditions, func(id int) bool { return l.truths[id] == sure }) &&
			isSubset(r.claims, other.claims, func(child int) bool { return l.claims[child] > 0 || l.outlooks[child].free }) {
			return true
		}
	}
	return false
}

func isSubset[T comparable](part, whole []T, exempt func(T) bool) bool {
	for _, item := range part {
		if !slices.Contains(whole, item) && (exempt == nil || !exempt(item)) {
			return false
		}
	}
	return true
}
