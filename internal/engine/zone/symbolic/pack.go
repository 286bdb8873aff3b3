package symbolic

import (
	"math/bits"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Key is a discrete state, packed into words. All keys of a system have one length.
type Key []uint64

// field is a slot that is part of a key.
type field struct {
	slot  int
	low   int64
	width uint
}

func (s *System) addSlot(initial int64, values model.Range, lasts bool) int {
	if lasts && values.Max > values.Min {
		s.fields = append(s.fields, field{len(s.initial), values.Min, uint(bits.Len64(uint64(values.Max - values.Min)))})
	}
	s.initial = append(s.initial, initial)
	return len(s.initial) - 1
}

func (s *System) locationWidth(automaton int) uint {
	return uint(bits.Len(uint(len(s.automata[automaton]) - 1)))
}

// Pack appends the state, in its normal form, to a key and an outline.
// The outlines of one key have one length.
func (c *Cursor) Pack(key Key, outline dbm.Outline) (Key, dbm.Outline) {
	if len(c.sorters) > 0 {
		defer c.restore(c.save())
		c.normalise()
	}
	var word uint64
	var used uint
	put := func(value uint64, width uint) {
		if used+width > 64 {
			key, word, used = append(key, word), 0, 0
		}
		word |= value << (used & 63)
		used += width
	}
	for a, l := range c.locations {
		put(uint64(l), c.locationWidth(a))
	}
	for _, f := range c.fields {
		put(uint64(c.values[f.slot]-f.low), f.width)
	}
	c.loadCeilings()
	return append(key, word), c.packer.Pack(outline, c.zone)
}

// Load makes the cursor hold a packed state. Its zone contains the one that was packed, and is
// simulated by it.
func (c *Cursor) Load(key Key, outline dbm.Outline) {
	c.rewind()
	var used uint
	take := func(width uint) int64 {
		if used+width > 64 {
			key, used = key[1:], 0
		}
		used += width
		return int64(key[0] >> (used - width) & (1<<width - 1))
	}
	for a := range c.locations {
		c.locations[a] = int(take(c.locationWidth(a)))
	}
	copy(c.values, c.initial)
	for _, f := range c.fields {
		c.values[f.slot] = f.low + take(f.width)
	}
	c.forgetSignals()
	c.loadCeilings()
	c.packer.Unpack(c.zone, outline)
}

// Packer returns what packs the outlines.
func (c *Cursor) Packer() *dbm.Packer { return c.packer }

// Zone returns the zone of the state. It is valid until the cursor moves, and must not be written.
func (c *Cursor) Zone() dbm.Zone { return c.zone }

// Value returns the value of e in the state, and false if that is a fault.
func (c *Cursor) Value(e model.Expr) (value int64, ok bool) {
	value = c.evaluate(e)
	ok, c.faulted = !c.faulted, false
	return value, ok
}
