package dbm_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

func TestAJoinSubsumesBothZonesAndLiesWithinTheirHull(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	smaller := 0
	for range 40 * rounds {
		size := 3 + r.IntN(6)
		p := dbm.NewPacker(size, top)
		for x := 1; x < size; x++ {
			p.Lower[x], p.Upper[x] = r.Int64N(top+2)-1, r.Int64N(top+2)-1
		}
		var packed [2]dbm.Packed
		var zones [2]dbm.Zone
		for i := range zones {
			zones[i] = dbm.Origin(size)
			for range size {
				zones[i].Set(1+r.IntN(size-1), 0)
				zones[i].Wait(false)
				zones[i].Constrain(dbm.Constraint{I: r.IntN(size), J: r.IntN(size), Bound: dbm.Bound(r.IntN(4*top) - 2*top)})
			}
			packed[i] = p.Pack(nil, zones[i])
			p.Unpack(zones[i], packed[i])
		}
		hull := dbm.Everything(size)
		for n := range size * size {
			if b := max(zones[0].At(n/size, n%size), zones[1].At(n/size, n%size)); b != dbm.Infinity {
				hull.Constrain(dbm.Constraint{I: n / size, J: n % size, Bound: b})
			}
		}
		joined := slices.Clone(packed[0])
		p.Join(joined, packed[1])
		// What counts is the zone that a search would go on from.
		z := dbm.Origin(size)
		p.Unpack(z, joined)
		first, _ := p.Compare(packed[0], p.Pack(nil, z))
		second, _ := p.Compare(packed[1], p.Pack(nil, z))
		within, same := p.Compare(joined, p.Pack(nil, hull))
		if m := denseOf(z); !first || !second || !within || !m.close() || !m.equals(denseOf(z)) {
			t.Fatalf("%v and %v under %v join to %v", denseOf(zones[0]), denseOf(zones[1]), p.LU, denseOf(z))
		}
		if !same {
			smaller++
		}
	}
	if smaller < rounds/2 {
		t.Errorf("only %d joins were smaller than the hull", smaller)
	}
}
