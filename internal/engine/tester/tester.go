// Package tester turns a formula into small timed machines that every engine runs beside the
// network. The machines are tables of rules, so they are described once and no engine knows MITL.
//
// A run is read as a word of letters. An Instant is one state at one time. A Span is the open
// stretch of time between two Instants, in which the discrete state stands still. The word starts
// with an Instant, and an Instant follows each Span. Under simultaneous semantics the two
// alternate. Under interleaved semantics each state is an Instant when it is entered and, if time
// passes in it, a Span and one more Instant. Engines must be free to cut a Span in two with an
// Instant at which nothing moves, but must never read one state twice with no time between.
//
// A node stands for a subformula. To claim it on a letter is to promise that it holds throughout
// that letter; a node that is not claimed promises nothing. On each letter every machine takes one
// of its rules, parents first, and so claims what that rule needs.
package tester

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Set accepts the runs that satisfy one formula. It accepts a prefix if no machine is in a state
// that Owes, and an infinite run if no machine takes only rules that Wait from some point on.
type Set struct {
	// Nodes has parents before their children. Nothing claims Nodes[0], which claims the formula
	// on the first letter.
	Nodes []Node
	// Assumed is the first of the nodes for the assumptions, which come last and share nothing with
	// the formula's. Nothing claims that one either.
	Assumed ID
	// Settles is false if no prefix satisfies the formula, leaving the assumptions aside.
	Settles bool

	// Finite is false if the set accepts no prefix.
	Finite bool

	// Endless is false if each run that the set accepts has a prefix that it accepts.
	Endless bool

	// Comparisons are all those of the formula, even if no node is left of them.
	Comparisons []model.Comparison
}

// ID is an index into Set.Nodes.
type ID int

// Node is a Test, a Comparison or a machine.
type Node struct {
	// Test, when claimed, must hold in the discrete state that is seen.
	Test model.Expr

	// Comparison, when claimed, must hold throughout the letter. On a Span that means: an upper
	// bound holds weakly at its end, a lower bound weakly at its start, a difference as it is.
	Comparison *model.Comparison

	// A machine starts in States[0]. It has one clock if any state is Timed.
	Name   string
	States []State
	Rules  []Rule
	Gate   *Gate // only in the testers of NewQueued
}

// Gate lets a machine be claimed only on the letters on which an earlier one is, or only on the others.
type Gate struct {
	Node    ID
	Claimed bool
}

// IsMachine reports whether n has rules.
func (n *Node) IsMachine() bool { return len(n.States) > 0 }

// HasClock reports whether n is a machine with a clock.
func (n *Node) HasClock() bool {
	for _, s := range n.States {
		if s.Timed {
			return true
		}
	}
	return false
}

// CanWait reports whether n needs a fairness condition.
func (n *Node) CanWait() bool {
	for _, r := range n.Rules {
		if r.Waits {
			return true
		}
	}
	return false
}

// State is a state of a machine.
type State struct {
	Name  string
	Owes  bool // a promise is still open
	Timed bool // the clock's value matters; otherwise it is reset before it is read again
}

// Letter is a set of kinds of letter.
type Letter int

// The kinds of letter.
const (
	Instant Letter = 1 << iota
	Span
)

// Rule is one way for a machine to read a letter.
type Rule struct {
	On       Letter
	Claimed  bool // whether the rule is for letters on which the machine is claimed, or for the others
	From, To int
	Needs    []ID  // what it claims on this letter
	Start    []Age // must hold at the Instant, or at the start of the Span, before Reset
	Reset    bool  // the clock is 0 at the Instant, or at the start of the Span
	End      []Age // must hold at the end of the Span
	Waits    bool  // puts off a promise that has no deadline
}

// Age compares a machine's clock with a constant.
type Age struct {
	Op    model.Op // Less, AtMost, Greater or AtLeast
	Bound exact.Number
}

// Grid returns the grid of the network together with the set's own bounds.
func (s *Set) Grid(net *model.Network) (model.Grid, error) {
	var times []exact.Number
	for _, n := range s.Nodes {
		for age := range n.Ages {
			times = append(times, age.Bound)
		}
	}
	return net.Grid(s.Comparisons, times)
}

// Ages yields every comparison of n's clock.
func (n *Node) Ages(yield func(Age) bool) {
	for _, r := range n.Rules {
		for _, ages := range [][]Age{r.Start, r.End} {
			for _, age := range ages {
				if !yield(age) {
					return
				}
			}
		}
	}
}
