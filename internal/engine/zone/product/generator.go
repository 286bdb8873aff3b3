package product

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Generator walks the edges of the product, from the state that the network's generator holds.
// It belongs to one goroutine.
type Generator struct {
	// Hangs returns the parts of a discrete state that hang with an automaton among the blockers.
	// It must be set if Halting.Suspects is.
	Hangs func(g *graph.Generator, automaton int) ([][]dbm.Constraint, error)

	// OverApproximate has Meets and Ends judge all the clock values of a discrete state, reached or
	// not. Finding nothing that way is a proof; what is found may not be real.
	OverApproximate bool

	g         *graph.Generator
	system    *System
	evaluator *predicate.Evaluator
	testers   reader
	visit     func(Ending) bool
	resumed   bool // the edge is the second half of one
}

// Ending is how an edge ends.
type Ending int

// The endings of an edge.
const (
	Arrived Ending = iota // in a state
	Stopped               // as Options.Stop asks
	Faulted               // in a fault
)

// NewGenerator returns a generator on top of one for the network, which must have the system's
// Layout. It takes over that one's OnFault.
func (s *System) NewGenerator(g *graph.Generator) *Generator {
	evaluator := predicate.NewEvaluator(g, s.Options.Plain)
	p := &Generator{g: g, system: s, evaluator: evaluator, testers: reader{g: g, system: s, evaluator: evaluator}}
	g.OnFault = func(error) { p.deliver(Faulted) }
	return p
}

// Start visits the edges that lead to the initial states, until visit returns false.
func (p *Generator) Start(visit func(Ending) bool) error {
	p.visit = visit
	p.resumed = false
	if p.system.Network.IsInterleaved() {
		p.g.Start(p.readInstant)
	} else {
		p.g.Start(p.beginSimultaneous)
	}
	return p.g.Err()
}

// StartFrom is Start for the discrete state of another generator, with any zone.
// Both must be of one network on one grid, and this one must have no testers.
func (p *Generator) StartFrom(other *graph.Generator, zone dbm.Zone, visit func(Ending) bool) error {
	p.visit = visit
	p.resumed = false
	p.g.Adopt(other, zone)
	if p.system.Network.IsInterleaved() {
		p.readInstant()
	} else {
		p.arrive()
	}
	return p.g.Err()
}

// Successors visits the edges that leave the state, always in the same order, until visit returns
// false. During a visit the network's generator holds the edge and the state that it leads to.
func (p *Generator) Successors(visit func(Ending) bool) error {
	p.visit = visit
	p.resumed = p.isHalfway()
	p.g.Write(p.system.halfway, 0)
	switch interleaved := p.system.Network.IsInterleaved(); {
	case p.resumed && interleaved:
		p.readInstant()
	case p.resumed:
		p.delaySimultaneous()
	case interleaved:
		p.g.Try(func() { p.mayHalt(p.arrive) })
		p.interleave()
	default:
		p.g.Try(func() { p.mayHalt(p.coincide) })
		p.coincide()
	}
	return p.g.Err()
}

// Edge returns a copy of the edge that is being visited.
func (p *Generator) Edge() symbolic.Edge {
	e := p.g.Edge()
	e.Resumed = p.resumed
	e.Needed = p.g.Noted(symbolic.Witness)
	return e
}

func (p *Generator) arrive() { p.emit(Arrived) }

func (p *Generator) emit(ending Ending) {
	if p.g.Running() {
		p.deliver(ending)
	}
}

func (p *Generator) deliver(ending Ending) {
	if !p.visit(ending) {
		p.g.Stop()
	}
}

func (p *Generator) isHalfway() bool { return p.g.Values[p.system.halfway] != 0 }

// pause ends the edge between its two letters if edges are halved, and otherwise goes on.
func (p *Generator) pause(rest func()) {
	if !p.system.halved {
		rest()
		return
	}
	p.g.Write(p.system.halfway, 1)
	p.arrive()
}

// readSpan lets the testers read a delay, which ends within some upper bounds. The delay is not
// empty, unless the generator is lenient.
func (p *Generator) readSpan(uppers []dbm.Constraint, then func()) {
	g := p.g
	first := len(g.Deferred)
	p.testers.read(tester.Span, func() {
		g.Wait(!g.Lenient)
		if !g.Cap(uppers) || !g.ConstrainAll(g.Deferred[first:]) {
			return
		}
		if p.system.Options.Halting.EndsAssumptions && g.IsHalted() {
			p.retire()
		}
		then()
	})
}

// interleave makes the edges of an interleaved state: moves, then changes of signals, then delays.
func (p *Generator) interleave() {
	p.g.Enable(func() {
		p.excuseLiveness()
		p.showGuards(func() {
			p.g.Steps(func() {
				p.acceptMoves()
				p.readInstant()
			})
			p.g.Flips(p.readInstant)
			if p.system.delaysMatter {
				p.delayInterleaved()
			}
		})
	})
}

func (p *Generator) delayInterleaved() {
	if !p.g.IsPatient() {
		return
	}
	uppers, ok := p.g.Enter(graph.AsWritten)
	if !ok {
		return
	}
	p.readSpan(uppers, func() {
		accept(p.g, p.system.acceptance.time)
		p.pause(p.readInstant)
	})
}

// readInstant lets the testers see an interleaved state, which ends the edge.
func (p *Generator) readInstant() {
	uppers, ok := p.g.Enter(graph.AsWritten)
	if ok {
		p.readMoves(uppers, func() { p.settle(uppers) })
	}
}

// settle ends an interleaved edge. It adds the delays that leave the testers as they are, so that
// most states need one zone, and not one for no delay and another for the rest.
func (p *Generator) settle(uppers []dbm.Constraint) {
	limits, ok := p.idleLimits()
	if ok {
		if p.g.Zone.ImpliesAll(limits) {
			p.idle(limits, uppers)
			return
		}
		p.g.Try(func() { p.idle(limits, uppers) })
	}
	if p.g.Cap(uppers) {
		p.arrive()
	}
}

// idleLimits returns the bounds within which settle may add a delay, or false if it may add none.
func (p *Generator) idleLimits() (limits []dbm.Constraint, ok bool) {
	if p.system.Options.Plain || !p.g.IsPatient() {
		return nil, false
	}
	limits, ok = p.testers.idle()
	// A limit that the run need not meet would make a loop look Zeno.
	return limits, ok && (len(limits) == 0 || p.system.Options.Loops == NoLoops)
}

func (p *Generator) idle(limits, uppers []dbm.Constraint) {
	if !p.g.ConstrainAll(limits) {
		return
	}
	p.g.Wait(false)
	if p.g.Cap(uppers) && p.g.ConstrainAll(limits) {
		p.arrive()
	}
}

// beginSimultaneous makes the edges into the first delay.
func (p *Generator) beginSimultaneous() {
	if p.g.Stay(graph.AsWritten) {
		p.testers.read(tester.Instant, func() { p.g.LeaveInstant(p.afterStep) })
	}
}

// coincide makes the edges of a simultaneous state.
func (p *Generator) coincide() {
	p.excuseLiveness()
	p.g.Enable(func() {
		p.showGuards(func() {
			p.g.Steps(func() {
				p.acceptMoves()
				p.readMoves(nil, p.finishStep)
			})
		})
	})
}

func (p *Generator) finishStep() {
	p.g.AfterInstant(func() {
		if p.g.Admit() {
			p.g.LeaveInstant(p.afterStep)
		}
	})
}

var errMixedState = errors.New("the formula meets a fault at an instant at which some moves are seen and others are not")

// afterStep looks at the state that a simultaneous step has entered, and lets time pass in it.
func (p *Generator) afterStep() {
	g := p.g
	g.Inspect()
	// A fault that the testers met and Inspect did not is in neither the old state nor the new.
	if len(g.System.Watched()) > 0 && g.Noted(symbolic.Doubt) && !g.Stopped() {
		g.Fail(errMixedState)
	}
	switch p.system.Options.Stop {
	case AtTarget:
		g.Try(p.stopAtTarget)
	case AtJam:
		g.Try(p.stopAtJam)
	}
	// The halt rests on the signals of this delay, which a pause would forget.
	g.Try(func() { p.mayHaltAtOnce(p.delaySimultaneous) })
	p.pause(p.delaySimultaneous)
}

func (p *Generator) delaySimultaneous() {
	uppers, ok := p.g.Enter(graph.Weakly)
	if ok {
		p.readSpan(uppers, p.arrive)
	}
}
