package symbolic

import (
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// A run that halts goes on in the imagination: its automata stay where they are, whatever their
// invariants say, while time and the signals go on and the testers keep reading. It may halt
//
//   - once it has met its goal, so that the signals can still meet the assumptions; or
//   - where it hangs, to see whether the formula holds only because time stops.
//
// A hang may depend on the signals staying as they are. Those signals are held from then on.

// nowhere stands in for every location of a run that has halted.
var nowhere location

func (c *Cursor) isHalted() bool { return c.values[c.halted] != 0 }

// heldValue returns the value at which the i-th signal is held, or unknown.
func (c *Cursor) heldValue(i int) int64 { return c.values[c.heldSignals+i] - 1 }

// mayHalt halts the run in the state, in each way that the Spec allows.
func (c *Cursor) mayHalt(then func()) {
	owes := func(m machine) bool { return m.retired != 0 && m.states[c.values[m.slot]].owes }
	switch {
	case c.isHalted():
	case c.Hangs != nil:
		c.hang(then)
	case c.HaltsWhenSettled && !slices.ContainsFunc(c.machines, owes):
		c.halt()
		then()
	}
}

// mayHaltAtOnce is mayHalt for the state that a simultaneous step has just entered, in which
// perhaps no time can pass.
func (c *Cursor) mayHaltAtOnce(then func()) {
	switch {
	case c.isHalted():
	case c.Hangs != nil:
		c.hang(then)
	case c.entered != nil && c.stay(asWritten):
		c.satisfy(c.entered, now, func() {
			c.halt()
			then()
		})
	}
}

func (c *Cursor) halt() {
	c.trail = append(c.trail, Op{Kind: halt})
	c.write(c.halted, 1)
	for _, m := range c.machines {
		if m.retired != 0 {
			c.write(m.slot, m.retired)
		}
	}
}

// excuseLiveness lets a run that has halted meet every liveness condition.
func (c *Cursor) excuseLiveness() {
	if c.isHalted() {
		for _, marks := range c.marks.moved {
			c.earn(marks...)
		}
	}
}

// hang halts the run in each part of the zone in which it hangs.
func (c *Cursor) hang(then func()) {
	for a := range c.locations {
		suspect := c.location(a).suspect
		if suspect == nil {
			continue
		}
		for _, signals := range c.signalsToHold(a) {
			before := c.save()
			c.satisfy(suspect, now, func() {
				c.choose(signals, func() { c.hangHolding(a, signals, then) })
			})
			c.restore(before)
		}
	}
}

// signalsToHold lists the sets of signals on which a hang may depend: none, those that the
// automaton waits for, and those that any does. The fewer are held, the more assumptions can be met.
func (c *Cursor) signalsToHold(automaton int) [][]model.VarID {
	var all []model.VarID
	for a := range c.locations {
		all = append(all, c.location(a).signals...)
	}
	return slices.CompactFunc([][]model.VarID{nil, c.location(automaton).signals, all}, slices.Equal)
}

func (c *Cursor) hangHolding(automaton int, signals []model.VarID, then func()) {
	for i, id := range c.signals {
		if slices.Contains(signals, id) {
			c.write(c.heldSignals+i, c.values[id]+1)
		}
	}
	parts, err := c.Hangs(c, automaton)
	c.fail(err)
	for _, part := range parts {
		c.try(func() {
			if c.running() && c.constrainAll(part) {
				c.halt()
				then()
			}
		})
	}
}

// AppendDiscrete appends all that the future of the state depends on, but for clocks and testers.
func (c *Cursor) AppendDiscrete(key []byte) []byte {
	for _, l := range c.locations {
		key = binary.AppendUvarint(key, uint64(l))
	}
	for id, v := range c.Net.Variables {
		if v.Role == model.Stored || v.Role == model.Signal && c.interleaved {
			key = binary.AppendVarint(key, c.values[id])
		}
	}
	for _, value := range c.values[c.heldSignals:c.networkSlots] {
		key = binary.AppendVarint(key, value)
	}
	return key
}

// SameDiscrete reports whether two cursors have the same locations and stored variables.
func (c *Cursor) SameDiscrete(other *Cursor) bool {
	for id, v := range c.Net.Variables {
		if v.Role == model.Stored && c.values[id] != other.values[id] {
			return false
		}
	}
	return slices.Equal(c.locations, other.locations)
}
