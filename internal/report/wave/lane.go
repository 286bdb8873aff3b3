package wave

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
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

// ChangeAt returns the change that is in force right after a cut.
func (l *Lane) ChangeAt(at signal.Cut) Change { return l.Changes[l.indexAt(at)] }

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
