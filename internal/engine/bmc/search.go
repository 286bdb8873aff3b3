package bmc

import (
	"math"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
)

// Nobody knows beforehand whether a goal has a short run, a long one or none. A shallow unrolling is the
// cheapest way to find the first, and induction (horn.go) the only way to be sure of the last. So they
// take turns, each with a larger budget than before. The last unrolling has no budget, so the search
// always covers the bound, whatever became of the proofs.

// Budgets are in Z3's units of work, of which it does some millions in a second.
const (
	unlimited   = 0
	firstBudget = 2_000_000
	lastBudget  = 50_000_000
)

// shallow is the depth up to which looking for a run is cheaper than trying to prove that there is none.
const shallow = 4

// rounds is how often a run must make progress before induction gives up on showing that it is no loop.
const rounds = 3

// searcher is one Find in progress.
type searcher struct {
	*Engine
	goal  engine.Goal
	bound int // the engine's, and the steps that an imagined end takes

	translation *translate.Translation
	whole       bool // no automaton is left out of it

	shortest int  // no prefix has fewer steps
	noPrefix bool // at any length
	depth    int  // of the latest query

	byPairs      proof // refuted if that kind of proof is of no use here
	strengthened bool  // the translation's Step has been told simple invariants
}

func (s *searcher) search() (engine.Outcome, error) {
	run, err := s.prefixes()
	if err != nil || run != nil || !s.translation.Endless {
		return engine.Outcome{Run: run, Complete: s.noPrefix}, err
	}
	outcome, err := s.loops(s.canProve() && s.goal.Kind != engine.Loop)
	outcome.Complete = outcome.Complete && s.noPrefix
	return outcome, err
}

func (s *searcher) canProve() bool { return s.encoding == Auto && s.solver.IsZ3() }

// prefixes lets unrolling and induction take turns, with budgets that grow, since either can be
// far cheaper than the other.
func (s *searcher) prefixes() (*model.Run, error) {
	s.noPrefix = s.noPrefix || len(s.translation.Endings) == 0
	if s.noPrefix || s.shortest > s.bound {
		return nil, nil
	}
	if !s.canProve() {
		return s.deepen(s.bound, unlimited)
	}
	run, err := s.deepen(min(s.shortest+shallow, s.bound), firstBudget)
	for i, budget := range []struct{ proof, unrolling int }{{firstBudget, lastBudget / 2}, {lastBudget, unlimited}} {
		if run != nil || err != nil || i > 0 && s.shortest > s.bound {
			break
		}
		switch s.prove(budget.proof) {
		case proved:
			s.noPrefix = true
			return nil, nil
		case refuted:
			return s.pursue()
		}
		run, err = s.deepen(s.bound, budget.unrolling)
	}
	return run, err
}

// pursue looks for a prefix that is known to exist. If it is a real one, its length does not matter.
func (s *searcher) pursue() (*model.Run, error) {
	if s.whole && !s.goal.WithinBound {
		return s.deepen(math.MaxInt, unlimited)
	}
	return s.deepen(s.bound, unlimited)
}

// deepen looks for ever longer prefixes, until the budget is spent.
func (s *searcher) deepen(last, budget int) (run *model.Run, err error) {
	if s.shortest > last {
		return nil, nil
	}
	s.afresh(budget, func() bool {
		var w *words
		w, err = s.openForShortest(last)
		if err != nil {
			return false
		}
		for ; s.shortest <= last; s.shortest++ {
			s.depth = s.shortest
			run, err = w.prefix(s.translation, s.depth)
			if err != nil || run != nil {
				break
			}
		}
		return err == nil
	})
	if budget != unlimited && err != nil {
		return nil, nil // a real failure comes again without a budget
	}
	return run, err
}

// openForShortest readies a search for a shortest prefix, which may leave out stuttering steps.
func (s *searcher) openForShortest(last int) (*words, error) {
	f := s.translation.Formula
	needed, err := true, error(nil)
	if last > shallow {
		needed, err = needsStutter(s.session, f)
	}
	w := s.open(f)
	if err == nil && !needed {
		w.step = f.And(f.Step, f.Not(f.Stutters))
	}
	return w, err
}

// loops looks for a loop at some depths up to the bound. A loop that fits a depth fits any greater one.
func (s *searcher) loops(wantsProof bool) (outcome engine.Outcome, err error) {
	lasso := cltloc.NewLasso(s.translation.Formula)
	var attempts []attempt
	if wantsProof {
		attempts = []attempt{{min(shallow-1, s.bound), 2 * firstBudget}, {2 * shallow, lastBudget / 2}}
	}
	s.depth = 1
	for i, a := range attempts {
		outcome.Run, err = s.loopFrom(lasso, min(a.depth, s.bound))
		if err != nil || outcome.Run != nil || i > 0 && s.depth == s.bound {
			return outcome, err
		}
		outcome.Complete = s.induct(cltloc.Rounds(s.translation.Formula, rounds), a.budget) == proved
		if outcome.Complete || s.depth == s.bound {
			return outcome, nil
		}
		s.deeper()
	}
	outcome.Run, err = s.loopFrom(lasso, s.bound)
	return outcome, err
}

// attempt is a try at showing that there is no loop, once none has been found up to some depth.
type attempt struct{ depth, budget int }

// loopFrom looks for a loop at the present depth, and at greater ones until one is enough.
func (s *searcher) loopFrom(lasso *cltloc.Lasso, enough int) (run *model.Run, err error) {
	s.afresh(unlimited, func() bool {
		w := s.open(&lasso.Formula)
		for ; ; s.deeper() {
			// Loops that repeat only a region are costly to rule out, and less pleasant to read.
			regions := s.depth == s.bound || s.depth > shallow && s.depth <= 2*shallow
			run, err = w.loop(s.translation, lasso, s.depth, regions)
			if err != nil || run != nil || s.depth >= enough {
				return err == nil
			}
		}
	})
	return run, err
}

func (s *searcher) deeper() { s.depth = min(s.depth+max(1, s.depth/2), s.bound) }

func (s *searcher) open(f *cltloc.Formula) *words {
	isLasso := f != s.translation.Formula
	layout := newUnrolling(s.encoding, f, s.session, s.bound+1, spelling{forZ3: s.solver.IsZ3(), namesConjunctions: isLasso})
	return newWords(s.session, f, layout)
}
