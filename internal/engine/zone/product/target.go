package product

import (
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Meets calls found for each piece of the state in which the target holds, until it returns false.
// With AtJam it adds the pieces in which an automaton is cornered (see predicate.Evaluator.Cornered).
// During the call the generator holds that piece, and its edge includes the constraints that say so.
func (p *Generator) Meets(found func() bool) {
	g := p.g
	interleaved := g.System.IsInterleaved()
	wasStopped := g.Stopped()
	report := func() {
		if !g.Stopped() && !found() {
			g.Stop()
		}
	}
	before := g.Save()
	p.widen()
	if p.system.target != nil {
		g.Try(func() {
			p.evaluator.Satisfy(p.system.target, symbolic.Now, func() {
				if interleaved || g.Stay(graph.Inside) {
					report()
				}
			})
		})
	}
	if p.system.Options.Stop == AtJam && !interleaved && !g.Stopped() {
		everyone := func(int) bool { return true }
		p.evaluator.Cornered(everyone, func() { p.evaluator.SatisfyInDeadlock(p.system.target, report) })
	}
	g.Restore(before)
	if !wasStopped {
		g.Resume()
	}
}

// widen makes the zone all that the invariants allow, if the generator over-approximates.
func (p *Generator) widen() {
	if p.OverApproximate {
		p.g.EditZone().Clear()
		p.g.Stay(p.g.System.AtRest())
	}
}

// stopAtTarget ends a path where the state that a simultaneous step has entered meets the target.
func (p *Generator) stopAtTarget() {
	p.evaluator.Satisfy(p.system.target, symbolic.Now, func() {
		if p.g.Stay(graph.AsWritten) {
			p.emit(Stopped)
		}
	})
}

// stopAtJam ends a path where a simultaneous step has entered a state at the very end of an
// invariant. No time can pass there, and so no other step can follow.
func (p *Generator) stopAtJam() {
	g := p.g
	uppers, _ := g.Enter(graph.AsWritten)
	for _, upper := range uppers {
		end := upper.Strict().Negated()
		if !g.Zone.Allows(end) {
			continue
		}
		g.Try(func() {
			if g.Cap(uppers) && g.Constrain(end) {
				p.evaluator.SatisfyInDeadlock(p.system.target, func() { p.emit(Stopped) })
			}
		})
	}
}

// Ends calls found for a piece of the state in which a confined path can end, if there is one,
// and then stops the generator. The path must stay confined while time passes, and either time can
// pass for ever or nothing can move.
func (p *Generator) Ends(found func()) {
	if p.Owes() {
		return
	}
	g := p.g
	before := g.Save()
	defer g.Restore(before)
	var exits [][]dbm.Constraint
	if _, bounded := g.Deadline(); bounded {
		p.widen()
		exits = p.evaluator.Exits()
		if len(exits) == 1 && len(exits[0]) == 0 {
			return // something can move from everywhere
		}
	}
	p.evaluator.Satisfy(p.system.inside, symbolic.Now, func() {
		ways := append(p.evaluator.Approaches(p.system.outside), exits...)
		g.Avoid(ways, symbolic.Now, func() {
			if !g.Stopped() {
				found()
				g.Stop()
			}
		})
	})
}
