package sampling

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// grid translates core formulas exactly, for signals that change only at multiples of the period.
// Its steps are by turns such an instant and the gap up to the next. No formula changes inside a
// gap, since every bound is a multiple of the period.
type grid struct {
	*logic
	half    exact.Number // of the period
	instant *smt.Term
	known   map[*mitl.Formula]*smt.Term
}

func newGrid(l *logic, period exact.Number) *grid {
	return &grid{l, period.Quo(exact.Int(2)), l.Var("instant", smt.Bool), map[*mitl.Formula]*smt.Term{}}
}

// wellFormed says that instants and gaps take turns, and that the signal is slow: no combination
// of values but the first lasts for just an instant or just a gap.
func (g *grid) wellFormed() *smt.Term {
	var same []*smt.Term
	for _, s := range g.signals {
		same = append(same, g.Equal(s, g.shift(future, 1, s)))
	}
	stays := g.And(same...)
	isNew := g.after(past, 1, g.Not(stays))
	return g.And(g.Equal(g.instant, g.Not(g.shift(future, 1, g.instant))), g.Implies(isNew, stays))
}

func (g *grid) holds(f *mitl.Formula) *smt.Term {
	if g.known[f] == nil {
		g.known[f] = g.derive(f)
	}
	return g.known[f]
}

func (g *grid) derive(f *mitl.Formula) *smt.Term {
	args := make([]*smt.Term, len(f.Args))
	for i, arg := range f.Args {
		args[i] = g.holds(arg)
	}
	switch f.Op {
	case mitl.State:
		condition, _ := g.condition(f.Expr) // it has been validated
		return condition
	case mitl.Not:
		return g.Not(args[0])
	case mitl.And:
		return g.And(args...)
	case mitl.Or:
		return g.Or(args...)
	}
	return g.reaches(directionOf(f), f.Interval, args[0], args[1])
}

func (g *grid) reaches(d direction, i mitl.Interval, keep, goal *smt.Term) *smt.Term {
	closed := windowOf(i, g.half)
	w := closed
	if i.LowOpen {
		w.low++
	}
	if i.HighOpen {
		w.high--
	}
	// Part of a gap lies between its points and any other time.
	arrives := g.And(goal, g.Or(g.instant, keep))
	fromGap := g.And(keep, g.Or(g.And(g.Bool(closed.low == 0), goal), g.until(d, closed, keep, arrives)))
	return g.Or(g.And(g.Bool(i.HasZero()), goal), g.Ite(g.instant, g.until(d, w, keep, arrives), fromGap))
}
