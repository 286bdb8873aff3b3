package convert

import "github.com/gotatest/go-tatest/internal/core/model"

// Network is a model in the terms of the YAML format, with its expressions in that language.
type Network struct {
	Declarations
	Channels   []Channel
	Priorities []string
	Automata   []*Automaton
	Queries    []Property // one for each of the model's
	Notes      []string   // what the reader of the result should know
	FreeName   string     // a name that nothing has
}

// The parts of a Network.
type (
	// Declarations is what both a network and an automaton can declare.
	Declarations struct {
		Constants []Constant
		Types     []Type
		Variables []Variable
		Clocks    []Variable // which have no Range
		Functions []string
	}

	// Constant is a named value.
	Constant struct{ Name, Value string }

	// Field is a name with a type.
	Field struct{ Name, Range, Index string }

	// Type is a named type. A struct has no Range.
	Type struct {
		Field
		Struct []Field
	}

	// Variable is a variable or a constant table.
	Variable struct {
		Field
		Const   bool
		Initial string
	}

	// Channel is a channel or an array of them.
	Channel struct {
		Name, Index string
		Kind        model.ChannelKind
		Urgent      bool
	}

	// Automaton is one process, or one for each value of a parameter.
	Automaton struct {
		Declarations
		Name, For, Initial string
		Priority           int
		Locations          []Location
		Transitions        []Transition
	}

	// Location is a location.
	Location struct {
		Name, Invariant string
		Urgency         model.Urgency
	}

	// Transition is an edge.
	Transition struct{ For, From, To, Guard, Send, Receive, Do string }

	// Property is a Formula or a state to Reach, or else the Reason that a query is neither.
	Property struct {
		Formula, Reach, Reason string
		Negated                bool // the query holds if the Formula is violated
	}
)
