// Package stuck says why nothing can move in a state. It works on concrete times through the
// replay, and so checks the zone engine's deadlocks as well as explaining them.
package stuck

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Explain reports whether no automaton can move in a state, now or after any delay, however the
// signals change. It gives one sentence for each way out that is closed, even if others are open.
//
// Under simultaneous semantics, a state in which time can pass is taken to lie inside a delay, so
// that a step may follow at once. One in which it cannot has just been entered, and no step can follow.
func Explain(state replay.State) (reasons []string, deadlocked bool) {
	f := foresee(state)
	deadlocked = !f.canMove()
	for a, automaton := range state.Net.Automata {
		location, ways := state.Location(a), 0
		for i, t := range automaton.Transitions {
			if t.From != state.Locations[a] {
				continue
			}
			ways++
			if why := f.whyNot(model.Move{Automaton: a, Transition: i}); why != "" {
				reasons = append(reasons, fmt.Sprintf("%s cannot go from %s to %s%s: %s.",
					automaton.Name, location.Name, automaton.Locations[t.To].Name, place(t.Pos), why))
			}
		}
		if ways == 0 {
			reasons = append(reasons, fmt.Sprintf("%s is in %s%s, which no transition leaves.", automaton.Name, location.Name, place(location.Pos)))
		}
	}
	return reasons, deadlocked
}

func place(pos source.Pos) string {
	if pos.File != "" {
		pos = source.Pos{File: pos.File, Line: pos.Line}
	}
	if text := pos.String(); text != "" {
		return " (" + text + ")"
	}
	return ""
}
