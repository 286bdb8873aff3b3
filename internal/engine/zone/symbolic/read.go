package symbolic

import (
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// reader is the letters that the testers are reading. One may start before another is done with.
type reader struct {
	letters []*letter
	depth   int
	idling  bool // only rules that change nothing are taken, and only in one way
	idled   bool
	limits  []dbm.Constraint
}

type letter struct {
	kind     tester.Letter
	claims   []int // how often each machine is claimed
	outlooks []outlook
	truths   []truth // for each condition
}

// read lets every machine take a rule. What must hold at the end of a Span goes to Cursor.deferred.
func (c *Cursor) read(kind tester.Letter, then func()) {
	if len(c.machines) == 0 {
		then()
		return
	}
	if c.depth == len(c.letters) {
		n := len(c.machines)
		c.letters = append(c.letters, &letter{claims: make([]int, n), outlooks: make([]outlook, n), truths: make([]truth, len(c.conditions))})
	}
	l := c.letters[c.depth]
	l.kind = kind
	c.depth++
	if next := c.foresee(l); next != 0 {
		c.readFrom(0, l, next, then)
	}
	c.depth--
}

// readFrom chooses the rules of the machines from the i-th on. Those so far can read the next letters.
func (c *Cursor) readFrom(i int, l *letter, next tester.Letter, then func()) {
	if i == len(c.machines) {
		then()
		return
	}
	rules := c.worthTaking(l, i)
	for j, r := range rules {
		if c.idling && c.idled {
			return
		}
		if j == len(rules)-1 {
			c.takeRule(i, r, l, next, then)
			return
		}
		before := c.save()
		c.takeRule(i, r, l, next, then)
		if c.restore(before); !c.running() {
			return
		}
	}
}

func (c *Cursor) takeRule(i int, r *rule, l *letter, next tester.Letter, then func()) {
	m := &c.machines[i]
	c.satisfyEach(l, r.conditions, func() {
		if next := next & c.after(l, m, r); next != 0 && c.follow(m, r) {
			l.claim(r, 1)
			c.readFrom(i+1, l, next, then)
			l.claim(r, -1)
		}
	})
}

func (l *letter) claim(r *rule, change int) {
	for _, child := range r.claims {
		l.claims[child] += change
	}
}

func (c *Cursor) satisfyEach(l *letter, conditions []int, then func()) {
	for len(conditions) > 0 && l.truths[conditions[0]] == sure {
		conditions = conditions[1:]
	}
	if len(conditions) == 0 {
		then()
		return
	}
	at, rest := pick(c.idling, always, pick(l.kind == tester.Span, between, now)), conditions[1:]
	c.satisfy(c.conditions[conditions[0]], at, func() { c.satisfyEach(l, rest, then) })
}

// follow does what a rule does to its own machine.
func (c *Cursor) follow(m *machine, r *rule) bool {
	if c.idling {
		return c.requireAll(r.start, always) && c.requireAll(r.end, always)
	}
	if !c.constrainAll(r.start) {
		return false
	}
	if r.reset {
		c.set(clockSet{clock: m.clock})
	}
	if !c.leavesTime(r.end) {
		return false
	}
	c.deferred = append(c.deferred, r.end...)
	if !r.waits {
		c.earn(m.mark)
	}
	c.write(m.slot, r.to)
	return true
}

// leavesTime reports whether each of some constraints could hold after a delay that is not empty.
func (c *Cursor) leavesTime(limits []dbm.Constraint) bool {
	for _, limit := range limits {
		if limit.IsUpper() && !c.zone.Allows(limit.Strict()) {
			return false
		}
	}
	return true
}

// idleLimits looks for bounds within which the testers can read any delay and stay as they are.
func (c *Cursor) idleLimits() (limits []dbm.Constraint, ok bool) {
	if len(c.machines) == 0 || !c.delaysMatter {
		return nil, true
	}
	before := c.save()
	c.idling, c.idled = true, false
	c.read(tester.Span, func() {
		c.read(tester.Instant, func() {
			if !c.idled {
				c.idled, c.limits = true, append(c.limits[:0], c.deferred[before.deferred:]...)
			}
		})
	})
	c.idling = false
	c.restore(before)
	return c.limits, c.idled
}
