package timing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

const (
	maxEdges  = 200_000 // how far a cycle is unrolled
	maxPeriod = 1000    // after how many rounds a region may repeat
)

var errTooLong = errors.New("the zone engine found a loop, but its clocks repeat only after more steps than a run can show; " +
	"use smaller bounds for the clocks that the loop does not set")

// lasso is a path and a cycle that can go round for ever while time diverges.
type lasso struct {
	solver
	timer       Timer
	path, cycle []symbolic.Edge
	set         []bool  // the clocks that the cycle sets
	largest     []int64 // for each clock, the largest constant that it is compared with, in ticks
}

// Loop returns a run along a path and round a cycle that is not Zeno. Its delays repeat exactly
// if they can, and otherwise its clock region does.
func (t Timer) Loop(ctx context.Context, path, cycle []symbolic.Edge) (*model.Run, error) {
	if run := t.Periodic(ctx, path, cycle); run != nil {
		return run, nil
	}
	l := t.newLasso(ctx, path, cycle)
	for rounds := 2; rounds*len(cycle) <= maxEdges && ctx.Err() == nil; rounds *= 2 {
		run := l.drifting(rounds)
		if run != nil {
			return run, nil
		}
	}
	return nil, cmp.Or(context.Cause(ctx), errTooLong)
}

// Periodic is Loop with delays that repeat exactly, and returns nil if it finds none. The cycle need
// not be known to go round for ever. It must end in the discrete state in which it starts, and set
// each clock that it bounds from above.
func (t Timer) Periodic(ctx context.Context, path, cycle []symbolic.Edge) *model.Run {
	l := t.newLasso(ctx, path, cycle)
	// Under interleaved semantics, an empty step should not share its time with the step before.
	first := 0
	if t.Net.Semantics == model.Interleaved && len(l.cycle[0].Moves) == 0 {
		first = 1
	}
	for _, settled := range []bool{true, false} {
		for _, shape := range [][2]int{{0, 1}, {1, 1}, {2, 1}, {2, 2}, {8, 1}} {
			run := l.periodic(first+shape[0], shape[1], settled)
			if run != nil {
				return run
			}
		}
	}
	return nil
}

func (t Timer) newLasso(ctx context.Context, path, cycle []symbolic.Edge) *lasso {
	l := &lasso{solver: solver{ctx, t.Grid.Tick}, timer: t}
	l.path, l.cycle = rotate(path, cycle)
	l.surveyClocks()
	return l
}

// surveyClocks fills in set and largest. For a tester's clock only the cycle's constants count. A clock
// that will be set before it is read again has none, and is above them at any value.
func (l *lasso) surveyClocks() {
	l.set = make([]bool, l.timer.Size)
	l.largest = slices.Repeat([]int64{dbm.Unread}, l.timer.Size)
	for _, e := range l.cycle {
		for _, op := range e.Ops {
			switch ticks := op.Bound.Value(); op.Kind {
			case symbolic.Set, symbolic.Copy:
				l.set[op.I] = true
			case symbolic.Check:
				clock := max(op.I, op.J)
				l.largest[clock] = max(l.largest[clock], ticks, -ticks)
			}
		}
	}
	net := l.timer.Net
	locations := make([]int, len(net.Automata))
	for a, automaton := range net.Automata {
		locations[a] = automaton.Initial
	}
	for _, e := range l.path {
		if e.Halts {
			net = net.Halted()
			break
		}
		for _, m := range e.Moves {
			locations[m.Automaton] = net.Automata[m.Automaton].Transitions[m.Transition].To
		}
	}
	for c, live := range net.LiveClocks(locations, l.timer.Compared) {
		l.largest[1+c] = dbm.Unread
		if live {
			l.largest[1+c] = l.timer.Grid.MaxBounds[c]
		}
	}
	// No message is on its way for ever, so a slot that the cycle leaves alone has none.
	for _, slot := range net.Slots {
		if !l.set[1+slot.Clock] {
			l.largest[1+slot.Clock] = dbm.Unread
		}
	}
}

// unset lists the network's clocks that the cycle leaves alone.
// They must be above their largest constants where the loop starts.
func (l *lasso) unset() (clocks []int) {
	for clock := 1; clock <= len(l.timer.Net.Clocks); clock++ {
		if !l.set[clock] {
			clocks = append(clocks, clock)
		}
	}
	return clocks
}

func (l *lasso) unroll(rounds int) *schedule {
	return newSchedule(l.timer.Size, slices.Concat(l.path, slices.Repeat(l.cycle, rounds)))
}

func (l *lasso) settle(sch *schedule) {
	for _, clock := range l.unset() {
		sch.check(dbm.Constraint{J: clock, Bound: dbm.Below(-l.largest[clock])})
	}
}

// periodic looks for delays that repeat every so many rounds, after some rounds that need not.
// Unless they are settled by then, it adds the rounds that take the unset clocks above their constants.
func (l *lasso) periodic(before, rounds int, settled bool) *model.Run {
	sch := l.unroll(before)
	if settled {
		l.settle(sch)
	}
	from := len(sch.edges)
	start := slices.Clone(sch.clocks)
	sch.add(slices.Repeat(l.cycle, rounds))
	for clock := range start {
		if clock == 0 || l.set[clock] {
			sch.repeat(start[clock], sch.clocks[clock])
		}
	}
	sol, ok := l.solve(sch)
	if !ok {
		return nil
	}
	var missing int64
	for _, clock := range l.unset() {
		missing = max(missing, l.largest[clock]*sol.parts+1-sol.value(start, clock))
	}
	more := (missing + sol.period - 1) / sol.period
	length := len(sch.edges) - from
	if more > maxEdges/int64(length) {
		return nil
	}
	for range more {
		points := sch.now - sch.starts[from]
		for _, t := range sol.times[len(sol.times)-points:] {
			sol.times = append(sol.times, t+sol.period)
		}
		from = len(sch.edges)
		sch.add(slices.Repeat(l.cycle, rounds))
	}
	run := sch.run(l.timer, sol, len(sch.edges))
	run.Loop = &model.Loop{From: from, Exact: true}
	return prune(l.timer.Net, run, sch.edges)
}

// drifting makes a run of many rounds, and looks for two of them that start in the same region.
func (l *lasso) drifting(rounds int) *model.Run {
	sch := l.unroll(rounds / 2)
	l.settle(sch)
	first := len(sch.edges)
	starts := [][]origin{slices.Clone(sch.clocks)}
	for range rounds {
		sch.add(l.cycle)
		starts = append(starts, slices.Clone(sch.clocks))
	}
	sol, ok := l.solve(sch)
	for end := 1; ok && end < len(starts) && l.ctx.Err() == nil; end++ {
		for start := end - 1; start >= max(end-maxPeriod, 0); start-- {
			if l.sameRegion(sol, starts[start], starts[end]) {
				run := sch.run(l.timer, sol, first+end*len(l.cycle))
				run.Loop = &model.Loop{From: first + start*len(l.cycle)}
				return prune(l.timer.Net, run, sch.edges)
			}
		}
	}
	return nil
}

// value returns a clock in parts of a tick.
func (sol solution) value(clocks []origin, clock int) int64 {
	return sol.times[clocks[0].point] - sol.times[clocks[clock].point] + clocks[clock].value*sol.parts
}

// sameRegion need not look at differences of clocks: their classes repeat with the discrete state.
func (l *lasso) sameRegion(sol solution, a, b []origin) bool {
	var fractions [][2]int64
	for clock := 1; clock < len(a); clock++ {
		x, y := sol.value(a, clock), sol.value(b, clock)
		if min(x, y) > l.largest[clock]*sol.parts {
			continue
		}
		if !l.set[clock] || x/sol.parts != y/sol.parts {
			return false
		}
		fractions = append(fractions, [2]int64{x % sol.parts, y % sol.parts})
	}
	for i, f := range fractions {
		for _, g := range append(fractions[:i:i], [2]int64{}) {
			if cmp.Compare(f[0], g[0]) != cmp.Compare(f[1], g[1]) {
				return false
			}
		}
	}
	return true
}
