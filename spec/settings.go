package spec

// Semantics says how the moves of different automata combine. The default is Simultaneous.
type Semantics string

// The semantics.
const (
	Simultaneous Semantics = "simultaneous" // time passes before each step, in which any automata move at once
	Interleaved  Semantics = "interleaved"  // one move at a time, and any number at one instant, as in Uppaal
)

// Edges says which state is seen at the instant of a Simultaneous step. The default is LeftClosed.
type Edges string

// The settings for edges.
const (
	LeftClosed   Edges = "left-closed"  // the new state
	RightClosed  Edges = "right-closed" // the old state
	Unrestricted Edges = "unrestricted" // either, as each mover chooses
)

// Liveness is a condition that an infinite run must meet to count. The default is NoLiveness.
type Liveness string

// The liveness conditions. Each says what happens infinitely often.
const (
	NoLiveness       Liveness = "none"
	WeakTransition   Liveness = "weak-transition"   // some automaton moves
	StrongTransition Liveness = "strong-transition" // each automaton moves
	WeakGuard        Liveness = "weak-guard"        // some automaton has a transition whose guard holds
	StrongGuard      Liveness = "strong-guard"      // each automaton has one
)

// ChannelKind says how many automata receive what is sent. The default is Binary.
type ChannelKind string

// The kinds of channel.
const (
	Binary    ChannelKind = "binary"    // exactly one
	Broadcast ChannelKind = "broadcast" // all that can, perhaps none
	Multicast ChannelKind = "multicast" // one or more
)

// Order says whether messages from one automaton to another can overtake each other. The default is AnyOrder.
type Order string

// The orders.
const (
	AnyOrder Order = "any"
	FIFO     Order = "fifo" // they arrive in the order in which they were sent
)

// Sampling asks for formulas to be checked through discrete time, which allows exact deadlines
// such as F[5,5]. The zero value does not ask for it.
type Sampling struct {
	Period string // as in "1", "1/3", "T/4" or "10ms"; division is exact here
	Time   Timeline
}

// Timeline says whether time has a beginning under Sampling. The default is MonoInfinite.
type Timeline string

// The timelines.
const (
	MonoInfinite Timeline = "mono-infinite" // time starts at 0
	BiInfinite   Timeline = "bi-infinite"   // the past is endless too
)

// Verdict is the answer of a check.
type Verdict string

// The verdicts.
const (
	Holds    Verdict = "holds"    // there is no counterexample
	Violated Verdict = "violated" // there is a counterexample
	Vacuous  Verdict = "vacuous"  // it holds for an empty reason
	Fault    Verdict = "fault"    // a run leaves a variable's range or an array's, or divides by zero
	Unknown  Verdict = "unknown"  // a budget ran out, or the method cannot decide
)
