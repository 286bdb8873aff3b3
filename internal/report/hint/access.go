package hint

import (
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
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
	model.Walk(e, func(e model.Expr) {
		markVariables(a.mentions, e)
		switch e := e.(type) {
		case model.Assign:
			markVariables(a.writes, e.Target)
		case model.At:
			a.locations[e.Automaton] = true
		}
	})
}

func markVariables(set map[model.VarID]bool, e model.Expr) {
	switch e := e.(type) {
	case model.Var:
		set[model.VarID(e)] = true
	case model.Element:
		for i := range e.Span {
			set[e.First+model.VarID(i)] = true
		}
	}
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
