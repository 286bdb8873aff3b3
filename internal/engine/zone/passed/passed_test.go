package passed_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
)

const top = 20 // the LU bounds of the one clock

func newPacker() *dbm.Packer {
	p := dbm.NewPacker(2, top)
	p.Lower[1], p.Upper[1] = top, top
	return p
}

// interval is the zone low <= x <= high.
type interval struct{ low, high int64 }

func (i interval) pack(p *dbm.Packer) dbm.Packed {
	z := dbm.Everything(2)
	z.ConstrainAll([]dbm.Constraint{{J: 1, Bound: dbm.AtMost(-i.low)}, {I: 1, Bound: dbm.AtMost(i.high)}})
	return p.Pack(nil, z)
}

func (i interval) contains(other interval) bool { return i.low <= other.low && other.high <= i.high }

func TestSubsumption(t *testing.T) {
	p := newPacker()
	list := passed.New(p)
	for i, c := range []struct {
		key    uint64
		zone   interval
		id     passed.ID
		result passed.Result
	}{
		{1, interval{0, 2}, 0, passed.Added},
		{1, interval{0, 2}, 0, passed.Known},
		{1, interval{1, 2}, 0, passed.Subsumed},
		{2, interval{1, 2}, 1, passed.Added},
		{1, interval{1, 3}, 2, passed.Added},
		{1, interval{0, 3}, 3, passed.Enlarged},
		{1, interval{0, 30}, 4, passed.Enlarged},
		{1, interval{0, 40}, 4, passed.Known}, // beyond the bounds, all values are alike
	} {
		id, result := list.Add([]uint64{c.key}, c.zone.pack(p), passed.Origin{Edge: int32(i)})
		if id != c.id || result != c.result {
			t.Errorf("%v: got state %d and result %d", c, id, result)
		}
	}
	if list.Len() != 5 || list.Live() != 2 || list.Keys() != 2 {
		t.Errorf("%d states, %d of them live, and %d keys", list.Len(), list.Live(), list.Keys())
	}
	if list.IsLive(2) || list.Largest(2) != 4 || list.Largest(1) != 1 || list.Origin(2).Edge != 4 {
		t.Error("a retired state must keep its origin, and lead to the live one that subsumes it")
	}
}

func TestInternKeepsSmallerZones(t *testing.T) {
	p := newPacker()
	list := passed.New(p)
	var ids []passed.ID
	for _, zone := range []interval{{0, 2}, {1, 2}, {0, 3}, {1, 2}} {
		id, _ := list.Intern([]uint64{1}, zone.pack(p), passed.Origin{})
		ids = append(ids, id)
	}
	if !slices.Equal(ids, []passed.ID{0, 1, 2, 1}) || list.Live() != 3 {
		t.Errorf("the states are %v, and %d are live", ids, list.Live())
	}
}

// The rounds are large enough to fill several pages and to grow the index, and share one list.
func TestTheLiveStatesAreTheLargestOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	p := newPacker()
	list := passed.New(p)
	for _, keys := range []uint64{3000, 5, 300} {
		list.Reset()
		largest := map[uint64][]interval{}
		live := 0
		for range 10 * keys {
			key, low := r.Uint64N(keys), r.Int64N(top/2)
			zone := interval{low, low + r.Int64N(top/2)}
			isNew := !slices.ContainsFunc(largest[key], func(old interval) bool { return old.contains(zone) })
			if isNew {
				live -= len(largest[key])
				largest[key] = append(slices.DeleteFunc(largest[key], zone.contains), zone)
				live += len(largest[key])
			}
			id, result := list.Add([]uint64{7, key}, zone.pack(p), passed.Origin{})
			storedKey, storedZone := list.State(id)
			below, _ := p.Compare(zone.pack(p), storedZone)
			if result.IsNew() != isNew || list.Live() != live || storedKey[1] != key || !below {
				t.Fatalf("%v among %v: the result is %d, with %d live states and not %d", zone, largest[key], result, list.Live(), live)
			}
		}
	}
}

// Zones of one width subsume few others, so their key gets a tree of several levels. They take
// several words, and a rare wide one retires many.
func TestManyZonesOfOneKey(t *testing.T) {
	const clocks, top = 4, 200
	r := rand.New(rand.NewPCG(3, 4))
	p := dbm.NewPacker(clocks+1, top)
	for clock := 1; clock <= clocks; clock++ {
		p.Lower[clock], p.Upper[clock] = top, top
	}
	list := passed.New(p)
	type box [clocks]interval
	contains := func(a, b box) bool { return slices.EqualFunc(a[:], b[:], interval.contains) }
	var stored, largest []box
	results := map[passed.Result]int{}
	for range 4000 {
		var b box
		z := dbm.Everything(clocks + 1)
		for i := range b {
			low := r.Int64N(12)
			b[i] = interval{low, low + r.Int64N(3) + r.Int64N(41)/40*4}
			z.ConstrainAll([]dbm.Constraint{{J: i + 1, Bound: dbm.AtMost(-b[i].low)}, {I: i + 1, Bound: dbm.AtMost(b[i].high)}})
		}
		isNew := !slices.ContainsFunc(largest, func(old box) bool { return contains(old, b) })
		if isNew {
			stored = append(stored, b)
			largest = append(slices.DeleteFunc(largest, func(old box) bool { return contains(b, old) }), b)
		}
		id, result := list.Add([]uint64{1}, p.Pack(nil, z), passed.Origin{})
		results[result]++
		if result.IsNew() != isNew || list.Live() != len(largest) || !list.IsLive(id) || !contains(stored[id], b) {
			t.Fatalf("%v: the result is %d, with %d live states and not %d", b, result, list.Live(), len(largest))
		}
	}
	for id, b := range stored {
		if !contains(stored[list.Largest(passed.ID(id))], b) {
			t.Fatalf("state %d is retired by one that does not subsume it", id)
		}
	}
	if len(largest) < 1000 || results[passed.Enlarged] < 100 || results[passed.Subsumed] < 100 {
		t.Errorf("only %d live states, after the results %v", len(largest), results)
	}
}

func TestALongSeriesOfZonesTakesFewComparisons(t *testing.T) {
	const count = 10_000
	p := dbm.NewPacker(2, count)
	p.Lower[1], p.Upper[1] = count, count
	list := passed.New(p)
	for age := range int64(count) {
		list.Add([]uint64{1}, interval{age, age + 1}.pack(p), passed.Origin{})
	}
	if list.Live() != count || list.Comparisons > 50*count {
		t.Errorf("%d comparisons for %d zones", list.Comparisons, list.Live())
	}
}
