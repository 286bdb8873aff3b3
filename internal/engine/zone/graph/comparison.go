package graph

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// MaxTicks is the longest time that a generator can count. It leaves room to add a few such times.
// A longer one is cut down to it, which changes nothing while every run and every bound is shorter.
const MaxTicks = 1 << 57

// Ticks returns a time in ticks, cut down to MaxTicks.
func (s *System) Ticks(t exact.Number) int64 {
	if t.Sign() == 0 {
		return 0
	}
	ticks, _ := exact.Max(exact.Min(t.Quo(s.Grid.Tick), exact.Int(MaxTicks)), exact.Int(-MaxTicks)).Int64()
	return ticks
}

// fits reports whether no value of t needs to be cut down.
func (s *System) fits(t model.Time) bool {
	times, _ := s.Net.RangeOf(t.Times)
	return s.Ticks(t.Unit.Abs().Mul(exact.Int(max(times.Size(), 1)))) < MaxTicks
}

// length compiles a time to an expression in ticks.
func (s *System) length(t model.Time) Expression {
	if s.fits(t) {
		return s.Expression(s.Grid.Bound(t))
	}
	times := s.Expression(t.Times)
	return func(g *Generator) int64 { return s.Ticks(t.Unit.Mul(exact.Int(times(g)))) }
}

// Comparison is a compiled model.Comparison.
type Comparison struct {
	clock, minus int // in a zone; minus is 0 if it reads one clock
	op           model.Op
	bound        Expression
	fixed        *dbm.Constraint                        // all that it asks, if it reads no variable and no class
	decide       func(values []int64, ticks int64) bool // nil unless Options.Differences decides it
}

// Comparison compiles a comparison whose bound is on the grid.
func (s *System) Comparison(c model.Comparison) Comparison {
	compiled := Comparison{clock: int(c.Clock) + 1, minus: int(c.Minus) + 1, op: c.Op, bound: s.length(c.Bound)}
	if c.Minus != model.NoClock && s.options.Differences != nil {
		compiled.decide = s.options.Differences.Decider(c)
	} else if c.Bound.Times == nil && s.options.Evaluation != Interpreted {
		fixed := Constraint(compiled.clock, compiled.minus, c.Op, s.Ticks(c.Bound.Unit))
		compiled.fixed = &fixed
	}
	return compiled
}

// Resolve appends to Scratch what a comparison asks of the zone, if anything.
// It returns false if the discrete state alone refutes the comparison.
func (g *Generator) Resolve(c *Comparison) bool {
	if c.fixed != nil {
		g.Scratch = append(g.Scratch, *c.fixed)
		return true
	}
	ticks := c.bound(g)
	if c.decide != nil {
		return c.decide(g.Values, ticks)
	}
	g.Scratch = append(g.Scratch, Constraint(c.clock, c.minus, c.op, ticks))
	return true
}

// Constraint returns "clock - minus op ticks", for two clocks of a zone.
func Constraint(clock, minus int, op model.Op, ticks int64) dbm.Constraint {
	c := dbm.Constraint{I: clock, J: minus, Bound: dbm.AtMost(ticks)}
	if !op.IsUpper() {
		c = dbm.Constraint{I: minus, J: clock, Bound: dbm.AtMost(-ticks)}
	}
	if op.IsStrict() {
		return c.Strict()
	}
	return c
}

type clockSet struct {
	clock int
	ticks int64
	from  int // the clock that it copies, or 0
}

func (g *Generator) setClock(set clockSet) {
	if set.from != 0 {
		g.CopyClock(set.clock, set.from)
		return
	}
	g.SetClock(set.clock, set.ticks)
	if g.differences != nil {
		g.differences.Forget(&g.State, set.clock)
	}
}

// classify gives a class to each difference that has none, if Options.Differences keeps them.
func (g *Generator) classify(then func()) {
	if g.differences == nil {
		then()
		return
	}
	difference, classes, ok := g.differences.Undecided(&g.State)
	if !ok {
		then()
		return
	}
	for class := classes.Min; class <= classes.Max && g.Running(); class++ {
		before := g.Save()
		if g.differences.Assume(&g.State, difference, class) {
			g.classify(then)
		}
		g.Restore(before)
	}
}
