package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/dbm"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/tester"
)

// machine is a compiled tester.
type machine struct {
	slot   int
	clock  int // 0 if it has none
	mark   int // earned by each rule that does not wait
	states []machineState
}

type machineState struct {
	owes      bool
	transient bool         // no accepted loop passes through it
	rules     [2][2][]rule // by letter, and by whether the machine is claimed
}

type rule struct {
	to           int64
	conditions   []*condition
	claims       []int
	start, end   []dbm.Constraint
	reset, waits bool
}

func (s *System) compileMachines() {
	if s.Confined != nil {
		s.compileConfinement()
	}
	nodes := s.nodes()
	places, conditions := make([]int, len(nodes)), make([]*condition, len(nodes))
	for id, n := range nodes {
		switch {
		case n.IsMachine():
			places[id] = len(s.machines)
			s.addMachine(&n)
		case n.Comparison != nil:
			conditions[id] = s.clockCondition(*n.Comparison)
		default:
			conditions[id] = s.testCondition(n.Test)
		}
	}
	for id, n := range nodes {
		for _, r := range n.Rules {
			m := &s.machines[places[id]]
			compiled := rule{to: int64(r.To), start: s.ages(m.clock, r.Start), end: s.ages(m.clock, r.End), reset: r.Reset && m.clock != 0, waits: r.Waits}
			for _, need := range r.Needs {
				if conditions[need] != nil {
					compiled.conditions = append(compiled.conditions, conditions[need])
				} else {
					compiled.claims = append(compiled.claims, places[need])
				}
			}
			m.states[r.From].add(r.On, r.Claimed, compiled)
		}
	}
	s.findTransients()
}

func (s *System) addMachine(n *tester.Node) {
	m := machine{slot: s.addSlot(0, model.Range{Max: int64(len(n.States) - 1)}, true), mark: noMark}
	if n.HasClock() {
		m.clock = s.size
		s.size++
	}
	if n.CanWait() {
		m.mark = s.marks.add()
	}
	for _, state := range n.States {
		m.states = append(m.states, machineState{owes: state.Owes})
	}
	s.machines = append(s.machines, m)
}

func (s *System) ages(clock int, ages []tester.Age) (limits []dbm.Constraint) {
	for _, age := range ages {
		limits = append(limits, constraint(clock, age.Op, s.Grid.Ticks(age.Bound)))
	}
	return limits
}

func (s *machineState) add(on tester.Letter, claimed bool, r rule) {
	for _, letter := range []tester.Letter{tester.Instant, tester.Span} {
		if on&letter != 0 {
			rules := &s.rules[letter>>1][number(claimed)]
			*rules = append(*rules, r)
		}
	}
}

// all yields each rule, and whether it is for letters on which the machine is claimed.
func (s *machineState) all(yield func(*rule, bool) bool) {
	for _, byClaim := range s.rules {
		for claimed, rules := range byClaim {
			for i := range rules {
				if !yield(&rules[i], claimed == 1) {
					return
				}
			}
		}
	}
}

// findTransients finds the states that a machine leaves for good on every accepted run: those in
// which it can stay only by waiting, and to which only a claim that is made finitely often returns.
func (s *System) findTransients() {
	recurring := make([]bool, len(s.machines)) // it may be claimed again and again
	for i := range s.machines {
		states := s.machines[i].states
		usable := func(claimed bool) bool { return !claimed || recurring[i] }
		entered := make([]bool, len(states))
		for from := range states {
			for r, claimed := range states[from].all {
				entered[r.to] = entered[r.to] || usable(claimed) && (int(r.to) != from || !r.waits)
			}
		}
		for from := range states {
			states[from].transient = !entered[from]
			for r, claimed := range states[from].all {
				for _, child := range r.claims {
					recurring[child] = recurring[child] || entered[from] && usable(claimed)
				}
			}
		}
	}
}

// IsTransient reports whether the testers rule out an accepted loop through the state.
func (c *Cursor) IsTransient() bool {
	return slices.ContainsFunc(c.machines, func(m machine) bool { return m.states[c.values[m.slot]].transient })
}

// Owes reports whether a tester has a promise open.
func (c *Cursor) Owes() bool {
	return slices.ContainsFunc(c.machines, func(m machine) bool { return m.states[c.values[m.slot]].owes })
}

// reader is the letter that the testers are reading.
type reader struct {
	claims [][]int // how often each machine is claimed, for each letter under way
	depth  int
	idling bool // only rules that change nothing are taken, and only in one way
	idled  bool
	limits []dbm.Constraint
}

// read lets every machine take a rule. What must hold at the end of a Span goes to Cursor.deferred.
func (c *Cursor) read(letter tester.Letter, then func()) {
	if len(c.machines) == 0 {
		then()
		return
	}
	if c.depth == len(c.claims) {
		c.claims = append(c.claims, make([]int, len(c.machines)))
	}
	c.depth++
	c.readFrom(0, letter, c.claims[c.depth-1], then)
	c.depth--
}

func (c *Cursor) readFrom(i int, letter tester.Letter, claims []int, then func()) {
	if i == len(c.machines) {
		then()
		return
	}
	m := &c.machines[i]
	state := c.values[m.slot]
	at := pick(c.idling, always, pick(letter == tester.Span, between, now))
	rules := m.states[state].rules[letter>>1][min(claims[i], 1)]
	for j := range rules {
		r := &rules[j]
		if c.idling && (c.idled || r.reset || r.to != state) || j > 0 && !c.running() {
			continue
		}
		var before savepoint
		if j < len(rules)-1 {
			before = c.save()
		}
		c.satisfyAll(r.conditions, at, func() {
			if c.follow(m, r) {
				claim(claims, r, 1)
				c.readFrom(i+1, letter, claims, then)
				claim(claims, r, -1)
			}
		})
		if j < len(rules)-1 {
			c.restore(before)
		}
	}
}

func claim(claims []int, r *rule, change int) {
	for _, child := range r.claims {
		claims[child] += change
	}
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
	for _, limit := range r.end {
		if limit.IsUpper() && !c.zone.Allows(limit.Strict()) {
			return false
		}
	}
	c.deferred = append(c.deferred, r.end...)
	if !r.waits {
		c.earn(m.mark)
	}
	c.write(m.slot, r.to)
	return true
}

// idleLimits looks for bounds within which the testers can read any delay and stay as they are.
func (c *Cursor) idleLimits() (limits []dbm.Constraint, ok bool) {
	if len(c.machines) == 0 {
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
