package zone

import (
	"cmp"
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/dead"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// walkOdds share the turns between the exhaustive search and the random walks. A run that is
// expected is most often found at random. One that is not, is most often not there; but the more
// automata there are, the less likely a search is to prove that.
func walkOdds(expected bool, automata int) odds {
	if expected {
		return odds{headStart: 2, first: 1, second: 1}
	}
	return odds{headStart: 32, first: max(16-automata/16, 1), second: 1}
}

// findPrefix looks for a finite run that the testers accept, or without them for one that ends in
// the target. The exhaustive search takes turns with random walks.
func (e *Engine) findPrefix(ctx context.Context, p plan) (*model.Run, error) {
	p.abstraction.Symmetric = true
	// Whether a state hangs depends on whether its very values come back.
	if !e.options.Plain && p.hangs == nil {
		p.net = dead.Forget(e.net, p.observed())
	}
	var exhaustive *walk
	var random *climber
	// Each says only that the question is settled. What it has found is shortened after the race.
	exhaust := func() (_ *model.Run, settled bool, err error) {
		exhaustive, err = e.searchPrefixes(ctx, p)
		return nil, true, err
	}
	simulate := func() (_ *model.Run, settled bool, err error) {
		random, err = e.climb(ctx, p)
		return nil, true, err
	}
	attempts := []attempt{exhaust, simulate}
	switch {
	case e.options.Plain:
		attempts = []attempt{exhaust}
	case e.onlySimulates:
		attempts = []attempt{simulate}
	}
	_, err := e.race(walkOdds(p.expected, len(e.net.Automata)), attempts...)
	switch {
	case err != nil:
		return nil, err
	case random != nil:
		return e.shortenedWalk(ctx, p, random)
	case exhaustive == nil:
		return nil, nil
	case exhaustive.waiting.jumped && !p.expected:
		return cmp.Or(e.shortestPrefix(ctx, p, exhaustive.system, exhaustive.network.Narrow), exhaustive).run()
	}
	return exhaustive.run()
}

// shortestPrefix returns a walk that has kept strictly to breadth first, if that soon finds a prefix.
func (e *Engine) shortestPrefix(ctx context.Context, p plan, s *system, narrow bool) *walk {
	w := e.walkPrefixes(ctx, prefixSearch{system: s, plan: p, narrow: narrow, strict: true}, spareEdges(s))
	if w.err != nil || w.found == nil || e.onlySimulates {
		return nil
	}
	return w
}

// searchPrefixes is the exhaustive search. It returns the walk that has found a prefix, or nil.
func (e *Engine) searchPrefixes(ctx context.Context, p plan) (*walk, error) {
	if (p.product.Target.Uses(mitl.Deadlock) || p.locks != nil) && !e.options.Plain {
		suspect, err := e.ruleOutStuck(ctx, p)
		if !suspect {
			return nil, err
		}
	}
	s, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	for _, narrow := range e.widths() {
		w := e.walkPrefixes(ctx, prefixSearch{system: s, plan: p, narrow: narrow}, unlimited)
		if w.over() {
			return w, w.err
		}
	}
	return nil, nil
}

// ruleOutStuck asks whether any clock values at all meet the target in a reachable discrete
// state. Most networks that are free of deadlocks, or of timelocks, pass this cheaper test.
func (e *Engine) ruleOutStuck(ctx context.Context, p plan) (suspect bool, err error) {
	p.abstraction.OverApproximate = true
	p.abstraction.Bisimilar = false
	s, err := e.compile(p)
	if err != nil {
		return false, err
	}
	for _, narrow := range e.widths() {
		w := e.walkPrefixes(ctx, prefixSearch{system: s, plan: p, narrow: narrow}, unlimited)
		if w.over() {
			return w.err == nil, w.err
		}
	}
	return false, nil
}

// widths lists the values of graph.Generator.Narrow to search with. Most simultaneous runs of
// interest need no two moves at once, so those go first. A run that is found that way is real.
// Finding none proves nothing, so the full search follows.
func (e *Engine) widths() []bool {
	if e.net.Semantics == model.Simultaneous && !e.options.Plain {
		return []bool{true, false}
	}
	return []bool{false}
}

// prefixSearch is how one walk looks for a prefix.
type prefixSearch struct {
	system *system
	plan   plan
	narrow bool
	strict bool // keep to breadth first
}

// spareEdges returns how many edges the search for a shorter path may cost: a tenth of a second's worth or so.
func spareEdges(s *system) int { return 20_000_000 / (s.size()*s.size() + 256) }

func (e *Engine) walkPrefixes(ctx context.Context, how prefixSearch, budget int) *walk {
	w := e.newWalk(ctx, how.system)
	defer e.close(w)
	w.product.Hangs = how.plan.hangs
	w.locks = how.plan.locks
	w.network.Narrow = how.narrow
	w.waiting.strict = how.strict
	reach := func() *abstraction.Path {
		w.reach()
		return w.found
	}
	w.goal = func() { w.ifPrefixEnds(product.Arrived, reach) }
	w.start()
	e.exploreBesideHulls(w, budget)
	return w
}

// ifPrefixEnds calls then, at most once, if the edge that is being visited ends the prefix that is
// sought. The generator then holds the piece of the state that does. If then returns the path that
// ends with that edge, it may be narrowed further.
func (w worker) ifPrefixEnds(ending product.Ending, then func() *abstraction.Path) {
	switch asked := &w.system.product.Options; {
	case ending != product.Arrived:
		then()
	case w.locks != nil:
		w.locks.ifLocked(w, then)
	case asked.Testers != nil:
		if !w.product.Owes() {
			then()
		}
	case asked.Target != nil:
		w.ifMeets(then)
	}
}

// mayEnd reports whether the run that is sought may end in the state that was loaded last. It does if
// the run can end in any state that was packed to the same words.
func (w worker) mayEnd() (may bool) {
	switch asked := &w.system.product.Options; {
	case asked.Confined != nil:
		w.product.Ends(func() { may = true })
	case asked.Loops == product.NoLoops:
		w.ifPrefixEnds(product.Arrived, func() *abstraction.Path {
			may = true
			return nil
		})
	}
	return may
}

// ifMeets calls then for one piece that product.Generator.Meets finds, and reports whether there is one.
func (w worker) ifMeets(then func() *abstraction.Path) (meets bool) {
	w.product.Meets(func() bool {
		meets = true
		then()
		return false
	})
	return meets
}

// run gives times to the path that the walk has found, if any.
func (w *walk) run() (*model.Run, error) {
	if w.err != nil || w.found == nil {
		return nil, w.err
	}
	return w.system.timer().Prefix(w.ctx, w.found.Edges)
}
