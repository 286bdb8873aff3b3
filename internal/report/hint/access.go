package hint

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// access is what some expressions may touch.
type access struct {
	mentions, writes map[model.VarID]bool
	locations        map[int]bool // the automata whose locations they read
}

func newAccess() access {
	return access{map[model.VarID]bool{}, map[model.VarID]bool{}, map[int]bool{}}
}

func (a access) add(e model.Expr) {
	model.Mentions(e, func(id model.VarID) { a.mentions[id] = true })
	model.Writes(e, func(id model.VarID) { a.writes[id] = true }, func(model.SetClock) {})
	model.Locations(e, func(at model.At) { a.locations[at.Automaton] = true })
}

func (a access) addFormula(f *mitl.Formula) { f.Walk(func(g *mitl.Formula) { a.add(g.Expr) }) }

func (a access) addTransition(t *model.Transition) {
	for _, clause := range t.Guard {
		a.add(clause.If)
	}
	a.add(t.Sync.Offset)
	a.add(t.Do)
}

// feeds reports whether a writes something that other mentions.
func (a access) feeds(other access) bool {
	for id := range a.writes {
		if other.mentions[id] {
			return true
		}
	}
	return false
}

// influences lists the automata that can change the value of f from s on, the nearest causes first.
func influences(f *mitl.Formula, s replay.State) (found []int) {
	read := newAccess()
	read.addFormula(f)
	accesses := make([]access, len(s.Net.Automata))
	for id, automaton := range s.Net.Automata {
		accesses[id] = newAccess()
		for i := range automaton.Transitions {
			accesses[id].addTransition(&automaton.Transitions[i])
		}
		raises := slices.ContainsFunc(automaton.Transitions, func(t model.Transition) bool { return t.Name != "" && read.mentions[t.Event] })
		if raises || read.locations[id] || accesses[id].feeds(read) {
			found = append(found, id)
		}
	}
	// Each of those waits for whoever can open a way out of its location.
	for i := 0; i < len(found); i++ {
		waiting := found[i]
		for _, t := range s.Net.Automata[waiting].Transitions {
			if t.From != s.Locations[waiting] {
				continue
			}
			needs := newAccess()
			for _, clause := range t.Guard {
				needs.add(clause.If)
			}
			answers := func(other model.Transition) bool {
				return t.Sync.MayMeet(other.Sync) && t.Sync.Direction != other.Sync.Direction
			}
			for id, other := range s.Net.Automata {
				if !slices.Contains(found, id) && (needs.locations[id] || accesses[id].feeds(needs) || slices.ContainsFunc(other.Transitions, answers)) {
					found = append(found, id)
				}
			}
		}
	}
	return found
}
