package zone

import (
	"context"
	"encoding/binary"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/predicate"
)

// A state hangs if time has stopped in it for good. With some signals held as they are,
//
//  1. something blocks time (see graph.Blocker);
//  2. no moves lead to where time can pass; and
//  3. the moves that the blocked automata can still make all lead back to the same locations and values.
//
// The third tells the state in which the network stays from those that it passes on the way there.
// Simultaneous steps may follow each other at once for this purpose, so that neither two moves that
// clash, nor a move that comes at the very end of an invariant, make a hang. An automaton that is
// cornered (it must move, and can take part in no step) does.
//
// The search runs the testers beside the network as usual, and lets a run halt in the states that hang.
// Those are worked out once for each discrete state that is a suspect, by small searches from it.

// findHang looks for a run that the testers accept if it may halt where it hangs.
func (e *Engine) findHang(ctx context.Context, p plan, laziness graph.Laziness) (*model.Run, error) {
	grid, err := p.product.Testers.Grid(e.net)
	if err != nil {
		return nil, err
	}
	h := &hangs{laziness: laziness, known: map[string][][]dbm.Constraint{}}
	h.prober, err = e.newProber(ctx, &grid, true)
	if err != nil {
		return nil, err
	}
	defer h.close()
	p.grid = &grid
	p.hangs = h.parts
	switch {
	case e.options.Plain:
		p.product.Halting.Suspects = hang.Everywhere(e.net)
	case laziness == graph.Eager:
		p.product.Halting.Suspects = hang.FindSuspects(e.net)
	default:
		p.product.Halting.Suspects = hang.FindLazySuspects(e.net)
	}
	// A state that can do more than another hangs less, so it must not stand for it.
	p.abstraction.Bisimilar = true
	return e.findRun(ctx, p)
}

// hangs finds the clock values at which discrete states hang.
type hangs struct {
	*prober
	laziness graph.Laziness // of the moves that could let time go on
	known    map[string][][]dbm.Constraint
}

// parts returns where the discrete state of a generator hangs with an automaton among the blockers.
func (h *hangs) parts(g *graph.Generator, automaton int) ([][]dbm.Constraint, error) {
	key := string(g.AppendDiscrete(binary.AppendUvarint(nil, uint64(automaton))))
	if parts, known := h.known[key]; known {
		return parts, nil
	}
	zones, err := h.zones(g, automaton)
	if err != nil {
		return nil, err
	}
	var parts [][]dbm.Constraint
	for _, zone := range zones {
		parts = append(parts, constraintsOf(zone))
	}
	h.known[key] = parts
	return parts, nil
}

func (h *hangs) zones(g *graph.Generator, automaton int) (hung []dbm.Zone, err error) {
	size := h.timed.size() - 1
	if h.net.Semantics == model.Simultaneous {
		hung, err = h.cornered(g, automaton)
		if err != nil {
			return nil, err
		}
	}
	for _, b := range g.Blockers() {
		blocked := dbm.Everything(size)
		if b.Automaton != automaton || !g.Restrict(blocked, graph.AsWritten) || !blocked.Constrain(b.Blocks()) {
			continue
		}
		locked, err := h.lockedParts(g, blocked, b)
		if err != nil {
			return nil, err
		}
		final, err := h.finalParts(g, locked)
		if err != nil {
			return nil, err
		}
		hung = append(hung, final...)
	}
	return hung, nil
}

// cornered returns the parts of a generator's discrete state in which an automaton is cornered.
func (h *hangs) cornered(from *graph.Generator, automaton int) (parts []dbm.Zone, err error) {
	g := h.timed.network.NewGenerator(h.timed.product.Layout, func() error { return h.pulse(h.ctx) })
	g.Adopt(from, dbm.Everything(h.timed.size()))
	predicate.NewEvaluator(g, h.options.Plain).Cornered(
		func(a int) bool { return a == automaton },
		func() { parts = append(parts, resize(g.Zone, h.timed.size()-1)) },
	)
	return parts, g.Err()
}

// lockedParts returns the parts of a zone from which no path lets a tick pass, or relieves a blocker.
func (h *hangs) lockedParts(g *graph.Generator, zone dbm.Zone, b graph.Blocker) ([]dbm.Zone, error) {
	escape := h.escape(g, b, h.laziness)
	var locked []dbm.Zone
	for parts := []dbm.Zone{zone}; len(parts) > 0; {
		cleared, ok, err := h.clears(g, parts[0], escape)
		switch {
		case err != nil:
			return nil, err
		case ok:
			parts = dbm.Without(parts, cleared)
		default:
			locked = append(locked, parts[0])
			parts = parts[1:]
		}
	}
	return locked, nil
}

// finalParts returns what is left of some zones without the values from which the blocked automata
// can leave the generator's locations and values for good.
func (h *hangs) finalParts(g *graph.Generator, parts []dbm.Zone) (final []dbm.Zone, err error) {
	back := probe{laziness: graph.Lazy, narrow: true, ends: func(w *walk) ([]dbm.Constraint, bool) {
		return nil, w.network.SameDiscrete(g)
	}}
	away := probe{laziness: max(h.laziness, graph.Lazy), narrow: true, ends: func(w *walk) ([]dbm.Constraint, bool) {
		if w.network.SameDiscrete(g) {
			return nil, false
		}
		path, _, err := h.search(w.network, w.network.Zone, back)
		w.fail(err)
		return nil, path == nil
	}}
	for len(parts) > 0 {
		cleared, ok, err := h.clears(g, parts[0], away)
		switch {
		case err != nil:
			return nil, err
		case ok:
			parts = append(parts[0].Minus(cleared), parts[1:]...)
		default:
			final = append(final, parts[0])
			parts = parts[1:]
		}
	}
	return final, nil
}
