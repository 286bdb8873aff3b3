package engine

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// Goal is a kind of run. Every loop must be non-Zeno and meet the network's liveness conditions.
type Goal struct {
	Kind Kind
	// Formula is what the run must satisfy, for Satisfy, Loop and the hangs.
	Formula *mitl.Formula
	// State is a state formula, for Reach, Deadlock, Stay, Supremum and Infimum.
	State *mitl.Formula
	// Assume must hold of the run too. For Satisfy and Reach, a run that has met its goal may halt
	// (see model.Step), and leave it to the signals to meet the assumptions.
	Assume []*mitl.Formula
	// UntilHalt, for Hang and LazyHang, asks Assume to hold only until just after the run halts.
	UntilHalt bool
	// Watched is evaluated in every state. A fault in it is a fault of the run.
	Watched []model.Expr
	// FaultFree says that no run faults, so that no state need be visited for that alone.
	FaultFree bool

	// WithinBound refuses a run that is longer than the engine's bound, should it come across one.
	WithinBound bool
	// ExistenceOnly says that nobody will look at the run, so Evidence without a Trace will do.
	ExistenceOnly bool
	// Omit marks automata that a solver may leave out, and so find runs that the network has not.
	Omit []bool

	Trigger *mitl.Formula // for Stay; nil is the start of the run
	Terms   []query.Term  // for Supremum and Infimum
	Demand  *mitl.Demand  // the demand of which Formula or State is the witness, if any
}

// Kind is what makes a run meet a goal.
type Kind int

// The kinds of goal.
const (
	// Satisfy wants a loop on which Formula holds, or a prefix on which it does whatever follows.
	// Under simultaneous semantics a prefix ends inside a delay.
	Satisfy Kind = iota
	// Reach wants that of `F State`, or a run whose last step enters a state that meets State and,
	// strictly, its invariants. The initial state counts as entered.
	Reach
	// Loop wants a loop on which Formula holds.
	Loop
	// Fault wants a run that ends in a fault: in a step's statements, in an invariant of the state
	// that it enters, or in that state's guards, channel indices or Watched.
	Fault
	// Deadlock wants a run to a state that meets State, which has the atom `deadlock`.
	Deadlock
	// Timelock wants a run to a state from which time cannot diverge.
	Timelock
	// Hang is Satisfy, except that a run may halt where time has stopped for good.
	Hang
	// LazyHang is Hang for automata that move only when one of them has to.
	LazyHang
	// Stay wants a maximal path that, from a state that meets Trigger, stays within State. A path is
	// maximal if it makes infinitely many moves, however little time they take, or if it ends where
	// time can pass for ever or nothing can move.
	Stay
	// Supremum and Infimum want no run, but the extremes of Terms in the states that meet State.
	Supremum
	Infimum
	// Conform wants a run that does what a recording shows.
	Conform
)

// Sought returns what the run must satisfy, apart from the assumptions.
func (g Goal) Sought() *mitl.Formula {
	switch {
	case g.Kind == Reach:
		return mitl.New(mitl.Eventually, g.State)
	case g.Formula == nil:
		return mitl.Constant(true)
	}
	return g.Formula
}

// Whole returns all that the run must satisfy.
func (g Goal) Whole() *mitl.Formula {
	if len(g.Assume) == 0 {
		return g.Sought()
	}
	return mitl.New(mitl.And, mitl.New(mitl.And, g.Assume...), g.Sought())
}

// Testers returns the machines that accept the runs on which Whole holds. An error is a Refusal.
func (g Goal) Testers(net *model.Network) (*tester.Set, error) { return g.testers(net, tester.New) }

// QueuedTesters is Testers by tester.NewQueued.
func (g Goal) QueuedTesters(net *model.Network) (*tester.Set, error) {
	return g.testers(net, tester.NewQueued)
}

func (g Goal) testers(net *model.Network, build func(*mitl.Formula, model.Semantics, ...*mitl.Formula) (*tester.Set, error)) (*tester.Set, error) {
	set, err := build(g.Sought(), net.Semantics, g.Assume...)
	if err == nil {
		_, err = set.Grid(net)
	}
	if err != nil {
		return nil, Refusal{err}
	}
	set.Finite = set.Finite || g.UntilHalt && set.Settles
	return set, nil
}

// HaltsWhenSettled reports whether a run may halt once the formula's testers owe nothing.
func (g Goal) HaltsWhenSettled(testers *tester.Set) bool {
	return (g.Kind == Satisfy || g.Kind == Reach) && len(g.Assume) > 0 && testers.Settles
}
