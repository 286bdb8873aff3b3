package sampling

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// reading is a way to put the search for a counterexample into discrete time.
type reading int

const (
	possible reading = iota // the samples of every slow counterexample qualify
	certain                 // every slow signal with these samples is a counterexample
	aligned                 // exactly the slow counterexamples that change only at samples
)

// system describes sequences of steps by rules that each look a fixed distance.
type system struct {
	*logic
	always   *smt.Term // holds at every step
	atZero   *smt.Term
	sometime *smt.Term // holds at some step; True if the conjunct to violate is judged at time 0

	stepsPerSample int
	memory         []cell // what the steps before step 0 share with the rest
	span           int    // the most samples of one track in memory
}

// newSystem looks for a signal that meets the assumptions and violates one conjunct.
func newSystem(p *query.Query, conjunct *mitl.Formula, r reading) *system {
	l := newLogic(p.Net, p.Sampling.BiInfinite)
	s := &system{logic: l, always: l.True, atZero: l.True, sometime: l.True, stepsPerSample: 1}
	var everywhere, atZero, somewhere func(*mitl.Formula) *smt.Term
	switch a := newApproximator(l, p.Sampling.Period); r {
	case possible:
		everywhere = a.under
		atZero = a.under
		somewhere = func(f *mitl.Formula) *smt.Term { return l.Not(a.over(not(f))) }
	case certain:
		everywhere = a.over
		atZero = func(f *mitl.Formula) *smt.Term { return l.Not(a.under(not(f))) }
		somewhere = atZero
	case aligned:
		g := newGrid(l, p.Sampling.Period)
		everywhere = g.holds
		atZero = g.holds
		somewhere = g.holds
		s.always = g.wellFormed()
		s.atZero = g.instant
		s.stepsPerSample = 2
	}
	for _, f := range conjuncts(p.Assume...) {
		if atAllTimes(f) {
			s.always = l.And(s.always, everywhere(core(f.Args[0])))
		} else {
			s.atZero = l.And(s.atZero, atZero(core(f)))
		}
	}
	if atAllTimes(conjunct) {
		s.sometime = somewhere(not(core(conjunct.Args[0])))
	} else {
		s.atZero = l.And(s.atZero, atZero(not(core(conjunct))))
	}
	s.atZero = l.And(s.atZero, l.Implies(l.Bool(s.hasStart()), l.Not(l.shift(past, 1, l.begun))))
	s.defineTracks()
	s.measureMemory()
	return s
}

// defineTracks adds the rules of the auxiliary tracks, and lifts all rules before time begins.
func (s *system) defineTracks() {
	rules := []*smt.Term{s.always, s.shift(future, 1, s.begun)}
	idle := []*smt.Term{}
	for _, e := range s.eventualities {
		rules = append(rules, s.Equal(e.track, s.Or(e.goal, s.And(e.keep, s.shift(e.direction, 1, e.track)))))
		idle = append(idle, s.Not(e.track))
	}
	s.always = s.Ite(s.begun, s.And(rules...), s.And(idle...))
}

// measureMemory finds the values that are read from both sides of the cut before step 0. A sequence
// can be cut and joined, or looped, wherever they agree.
func (s *system) measureMemory() {
	u := newUnrolling(s.logic, false)
	for _, f := range []*smt.Term{s.always, s.atZero, s.sometime} {
		u.at(f, 0)
	}
	first, last := map[*smt.Term]int{}, map[*smt.Term]int{}
	var tracks []*smt.Term
	for _, c := range u.used {
		if _, seen := first[c.formula]; !seen {
			tracks = append(tracks, c.formula)
		}
		first[c.formula] = min(first[c.formula], c.step)
		last[c.formula] = max(last[c.formula], c.step)
	}
	for _, track := range tracks {
		for step := first[track]; step < last[track]; step++ {
			s.memory = append(s.memory, cell{track, step})
		}
		s.span = max(s.span, (last[track]-first[track])/s.stepsPerSample)
	}
}

func (s *system) hasStart() bool { return s.begun != s.True }

// directions lists those in which time has no end.
func (s *system) directions() []direction {
	if s.hasStart() {
		return []direction{future}
	}
	return []direction{future, past}
}
