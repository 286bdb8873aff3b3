package sampling

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/model"
	"github.com/gotatest/go-tatest/internal/smt"
)

// maxCells bounds the size of one query, and with it the memory that deepening takes.
const maxCells = 2_000_000

var errTooLarge = errors.New("a deeper search would take too much memory")

// lasso looks for a behaviour of the system that repeats within depth samples of time 0, in each
// direction in which time has no end. It returns nil if there is none.
func (c *checker) lasso(s *system, depth int) (*behaviour, error) {
	steps, first := depth*s.stepsPerSample, 0
	if !s.hasStart() {
		first = -steps
	}
	if steps-first > maxCells/(len(s.memory)+s.Size()) {
		return nil, errTooLarge
	}
	u := newUnrolling(s.logic, s.hasStart())
	rules := append(u.between(s.always, first, steps-1), u.at(s.atZero, 0), u.Or(u.between(s.sometime, first, steps-1)...))
	var wanted []*smt.Term
	inLoop := map[direction][]*smt.Term{}
	for _, d := range s.directions() {
		var closes *smt.Term
		inLoop[d], closes = s.loop(u, d, steps)
		rules, wanted = append(rules, closes), append(wanted, inLoop[d]...)
	}
	for _, signal := range s.signals {
		wanted = append(wanted, u.between(signal, first, steps-1)...)
	}
	values, found, err := solve(c.ctx, c.solver, 0, u.And(rules...), wanted...)
	if !found {
		return nil, err
	}
	length := func(d direction) int {
		outside := slices.IndexFunc(inLoop[d], func(t *smt.Term) bool { return values[t] })
		return (steps - outside) / s.stepsPerSample
	}
	b := &behaviour{origin: -first / s.stepsPerSample, futureLoop: length(future)}
	if !s.hasStart() {
		b.pastLoop = length(past)
	}
	for step := first; step < steps; step += s.stepsPerSample {
		sample := make([]model.SignalValue, len(s.signals))
		for i, signal := range s.signals {
			sample[i] = model.SignalValue{At: values[u.at(signal, step)], After: values[u.at(signal, step+s.stepsPerSample-1)]}
		}
		b.samples = append(b.samples, sample)
	}
	return b, nil
}

// loop makes the outermost of some steps in one direction repeat for ever. It returns whether each
// step, from time 0 outwards, is in the loop, and the rule that makes it one.
func (s *system) loop(u *unrolling, d direction, steps int) (inLoop []*smt.Term, rule *smt.Term) {
	var rules []*smt.Term
	before := u.False
	for i := range steps {
		in := u.Var("in loop", smt.Bool)
		starts := u.And(in, u.Not(before))
		rules = append(rules, u.Implies(before, in), u.Implies(starts, u.same(s.memory, int(d)*i, int(d)*steps)))
		inLoop, before = append(inLoop, in), in
	}
	for _, e := range s.eventualities {
		if e.direction != d {
			continue
		}
		var settled []*smt.Term
		for i, in := range inLoop {
			if d == past {
				i = -1 - i
			}
			settled = append(settled, u.And(in, u.at(s.settled(e), i)))
		}
		rules = append(rules, u.Or(settled...))
	}
	return inLoop, u.And(append(rules, before)...)
}
