// Package passed has the passed list: the symbolic states that a search has met.
//
// A state is a key, for its locations and values, and a packed zone. The list's work is
// subsumption: it refuses a state if a stored one with the same key can do all that it can, and
// retires the stored ones that a new one subsumes. If "x <= 2" is stored, then "x <= 1" is refused,
// while "x <= 3" is added and takes its place. So the live states of a key never subsume each other.
//
// A retired state keeps its number and its origin, since paths still lead through it. Nearly everything
// lives in large pages of numbers, without a pointer for the garbage collector to follow.
package passed

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// ID numbers the states in the order in which they were added.
type ID = int32

// None is no state.
const None ID = -1

// Origin says how a state was first reached: by which of its parent's edges, counted from 0.
type Origin struct {
	Parent ID
	Edge   int32
}

// List is a set of states. All its keys have one length, and so do the packed zones of one key.
type List struct {
	packer  *dbm.Packer
	words   arena
	buckets Pages[bucket]
	states  Pages[state]
	byKey   index
	exact   index
	live    int

	trees     []*tree
	treeBytes int64

	// Comparisons counts the zones and boxes that Add has looked at.
	Comparisons int
	// OnRetire, if set, is told of each state that a new one subsumes.
	OnRetire func(ID)
}

// bucket is the states of one key.
type bucket struct {
	key   address
	first ID // of the chain of its live states, or flip(the number of their tree)
}

type state struct {
	Origin
	zone   address
	bucket int32
	next   ID // in its bucket's chain, or once it is retired, flip(the state that subsumes it)
}

// flip maps a number from 0 up to one below None, and back.
func flip(id ID) ID { return None - 1 - id }

// New returns an empty list for the zones of a packer.
func New(packer *dbm.Packer) *List { return &List{packer: packer} }

// Reset empties the list, and keeps some of its memory for the next use.
func (l *List) Reset() {
	l.words.reset()
	l.byKey.reset()
	l.exact.reset()
	l.buckets.count = 0
	l.states.count = 0
	l.live = 0
	l.trees = nil
	l.treeBytes = 0
}

// Result is what became of a state that was given to a list.
type Result int

// The results.
const (
	Added    Result = iota
	Enlarged        // it was added, and subsumes some that were there
	Known           // an equal state is there
	Subsumed        // a larger state is there
)

// IsNew reports whether the state was added.
func (r Result) IsNew() bool { return r == Added || r == Enlarged }

func (l *List) bucketOf(key []uint64) int32 {
	id := l.byKey.intern(hashOf(0, key), l.buckets.Len(), func(id int32) bool {
		return slices.Equal(l.words.from(l.buckets.At(id).key)[:len(key)], key)
	})
	if id == l.buckets.Len() {
		l.buckets.Add(bucket{l.words.add(key), None})
	}
	return id
}

// longestChain is how many live states a key can have before they move to a tree (see tree.go).
const longestChain = 16

// Add adds a state unless one that subsumes it is there, and returns whichever stands for it.
func (l *List) Add(key []uint64, zone dbm.Packed, origin Origin) (ID, Result) {
	at := l.bucketOf(key)
	b := l.buckets.At(at)
	if b.first < None {
		t := l.trees[flip(b.first)]
		id, result := l.sift(t, len(t.levels)-1, 0, zone)
		if id == None {
			id = l.store(state{origin, l.words.add(zone), at, None})
			l.graft(t, id, len(zone))
		}
		return id, result
	}
	result, length := Added, 1
	for link := &b.first; *link != None; {
		id, old := *link, l.states.At(*link)
		l.Comparisons++
		switch below, above := l.packer.Compare(zone, l.words.from(old.zone)); {
		case below && above:
			return id, Known
		case below:
			return id, Subsumed
		case above:
			*link = old.next
			l.retire(id)
			result = Enlarged
		default:
			link = &old.next
			length++
		}
	}
	id := l.store(state{origin, l.words.add(zone), at, b.first})
	b.first = id
	if length > longestChain {
		l.plant(b, len(zone))
	}
	return id, result
}

func (l *List) store(s state) ID {
	l.live++
	return l.states.Add(s)
}

// retire notes that the state which is about to be stored subsumes an old one.
func (l *List) retire(id ID) {
	l.states.At(id).next = flip(l.states.Len())
	l.live--
	if l.OnRetire != nil {
		l.OnRetire(id)
	}
}

// Intern is Add without subsumption: it adds a state unless an equal one is there.
// One key must not meet both Add and Intern.
func (l *List) Intern(key []uint64, zone dbm.Packed, origin Origin) (ID, Result) {
	at := l.bucketOf(key)
	id := l.exact.intern(hashOf(uint64(at)<<32, zone), l.states.Len(), func(id ID) bool {
		old := l.states.At(id)
		return old.bucket == at && slices.Equal(l.words.from(old.zone)[:len(zone)], zone)
	})
	if id < l.states.Len() {
		return id, Known
	}
	return l.store(state{origin, l.words.add(zone), at, None}), Added
}

// State returns words that start with the key of a state, and words that start with its zone.
// They never change, so another goroutine may read them while the list grows.
func (l *List) State(id ID) (key []uint64, zone dbm.Packed) {
	state := l.states.At(id)
	return l.words.from(l.buckets.At(state.bucket).key), l.words.from(state.zone)
}

// KeyOf returns the number of a state's key. Keys are numbered in the order in which they were added.
func (l *List) KeyOf(id ID) int32 { return l.states.At(id).bucket }

// Origin returns how a state was first reached.
func (l *List) Origin(id ID) Origin { return l.states.At(id).Origin }

// IsLive reports whether no later state has subsumed this one.
func (l *List) IsLive(id ID) bool { return l.states.At(id).next >= None }

// Largest returns the live state that subsumes this one by now, which may be the state itself.
func (l *List) Largest(id ID) ID {
	for !l.IsLive(id) {
		id = flip(l.states.At(id).next)
	}
	return id
}

// Len returns the number of states that were added.
func (l *List) Len() int32 { return l.states.Len() }

// Keys returns the number of different keys.
func (l *List) Keys() int32 { return l.buckets.Len() }

// Live returns the number of live states.
func (l *List) Live() int { return l.live }

// Bytes returns the memory that the list takes.
func (l *List) Bytes() int64 {
	return l.words.bytes + l.buckets.Bytes() + l.states.Bytes() + l.byKey.bytes + l.exact.bytes + l.treeBytes
}
