package tatest

import (
	"math/big"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/spec"
)

// Trace is one run of a network, with all that a replay needs. Times are exact, and are in seconds
// if the model uses durations.
type Trace struct {
	Steps []Step   `json:"steps"` // step 0 is the initial state
	End   *big.Rat `json:"end"`
	Loop  *Loop    `json:"loop"` // nil if the run need not go on after End
}

// Step is what happens at one instant, or under interleaved semantics one move.
type Step struct {
	Time  *big.Rat `json:"time"`
	Moves []Move   `json:"moves"`

	// Variables has each variable and signal after the step. A Boolean is 0 or 1.
	Variables map[string]int64 `json:"variables"`

	// Instant has the signals whose value at the step's very instant differs from that after it.
	Instant map[string]int64 `json:"instant,omitempty"`

	// Arrival is set if a message is received, dropped, deferred or lost. Only the first has a move.
	Arrival *Arrival `json:"arrival,omitempty"`
	// Sent has the messages that the moves send.
	Sent []Message `json:"sent,omitempty"`
}

// Message is a message from one automaton to another.
type Message struct {
	Network string `json:"network"`
	From    string `json:"from"`
	To      string `json:"to"`
	Text    string `json:"text"` // its name and fields, as in Grant(term 1)
}

// Arrival is what becomes of a message.
type Arrival struct {
	Message
	Fate Fate `json:"fate"`
	Sent int  `json:"sent"` // the step that sent it
}

// Fate says how a message ends, or that it waits.
type Fate string

// The fates of a message.
const (
	Received Fate = "received"
	Dropped  Fate = "dropped"  // no transition took it
	Deferred Fate = "deferred" // likewise, but it waits
	Lost     Fate = "lost"
)

// Move is one automaton's part in a step.
type Move struct {
	Automaton  string     `json:"automaton"`
	From       string     `json:"from"`
	To         string     `json:"to"`
	Transition int        `json:"transition"` // among the automaton's, from 0, with each `for` expanded
	Edge       spec.Edges `json:"edge"`
	Name       string     `json:"name,omitempty"` // of the transition, if it has one
}

// Loop says that at the trace's End the step From happens again, and so on for ever.
type Loop struct {
	From  int  `json:"from"`
	Exact bool `json:"exact"`          // otherwise the delays change from round to round
	Zeno  bool `json:"zeno,omitempty"` // time need not diverge, which only Uppaal's queries allow
}

func newTrace(t *replay.Trace) *Trace {
	if t == nil {
		return nil
	}
	trace := &Trace{End: t.Run.End.Rat()}
	if loop := t.Run.Loop; loop != nil {
		trace.Loop = &Loop{From: loop.From, Exact: loop.Exact, Zeno: loop.Zeno}
	}
	for _, frame := range t.Frames {
		trace.Steps = append(trace.Steps, newStep(t.Net, frame))
	}
	for _, m := range t.Messages() {
		link := &t.Net.Links[m.Link]
		message := Message{link.Network, t.Net.Automata[link.From].Name, t.Net.Automata[link.To].Name, m.Text}
		trace.Steps[m.Sent].Sent = append(trace.Steps[m.Sent].Sent, message)
		for _, step := range m.Arrivals {
			trace.Steps[step].Arrival = &Arrival{message, Fate(t.Frames[step].Arrival().Fate.String()), m.Sent}
		}
	}
	return trace
}

func newStep(net *model.Network, frame replay.Frame) Step {
	step := Step{Time: frame.Time.Rat(), Moves: []Move{}, Variables: map[string]int64{}}
	for _, m := range frame.Moves {
		a := &net.Automata[m.Automaton]
		t := &a.Transitions[m.Transition]
		if t.Arrival != nil {
			m.Transition = t.Arrival.Declared
		}
		if !t.IsPassive() {
			step.Moves = append(step.Moves, Move{a.Name, a.Locations[t.From].Name, a.Locations[t.To].Name, m.Transition, spec.Edges(m.Edge.String()), t.Name})
		}
	}
	for id, v := range net.Variables {
		if v.IsShown() {
			step.Variables[v.Name] = frame.Entered.Values[id]
		}
		if v.Role == model.Signal && frame.Seen.Values[id] != frame.Entered.Values[id] {
			if step.Instant == nil {
				step.Instant = map[string]int64{}
			}
			step.Instant[v.Name] = frame.Seen.Values[id]
		}
	}
	return step
}
