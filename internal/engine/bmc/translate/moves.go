package translate

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// edges is what the automata could do in a state.
type edges struct {
	enabled            [][]*smt.Term // by automaton and transition
	senders, receivers [][]party     // by channel
	faults             *smt.Term
}

// party is the transitions with which one automaton can use one channel in one direction.
type party struct {
	automaton int
	uses      []use
}

// use is a transition, and when its channel is the one in question.
type use struct {
	transition int
	when       *smt.Term
}

// takesPart says that one of the transitions that chosen picks, by automaton, uses the channel.
func (t *translator) takesPart(p party, chosen [][]*smt.Term) *smt.Term {
	ways := make([]*smt.Term, len(p.uses))
	for i, u := range p.uses {
		ways[i] = t.And(chosen[p.automaton][u.transition], u.when)
	}
	return t.Or(ways...)
}

func (t *translator) allParts(parties []party, chosen [][]*smt.Term) (parts []*smt.Term) {
	for _, p := range parties {
		parts = append(parts, t.takesPart(p, chosen))
	}
	return parts
}

func (t *translator) enable(s state) edges {
	channels := len(t.net.Channels)
	e := edges{enabled: make([][]*smt.Term, len(t.net.Automata)), senders: make([][]party, channels), receivers: make([][]party, channels)}
	committed := t.Or(t.urgent(s, model.Committed)...)
	var failures []*smt.Term
	for _, a := range t.kept {
		automaton := &t.net.Automata[a]
		for i, transition := range automaton.Transitions {
			here := s.at[a][transition.From]
			if transition.Sync.Direction == model.Internal && automaton.Locations[transition.From].Urgency != model.Committed {
				here = t.And(here, t.Not(committed))
			}
			holds, open, faults := t.guard(transition.Guard, s)
			faults = t.Or(faults, t.And(open, t.enlist(&e, a, i, s)))
			e.enabled[a] = append(e.enabled[a], t.And(here, holds))
			failures = append(failures, t.And(here, faults))
		}
	}
	e.faults = t.Or(failures...)
	return e
}

func (t *translator) guard(g model.Guard, s state) (holds, open, faults *smt.Term) {
	var clauses, opens, failures []*smt.Term
	for _, clause := range g {
		isOpen, fails := t.test(clause.If, s)
		opens = append(opens, isOpen)
		failures = append(failures, fails)
		all := []*smt.Term{isOpen}
		for _, c := range clause.Clocks {
			met, fails := t.compare(c, s)
			all = append(all, met)
			failures = append(failures, t.And(isOpen, fails))
		}
		clauses = append(clauses, t.And(all...))
	}
	return t.Or(clauses...), t.Or(opens...), t.Or(failures...)
}

// enlist adds a transition to the parties of each channel that it could use.
func (t *translator) enlist(e *edges, a, transition int, s state) (faults *smt.Term) {
	sync := t.net.Automata[a].Transitions[transition].Sync
	if sync.Direction == model.Internal {
		return t.False
	}
	parties := e.senders
	if sync.Direction == model.Receive {
		parties = e.receivers
	}
	if sync.Offset == nil {
		sync.Offset = model.Const(0)
	}
	offset, x := t.evaluate(sync.Offset, s)
	for i := range sync.Span {
		c := sync.First + i
		if last := len(parties[c]) - 1; last < 0 || parties[c][last].automaton != a {
			parties[c] = append(parties[c], party{automaton: a})
		}
		p := &parties[c][len(parties[c])-1]
		p.uses = append(p.uses, use{transition, t.is(offset, int64(i))})
	}
	return x.faults
}

// urgent says, for each automaton that is kept, whether its location is at least this urgent.
func (t *translator) urgent(s state, least model.Urgency) (each []*smt.Term) {
	for _, a := range t.kept {
		var places []*smt.Term
		for l, location := range t.net.Automata[a].Locations {
			if location.Urgency >= least {
				places = append(places, s.at[a][l])
			}
		}
		each = append(each, t.Or(places...))
	}
	return each
}

// choose makes the inputs by which each automaton picks at most one enabled transition.
func (t *translator) choose(e edges) *smt.Term {
	t.fires = make([][]*smt.Term, len(t.net.Automata))
	var rules, movers []*smt.Term
	for _, a := range t.kept {
		automaton := &t.net.Automata[a]
		var inputs []*smt.Term
		if count := len(automaton.Transitions); t.options.Logarithmic {
			for bit := range bits.Len(uint(count)) {
				inputs = append(inputs, t.Input(fmt.Sprintf("%s.transition#%d", automaton.Name, bit), smt.Bool))
			}
			t.fires[a] = t.decoded(inputs, count)
		} else {
			for i := range count {
				t.fires[a] = append(t.fires[a], t.Input(fmt.Sprintf("%s.takes#%d", automaton.Name, i), smt.Bool))
			}
			rules = append(rules, t.AtMostOne(t.fires[a]...))
		}
		for i, fires := range t.fires[a] {
			rules = append(rules, t.Implies(fires, e.enabled[a][i]))
		}
		movers = append(movers, t.moves(a))
	}
	mayMove := t.And(t.started, t.Not(t.halting.beforeStep))
	return t.And(append(rules, t.Implies(t.Or(movers...), mayMove))...)
}

func (t *translator) moves(a int) *smt.Term { return t.Or(t.fires[a]...) }

// withEvents returns s as a formula sees it at the instant of the step.
func (t *translator) withEvents(s state) state {
	s.values = slices.Clone(s.values)
	for _, a := range t.kept {
		for i, transition := range t.net.Automata[a].Transitions {
			if transition.Name != "" {
				s.values[transition.Event] = t.truth(t.Or(t.as(smt.Bool, s.values[transition.Event]), t.fires[a][i]))
			}
		}
	}
	return s
}

// anyActive joins the terms of those of an automaton's transitions that are not passive.
func (t *translator) anyActive(a int, byTransition []*smt.Term) *smt.Term {
	var active []*smt.Term
	for i, term := range byTransition {
		if !t.net.Automata[a].Transitions[i].IsPassive() {
			active = append(active, term)
		}
	}
	return t.Or(active...)
}

// synchronise returns the rules of the channels, and the inputs by which omitted automata send.
func (t *translator) synchronise(e edges) (rule *smt.Term, omittedSends []*smt.Term) {
	var rules []*smt.Term
	for c, channel := range t.net.Channels {
		if len(e.senders[c])+len(e.receivers[c]) == 0 {
			continue
		}
		omittedSend := t.free(t.loose.sends[c], channel.Name)
		sends := append(t.allParts(e.senders[c], t.fires), omittedSend)
		receives := t.allParts(e.receivers[c], t.fires)
		sent, received := t.Or(sends...), t.Or(receives...)
		rules = append(rules, t.AtMostOne(sends...), t.Implies(received, sent))
		omittedSends = append(omittedSends, omittedSend)
		if channel.Kind == model.Binary {
			rules = append(rules, t.AtMostOne(receives...))
		}
		if channel.Kind != model.Broadcast {
			rules = append(rules, t.Implies(sent, t.Or(received, t.Bool(t.loose.receives[c]))))
			continue
		}
		isSender := map[int][]*smt.Term{}
		for i, p := range e.senders[c] {
			isSender[p.automaton] = sends[i : i+1]
		}
		for i, p := range e.receivers[c] {
			rules = append(rules, t.Implies(t.And(sent, t.takesPart(p, e.enabled)), t.Or(receives[i], t.Or(isSender[p.automaton]...))))
		}
	}
	return t.And(rules...), omittedSends
}

// arrivals returns where an automaton is after the step.
func (t *translator) arrivals(a int, before state) []*smt.Term {
	ways := make([][]*smt.Term, len(before.at[a]))
	leaves := make([][]*smt.Term, len(before.at[a]))
	for i, transition := range t.net.Automata[a].Transitions {
		if !transition.IsLoop() {
			ways[transition.To] = append(ways[transition.To], t.fires[a][i])
			leaves[transition.From] = append(leaves[transition.From], t.fires[a][i])
		}
	}
	at := make([]*smt.Term, len(ways))
	for l := range at {
		at[l] = t.Or(append(ways[l], t.And(before.at[a][l], t.Not(t.Or(leaves[l]...))))...)
	}
	return at
}

// write is one transition's assignment to a variable or a clock.
type write struct {
	automaton int
	slot      slot
	when      *smt.Term
	value     value
}

// writes runs on s the statements of those transitions of an automaton that the filter picks.
func (t *translator) writes(a int, s state, picks func(model.Direction) bool) (all []write, faults *smt.Term) {
	var failures []*smt.Term
	for i, transition := range t.net.Automata[a].Transitions {
		if !picks(transition.Sync.Direction) {
			continue
		}
		_, x := t.evaluate(transition.Do, s)
		failures = append(failures, t.And(t.fires[a][i], x.faults))
		for _, slot := range x.slots() {
			if slot.isClock && t.clocks[slot.id] != nil || !slot.isClock && t.variables[slot.id] != nil {
				all = append(all, write{a, slot, t.And(t.fires[a][i], x.cells[slot].written), x.cells[slot].value})
			}
		}
	}
	return all, t.Or(failures...)
}

// store makes a write in s, if a condition holds.
func (t *translator) store(s state, w write, when *smt.Term) {
	if w.slot.isClock {
		s.clocks[w.slot.id] = t.Ite(when, w.value.Term, s.clocks[w.slot.id])
	} else {
		s.values[w.slot.id] = t.either(when, w.value, s.values[w.slot.id])
	}
}

// clocksSet says for each clock whether one of the writes sets it.
func (t *translator) clocksSet(writes []write) []*smt.Term {
	ways := make([][]*smt.Term, len(t.net.Clocks))
	for _, w := range writes {
		if w.slot.isClock {
			ways[w.slot.id] = append(ways[w.slot.id], w.when)
		}
	}
	sets := make([]*smt.Term, len(ways))
	for id := range sets {
		sets[id] = t.Or(ways[id]...)
	}
	return sets
}
