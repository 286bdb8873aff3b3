package lint

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// StaleGuards warns of each receiver whose guard reads a variable that a sender on its channel
// writes. Guards are read before the move, so it sees the old value, and not the one that is sent.
func StaleGuards(net *model.Network) (warnings []*source.Error) {
	writers := sendingWriters(net)
	warned := map[source.Pos]bool{}
	for a, automaton := range net.Automata {
		for _, t := range automaton.Transitions {
			if t.Sync.Direction != model.Receive {
				continue
			}
			guard := model.Transition{Guard: t.Guard}
			guard.Mentions(func(id model.VarID) {
				for _, w := range writers[id] {
					if w.automaton == a || !w.Sync.MayMeet(t.Sync) || warned[t.Pos] || len(warnings) == source.MaxMistakes {
						continue
					}
					warned[t.Pos] = true
					warnings = append(warnings, source.Errorf(t.Pos,
						"the guard %s reads %s as it was before %s writes it in the same move; test it in \"do\" with an \"if\", or send a message with a field",
						t.Text.Guard, net.Variables[id].Name, net.Automata[w.automaton].Name))
				}
			})
		}
	}
	return warnings
}

// writer is a transition that sends on a channel.
type writer struct {
	*model.Transition
	automaton int
}

// maxWriters keeps the work linear.
const maxWriters = 32

func sendingWriters(net *model.Network) map[model.VarID][]writer {
	writers := map[model.VarID][]writer{}
	for a, automaton := range net.Automata {
		for i, t := range automaton.Transitions {
			if t.Sync.Direction != model.Send {
				continue
			}
			model.Writes(t.Do, func(id model.VarID) {
				if net.Variables[id].IsShown() && len(writers[id]) < maxWriters {
					writers[id] = append(writers[id], writer{&automaton.Transitions[i], a})
				}
			}, func(model.SetClock) {})
		}
	}
	return writers
}
