package zone

import (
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
	h := &hangs{Engine: e, ctx: ctx, laziness: laziness, known: map[string][][]dbm.Constraint{}}
	h.setsAhead = setsClocksAhead(e.net)
	h.timed, err = e.compile(plan{
		network:     graph.Options{Lenient: true},
		product:     product.Options{Stopwatch: true},
		abstraction: abstraction.Options{Bisimilar: true, StillStopwatch: true},
		grid:        &grid,
	})
	if err != nil {
		return nil, err
	}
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

// setsClocksAhead reports whether a network may set a clock to more than 0.
func setsClocksAhead(net *model.Network) (ahead bool) {
	for e := range net.Expressions {
		model.Writes(e, func(model.VarID) {}, func(set model.SetClock) { ahead = ahead || set.To.Unit.Sign() != 0 })
	}
	return ahead
}

// hangs finds the clock values at which discrete states hang.
type hangs struct {
	*Engine
	ctx       context.Context
	timed     *system        // the network alone, with a stopwatch
	laziness  graph.Laziness // of the moves that could let time go on
	setsAhead bool
	known     map[string][][]dbm.Constraint
	searches  int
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
		parts = append(parts, slices.DeleteFunc(slices.Collect(zone.Constraints), isTrivial))
	}
	h.known[key] = parts
	return parts, nil
}

func isTrivial(c dbm.Constraint) bool { return c.IsLower() && c.Bound == dbm.Zero }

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
func (h *hangs) lockedParts(g *graph.Generator, zone dbm.Zone, b graph.Blocker) (locked []dbm.Zone, err error) {
	others := slices.DeleteFunc(g.Blockers(), func(other graph.Blocker) bool { return other == b })
	for parts := []dbm.Zone{zone}; len(parts) > 0; {
		var path *abstraction.Path
		var ending []dbm.Constraint
		for _, narrow := range h.widths() {
			path, err = h.search(g, parts[0], narrow, h.laziness, func(w *walk) bool {
				ending = h.escape(w, others)
				return ending != nil
			})
			if path != nil || err != nil {
				break
			}
		}
		if err != nil {
			return nil, err
		}
		if path == nil {
			locked = append(locked, parts[0])
			parts = parts[1:]
			continue
		}
		cleared, ok := starts(path, ending, zone.Size())
		if !ok {
			return nil, errLostPath
		}
		parts = without(parts, cleared)
	}
	return locked, nil
}

// escape returns where in a walk's state a tick has passed, or nil if nowhere. It is enough, and far
// cheaper, to be rid of one blocker at once and gain no other: the rest get their own turns.
func (h *hangs) escape(w *walk, others []graph.Blocker) []dbm.Constraint {
	stopwatch := w.system.size() - 1
	relieved := []dbm.Constraint{{I: stopwatch, Bound: dbm.Zero}}
	for _, b := range w.network.Blockers() {
		if !slices.Contains(others, b) {
			relieved = append(relieved, b.Blocks().Negated())
		}
	}
	if !h.options.Plain && !h.setsAhead && w.network.Zone.AllowsAll(relieved) {
		return relieved
	}
	if tick := (dbm.Constraint{J: stopwatch, Bound: dbm.AtMost(-1)}); w.network.Zone.Allows(tick) {
		return []dbm.Constraint{tick}
	}
	return nil
}

// finalParts returns what is left of some zones without the values from which the blocked automata
// can leave the generator's locations and values for good.
func (h *hangs) finalParts(g *graph.Generator, parts []dbm.Zone) (final []dbm.Zone, err error) {
	isBack := func(w *walk) bool { return w.network.SameDiscrete(g) }
	hasLeft := func(w *walk) bool {
		back, err := h.search(w.network, w.network.Zone.Clone(), true, graph.Lazy, isBack)
		w.fail(err)
		return back == nil
	}
	for len(parts) > 0 {
		path, err := h.search(g, parts[0], true, max(h.laziness, graph.Lazy), func(w *walk) bool { return !isBack(w) && hasLeft(w) })
		if err != nil {
			return nil, err
		}
		if path == nil {
			final = append(final, parts[0])
			parts = parts[1:]
			continue
		}
		cleared, ok := starts(path, nil, parts[0].Size())
		if !ok {
			return nil, errLostPath
		}
		parts = append(parts[0].Minus(cleared), parts[1:]...)
	}
	return final, nil
}

// searchesPerPulse is how many of the small searches take about as long as a pulse.
const searchesPerPulse = 16

// search returns a shortest path from a zone of a generator's discrete state to a wanted state, or to a fault.
func (h *hangs) search(from *graph.Generator, zone dbm.Zone, narrow bool, laziness graph.Laziness, wanted func(*walk) bool) (*abstraction.Path, error) {
	w := h.newWalkFrom(h.ctx, h.timed, from, zone)
	defer h.close(w)
	w.network.Narrow = narrow
	w.network.Laziness = laziness
	w.waiting.strict = true
	w.goal = func() {
		if wanted(w) {
			w.reach()
		}
	}
	h.searches++
	if h.searches%searchesPerPulse == 0 {
		h.spent++
		w.fail(h.pulse(h.ctx))
	}
	w.start()
	w.explore(unlimited)
	return w.found, w.err
}
