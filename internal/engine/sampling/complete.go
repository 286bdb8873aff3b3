package sampling

import (
	"errors"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

const (
	// effortPerStep limits each query of the completeness check. One that is too hard must not
	// hold up the search, which may yet find a counterexample or reach its bound.
	effortPerStep = 50_000

	// maxCompared bounds the pairs of values that are compared to keep a path free of loops.
	maxCompared = 20_000

	legLength = 6 // how many times the depth one leg unrolls
)

// isComplete reports whether a system that has no lasso of this depth has no behaviour at all.
func (c *checker) isComplete(s *system, depth int) (bool, error) {
	if legLength*depth > maxCells/s.Size() {
		return false, nil
	}
	for _, argument := range s.arguments(depth) {
		if valid, err := c.allImpossible(argument, depth); valid || err != nil {
			return valid, err
		}
	}
	return false, nil
}

// argument is some queries that cannot all be unsatisfiable if the system has a behaviour.
type argument []func() *smt.Term

func (c *checker) allImpossible(a argument, depth int) (bool, error) {
	for _, query := range a {
		_, found, err := solve(c.ctx, c.solver, effortPerStep*depth, query())
		if found || errors.Is(err, smt.ErrGaveUp) {
			return false, nil
		}
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

func (s *system) arguments(depth int) (all []argument) {
	leg := func(from *smt.Term, d direction, to *smt.Term) func() *smt.Term {
		return func() *smt.Term { return s.leg(from, d, to, depth) }
	}
	// A behaviour gets from time 0 to the violation, and from either to a step that settles each
	// eventuality.
	var toViolation argument
	for _, d := range s.directions() {
		toViolation = append(toViolation, leg(s.atZero, d, s.sometime))
	}
	all = append(all, toViolation)
	from := s.sometime
	if from == s.True {
		from = s.atZero
	}
	for _, e := range s.eventualities {
		all = append(all, argument{leg(from, e.direction, s.settled(e))})
	}
	// The paper's check: no long path is free of loops. The shortest lasso is made of such paths
	// and the steps that join them: to the violation, to the loop, past each eventuality and back.
	if steps := depth/(len(s.eventualities)+3) - 1; steps > 0 {
		all = append(all, argument{func() *smt.Term {
			u := newUnrolling(s.logic, false)
			return u.And(u.at(s.begun, 0), u.And(u.between(s.always, 0, steps)...), s.loopFree(u, 0, steps))
		}})
	}
	return all
}

// leg can be true if a behaviour has a step with from, and there or further in a direction one with
// to. Take the shortest such stretch. Either it fits the query, or its last depth steps do, which
// lack to and have no loop.
func (s *system) leg(from *smt.Term, d direction, to *smt.Term, depth int) *smt.Term {
	u := newUnrolling(s.logic, false)
	out := int(d) * depth
	start := append(u.between(s.always, -out, 3*out), u.at(s.begun, 0), u.at(from, 0))
	fits := u.Or(u.between(to, 0, 2*out)...)

	// The last steps lie beyond out. They are written so far away that they share no variable.
	far := 4*out + int(d)*(s.span+1)
	arrival := far + out
	last := append(u.between(s.always, far, arrival+out), u.at(to, arrival),
		u.Not(u.Or(u.between(to, far, arrival-int(d))...)), s.loopFree(u, min(far, arrival)+1, max(far, arrival)))
	if d == future {
		last = append(last, u.at(s.begun, far))
	}
	for _, e := range s.eventualities {
		if e.direction == d && e.keep == s.True { // what never comes does not come later either
			last = append(last, u.Implies(u.at(e.track, far), u.at(e.track, out)))
		}
	}
	return u.And(u.And(start...), u.Or(fits, u.And(last...)))
}

// loopFree says that memory differs at the cuts before all steps from first to last. If that would
// be too much to say it says nothing, which can only keep a query satisfiable.
func (s *system) loopFree(u *unrolling, first, last int) *smt.Term {
	if cuts := last - first + 1; cuts*cuts/2 > maxCompared/(len(s.memory)+1) {
		return u.True
	}
	var differ []*smt.Term
	for one := first; one <= last; one++ {
		for other := first; other < one; other++ {
			differ = append(differ, u.Not(u.same(s.memory, one, other)))
		}
	}
	return u.And(differ...)
}
