// Package model is the checked, flattened network that every engine reads, and its concrete
// semantics. Templates, arrays, structs and functions are gone by now: what is left is numbered
// variables, clocks, channels and automata.
package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Network is a set of timed automata that run side by side.
type Network struct {
	Name      string
	Semantics Semantics
	Edges     Edge // LeftClosed under Interleaved
	Liveness  []Liveness
	Durations bool // times are in seconds, and are printed as Go durations

	Variables []Variable
	Clocks    []Decl
	Channels  []Channel
	Automata  []Automaton
	Links     []Link

	// InternalPriority ranks transitions without a channel among the channels' priorities.
	InternalPriority int

	// Names is what a formula can mention.
	Names Scope
}

// VarID is an index into Network.Variables.
type VarID int

// ClockID is an index into Network.Clocks.
type ClockID int

// Global is the Owner of what no automaton declares.
const Global = -1

// Decl is what variables, clocks and channels have in common.
type Decl struct {
	Name  string // in full, as in P[1].seen[2]
	Owner int    // the automaton that declares it, or Global

	// Array is its name without the indices of the arrays that it is in, as in P[1].seen[] or
	// slots[].by. It is empty if there are none.
	Array   string
	Indices []Subscript

	Hidden bool // it is part of a link, and no user knows of it
}

// DeclaredName returns the name of d without any index, as in P.seen[] for P[1].seen[2].
func (n *Network) DeclaredName(d Decl) string {
	name := cmp.Or(d.Array, d.Name)
	if d.Owner == Global || n.Automata[d.Owner].Template == "" {
		return name
	}
	return n.Automata[d.Owner].Template + strings.TrimPrefix(name, n.Automata[d.Owner].Name)
}

// Subscript is one index of an element.
type Subscript struct {
	Value    int64
	Template string // set if Value is known to stand for an instance of it
}

// Variable is one bounded integer. A Boolean is 0 or 1. All values fit 32 bits.
type Variable struct {
	Decl
	Role     Role
	Bool     bool
	Min, Max int64
	Initial  int64
	Names    []string // of its values from 0 on, if it is an enum
}

// IsShown reports whether v is a part of a state that its users know.
func (v *Variable) IsShown() bool { return (v.Role == Stored || v.Role == Signal) && !v.Hidden }

// Role says how a variable gets its value.
type Role int

// The roles of a variable.
const (
	Stored  Role = iota // written by transitions
	Signal              // a Boolean input that changes freely; no invariant reads it
	Scratch             // no part of a state: an earlier part of a Seq around each read has written it
	Event               // no part of a state: true only in what a formula sees of a move with its name
)

// Channel is one channel, or one element of an array of them.
type Channel struct {
	Decl
	Kind     ChannelKind
	Urgent   bool // see UrgencyReadsClocks
	Priority int  // higher goes first
}

// Automaton is one instance of a template.
type Automaton struct {
	Name        string
	Template    string // shared by the instances of one `for`, and empty for an automaton that stands alone
	Index       int64  // the value of that `for`'s parameter
	Priority    int    // higher goes first, among moves of one channel priority
	Initial     int
	Locations   []Location
	Transitions []Transition
	Pos         source.Pos
}

// Location is a place where an automaton can be.
type Location struct {
	Name      string
	Urgency   Urgency
	Invariant Invariant
	Pos       source.Pos
}

// Urgency says whether time can pass in a location.
type Urgency int

// The urgencies of a location.
const (
	Patient   Urgency = iota
	Urgent            // no time passes
	Committed         // no time passes, and the next move involves a committed automaton
)

// Transition is one way for an automaton to move.
type Transition struct {
	From, To int
	Guard    Guard
	Sync     Sync
	Do       Expr     // nil if it does nothing
	Name     string   // empty unless it is an event
	Event    VarID    // if it has a name
	Arrival  *Arrival // nil unless it deals with a message
	Text     Text
	Pos      source.Pos
}

// IsLoop reports whether t leads back to the location that it leaves.
func (t *Transition) IsLoop() bool { return t.From == t.To }

// Text is a transition as its author wrote it, for messages.
type Text struct {
	Guard, Sync, Do string

	// Message is set if it receives one. It is then never taken itself, but stands for its arrivals.
	Message string
}

// Sync is a transition's use of a channel: Channels[First+Offset].
type Sync struct {
	Direction Direction
	First     int
	Span      int  // how many channels Offset can choose from; 1 if it is nil
	Offset    Expr // read in the state before the move, and only if a clause of the guard is open
}

// Direction tells senders from receivers.
type Direction int

// The directions of a Sync.
const (
	Internal Direction = iota
	Send
	Receive
)

// Signals lists the variables that are free inputs.
func (n *Network) Signals() []VarID {
	var signals []VarID
	for id, v := range n.Variables {
		if v.Role == Signal {
			signals = append(signals, VarID(id))
		}
	}
	return signals
}

// ReadsEvent reports whether e mentions an event.
func (n *Network) ReadsEvent(e Expr) (reads bool) {
	Mentions(e, func(id VarID) { reads = reads || n.Variables[id].Role == Event })
	return reads
}

// HasPriorities reports whether some moves can hold back others.
func (n *Network) HasPriorities() bool {
	for _, c := range n.Channels {
		if c.Priority != n.InternalPriority {
			return true
		}
	}
	for _, a := range n.Automata {
		if a.Priority != n.Automata[0].Priority {
			return true
		}
	}
	return false
}

// Halted returns a copy of n in which no automaton can move, and none has to.
func (n *Network) Halted() *Network {
	halted := *n
	halted.Liveness = nil
	halted.Automata = slices.Clone(n.Automata)
	for a := range halted.Automata {
		halted.Automata[a].Halt()
	}
	return &halted
}

// Halt takes away a's transitions and all that stops time in its locations.
// It does not write to what a shares with a copy.
func (a *Automaton) Halt() {
	a.Transitions = nil
	a.Locations = slices.Clone(a.Locations)
	for i, l := range a.Locations {
		a.Locations[i] = Location{Name: l.Name, Pos: l.Pos}
	}
}

// ChannelsOf lists the channels that a transition may use.
func (n *Network) ChannelsOf(t *Transition) []Channel {
	if t.Sync.Direction == Internal {
		return nil
	}
	return n.Channels[t.Sync.First:][:max(t.Sync.Span, 1)]
}

// HasUrgentChannels reports whether some channel is urgent.
func (n *Network) HasUrgentChannels() bool { return slices.ContainsFunc(n.Channels, isUrgent) }

// UsesUrgentChannel reports whether the channel of t may be urgent.
func (n *Network) UsesUrgentChannel(t *Transition) bool {
	return slices.ContainsFunc(n.ChannelsOf(t), isUrgent)
}

func isUrgent(c Channel) bool { return c.Urgent }

// UrgencyReadsClocks reports whether clocks decide if a transition of a keeps time from passing.
// The zone engine does not look at them for that, and stops time as soon as the rest of its guard holds.
func (n *Network) UrgencyReadsClocks(a *Automaton, t *Transition) bool {
	return a.Locations[t.From].Urgency == Patient &&
		slices.ContainsFunc(t.Guard, func(c Clause) bool { return len(c.Clocks) > 0 }) &&
		n.UsesUrgentChannel(t)
}

// WithoutInvariants returns a copy of n whose locations have none.
func (n *Network) WithoutInvariants() *Network {
	free := *n
	free.Automata = slices.Clone(n.Automata)
	for a := range free.Automata {
		locations := slices.Clone(free.Automata[a].Locations)
		for l := range locations {
			locations[l].Invariant = Invariant{}
		}
		free.Automata[a].Locations = locations
	}
	return &free
}
