package translate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

func (t *translator) interleavedStep(now state) step {
	s := step{now: now, entered: now.clone(), edges: t.enable(now), agree: t.True}
	chosen := t.choose(s.edges)
	synchronised, causes := t.synchronise(s.edges)
	causes = append(causes, t.free(len(t.kept) < len(t.net.Automata), "moves"))
	for _, a := range t.kept {
		var own []*smt.Term
		for i, transition := range t.net.Automata[a].Transitions {
			if transition.Sync.Direction != model.Receive {
				own = append(own, t.fires[a][i])
			}
		}
		causes = append(causes, t.Or(own...))
	}
	t.runStatements(&s)
	t.shows = slices.Repeat([]*smt.Term{t.True}, len(t.net.Automata))
	for _, a := range t.kept {
		s.entered.at[a] = t.arrivals(a, now)
	}
	for _, id := range t.net.Signals() {
		after := t.Input(t.net.Variables[id].Name+"@next", smt.Bool)
		t.signals = append(t.signals, signalTerms{after, after})
		s.entered.values[id] = t.truth(after)
		causes = append(causes, t.And(t.started, t.Not(t.Equal(after, now.values[id].Term))))
	}
	s.seen = t.withEvents(s.entered)
	s.later = t.delayed(s.entered)
	s.changes = t.Or(t.Not(t.started), t.Or(causes...))
	halted := t.halting.beforeStep
	s.possible = t.And(chosen, synchronised, t.AtMostOne(causes...), t.Implies(t.Or(causes...), t.Or(halted, t.honoursCommitment(now))))
	s.lands = t.Or(halted, t.allStay(s.entered, strictly))
	allowed := t.And(t.allStay(s.later, strictly), t.Implies(t.Less(t.Ticks(0), t.Delay), t.patient(s.entered)))
	s.waits = t.And(t.AtMost(t.Ticks(0), t.Delay), t.Or(halted, allowed))
	return s
}

// runStatements runs those of the sender, and then those of each receiver on what is left so far.
func (t *translator) runStatements(s *step) {
	var all []write
	var failures []*smt.Term
	for _, receiving := range []bool{false, true} {
		for _, a := range t.kept {
			before := s.now
			if receiving {
				before = s.entered // its locations are still those from before the move
			}
			writes, faults := t.writes(a, before, func(d model.Direction) bool { return (d == model.Receive) == receiving })
			for _, w := range writes {
				t.store(s.entered, w, w.when)
			}
			all = append(all, writes...)
			failures = append(failures, faults)
		}
	}
	s.faults = t.Or(failures...)
	s.sets = t.clocksSet(all)
}

// honoursCommitment says that if an automaton is committed, a committed one moves.
func (t *translator) honoursCommitment(now state) *smt.Term {
	committed := t.urgent(now, model.Committed)
	ways := []*smt.Term{t.Not(t.Or(committed...)), t.Bool(t.loose.commits)}
	for i, a := range t.kept {
		ways = append(ways, t.And(committed[i], t.moves(a)))
	}
	return t.Or(ways...)
}

// patient says that no location and no channel is urgent in s.
func (t *translator) patient(s state) *smt.Term {
	hurries := t.urgent(s, model.Urgent)
	if !t.net.HasUrgentChannels() {
		return t.Not(t.Or(hurries...))
	}
	e := t.enable(s)
	for c, channel := range t.net.Channels {
		if !channel.Urgent {
			continue
		}
		for _, sender := range e.senders[c] {
			others := slices.DeleteFunc(slices.Clone(e.receivers[c]), func(p party) bool { return p.automaton == sender.automaton })
			heard := t.Or(t.Bool(channel.Kind == model.Broadcast), t.Or(t.allParts(others, e.enabled)...))
			hurries = append(hurries, t.And(t.takesPart(sender, e.enabled), heard))
		}
	}
	return t.Not(t.Or(hurries...))
}
