package model

// Semantics says how the moves of different automata combine.
type Semantics int

// The semantics.
const (
	Simultaneous Semantics = iota
	Interleaved
)

func (s Semantics) String() string { return [...]string{"simultaneous", "interleaved"}[s] }

// Edge says which state is seen at the instant of a move.
type Edge int

// The edges. A network may be Unrestricted; each of its moves is then one of the other two.
const (
	LeftClosed  Edge = iota // the new state
	RightClosed             // the old state
	Unrestricted
)

func (e Edge) String() string { return [...]string{"left-closed", "right-closed", "unrestricted"}[e] }

// Liveness is a condition that an infinite run must meet to count.
type Liveness int

// The liveness conditions: infinitely often, some automaton (weak) or each one (strong) moves
// (transition) or has a transition whose guard holds (guard).
const (
	WeakTransition Liveness = iota
	StrongTransition
	WeakGuard
	StrongGuard
)

func (l Liveness) String() string {
	return [...]string{"weak-transition", "strong-transition", "weak-guard", "strong-guard"}[l]
}

// Strong reports whether each automaton must meet the condition.
func (l Liveness) Strong() bool { return l == StrongTransition || l == StrongGuard }

// OnGuards reports whether a guard that holds is enough.
func (l Liveness) OnGuards() bool { return l == WeakGuard || l == StrongGuard }

// ChannelKind says how many automata receive what is sent.
type ChannelKind int

// The kinds of channel.
const (
	Binary    ChannelKind = iota // exactly one
	Broadcast                    // all whose guards hold, perhaps none
	Multicast                    // one or more
)

func (k ChannelKind) String() string { return [...]string{"binary", "broadcast", "multicast"}[k] }
