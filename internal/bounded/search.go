package bounded

import (
	"context"
	"errors"

	"github.com/gotatest/go-tatest/internal/cltloc"
	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/search"
	"github.com/gotatest/go-tatest/internal/smt"
	"github.com/gotatest/go-tatest/internal/translate"
)

// proofBudget is in Z3's units of work.
const proofBudget = 500_000

// shallow is the depth up to which looking for a run is cheaper than trying to prove that there is none.
const shallow = 4

// searcher is one Find in progress.
type searcher struct {
	*Engine
	ctx  context.Context
	goal search.Goal

	translation *translate.Translation
	whole       bool // no automaton is cut from it

	shortest int  // no prefix has fewer steps
	noPrefix bool // at any length
	depth    int  // of the latest query
}

func (s *searcher) search() (search.Outcome, error) {
	if s.goal.Kind == search.Last {
		return s.lasting()
	}
	outcome, err := s.prefixes()
	if err != nil || outcome.Run != nil || !s.translation.Endless {
		return outcome, err
	}
	loops, err := s.loops(1, s.bound)
	loops.Complete = loops.Complete && outcome.Complete
	return loops, err
}

func (s *searcher) open(f *cltloc.Formula) (*words, error) {
	session, err := s.solver.Open(s.ctx, "ALL")
	if err != nil {
		return nil, err
	}
	return newWords(session, f, s.encoding, s.bound+1), nil
}

func (s *searcher) canProve() bool { return s.encoding == Auto && s.solver.IsZ3() }

func (s *searcher) prefixes() (outcome search.Outcome, err error) {
	t := s.translation
	if s.noPrefix = s.noPrefix || len(t.Endings) == 0; s.noPrefix || s.shortest > s.bound {
		return search.Outcome{Complete: s.noPrefix}, nil
	}
	w, err := s.open(t.Formula)
	if err != nil {
		return outcome, err
	}
	defer w.session.Close()
	deepen := func(last int) {
		for ; s.shortest <= last; s.shortest++ {
			s.depth = s.shortest
			if outcome.Run, err = w.prefix(t, s.shortest); err != nil || outcome.Run != nil {
				return
			}
		}
	}
	if deepen(min(s.shortest+shallow, s.bound)); err != nil || outcome.Run != nil {
		return outcome, err
	}
	result := undecided
	if s.canProve() {
		if result, err = s.prove(t.Formula, proofBudget); err != nil || result == proved {
			s.noPrefix = true
			return search.Outcome{Complete: true}, err
		}
	}
	deepen(s.bound)
	for result == refuted && s.whole && !s.goal.WithinBound && err == nil && outcome.Run == nil {
		deepen(s.shortest)
	}
	return outcome, err
}

// loops looks for a loop at some depths from first to last. A loop that fits a depth fits any greater one.
func (s *searcher) loops(first, last int) (outcome search.Outcome, err error) {
	lasso := cltloc.NewLasso(s.translation.Formula, true)
	w, err := s.open(&lasso.Formula)
	if err != nil {
		return outcome, err
	}
	defer w.session.Close()
	for s.depth = first; ; s.depth = min(s.depth+max(1, s.depth/2), last) {
		if outcome.Run, err = s.loop(w, lasso); err != nil || outcome.Run != nil {
			return outcome, err
		}
		if s.depth == min(shallow, last) && s.canProve() && s.goal.Kind == search.Satisfy {
			if result, err := s.prove(&cltloc.NewLasso(s.translation.Formula, false).Formula, proofBudget/10); err != nil || result == proved {
				return search.Outcome{Complete: true}, err
			}
		}
		if s.depth == last {
			return outcome, nil
		}
	}
}

// loop may give up on loops that repeat only a region, as long as a deeper query is still to come.
func (s *searcher) loop(w *words, lasso *cltloc.Lasso) (*model.Run, error) {
	run, err := w.loop(s.translation, lasso, s.depth, s.depth == s.bound || s.depth > shallow && s.depth <= 2*shallow)
	if errors.Is(err, smt.ErrGaveUp) && s.depth < s.bound {
		return nil, nil
	}
	return run, err
}

// lasting looks for a loop, or for a run that moves in each step up to the bound.
func (s *searcher) lasting() (search.Outcome, error) {
	early := min(shallow-1, s.bound)
	if outcome, err := s.loops(1, early); err != nil || outcome.Run != nil {
		return outcome, err
	}
	if run, err := s.busy(); err != nil || run != nil || early == s.bound {
		return search.Outcome{Run: run}, err
	}
	return s.loops(early+1, s.bound)
}

func (s *searcher) busy() (*model.Run, error) {
	t := s.translation
	w, err := s.open(t.Formula)
	if err != nil {
		return nil, err
	}
	defer w.session.Close()
	s.depth = s.bound
	w.prepare(t.Observed())
	w.extend(s.bound + 1)
	for position := range s.bound {
		w.assert(t.Moved, position+1)
	}
	if found, err := w.canEnd(t.True); err != nil || !found {
		return nil, err
	}
	word, err := w.read(t.Observed(), s.bound+1)
	return t.Run(word, false), err
}
