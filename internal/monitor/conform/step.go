package conform

import (
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// The steps of the network come from the zone engine's successor generator. This file tells it what
// the recording says of the signals, keeps the steps whose outcome the recording would show, and
// makes nodes of them.

// load makes the generator hold a state.
func (s *search) load(d *discrete, z dbm.Zone) *graph.Generator {
	s.generator.Load(d.Locations, d.Values, z)
	return s.generator
}

// admitted returns the part of a zone that the invariants allow as they are written, if there is any.
func (s *search) admitted(d *discrete, z dbm.Zone) (dbm.Zone, bool) {
	g := s.load(d, z)
	ok := g.Stay(graph.AsWritten)
	return g.Zone.Clone(), ok
}

// wait returns where the next step can be taken, up to a time.
func (s *search) wait(n *node, until int64) (dbm.Zone, bool) {
	if !n.patient {
		return n.entered, true
	}
	g := s.load(n.discrete, n.entered)
	if !g.Delay() || !g.Constrain(s.until(until)) {
		return dbm.Zone{}, false
	}
	return g.Zone.Clone(), true
}

// expansion collects the steps that can follow a node in one zone.
type expansion struct {
	*search
	from  *node
	zone  dbm.Zone
	found []successor
}

// successor is a step, with its rank among the others.
type successor struct {
	*node
	rank []int
}

// interleave returns the moves, synchronisations and changes of a signal that can follow n in a
// zone, and of which the recording would show what is wanted.
func (s *search) interleave(n *node, z dbm.Zone, wanted func(made []change) bool) []*node {
	x := expansion{search: s, from: n, zone: z}
	g := s.load(n.discrete, z)
	enter := func() {
		to := s.discreteOf(g.Locations, g.Values)
		if to == nil {
			return
		}
		s.made = s.appendMade(s.made[:0], g.Moves(), n.view, to.view)
		if wanted(s.made) && g.Admit() {
			x.add(to, nil)
		}
	}
	g.Enable(func() {
		g.Steps(enter)
		g.Flips(enter)
	})
	return x.appendSorted(nil)
}

// add keeps the step that the generator holds.
func (x *expansion) add(to *discrete, signals []int64) {
	g := x.generator
	if !x.fits(len(x.found)) {
		g.Stop()
		return
	}
	n := &node{discrete: to, parent: x.from, depth: x.from.depth + 1, signals: signals, entered: g.Zone.Clone()}
	n.made = x.appendMade(nil, g.Moves(), x.from.view, to.view)
	n.fired = n.entered
	for i, op := range g.Trail {
		if op.Kind != symbolic.Set && op.Kind != symbolic.Copy {
			continue
		}
		if n.set == nil {
			n.fired = x.zone.Clone()
			symbolic.Apply(n.fired, g.Trail[:i])
		}
		n.set = append(n.set, op)
	}
	x.moves = append(x.moves[:0], g.Moves()...)
	if x.simultaneous() {
		slices.SortFunc(x.moves, func(a, b graph.Move) int { return a.Automaton - b.Automaton })
	}
	for _, m := range x.moves {
		n.moves = append(n.moves, m.Model())
	}
	x.found = append(x.found, successor{n, x.rank(x.moves)})
}

// rank orders the steps by the model's own order of automata and transitions. That order decides
// which run explains a recording and what a failure lists first, so it is fixed here, whatever
// order suits the generator.
func (n *network) rank(moves []graph.Move) []int {
	rank := make([]int, 0, 3*len(moves)+1)
	if n.simultaneous() {
		// Automaton by automaton, staying comes before moving.
		for _, m := range moves {
			rank = append(rank, -m.Automaton, m.Number, int(m.Edge))
		}
		return rank
	}
	// One more receiver comes before none, and the changes of signals come last.
	for _, m := range moves {
		rank = append(rank, m.Number)
	}
	return append(rank, math.MaxInt)
}

// appendSorted moves what has been found to a list.
func (x *expansion) appendSorted(list []*node) []*node {
	slices.SortStableFunc(x.found, func(a, b successor) int { return slices.Compare(a.rank, b.rank) })
	for _, next := range x.found {
		list = append(list, next.node)
	}
	x.found = x.found[:0]
	return list
}

// demand is what the recording says of one simultaneous step.
type demand struct {
	wanted []int64 // the view after the step
	pulses []int   // the columns of signals that have their other value for this instant only
	events []int   // the columns of those that happen
	loose  bool    // only the signals must be as wanted
	moves  bool    // the step must have a move in it
}

// demandOf returns what the changes of one instant ask of a step. If one step cannot make them
// all, it returns the index of the first that is one too many, and otherwise -1.
func (s *script) demandOf(before []int64, changes []change) (d demand, excess int) {
	d.wanted = slices.Clone(before)
	counts := make([]int, len(before))
	for i, c := range changes {
		counts[c.column]++
		if counts[c.column] == 2 && s.columns[c.column].signal != noSignal {
			d.pulses = append(d.pulses, c.column)
		} else if counts[c.column] > 1 {
			return d, i
		}
		if s.columns[c.column].isEvent() {
			d.events = append(d.events, c.column)
		} else {
			d.wanted[c.column] = c.value
		}
	}
	return d, -1
}

// combine returns the simultaneous steps that can follow n in a zone and that meet a demand.
func (s *search) combine(n *node, z dbm.Zone, d demand) (all []*node) {
	x := expansion{search: s, from: n, zone: z}
	values := slices.Clone(n.Values)
	s.chooseSignals(s.signals, n, d, values, func() {
		seen := s.discreteOf(n.Locations, values)
		if seen != nil {
			x.coincide(seen, d)
			all = x.appendSorted(all)
		}
	})
	return all
}

// chooseSignals writes to values each combination that some signals can have at a step's instant.
func (s *search) chooseSignals(signals []model.VarID, from *node, d demand, values []int64, then func()) {
	if len(signals) == 0 {
		then()
		return
	}
	id := signals[0]
	column, old := s.columnOf(id), from.Values[id]
	var choices []int64
	switch {
	case column < 0:
		choices = []int64{0, 1}
	case slices.Contains(d.pulses, column):
		choices = []int64{1 - old}
	default:
		choices = slices.Compact([]int64{d.wanted[column], old}) // it may change with either edge
	}
	for _, value := range choices {
		if s.goesOn() {
			values[id] = value
			s.chooseSignals(signals[1:], from, d, values, then)
		}
	}
}

// coincide adds the steps that meet a demand, from a state with the signals as they are at the instant.
func (x *expansion) coincide(seen *discrete, d demand) {
	g := x.load(seen, x.zone)
	enter := func() {
		x.settleSignals(d)
		to := x.discreteOf(g.Locations, g.Values)
		if to != nil && (d.loose || slices.Equal(to.view, d.wanted) && x.hasAll(g.Moves(), d.events)) && (!d.moves || len(g.Moves()) > 0) && g.Admit() {
			x.add(to, seen.Values)
		}
	}
	g.Enable(func() {
		x.barred = x.barred[:0]
		for i := range g.Enabled() {
			e := &g.Enabled()[i]
			if e.Effect.Fault != nil {
				x.noteFault(seen, e)
			}
			x.barred = append(x.barred, e.Effect.Fault != nil || !d.loose && x.contradicts(e, d))
		}
		g.Steps(func() { g.AfterInstant(enter) })
	})
}

// settleSignals gives the signals the values that they have after a step. Between steps nothing
// reads a signal, so a hidden one is kept at false.
func (s *search) settleSignals(d demand) {
	for _, id := range s.signals {
		var value int64
		if column := s.columnOf(id); column >= 0 {
			value = d.wanted[column]
		}
		s.generator.Write(int(id), value)
	}
}

// noteFault keeps the fault of an enabled edge, the first time that the edge could be taken.
func (x *expansion) noteFault(seen *discrete, e *graph.Enabled) {
	sendsToIt := func(other graph.Enabled) bool { return other.Sync.Direction == model.Send && e.Hears(&other) }
	if e.Sync.Direction == model.Receive && !slices.ContainsFunc(x.generator.Enabled(), sendsToIt) {
		return
	}
	if x.zone.AllowsAll(e.Clocks) && !slices.Contains(seen.faulty, e.Number) {
		seen.faulty = append(seen.faulty, e.Number)
		x.fault = e.Effect.Fault
	}
}

// hasAll reports whether some moves make each of some events.
func (s *script) hasAll(moves []graph.Move, events []int) bool {
	return !slices.ContainsFunc(events, func(column int) bool {
		return !slices.ContainsFunc(moves, func(m graph.Move) bool { return s.eventOf(m.Transition) == column })
	})
}

// contradicts reports whether a simultaneous step with an enabled edge in it cannot meet a demand.
// That spares the generator most of the combinations.
func (s *script) contradicts(e *graph.Enabled, d demand) bool {
	if event := s.eventOf(e.Transition); event >= 0 && !slices.Contains(d.events, event) {
		return true
	}
	view := d.wanted
	for i := range s.columns {
		column := &s.columns[i]
		if column.expr == nil && column.automaton == e.Automaton && int64(e.To) != view[i] {
			return true
		}
		id, isVariable := column.expr.(model.Var)
		differs := func(w graph.Write) bool { return w.Variable == model.VarID(id) && w.Value != view[i] }
		if isVariable && slices.ContainsFunc(e.Effect.Writes, differs) {
			return true
		}
	}
	return false
}
