package dbm_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// The tests compare each operation with its definition, on points whose clocks are multiples of a
// third. With two clocks that is a point in every region. The points that a definition quantifies
// over lie twice as close.
const (
	size   = 3
	parts  = 6 // in a unit
	top    = 3 // the largest constant
	window = (2*top + 2) * parts
	rounds = 50
)

type point [size]int64

func points(step, end int64) (all []point) {
	for x := int64(0); x <= end; x += step {
		for y := int64(0); y <= end; y += step {
			all = append(all, point{0, x, y})
		}
	}
	return all
}

var coarse = points(2, window)

func (p point) meets(c dbm.Constraint) bool {
	gap := c.Bound.Value()*parts - (p[c.I] - p[c.J])
	return c.Bound == dbm.Infinity || gap > 0 || gap == 0 && !c.Bound.IsStrict()
}

func (p point) in(z dbm.Zone) bool {
	for i := range size * size {
		if !p.meets(dbm.Constraint{I: i / size, J: i % size, Bound: z.At(i/size, i%size)}) {
			return false
		}
	}
	return true
}

// some reports whether z holds one of the points that move makes from the numbers first, first+1...
func some(z dbm.Zone, first int64, move func(int64) point) bool {
	for n := first; n <= 3*window; n++ {
		if move(n).in(z) {
			return true
		}
	}
	return false
}

func randomConstraint(r *rand.Rand) dbm.Constraint {
	i := r.IntN(size)
	return dbm.Constraint{I: i, J: (i + 1 + r.IntN(size-1)) % size, Bound: dbm.Below(-top) + dbm.Bound(r.IntN(4*top+2))}
}

func randomZone(r *rand.Rand) dbm.Zone {
	z := dbm.Everything(size)
	for range r.IntN(5) {
		z.Constrain(randomConstraint(r))
	}
	return z
}

func isTight(z dbm.Zone) bool {
	for n := range size * size * size {
		i, j, k := n%size, n/size%size, n/size/size
		if a, b := z.At(i, k), z.At(k, j); a != dbm.Infinity && b != dbm.Infinity && a.Plus(b) < z.At(i, j) {
			return false
		}
	}
	return true
}

func TestOperationsMeetTheirDefinitions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range rounds {
		old, c, clock, value, least := randomZone(r), randomConstraint(r), 1+r.IntN(2), r.Int64N(top), r.Int64N(2)
		limits := []dbm.Constraint{{I: 1, Bound: dbm.Bound(r.IntN(2 * top))}, {I: 2, Bound: dbm.Bound(r.IntN(2 * top))}}
		anyValue := func(p point) bool { return some(old, 0, func(n int64) point { p[clock] = n; return p }) }
		check := func(name string, do func(dbm.Zone) bool, want func(point) bool) {
			z := old.Clone()
			left := do(z)
			for _, p := range coarse {
				if (left && p.in(z)) != want(p) || !isTight(z) {
					t.Fatalf("%s of %v is %v, which is wrong about %v or not tight", name, old, z, p)
				}
			}
		}
		check("Constrain", func(z dbm.Zone) bool { return z.Constrain(c) }, func(p point) bool { return p.in(old) && p.meets(c) })
		check("Cap", func(z dbm.Zone) bool { return z.Cap(limits) }, func(p point) bool { return p.in(old) && p.meets(limits[0]) && p.meets(limits[1]) })
		check("Set", func(z dbm.Zone) bool { z.Set(clock, value); return true }, func(p point) bool { return p[clock] == value*parts && anyValue(p) })
		check("Free", func(z dbm.Zone) bool { z.Free(clock); return true }, anyValue)
		check("Wait", func(z dbm.Zone) bool { z.Wait(least == 1); return true }, func(p point) bool {
			return some(old, least, func(d int64) point { return point{0, p[1] - d, p[2] - d} })
		})
		check("Rewind", func(z dbm.Zone) bool { return z.Rewind(least == 1) }, func(p point) bool {
			return some(old, least, func(d int64) point { return point{0, p[1] + d, p[2] + d} })
		})
	}
}

func TestMinusLeavesEachPointInOnePiece(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range rounds {
		a, b := randomZone(r), randomZone(r)
		pieces := a.Minus(b)
		for _, p := range coarse {
			holding := slices.DeleteFunc(slices.Clone(pieces), func(z dbm.Zone) bool { return !p.in(z) })
			if len(holding) > 1 || (len(holding) == 1) != (p.in(a) && !p.in(b)) {
				t.Fatalf("%v minus %v is %v, which is wrong about %v", a, b, pieces, p)
			}
		}
	}
}

func isSimulated(a, b dbm.Zone, c dbm.LU) bool {
	others := slices.DeleteFunc(points(1, 2*window), func(p point) bool { return !p.in(b) })
	simulates := func(w, v point, x int) bool {
		return w[x] == v[x] || w[x] < v[x] && w[x] > c.Lower[x]*parts || w[x] > v[x] && v[x] > c.Upper[x]*parts
	}
	return !slices.ContainsFunc(coarse, func(v point) bool {
		return v.in(a) && !v.in(b) && !slices.ContainsFunc(others, func(w point) bool { return simulates(w, v, 1) && simulates(w, v, 2) })
	})
}

func TestPackedZonesDecideSimulation(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	// The widest lanes make a packed zone span several words.
	packers := []*dbm.Packer{dbm.NewPacker(size, top), dbm.NewPacker(size, 1<<42)}
	for round := range 2 * rounds {
		p, a, b := packers[round%2], randomZone(r), randomZone(r)
		for x := 1; x < size; x++ {
			p.Lower[x], p.Upper[x] = r.Int64N(top+2)-1, r.Int64N(top+2)-1
		}
		packed := p.Pack(nil, a)
		if below, above := p.Compare(packed, p.Pack(nil, b)); below != isSimulated(a, b, p.LU) || above != isSimulated(b, a, p.LU) {
			t.Fatalf("%v and %v under %v compare as %v, %v", a, b, p.LU, below, above)
		}
		p.Unpack(b, packed)
		if !slices.Equal(p.Pack(nil, b), packed) || !isTight(b) || len(a.Minus(b)) > 0 {
			t.Fatalf("%v under %v unpacks as %v", a, p.LU, b)
		}
	}
}

func TestOperationsDoNotAllocate(t *testing.T) {
	z, p := dbm.Origin(size), dbm.NewPacker(size, top)
	packed := p.Pack(nil, z)
	allocations := testing.AllocsPerRun(10, func() {
		z.Wait(true)
		z.Cap([]dbm.Constraint{{I: 1, Bound: dbm.AtMost(2)}})
		z.Constrain(dbm.Constraint{J: 2, Bound: dbm.Below(-1)})
		z.Set(1, 0)
		packed = p.Pack(packed[:0], z)
		p.Unpack(z, packed)
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
