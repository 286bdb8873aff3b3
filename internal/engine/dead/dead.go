// Package dead rewrites a network so that it forgets the values which nothing will read.
//
// A variable is dead if it is sure to be written before it is next read. States that differ only in
// dead variables can do just the same, and yet a search would store them all. In
//
//	idle -> busy: receive c, do packet = wire      busy -> idle: do out = packet
//
// packet is dead in idle, so the second transition gets `packet = 0` added. If each sender on c writes
// wire, then that is dead in every state, and the first transition gets `wire = 0`.
//
// The new network has the same transitions, and any run of one is a run of the other. But a loop of
// the new one may start and end with different values in the old.
package dead

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Forget returns a network that gives dead variables their initial values. Those that some observed
// expressions mention are never dead.
func Forget(net *model.Network, observed []model.Expr) *model.Network {
	a := analyse(net, observed)
	forgetful := *net
	forgetful.Automata = slices.Clone(net.Automata)
	resets := map[model.Move]model.Seq{}
	for id, v := range net.Variables {
		for _, m := range a.forgetters(model.VarID(id)) {
			resets[m] = append(resets[m], model.Assign{Target: model.Var(id), Value: model.Const(v.Initial)})
		}
	}
	if len(resets) == 0 {
		return net
	}
	for i := range forgetful.Automata {
		forgetful.Automata[i].Transitions = slices.Clone(net.Automata[i].Transitions)
	}
	for m, statements := range resets {
		t := forgetful.Transition(m)
		if t.Do != nil {
			statements = slices.Insert(statements, 0, t.Do)
		}
		t.Do = statements
	}
	return &forgetful
}

// forgetters lists the transitions after which a variable is dead, and may not have its initial value.
func (a *analysis) forgetters(id model.VarID) []model.Move {
	v, u := &a.net.Variables[id], &a.uses[id]
	switch {
	case v.Role != model.Stored || v.Hidden || u.observed || len(u.writers) == 0:
		return nil
	case !u.shared:
		return a.localForgetters(u)
	case a.net.Semantics != model.Interleaved:
		return nil
	case a.isOnlyHandedOver(u):
		// A sender must leave the value to its receiver.
		isSender := func(m model.Move) bool { return a.net.Transition(m).Sync.Direction == model.Send }
		return slices.DeleteFunc(slices.Concat(u.writers, u.statementReaders), isSender)
	}
	return a.windowForgetters(u)
}

// localForgetters is forgetters for a variable that only one automaton mentions. It is live where it is
// read, and wherever a transition leads from that may leave it alone.
func (a *analysis) localForgetters(u *use) (moves []model.Move) {
	automaton := &a.net.Automata[u.owner]
	live := make([]bool, len(automaton.Locations))
	for _, l := range u.locations {
		live[l] = true
	}
	for _, m := range u.statementReaders {
		live[a.net.Transition(m).From] = true
	}
	for changed := true; changed; {
		changed = false
		for i, t := range automaton.Transitions {
			if live[t.To] && !live[t.From] && !u.sureWriters[model.Move{Automaton: u.owner, Transition: i}] {
				live[t.From] = true
				changed = true
			}
		}
	}
	for i, t := range automaton.Transitions {
		m := model.Move{Automaton: u.owner, Transition: i}
		if !live[t.To] && (live[t.From] || slices.Contains(u.writers, m)) {
			moves = append(moves, m)
		}
	}
	return moves
}

// isOnlyHandedOver reports whether each read of a variable sees what the sender of the same binary
// synchronisation, or the reader itself, has just written.
func (a *analysis) isOnlyHandedOver(u *use) bool {
	mayLeaveIt := func(sender model.Move) bool { return !u.sureWriters[sender] }
	return len(u.locations) == 0 && !slices.ContainsFunc(u.statementReaders, func(m model.Move) bool {
		return !a.receivesAlone(m) || slices.ContainsFunc(a.exits.Partners(m), mayLeaveIt)
	})
}
