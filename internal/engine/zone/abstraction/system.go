// Package abstraction makes the states of a product finitely many, and few. It says when one state
// may stand for another, and packs a state into the words that a passed list keeps.
//
// Three things go into that:
//
//   - LU bounds (bounds.go): a zone is kept only as far as the constants that its clocks may yet be
//     compared with. With "x >= 3" as the only comparison left, x = 4 and x = 400 pack to the same words.
//   - Classes (classes.go, differences.go): LU bounds are not sound for comparisons of two clocks, so
//     the outcome of each of those is kept with the variables, for as long as it can be read.
//   - Symmetry (symmetry.go, twins.go): interchangeable instances are sorted, so that "P[1] waits
//     and P[2] works" and "P[2] waits and P[1] works" pack to the same words.
//
// The invariant is that a state that is packed and loaded again can do all that it could, up to a
// renaming, and that each point of it is simulated by a point that was packed. So every path of
// loaded states is a real one, once Path has undone the renamings.
//
// A System never changes and may be shared. Each goroutine makes an Abstractor of its own.
package abstraction

import (
	"math/bits"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// Options say what a search must be able to tell apart. With the zero value, a state stands for all
// those that can do no more than it can.
type Options struct {
	// Bisimilar lets a state stand only for states that can do just the same.
	// A search needs that if it asks what a state cannot do.
	Bisimilar bool

	// OverApproximate spares a search for deadlocks the cost of Bisimilar, if that search judges
	// all the clock values of a discrete state. See System.OverApproximates.
	OverApproximate bool

	// Classes is what NewClasses has returned for the network's graph.Differences.
	Classes graph.Differences
	// Gauge, if set, is a clock whose bounds must be exact up to a value.
	Gauge *Gauge

	// StillStopwatch says that the search asks whether the stopwatch is still 0, and not only whether
	// it has reached a bound.
	StillStopwatch bool

	// Symmetries, if set, finds those of the network, and may know them from an earlier search.
	Symmetries *symmetry.Finder

	Symmetric bool // states may be renamed by the symmetries of the network
	Plain     bool // the same LU bounds in every state and from both sides: the reference for tests
}

// Gauge asks for a clock's upper bounds, or its lower ones, up to a number of ticks.
type Gauge struct {
	Clock model.ClockID
	Upper bool
	Ticks int64
}

// System is a compiled abstraction. Nothing in it is written after Compile.
type System struct {
	product *product.System
	net     *model.Network

	locationWidths []uint // in bits, for each automaton
	fields         []field
	classes        *classes // nil if no two clocks are compared
	bounds         bounds
	symmetry       orbits

	overApproximates bool
}

// field is a slot that is part of a key.
type field struct {
	slot  int
	low   int64
	width uint
}

// Compile prepares the abstraction of a product.
func Compile(p *product.System, options Options) *System {
	s := &System{product: p, net: p.Network.Net}
	s.classes, _ = options.Classes.(*classes)
	reachable := s.net
	if !options.Plain {
		reachable = narrowed(s.net)
	}
	s.findFields(reachable)
	s.findBounds(reachable, options)
	// With equal bounds on both sides, states are bisimilar anyway, and nothing would be spared.
	s.overApproximates = options.OverApproximate && s.bounds.oneSided
	s.findSymmetry(options)
	return s
}

// OverApproximates reports whether the search must set product.Generator.OverApproximate.
func (s *System) OverApproximates() bool { return s.overApproximates }

func (s *System) findFields(reachable *model.Network) {
	for _, a := range s.net.Automata {
		s.locationWidths = append(s.locationWidths, uint(bits.Len(uint(len(a.Locations)-1))))
	}
	add := func(slot int, low, high int64) {
		if high > low {
			s.fields = append(s.fields, field{slot, low, uint(bits.Len64(uint64(high - low)))})
		}
	}
	for id, v := range reachable.Variables {
		if s.product.Network.IsState(id) {
			add(id, v.Min, v.Max)
		}
	}
	for _, slot := range s.product.Layout.Lasting {
		add(slot.Index, 0, slot.Max)
	}
}

// Abstractor packs and loads the state that one generator holds. It belongs to one goroutine.
type Abstractor struct {
	g       *graph.Generator
	system  *System
	packer  *dbm.Packer
	sorters []*sorter
	elders  []int // see twins.go
}

// NewAbstractor returns an abstractor for a generator with the product's layout.
// Under symmetry it takes over the generator's Skip.
func (s *System) NewAbstractor(g *graph.Generator) *Abstractor {
	a := &Abstractor{g: g, system: s, packer: dbm.NewPacker(s.product.Layout.Size, s.bounds.highest)}
	for _, group := range s.symmetry.groups {
		a.sorters = append(a.sorters, s.newSorter(group))
	}
	if len(a.sorters) > 0 {
		a.elders = slices.Repeat([]int{noTwin}, len(s.net.Automata))
		g.Skip = a.isOutOfOrder
	}
	return a
}

// Packer returns what packs the zones, and compares them.
func (a *Abstractor) Packer() *dbm.Packer { return a.packer }

// Key is a discrete state, packed into words. All keys of a system have one length.
type Key []uint64

// Pack appends the state, in its normal form, to a key and a packed zone. It leaves the state as it
// was. The packed zones of one key have one length.
func (a *Abstractor) Pack(key Key, zone dbm.Packed) (Key, dbm.Packed) {
	g := a.g
	if len(a.sorters) > 0 {
		before := g.Save()
		defer g.Restore(before)
		a.normalise()
	}
	var word uint64
	var used uint
	put := func(value uint64, width uint) {
		if used+width > 64 {
			key = append(key, word)
			word, used = 0, 0
		}
		word |= value << (used & 63)
		used += width
	}
	for automaton, width := range a.system.locationWidths {
		put(uint64(g.Locations[automaton]), width)
	}
	for _, f := range a.system.fields {
		put(uint64(g.Values[f.slot]-f.low), f.width)
	}
	a.loadBounds()
	return append(key, word), a.packer.Pack(zone, g.Zone)
}

// Load makes the generator hold a packed state. Its zone is the extrapolation of the one that was packed.
func (a *Abstractor) Load(key Key, zone dbm.Packed) {
	a.LoadKey(key)
	a.packer.Unpack(a.g.Zone, zone)
}

// LoadKey makes the generator hold a discrete state without a zone, and gives the packer its bounds.
func (a *Abstractor) LoadKey(key Key) {
	g := a.g
	g.Clear()
	var used uint
	take := func(width uint) int64 {
		if used+width > 64 {
			key = key[1:]
			used = 0
		}
		used += width
		return int64(key[0] >> (used - width) & (1<<width - 1))
	}
	for automaton, width := range a.system.locationWidths {
		g.Locations[automaton] = int(take(width))
	}
	for _, f := range a.system.fields {
		g.Values[f.slot] = f.low + take(f.width)
	}
	g.ForgetSignals()
	a.loadBounds()
}
