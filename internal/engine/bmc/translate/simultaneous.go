package translate

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

func (t *translator) simultaneousStep(now state) step {
	s := step{now: now, entered: now.clone()}
	for _, id := range t.net.Signals() {
		name := t.net.Variables[id].Name
		signal := signalTerms{t.Input(name+"@instant", smt.Bool), t.Input(name, smt.Bool)}
		t.signals = append(t.signals, signal)
		now.values[id] = t.truth(signal.at)
		s.entered.values[id] = t.truth(signal.after)
	}
	s.seen = now.clone()
	s.edges = t.enable(now)
	chosen := t.choose(s.edges)
	synchronised, _ := t.synchronise(s.edges)

	t.shows = make([]*smt.Term, len(t.net.Automata))
	var writes []write
	var failures []*smt.Term
	for _, a := range t.kept {
		t.shows[a] = t.Bool(t.net.Edges == model.LeftClosed)
		if t.net.Edges == model.Unrestricted {
			t.shows[a] = t.Input(t.net.Automata[a].Name+".left-closed", smt.Bool)
		}
		s.entered.at[a] = t.arrivals(a, now)
		s.seen.at[a] = nil
		for l, at := range s.entered.at[a] {
			s.seen.at[a] = append(s.seen.at[a], t.Ite(t.shows[a], at, now.at[a][l]))
		}
		own, faults := t.writes(a, now, func(model.Direction) bool { return true })
		writes = append(writes, own...)
		failures = append(failures, faults)
	}
	for _, w := range writes {
		t.store(s.entered, w, w.when)
		t.store(s.seen, w, t.And(w.when, t.shows[w.automaton]))
	}
	s.seen = t.withEvents(s.seen)
	s.later = t.delayed(s.entered)
	s.sets = t.clocksSet(writes)
	s.faults = t.Or(failures...)
	s.agree = t.agreement(writes, s.entered)

	// A mover need meet the invariant of the state that is not seen only weakly.
	hidesOld := func(a int) *smt.Term { return t.And(t.moves(a), t.shows[a]) }
	hidesNew := func(a int) *smt.Term { return t.And(t.moves(a), t.Not(t.shows[a])) }
	leaves := t.stayIf(now, strictly, func(a int) *smt.Term { return t.And(t.started, t.Not(hidesOld(a))) })
	s.possible = t.And(chosen, synchronised, t.Or(t.halting.beforeStep, leaves))
	lands := t.And(
		t.allStay(s.entered, weakly),
		t.stayIf(s.entered, strictly, func(a int) *smt.Term { return t.Not(hidesNew(a)) }),
		t.stayIf(s.entered, onwards, func(a int) *smt.Term { return t.And(t.started, t.Not(t.moves(a))) }))
	s.lands = t.Or(t.halting.beforeStep, lands)
	s.waits = t.And(t.Less(t.Ticks(0), t.Delay), t.Or(t.halting.afterStep, t.allStay(s.later, weakly)))
	return s
}

// agreement says that movers who write one thing write the same value, and to a variable with
// the same edge.
func (t *translator) agreement(writes []write, entered state) *smt.Term {
	bySlot := map[slot][]write{}
	var slots []slot
	for _, w := range writes {
		bySlot[w.slot] = append(bySlot[w.slot], w)
		if len(bySlot[w.slot]) == 1 {
			slots = append(slots, w.slot)
		}
	}
	var rules []*smt.Term
	for _, slot := range slots {
		rivals := bySlot[slot]
		if rivals[0].automaton == rivals[len(rivals)-1].automaton {
			continue
		}
		var shown, hidden []*smt.Term
		for _, w := range rivals {
			if slot.isClock {
				rules = append(rules, t.Implies(w.when, t.Equal(entered.clocks[slot.id], w.value.Term)))
				continue
			}
			rules = append(rules, t.Implies(w.when, t.same(entered.values[slot.id], w.value)))
			shown = append(shown, t.And(w.when, t.shows[w.automaton]))
			hidden = append(hidden, t.And(w.when, t.Not(t.shows[w.automaton])))
		}
		rules = append(rules, t.Not(t.And(t.Or(shown...), t.Or(hidden...))))
	}
	return t.And(rules...)
}
