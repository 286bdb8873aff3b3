package zone

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A state hangs if time has stopped in it for good. With some signals held as they are,
//
//  1. something blocks time (see symbolic.Blocker);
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
func (e *Engine) findHang(ctx context.Context, spec symbolic.Spec, lazy bool) (*model.Run, error) {
	grid, err := spec.Testers.Grid(e.net)
	if err != nil {
		return nil, err
	}
	h := &hangs{Engine: e, ctx: ctx, lazy: lazy, known: map[string][][]dbm.Constraint{}}
	h.timed, err = e.compile(symbolic.Spec{Stopwatch: true, Lenient: true, Bisimilar: true, SameGrid: &grid})
	if err != nil {
		return nil, err
	}
	spec.SameGrid = &grid
	spec.Hangs = h.parts
	spec.Suspects = hang.FindSuspects(e.net)
	if e.options.Plain {
		spec.Suspects = hang.Everywhere(e.net)
	}
	// A state that can do more than another hangs less, so it must not stand for it.
	spec.Bisimilar = true
	return e.findRun(ctx, spec)
}

// hangs finds the clock values at which discrete states hang.
type hangs struct {
	*Engine
	ctx      context.Context
	timed    *symbolic.System // the network alone, with a stopwatch
	lazy     bool             // an automaton moves only if it, or a partner, has to
	known    map[string][][]dbm.Constraint
	searches int
}

// parts returns where the discrete state of a cursor hangs with an automaton among the blockers.
func (h *hangs) parts(c *symbolic.Cursor, automaton int) ([][]dbm.Constraint, error) {
	key := string(c.AppendDiscrete(binary.AppendUvarint(nil, uint64(automaton))))
	if parts, known := h.known[key]; known {
		return parts, nil
	}
	zones, err := h.zones(c, automaton)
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

func (h *hangs) zones(c *symbolic.Cursor, automaton int) (hung []dbm.Zone, err error) {
	size := h.timed.Size() - 1
	if h.net.Semantics == model.Simultaneous {
		cornered, err := h.timed.NewCursor(func() error { return h.pulse(h.ctx) }).Cornered(c, automaton)
		if err != nil {
			return nil, err
		}
		for _, zone := range cornered {
			hung = append(hung, resize(zone, size))
		}
	}
	for _, b := range c.Blockers() {
		blocked := dbm.Everything(size)
		if b.Automaton != automaton || !c.KeepAllowed(blocked) || !blocked.Constrain(b.Blocks()) {
			continue
		}
		locked, err := h.lockedParts(c, blocked, b)
		if err != nil {
			return nil, err
		}
		final, err := h.finalParts(c, locked)
		if err != nil {
			return nil, err
		}
		hung = append(hung, final...)
	}
	return hung, nil
}

// lockedParts returns the parts of a zone from which no path lets a tick pass, or relieves a blocker.
func (h *hangs) lockedParts(c *symbolic.Cursor, zone dbm.Zone, b symbolic.Blocker) (locked []dbm.Zone, err error) {
	others := slices.DeleteFunc(c.Blockers(), func(other symbolic.Blocker) bool { return other == b })
	for parts := []dbm.Zone{zone}; len(parts) > 0; {
		var path *symbolic.Path
		var ending []dbm.Constraint
		for _, narrow := range h.widths() {
			path, err = h.search(c, parts[0], narrow, h.lazy, func(w *walk) bool {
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
func (h *hangs) escape(w *walk, others []symbolic.Blocker) []dbm.Constraint {
	stopwatch := w.Size() - 1
	relieved := []dbm.Constraint{{I: stopwatch, Bound: dbm.Zero}}
	for _, b := range w.Blockers() {
		if !slices.Contains(others, b) {
			relieved = append(relieved, b.Blocks().Negated())
		}
	}
	if !h.options.Plain && !w.SetsClocksAhead() && w.Zone().AllowsAll(relieved) {
		return relieved
	}
	if tick := (dbm.Constraint{J: stopwatch, Bound: dbm.AtMost(-1)}); w.Zone().Allows(tick) {
		return []dbm.Constraint{tick}
	}
	return nil
}

// finalParts returns what is left of some zones without the values from which the blocked automata
// can leave the cursor's locations and values for good.
func (h *hangs) finalParts(c *symbolic.Cursor, parts []dbm.Zone) (final []dbm.Zone, err error) {
	isBack := func(w *walk) bool { return w.SameDiscrete(c) }
	hasLeft := func(w *walk) bool {
		back, err := h.search(w.Cursor, w.Zone().Clone(), true, true, isBack)
		w.fail(err)
		return back == nil
	}
	for len(parts) > 0 {
		path, err := h.search(c, parts[0], true, true, func(w *walk) bool { return !isBack(w) && hasLeft(w) })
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

// search returns a shortest path from a zone of a cursor's discrete state to a wanted state, or to a fault.
func (h *hangs) search(from *symbolic.Cursor, zone dbm.Zone, narrow, lazy bool, wanted func(*walk) bool) (*symbolic.Path, error) {
	w := h.newWalkFrom(h.ctx, h.timed, from, zone)
	defer h.close(w)
	w.Narrow = narrow
	w.Lazy = lazy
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
