package sampling

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// direction is the way in which an operator looks along time.
type direction int

const (
	future direction = 1
	past   direction = -1
)

// window is the distances from low to high, in steps.
type window struct {
	low, high int
	endless   bool // there is no high
}

func (w window) isEmpty() bool { return !w.endless && w.low > w.high }

// logic builds formulas of discrete time. A formula is a Boolean term, each of whose variables is
// either a shifted formula or a track, which has a value of its own at every step.
type logic struct {
	*smt.Builder
	net *model.Network

	signals       []*smt.Term // a track for each of net.Signals
	begun         *smt.Term   // the track that is false before time 0, or True if time has no start
	eventualities []eventuality

	shifts  map[*smt.Term]shift
	shifted map[shift]*smt.Term
}

// shift is a formula as it will be some steps later.
type shift struct {
	formula *smt.Term
	by      int
}

// eventuality is the auxiliary track of an endless until: it is true where keep holds from the
// present up to, but not including, a step with goal.
type eventuality struct {
	direction
	keep, goal, track *smt.Term
}

func newLogic(net *model.Network, biInfinite bool) *logic {
	l := &logic{Builder: smt.NewBuilder(), net: net, shifts: map[*smt.Term]shift{}, shifted: map[shift]*smt.Term{}}
	for _, id := range net.Signals() {
		l.signals = append(l.signals, l.Var(net.Variables[id].Name, smt.Bool))
	}
	l.begun = l.True
	if !biInfinite {
		l.begun = l.Var("begun", smt.Bool)
	}
	return l
}

func (l *logic) shift(d direction, steps int, f *smt.Term) *smt.Term {
	s := shift{f, int(d) * steps}
	if inner, nested := l.shifts[f]; nested {
		s = shift{inner.formula, inner.by + s.by}
	}
	if s.by == 0 || f.Op == smt.Literal {
		return s.formula
	}
	if l.shifted[s] == nil {
		l.shifted[s] = l.Var("shift", smt.Bool)
		l.shifts[l.shifted[s]] = s
	}
	return l.shifted[s]
}

// after says that there is a step at this distance, and that f holds there.
func (l *logic) after(d direction, steps int, f *smt.Term) *smt.Term {
	return l.until(d, window{low: steps, high: steps}, l.True, f)
}

// until says that goal holds at a distance in w other than 0, and keep strictly between.
func (l *logic) until(d direction, w window, keep, goal *smt.Term) *smt.Term {
	w.low = max(w.low, 1)
	if w.isEmpty() {
		return l.False
	}
	if d == past {
		goal = l.And(goal, l.begun)
	}
	if w.endless {
		goal = l.eventually(d, keep, goal)
	} else {
		goal = l.soon(d, w.high-w.low+1, keep, goal)
	}
	return l.And(l.shift(d, 1, l.throughout(d, w.low-1, keep)), l.shift(d, w.low, goal))
}

// throughout says that f holds for some steps, the present first. Halving lets neighbouring steps
// share most of their terms.
func (l *logic) throughout(d direction, steps int, f *smt.Term) *smt.Term {
	if steps == 0 {
		return l.True
	}
	if steps == 1 {
		return f
	}
	half := steps / 2
	return l.And(l.throughout(d, half, f), l.shift(d, half, l.throughout(d, steps-half, f)))
}

// soon says that goal holds at one of some steps, the present first, and keep before it.
func (l *logic) soon(d direction, steps int, keep, goal *smt.Term) *smt.Term {
	if steps == 1 {
		return goal
	}
	half := steps / 2
	later := l.shift(d, half, l.soon(d, steps-half, keep, goal))
	return l.Or(l.soon(d, half, keep, goal), l.And(l.throughout(d, half, keep), later))
}

// eventually is soon without a limit.
func (l *logic) eventually(d direction, keep, goal *smt.Term) *smt.Term {
	if goal.Op == smt.Literal {
		return goal
	}
	for _, e := range l.eventualities {
		if e.direction == d && e.keep == keep && e.goal == goal {
			return e.track
		}
	}
	e := eventuality{d, keep, goal, l.Var("eventually", smt.Bool)}
	l.eventualities = append(l.eventualities, e)
	return e.track
}

// settled says that an eventuality is not put off. It must be so again and again in its direction.
func (l *logic) settled(e eventuality) *smt.Term { return l.Implies(e.track, e.goal) }

// maxTabulated bounds the signals in one comparison, whose truth table is written out.
const maxTabulated = 12

// condition translates an expression over the signals.
func (l *logic) condition(e model.Expr) (*smt.Term, error) {
	var read []model.VarID
	model.Mentions(e, func(id model.VarID) { read = append(read, id) })
	read = slices.DeleteFunc(l.net.Signals(), func(id model.VarID) bool { return !slices.Contains(read, id) })
	if len(read) > maxTabulated {
		return nil, fmt.Errorf("it computes with more than %d signals", maxTabulated)
	}
	return l.tabulate(e, read, &model.Machine{Net: l.net, Values: make([]int64, len(l.net.Variables))})
}

func (l *logic) tabulate(e model.Expr, open []model.VarID, m *model.Machine) (_ *smt.Term, err error) {
	if len(open) == 0 {
		value, err := m.Eval(e)
		return l.Bool(value != 0), err
	}
	var cases [2]*smt.Term
	for value := range cases {
		m.Values[open[0]] = int64(value)
		cases[value], err = l.tabulate(e, open[1:], m)
		if err != nil {
			return nil, err
		}
	}
	signal := l.signals[slices.Index(l.net.Signals(), open[0])]
	return l.Ite(signal, cases[1], cases[0]), nil
}
