package timing

import (
	"context"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// solution is a time for each point, and the period, in parts of a tick.
type solution struct {
	times  []int64
	period int64
	parts  int64 // in a tick
}

// solver finds the earliest times that meet the gaps of a schedule.
type solver struct {
	ctx  context.Context
	tick exact.Number
}

// wholeParts returns into how many parts a tick must be cut for whole numbers to be among them.
func (s solver) wholeParts() int64 {
	parts, ok := s.tick.Quo(exact.GCD(s.tick, exact.Int(1))).Int64()
	if !ok || parts > 1<<20 {
		return 1
	}
	return parts
}

// solve tries whole numbers, then halves and so on. With more parts than points, the strict gaps
// of a chain together take less than a tick, so that a finer grid could help only a period.
func (s solver) solve(sch *schedule) (solution, bool) {
	whole := s.wholeParts()
	finest := int64(2)
	for finest <= int64(sch.now) {
		finest *= 2
	}
	if slices.ContainsFunc(sch.gaps, func(g gap) bool { return g.periods != 0 }) {
		finest *= 60
	}
	if !sch.fits(whole * finest) {
		whole = 1
	}
	fine, ok := s.solveAt(sch, whole*finest)
	for cut := int64(1); ok && cut < finest; cut *= 2 {
		if coarse, ok := s.solveAt(sch, whole*cut); ok {
			return s.round(sch, coarse, cut), true
		}
	}
	return fine, ok
}

// fits reports whether no sum of gaps can overflow.
func (sch *schedule) fits(parts int64) bool {
	largest := 1.0
	for _, g := range sch.gaps {
		largest = max(largest, math.Abs(float64(g.ticks)))
	}
	return largest*float64(parts)*float64(sch.now+1) < 1<<60
}

// solveAt raises the period from the smallest for as long as that can mend a contradiction.
func (s solver) solveAt(sch *schedule, parts int64) (solution, bool) {
	for period := int64(1); sch.fits(parts); {
		found := solution{make([]int64, sch.now+1), period, parts}
		excess, periods, ok := s.relax(sch.gaps, found)
		if ok {
			return found, true
		}
		if periods >= 0 {
			break
		}
		period += (excess - periods - 1) / -periods
	}
	return solution{}, false
}

func (sol solution) length(g gap) int64 {
	length := g.ticks*sol.parts + g.periods*sol.period
	if g.strict {
		length++
	}
	return length
}

// relax is Bellman and Ford's algorithm. If a cycle of gaps has a positive length, it returns
// that length and the periods in it.
func (s solver) relax(gaps []gap, sol solution) (excess, periods int64, ok bool) {
	causes := make([]*gap, len(sol.times))
	for s.ctx.Err() == nil {
		changed := false
		push := func(g *gap) {
			if at := sol.times[g.from] + sol.length(*g); at > sol.times[g.to] {
				sol.times[g.to] = at
				causes[g.to] = g
				changed = true
			}
		}
		for i := range gaps {
			push(&gaps[i])
		}
		for i := range slices.Backward(gaps) {
			push(&gaps[i])
		}
		if !changed {
			return 0, 0, sol.times[0] == 0
		}
		if cycle := findCycle(causes); cycle != nil {
			for _, g := range cycle {
				excess += sol.length(*g)
				periods += g.periods
			}
			return excess, periods, false
		}
	}
	return 0, 0, false
}

func findCycle(causes []*gap) (cycle []*gap) {
	seenFrom := make([]int, len(causes))
	for start := range causes {
		point := start
		for ; causes[point] != nil && seenFrom[point] == 0; point = causes[point].from {
			seenFrom[point] = start + 1
		}
		if seenFrom[point] != start+1 {
			continue
		}
		for g := causes[point]; len(cycle) == 0 || g != cycle[0]; g = causes[g.from] {
			cycle = append(cycle, g)
		}
		return cycle
	}
	return nil
}

// maxRounded is the most points that round takes trouble over.
const maxRounded = 128

// round moves each point in turn to the roundest time that leaves room for the later ones.
func (s solver) round(sch *schedule, sol solution, cut int64) solution {
	gaps := slices.Clone(sch.gaps)
	for i, g := range gaps {
		gaps[i] = gap{from: g.from, to: g.to, ticks: sol.length(g)}
	}
	for point := 1; point <= sch.now && sch.now <= maxRounded && cut > 1; point++ {
		for unit := cut; sol.times[point]%unit != 0; unit /= 2 {
			trial := solution{times: slices.Clone(sol.times), parts: 1}
			trial.times[point] += unit - trial.times[point]%unit
			_, _, ok := s.relax(append(gaps, gap{from: point, ticks: -trial.times[point]}), trial)
			if ok {
				sol.times = trial.times
			}
		}
		gaps = append(gaps, gap{from: point, ticks: -sol.times[point]})
	}
	return sol
}
