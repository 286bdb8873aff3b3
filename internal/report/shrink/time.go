package shrink

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// unitsOf lists the units in which the times of a network read well, from the roundest down.
func unitsOf(net *model.Network) []exact.Number {
	one := exact.Int(1)
	base := one
	if grid, err := net.Grid(nil, nil); err == nil {
		base = exact.GCD(grid.Tick, one)
	}
	var units []exact.Number
	if !net.Durations && !base.Equal(one) {
		units = append(units, one)
	}
	for _, parts := range []int64{1, 2, 4, 10, 20, 100, 1000} {
		units = append(units, base.Quo(exact.Int(parts)))
	}
	return units
}

// oddness is the rank of the roundest unit that divides a time.
func (t *shrinker) oddness(time exact.Number) int {
	if time.IsInt() {
		return 0
	}
	if rank := slices.IndexFunc(t.units, func(unit exact.Number) bool { return time.Quo(unit).IsInt() }); rank >= 0 {
		return rank
	}
	return len(t.units)
}

// oddest is the oddness of the least round time of the best run.
func (t *shrinker) oddest() (rank int) {
	for point := range len(t.best.Run.Steps) + 1 {
		rank = max(rank, t.oddness(timeOf(t.best.Run, point)))
	}
	return rank
}

func floorTo(time, unit exact.Number) exact.Number { return time.Quo(unit).Floor().Mul(unit) }

func ceilTo(time, unit exact.Number) exact.Number { return floorTo(time.Neg(), unit).Neg() }

// round puts all times on the roundest unit that it can, and then single times on rounder ones.
func (t *shrinker) round() {
	if run := t.best.Run; run.Loop != nil && !run.Loop.Exact {
		exactly := copyOf(run)
		exactly.Loop.Exact = true
		t.try(exactly)
	}
	var partly []*model.Run
	for _, unit := range t.units[:t.oddest()] {
		if t.try(t.roundedAtOnce(unit)...) {
			return
		}
		run, complete := t.roundedInTurn(unit)
		if complete && t.try(run) {
			return
		}
		partly = append(partly, run)
	}
	t.try(partly...)
}

// roundedAtOnce proposes runs with every time on the unit. The last keeps the order of the times'
// fractions, which is all that whole bounds can tell apart.
func (t *shrinker) roundedAtOnce(unit exact.Number) []*model.Run {
	run := t.best.Run
	fraction := func(time exact.Number) exact.Number { return time.Sub(floorTo(time, t.units[0])) }
	var fractions []exact.Number
	for point := range len(run.Steps) + 1 {
		fractions = append(fractions, fraction(timeOf(run, point)))
	}
	slices.SortFunc(fractions, exact.Number.Cmp)
	fractions = slices.CompactFunc(fractions, exact.Number.Equal)
	return []*model.Run{
		retimed(run, func(_ int, time exact.Number) exact.Number { return floorTo(time, unit) }),
		retimed(run, func(_ int, time exact.Number) exact.Number { return ceilTo(time, unit) }),
		retimed(run, func(_ int, time exact.Number) exact.Number {
			rank, _ := slices.BinarySearchFunc(fractions, fraction(time), exact.Number.Cmp)
			return floorTo(time, t.units[0]).Add(unit.Mul(exact.Int(int64(rank))))
		}),
	}
}

// roundedInTurn moves one point after the other onto the unit, where the run stays evidence.
func (t *shrinker) roundedInTurn(unit exact.Number) (run *model.Run, complete bool) {
	run = t.best.Run
	complete = true
	for point := 1; point <= len(run.Steps) && !t.spent(); point++ {
		time := timeOf(run, point)
		down := floorTo(time, unit).Sub(time)
		up := ceilTo(time, unit).Sub(time)
		if down.Sign() == 0 {
			continue
		}
		candidates := slices.Concat(t.moved(run, point, down), t.moved(run, point, up))
		if i := slices.IndexFunc(candidates, func(c *model.Run) bool { return t.confirm(c) != nil }); i >= 0 {
			run = candidates[i]
		} else {
			complete = false
		}
	}
	return run, complete
}

// moved proposes the ways to shift one point: with all that follows, with the later points that
// are a whole distance away and so may be tied to it, and alone. The start of a loop takes the end
// along, since both are one step.
func (t *shrinker) moved(run *model.Run, point int, by exact.Number) (runs []*model.Run) {
	end := len(run.Steps)
	startsLoop := run.Loop != nil && run.Loop.From == point
	for _, chosen := range []func(int) bool{
		func(p int) bool { return p >= point },
		func(p int) bool { return p >= point && t.oddness(timeOf(run, p).Sub(timeOf(run, point))) == 0 },
		func(p int) bool { return p == point || startsLoop && p == end },
	} {
		candidate := shifted(run, by, chosen)
		if len(runs) == 0 || !sameTimes(candidate, runs[len(runs)-1]) {
			runs = append(runs, candidate)
		}
	}
	return runs
}

func sameTimes(a, b *model.Run) bool {
	return a.End.Equal(b.End) && slices.EqualFunc(a.Steps, b.Steps, func(x, y model.Step) bool { return x.Time.Equal(y.Time) })
}

// hasten makes each point as early as it can be without getting less round.
func (t *shrinker) hasten() {
	for point := 1; point <= len(t.best.Run.Steps) && !t.spent(); point++ {
		for rank := 0; rank < len(t.units) && point <= len(t.best.Run.Steps); rank++ {
			if rank <= t.oddness(timeOf(t.best.Run, point)) {
				t.hastenBy(point, t.units[rank])
			}
		}
	}
}

// hastenBy bisects for the most units by which a point can come earlier. It tries the two extremes
// first, since most points can go all the way or not at all.
func (t *shrinker) hastenBy(point int, unit exact.Number) {
	run := t.best.Run
	earlier := func(units int64) bool { return t.try(t.moved(run, point, unit.Mul(exact.Int(-units)))...) }
	most, fits := timeOf(run, point).Sub(timeOf(run, point-1)).Quo(unit).Floor().Int64()
	if !fits || most == 0 || earlier(most) || most == 1 || earlier(most-1) || most == 2 || !earlier(1) {
		return
	}
	for works, fails := int64(1), most-1; works+1 < fails; {
		if units := works + (fails-works)/2; earlier(units) {
			works = units
		} else {
			fails = units
		}
	}
}
