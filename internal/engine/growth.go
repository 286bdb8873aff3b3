package engine

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

// Exhausted is the error of a search that has used up a budget, with what it had stored by then.
type Exhausted struct {
	Cause error

	Zones, Discrete int // how many it had stored, and in how many discrete states

	// Values and Clocks are the parts of a state that differ most among a sample of those, in falling order.
	Values, Clocks []Part

	// Exchanged are the templates whose instances it took for interchangeable, and Obstacles say why not the others.
	Exchanged []string
	Obstacles []symmetry.Obstacle
}

func (e *Exhausted) Error() string { return e.Cause.Error() }
func (e *Exhausted) Unwrap() error { return e.Cause }

// Part is some of a state: one declaration, with all its elements and in all instances.
type Part struct {
	Kind  PartKind
	Name  string       // of the template, the variable, the clock or the network
	Bound exact.Number // of the operator, for a clock of the formula
}

// PartKind says what a Part is.
type PartKind int

// The kinds of Part.
const (
	Declared  PartKind = iota // a variable or a clock
	Locations                 // of a template's instances
	Messages                  // on their way in a network
	Formula                   // what the testers remember
)
