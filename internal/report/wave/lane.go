// Package wave turns a trace into lanes of values over time, and lays them out as a waveform.
package wave

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/replay"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/signal"
)

// Lane is one value over time.
type Lane struct {
	Name      string
	Bool      bool
	Locations []model.Location // what the values stand for, in the lane of an automaton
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
		return shorten(l.Locations[value].Name, maxLabel)
	}
	return strconv.FormatInt(value, 10)
}

// Timeline is a trace with its explanation, ready to be drawn.
type Timeline struct {
	Trace  *replay.Trace
	Pieces []signal.Piece // with a loop repeated until it covers the marks
	Marks  []explain.Mark // in order

	parts []explain.Part
}

// maxUnrolled bounds the pieces that repeating a loop adds.
const maxUnrolled = 10_000

// New prepares a trace for drawing.
func New(t *replay.Trace, e explain.Explanation) *Timeline {
	line := &Timeline{Trace: t, Pieces: signal.Pieces(t), Marks: slices.Clone(e.Marks), parts: e.Parts}
	slices.SortFunc(line.Marks, func(a, b explain.Mark) int { return a.At.Compare(b.At) })
	if loop := t.Run.Loop; loop != nil && !loop.Zeno && len(line.Marks) > 0 {
		line.unroll(line.Marks[len(line.Marks)-1].At)
	}
	line.Marks = slices.DeleteFunc(line.Marks, func(m explain.Mark) bool { return m.At.Time.Cmp(line.End().Time) > 0 })
	return line
}

// End is where the drawing stops.
func (t *Timeline) End() signal.Cut { return t.Pieces[len(t.Pieces)-1].To }

func (t *Timeline) unroll(upTo signal.Cut) {
	start := signal.Cut{Time: t.Trace.Frames[t.Trace.Run.Loop.From].Time, Index: signal.After}
	period := t.Trace.Run.End.Sub(start.Time)
	next := slices.IndexFunc(t.Pieces, func(p signal.Piece) bool { return p.To.Compare(start) > 0 })
	if !slices.ContainsFunc(t.Pieces[next:], func(p signal.Piece) bool { return !slices.Equal(p.State.Values, t.Trace.Final.Values) }) &&
		!slices.ContainsFunc(t.Trace.Frames[t.Trace.Run.Loop.From:], func(f replay.Frame) bool { return len(f.Moves) > 0 }) {
		// Nothing happens in this loop, however often it repeats.
		if last := &t.Pieces[len(t.Pieces)-1]; upTo.Compare(last.To) > 0 {
			last.To = signal.Cut{Time: upTo.Time, Index: signal.After}
		}
		return
	}
	for limit := next + maxUnrolled; next < limit && t.End().Time.Cmp(upTo.Time) < 0 || t.End().Index != signal.After; next++ {
		p := t.Pieces[next]
		// The first piece of a round can have begun before it.
		p.State = p.State.Later(t.End().Time.Sub(period).Sub(p.From.Time))
		p.From, p.To.Time = t.End(), p.To.Time.Add(period)
		t.Pieces = append(t.Pieces, p)
	}
}

// StateAt returns the state right after a cut.
func (t *Timeline) StateAt(at signal.Cut) replay.State {
	i, starts := slices.BinarySearchFunc(t.Pieces, at, func(p signal.Piece, c signal.Cut) int { return p.From.Compare(c) })
	if !starts {
		i--
	}
	return t.Pieces[i].State.Later(at.Time.Sub(t.Pieces[i].From.Time))
}

// FormulaLanes has a lane for each part of the formula that the explanation names.
func (t *Timeline) FormulaLanes() (lanes []Lane) {
	end := t.End()
	lastPiece := t.Pieces[len(t.Pieces)-1].From
	for _, part := range t.parts {
		lane := Lane{Name: part.Formula.Format(t.Trace.Net.FormatTime), Bool: true}
		yes, no := part.True, part.False
		for at := (signal.Cut{}); at.Compare(end) < 0 || at.Compare(lastPiece) == 0 && part.Formula.IsState(); {
			next, value := end, int64(model.Bool(len(no) == 0 || len(yes) > 0 && yes[0].From.Compare(no[0].From) < 0))
			switch set := [...]*signal.Set{&no, &yes}[value]; {
			case len(*set) == 0:
				value = Unknown
			case (*set)[0].From.Compare(at) > 0:
				next, value = (*set)[0].From, Unknown
			default:
				next, *set = (*set)[0].To, (*set)[1:]
			}
			if lane.set(at, value); next.Compare(at) <= 0 {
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
	return t.lane(Lane{Name: v.Name, Bool: v.Bool}, func(s *replay.State) int64 { return s.Values[id] })
}

func (t *Timeline) automatonLane(id int) Lane {
	a := t.Trace.Net.Automata[id]
	return t.lane(Lane{Name: a.Name, Locations: a.Locations}, func(s *replay.State) int64 { return int64(s.Locations[id]) })
}

// Lanes returns the lanes worth a look, most telling first and up to a limit, and how many more
// there are: the parts of the formula, what they read, and whatever else changes.
func (t *Timeline) Lanes(limit int) (lanes []Lane, more int) {
	net := t.Trace.Net
	lanes = t.FormulaLanes()
	variables, automata := t.interest()
	add := func(name string, lane func(int) Lane, id int) {
		switch {
		case slices.ContainsFunc(lanes, func(l Lane) bool { return l.Name == name }):
		case len(lanes) < limit:
			lanes = append(lanes, lane(id))
		default:
			more++
		}
	}
	for _, level := range []interest{read | changing, read, changing} {
		for id, a := range net.Automata {
			if automata[id] == level && level&changing != 0 {
				add(a.Name, t.automatonLane, id)
			}
		}
		for id, v := range net.Variables {
			if variables[id] == level && v.Role != model.Scratch {
				add(v.Name, t.variableLane, id)
			}
		}
	}
	if len(lanes) == 0 {
		for id, a := range net.Automata {
			add(a.Name, t.automatonLane, id)
		}
	}
	return lanes, more
}

// interest is the reasons to draw a variable or an automaton.
type interest int

const (
	read interest = 1 << iota // by a part of the formula
	changing
)

func (t *Timeline) interest() (variables, automata []interest) {
	first := t.Pieces[0].State
	variables, automata = make([]interest, len(first.Values)), make([]interest, len(first.Locations))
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

// StepCuts returns, for each step of the trace, the cut at which it takes effect.
func (t *Timeline) StepCuts() []signal.Cut {
	cuts := make([]signal.Cut, len(t.Trace.Frames))
	for i := 1; i < len(cuts); i++ {
		f := &t.Trace.Frames[i]
		if cuts[i].Time = f.Time; f.Time.Equal(cuts[i-1].Time) {
			cuts[i].Index = cuts[i-1].Index
		}
		if t.Trace.Net.Semantics == model.Interleaved && (len(f.Moves) > 0 || !f.Before.SameDiscrete(f.Entered)) {
			cuts[i].Index++
		}
	}
	return cuts
}
