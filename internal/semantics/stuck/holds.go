package stuck

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// HoldsIn evaluates a state formula, which may speak of deadlock.
func HoldsIn(s replay.State, f *mitl.Formula) bool { return Judge{}.holdsIn(s, f) }

func (j Judge) holdsIn(s replay.State, f *mitl.Formula) bool {
	arg := func(i int) bool { return j.holdsIn(s, f.Args[i]) }
	switch f.Op {
	case mitl.State:
		value, err := s.Eval(f.Expr)
		return err == nil && value != 0
	case mitl.ClockTest:
		margin, err := s.Margin(f.Clock)
		return err == nil && f.Clock.Op.Accepts(margin.Sign())
	case mitl.Deadlock:
		return !j.futureOf(s, MayChange).canMove()
	case mitl.Not:
		return !arg(0)
	case mitl.Implies:
		return !arg(0) || arg(1)
	case mitl.Iff:
		return arg(0) == arg(1)
	}
	decisive := f.Op == mitl.Or
	return slices.ContainsFunc(f.Args, func(g *mitl.Formula) bool { return j.holdsIn(s, g) == decisive }) == decisive
}
