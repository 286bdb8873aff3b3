package zone

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// A state is timelocked if time cannot diverge from it. It is enough to look for one from which
// some fixed time cannot pass: if there is none, that time can pass again and again. To ask that of
// every zone (see probe.go) costs many times the search itself, so there are cheaper tests first.
//
//  1. From the text of the network, time diverges from all states but some suspects (see package hang).
//     If there are none, there is nothing to search.
//  2. A search with ordinary LU bounds asks each suspect discrete state about all its clock values,
//     reached or not. Most networks reach no suspect, or none in which any values are locked.
//  3. The exact search asks about just the values that it reaches. It remembers what has been cleared
//     in each discrete state, so that most zones need no probe.

// findTimelock looks for a run to a timelocked state.
func (e *Engine) findTimelock(ctx context.Context, p plan, faultFree bool) (*model.Run, error) {
	var suspects hang.Suspects
	if e.options.Plain {
		suspects = hang.Everywhere(e.net)
	} else {
		suspects = hang.FindTimelockSuspects(e.net)
	}
	if len(suspects) == 0 && !hang.MayJam(e.net) && (faultFree || !e.net.MayFault(p.network.Watched)) {
		return nil, nil
	}
	l, err := e.newLocks(ctx, suspects)
	if err != nil {
		return nil, err
	}
	defer l.close()
	p.locks = l
	p.abstraction.Bisimilar = true
	p.product.Stop = product.AtJam
	return e.findPrefix(ctx, p)
}

// locks finds the clock values from which time cannot diverge.
type locks struct {
	*prober
	escapes  *prober                  // nil unless each blocker can be judged on its own
	suspects [][]*predicate.Predicate // by automaton and location; nil if there is none

	// cleared has, for a discrete state and one of its blockers, conjunctions within which nothing is locked.
	cleared map[string][][]dbm.Constraint
	key     []byte
}

func (e *Engine) newLocks(ctx context.Context, suspects hang.Suspects) (l *locks, err error) {
	l = &locks{cleared: map[string][][]dbm.Constraint{}}
	l.prober, err = e.newProber(ctx, nil, false)
	if err == nil && !e.options.Plain && e.net.Semantics == model.Interleaved {
		l.escapes, err = e.newProber(ctx, nil, true)
	}
	if err != nil {
		return nil, err
	}
	l.suspects = predicate.Suspects(l.timed.network, suspects)
	return l, nil
}

func (l *locks) close() {
	l.prober.close()
	if l.escapes != nil {
		l.escapes.close()
	}
}

// suspectsIn lists the automata that are suspects in a generator's discrete state.
func (l *locks) suspectsIn(g *graph.Generator) (automata []int) {
	evaluator := predicate.NewEvaluator(g, l.options.Plain)
	for a, location := range g.Locations {
		if suspect := l.suspects[a][location]; suspect != nil && evaluator.Glance(suspect) != predicate.Refuted {
			automata = append(automata, a)
		}
	}
	return automata
}

// isLocked reports whether some of a worker's state is timelocked, given the suspects in it. If the
// worker over-approximates, it is enough that some other clock values may be.
func (l *locks) isLocked(w worker, suspects []int) (locked bool, err error) {
	switch {
	case l.escapes != nil:
		return l.isBlocked(w, suspects)
	case w.product.OverApproximate:
		return true, nil
	}
	_, locked, err = l.lockedPart(w.network, w.network.Zone)
	return locked, err
}

// isBlocked reports whether there are values at which one of some automata blocks time, with no escape.
func (l *locks) isBlocked(w worker, automata []int) (bool, error) {
	g := w.network
	for i, b := range g.Blockers() {
		if !slices.Contains(automata, b.Automaton) {
			continue
		}
		blocked := g.Zone.Clone()
		if w.product.OverApproximate {
			blocked.Clear()
		}
		if !g.Restrict(blocked, graph.AsWritten) || !blocked.Constrain(b.Blocks()) {
			continue
		}
		_, locked, err := l.uncleared(g, i+1, blocked, l.escapes, func() probe { return l.escapes.escape(g, b, graph.Eager) })
		if locked || err != nil {
			return locked, err
		}
	}
	return false, nil
}

// lockedPart returns a part of a zone, in a generator's discrete state, from which time cannot diverge.
func (l *locks) lockedPart(g *graph.Generator, zone dbm.Zone) (part dbm.Zone, locked bool, err error) {
	deadline, bounded := g.Deadline()
	// Under simultaneous semantics, only what lies strictly inside a delay can be called locked.
	judged := graph.Inside
	if g.System.IsInterleaved() {
		judged = graph.AsWritten
	}
	zone = zone.Clone()
	if !bounded || !g.Restrict(zone, judged) {
		return zone, false, nil
	}
	// To outlast the nearest deadline, a path must deal with it, and so it clears a large part.
	return l.uncleared(g, 0, zone, l.prober, func() probe { return l.outlast(deadline) })
}

// uncleared returns a part of a zone that no probe clears. What is cleared is remembered under the
// discrete state and a number for the probe. One that faults clears too: the search will come to that fault.
func (l *locks) uncleared(g *graph.Generator, number int, zone dbm.Zone, by *prober, how func() probe) (part dbm.Zone, ok bool, err error) {
	l.key = g.AppendDiscrete(binary.AppendUvarint(l.key[:0], uint64(number)))
	known := l.cleared[string(l.key)]
	if slices.ContainsFunc(known, zone.ImpliesAll) {
		return zone, false, nil
	}
	key := string(l.key)
	parts := []dbm.Zone{zone}
	for _, conjunction := range known {
		cleared := dbm.Everything(zone.Size())
		cleared.ConstrainAll(conjunction)
		parts = dbm.Without(parts, cleared)
	}
	for len(parts) > 0 {
		cleared, ok, err := by.clears(g, parts[0], how())
		if !ok {
			return parts[0], err == nil, err
		}
		parts = dbm.Without(parts, cleared)
		if !l.options.Plain && len(l.cleared[key]) < mostCleared {
			l.cleared[key] = append(l.cleared[key], constraintsOf(cleared))
		}
	}
	return zone, false, nil
}

// mostCleared is how many conjunctions are remembered under one key.
const mostCleared = 16

// ifLocked is ifPrefixEnds for a timelock.
func (l *locks) ifLocked(w worker, then func() *abstraction.Path) {
	g := w.network
	suspects := l.suspectsIn(g)
	if len(suspects) == 0 || w.ifMeets(then) { // an automaton is cornered
		return
	}
	locked, err := l.isLocked(w, suspects)
	g.Fail(err)
	if !locked {
		return
	}
	path := then()
	if path == nil || w.product.OverApproximate {
		return
	}
	// The state may be larger than what its path reaches, so ask again of just that.
	part, locked, err := l.lockedPart(g, path.Zone())
	if !locked {
		g.Fail(cmp.Or(err, errLostPath))
		return
	}
	path.EndIn(part)
}
