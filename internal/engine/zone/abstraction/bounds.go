package abstraction

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/lu"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// bounds holds the LU bounds of a product (see package lu). Those of a state are the highest among
// the lasting ones, those of each automaton's location, those of each tester's state and those of
// each message that is on its way.
type bounds struct {
	lasting   dbm.LU
	locations [][]lu.List // by automaton and location
	testers   []testerBounds
	slots     []slotBounds
	highest   int64
	oneSided  bool // some clock has another bound from below than from above
}

type testerBounds struct {
	slot    int
	byState []lu.List
}

type slotBounds struct {
	flying model.VarID
	lu.List
}

func (s *System) findBounds(reachable *model.Network, options Options) {
	b := &s.bounds
	analysis := lu.Analysis{
		Bisimilar: s.needsBisimilarity(options),
		MayMiss:   s.receivesBroadcast,
		Largest: func(t model.Time) int64 {
			ticks, _ := reachable.RangeOf(s.product.Network.Grid.Bound(t))
			return ticks.Max
		},
	}
	lasting := s.lastingBounds(analysis, options)
	var tables []lu.Table
	for i := range s.net.Automata {
		tables = append(tables, s.automatonBounds(analysis, &s.net.Automata[i]))
	}
	if s.classes != nil {
		s.classes.raiseBounds(&lasting, tables)
	}
	all := slices.Clone(lasting)
	for _, table := range tables {
		b.locations = append(b.locations, table.At)
		all = append(all, slices.Concat(table.At...)...)
	}
	all = append(all, s.findSlotBounds(analysis)...)
	for _, clock := range s.product.TesterClocks() {
		lists := testerClockBounds(analysis, clock)
		b.testers = append(b.testers, testerBounds{clock.Slot, lists})
		all = append(all, slices.Concat(lists...)...)
	}
	for _, bound := range all {
		b.highest = max(b.highest, bound.Lower, bound.Upper)
		b.oneSided = b.oneSided || bound.Lower != bound.Upper
	}
	if options.Plain {
		lasting = all
	}
	b.lasting = dbm.NewLU(s.product.Layout.Size)
	lasting.ApplyTo(b.lasting)
}

// findSlotBounds bounds the clock of a slot only while it times a message, wherever the receiver is.
// All slots of a link have the same bounds, since their clocks are copied to each other.
func (s *System) findSlotBounds(analysis lu.Analysis) (all lu.List) {
	b, network := &s.bounds, s.product.Network
	for link, slot := range s.net.Slots {
		clock := int(slot.Clock) + 1
		var own lu.List
		own.Raise(analysis.Bound(clock, true, network.Ticks(link.Longest)))
		if link.Shortest.Sign() > 0 {
			own.Raise(analysis.Bound(clock, false, network.Ticks(link.Shortest)))
		}
		b.slots = append(b.slots, slotBounds{slot.Flying, own})
		all = append(all, own...)
		for l, list := range b.locations[link.To] {
			b.locations[link.To][l] = slices.DeleteFunc(list, func(bound lu.Bound) bool { return bound.Clock == clock })
		}
	}
	return all
}

// needsBisimilarity reports whether a failed comparison can enable something anywhere: an action
// of a lower priority, or the atom `deadlock`.
func (s *System) needsBisimilarity(options Options) bool {
	asked := &s.product.Options
	return options.Bisimilar || options.Plain || s.net.HasPriorities() ||
		asked.Target.Uses(mitl.Deadlock) && !options.OverApproximate ||
		asked.Trigger.Uses(mitl.Deadlock) || asked.Confined.Uses(mitl.Deadlock)
}

func (s *System) receivesBroadcast(t *model.Transition) bool {
	isBroadcast := func(c model.Channel) bool { return c.Kind == model.Broadcast }
	return t.Sync.Direction == model.Receive && slices.ContainsFunc(s.net.ChannelsOf(t), isBroadcast)
}

// lastingBounds returns the bounds that apply in every state.
func (s *System) lastingBounds(analysis lu.Analysis, options Options) (list lu.List) {
	grid := &s.product.Network.Grid
	for _, c := range s.product.Options.Comparisons() {
		if c.Minus == model.NoClock {
			list.Raise(lu.Both(int(c.Clock)+1, analysis.Largest(c.Bound)))
		}
	}
	// To ask how high a clock gets is to compare it from below.
	if gauge := options.Gauge; gauge != nil {
		list.Raise(analysis.Bound(int(gauge.Clock)+1, !gauge.Upper, gauge.Ticks))
	}
	if s.product.Options.Stopwatch {
		// No search asks for more than a tick beyond the largest bound of the network.
		stopwatch := lu.Bound{Clock: s.product.Layout.Size - 1, Lower: slices.Max(append([]int64{0}, grid.MaxBounds...)) + 1, Upper: dbm.Unread}
		if options.StillStopwatch {
			stopwatch.Upper = 0
		}
		list.Raise(stopwatch)
	}
	return list
}

func (s *System) automatonBounds(analysis lu.Analysis, a *model.Automaton) lu.Table {
	table := analysis.Table(a)
	if s.product.Options.Stop != product.AtJam || s.product.Network.IsInterleaved() {
		return table
	}
	// A jam is a step that arrives at the very end of an invariant, so that is read from below too.
	for _, t := range a.Transitions {
		for _, limit := range a.Locations[t.To].Invariant.Limits {
			if !model.SurelySets(t.Do, limit.Clock) {
				analysis.Raise(table, t.From, limit.Comparison, true)
			}
		}
	}
	return table
}

// testerClockBounds treats a tester as an automaton whose transitions are the rules that keep its clock.
func testerClockBounds(analysis lu.Analysis, clock product.TesterClock) []lu.List {
	shape := model.Automaton{Locations: make([]model.Location, clock.States)}
	for _, r := range clock.Rules {
		if !r.Resets {
			shape.Transitions = append(shape.Transitions, model.Transition{From: r.From, To: r.To})
		}
	}
	table := lu.NewTable(&shape)
	for _, r := range clock.Rules {
		for _, c := range r.Reads {
			ticks := c.Bound.Value()
			table.Raise(r.From, analysis.Bound(clock.Clock, c.IsUpper(), max(ticks, -ticks)))
		}
	}
	return table.At
}

// loadBounds gives the packer the LU bounds of the discrete state.
func (a *Abstractor) loadBounds() {
	b, into := &a.system.bounds, a.packer.LU
	copy(into.Lower, b.lasting.Lower)
	copy(into.Upper, b.lasting.Upper)
	if !a.g.IsHalted() {
		for automaton, l := range a.g.Locations {
			b.locations[automaton][l].ApplyTo(into)
		}
		for _, slot := range b.slots {
			if a.g.Values[slot.flying] != 0 {
				slot.ApplyTo(into)
			}
		}
	}
	for _, t := range b.testers {
		t.byState[a.g.Values[t.slot]].ApplyTo(into)
	}
}
