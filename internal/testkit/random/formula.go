package random

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Formula returns a formula over net, nested up to depth, with future and past operators.
func (s Source) Formula(net *model.Network, depth int) *mitl.Formula {
	if depth == 0 {
		return s.leaf(net)
	}
	deep := func() *mitl.Formula { return s.Formula(net, depth-1) }
	shallow := func() *mitl.Formula { return s.Formula(net, s.below(depth)) }
	switch op := OneOf(s, mitl.Not, mitl.And, mitl.Or, mitl.Implies, mitl.Iff, mitl.Eventually, mitl.Eventually, mitl.Always,
		mitl.Always, mitl.Until, mitl.Until, mitl.Release, mitl.Once, mitl.Historically, mitl.Since); op {
	case mitl.Not:
		return mitl.New(op, deep())
	case mitl.And, mitl.Or, mitl.Implies, mitl.Iff:
		return mitl.New(op, shallow(), deep())
	case mitl.Until, mitl.Release, mitl.Since:
		return mitl.Timed(op, s.Interval(), shallow(), deep())
	default:
		return mitl.Timed(op, s.Interval(), deep())
	}
}

// StateFormula returns a formula without temporal operators.
func (s Source) StateFormula(net *model.Network) *mitl.Formula {
	if s.chance(4) {
		return s.leaf(net)
	}
	return mitl.New(OneOf(s, mitl.And, mitl.And, mitl.Or, mitl.Implies), s.leaf(net), s.leaf(net))
}

// Interval returns an interval with small whole bounds that is not a single point.
func (s Source) Interval() mitl.Interval {
	if s.chance(4) {
		return mitl.Interval{}
	}
	low := OneOf[int64](s, 0, 0, 0, 1, 1, 2)
	i := mitl.Interval{Low: exact.Int(low), LowOpen: s.chance(2), Bounded: !s.chance(5)}
	if i.Bounded {
		i.High, i.HighOpen = exact.Int(low+1+int64(s.below(3))), s.chance(2)
	}
	return i
}

// Window returns a temporal operator over a window that is narrow for how late it starts.
// With points, it may be a single point.
func (s Source) Window(net *model.Network, points bool) *mitl.Formula {
	width := 1 + s.below(3)
	low := width + 1 + s.below(5)
	i := mitl.Interval{Low: exact.Int(int64(low)), High: exact.Int(int64(low + width)), LowOpen: s.chance(2), HighOpen: s.chance(2), Bounded: true}
	if at := exact.Int(int64(s.below(5))); s.chance(3) && points {
		i = mitl.Interval{Low: at, High: at, Bounded: true}
	}
	left, right := s.leaf(net), s.Formula(net, OneOf(s, 0, 0, 0, 1))
	op := OneOf(s, mitl.Eventually, mitl.Always, mitl.Once, mitl.Historically, mitl.Eventually, mitl.Always, mitl.Once, mitl.Historically,
		mitl.Until, mitl.Release, mitl.Since)
	if op == mitl.Until || op == mitl.Release || op == mitl.Since {
		return mitl.Timed(op, i, left, right)
	}
	return mitl.Timed(op, i, right)
}

func (s Source) leaf(net *model.Network) (f *mitl.Formula) {
	switch {
	case len(net.Variables) > 0 && (len(net.Automata) == 0 || s.chance(3)):
		id := s.below(len(net.Variables))
		value := s.below(int(net.Variables[id].Max) + 1)
		f = mitl.Atom(model.Apply(model.Equal, model.Var(id), model.Const(value)), fmt.Sprintf("%s == %d", net.Variables[id].Name, value))
	case len(net.Clocks) > 0 && s.chance(8):
		c := s.comparison(net)
		f = &mitl.Formula{Op: mitl.ClockTest, Clock: c, Text: comparisonText(net, c)}
	default:
		a := s.below(len(net.Automata))
		l := s.below(len(net.Automata[a].Locations))
		f = mitl.Atom(model.At{Automaton: a, Location: l}, net.Automata[a].Name+"."+net.Automata[a].Locations[l].Name)
	}
	if s.chance(3) {
		return mitl.New(mitl.Not, f)
	}
	return f
}
