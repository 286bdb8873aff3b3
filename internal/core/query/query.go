// Package query is what passes from the readers of models to the methods that check them.
package query

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Request asks a declared network for one query. One of Property, Formula and Reach is set.
type Request struct {
	Property string // the name of one of the network's properties
	Formula  string
	Reach    string // a state formula
	Settings Settings
	Slots    Slots

	// Recorded says that the network will be held against a recording, which may name any variable.
	Recorded bool
}

// Settings override those of a property and of its model. Nil leaves one as it is.
type Settings struct {
	Semantics *model.Semantics
	Edges     *model.Edge
	Liveness  *[]model.Liveness
	Bound     *int              // 0 drops a property's bound
	Sampling  *string           // the period, as the user wrote it
	Constants map[string]string // each value is an expression
}

// Query is one question about one network. Nothing in it is shared with another query.
type Query struct {
	Net      *model.Network
	Assume   []*mitl.Formula
	Question Question
	Bound    int       // 0 for every run
	Sampling *Sampling // nil unless the sampling method is asked for
	Warnings []*source.Error
	Origin   Origin

	// Templates returns the automata as they were written. It is nil if nobody wrote them, as for a recording.
	Templates func() []Template

	// DefaultSemantics says that nobody chose the network's semantics.
	DefaultSemantics bool
}

// Origin is what it takes to load a query's network again.
type Origin struct {
	File      string // empty for a network declared in Go
	Queries   string
	Constants map[string]string // those that were overridden from outside the file
}

// Sampling sets up the check of dense-time MTL through discrete time.
type Sampling struct {
	Period     exact.Number
	BiInfinite bool
	Pos        source.Pos
}

// Question is what is asked of a network.
type Question struct {
	Kind    Kind
	Text    string // as its author wrote it
	Pos     source.Pos
	Formula *mitl.Formula // a state formula for every kind but Satisfies
	Then    *mitl.Formula // the right side of LeadsTo
	Terms   []Term        // what Supremum and Infimum measure, in the states that meet Formula
	Refusal string        // why the question is Unsupported
}

// Kind is the form of a question.
type Kind int

// The kinds of question. Those from Invariantly on are Uppaal's: a path may be Zeno or end in a
// deadlock, and nothing is vacuous.
const (
	Satisfies         Kind = iota // an MITL formula holds on every run
	Reaches                       // some run reaches a state
	Invariantly                   // A[]
	Possibly                      // E<>
	Inevitably                    // A<>
	PotentiallyAlways             // E[]
	LeadsTo                       // -->
	Supremum                      // sup
	Infimum                       // inf
	Unsupported
)

// Term is a whole number or a clock.
type Term struct {
	Text  string
	Expr  model.Expr // nil for a clock
	Clock model.ClockID
}

// ErrNilNetwork is the error for a check that is given no network.
var ErrNilNetwork = errors.New("the network is nil; see to the error that spec.Load returned")

// Slots says, by the name of a network, how many slots its links get. A missing one gets a single
// slot, and with nil all get their whole capacity.
//
// An empty slot costs time, so a check starts with few and starts again with more if a run fills
// them. If none does, the runs are the same as with the whole capacity.
type Slots map[string]int

// Of returns the number for a network with some capacity.
func (s Slots) Of(network string, capacity int) int {
	if s == nil {
		return capacity
	}
	return min(max(s[network], 1), capacity)
}

// Grow makes more room in the network of a link, and reports whether its capacity allows that.
func (s Slots) Grow(full *model.Link) bool {
	if !full.CanGrow() {
		return false
	}
	s[full.Network] = len(full.Slots) + max(len(full.Slots)/2, 1)
	return true
}
