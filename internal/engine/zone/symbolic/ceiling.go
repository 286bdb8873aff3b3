package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// ceilings holds the constants that each clock may be compared with before it is next set.
// Those of a state are the highest that any of its parts asks for.
type ceilings struct {
	always    dbm.Ceilings
	locations [][]ceilingList // by automaton and location
	machines  [][]ceilingList // by machine and state
	highest   int64
}

type ceiling struct {
	clock        int
	lower, upper int64
}

type ceilingList []ceiling

// raise reports whether c adds anything to the list.
func (l *ceilingList) raise(c ceiling) bool {
	i := slices.IndexFunc(*l, func(old ceiling) bool { return old.clock == c.clock })
	if i < 0 {
		i, *l = len(*l), append(*l, ceiling{c.clock, dbm.Unread, dbm.Unread})
	}
	old := (*l)[i]
	(*l)[i] = ceiling{c.clock, max(old.lower, c.lower), max(old.upper, c.upper)}
	return (*l)[i] != old
}

func (l ceilingList) applyTo(all dbm.Ceilings) {
	for _, c := range l {
		all.Lower[c.clock], all.Upper[c.clock] = max(all.Lower[c.clock], c.lower), max(all.Upper[c.clock], c.upper)
	}
}

// stopwatchCeiling is the longest time, in ticks, that the stopwatch can be asked about.
func (s *System) stopwatchCeiling() int64 {
	return slices.Max(append([]int64{0}, s.Grid.Ceilings...)) + 1
}

func (s *System) findCeilings() {
	// Where a failed comparison enables something, the clock must match from both sides.
	s.Bisimilar = s.Bisimilar || s.Plain || s.prioritised ||
		SpeaksOfDeadlock(s.Target) && !s.Wary || SpeaksOfDeadlock(s.Trigger) || SpeaksOfDeadlock(s.Confined)
	for a := range s.Net.Automata {
		s.ceilings.locations = append(s.ceilings.locations, s.automatonCeilings(&s.Net.Automata[a]))
	}
	for i := range s.machines {
		s.ceilings.machines = append(s.ceilings.machines, s.machineCeilings(&s.machines[i]))
	}
	always := s.lastingCeilings()
	all := slices.Clone(always)
	for _, lists := range slices.Concat(s.ceilings.locations, s.ceilings.machines) {
		all = append(all, slices.Concat(lists...)...)
	}
	for _, c := range all {
		s.ceilings.highest = max(s.ceilings.highest, c.lower, c.upper)
	}
	// With no ceiling on just one side, states are bisimilar anyway and there is no need to be wary.
	s.Wary = s.Wary && slices.ContainsFunc(all, func(c ceiling) bool { return c.lower != c.upper })
	if s.Plain {
		always = all
	}
	unread := slices.Repeat([]int64{dbm.Unread}, s.size)
	s.ceilings.always = dbm.Ceilings{Lower: unread, Upper: slices.Clone(unread)}
	always.applyTo(s.ceilings.always)
}

// lastingCeilings returns the ceilings that apply in every state.
func (s *System) lastingCeilings() (list ceilingList) {
	for _, c := range s.observedComparisons() {
		s.raiseFor(&list, c, true)
	}
	for _, d := range s.differences {
		for _, clock := range []int{d.clock, d.minus} {
			list.raise(ceiling{clock, s.Grid.Ceilings[clock-1], s.Grid.Ceilings[clock-1]})
		}
	}
	if g := s.Gauge; g != nil {
		list.raise(s.ceilingOf(int(g.Clock)+1, !g.Upper, g.Ticks, false))
	}
	if s.Stopwatch {
		list.raise(ceiling{s.size - 1, s.stopwatchCeiling(), pick[int64](s.Lenient, 0, dbm.Unread)})
	}
	return list
}

func (s *System) ceilingOf(clock int, upper bool, ticks int64, bothSides bool) ceiling {
	bothSides = bothSides || s.Bisimilar
	return ceiling{clock, pick(bothSides || !upper, ticks, dbm.Unread), pick(bothSides || upper, ticks, dbm.Unread)}
}

func (s *System) raiseFor(list *ceilingList, c model.Comparison, bothSides bool) {
	if c.Minus == model.NoClock {
		bounds, _ := s.reachable.RangeOf(s.Grid.Bound(c.Bound))
		list.raise(s.ceilingOf(int(c.Clock)+1, c.Op.IsUpper(), bounds.Max, bothSides))
	}
}

func (s *System) automatonCeilings(a *model.Automaton) []ceilingList {
	lists := make([]ceilingList, len(a.Locations))
	for i, l := range a.Locations {
		for _, limit := range l.Invariant.Limits {
			s.raiseFor(&lists[i], limit.Comparison, false)
		}
	}
	var flows []flow
	for _, t := range a.Transitions {
		mayMiss := t.Sync.Direction == model.Receive &&
			slices.ContainsFunc(s.Net.ChannelsOf(&t), func(c model.Channel) bool { return c.Kind == model.Broadcast })
		for _, clause := range t.Guard {
			for _, c := range clause.Clocks {
				s.raiseFor(&lists[t.From], c, mayMiss)
			}
		}
		var set []int
		model.Writes(t.Do, func(model.VarID) {}, func(e model.SetClock) {
			if model.SurelySets(t.Do, e.Clock) {
				set = append(set, int(e.Clock)+1)
			}
		})
		flows = append(flows, flow{t.From, t.To, set})
		for _, limit := range a.Locations[t.To].Invariant.Limits {
			// A jam is a step that arrives at the very end of an invariant.
			if s.Stop == AtJam && !s.interleaved && !slices.Contains(set, int(limit.Clock)+1) {
				s.raiseFor(&lists[t.From], limit.Comparison, true)
			}
		}
	}
	return propagate(lists, flows)
}

func (s *System) machineCeilings(m *machine) []ceilingList {
	lists := make([]ceilingList, len(m.states))
	var flows []flow
	for from := range m.states {
		for r := range m.states[from].all {
			read := r.start
			if !r.reset {
				read = slices.Concat(r.start, r.end)
				flows = append(flows, flow{from: from, to: int(r.to)})
			}
			for _, limit := range read {
				ticks := limit.Bound.Value()
				lists[from].raise(s.ceilingOf(m.clock, limit.IsUpper(), max(ticks, -ticks), false))
			}
		}
	}
	return propagate(lists, flows)
}

// flow is a transition, with the clocks that it is sure to set.
type flow struct {
	from, to int
	set      []int
}

// propagate hands each ceiling back along the transitions that leave its clock alone.
func propagate(lists []ceilingList, flows []flow) []ceilingList {
	for changed := true; changed; {
		changed = false
		for _, f := range slices.Backward(flows) {
			for _, c := range lists[f.to] {
				changed = !slices.Contains(f.set, c.clock) && lists[f.from].raise(c) || changed
			}
		}
	}
	return lists
}

// loadCeilings gives the packer the ceilings of the discrete state.
func (c *Cursor) loadCeilings() {
	copy(c.packer.Lower, c.ceilings.always.Lower)
	copy(c.packer.Upper, c.ceilings.always.Upper)
	for a, l := range c.locations {
		if !c.isHalted() {
			c.ceilings.locations[a][l].applyTo(c.packer.Ceilings)
		}
	}
	for i := range c.machines {
		c.ceilings.machines[i][c.values[c.machines[i].slot]].applyTo(c.packer.Ceilings)
	}
}
