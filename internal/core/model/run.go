package model

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// Run is what an engine hands back: the choices that make up one behaviour of a network.
// Replay checks it and works out the states.
type Run struct {
	// Steps[0] is the start, at time 0, with no moves. Under Simultaneous times rise strictly.
	// A later step may have no moves either.
	Steps []Step

	// End is when the run stops or repeats. If it is the time of the last step, the run stops in
	// the state that this step enters. Otherwise time passes up to End, an instant that is itself
	// part of the run only under Interleaved.
	End exact.Number

	Loop *Loop
}

// Step is what happens at one instant, or under Interleaved one move or one change of a signal.
type Step struct {
	Time    exact.Number
	Moves   []Move        // under Interleaved the sender, then the receivers in the order declared
	Signals []SignalValue // one for each of Network.Signals
	// Halts starts an imagined end of the run, in which the automata stay where they are, whatever
	// their invariants say, and only time and the signals go on. The step's moves are the last real ones.
	Halts bool
}

// Move is one automaton's part in a step.
type Move struct {
	Automaton, Transition int
	Edge                  Edge // LeftClosed under Interleaved
}

// SignalValue is a signal at a step's instant and in the time that follows.
// Under Interleaved the two are equal.
type SignalValue struct{ At, After bool }

// Loop says that at Run.End the step From happens again, and so on for ever.
// From is at least 1, and its time is before End.
type Loop struct {
	From  int
	Exact bool // every round has the same delays; otherwise only the clock region repeats

	// Zeno marks a path of an Uppaal query, which need not let time diverge. Only its locations
	// and variables repeat, and End may be the time of step From.
	Zeno bool
}

// Moves reports whether an automaton makes one of some moves.
func Moves(moves []Move, automaton int) bool {
	return slices.ContainsFunc(moves, func(m Move) bool { return m.Automaton == automaton })
}
