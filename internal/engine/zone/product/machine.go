package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
)

const anyLetter = tester.Instant | tester.Span

// machine is a compiled tester. Parents come before their children in System.machines.
type machine struct {
	slot   int // has its state
	clock  int // 0 if it has none
	set    int // the acceptance set of its rules that do not wait, or noSet
	states []machineState
	// retired is a state in which it asks for nothing more. A machine has one if a halt
	// relieves it (see Halting); otherwise it is 0.
	retired int64
	gate    *gate // nil unless it has one
}

// gate is a compiled tester.Gate.
type gate struct {
	machine int
	claimed bool
}

type machineState struct {
	owes      bool
	best      bool          // it owes nothing and remembers nothing, so it accepts whatever another state does
	reads     tester.Letter // the letters that it has rules for, or all if a run may end in it
	transient bool          // no accepted loop passes through it
	onInstant ruleSet
	onSpan    ruleSet
}

// ruleSet has the rules for a letter on which the machine is not claimed, and for one on which it is.
type ruleSet [2][]rule

// The indices of a ruleSet.
const unclaimed, claimed = 0, 1

// rule is a compiled tester.Rule.
type rule struct {
	to           int64
	predicates   []int // into System.predicates
	claims       []int // into System.machines
	start, end   []dbm.Constraint
	reset, waits bool
	granted      bool // its predicates read only private signals, which can meet them
}

func (s *machineState) rules(letter tester.Letter) *ruleSet {
	if letter == tester.Span {
		return &s.onSpan
	}
	return &s.onInstant
}

func (s *machineState) add(on tester.Letter, claim int, r rule) {
	s.reads |= on
	for _, letter := range []tester.Letter{tester.Instant, tester.Span} {
		if on&letter != 0 {
			s.rules(letter)[claim] = append(s.rules(letter)[claim], r)
		}
	}
}

// all yields each rule, and whether it is for letters on which the machine is claimed.
func (s *machineState) all(yield func(*rule, bool) bool) {
	for _, set := range []ruleSet{s.onInstant, s.onSpan} {
		for claim, rules := range set {
			for i := range rules {
				if !yield(&rules[i], claim == claimed) {
					return
				}
			}
		}
	}
}

// stateIn returns the machine's state among the slots of a symbolic state.
func (m *machine) stateIn(values []int64) *machineState { return &m.states[values[m.slot]] }

func (s *System) compileTesters() {
	nodes := s.Options.nodes()
	index := make([]int, len(nodes)) // of each node, among the machines or among the predicates
	for id, n := range nodes {
		switch {
		case n.IsMachine():
			index[id] = s.addMachine(&n, s.retires(tester.ID(id)))
		case n.Comparison != nil:
			index[id] = s.addPredicate(predicate.Comparison(s.Network, *n.Comparison))
		default:
			index[id] = s.addPredicate(predicate.Test(s.Network, n.Test))
		}
	}
	privacy := s.findPrivacy()
	for id, n := range nodes {
		private := privacy.signalsOf(tester.ID(id))
		if n.Gate != nil {
			s.machines[index[id]].gate = &gate{index[n.Gate.Node], n.Gate.Claimed}
		}
		for _, r := range n.Rules {
			m := &s.machines[index[id]]
			compiled := rule{to: int64(r.To), start: s.ages(m.clock, r.Start), end: s.ages(m.clock, r.End), reset: r.Reset && m.clock != 0, waits: r.Waits}
			compiled.granted = privacy.canMeet(r, private)
			for _, need := range r.Needs {
				if nodes[need].IsMachine() {
					compiled.claims = append(compiled.claims, index[need])
				} else {
					compiled.predicates = append(compiled.predicates, index[need])
				}
			}
			claim := unclaimed
			if r.Claimed {
				claim = claimed
			}
			m.states[r.From].add(r.On, claim, compiled)
		}
	}
}

func (s *System) addPredicate(p *predicate.Predicate) int {
	s.predicates = append(s.predicates, p)
	return len(s.predicates) - 1
}

// addMachine adds a machine without its rules, and returns its index.
func (s *System) addMachine(n *tester.Node, retires bool) int {
	m := machine{set: noSet}
	if n.HasClock() {
		m.clock = s.Layout.AddClock()
	}
	if n.CanWait() {
		m.set = s.addSet()
	}
	// A machine of the future has one state that owes nothing. One of the past has several.
	settled := slices.DeleteFunc(slices.Clone(n.States), func(state tester.State) bool { return state.Owes })
	for _, state := range n.States {
		compiled := machineState{owes: state.Owes}
		if !state.Owes {
			compiled.reads = anyLetter
			compiled.best = !state.Timed && len(settled) == 1
		}
		m.states = append(m.states, compiled)
	}
	if retires {
		m.retired = int64(len(m.states))
		m.states = append(m.states, machineState{})
		m.states[m.retired].add(anyLetter, unclaimed, rule{to: m.retired})
	}
	m.slot = s.Layout.AddSlot(0, int64(len(m.states)-1))
	s.machines = append(s.machines, m)
	return len(s.machines) - 1
}

func (s *System) ages(clock int, ages []tester.Age) (limits []dbm.Constraint) {
	for _, age := range ages {
		limits = append(limits, graph.Constraint(clock, 0, age.Op, s.Network.Ticks(age.Bound)))
	}
	return limits
}

// compileConfinement makes the one machine that Options.Confined stands for.
func (s *System) compileConfinement() {
	const free, confined = 0, 1
	s.inside = predicate.Compile(s.Network, s.Options.Confined)
	s.outside = predicate.Negation(s.Network, s.Options.Confined)
	m := machine{slot: s.Layout.AddSlot(free, confined), set: s.addSet(), states: make([]machineState, 2)}
	trigger := mitl.Constant(true)
	if s.Options.Trigger != nil {
		trigger = s.Options.Trigger
		m.states[free].add(anyLetter, unclaimed, rule{to: free, waits: true})
	}
	inside := s.addPredicate(s.inside)
	triggered := s.addPredicate(predicate.Compile(s.Network, trigger))
	m.states[free].owes = true
	m.states[free].add(tester.Instant, unclaimed, rule{to: confined, predicates: []int{inside, triggered}})
	m.states[confined].add(anyLetter, unclaimed, rule{to: confined, predicates: []int{inside}})
	s.machines = append(s.machines, m)
}

// findTransients finds the states that a machine leaves for good on every accepted run: those in
// which it can stay only by waiting, and to which only a claim that is made finitely often returns.
func (s *System) findTransients() {
	recurring := make([]bool, len(s.machines)) // it may be claimed again and again
	for i := range s.machines {
		states := s.machines[i].states
		usable := func(isClaimed bool) bool { return !isClaimed || recurring[i] }
		entered := make([]bool, len(states))
		for from := range states {
			for r, isClaimed := range states[from].all {
				entered[r.to] = entered[r.to] || usable(isClaimed) && (int(r.to) != from || !r.waits)
			}
		}
		for from := range states {
			states[from].transient = !entered[from]
			for r, isClaimed := range states[from].all {
				for _, child := range r.claims {
					recurring[child] = recurring[child] || entered[from] && usable(isClaimed)
				}
			}
		}
	}
}

// TesterClock says how a tester uses its clock, for whoever works out the LU bounds.
type TesterClock struct {
	Clock  int // of a zone
	Slot   int // has the tester's state
	States int
	Rules  []ClockRule
}

// ClockRule is what one rule does with the value that the clock has before it.
type ClockRule struct {
	From, To int
	Reads    []dbm.Constraint
	Resets   bool
}

// TesterClocks describes each tester that has a clock.
func (s *System) TesterClocks() (all []TesterClock) {
	for _, m := range s.machines {
		if m.clock == 0 {
			continue
		}
		c := TesterClock{Clock: m.clock, Slot: m.slot, States: len(m.states)}
		for from := range m.states {
			for r := range m.states[from].all {
				reads := r.start
				if !r.reset {
					reads = slices.Concat(r.start, r.end)
				}
				c.Rules = append(c.Rules, ClockRule{From: from, To: int(r.to), Reads: reads, Resets: r.reset})
			}
		}
		all = append(all, c)
	}
	return all
}

// Tester says where a state keeps one machine.
type Tester struct {
	Slot, Clock int          // the clock is 0 if it has none
	Bound       exact.Number // the largest that its clock is compared with
}

// Testers lists the machines.
func (s *System) Testers() (all []Tester) {
	for _, n := range s.Options.nodes() {
		if !n.IsMachine() {
			continue
		}
		m := s.machines[len(all)]
		t := Tester{Slot: m.slot, Clock: m.clock}
		for age := range n.Ages {
			if age.Bound.Cmp(t.Bound) > 0 {
				t.Bound = age.Bound
			}
		}
		all = append(all, t)
	}
	return all
}
