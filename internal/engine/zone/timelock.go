package zone

import (
	"context"
	"errors"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

var errLostPath = errors.New("the zone engine lost a path while it looked for where time stops, which is a bug in go-tatest")

// A state is timelocked if time cannot diverge from it. It is enough to look for one from which
// some fixed time cannot pass: if there is none, that time can pass again and again.
//
// So for each reachable zone, a small search with a stopwatch looks for a path on which enough time
// passes. Followed backwards, that path gives all the clock values that can take it, and those are
// taken out of the zone. What is left when no more paths are found is locked. With the invariant
// x <= 5 and one way out, guarded by y >= 3, the path through that guard clears x - y <= 2.

// findTimelock looks for a run to a timelocked state.
func (e *Engine) findTimelock(ctx context.Context, watched []model.Expr) (*model.Run, error) {
	p := watching(watched)
	p.product.Stop = product.AtJam
	p.abstraction = abstraction.Options{Bisimilar: true, Symmetric: true}
	s, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	timed, err := e.compile(plan{product: product.Options{Stopwatch: true}})
	if err != nil {
		return nil, err
	}
	w := e.newWalk(ctx, s)
	defer e.close(w)
	w.goal = w.reachTarget
	w.start()
	for !w.over() {
		id, ok := w.next()
		if !ok {
			break
		}
		_, locked := e.lockedPart(w, timed, w.network.Zone)
		if !locked {
			w.expand(id)
			continue
		}
		// The stored zone is larger than what its path reaches, so ask again of just that.
		path := w.retrace(w.hopsTo(id))
		part, locked := e.lockedPart(w, timed, path.Zone())
		if !locked {
			w.fail(errLostPath)
			break
		}
		path.EndIn(part)
		w.found = path
	}
	return w.run()
}

// lockedPart returns a part of a zone, in the walk's discrete state, from which time cannot diverge.
// Each path on which enough time passes clears all the clock values that can follow it.
func (e *Engine) lockedPart(w *walk, timed *system, zone dbm.Zone) (dbm.Zone, bool) {
	deadline, bounded := w.network.Deadline()
	// Under simultaneous semantics, only what lies strictly inside a delay can be called locked.
	judged := graph.Inside
	if w.system.network.IsInterleaved() {
		judged = graph.AsWritten
	}
	zone = zone.Clone()
	if !bounded || !w.network.Restrict(zone, judged) {
		return zone, false
	}
	// To outlast the nearest deadline, a path must deal with it, and so it clears a large part.
	enough := dbm.Constraint{J: timed.size() - 1, Bound: dbm.AtMost(-deadline - 1)}
	for parts := []dbm.Zone{zone}; len(parts) > 0 && !w.over(); {
		path, faulted := e.outlast(w, timed, parts[0], enough)
		if faulted || w.over() {
			break // the outer walk will come to that fault
		}
		if path == nil {
			return parts[0], true
		}
		cleared, ok := starts(path, []dbm.Constraint{enough}, zone.Size())
		if !ok {
			w.fail(errLostPath)
		}
		parts = without(parts, cleared)
	}
	return zone, false
}

// outlast looks for a path from some values of a zone on which the stopwatch reaches a bound.
func (e *Engine) outlast(outer *walk, timed *system, zone dbm.Zone, enough dbm.Constraint) (path *abstraction.Path, faulted bool) {
	for _, narrow := range e.widths() {
		w := e.newWalkFrom(outer.ctx, timed, outer.network, zone)
		w.network.Narrow = narrow
		w.waiting.deep = true
		w.goal = func() {
			if w.network.Zone.Allows(enough) {
				w.reach()
			}
		}
		w.start()
		w.explore(unlimited)
		e.close(w)
		outer.fail(w.err)
		if w.over() {
			return w.found, w.faulted
		}
	}
	return nil, false
}

// starts returns the values from which a path can be followed to where some constraints hold.
// The path has one more clock than the size, a stopwatch that starts at 0.
func starts(path *abstraction.Path, ending []dbm.Constraint, size int) (dbm.Zone, bool) {
	ops := []symbolic.Op{{Kind: symbolic.Check, Constraint: dbm.Constraint{I: size, Bound: dbm.Zero}}}
	for _, e := range path.Edges {
		ops = append(ops, e.Ops...)
	}
	for _, c := range ending {
		ops = append(ops, symbolic.Op{Kind: symbolic.Check, Constraint: c})
	}
	zone := dbm.Everything(size + 1)
	ok := symbolic.Undo(zone, ops)
	return resize(zone, size), ok
}

// resize drops the last clocks of a zone, or adds clocks that are 0.
func resize(zone dbm.Zone, size int) dbm.Zone {
	origin := make([]int, size)
	for clock := range min(size, zone.Size()) {
		origin[clock] = clock
	}
	resized := dbm.Origin(size)
	resized.Rename(zone, origin)
	return resized
}

// newWalkFrom starts a walk in the discrete state of a generator, and in a zone to which it adds the stopwatch.
func (e *Engine) newWalkFrom(ctx context.Context, timed *system, from *graph.Generator, zone dbm.Zone) *walk {
	w := e.newWalk(ctx, timed)
	w.begin = func(p *product.Generator, visit func(product.Ending) bool) error {
		return p.StartFrom(from, resize(zone, timed.size()), visit)
	}
	return w
}

// without returns what is left of some zones outside another.
func without(parts []dbm.Zone, cleared dbm.Zone) (left []dbm.Zone) {
	for _, part := range parts {
		left = append(left, part.Minus(cleared)...)
	}
	return left
}
