// Package store keeps the symbolic states that a search has met, without a pointer for the
// garbage collector to follow.
package store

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

// Store is a set of states. Each is a key, for its discrete part, and the outline of a zone.
type Store struct {
	packer *dbm.Packer
	words  arena
	places List[place]
	states List[state]
	byKey  index
	exact  index
	live   int

	// Comparisons counts the zones that Cover has looked at.
	Comparisons int
}

// place is a discrete state.
type place struct {
	key   address
	first ID // of its states that nothing covers
}

type state struct {
	Origin
	outline address
	place   int32
	next    ID // in the list of its place, or once it is covered, covered(the one that covers it)
}

// covered maps a state to a number below None, and back.
func covered(id ID) ID { return None - 1 - id }

// New returns an empty store for the outlines of a packer.
func New(packer *dbm.Packer) *Store { return &Store{packer: packer} }

// Result is what became of a state that was offered to a store.
type Result int

// The results.
const (
	Added    Result = iota
	Enlarged        // it was added, and covers some that were there
	Known           // an equal state is there
	Covered         // a larger state is there
)

func (s *Store) placeOf(key []uint64) int32 {
	id := s.byKey.intern(hashOf(0, key), s.places.Len(), func(id int32) bool {
		return slices.Equal(s.words.from(s.places.At(id).key)[:len(key)], key)
	})
	if id == s.places.Len() {
		s.places.Add(place{s.words.add(key), None})
	}
	return id
}

// Cover adds a state unless one that simulates it is there, and returns whichever stands for it.
func (s *Store) Cover(key []uint64, outline dbm.Outline, origin Origin) (ID, Result) {
	at, fresh, result := s.placeOf(key), s.states.Len(), Added
	first := &s.places.At(at).first
	for link := first; *link != None; {
		id, old := *link, s.states.At(*link)
		s.Comparisons++
		switch below, above := s.packer.Compare(outline, s.words.from(old.outline)); {
		case below && above:
			return id, Known
		case below:
			return id, Covered
		case above:
			*link, old.next, result = old.next, covered(fresh), Enlarged
			s.live--
		default:
			link = &old.next
		}
	}
	*first = s.states.Add(state{origin, s.words.add(outline), at, *first})
	s.live++
	return fresh, result
}

// Intern adds a state unless an equal one is there. One key must not meet both Cover and Intern.
func (s *Store) Intern(key []uint64, outline dbm.Outline, origin Origin) (ID, Result) {
	at := s.placeOf(key)
	id := s.exact.intern(hashOf(uint64(at)<<32, outline), s.states.Len(), func(id ID) bool {
		old := s.states.At(id)
		return old.place == at && slices.Equal(s.words.from(old.outline)[:len(outline)], outline)
	})
	if id < s.states.Len() {
		return id, Known
	}
	s.live++
	return s.states.Add(state{origin, s.words.add(outline), at, None}), Added
}

// State returns words that start with the key of a state, and words that start with its outline.
func (s *Store) State(id ID) (key []uint64, outline dbm.Outline) {
	state := s.states.At(id)
	return s.words.from(s.places.At(state.place).key), s.words.from(state.outline)
}

// Origin returns how a state was first reached.
func (s *Store) Origin(id ID) Origin { return s.states.At(id).Origin }

// Largest returns the state that covers this one by now, or else the state itself.
func (s *Store) Largest(id ID) ID {
	for s.states.At(id).next < None {
		id = covered(s.states.At(id).next)
	}
	return id
}

// Len returns the number of states that were added.
func (s *Store) Len() int32 { return s.states.Len() }

// Places returns the number of keys.
func (s *Store) Places() int32 { return s.places.Len() }

// Live returns the number of states that nothing covers.
func (s *Store) Live() int { return s.live }

// Bytes returns the memory that the store takes.
func (s *Store) Bytes() int64 {
	return s.words.bytes + s.places.Bytes() + s.states.Bytes() + s.byKey.bytes + s.exact.bytes
}
