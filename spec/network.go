// Package spec declares networks of timed automata.
//
// A [Network] is plain data. Write one as a Go literal, or read one with [Load] from YAML or from
// the files of Uppaal and TACK. Its fields are those of the YAML format, with expressions as
// strings, and the same checks apply to both. A check never changes a network, so any number of
// tests can share one.
package spec

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/gosource"
)

// Network is a set of timed automata that run side by side, and what should be true of them.
// It needs at least one automaton or signal; all else is optional.
type Network struct {
	Name      string
	Semantics Semantics
	Edges     Edges
	Liveness  []Liveness
	Sampling  Sampling

	Constants []Constant
	Types     []Type
	Variables []Variable
	Clocks    []string
	// ClockSettings make some of the Clocks drift, or make arrays of them.
	ClockSettings []ClockSetting
	Functions     string // in Go's syntax, as in "func quorum(votes int) bool { return votes > N/2 }"
	Networks      []MessageNetwork
	Channels      []Channel
	// Priorities ranks channels from the lowest level up. A level is some channels with commas
	// between them. "default" stands for all others, and for the moves without a channel.
	Priorities []string
	Signals    []string // Boolean inputs that change freely
	Assume     []string // formulas; only the runs that satisfy them count
	Automata   []Automaton

	Properties []Property

	at     *provenance
	places gosource.Places // only in the copy that a check works on

	// A model in another tool's format is held here, and not in the declarations above.
	loaded   query.Origin
	imported *ast.File
	set      map[string]string // what Set gave its constants
}

// Constant names a whole number, a decimal, a duration or a Boolean.
type Constant struct {
	Name  string
	Value string // an expression, which may use earlier constants

	at *provenance
}

// Type names a type. It has one of Range, Enum and Struct.
type Type struct {
	Name   string
	Range  string   // "1..N", "bool" or the name of an earlier type
	Enum   []string // the names of its values
	Struct []Field
	Index  string // makes it an array of those, as for a Variable

	at *provenance
}

// Field is one value of a struct or of a message.
type Field struct {
	Name  string
	Range string // as for a Variable
	Index string

	at *provenance
}

// ClockSetting says more about one of the clocks.
type ClockSetting struct {
	Name  string
	Drift string // with "0.01", a timer of T on it takes from 0.99 T to 1.01 T of real time
	Index string // "1..N" for an array

	// Initial is the time that it starts with, or one for each element. It needs the Interleaved semantics.
	Initial string

	at *provenance
}

// MessageNetwork carries messages between any two automata. A statement such as
// "send Ask(term) to Node[j]" sends one, and a transition with Receive takes it when it arrives.
type MessageNetwork struct {
	Name  string
	Delay string // "1ms..10ms", both ends included; required
	// Loss is a condition. If it holds when a message is sent, that one may be lost. It can read
	// "from" and "to", the indices of both ends.
	Loss       string
	Duplicates string // "true", or a Boolean constant, if a message may arrive twice
	Order      Order
	Capacity   string // how many messages may be on their way from one automaton to another; 4 by default
	Messages   []Message

	at *provenance
}

// Message is a kind of message.
type Message struct {
	Name   string
	Fields []Field

	at *provenance
}

// Variable is a bounded whole number, a Boolean, a value of a named type, or an array of those.
type Variable struct {
	Name  string
	Range string // "0..N", "bool" or the name of a type
	Index string // "1..N" or the name of a type for an array, and "Id, Id" for an array of arrays
	Const bool   // it keeps its initial value, and is no part of the state

	// Initial is one value or, for an array, one for each element with commas between them.
	// A struct or a row is written as in Go, without its type: "{phase: empty, by: 0}".
	// The default is false, or 0 if that is in range, or else the lowest value.
	Initial string

	at *provenance
}

// Channel lets automata move together.
type Channel struct {
	Name   string
	Kind   ChannelKind
	Index  string // "1..N" for an array
	Urgent bool   // no time passes while it can be used; only under Interleaved

	at *provenance
}

// Automaton is one timed automaton, or a template for several.
type Automaton struct {
	Name          string
	For           string // "i in 1..N" makes Name[1] to Name[N]
	Priority      int    // of its moves over those of other automata; higher goes first
	Constants     []Constant
	Types         []Type
	Clocks        []string
	ClockSettings []ClockSetting
	Variables     []Variable
	Functions     string
	Initial       string // the default is the first location
	Locations     []Location
	Transitions   []Transition

	at *provenance
}

// Location is a place where an automaton can be.
type Location struct {
	Name      string
	Invariant string   // holds for as long as the automaton stays
	Labels    []string // each is true while some automaton is in a location that has it
	Defers    []string // messages that wait here, if no transition takes them
	Urgent    bool     // no time passes here; only under Interleaved
	Committed bool     // urgent, and the next move involves a committed automaton

	at *provenance
}

// Transition is one way for an automaton to move.
type Transition struct {
	For     string // "j in 1..N" makes one transition for each j
	Name    string // makes it an event, which formulas can mention
	From    string // a location, several with commas between them, or "*" for all
	To      string // the default is to stay
	Guard   string
	Send    string // a channel
	Receive string // a channel or a message; a transition cannot both send and receive
	Do      string // statements, as in "x = 0; id = i", which run in order

	at *provenance
}

// Property is a question about a network, with the answer that is expected. It has either a
// Formula or a Reach. The settings that it has override the network's.
type Property struct {
	Name    string
	Formula string  // holds on every run
	Reach   string  // a state that some run reaches
	Expect  Verdict // the default is Holds; Unknown cannot be expected
	Bound   int     // the number of steps to search; 0 covers every run

	Semantics Semantics
	Edges     Edges
	Liveness  []Liveness
	Sampling  Sampling
	Constants []Constant

	at    *provenance
	query int // its number among the queries of an imported model, from 1
}

// Position returns where the property is declared, or nothing if that was in Go.
func (p Property) Position() (file string, line int) {
	if p.at == nil {
		return "", 0
	}
	return p.at.pos.File, p.at.pos.Line
}

// String names the network in one line.
func (n *Network) String() string {
	switch {
	case n == nil:
		return "nil network"
	case n.at != nil:
		return fmt.Sprintf("network %q (%s)", n.Name, n.at.pos.File)
	case n.Name == "":
		return "unnamed network"
	}
	return fmt.Sprintf("network %q", n.Name)
}

// GomegaString keeps Gomega from printing every field.
func (n *Network) GomegaString() string { return n.String() }
