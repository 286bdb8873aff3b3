package bmc

import (
	"slices"
	"strconv"

	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// strengthen finds the guesses that are invariants together, and adds them to f's Step and
// endings, which changes none of its words. A ring that passes a token on is out of the Horn
// engine's reach without them. This is Flanagan and Leino's Houdini.
func (e *Engine) strengthen(f *cltloc.Formula, guesses []*smt.Term) {
	guesses = e.survivors(f, guesses, f.Initially(), 0)
	guesses = e.survivors(f, guesses, f.Step, 1)
	known := f.And(guesses...)
	f.Step = f.And(f.Step, known)
	for i, ending := range f.Endings {
		f.Endings[i].When = f.And(ending.When, known)
	}
}

// survivors drops guesses until those that are left hold at a position, given a premise at position
// 0 and given that they all hold before. It returns none if the solver fails or is too slow.
func (e *Engine) survivors(f *cltloc.Formula, guesses []*smt.Term, premise *smt.Term, position int) (left []*smt.Term) {
	e.afresh(lastBudget/2, func() bool {
		var err error
		left, err = e.dropBroken(f, guesses, premise, position)
		return err == nil
	})
	return left
}

func (e *Engine) dropBroken(f *cltloc.Formula, guesses []*smt.Term, premise *smt.Term, position int) ([]*smt.Term, error) {
	layout := newScalars(f, e.session, false)
	layout.reach(position)
	e.session.Send(assert(layout.at(premise, 0)))
	name := func(prefix string, guess *smt.Term) string { return prefix + strconv.Itoa(guess.ID) }
	guesses = slices.Compact(slices.SortedFunc(slices.Values(guesses), func(a, b *smt.Term) int { return a.ID - b.ID }))
	for _, guess := range guesses {
		e.session.Send(declareFlag(name("assumed", guess)), declareFlag(name("broken", guess)))
		e.session.Send(assert(smt.Apply("distinct", name("broken", guess), layout.at(guess, position))))
		if position > 0 {
			e.session.Send(assert(smt.Apply("=>", name("assumed", guess), layout.at(guess, 0))))
		}
	}
	for round := 0; len(guesses) > 0; round++ {
		flag := "round" + strconv.Itoa(round)
		assumed, broken := []string{flag}, []string{}
		for _, guess := range guesses {
			assumed = append(assumed, name("assumed", guess))
			broken = append(broken, name("broken", guess))
		}
		e.session.Send(declareFlag(flag), assert(smt.Apply("=>", flag, junction("or", broken...))))
		if someBreak, err := e.session.Check(assumed...); err != nil {
			return nil, err
		} else if !someBreak {
			break
		}
		values, err := e.session.Values(broken)
		if err != nil {
			return nil, err
		}
		var left []*smt.Term
		for i, guess := range guesses {
			if values[i].Sign() == 0 {
				left = append(left, guess)
			}
		}
		guesses = left
		e.session.Send(assert(smt.Apply("not", flag)))
	}
	return guesses, nil
}
