package conform

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// column is what one track of a recording shows of the network.
type column struct {
	recording.Track
	automaton int         // if the track is one
	locations []int64     // for each of the track's, that of the automaton
	expr      model.Expr  // a variable, a signal, a label or an event; nil for an automaton
	signal    model.VarID // or noSignal
}

const noSignal model.VarID = -1

// isEvent reports whether the column is the name of some transitions. It is 0 in every state, and
// each of its changes is to 1.
func (c *column) isEvent() bool { return c.Kind == recording.Instant }

// read returns the column's value in a state. None of its kinds of expression can fault.
func (c *column) read(s replay.State) int64 {
	if c.expr == nil {
		return int64(s.Locations[c.automaton])
	}
	value, _ := s.Eval(c.expr)
	return value
}

// valueOf returns an event's value as the network has it.
func (c *column) valueOf(e recording.Event) int64 {
	switch c.Kind {
	case recording.Automaton:
		return c.locations[e.Value]
	case recording.Instant:
		return 1
	}
	return e.Value
}

func bind(r *recording.Recording, net *model.Network) ([]column, error) {
	if len(r.Tracks) == 0 {
		return nil, recording.ErrEmpty
	}
	columns := make([]column, len(r.Tracks))
	for i, t := range r.Tracks {
		columns[i] = column{Track: t, signal: noSignal}
		resolve := columns[i].bindValue
		switch t.Kind {
		case recording.Automaton:
			resolve = columns[i].bindAutomaton
		case recording.Instant:
			resolve = columns[i].bindEvent
		}
		if err := resolve(net); err != nil {
			return nil, &source.Error{Pos: r.Origin(i), Message: err.Error()}
		}
	}
	return columns, nil
}

func (c *column) bindAutomaton(net *model.Network) error {
	c.automaton = slices.IndexFunc(net.Automata, func(a model.Automaton) bool { return a.Name == c.Name })
	if c.automaton < 0 {
		var names []string
		for _, a := range net.Automata {
			names = append(names, a.Name)
		}
		return fmt.Errorf("the model has no automaton %s%s", c.Name, choices(c.Name, names))
	}
	var names []string
	for _, l := range net.Automata[c.automaton].Locations {
		names = append(names, l.Name)
	}
	c.locations = make([]int64, len(c.Locations))
	for i, name := range c.Locations[1:] {
		c.locations[i+1] = int64(slices.Index(names, name))
		if c.locations[i+1] < 0 {
			return fmt.Errorf("the model's %s has no location %s%s", c.Name, name, choices(name, names))
		}
	}
	return nil
}

func (c *column) bindEvent(net *model.Network) error {
	value, _ := c.Path.In(net.Names).(model.Value)
	if value.Expr == nil || !net.ReadsEvent(value.Expr) {
		var names []string
		for _, v := range net.Variables {
			if v.Role == model.Event {
				names = append(names, v.Name)
			}
		}
		return fmt.Errorf("the model has no transition named %s%s", c.Name, choices(c.Name, names))
	}
	c.expr = value.Expr
	return nil
}

func (c *column) bindValue(net *model.Network) error {
	value, _ := c.Path.In(net.Names).(model.Value)
	if value.Expr != nil && net.ReadsEvent(value.Expr) {
		return fmt.Errorf("%s is an event in the model; record it with Event", c.Name)
	}
	if _, constant := value.Expr.(model.Const); value.Expr == nil || constant {
		names := map[string]bool{}
		for _, v := range net.Variables {
			if v.IsShown() {
				names[v.Name] = true
			}
		}
		return fmt.Errorf("the model has no variable, signal or label %s%s", c.Name, choices(c.Name, slices.Sorted(maps.Keys(names))))
	}
	switch {
	case value.Bool && c.Kind != recording.Boolean:
		return fmt.Errorf("%s is a Boolean in the model; record it with Set", c.Name)
	case !value.Bool && c.Kind == recording.Boolean:
		return fmt.Errorf("%s is a number in the model; record it with SetInt", c.Name)
	}
	if id, ok := value.Expr.(model.Var); ok && net.Variables[id].Role == model.Signal {
		c.signal = model.VarID(id)
	}
	c.expr = value.Expr
	return nil
}

func choices(name string, names []string) string {
	const listed = 8
	if cure := source.Suggest(name, names); cure != "" {
		return cure
	}
	if len(names) == 0 {
		return "; add it to the model, or do not record it"
	}
	if len(names) > listed {
		names = append(names[:listed:listed], "...")
	}
	return "; it has " + strings.Join(names, ", ")
}

// change is an event that gives a column another value, or that is the occurrence of one.
type change struct {
	time   int64 // in ticks
	column int
	value  int64
	event  int // its index in the recording
}

// script is what a run must show.
type script struct {
	recording *recording.Recording
	columns   []column
	initial   replay.State // with the signals that the recording starts with
	changes   []change
	end       int64 // in ticks

	events map[model.VarID]int // the column of each event that has one
	read   int                 // events of the recording
	values []int64             // of the columns, after those
}

func newScript(r *recording.Recording, n *network) (script, error) {
	columns, err := bind(r, n.net)
	if err != nil {
		return script{}, err
	}
	s := script{recording: r, columns: columns, initial: replay.Initial(n.net), events: map[model.VarID]int{}}
	s.values = s.view(s.initial)
	for i, c := range columns {
		if c.isEvent() {
			s.events[model.VarID(c.expr.(model.Var))] = i
		}
	}
	return s, s.extend(n, true)
}

// extend takes in what has been recorded since it was last called. Only the first part can say
// which signals the run starts with.
func (s *script) extend(n *network, first bool) error {
	r := s.recording
	if r.End >= n.duration(graph.MaxTicks-n.longest) {
		return errTooLong
	}
	s.end = int64(r.End) * n.nanosecond
	recorded := make([]bool, len(s.columns))
	for ; s.read < len(r.Events); s.read++ {
		e := r.Events[s.read]
		c := &s.columns[e.Track]
		if c.Kind == recording.Automaton && int(e.Value) >= len(c.locations) {
			c.Track = r.Tracks[e.Track]
			if err := c.bindAutomaton(n.net); err != nil {
				return &source.Error{Pos: recording.Place(e.Caller), Message: err.Error()}
			}
		}
		opens := first && e.Time == 0 && (n.simultaneous() || len(s.changes) == 0 && !recorded[e.Track])
		if c.signal != noSignal && opens {
			s.initial.Values[c.signal] = e.Value
		} else if c.valueOf(e) != s.values[e.Track] {
			s.changes = append(s.changes, change{int64(e.Time) * n.nanosecond, e.Track, c.valueOf(e), s.read})
		}
		if !c.isEvent() {
			s.values[e.Track] = c.valueOf(e)
		}
		recorded[e.Track] = true
	}
	return nil
}

// eventOf returns the column of a transition's name, or -1 if it has none or that is hidden.
func (s *script) eventOf(t *model.Transition) int {
	column, shown := s.events[t.Event]
	if t.Name == "" || !shown {
		return -1
	}
	return column
}

// view returns the value of each column in a state.
func (s *script) view(state replay.State) []int64 {
	values := make([]int64, len(s.columns))
	for i := range s.columns {
		values[i] = s.columns[i].read(state)
	}
	return values
}

// columnOf returns the column of a signal, or -1 if it is hidden.
func (s *script) columnOf(signal model.VarID) int {
	return slices.IndexFunc(s.columns, func(c column) bool { return c.signal == signal })
}

// instant returns the changes from one on that share its time, up to a limit.
func (s *script) instant(from, limit int) []change {
	to := from
	for to < len(s.changes) && to-from < limit && s.changes[to].time == s.changes[from].time {
		to++
	}
	return s.changes[from:to]
}

// appendMade appends what the recording would show of a step: its events, and then the columns in
// which two views differ, with their later values.
func (s *script) appendMade(made []change, moves []graph.Move, before, after []int64) []change {
	for _, m := range moves {
		if column := s.eventOf(m.Transition); column >= 0 {
			made = append(made, change{column: column, value: 1})
		}
	}
	for i, value := range after {
		if value != before[i] {
			made = append(made, change{column: i, value: value})
		}
	}
	return made
}

// begins reports whether the recorded changes begin with just those that were made, in any order.
func begins(recorded, made []change) bool {
	return len(made) <= len(recorded) && !slices.ContainsFunc(made, func(m change) bool {
		return !slices.ContainsFunc(recorded[:len(made)], func(r change) bool { return r.column == m.column && r.value == m.value })
	})
}
