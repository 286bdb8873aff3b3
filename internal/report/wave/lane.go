package wave

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Lane is one value over time.
type Lane struct {
	Name      string
	Bool      bool
	Locations []model.Location // what the values stand for, in the lane of an automaton
	Names     []string         // likewise, in that of an enum
	Changes   []Change         // in order; the first is at the start
}

// Change gives a lane its value from a cut on.
type Change struct {
	At    signal.Cut
	Value int64
}

// Unknown is the value of a formula that depends on what comes after the end of the run.
const Unknown = -1

func (l *Lane) set(at signal.Cut, value int64) {
	if last := len(l.Changes) - 1; last < 0 || l.Changes[last].Value != value {
		l.Changes = append(l.Changes, Change{at, value})
	}
}

// indexAt finds the change that is in force right after a cut.
func (l *Lane) indexAt(at signal.Cut) int {
	i, found := slices.BinarySearchFunc(l.Changes, at, func(c Change, at signal.Cut) int { return c.At.Compare(at) })
	if found {
		return i
	}
	return i - 1
}

func (l *Lane) label(value int64) string {
	if l.Locations != nil {
		return source.Fit(l.Locations[value].Name, maxLabel)
	}
	if l.Names != nil {
		return source.Fit(l.Names[value], maxLabel)
	}
	return strconv.FormatInt(value, 10)
}

// formulaLanes has a lane for each part of the formula that the explanation names.
func (t *Timeline) formulaLanes() (lanes []Lane) {
	end := t.End()
	lastPiece := t.Pieces[len(t.Pieces)-1].From
	for _, part := range t.parts {
		lane := Lane{Name: part.Formula.Format(t.Trace.Net.FormatTime), Bool: true}
		yes, no := part.True, part.False
		for at := (signal.Cut{}); at.Compare(end) < 0 || at.Compare(lastPiece) == 0 && part.Formula.IsState(); {
			next := end
			value := int64(model.Bool(len(no) == 0 || len(yes) > 0 && yes[0].From.Compare(no[0].From) < 0))
			switch set := [...]*signal.Set{&no, &yes}[value]; {
			case len(*set) == 0:
				value = Unknown
			case (*set)[0].From.Compare(at) > 0:
				next = (*set)[0].From
				value = Unknown
			default:
				next = (*set)[0].To
				*set = (*set)[1:]
			}
			lane.set(at, value)
			if next.Compare(at) <= 0 {
				break
			}
			at = next
		}
		lanes = append(lanes, lane)
	}
	return lanes
}

// lane follows a value that depends on locations and variables alone.
func (t *Timeline) lane(lane Lane, value func(*replay.State) int64) Lane {
	for i := range t.Pieces {
		lane.set(t.Pieces[i].From, value(&t.Pieces[i].State))
	}
	return lane
}

func (t *Timeline) variableLane(id int) Lane {
	v := t.Trace.Net.Variables[id]
	return t.lane(Lane{Name: v.Name, Bool: v.Bool, Names: v.Names}, func(s *replay.State) int64 { return s.Values[id] })
}

func (t *Timeline) automatonLane(id int) Lane {
	a := t.Trace.Net.Automata[id]
	return t.lane(Lane{Name: a.Name, Locations: a.Locations}, func(s *replay.State) int64 { return int64(s.Locations[id]) })
}

// Selection is the lanes worth a look, most telling first.
type Selection struct {
	Lanes     []Lane
	Essential int // so many show the formula and the variables that it reads
	LeftOut   int
}

// Select picks up to a limit of lanes: the parts of the formula, what they read, and whatever else changes.
func (t *Timeline) Select(limit int) Selection {
	net := t.Trace.Net
	s := Selection{Lanes: t.formulaLanes()}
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
	for _, part := range t.parts {
		part.Formula.Walk(func(f *mitl.Formula) {
			model.Walk(f.Expr, func(e model.Expr) {
				switch e := e.(type) {
				case model.Var:
					variables[e] |= read
				case model.At:
					automata[e.Automaton] |= read
				}
			})
		})
	}
	return variables, automata
}
