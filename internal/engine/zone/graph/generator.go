package graph

import (
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Generator holds one symbolic state of a system, and walks its successors.
// It belongs to one goroutine.
type Generator struct {
	symbolic.State
	System *System

	// OnFault is called, with the edge so far, wherever an edge ends in a fault.
	OnFault func(error)

	// Skip, if set, is asked before an enabled edge joins the moves so far, and may refuse it.
	// This is where a reduction leaves out steps.
	Skip func(*Enabled) bool

	// Narrow allows one move or synchronisation in a simultaneous step, which leaves out some runs.
	Narrow bool
	// Laziness leaves out the steps that nothing obliges.
	Laziness Laziness
	// Lenient allows a simultaneous step that leaves no time for the automata that do not move.
	Lenient bool

	layout      symbolic.Layout
	pulse       symbolic.Pulse
	differences Differences
	fork        *Generator

	// The step that is being put together.
	enabled     []Enabled
	moves       []Move
	moving      []int // for each automaton, its position in moves from 1, or 0
	rivals      []rival
	effects     effects
	pastInstant bool // the signals' values at the step have been put aside

	// What the expressions that ran last have left behind.
	machine model.Machine
	sets    []clockSet
	written []model.VarID // only under simultaneous semantics
	fault   error         // yet to be reported
}

// NewGenerator returns a generator that holds no state yet. The layout is the system's, perhaps
// with more slots and clocks, which the generator carries along and never sets.
func (s *System) NewGenerator(layout symbolic.Layout, pulse symbolic.Pulse) *Generator {
	g := &Generator{
		State: symbolic.NewState(layout, pulse), System: s, OnFault: ignoreFault, Lenient: s.options.Lenient,
		layout: layout, pulse: pulse, differences: s.options.Differences,
		moving: make([]int, len(s.automata)), machine: model.Machine{Net: s.Net},
	}
	g.machine.OnSetClock = func(id model.ClockID, to exact.Number) {
		g.sets = append(g.sets, clockSet{clock: int(id) + 1, ticks: s.Ticks(to)})
	}
	g.machine.OnCopyClock = func(to, from model.ClockID) {
		g.sets = append(g.sets, clockSet{clock: int(to) + 1, from: int(from) + 1})
	}
	if !s.interleaved {
		g.machine.OnAssign = func(id model.VarID) { g.written = append(g.written, id) }
	}
	return g
}

func ignoreFault(error) {}

// Clear forgets the edge and gives every slot its initial value. The caller then fills in the
// locations, the zone and the slots that differ.
func (g *Generator) Clear() {
	g.Reset()
	g.written = g.written[:0]
	g.fault = nil
	copy(g.Values, g.layout.Initial)
}

// Load makes the generator hold a state. The values may be just those of the first slots.
func (g *Generator) Load(locations []int, values []int64, zone dbm.Zone) {
	g.Clear()
	copy(g.Locations, locations)
	copy(g.Values, values)
	g.Zone.Copy(zone)
}

// Start makes the generator hold each initial state. The invariants are yet to be applied.
func (g *Generator) Start(then func()) {
	g.Clear()
	g.Zone.Copy(dbm.Origin(g.layout.Size))
	for a := range g.Locations {
		g.Locations[a] = g.System.Net.Automata[a].Initial
	}
	for _, id := range g.System.signals {
		g.Values[id] = symbolic.Unknown
	}
	if g.System.interleaved {
		g.Choose(g.System.signals, func() { g.classify(then) })
	} else {
		g.classify(then)
	}
}

// Adopt loads the network's part of another generator's discrete state, with any zone.
// Both systems must be of the same network, on the same grid.
func (g *Generator) Adopt(other *Generator, zone dbm.Zone) {
	g.Load(other.Locations, other.Values[:g.System.haltedSlot], zone)
	g.ForgetSignals()
}

// Fork returns a second generator in the same state, with no edge, for a question that comes up in
// the middle of an edge. It is valid until the next call. The caller passes on its Err.
func (g *Generator) Fork() *Generator {
	if g.fork == nil {
		g.fork = g.System.NewGenerator(g.layout, g.pulse)
	}
	g.fork.Load(g.Locations, g.Values, g.Zone)
	g.fork.ForgetSignals()
	g.fork.Lenient = g.System.options.Lenient
	g.fork.OnFault = ignoreFault
	return g.fork
}

// Work returns the work that the generator and its forks have counted.
func (g *Generator) Work() int64 {
	if g.fork == nil {
		return g.State.Work()
	}
	return g.State.Work() + g.fork.Work()
}

// TakeFault returns the fault that an expression has met since the last call, or nil.
func (g *Generator) TakeFault() error {
	fault := g.fault
	if fault != nil {
		g.fault = nil
	}
	return fault
}

// reportFault ends the edge if an expression has met a fault, and reports whether one has.
func (g *Generator) reportFault() bool {
	if g.fault == nil {
		return false
	}
	fault := g.TakeFault()
	if g.Running() {
		g.OnFault(fault)
	}
	return true
}

// nowhere stands in for every location once the automata have halted.
var nowhere location

func (g *Generator) location(automaton int) *location {
	if g.IsHalted() {
		return &nowhere
	}
	return &g.System.automata[automaton][g.Locations[automaton]]
}

// Halt makes the network model.Network.Halted from here on: no automaton can move, and none has to.
func (g *Generator) Halt() {
	g.Note(symbolic.Halt, 0)
	g.Write(g.System.haltedSlot, 1)
}

// IsHalted reports whether Halt was called on the way to the state.
func (g *Generator) IsHalted() bool { return g.Values[g.System.haltedSlot] != 0 }

// Edge returns a copy of the edge so far.
func (g *Generator) Edge() symbolic.Edge {
	e := symbolic.Edge{Moves: make([]model.Move, len(g.moves)), Ops: g.Ops(), Halts: g.Noted(symbolic.Halt)}
	for i, m := range g.moves {
		e.Moves[i] = m.Model()
	}
	for i, id := range g.System.signals {
		s := symbolic.Signal{At: g.Values[id], After: g.Values[id]}
		if g.pastInstant {
			s.At = g.Values[g.System.seenSlots+i]
		}
		e.Signals = append(e.Signals, s)
	}
	return e
}

// AppendDiscrete appends all that the network's future depends on, but for the clocks.
func (g *Generator) AppendDiscrete(key []byte) []byte {
	for _, l := range g.Locations {
		key = binary.AppendUvarint(key, uint64(l))
	}
	for slot, value := range g.Values[:g.System.haltedSlot] {
		if slot >= len(g.System.Net.Variables) || g.System.IsState(slot) {
			key = binary.AppendVarint(key, value)
		}
	}
	return key
}

// SameDiscrete reports whether two generators have the same locations and stored variables.
func (g *Generator) SameDiscrete(other *Generator) bool {
	for id, v := range g.System.Net.Variables {
		if v.Role == model.Stored && g.Values[id] != other.Values[id] {
			return false
		}
	}
	return slices.Equal(g.Locations, other.Locations)
}
