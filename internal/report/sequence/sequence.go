// Package sequence turns a run into a sequence diagram: a lifeline for each automaton, and a row for
// each step, with time going down.
//
// A message is an arrow in the row of its arrival, which knows the row that sent it. A page draws it
// from one to the other. Text has no slanted lines, so it draws the arrow level, and tells of the
// sending only where the sender has done something else in between.
package sequence

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// None stands for no step, and for no automaton.
const None = -1

// Diagram is a run, or some of its steps.
type Diagram struct {
	Net       *model.Network
	Lifelines []int // the automata that take part, or that the explanation names, in order
	Rows      []Row
}

// Row is a step, a moment that the explanation names, or a remark between two steps.
type Row struct {
	Step   int // or None
	At     signal.Cut
	Remark string
	Mark   string // the name of the moment that the row leads to

	Arrows   []Arrow
	Notes    []Note
	Sendings []Sending
}

// Arrow is the arrival of a message, or a synchronisation on a channel.
type Arrow struct {
	From  int
	To    []int // several for a broadcast channel
	Label string
	Kind  Kind
	Start int    // the row that it leaves from
	Why   string // it is dropped or waits, as WhyNotTaken has it

	// Sent is the time of the sending, if that is not the last thing that the sender has done.
	Sent string
}

// Kind is how an arrow ends.
type Kind string

// The kinds of arrow.
const (
	Channel  Kind = "channel"
	Received Kind = "received"
	Dropped  Kind = "dropped"
	Deferred Kind = "deferred"
	Lost     Kind = "lost"
	Released Kind = "released" // the wait of a deferred message, along its receiver's lifeline
)

// Note is what an automaton does in a step, or what happens to it.
type Note struct {
	Automaton int // None for a change that belongs to nobody
	Text      string
	Moves     bool
	Changes   []string // as in term = 1
}

// Sending is a message with all who are sent it in one step.
type Sending struct {
	From     int
	To       []int
	Label    string
	Underway []int // the receivers for which no row has an arrival
	Distant  bool  // the sender moves on before one of the arrivals
}

// New draws the steps that some rows name. It adds the marks of the timeline.
func New(line *wave.Timeline, rows []Row) *Diagram {
	d := &Diagram{Net: line.Trace.Net, Rows: withMarks(line, rows)}
	for i := range d.Rows {
		if row := &d.Rows[i]; row.Step != None {
			row.addMoves(&line.Trace.Frames[row.Step])
			row.addChannels(&line.Trace.Frames[row.Step], i)
		}
	}
	d.addMessages(line.Trace)
	for _, c := range line.Concerns() {
		d.Lifelines = append(d.Lifelines, c.Automaton)
	}
	d.addLifelines()
	return d
}

// Communicates reports whether a message is sent in a run, or a channel used.
func Communicates(t *replay.Trace) bool {
	return len(t.Messages()) > 0 || slices.ContainsFunc(t.Frames, func(f replay.Frame) bool {
		return slices.ContainsFunc(f.Moves, func(m model.Move) bool { return f.Before.Transition(m).Sync.Direction == model.Send })
	})
}

// withMarks gives each row its place in time, and each mark a row.
func withMarks(line *wave.Timeline, rows []Row) []Row {
	rows = slices.Clone(rows)
	var at signal.Cut
	for i := range rows {
		if rows[i].Step != None {
			at = line.Steps[rows[i].Step]
		}
		rows[i].At = at
	}
	for _, m := range line.Marks {
		next := slices.IndexFunc(rows, func(r Row) bool { return r.At.Compare(m.At) > 0 })
		if next < 0 {
			next = len(rows)
		}
		for next > 1 && next < len(rows) && rows[next-1].Remark != "" && rows[next-1].At.Compare(m.At) == 0 {
			next--
		}
		if last := &rows[next-1]; last.Step > 0 && last.At.Compare(m.At) == 0 {
			last.Mark = m.Label
		} else {
			rows = slices.Insert(rows, next, Row{Step: None, At: m.At, Mark: m.Label})
		}
	}
	return rows
}

func (d *Diagram) addLifelines() {
	for _, row := range d.Rows {
		for _, a := range row.Arrows {
			d.Lifelines = append(append(d.Lifelines, a.From), a.To...)
		}
		for _, s := range row.Sendings {
			d.Lifelines = append(d.Lifelines, s.To...)
		}
		for _, n := range row.Notes {
			d.Lifelines = append(d.Lifelines, n.Automaton)
		}
	}
	slices.Sort(d.Lifelines)
	d.Lifelines = slices.DeleteFunc(slices.Compact(d.Lifelines), func(a int) bool { return a == None })
}

// Names returns those of the lifelines. A name that is too long loses its middle, since instances differ
// at the end, unless two would then be the same.
func (d *Diagram) Names(width int) []string {
	var whole, short []string
	for _, a := range d.Lifelines {
		name := []rune(d.Net.Automata[a].Name)
		whole = append(whole, string(name))
		if keep := max(width, shortestName) - 1; len(name) > keep+1 {
			name = slices.Concat(name[:keep/2], []rune("…"), name[len(name)-(keep+1)/2:])
		}
		short = append(short, string(name))
	}
	if len(slices.Compact(slices.Sorted(slices.Values(short)))) < len(short) {
		return whole
	}
	return short
}

// shortestName is how many characters any name may keep.
const shortestName = 12

// Column returns the position of an automaton among the lifelines, or None.
func (d *Diagram) Column(automaton int) int { return slices.Index(d.Lifelines, automaton) }

// Starts reports whether an automaton is the sender on a channel in a row.
func (r *Row) Starts(automaton int) bool {
	return slices.ContainsFunc(r.Arrows, func(a Arrow) bool { return a.Kind == Channel && a.From == automaton })
}

// IsEmpty reports whether a row has nothing to show, as the start of most runs.
func (r *Row) IsEmpty() bool {
	return r.Remark == "" && r.Mark == "" && len(r.Arrows)+len(r.Notes) == 0
}
