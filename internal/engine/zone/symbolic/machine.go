package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// machine is a compiled tester.
type machine struct {
	slot   int
	clock  int // 0 if it has none
	mark   int // earned by each rule that does not wait
	states []machineState
	// retired is a state in which it asks for nothing more. Only the formula's machines have one, for
	// runs that halt once those are settled; otherwise it is 0.
	retired int64
}

type machineState struct {
	owes      bool
	best      bool          // it owes nothing and remembers nothing, so it accepts whatever another state does
	reads     tester.Letter // the letters that it has rules for, or all if a run may end in it
	transient bool          // no accepted loop passes through it
	rules     [2][2][]rule  // by letter, and by whether the machine is claimed
}

type rule struct {
	to           int64
	conditions   []int // into System.conditions
	claims       []int
	start, end   []dbm.Constraint
	reset, waits bool
}

// manyMachines is where it starts to pay to store the state between the two letters of an edge,
// so that the choices on one add to those on the other and do not multiply them.
const manyMachines = 6

func (s *System) compileMachines() {
	if s.Confined != nil {
		s.compileConfinement()
	}
	nodes := s.nodes()
	places := make([]int, len(nodes))
	for id, n := range nodes {
		switch {
		case n.IsMachine():
			places[id] = len(s.machines)
			s.addMachine(&n, s.HaltsWhenSettled && tester.ID(id) < s.Testers.Assumed)
		case n.Comparison != nil:
			places[id] = s.addCondition(s.clockCondition(*n.Comparison))
		default:
			places[id] = s.addCondition(s.testCondition(n.Test))
		}
	}
	for id, n := range nodes {
		for _, r := range n.Rules {
			m := &s.machines[places[id]]
			compiled := rule{to: int64(r.To), start: s.ages(m.clock, r.Start), end: s.ages(m.clock, r.End), reset: r.Reset && m.clock != 0, waits: r.Waits}
			for _, need := range r.Needs {
				if !nodes[need].IsMachine() {
					compiled.conditions = append(compiled.conditions, places[need])
				} else {
					compiled.claims = append(compiled.claims, places[need])
				}
			}
			m.states[r.From].add(r.On, r.Claimed, compiled)
		}
	}
	s.findTransients()
	s.halved = len(s.machines) > manyMachines && !s.Plain
	s.halfway = s.addSlot(0, model.Range{Max: 1}, s.halved)
}

func (s *System) addCondition(c *condition) int {
	s.conditions = append(s.conditions, c)
	return len(s.conditions) - 1
}

func (s *System) addMachine(n *tester.Node, retires bool) {
	m := machine{mark: noMark}
	if n.HasClock() {
		m.clock = s.size
		s.size++
	}
	if n.CanWait() {
		m.mark = s.marks.add()
	}
	// A machine of the future has one state that owes nothing. One of the past has several.
	settled := slices.DeleteFunc(slices.Clone(n.States), func(state tester.State) bool { return state.Owes })
	for _, state := range n.States {
		m.states = append(m.states, machineState{owes: state.Owes, reads: pick(state.Owes, 0, anyLetter), best: !state.Owes && !state.Timed && len(settled) == 1})
	}
	if retires {
		m.retired = int64(len(m.states))
		m.states = append(m.states, machineState{})
		m.states[m.retired].add(anyLetter, false, rule{to: m.retired})
	}
	m.slot = s.addSlot(0, model.Range{Max: int64(len(m.states) - 1)}, true)
	s.machines = append(s.machines, m)
}

func (s *System) ages(clock int, ages []tester.Age) (limits []dbm.Constraint) {
	for _, age := range ages {
		limits = append(limits, constraint(clock, age.Op, s.Grid.Ticks(age.Bound)))
	}
	return limits
}

func (s *machineState) add(on tester.Letter, claimed bool, r rule) {
	s.reads |= on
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
	return c.values[c.halfway] != 0 || slices.ContainsFunc(c.machines, func(m machine) bool { return m.states[c.values[m.slot]].owes })
}
