package translate

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// state is a state of the network, as terms. Clocks count ticks of the grid.
type state struct {
	at     [][]*smt.Term // by automaton and location
	values []value
	clocks []*smt.Term
}

func (s state) clone() state {
	return state{slices.Clone(s.at), slices.Clone(s.values), slices.Clone(s.clocks)}
}

// declare makes the registers of the network, and returns the state that they hold.
func (t *translator) declare() state {
	started := t.Register("started", smt.Bool, t.False)
	t.started = started.Now
	started.Next = t.True
	t.others = append(t.others, started)
	s := state{at: make([][]*smt.Term, len(t.net.Automata))}
	t.locations = make([][]*cltloc.Register, len(t.net.Automata))
	for _, a := range t.kept {
		s.at[a] = t.declareLocations(a)
	}
	for id, v := range t.net.Variables {
		var register *cltloc.Register
		now := t.constant(v.Initial)
		if !t.loose.variables[id] && (v.Role == model.Stored || v.Role == model.Signal && t.net.Semantics == model.Interleaved) {
			initial := t.as(sortOf(v), now)
			register = t.Register(v.Name, initial.Sort, initial)
			now = t.value(register.Now, model.Range{Min: v.Min, Max: v.Max})
		}
		t.variables = append(t.variables, register)
		s.values = append(s.values, now)
	}
	t.clocks = make([]*cltloc.Register, len(t.net.Clocks))
	s.clocks = make([]*smt.Term, len(t.net.Clocks))
	for id, c := range t.net.Clocks {
		s.clocks[id] = t.Ticks(0)
		if !t.loose.clocks[id] {
			t.clocks[id] = t.Register(c.Name, smt.Real, t.Ticks(0))
			t.clocks[id].MaxBound = t.grid.MaxBounds[id]
			s.clocks[id] = t.clocks[id].Now
		}
	}
	for _, d := range t.grid.Differences {
		if x, y := t.clocks[d.Clock], t.clocks[d.Minus]; x != nil && y != nil {
			t.Differences = append(t.Differences, cltloc.Difference{Clock: x, Minus: y, Bounds: d.Bounds})
		}
	}
	return s
}

// markIdle says when each clock's value cannot matter, so that it need not repeat in a loop.
func (t *translator) markIdle(s state, watched []model.Comparison) {
	compared := t.net.Compared(watched)
	for id, places := range t.net.Readers() {
		var read []*smt.Term
		for _, p := range places {
			if at := s.at[p.Automaton]; at != nil {
				read = append(read, at[p.Location])
			}
		}
		if t.clocks[id] != nil {
			t.clocks[id].Idle = t.And(t.Bool(!compared[id]), t.Or(t.halting.earlier, t.Not(t.Or(read...))))
		}
	}
	for _, slot := range t.net.Slots {
		if clock := t.clocks[slot.Clock]; clock != nil && t.variables[slot.Flying] != nil {
			clock.Idle = t.Or(clock.Idle, t.Not(t.as(smt.Bool, s.values[slot.Flying])))
		}
	}
}

func sortOf(v model.Variable) smt.Sort {
	if v.Bool {
		return smt.Bool
	}
	return smt.Whole
}

func (t *translator) declareLocations(a int) (at []*smt.Term) {
	automaton := &t.net.Automata[a]
	add := func(name string, initial bool) {
		r := t.Register(name, smt.Bool, t.Bool(initial))
		t.locations[a] = append(t.locations[a], r)
		at = append(at, r.Now)
	}
	if t.options.Logarithmic {
		for bit := range bits.Len(uint(len(automaton.Locations) - 1)) {
			add(fmt.Sprintf("%s.location#%d", automaton.Name, bit), automaton.Initial>>bit&1 == 1)
		}
		return t.decoded(at, len(automaton.Locations))
	}
	for l, location := range automaton.Locations {
		add(automaton.Name+"."+location.Name, l == automaton.Initial)
	}
	return at
}

// decoded returns, for each number below count, the term that says that the digits spell it.
func (t *translator) decoded(digits []*smt.Term, count int) []*smt.Term {
	numbers := make([]*smt.Term, count)
	for n := range numbers {
		spelt := make([]*smt.Term, len(digits))
		for bit, digit := range digits {
			spelt[bit] = t.Equal(digit, t.Bool(n>>bit&1 == 1))
		}
		numbers[n] = t.And(spelt...)
	}
	return numbers
}

// advance makes the registers follow a step and its delay.
func (t *translator) advance(s step) {
	for _, a := range t.kept {
		for i, register := range t.locations[a] {
			if !t.options.Logarithmic {
				register.Next = s.entered.at[a][i]
				continue
			}
			var ones []*smt.Term
			for l, at := range s.entered.at[a] {
				if l>>i&1 == 1 {
					ones = append(ones, at)
				}
			}
			register.Next = t.Or(ones...)
		}
	}
	for id, register := range t.variables {
		if register != nil {
			register.Next = t.as(register.Now.Sort, s.entered.values[id])
		}
	}
	for id, register := range t.clocks {
		if register != nil {
			register.Next = s.later.clocks[id]
			register.Set = s.sets[id]
		}
	}
}

func (t *translator) delayed(s state) state {
	s.clocks = slices.Clone(s.clocks)
	for id, c := range s.clocks {
		s.clocks[id] = t.Add(c, t.Delay)
	}
	return s
}

// wellFormed is true of every state before a fault. Saying so spares an inductive proof from finding out.
func (t *translator) wellFormed(s state) *smt.Term {
	var facts []*smt.Term
	for _, a := range t.kept {
		facts = append(facts, t.Or(s.at[a]...), t.AtMostOne(s.at[a]...))
	}
	for _, register := range t.clocks {
		if register != nil {
			facts = append(facts, t.AtMost(t.Ticks(0), register.Now))
		}
	}
	return t.And(facts...)
}
