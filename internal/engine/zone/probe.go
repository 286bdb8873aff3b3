package zone

import (
	"context"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

var errLostPath = errors.New("the zone engine lost a path while it looked for where time stops, which is a bug in go-tatest")

// To learn whether time can go on from a zone, a small search with a stopwatch looks for a path on
// which it does. Followed backwards, that path gives all the clock values that can take it, and those
// are cleared. What is left of the zone when no more paths are found is locked. With the invariant
// x <= 5 and one way out, guarded by y >= 3, the path through that guard clears x - y <= 2.

// prober makes such searches, which are many, from the states of another search.
type prober struct {
	*Engine
	ctx   context.Context
	timed *system // the network alone, with a stopwatch
	// instant says that to be rid of a blocker at once counts as a way on (see escape).
	instant bool
	idle    []*walk
}

// newProber returns a prober that must be closed. With escapes it is fit for the method escape, and
// else only to see whether the stopwatch reaches a bound.
func (e *Engine) newProber(ctx context.Context, grid *model.Grid, escapes bool) (*prober, error) {
	timed, err := e.compile(plan{
		network:     graph.Options{Lenient: escapes},
		product:     product.Options{Stopwatch: true},
		abstraction: abstraction.Options{Bisimilar: escapes, StillStopwatch: escapes},
		grid:        grid,
	})
	return &prober{Engine: e, ctx: ctx, timed: timed, instant: !e.options.Plain && !hang.SetsClocksAhead(e.net)}, err
}

func (p *prober) close() {
	for _, w := range p.idle {
		p.Engine.close(w)
	}
}

// probe is one small search.
type probe struct {
	laziness graph.Laziness
	narrow   bool // it takes no wide steps, even if it finds nothing without
	deep     bool // it goes depth first, and not by a shortest path
	// ends returns where in a walk's state the path may end, if anywhere.
	ends func(*walk) ([]dbm.Constraint, bool)
}

// search returns a path from a zone of a generator's discrete state to where the probe ends, or to a fault.
func (p *prober) search(from *graph.Generator, zone dbm.Zone, how probe) (path *abstraction.Path, ending []dbm.Constraint, err error) {
	if len(p.idle) == 0 {
		p.idle = append(p.idle, p.newWalk(p.ctx, p.timed))
	}
	w := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	start := resize(zone, p.timed.size())
	w.begin = func(g *product.Generator, visit func(product.Ending) bool) error {
		return g.StartFrom(from, start, visit)
	}
	w.goal = func() {
		if where, ok := how.ends(w); ok {
			ending = where
			w.reach()
		}
	}
	w.network.Laziness = how.laziness
	for _, narrow := range p.widths() {
		p.restart(w)
		w.network.Narrow = narrow || how.narrow
		w.waiting.deep = how.deep
		w.waiting.strict = !how.deep
		w.start()
		w.explore(unlimited)
		if w.over() || how.narrow {
			break
		}
	}
	if w.err != nil {
		p.Engine.close(w) // its generator keeps the error
		return nil, nil, w.err
	}
	p.idle = append(p.idle, w)
	return w.found, ending, nil
}

// clears returns values from which a probe gets to its end or to a fault, among them some of a zone.
// It returns false if there are none in the zone.
func (p *prober) clears(from *graph.Generator, zone dbm.Zone, how probe) (cleared dbm.Zone, ok bool, err error) {
	path, ending, err := p.search(from, zone, how)
	if path == nil {
		return cleared, false, err
	}
	cleared, ok = starts(path, ending, zone.Size())
	// A path does not mention the moves of a higher priority that its zones rule out.
	if ok && p.net.HasPriorities() {
		ok = cleared.ConstrainAll(constraintsOf(zone))
	}
	if !ok {
		return cleared, false, errLostPath
	}
	return cleared, true, nil
}

// escape returns the probe for a state in which b blocks. It ends where a tick has passed. It is
// enough, and far cheaper, to be rid of b at once and gain no other blocker: the rest get their own turns.
func (p *prober) escape(g *graph.Generator, b graph.Blocker, laziness graph.Laziness) probe {
	others := slices.DeleteFunc(g.Blockers(), func(other graph.Blocker) bool { return other == b })
	stopwatch := p.timed.size() - 1
	// A simultaneous step can come back at the very end of a strict deadline, where that gets no turn.
	instant := p.instant && (p.net.Semantics == model.Interleaved || b.IsUrgent() || !b.Deadline.Bound.IsStrict())
	return probe{laziness: laziness, ends: func(w *walk) ([]dbm.Constraint, bool) {
		relieved := []dbm.Constraint{{I: stopwatch, Bound: dbm.Zero}}
		for _, b := range w.network.Blockers() {
			if !slices.Contains(others, b) {
				relieved = append(relieved, b.Blocks().Negated())
			}
		}
		if instant && w.network.Zone.AllowsAll(relieved) {
			return relieved, true
		}
		return p.outlast(0).ends(w)
	}}
}

// outlast returns the probe that ends where a tick more than some time has passed.
func (p *prober) outlast(ticks int64) probe {
	enough := []dbm.Constraint{{J: p.timed.size() - 1, Bound: dbm.AtMost(-ticks - 1)}}
	return probe{deep: true, ends: func(w *walk) ([]dbm.Constraint, bool) { return enough, w.network.Zone.Allows(enough[0]) }}
}

// constraintsOf returns few constraints whose conjunction is a zone.
func constraintsOf(zone dbm.Zone) []dbm.Constraint {
	return slices.DeleteFunc(slices.Collect(zone.Constraints), func(c dbm.Constraint) bool { return c.IsLower() && c.Bound == dbm.Zero })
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
