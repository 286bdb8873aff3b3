package dead

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A receiver's guard cannot see what its sender writes. So Uppaal models fill a shared variable one
// move earlier, and send from a committed location:
//
//	idle -> ready: do wire = packet      ready -> idle: send c      (receiver) guard wire > 0, receive c
//
// A receiver's reads matter only while a sender is ready, so they count as the sender's. The window
// of a variable is the locations from which an automaton may read it before it writes it. If they are
// all committed, and only entered while nobody is committed, at most one automaton is in the window.
// The variable is then dead once that one has left.

type window map[model.At]bool

// windowForgetters is forgetters for a shared variable that has such a window.
func (a *analysis) windowForgetters(u *use) (moves []model.Move) {
	live := a.windowOf(u)
	leaves := func(m model.Move) bool {
		t := a.net.Transition(m)
		return live[model.At{Automaton: m.Automaton, Location: t.From}] && !live[model.At{Automaton: m.Automaton, Location: t.To}]
	}
	stays := func(m model.Move) bool { return !leaves(m) }
	for id := 0; id < len(a.net.Automata) && len(live) > 0; id++ {
		for i, t := range a.net.Automata[id].Transitions {
			m := model.Move{Automaton: id, Transition: i}
			isLast := t.Sync.Direction == model.Internal || a.receivesAlone(m)
			if isLast && leaves(m) || a.receivesAlone(m) && !slices.ContainsFunc(a.exits.Partners(m), stays) {
				moves = append(moves, m)
			}
		}
	}
	return moves
}

// windowOf returns nil unless at most one automaton at a time can be in the window.
func (a *analysis) windowOf(u *use) window {
	if u.inInvariant {
		return nil
	}
	live := window{}
	var pending []model.At
	isCommitted := func(at model.At) bool {
		return a.net.Automata[at.Automaton].Locations[at.Location].Urgency == model.Committed
	}
	add := func(m model.Move) (ok bool) {
		at := model.At{Automaton: m.Automaton, Location: a.net.Transition(m).From}
		if !live[at] {
			live[at] = true
			pending = append(pending, at)
		}
		return isCommitted(at) && at.Location != a.net.Automata[at.Automaton].Initial
	}
	for _, m := range slices.Concat(u.testers, u.statementReaders) {
		readers := []model.Move{m}
		if a.receivesAlone(m) && !a.testMayFault(m) {
			readers = a.exits.Partners(m)
		}
		for _, reader := range readers {
			if !add(reader) {
				return nil
			}
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		at := pending[0]
		for i, t := range a.net.Automata[at.Automaton].Transitions {
			m := model.Move{Automaton: at.Automaton, Transition: i}
			opens := u.sureWriters[m] && t.Sync.Direction == model.Internal && !isCommitted(model.At{Automaton: at.Automaton, Location: t.From})
			if t.To == at.Location && !opens && !add(m) {
				return nil
			}
		}
	}
	return live
}

// receivesAlone reports whether m receives on a binary channel.
func (a *analysis) receivesAlone(m model.Move) bool {
	t := a.net.Transition(m)
	return t.Sync.Direction == model.Receive && !slices.ContainsFunc(a.net.ChannelsOf(t), func(c model.Channel) bool { return c.Kind != model.Binary })
}

// testMayFault reports whether the guard or the channel of m may, which takes no sender.
func (a *analysis) testMayFault(m model.Move) bool {
	test := *a.net.Transition(m)
	test.Do = nil
	alone := *a.net
	alone.Automata = []model.Automaton{{Transitions: []model.Transition{test}}}
	return alone.MayFault(nil)
}
