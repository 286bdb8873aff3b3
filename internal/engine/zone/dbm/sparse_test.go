package dbm_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// dense is the reference: a matrix over all clocks, which is closed from scratch after each change.
type dense [][]dbm.Bound

func denseOf(z dbm.Zone) dense {
	m := make(dense, z.Size())
	for i := range m {
		for j := range m {
			m[i] = append(m[i], z.At(i, j))
		}
	}
	return m
}

// close reports whether any values are left.
func (m dense) close() bool {
	for k := range m {
		for i := range m {
			for j := 0; j < len(m) && m[i][k] != dbm.Infinity; j++ {
				if m[k][j] != dbm.Infinity {
					m[i][j] = min(m[i][j], m[i][k].Plus(m[k][j]))
				}
			}
			if m[i][i] < dbm.Zero {
				return false
			}
		}
	}
	return true
}

func (m dense) add(c dbm.Constraint) { m[c.I][c.J] = min(m[c.I][c.J], c.Bound) }

func (m dense) free(clock int) {
	for other := range m {
		m[clock][other], m[other][clock] = dbm.Infinity, dbm.Infinity
	}
	m[0][clock], m[clock][clock] = dbm.Zero, dbm.Zero
}

func (m dense) permuted(origin []int) dense {
	image := make(dense, len(m))
	for i, source := range origin {
		for _, other := range origin {
			image[i] = append(image[i], m[source][other])
		}
	}
	return image
}

func (m dense) equals(other dense) bool { return slices.EqualFunc(m, other, slices.Equal) }

// sparseZone returns a zone that holds few of its clocks, and says which.
func sparseZone(r *rand.Rand, p *dbm.Packer) (z dbm.Zone, held []bool) {
	size := len(p.Lower)
	z, held = dbm.Origin(size), make([]bool, size)
	p.LU = dbm.NewLU(size)
	for range r.IntN(6) {
		clock := 1 + r.IntN(size-1)
		p.Lower[clock], p.Upper[clock] = r.Int64N(top+1), r.Int64N(top+2)-1
		held[clock] = true
		z.Wait(false)
		z.Set(clock, r.Int64N(2))
	}
	p.Unpack(z, p.Pack(nil, z))
	return z, held
}

func TestZonesThatLeaveOutClocksAgreeWithDenseMatrices(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	invariant := 0
	for round := range 2 * rounds {
		size := []int{4, 9, 24, 70}[round%4]
		z, held := sparseZone(r, dbm.NewPacker(size, top))
		if z.Held() > 6 {
			t.Fatalf("%d clocks are held", z.Held())
		}
		want, spare := denseOf(z), dbm.Origin(size)
		for step := range 12 {
			x, y := 1+r.IntN(size-1), 1+r.IntN(size-1)
			bound := dbm.Bound(r.IntN(4 * top))
			left := true
			switch r.IntN(7) {
			case 0:
				c := []dbm.Constraint{{I: x, J: y, Bound: bound - top}, {J: x, Bound: -bound}}[r.IntN(2)]
				held[x] = held[x] || !z.Implies(c)
				held[y] = held[y] || !z.Implies(c) && c.I != 0
				want.add(c)
				left = z.Constrain(c)
			case 1:
				limits := []dbm.Constraint{{I: x, Bound: bound}, {I: y, Bound: bound + 1}}
				held[x], held[y] = true, true
				want.add(limits[0])
				want.add(limits[1])
				left = z.Cap(limits)
			case 2:
				held[x] = true
				want.free(x)
				want[x][0], want[0][x] = dbm.AtMost(1), dbm.AtMost(-1)
				z.Set(x, 1)
			case 3:
				held[x], held[y] = true, true
				if x != y {
					want.free(x)
					want[x][y], want[y][x] = dbm.Zero, dbm.Zero
				}
				z.Equate(x, y)
			case 4:
				for clock := 1; clock < size; clock++ {
					want[clock][0] = dbm.Infinity
					if !held[clock] {
						want.free(clock)
					}
				}
				z.Wait(false)
			case 5:
				origin := make([]int, size)
				for clock := range origin {
					origin[clock] = clock
				}
				origin[x], origin[y] = y, x
				image := want.permuted(origin)
				if z.IsInvariant(origin) != (image.equals(want) && held[x] == held[y]) {
					t.Fatalf("round %d: IsInvariant is wrong about %d and %d in %v", round, x, y, want)
				}
				if z.IsInvariant(origin) {
					invariant++
				}
				held[x], held[y] = held[y], held[x]
				want = image
				spare.Permute(z, origin)
				z, spare = spare, z
			default:
				spare.Copy(z)
				z, spare = spare, z
			}
			if left != want.close() || left && !denseOf(z).equals(want) {
				t.Fatalf("round %d, step %d: got %v, want %v", round, step, denseOf(z), want)
			}
			if !left {
				break
			}
		}
	}
	if invariant == 0 {
		t.Error("no zone was invariant")
	}
}
