package model

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// Messages need no semantics of their own: they are made of hidden variables, clocks and
// transitions. A link has a row of slots, which hold its messages from the oldest on.
//
//   - To send is to fill the first empty slot and start its clock.
//   - The receiver's invariants keep that clock within the longest delay.
//   - An arrival is a transition of the receiver, whose guard waits for the shortest delay. It empties
//     the slot, and the later messages move up, with their clocks.
//
// So an engine can ignore links. It reads them to be faster, and a report to speak of messages.

// Link carries the messages of one network from one automaton to another.
type Link struct {
	Network  string
	From, To int // automata
	Shortest exact.Number
	Longest  exact.Number
	// Capacity is how many messages it may hold. It has fewer slots until a run needs them.
	Capacity int
	Messages []Message // all of its network's
	Slots    []Slot
	Pos      source.Pos // of the network
}

// CanGrow reports whether l has fewer slots than its capacity. A nil link has not.
func (l *Link) CanGrow() bool { return l != nil && len(l.Slots) < l.Capacity }

// Message is a kind of message.
type Message struct {
	Name string
	// Fields describe the values that it carries, one for each number of a struct or an array.
	Fields []Variable
}

// Slot holds one message.
type Slot struct {
	Kind   VarID     // 0 while it is empty, and else one more than an index into Link.Messages
	Flying VarID     // 0 unless the message is on its way; Clock matters only then
	Clock  ClockID   // the time since it was sent
	Fields [][]VarID // by message; nil for one that is never sent on the link
}

// Arrival is what a transition does with the message in a slot.
type Arrival struct {
	Link, Slot int
	Fate       Fate
	Declared   int  // if it is Received, the transition that the author wrote
	Released   bool // it had been deferred
	Duplicated bool // a copy stays on its way
}

// Fate is what becomes of a message.
type Fate int

// The fates. Only the first is a move that the model's author wrote.
const (
	Received Fate = iota
	Dropped       // no transition takes it
	Deferred      // likewise, but it waits
	Lost
)

func (f Fate) String() string { return [...]string{"received", "dropped", "deferred", "lost"}[f] }

// IsPassive reports whether t only happens to its automaton, as the loss of a message does.
// It then counts for no liveness condition, and is no way out of a location.
func (t *Transition) IsPassive() bool { return t.Arrival != nil && t.Arrival.Fate != Received }

// Slots yields the slots of all links.
func (n *Network) Slots(yield func(*Link, Slot) bool) {
	for i := range n.Links {
		for _, slot := range n.Links[i].Slots {
			if !yield(&n.Links[i], slot) {
				return
			}
		}
	}
}

// WithoutMessageDeadlines returns a copy of n with just the invariants that its author wrote.
func (n *Network) WithoutMessageDeadlines() *Network {
	plain := *n
	plain.Automata = slices.Clone(n.Automata)
	for a := range plain.Automata {
		locations := slices.Clone(plain.Automata[a].Locations)
		for l := range locations {
			limits := &locations[l].Invariant.Limits
			*limits = slices.DeleteFunc(slices.Clone(*limits), func(limit Limit) bool { return n.Clocks[limit.Clock].Hidden })
		}
		plain.Automata[a].Locations = locations
	}
	return &plain
}

// Describe writes the message in a slot as in Grant(term 1), or returns nothing if there is none.
func (l *Link) Describe(slot int, values []int64) string {
	kind := values[l.Slots[slot].Kind] - 1
	if kind < 0 {
		return ""
	}
	message := l.Messages[kind]
	if len(message.Fields) == 0 {
		return message.Name
	}
	fields := make([]string, len(message.Fields))
	for i, field := range message.Fields {
		fields[i] = field.Name + " " + field.Format(values[l.Slots[slot].Fields[kind][i]])
	}
	return message.Name + "(" + strings.Join(fields, ", ") + ")"
}

// FullLink is the fault of a message that finds no empty slot.
type FullLink struct {
	*Link
	sender, receiver string
}

func (f FullLink) Error() string {
	return fmt.Sprintf("the link from %s to %s is full (raise networks.%s.capacity, which is %d)", f.sender, f.receiver, f.Network, f.Capacity)
}
