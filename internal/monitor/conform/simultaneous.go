package conform

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// demand is what the recording says of one simultaneous step.
type demand struct {
	wanted []int64 // the view after the step
	pulses []int   // the columns of signals that have their other value for this instant only
	loose  bool    // only the signals must be as wanted
}

// demandOf returns what the changes of one instant ask of a step. If one step cannot make them
// all, it returns the place of the first that is one too many, and otherwise -1.
func (s *script) demandOf(before []int64, changes []change) (d demand, excess int) {
	d.wanted = slices.Clone(before)
	counts := make([]int, len(before))
	for i, c := range changes {
		if counts[c.column]++; counts[c.column] == 2 && s.columns[c.column].signal != noSignal {
			d.pulses = append(d.pulses, c.column)
		} else if counts[c.column] > 1 {
			return d, i
		}
		d.wanted[c.column] = c.value
	}
	return d, -1
}

// combination builds the simultaneous steps that can follow a node, one automaton at a time.
type combination struct {
	*search
	demand
	from    *node
	seen    *place     // with the signals as they are at the step's instant
	choices [][]*offer // for each automaton
	chosen  []*offer
	moves   []model.Move
	yield   func(*node)
}

// combine yields each step that can follow n in a zone and meets a demand, the empty one included.
func (s *search) combine(n *node, z dbm.Zone, d demand, yield func(*node)) {
	c := &combination{search: s, demand: d, from: n, yield: yield}
	c.chooseSignals(z, nil)
}

func (c *combination) chooseSignals(z dbm.Zone, values []assignment[model.VarID]) {
	if len(values) < len(c.signals) {
		id := c.signals[len(values)]
		for _, value := range c.valuesOf(id) {
			if c.goesOn() {
				c.chooseSignals(z, append(slices.Clip(values), assignment[model.VarID]{id, value}))
			}
		}
		return
	}
	if c.seen = c.from.place; len(values) > 0 {
		c.seen = c.placeOf(c.from.after(nil, values))
	}
	if c.seen == nil {
		return
	}
	c.choices = make([][]*offer, len(c.net.Automata))
	for _, o := range c.seen.offers {
		if c.suits(o, z) {
			c.choices[o.Automaton] = append(c.choices[o.Automaton], o)
		}
	}
	c.choose(0, z)
}

// valuesOf lists what a signal can be at the step's instant. A recorded one changes with either edge.
func (c *combination) valuesOf(id model.VarID) []int64 {
	column, old := c.columnOf(id), c.from.Values[id]
	switch {
	case column < 0:
		return []int64{0, 1}
	case slices.Contains(c.pulses, column):
		return []int64{1 - old}
	}
	return slices.Compact([]int64{c.wanted[column], old})
}

func (s *script) columnOf(signal model.VarID) int {
	return slices.IndexFunc(s.columns, func(c column) bool { return c.signal == signal })
}

// suits rules out early the offers that can be in no step that meets the demand.
func (c *combination) suits(o *offer, z dbm.Zone) bool {
	if o.Direction == model.Receive && !slices.ContainsFunc(c.seen.offers, func(sender *offer) bool { return sender.reaches(o) }) {
		return false
	}
	if _, ok := within(z, o.guard...); !ok {
		return false
	}
	if o.effect == nil {
		o.effect = c.execute(c.seen, o)
	}
	for i := 0; i < len(c.columns) && !c.loose; i++ {
		column, wanted := &c.columns[i], c.wanted[i]
		id, isVariable := column.expr.(model.Var)
		differs := func(a assignment[model.VarID]) bool { return a.target == model.VarID(id) && a.value != wanted }
		if isVariable && slices.ContainsFunc(o.effect.values, differs) ||
			column.expr == nil && column.automaton == o.Automaton && int64(c.seen.Transition(o.Move).To) != wanted {
			return false
		}
	}
	return !o.effect.faults
}

func (c *combination) choose(a int, z dbm.Zone) {
	if !c.goesOn() {
		return
	}
	if a == len(c.choices) {
		c.finish(z)
		return
	}
	if part, ok := within(z, c.seen.invariants[a]...); ok {
		c.choose(a+1, part)
	}
	for _, o := range c.choices[a] {
		for _, edge := range [...]model.Edge{model.LeftClosed, model.RightClosed} {
			part, ok := within(z, o.guard...)
			if ok && edge == model.RightClosed {
				part, ok = within(part, c.seen.invariants[a]...)
			}
			if !ok || edge != c.net.Edges && c.net.Edges != model.Unrestricted || c.clashes(o, edge) {
				continue
			}
			c.chosen, c.moves = append(c.chosen, o), append(c.moves, model.Move{Automaton: a, Transition: o.Transition, Edge: edge})
			c.choose(a+1, part)
			c.chosen, c.moves = c.chosen[:len(c.chosen)-1], c.moves[:len(c.moves)-1]
		}
	}
}

// clashes reports whether o cannot join the offers chosen so far.
func (c *combination) clashes(o *offer, edge model.Edge) bool {
	for i, other := range c.chosen {
		sameChannel := o.Direction != model.Internal && o.Direction == other.Direction && o.Channel == other.Channel
		if sameChannel && (o.Direction == model.Send || c.net.Channels[o.Channel].Kind == model.Binary) ||
			disagree(o.effect.values, other.effect.values, edge == c.moves[i].Edge) || disagree(o.effect.clocks, other.effect.clocks, true) {
			return true
		}
	}
	return false
}

func disagree[Target comparable](some, others []assignment[Target], mayShare bool) bool {
	for _, a := range some {
		for _, b := range others {
			if a.target == b.target && (a.value != b.value || !mayShare) {
				return true
			}
		}
	}
	return false
}

func (c *combination) isSynchronised(o *offer) bool {
	partners := 0
	for _, other := range c.chosen {
		partners += int(model.Bool(o.reaches(other) || other.reaches(o)))
	}
	if o.Direction == model.Send {
		return hasReceivers(c.net.Channels[o.Channel].Kind, partners)
	}
	return o.Direction == model.Internal || partners == 1
}

func (c *combination) finish(z dbm.Zone) {
	all := &effect{}
	for _, o := range c.chosen {
		if !c.isSynchronised(o) {
			return
		}
		all.values, all.clocks = append(all.values, o.effect.values...), append(all.clocks, o.effect.clocks...)
	}
	// Between steps nothing reads a signal, so a hidden one is kept at false.
	for i, column := range c.columns {
		if column.signal != noSignal {
			all.values = append(all.values, assignment[model.VarID]{column.signal, c.wanted[i]})
		}
	}
	for _, part := range c.seen.unheard(z, c.chosen) {
		if next := c.enter(c.from, part, slices.Clone(c.moves), all, c.strictnessAfter); next != nil && (c.loose || slices.Equal(next.view, c.wanted)) {
			next.signals = c.seen.Values
			c.yield(next)
		}
	}
}

func (c *combination) strictnessAfter(a int) replay.Strictness {
	switch i := slices.IndexFunc(c.moves, func(m model.Move) bool { return m.Automaton == a }); {
	case i < 0:
		return replay.Onwards
	case c.moves[i].Edge == model.RightClosed:
		return replay.Weakly
	}
	return replay.Strictly
}
