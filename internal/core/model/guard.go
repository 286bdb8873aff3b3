package model

import "github.com/gotatest/go-tatest/internal/core/exact"

// Time is a length of time: Unit, multiplied by Times unless that is nil.
type Time struct {
	Unit  exact.Number // positive if Times is set
	Times Expr
}

// NoClock is the Minus of a comparison that reads one clock.
const NoClock ClockID = -1

// Comparison is Clock - Minus Op Bound, where Op is Less, AtMost, Greater or AtLeast.
type Comparison struct {
	Clock, Minus ClockID
	Op           Op
	Bound        Time
}

// Negated returns the comparison that holds exactly when c does not.
func (c Comparison) Negated() Comparison {
	c.Op = c.Op.Negated()
	return c
}

// Guard holds if one of its clauses does. An empty one never holds.
type Guard []Clause

// Clause is a conjunction. It is open in a discrete state in which If holds, and only then are
// the bounds of its comparisons read. So whether a guard faults does not depend on the clocks.
type Clause struct {
	If     Expr
	Clocks []Comparison
}

// Always returns the guard that always holds.
func Always() Guard { return Guard{{If: True}} }

// Invariant is what must hold while an automaton stays in a location. The zero value always holds.
type Invariant struct {
	If     Expr // nil if there is no condition on variables; the limits are read only if it holds
	Limits []Limit
	Text   string
}

// Limit is a comparison in an invariant.
type Limit struct {
	When Expr // nil if it always applies
	Comparison
}

// IsDeadline reports whether a delay can break c.
func (c Comparison) IsDeadline() bool { return c.Op.IsUpper() && c.Minus == NoClock }
