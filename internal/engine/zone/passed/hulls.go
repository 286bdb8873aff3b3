package passed

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Hulls keeps one zone for each key: the convex hull of all that it was given. After "x <= 1" and
// "x >= 3" that is "any x", so it holds values that nobody has reached.
//
// It is also a waiting list, first in and first out, of the keys whose zones have grown.
type Hulls struct {
	packer *dbm.Packer
	words  arena
	hulls  Pages[hull]
	byKey  index

	first, last ID // of the waiting list
	keyLength   int
	scratch     []uint64
}

type hull struct {
	words   address // the key, and then the zone
	size    int32   // of the zone
	next    ID      // on the waiting list
	waiting bool
	growths uint16
}

// NewHulls returns an empty set of hulls for the zones of a packer.
func NewHulls(packer *dbm.Packer) *Hulls { return &Hulls{packer: packer, first: None} }

// Add widens the hull of a key to subsume a zone. It calls loadBounds before it needs the packer's
// bounds to be those of the key.
func (h *Hulls) Add(key []uint64, zone dbm.Packed, loadBounds func()) {
	h.keyLength = len(key)
	id := h.byKey.intern(hashOf(0, key), h.hulls.Len(), func(id ID) bool {
		return slices.Equal(h.words.from(h.hulls.At(id).words)[:len(key)], key)
	})
	if id == h.hulls.Len() {
		h.scratch = append(append(h.scratch[:0], key...), zone...)
		h.hulls.Add(hull{words: h.words.add(h.scratch), size: int32(len(zone))})
		h.push(id)
		return
	}
	_, stored := h.State(id)
	below, above := h.packer.Compare(zone, stored)
	if below {
		return
	}
	entry := h.hulls.At(id)
	entry.growths++
	switch {
	case entry.growths%patience == 0:
		loadBounds()
		h.widen(stored, zone)
	case above:
		copy(stored, zone)
	default:
		loadBounds()
		h.packer.Join(stored, zone)
	}
	h.push(id)
}

// patience is how often a hull grows before it is widened.
const patience = 256

// widen is a join that drops each bound which the zone exceeds. A lease of an hour beside a beat of
// 10 ms would otherwise make a hull grow 360,000 times, by one beat each.
func (h *Hulls) widen(stored, zone dbm.Packed) {
	size := len(h.packer.Lower)
	old, other, wide := dbm.Everything(size), dbm.Everything(size), dbm.Everything(size)
	h.packer.Unpack(old, stored)
	h.packer.Unpack(other, zone)
	for c := range old.Constraints {
		if other.Implies(c) {
			wide.Constrain(c)
		}
	}
	h.packer.Pack(stored[:0], wide)
}

func (h *Hulls) push(id ID) {
	entry := h.hulls.At(id)
	if entry.waiting {
		return
	}
	entry.waiting = true
	entry.next = None
	if h.first == None {
		h.first = id
	} else {
		h.hulls.At(h.last).next = id
	}
	h.last = id
}

// Pop takes a key off the waiting list and returns its number, or None. Keys are numbered in the
// order in which they were added, and so come off for the first time in that order.
func (h *Hulls) Pop() ID {
	id := h.first
	if id != None {
		h.first = h.hulls.At(id).next
		h.hulls.At(id).waiting = false
	}
	return id
}

// State returns a key and its hull, which changes in place as it grows.
func (h *Hulls) State(id ID) (key []uint64, zone dbm.Packed) {
	entry := h.hulls.At(id)
	words := h.words.from(entry.words)
	return words[:h.keyLength], words[h.keyLength:][:entry.size]
}

// Len returns the number of keys. A nil set has none.
func (h *Hulls) Len() int {
	if h == nil {
		return 0
	}
	return int(h.hulls.Len())
}

// Bytes returns the memory that the set takes.
func (h *Hulls) Bytes() int64 {
	if h == nil {
		return 0
	}
	return h.words.bytes + h.hulls.Bytes() + h.byKey.bytes
}
