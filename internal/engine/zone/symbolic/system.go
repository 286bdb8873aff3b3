// Package symbolic is the semantics of a network and its testers on zones. It says what follows a
// symbolic state, and knows nothing of the order in which a search asks.
//
// Under simultaneous semantics a state stands at the end of a delay, and an edge is a step, its
// Instant and the Span that follows. Under interleaved semantics a state stands at an Instant, and
// an edge is either a move and its Instant, or a Span and the Instant that ends it.
package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Spec says what runs beside the network, and what a search must be able to tell apart.
type Spec struct {
	Testers *tester.Set
	Watched []model.Expr // a fault in one of these is a fault of the run

	// Target is a state formula that Cursor.Meets decides.
	Target *mitl.Formula

	// Confined takes the place of Testers. From the start, or from any state that meets Trigger if
	// that is set, a path may become confined, and must then meet Confined for ever.
	Trigger, Confined *mitl.Formula

	// Gauge is a clock whose bounds must be exact up to a value.
	Gauge *Gauge

	// Wary has Meets and Ends judge all the clock values of a discrete state, reached or not. That
	// can only find too much, and spares a search for deadlocks the cost of Bisimilar.
	Wary bool

	// HaltsWhenSettled lets a run halt once the formula's testers owe nothing, or once a simultaneous
	// step has entered Entered, if that is set.
	HaltsWhenSettled bool
	Entered          *mitl.Formula
	// Hangs lets a run halt in the parts of a suspect that it returns, for one of its automata.
	Hangs    func(c *Cursor, automaton int) ([][]dbm.Constraint, error)
	Suspects hang.Suspects

	// Lenient lets simultaneous steps follow each other with no time between, and lets signals be held.
	Lenient bool
	// SameGrid, if set, is used in place of the coarsest grid, so that states can come from another system.
	SameGrid *model.Grid

	Stop      Stop
	Loops     bool // edges carry the marks that a loop must collect
	Zeno      bool // a loop needs a move, in place of time and liveness
	Bisimilar bool // a state may stand only for states that can do just the same
	Stopwatch bool // one more clock, the last, which nothing sets
	Symmetric bool // states may be renamed by the symmetries of the network
	Plain     bool // no reductions
}

// Gauge asks for a clock's upper bounds, or its lower ones, up to a number of ticks.
type Gauge struct {
	Clock model.ClockID
	Upper bool
	Ticks int64
}

// Stop says which states end a path as soon as a simultaneous step enters them.
type Stop int

// The kinds of Stop.
const (
	Never    Stop = iota
	AtTarget      // those that meet the target
	AtJam         // those in which no time can pass
)

// System is a network and a Spec, compiled. Clock c of the network is clock c+1 of a zone, and the
// testers' clocks follow. Cursor.values holds the network's variables, and then the slots of the
// testers and of the clock differences.
type System struct {
	Spec
	Net  *model.Network
	Grid model.Grid

	reachable       *model.Network // its variables have the ranges that they can really take
	size            int            // of a zone
	initial         []int64
	fields          []field
	automata        [][]location
	signals         []model.VarID
	seenSignals     int // the first slot of the signals' values at the last Instant
	heldSignals     int // the first slot of the values that signals are held at, plus 1
	networkSlots    int // how many slots do not depend on the testers
	halted          int // the slot that is 1 once the run has halted
	entered         *condition
	halfway         int // the slot that is 1 between the two letters of an edge
	differences     []difference
	machines        []machine
	conditions      []*condition // those that the machines need
	watched         []expression // those that can fault
	target          *condition
	inside, outside *condition // Confined, and its opposite
	marks           marks
	ceilings        ceilings
	sight           sight
	symmetry        orbits

	interleaved, prioritised, urgent bool
	delaysMatter                     bool // an interleaved delay can do more than those that settle adds to every edge
	setsAhead                        bool
	halved                           bool // an edge with two letters is cut in two
}

// Compile prepares a network for a search.
func Compile(net *model.Network, spec Spec) (*System, error) {
	s := &System{Spec: spec, Net: net, size: len(net.Clocks) + 1, signals: net.Signals()}
	s.interleaved, s.prioritised = net.Semantics == model.Interleaved, net.HasPriorities()
	s.urgent = slices.ContainsFunc(net.Channels, func(c model.Channel) bool { return c.Urgent })
	if err := s.chooseGrid(); err != nil {
		return nil, err
	}
	if s.reachable = net; !s.Plain {
		s.reachable = narrowed(net)
	}
	for _, v := range s.reachable.Variables {
		s.addSlot(v.Initial, model.Range{Min: v.Min, Max: v.Max}, v.Role == model.Stored || v.Role == model.Signal && s.interleaved)
	}
	s.seenSignals = len(s.initial)
	s.initial = append(s.initial, make([]int64, len(s.signals))...)
	s.heldSignals = len(s.initial)
	for range s.signals {
		s.addSlot(0, model.Range{Max: 2}, s.Hangs != nil || s.Lenient)
	}
	s.compileDifferences()
	s.networkSlots = len(s.initial)
	s.halted = s.addSlot(0, model.Range{Max: 1}, s.HaltsWhenSettled || s.Hangs != nil)
	for e := range net.Expressions {
		model.Writes(e, func(model.VarID) {}, func(set model.SetClock) { s.setsAhead = s.setsAhead || set.To.Unit.Sign() != 0 })
	}
	s.compileAutomata()
	s.compileMachines()
	for _, e := range spec.Watched {
		if s.mayFault(e) {
			s.watched = append(s.watched, s.compile(e))
		}
	}
	if spec.Target != nil {
		s.target = s.compileCondition(spec.Target, true)
	}
	if spec.Entered != nil {
		s.entered = s.compileCondition(spec.Entered, true)
	}
	if spec.Stopwatch {
		s.size++
	}
	s.findSight()
	s.findCeilings()
	s.findSymmetry()
	s.numberMarks()
	timed := func(f *mitl.Formula) bool { _, discrete := f.Discrete(); return !discrete }
	s.delaysMatter = s.Plain || s.Testers != nil || s.marks.time != noMark || s.Confined != nil && slices.ContainsFunc(s.stateFormulas(), timed)
	return s, nil
}

// stateFormulas lists the formulas of the Spec that are decided without testers.
func (s *System) stateFormulas() []*mitl.Formula {
	return slices.DeleteFunc([]*mitl.Formula{s.Target, s.Entered, s.Trigger, s.Confined}, func(f *mitl.Formula) bool { return f == nil })
}

// nodes returns the testers' nodes, if there are any.
func (s *System) nodes() []tester.Node {
	if s.Testers == nil {
		return nil
	}
	return s.Testers.Nodes
}

// observedComparisons lists the comparisons of the network's clocks that the Spec makes.
func (s *System) observedComparisons() (all []model.Comparison) {
	for _, f := range s.stateFormulas() {
		all = append(all, f.Comparisons()...)
	}
	for _, n := range s.nodes() {
		if n.Comparison != nil {
			all = append(all, *n.Comparison)
		}
	}
	return all
}

func (s *System) chooseGrid() (err error) {
	if s.SameGrid != nil {
		s.Grid = *s.SameGrid
		return nil
	}
	comparisons := s.observedComparisons()
	if s.Testers != nil {
		comparisons = append(comparisons, s.Testers.Comparisons...)
	}
	var times []exact.Number
	for _, n := range s.nodes() {
		for age := range n.Ages {
			times = append(times, age.Bound)
		}
	}
	s.Grid, err = s.Net.Grid(comparisons, times)
	return err
}

func (s *System) mayFault(e model.Expr) bool {
	_, mayFault := s.Net.RangeOf(e)
	return mayFault
}

// Size returns the size of the system's zones.
func (s *System) Size() int { return s.size }

// SetsClocksAhead reports whether the network may set a clock to more than 0.
func (s *System) SetsClocksAhead() bool { return s.setsAhead }
