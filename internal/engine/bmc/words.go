package bmc

import (
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
)

// words asks one incremental solver session about ever longer words of a formula.
type words struct {
	session *smt.Session
	formula *cltloc.Formula
	layout  unrolling
	step    *smt.Term // the formula's, or one that allows less
	length  int       // how many positions have a Step
	flags   int
}

func newWords(session *smt.Session, f *cltloc.Formula, layout unrolling) *words {
	w := &words{session: session, formula: f, step: f.Step, layout: layout}
	w.layout.reach(0)
	w.assert(f.Initially(), 0)
	return w
}

func (w *words) assert(t *smt.Term, position int) { w.session.Send(assert(w.layout.at(t, position))) }

// extend gives each of the first length positions a Step.
func (w *words) extend(length int) {
	for ; w.length < length; w.length++ {
		w.assert(w.step, w.length)
		w.layout.reach(w.length + 1)
	}
}

// canEnd reports whether a term can hold at the first position without a Step.
func (w *words) canEnd(when *smt.Term) (bool, error) {
	if when == w.formula.False {
		return false, nil
	}
	w.flags++
	flag := "ends" + strconv.Itoa(w.flags)
	w.session.Send(declareFlag(flag), assert(smt.Apply("=>", flag, w.layout.at(when, w.length))))
	possible, err := w.session.Check(flag)
	if err == nil && !possible {
		w.session.Send(assert(smt.Apply("not", flag)))
	}
	return possible, err
}

// read returns some terms at the first length positions of the word that canEnd has just found.
func (w *words) read(terms []*smt.Term, length int) ([]translate.Position, error) {
	var texts []string
	for position := range length {
		for _, t := range terms {
			texts = append(texts, w.layout.at(t, position))
		}
	}
	values, err := w.session.Values(texts)
	if err != nil {
		return nil, err
	}
	word := make([]translate.Position, length)
	for i := range word {
		word[i] = translate.Position{}
		for j, t := range terms {
			word[i][t] = values[i*len(terms)+j]
		}
	}
	return word, nil
}

// prepare has the layout send what it needs for some terms now, since a solver forgets the word
// that it found as soon as it is told more.
func (w *words) prepare(terms []*smt.Term) {
	for _, t := range terms {
		w.layout.at(t, 0)
	}
}

// prefix looks for a run of so many steps, and no fewer than were asked about before, that meets
// one of the endings.
func (w *words) prefix(t *translate.Translation, steps int) (*model.Run, error) {
	observed := t.Observed()
	w.prepare(observed)
	for _, midway := range []bool{true, false} {
		w.extend(steps)
		if !midway {
			w.extend(steps + 1)
		}
		for _, ending := range t.Endings {
			if ending.Midway != midway {
				continue
			}
			if found, err := w.canEnd(ending.When); err != nil {
				return nil, err
			} else if found {
				word, err := w.read(observed, steps+1)
				return t.Run(word, midway), err
			}
		}
	}
	return nil, nil
}

// loop looks for a run of so many steps that ends in a loop, one that repeats exactly if it can.
func (w *words) loop(t *translate.Translation, lasso *cltloc.Lasso, steps int, regions bool) (*model.Run, error) {
	observed := append(t.Observed(), lasso.Starts)
	w.prepare(observed)
	w.extend(steps + 1)
	if found, err := w.canEnd(lasso.Rough); err != nil || !found {
		return nil, err
	}
	loop := &model.Loop{Exact: true}
	found, err := w.canEnd(lasso.Exact())
	if err == nil && !found && regions {
		loop.Exact = false
		found, err = w.canEnd(lasso.Region())
	}
	if err != nil || !found {
		return nil, err
	}
	word, err := w.read(observed, steps+1)
	for i, position := range word {
		if position[lasso.Starts].Sign() != 0 {
			loop.From = i
		}
	}
	run := t.Run(word, false)
	run.Loop = loop
	return run, err
}
