// Package product runs a question beside a network. Its states are those of the network together
// with those of the testers, the small timed machines that a formula becomes (see package tester),
// and its edges are the steps and delays of the network that the testers can read.
//
// The testers read a run as a word of letters: an Instant for each step, and a Span for each
// stretch of time between two. So a state and an edge are:
//
//	simultaneous   A state stands at the end of a delay.
//	               An edge is a step, its Instant, and the Span that follows.
//	interleaved    A state stands at an Instant.
//	               An edge is a move and its Instant, or a Span and the Instant that ends it.
//
// The product is a generalised Büchi automaton: an infinite run is accepted if it takes an edge of
// every acceptance set again and again. A finite one is accepted once no tester owes anything.
//
// As in package graph, a System never changes and may be shared, and each goroutine makes a
// Generator of its own. The zones are exact.
package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Options say what runs beside the network. With the zero value, nothing does.
type Options struct {
	Testers *tester.Set

	// Confined takes the place of Testers. From the start, or from any state that meets Trigger if
	// that is set, a path may become confined, and must then meet Confined for ever.
	Trigger, Confined *mitl.Formula

	// Target is the state formula that Generator.Meets looks for.
	Target *mitl.Formula

	Stop      Stop
	Loops     Loops
	Halting   Halting
	Stopwatch bool // add a clock, the last of a zone, which nothing sets
	Plain     bool // use no reduction
}

// Stop says which states end a path as soon as a simultaneous step enters them.
type Stop int

// The kinds of Stop.
const (
	Never    Stop = iota
	AtTarget      // those that meet the target
	AtJam         // those in which no time can pass
)

// Halting says where a run may halt (see halt.go). With the zero value, it may nowhere.
type Halting struct {
	// WhenSettled allows it once the formula's testers owe nothing.
	WhenSettled bool
	// Entered, if set, also allows it once a simultaneous step has entered a state that meets it.
	Entered *mitl.Formula
	// Suspects allows it where one of them hangs, which Generator.Hangs must then say.
	Suspects hang.Suspects
	// EndsAssumptions retires the testers of the assumptions after the first delay of a run that hangs.
	EndsAssumptions bool
}

// stateFormulas lists the formulas that are decided without testers.
func (o *Options) stateFormulas() []*mitl.Formula {
	all := []*mitl.Formula{o.Target, o.Halting.Entered, o.Trigger, o.Confined}
	return slices.DeleteFunc(all, func(f *mitl.Formula) bool { return f == nil })
}

func (o *Options) nodes() []tester.Node {
	if o.Testers == nil {
		return nil
	}
	return o.Testers.Nodes
}

// testerAtoms lists what the testers read of the network.
func (o *Options) testerAtoms() (tests []model.Expr, comparisons []model.Comparison) {
	for _, n := range o.nodes() {
		if n.Test != nil {
			tests = append(tests, n.Test)
		} else if n.Comparison != nil {
			comparisons = append(comparisons, *n.Comparison)
		}
	}
	return tests, comparisons
}

// Observed lists all the state formulas that the product evaluates.
func (o *Options) Observed() []*mitl.Formula {
	all := o.stateFormulas()
	for _, n := range o.nodes() {
		if n.Test != nil {
			all = append(all, mitl.Atom(n.Test, ""))
		} else if n.Comparison != nil {
			all = append(all, &mitl.Formula{Op: mitl.ClockTest, Clock: *n.Comparison})
		}
	}
	return all
}

// Comparisons lists the comparisons of the network's clocks that the product makes.
func (o *Options) Comparisons() (all []model.Comparison) {
	for _, f := range o.Observed() {
		all = append(all, f.Comparisons()...)
	}
	return all
}

// Sight returns what the testers see at the instant of a step.
func (o *Options) Sight(net *model.Network) *graph.Sight {
	tests, comparisons := o.testerAtoms()
	return graph.NewSight(net, tests, comparisons)
}

// Grid returns the coarsest grid that holds the times of a network and those of the options.
func (o *Options) Grid(net *model.Network) (model.Grid, error) {
	comparisons := o.Comparisons()
	if o.Testers != nil {
		comparisons = append(comparisons, o.Testers.Comparisons...)
	}
	var times []exact.Number
	for _, n := range o.nodes() {
		for age := range n.Ages {
			times = append(times, age.Bound)
		}
	}
	return net.Grid(comparisons, times)
}

// System is a compiled product. Nothing in it is written after Compile.
type System struct {
	Network *graph.System
	Options Options
	Layout  symbolic.Layout // the network's, and the testers' slots and clocks

	machines   []machine
	predicates []*predicate.Predicate // those that the machines' rules need
	acceptance acceptance
	isRead     []bool // for each variable, whether a formula mentions it

	target, entered *predicate.Predicate
	inside, outside *predicate.Predicate     // Confined, and its opposite
	suspects        [][]*predicate.Predicate // by automaton and location: when it may be to blame for a hang

	// If halved is set, an edge with two letters is cut in two, and the slot halfway is 1 between them.
	halved  bool
	halfway int

	// delaysMatter says that an interleaved delay can do more than those that settle adds to every edge.
	delaysMatter bool
}

// manyMachines is where it starts to pay to store the state between the two letters of an edge,
// so that the choices on one add to those on the other and do not multiply them.
const manyMachines = 6

// Compile prepares the product of a network, which must be on a grid that holds Options.Grid.
func Compile(network *graph.System, options Options) *System {
	s := &System{Network: network, Options: options, Layout: network.Layout()}
	if options.Confined != nil {
		s.compileConfinement()
	}
	s.compileTesters()
	s.findTransients()
	s.findEvents()
	s.halved = len(s.machines) > manyMachines && !options.Plain
	s.halfway = s.Layout.AddSlot(0, int64(model.Bool(s.halved)))
	if options.Stopwatch {
		s.Layout.AddClock()
	}
	s.target = predicate.Compile(network, options.Target)
	s.entered = predicate.Compile(network, options.Halting.Entered)
	s.suspects = predicate.Suspects(network, options.Halting.Suspects)
	s.addLivenessSets()
	s.delaysMatter = options.Plain || options.Testers != nil || s.acceptance.time != noSet ||
		options.Confined != nil && slices.ContainsFunc(options.stateFormulas(), isTimed)
	return s
}

func isTimed(f *mitl.Formula) bool {
	_, discrete := f.Discrete()
	return !discrete
}
