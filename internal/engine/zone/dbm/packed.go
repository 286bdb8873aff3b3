package dbm

import (
	"math/bits"
	"slices"
)

// A search must not keep every zone that it meets: a clock that is never set gives endlessly many.
// But a clock matters only up to the constants that it is compared with. If the only comparison
// left is x >= 3, then x = 4 can do all that x = 400 can, and all that x = 1 can too. We say that
// x = 4 simulates both. One zone subsumes another if each point of the other is simulated by one of
// its own, and a search can then drop the other.
//
// This file turns a zone into just the numbers that decide subsumption, so that the test is a
// comparison of two short lists. It is the aLU test of Herbreteau, Srivathsan and Walukiewicz, with
// each side's share of the work done in advance. Unpacking gives a zone that may be larger than
// the one that was packed, but can do no more: that is LU extrapolation.

// Unread is the LU bound of a clock that is not compared from that side.
const Unread = -1

// LU holds the LU bounds: for each clock, the largest constants that it may yet be compared with.
// Values w simulate values v if each clock is the same in both, or smaller in w but above its
// Lower bound, or larger in w while above its Upper bound in v.
type LU struct {
	Lower []int64 // in x > c and x >= c
	Upper []int64 // in x < c and x <= c
}

// NewLU returns the bounds for zones of a size in which no clock is read.
func NewLU(size int) LU {
	return LU{slices.Repeat([]int64{Unread}, size), slices.Repeat([]int64{Unread}, size)}
}

// Packed is all that matters of a zone under some LU bounds, as lanes of equal width in words.
// One zone is subsumed by another exactly if none of its lanes is larger.
//
// There is a row for each clock with a Lower bound and a column for each with an Upper one.
// A lane holds the bound on row minus column, cut off where a larger one would make no difference.
// The lanes of a column are 0 if its clock is above its Upper bound in the whole zone.
type Packed []uint64

// Packer packs and unpacks zones under its LU bounds, which its user sets before each call.
type Packer struct {
	LU
	width   uint   // of a lane, with a spare bit on top
	perWord int    // lanes
	spares  uint64 // the spare bits of a word
	loose   bool

	// Memory for one call.
	rows    []rowHead
	columns []column
	lanes   []uint64
	cut     []int // the positions of the rows that have lost an entry
	join    join
}

type rowHead struct {
	clock int
	at    int   // its position in the zone
	lower Bound // < its Lower bound
}

type column struct {
	clock  int
	at     int   // its position in the zone
	floor  Bound // what lane 0 stands for
	cutoff Bound // for a row whose Lower bound is 0
}

// NewPacker returns a packer for zones of a size, and for LU bounds up to the highest.
func NewPacker(size int, highest int64) *Packer {
	p := &Packer{LU: NewLU(size)}
	p.width = uint(bits.Len64(uint64(4*highest+2))) + 1
	p.rows = make([]rowHead, size)
	p.columns = make([]column, size)
	p.columns[0] = column{floor: Zero - 1, cutoff: Below(1)}
	p.perWord = int(64 / p.width)
	for top := p.width; top <= 64; top += p.width {
		p.spares |= 1 << (top - 1)
	}
	return p
}

// arrange lists the rows and columns for the present bounds. Row 0 is left out.
// It makes the zone hold their clocks, which leaves its values as they are.
func (p *Packer) arrange(z Zone) {
	rows, columns := p.rows[:0], p.columns[:1]
	uppers, positions := p.Upper[:len(p.Lower)], z.words[1:][:len(p.Lower)]
	for clock := 1; clock < len(uppers); clock++ {
		lower, upper := p.Lower[clock], uppers[clock]
		if lower == Unread && upper == Unread {
			continue
		}
		if positions[clock] == 0 {
			z.Free(clock)
		}
		at := int(positions[clock])
		if lower != Unread {
			rows = rows[:len(rows)+1]
			rows[len(rows)-1] = rowHead{clock, at, Below(lower)}
		}
		if upper != Unread {
			columns = columns[:len(columns)+1]
			columns[len(columns)-1] = column{clock: clock, at: at, floor: Below(-upper)}
		}
	}
	p.rows, p.columns = rows, columns
}

// settle sets the cutoff from the clock's lower bound.
func (c *column) settle(lowest Bound) {
	c.cutoff = (lowest + 1).Strict()
	if lowest <= c.floor {
		c.cutoff = -Infinity
	}
}

func (c *column) lane(b, lower Bound) uint64 {
	return uint64(max(min(b, c.cutoff+lower)-c.floor, 0))
}

// Pack appends z, packed under the present bounds.
func (p *Packer) Pack(packed Packed, z Zone) Packed {
	p.fillLanes(z)
	lanes := p.lanes
	for width := p.width & 63; ; lanes = lanes[p.perWord:] {
		var word uint64
		for i := min(len(lanes), p.perWord) - 1; i >= 0; i-- {
			word = word<<width | lanes[i]
		}
		packed = append(packed, word)
		if len(lanes) <= p.perWord {
			return packed
		}
	}
}

// fillLanes works out the lanes of a zone, one to a word.
func (p *Packer) fillLanes(z Zone) {
	p.arrange(z)
	lowest, columns := z.row(0), p.columns
	lanes := p.makeLanes()
	for i := 1; i < len(columns); i++ {
		c := &columns[i]
		c.settle(lowest[c.at])
		lanes[i-1] = c.lane(lowest[c.at], 0)
	}
	p.loose = true
	for i, r := range p.rows {
		row, into := z.row(r.at), lanes[p.firstLane(i):][:len(columns)]
		for j := range columns {
			c := &columns[j]
			into[j] = c.lane(row[c.at], r.lower)
		}
		for j := 1; j < len(columns) && p.loose; j++ {
			c := &columns[j]
			p.loose = row[c.at] >= c.cutoff+r.lower || c.at == r.at
		}
	}
}

// firstLane returns where the lanes of the i-th row start.
func (p *Packer) firstLane(i int) int { return (i+1)*len(p.columns) - 1 }

// makeLanes returns room for the lanes of the present rows and columns, those of row 0 first.
func (p *Packer) makeLanes() []uint64 {
	count := p.firstLane(len(p.rows))
	p.lanes = slices.Grow(p.lanes[:0], count)[:count]
	return p.lanes
}

// IsLoose reports whether the zone that was packed last bounds no difference of clocks.
func (p *Packer) IsLoose() bool { return p.loose }

// Unpack makes z the extrapolation of a packed zone: the largest zone that packs to the same words.
// The bounds must be those that it was packed under. It leaves out the clocks that have none.
func (p *Packer) Unpack(z Zone, packed Packed) {
	z.holdOnly(p.LU)
	p.arrange(z)
	lowest := z.row(0)
	columns := p.columns
	lanes := p.makeLanes()
	width, mask := p.width&63, uint64(1)<<p.width-1
	for first := 0; first < len(lanes); first += p.perWord {
		word := packed[0]
		packed = packed[1:]
		for i := first; i < min(first+p.perWord, len(lanes)); i++ {
			lanes[i] = word & mask
			word >>= width
		}
	}
	for i := 1; i < len(columns); i++ {
		c := &columns[i]
		lowest[c.at] = c.floor + Bound(lanes[i-1])
		c.settle(lowest[c.at])
	}
	p.cut = append(p.cut[:0], 0)
	for i, r := range p.rows {
		row, from := z.row(r.at), lanes[p.firstLane(i):][:len(columns)]
		isCut := false
		for j := range columns {
			c := &columns[j]
			if b := c.floor + Bound(from[j]); b < c.cutoff+r.lower {
				row[c.at] = b
			} else if c.at != r.at {
				isCut = true
			}
		}
		row[r.at] = Zero
		if isCut {
			p.cut = append(p.cut, r.at)
		} else {
			relax(row, row[0], lowest)
		}
	}
	p.tighten(z)
}

// tighten restores the entries that follow from the others. Only a clock with both a row and a
// column can lie on a path that does so. A row of which no lane was cut off is as tight as it was.
func (p *Packer) tighten(z Zone) {
	for _, c := range p.columns {
		if c.clock != 0 && p.Lower[c.clock] == Unread {
			continue
		}
		onward := z.row(c.at)
		for _, at := range p.cut {
			if row := z.row(at); row[c.at] != Infinity && at != c.at {
				relax(row, row[c.at], onward)
			}
		}
	}
}

// Compare reports whether a is subsumed by b, and the other way round. It compares a word of lanes
// at a time: a subtraction borrows a lane's spare bit exactly if the lane is the smaller one.
func (p *Packer) Compare(a, b Packed) (below, above bool) {
	up, down := p.spares, p.spares
	b = b[:len(a)]
	for i, word := range a {
		up &= (b[i] | p.spares) - word
		down &= (word | p.spares) - b[i]
		if up != p.spares && down != p.spares {
			return false, false
		}
	}
	return up == p.spares, down == p.spares
}

// Weigh gives each clock a number that depends on its lanes and not on how clocks are numbered.
// Of two clocks that have the same LU bounds, one that is always the larger weighs no less.
func (p *Packer) Weigh(weights []int64, z Zone) {
	p.arrange(z)
	lowest := z.row(0)
	clear(weights)
	for i := 1; i < len(p.columns); i++ {
		c := &p.columns[i]
		c.settle(lowest[c.at])
		weights[c.clock] -= int64(c.lane(lowest[c.at], 0))
	}
	for _, r := range p.rows {
		row, lower := z.row(r.at), r.lower
		for i := range p.columns {
			if c := &p.columns[i]; c.at != r.at {
				lane := int64(c.lane(row[c.at], lower))
				weights[r.clock] += lane
				weights[c.clock] -= lane
			}
		}
	}
}
