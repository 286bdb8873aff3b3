package wave

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Selection is the lanes worth a look, most telling first.
type Selection struct {
	Lanes     []Lane
	Essential int // so many show the formula and the variables that it reads
	Needed    int // and so many also the automata that it reads
	LeftOut   int
}

// Select picks up to a limit of lanes: the parts of the formula, what they read, and whatever else changes.
func (t *Timeline) Select(limit int) Selection {
	net := t.Trace.Net
	s := Selection{Lanes: t.formulaLanes()}
	for _, part := range t.parts {
		for _, term := range t.counted(part.Formula) {
			s.Lanes = append(s.Lanes, t.termLane(term))
		}
	}
	s.Lanes = s.Lanes[:min(len(s.Lanes), limit)]
	variables, automata := t.interest()
	add := func(name string, lane func(int) Lane, id int) {
		switch {
		case slices.ContainsFunc(s.Lanes, func(l Lane) bool { return l.Name == name || strings.HasPrefix(l.Name, name+`("`) }):
		case len(s.Lanes) < limit:
			s.Lanes = append(s.Lanes, lane(id))
		default:
			s.LeftOut++
		}
	}
	addVariables := func(level interest) {
		for id, v := range net.Variables {
			// A recording may have nothing but events.
			if variables[id] == level && (v.IsShown() || v.Role == model.Event && net.Name == recording.Title) {
				add(v.Name, t.variableLane, id)
			}
		}
	}
	addAutomata := func(level interest) {
		for id, a := range net.Automata {
			if automata[id] == level {
				add(a.Name, t.automatonLane, id)
			}
		}
	}
	addVariables(read | changing)
	addVariables(read)
	s.Essential = len(s.Lanes)
	addAutomata(read | changing)
	s.Needed = len(s.Lanes)
	addAutomata(changing)
	addVariables(changing)
	if len(s.Lanes) == 0 {
		addAutomata(0)
	}
	return s
}

// interest is the reasons to draw a variable or an automaton.
type interest int

const (
	read interest = 1 << iota // by a part of the formula
	changing
)

func (t *Timeline) interest() (variables, automata []interest) {
	first := t.Pieces[0].State
	variables = make([]interest, len(first.Values))
	automata = make([]interest, len(first.Locations))
	for i := range t.Pieces {
		s := &t.Pieces[i].State
		for id, value := range s.Values {
			if value != first.Values[id] {
				variables[id] = changing
			}
		}
		for id, location := range s.Locations {
			if location != first.Locations[id] {
				automata[id] = changing
			}
		}
	}
	for _, f := range t.named() {
		reads(f, func(id model.VarID) { variables[id] |= read }, func(id int) { automata[id] |= read })
	}
	return variables, automata
}

func reads(f *mitl.Formula, variable func(model.VarID), automaton func(int)) {
	f.Walk(func(f *mitl.Formula) {
		model.Walk(f.Expr, func(e model.Expr) {
			switch e := e.(type) {
			case model.Var:
				variable(model.VarID(e))
			case model.At:
				automaton(e.Automaton)
			}
		})
	})
}

// named lists the formulas that the sentence names, with what a count counts in the place of the count.
func (t *Timeline) named() (formulas []*mitl.Formula) {
	for _, part := range t.parts {
		if terms := t.counted(part.Formula); len(terms) > 0 {
			formulas = append(formulas, terms...)
		} else {
			formulas = append(formulas, part.Formula)
		}
	}
	return formulas
}

// maxCounted is the most terms of one count that get a lane.
const maxCounted = 4

// counted lists the terms of a count over instances that hold at a mark.
func (t *Timeline) counted(f *mitl.Formula) (terms []*mitl.Formula) {
	for _, term := range f.Tallied {
		holdsAt := func(m explain.Mark) bool { return stuck.HoldsIn(t.StateAt(m.At), term) }
		if len(terms) < maxCounted && slices.ContainsFunc(t.Marks, holdsAt) {
			terms = append(terms, term)
		}
	}
	return terms
}

func (t *Timeline) termLane(f *mitl.Formula) Lane {
	lane := Lane{Name: f.Format(t.Trace.Net.FormatTime), Bool: true}
	return t.lane(lane, func(s *replay.State) int64 { return int64(model.Bool(stuck.HoldsIn(*s, f))) })
}

// Concern is a condition that the sentence names, and that is about one automaton alone.
type Concern struct {
	Automaton int
	Lane
}

// Concerns lists those of the run.
func (t *Timeline) Concerns() (concerns []Concern) {
	for _, f := range t.named() {
		owners := map[int]bool{}
		lasts := f.IsState() && !f.Uses(mitl.ClockTest, mitl.Deadlock, mitl.Timelock)
		reads(f, func(id model.VarID) {
			v := &t.Trace.Net.Variables[id]
			owners[v.Owner] = true
			lasts = lasts && v.Role != model.Event
		}, func(id int) { owners[id] = true })
		if len(owners) != 1 || owners[model.Global] || !lasts {
			continue
		}
		for owner := range owners {
			concerns = append(concerns, Concern{owner, t.termLane(f)})
		}
	}
	return concerns
}
