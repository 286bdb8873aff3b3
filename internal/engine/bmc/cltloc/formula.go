// Package cltloc is the intermediate logic: linear temporal logic over positions, with
// constraints on bounded whole numbers and on clocks (Bersani, Rossi and San Pietro).
//
// Every formula has the same normal form. Its registers start at given values and follow
// equations `X r = term`; its inputs are free at each position; and it holds of a word if Step
// holds until one of the Endings does, or for ever with each Fair term infinitely often.
package cltloc

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// Formula is a CLTLoc formula in normal form. Its terms speak of one position.
type Formula struct {
	*smt.Builder

	Registers []*Register
	Inputs    []*smt.Term
	Delay     *smt.Term // the input that says how much time passes until the next position

	Step    *smt.Term
	Endings []Ending
	// Stutters holds of the steps that only let time pass, and never of the first.
	Stutters *smt.Term

	// Endless says whether infinite words count.
	Endless bool
	Fair    []*smt.Term

	// Differences are the differences of clocks that are compared.
	Differences []Difference

	// Width is enough bits for every whole number in the formula.
	Width int
}

// Register is a proposition, a whole number or a clock that is carried from one position to the next.
type Register struct {
	Now     *smt.Term
	Initial *smt.Term // nil if any value will do
	Next    *smt.Term

	// For a clock: when it is set rather than just advanced; when it will be set before it is read
	// again, as a term over registers; and the value above which nothing tells two values apart.
	Set, Idle *smt.Term
	MaxBound  int64
}

// IsClock reports whether r is a clock.
func (r *Register) IsClock() bool { return r.Set != nil }

// IsRigid reports whether r never changes.
func (r *Register) IsRigid() bool { return r.Next == r.Now }

// Difference is one clock minus another, with the range of what it is compared with.
type Difference struct {
	Clock, Minus *Register
	Bounds       model.Range
}

// Ending is a way for a finite word to satisfy the formula.
type Ending struct {
	When *smt.Term

	// Midway says that When reads a position's registers and inputs, and replaces Step there.
	// Otherwise it reads only the registers that a Step has led to.
	Midway bool
}

// Input adds an input.
func (f *Formula) Input(name string, sort smt.Sort) *smt.Term {
	v := f.Var(name, sort)
	f.Inputs = append(f.Inputs, v)
	return v
}

// Register adds a register that keeps its value until the caller sets Next.
func (f *Formula) Register(name string, sort smt.Sort, initial *smt.Term) *Register {
	v := f.Var(name, sort)
	r := &Register{Now: v, Initial: initial, Next: v}
	f.Registers = append(f.Registers, r)
	return r
}

// Initially returns what holds of the registers at the first position.
func (f *Formula) Initially() *smt.Term {
	var facts []*smt.Term
	for _, r := range f.Registers {
		if r.Initial != nil {
			facts = append(facts, f.Equal(r.Now, r.Initial))
		}
	}
	return f.And(facts...)
}
