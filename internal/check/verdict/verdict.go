// Package verdict is what a check concludes. It has the facts; package report has the words.
package verdict

import (
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
)

// Kind is a conclusion. The zero value is the one that passes no test.
type Kind int

// The conclusions.
const (
	Unknown Kind = iota
	Holds
	Violated
	Vacuous
	Fault
)

func (k Kind) String() string {
	return [...]string{"unknown", "holds", "violated", "vacuous", "fault"}[k]
}

// Method is a way to check.
type Method int

// The methods.
const (
	Zones Method = iota
	Solver
	Sampling
	Recording
	Conformance
)

// Result is a conclusion with its evidence.
type Result struct {
	Kind   Kind
	Reason Reason // nil if the evidence says it all, or there is simply no counterexample

	Method Method
	Solver string // its name, if the method is Solver
	Bound  int    // 0 if the conclusion covers every run
	Unused UnusedBound

	// Evidence is the counterexample, the witness of a reachability question, the run to a fault,
	// or the run that makes a pass vacuous. Its Trace is nil if there is none.
	engine.Evidence

	Value    string        // the answer to a query for a supremum or an infimum, or to a ?
	Limit    *Limit        // what a ? comes to, if the formula holds
	Lasts    exact.Number  // if not 0, the state that violates the formula does so for at least this long
	Open     int           // the obligations that a recording ends too early to decide
	Zones    int           // how many the zone engine stored
	Recorded time.Duration // the length of that recording

	FilledIn FilledIn // of a recording that conforms

	// Warnings cast doubt on a pass that is right by the semantics.
	Warnings []*source.Error
	// DeadEnd says, of a violation that ends in a loop, what `liveness` would hide along with it.
	DeadEnd DeadEnd
}

// Limit is the tightest bound on the time from a trigger to its response. The result's evidence, if it
// has any, is a run that comes as close to it as any does, or nearly.
type Limit struct {
	Relation Relation
	Time     exact.Number
	// Operators are those of the evidence's Formula that had the ?. One of them is false on the run.
	Operators []*mitl.Formula
}

// Relation is how every time from a trigger to its response compares with a Limit.
type Relation int

// The relations. Those before AtLeast are of a deadline.
const (
	Below Relation = iota
	AtMost
	// JustOver is for a response that can begin right after an instant, and not at it: every later
	// deadline is enough, and so none is the tightest.
	JustOver
	AtLeast
	Above
)

func (r Relation) String() string { return [...]string{"<", "<=", "just over", ">=", ">"}[r] }

// IsDeadline reports whether r bounds the time from above.
func (r Relation) IsDeadline() bool { return r < AtLeast }

// FilledIn is what a recording lacks of the run that explains it.
type FilledIn struct {
	Events []string // that happen
	Values []string // the automata, variables and signals that change
}

// DeadEnd is what the search for a run that violates the formula, and that cannot go on, came to.
type DeadEnd struct {
	At     *model.At // where the run ends, if there is one
	Unsure bool      // the search did not finish
}

// Engine returns the name by which users know what gave the verdict.
func (r Result) Engine() string {
	return [...]string{Zones: "zones", Solver: r.Solver, Sampling: "sampling", Recording: "recording", Conformance: "recording"}[r.Method]
}

// UnusedBound says why the zone engine answered a check that has a bound.
type UnusedBound int

// The causes.
const (
	BoundUsed      UnusedBound = iota // or there is none
	NoSolver                          // none is installed, or wanted
	NotForSolver                      // it cannot answer this kind of question
	BeyondTheBound                    // the solver found nothing within it, and the zone engine did beyond
	SlowSolver                        // the zone engine answered first
)

// FullLink returns the link on which a message found no slot, if that is the fault.
func (r Result) FullLink() *model.Link {
	if r.Kind != Fault {
		return nil
	}
	return r.Trace.Fault.Full
}
