// Package stuck says why nothing can move in a state, or why time stops there. It works on concrete
// times through the replay, and so checks what the zone engine finds as well as explaining it.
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
// that a step may follow at once. In one in which it cannot, no step can follow; see IsLastInstant.
func Explain(state replay.State) (reasons []string, deadlocked bool) {
	f := Judge{}.futureOf(state, MayChange)
	for a := range state.Locations {
		reasons = append(reasons, f.closedWays(a)...)
	}
	return reasons, !f.canMove()
}

// IsLastInstant reports whether a simultaneous run has waited for as long as an invariant allows.
// A step could follow that delay, so the run is stuck only if an automaton is Cornered.
func IsLastInstant(t *replay.Trace) bool {
	return !t.Stops() && Judge{}.futureOf(t.Final, Held).isOver()
}

// closedWays says why each transition of an automaton is closed, if it is.
func (f *future) closedWays(a int) (reasons []string) {
	automaton := &f.now.Net.Automata[a]
	location := f.now.Location(a)
	ways := 0
	for i, t := range automaton.Transitions {
		if t.From != f.now.Locations[a] || t.Arrival != nil {
			continue
		}
		ways++
		if why := f.whyNot(model.Move{Automaton: a, Transition: i}); why != "" {
			reasons = append(reasons, fmt.Sprintf("%s cannot go from %s to %s%s: %s.",
				automaton.Name, location.Name, automaton.Locations[t.To].Name, cite(t.Pos), why))
		}
	}
	if ways == 0 {
		reasons = append(reasons, fmt.Sprintf("%s is in %s%s, which no transition leaves.", automaton.Name, location.Name, cite(location.Pos)))
	}
	return reasons
}

// cite writes a line of the model in parentheses.
func cite(pos source.Pos) string {
	if pos.File != "" {
		pos = source.Pos{File: pos.File, Line: pos.Line}
	}
	if text := pos.String(); text != "" {
		return " (" + text + ")"
	}
	return ""
}
