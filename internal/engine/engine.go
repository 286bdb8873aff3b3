// Package engine says what an engine is asked to find. Engines find runs; they give no verdicts.
package engine

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// Engine searches the runs of one network.
type Engine interface {
	// Find looks for a run that meets the goal. An error means that it could not tell, and says why.
	Find(ctx context.Context, goal Goal) (Outcome, error)
}

// Goal is a kind of run. Every loop must be non-Zeno and meet the network's liveness conditions.
type Goal struct {
	Kind Kind

	// Formula is what the run must satisfy, and Testers accept just those runs.
	// It is true for the kinds that do not use it.
	Formula *mitl.Formula
	Testers *tester.Set

	// State is set for Reach, and then Formula is F State.
	State *mitl.Formula

	// Watched is evaluated in every state. A fault in it is a fault of the run.
	Watched []model.Expr

	// WithinBound refuses a run that is longer than the engine's bound, should it come across one.
	WithinBound bool
}

// Kind is what makes a run meet a goal.
type Kind int

// The kinds of goal.
const (
	// Satisfy wants a prefix or a loop that the testers accept.
	// Under simultaneous semantics a prefix ends inside a delay.
	Satisfy Kind = iota

	// Reach wants that too, or a run whose last step enters a state that meets State and, strictly,
	// its invariants. The initial state counts as entered.
	Reach

	// Loop wants a loop that the testers accept.
	Loop

	// Last wants a loop. Under a bound, a run with as many moves as the bound will do as well.
	Last

	// Fault wants a run that ends in a fault: in a step's statements, in an invariant of the state
	// that it enters, or in that state's guards, channel indices or Watched.
	Fault

	// Deadlock wants a run to a state in which no automaton can move, now or after any delay.
	Deadlock

	// Timelock wants a run to a state from which time cannot diverge.
	Timelock
)

// Outcome is the end of a search.
type Outcome struct {
	// Run meets the goal, or ends in a fault that the search came across. It is nil if there is none.
	Run *model.Run

	// With no Run, Complete says that the search covered runs of every length, and FaultFree that
	// it has shown in passing that no run faults.
	Complete, FaultFree bool
}

// NewGoal returns the goal of a kind for the runs that satisfy f, or for Reach the runs that reach f.
func NewGoal(net *model.Network, kind Kind, f *mitl.Formula, watched []model.Expr) (goal Goal, err error) {
	goal = Goal{Kind: kind, Formula: f, Watched: watched}
	if kind == Reach {
		goal.State, goal.Formula = f, mitl.New(mitl.Eventually, f)
	}
	goal.Testers, err = tester.New(goal.Formula, net.Semantics)
	return goal, err
}
