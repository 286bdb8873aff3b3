package sampling

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// maxCells bounds the size of one query, and with it the memory that deepening takes.
const maxCells = 1_000_000

var errTooLarge = errors.New("a deeper search would take too much memory")

// lasso looks for a behaviour of the system that repeats within depth samples of time 0, in each
// direction in which time has no end. It returns nil if there is none.
func (c *checker) lasso(s *system, depth int) (*behaviour, error) {
	steps, first := depth*s.stepsPerSample, 0
	if !s.hasStart() {
		first = -steps
	}
	if steps-first > maxCells/s.Size() {
		return nil, errTooLarge
	}
	u := newUnrolling(s.logic, s.hasStart())
	rules := append(u.between(s.always, first, steps-1), u.at(s.atZero, 0), u.Or(u.between(s.sometime, first, steps-1)...))
	var wanted []*smt.Term
	inLoop := map[direction][]*smt.Term{}
	for _, d := range s.directions() {
		var closes *smt.Term
		inLoop[d], closes = s.loop(u, d, steps)
		rules = append(rules, closes)
		wanted = append(wanted, inLoop[d]...)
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
	start, before := newChoice(u, d, steps), u.False
	for i := range steps {
		in := u.Var("in loop", smt.Bool)
		rules = append(rules, u.Equal(in, u.Or(before, start.is(i))))
		inLoop = append(inLoop, in)
		before = in
	}
	for _, c := range s.memory {
		rules = append(rules, u.Equal(start.read(c, 0), u.at(c.formula, c.step+int(d)*steps)))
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

// choice is a distance from step 0 that the solver picks. It is kept in binary, so that reading a
// long memory there costs its length times the number of digits, not times the number of distances.
type choice struct {
	*unrolling
	direction direction
	digits    []*smt.Term
	known     []map[cell]*smt.Term // for each digit
}

func newChoice(u *unrolling, d direction, below int) *choice {
	c := &choice{unrolling: u, direction: d}
	for range bits.Len(uint(below - 1)) {
		c.digits = append(c.digits, u.Var("digit", smt.Bool))
		c.known = append(c.known, map[cell]*smt.Term{})
	}
	return c
}

func (c *choice) is(distance int) *smt.Term {
	agree := make([]*smt.Term, len(c.digits))
	for i, digit := range c.digits {
		agree[i] = c.Equal(digit, c.Bool(distance>>i&1 == 1))
	}
	return c.And(agree...)
}

// read returns a cell's value, moved by what the digits from the given one on add to the distance.
func (c *choice) read(at cell, digit int) *smt.Term {
	if digit == len(c.digits) {
		return c.at(at.formula, at.step)
	}
	if c.known[digit][at] == nil {
		further := cell{at.formula, at.step + int(c.direction)<<digit}
		c.known[digit][at] = c.Ite(c.digits[digit], c.read(further, digit+1), c.read(at, digit+1))
	}
	return c.known[digit][at]
}
