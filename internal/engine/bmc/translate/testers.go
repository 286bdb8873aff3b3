package translate

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// tested is the testers' part of the formula.
type tested struct {
	rules   *smt.Term
	fair    []*smt.Term
	settled *smt.Term // of the registers: nothing is owed

	formulaSettled *smt.Term // likewise, leaving the assumptions aside
}

// letter is one of the letters that the testers may read at a position.
type letter struct {
	name       string
	kind       tester.Letter
	when       *smt.Term
	start, end state
}

// machine is a tester as it goes through the letters of one position.
type machine struct {
	*tester.Node
	name      string
	retired   *smt.Term // it reads no more: it is the formula's, and the run has halted
	registers []*cltloc.Register
	register  *cltloc.Register // of its clock

	in             []*smt.Term // by state
	clock          *smt.Term
	resets, serves []*smt.Term // the rules taken that reset the clock, and that do not wait
}

func (t *translator) letters(s step) []letter {
	if t.net.Semantics == model.Simultaneous {
		return []letter{{"instant", tester.Instant, t.True, s.seen, s.seen}, {"span", tester.Span, t.True, s.entered, s.later}}
	}
	waits := t.Less(t.Ticks(0), t.Delay)
	return []letter{
		{"entry", tester.Instant, s.changes, s.seen, s.seen},
		{"span", tester.Span, waits, s.entered, s.later},
		{"exit", tester.Instant, waits, s.later, s.later},
	}
}

func (t *translator) runTesters(set *tester.Set, s step) (result tested) {
	result.formulaSettled = t.False
	machines := make([]*machine, len(set.Nodes))
	for id := range set.Nodes {
		machines[id] = t.newMachine(&set.Nodes[id], id)
		machines[id].retired = t.And(t.Bool(tester.ID(id) < set.Assumed), t.halting.afterStep)
	}
	var rules, owing []*smt.Term
	for id, m := range machines {
		if tester.ID(id) == set.Assumed {
			result.formulaSettled = t.Not(t.Or(owing...))
			owing = []*smt.Term{t.And(t.Or(owing...), t.Not(t.halting.earlier))}
		}
		for i, state := range m.States {
			if state.Owes {
				owing = append(owing, m.in[i])
			}
		}
		if m.IsMachine() {
			rules = append(rules, t.Or(m.in...), t.AtMostOne(m.in...))
		}
	}
	for _, l := range t.letters(s) {
		claims := make([][]*smt.Term, len(machines))
		for id, m := range machines {
			if claimed := t.Or(claims[id]...); m.IsMachine() {
				rules = append(rules, t.read(m, l, claimed, claims))
			} else if claimed != t.False {
				rules = append(rules, t.Implies(claimed, t.throughout(m.Node, l)))
			}
		}
	}
	for _, m := range machines {
		t.carry(m)
		if m.CanWait() {
			result.fair = append(result.fair, t.Or(m.retired, t.Or(m.serves...)))
		}
	}
	result.rules = t.And(rules...)
	result.settled = t.Not(t.Or(owing...))
	return result
}

func (t *translator) newMachine(n *tester.Node, id int) *machine {
	m := &machine{Node: n, name: fmt.Sprintf("%s#%d", n.Name, id), in: []*smt.Term{t.True}}
	if len(n.States) > 1 {
		// The first state is the one that is left when the others are ruled out.
		for _, state := range n.States[1:] {
			r := t.Register(m.name+"."+state.Name, smt.Bool, t.False)
			m.registers = append(m.registers, r)
			m.in = append(m.in, r.Now)
		}
		m.in[0] = t.Not(t.Or(m.in[1:]...))
	}
	if n.HasClock() {
		m.register = t.Register(m.name+".age", smt.Real, t.Ticks(0))
		m.clock = m.register.Now
		m.register.Idle = t.False
		for age := range n.Ages {
			m.register.MaxBound = max(m.register.MaxBound, t.grid.Ticks(age.Bound))
		}
	}
	return m
}

// read has a machine take one rule on a letter, and adds what that claims.
func (t *translator) read(m *machine, l letter, claimed *smt.Term, claims [][]*smt.Term) *smt.Term {
	l.when = t.And(l.when, t.Not(m.retired))
	var rules, taken, resets []*smt.Term
	arrivals := make([][]*smt.Term, len(m.States))
	for i, rule := range m.Rules {
		applies := t.And(l.when, m.in[rule.From], t.Equal(claimed, t.Bool(rule.Claimed)))
		if rule.On&l.kind == 0 || applies == t.False {
			continue
		}
		takes := applies
		if hasRival(m.Rules, i, l.kind) {
			takes = t.Input(fmt.Sprintf("%s.%s#%d", m.name, l.name, i), smt.Bool)
		}
		start := m.clock
		if rule.Reset {
			start = t.Ticks(0)
			resets = append(resets, takes)
		}
		rules = append(rules, t.Implies(takes, t.And(applies, t.aged(m.clock, rule.Start))))
		if len(rule.End) > 0 {
			rules = append(rules, t.Implies(takes, t.aged(t.Add(start, t.Delay), rule.End)))
		}
		for _, need := range rule.Needs {
			claims[need] = append(claims[need], takes)
		}
		if !rule.Waits {
			m.serves = append(m.serves, takes)
		}
		taken = append(taken, takes)
		arrivals[rule.To] = append(arrivals[rule.To], takes)
	}
	if len(m.States) > 1 {
		for state, ways := range arrivals {
			m.in[state] = t.Or(append(ways, t.And(t.Not(l.when), m.in[state]))...)
		}
	}
	if m.register != nil {
		m.resets = append(m.resets, resets...)
		m.clock = t.Ite(t.Or(resets...), t.Ticks(0), m.clock)
		if l.kind == tester.Span {
			m.clock = t.Add(m.clock, t.Delay)
		}
	}
	return t.And(append(rules, t.Implies(l.when, t.Or(taken...)), t.AtMostOne(taken...))...)
}

// hasRival reports whether another rule applies wherever rules[i] does, so that there is a choice.
func hasRival(rules []tester.Rule, i int, kind tester.Letter) bool {
	for j, other := range rules {
		if j != i && other.On&kind != 0 && other.From == rules[i].From && other.Claimed == rules[i].Claimed {
			return true
		}
	}
	return false
}

func (t *translator) aged(clock *smt.Term, ages []tester.Age) *smt.Term {
	all := make([]*smt.Term, len(ages))
	for i, age := range ages {
		all[i] = t.relate(age.Op, clock, t.Ticks(t.grid.Ticks(age.Bound)))
	}
	return t.And(all...)
}

// throughout says that a Test or a Comparison holds on all of a letter.
func (t *translator) throughout(n *tester.Node, l letter) (holds *smt.Term) {
	switch {
	case n.Test != nil:
		holds, _ = t.test(n.Test, l.start)
	case l.kind == tester.Instant:
		holds, _ = t.compare(*n.Comparison, l.start)
	case n.Comparison.Op.IsUpper():
		holds, _ = t.compare(reading(weakly).of(*n.Comparison), l.end)
	default:
		holds, _ = t.compare(reading(weakly).of(*n.Comparison), l.start)
	}
	return holds
}

// carry stores a machine for the next position. A clock that does not matter is kept at 0, so
// that it never stands in the way of a loop.
func (t *translator) carry(m *machine) {
	var timed []*smt.Term
	for i, state := range m.States {
		if i > 0 {
			m.registers[i-1].Next = m.in[i]
		}
		if state.Timed {
			timed = append(timed, m.in[i])
		}
	}
	if m.register != nil {
		matters := t.And(t.Or(timed...), t.Not(m.retired))
		m.register.Next = t.Ite(matters, m.clock, t.Ticks(0))
		m.register.Set = t.Or(append(m.resets, t.Not(matters))...)
	}
}
