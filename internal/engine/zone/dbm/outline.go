package dbm

import "math/bits"

// Unread is the ceiling of a clock that is not compared.
const Unread = -1

// Ceilings holds, for each clock, the largest constants that it may yet be compared with.
// Values w simulate values v if each clock is the same in both, or smaller in w but above its
// Lower ceiling, or larger in w while above its Upper ceiling in v.
type Ceilings struct {
	Lower []int64 // in x > c and x >= c
	Upper []int64 // in x < c and x <= c
}

// Outline is all that matters of a zone under some ceilings, packed into words. One zone is
// simulated by another exactly if no lane of its outline is larger. This is the aLU test of
// Herbreteau, Srivathsan and Walukiewicz, with each side's share of the work done in advance.
//
// There is a row for each clock with a Lower ceiling and a column for each with an Upper one.
// A lane holds the bound on row minus column, cut off where a larger one would make no difference.
// The lanes of a column are 0 if its clock is above the ceiling in the whole zone.
type Outline []uint64

// Packer makes and reads outlines.
type Packer struct {
	Ceilings
	width   uint   // of a lane, with a spare bit on top
	spares  uint64 // the spare bits of a word
	rows    []int
	columns []column
	loose   bool
}

type column struct {
	clock  int
	floor  Bound // what lane 0 stands for
	cutoff Bound // for a row whose ceiling is 0
}

// NewPacker returns a packer for zones of a size, and for ceilings up to the highest.
func NewPacker(size int, highest int64) *Packer {
	p := &Packer{Ceilings: Ceilings{make([]int64, size), make([]int64, size)}}
	p.width = uint(bits.Len64(uint64(4*highest+2))) + 1
	for top := p.width; top <= 64; top += p.width {
		p.spares |= 1 << (top - 1)
	}
	return p
}

// arrange lists the rows and columns for the present ceilings. Row 0 is left out.
func (p *Packer) arrange() {
	p.rows, p.columns = p.rows[:0], append(p.columns[:0], column{floor: Zero - 1, cutoff: Below(1)})
	for clock := 1; clock < len(p.Lower); clock++ {
		if p.Lower[clock] != Unread {
			p.rows = append(p.rows, clock)
		}
		if p.Upper[clock] != Unread {
			p.columns = append(p.columns, column{clock: clock, floor: Below(-p.Upper[clock])})
		}
	}
}

// settle sets the cutoff from the clock's lower bound.
func (c *column) settle(lowest Bound) {
	c.cutoff = (lowest + 1).Strict()
	if lowest <= c.floor {
		c.cutoff = -Infinity
	}
}

func (c *column) lane(b Bound, ceiling int64) uint64 {
	return uint64(max(min(b, c.cutoff+Below(ceiling))-c.floor, 0))
}

// Pack appends the outline of z under the present ceilings.
func (p *Packer) Pack(outline Outline, z Zone) Outline {
	p.arrange()
	p.loose = true
	var word uint64
	var used uint
	put := func(lane uint64) {
		if used+p.width > 64 {
			outline, word, used = append(outline, word), 0, 0
		}
		word |= lane << (used & 63)
		used += p.width
	}
	for i := 1; i < len(p.columns); i++ {
		c := &p.columns[i]
		c.settle(z.At(0, c.clock))
		put(c.lane(z.At(0, c.clock), 0))
	}
	for _, clock := range p.rows {
		row, ceiling := z.row(clock), p.Lower[clock]
		for i := range p.columns {
			c := &p.columns[i]
			put(c.lane(row[c.clock], ceiling))
			p.loose = p.loose && (row[c.clock] >= c.cutoff+Below(ceiling) || c.clock == clock || i == 0)
		}
	}
	return append(outline, word)
}

// IsLoose reports whether the outline that was packed last bounds no difference of clocks.
func (p *Packer) IsLoose() bool { return p.loose }

// Unpack makes z a zone with this outline, and one that contains every other such zone.
// The ceilings must be those that it was packed under.
func (p *Packer) Unpack(z Zone, outline Outline) {
	p.arrange()
	z.Clear()
	var used uint
	take := func() Bound {
		if used+p.width > 64 {
			outline, used = outline[1:], 0
		}
		used += p.width
		return Bound(outline[0] >> (used - p.width) & (1<<p.width - 1))
	}
	for i := 1; i < len(p.columns); i++ {
		c := &p.columns[i]
		z.entries[c.clock] = c.floor + take()
		c.settle(z.entries[c.clock])
	}
	for _, clock := range p.rows {
		row, ceiling := z.row(clock), Below(p.Lower[clock])
		for i := range p.columns {
			c := &p.columns[i]
			if b := c.floor + take(); b < c.cutoff+ceiling {
				row[c.clock] = b
			}
		}
		row[clock] = Zero
	}
	p.tighten(z)
}

// tighten restores the entries that follow from the others. Only a clock with both a row and a
// column can lie on a path that does so.
func (p *Packer) tighten(z Zone) {
	for _, c := range p.columns {
		if c.clock != 0 && p.Lower[c.clock] == Unread {
			continue
		}
		onward := z.row(c.clock)
		relax(z.row(0), z.At(0, c.clock), onward)
		for _, clock := range p.rows {
			if row := z.row(clock); row[c.clock] != Infinity && clock != c.clock {
				relax(row, row[c.clock], onward)
			}
		}
	}
}

// Compare reports whether the zone of a is simulated by that of b, and the other way round.
func (p *Packer) Compare(a, b Outline) (below, above bool) {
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
// Of two clocks that have the same ceilings, one that is always the larger weighs no less.
func (p *Packer) Weigh(weights []int64, z Zone) {
	p.arrange()
	clear(weights)
	for i := 1; i < len(p.columns); i++ {
		c := &p.columns[i]
		c.settle(z.At(0, c.clock))
		weights[c.clock] -= int64(c.lane(z.At(0, c.clock), 0))
	}
	for _, clock := range p.rows {
		row, ceiling := z.row(clock), p.Lower[clock]
		for i := range p.columns {
			if c := &p.columns[i]; c.clock != clock {
				lane := int64(c.lane(row[c.clock], ceiling))
				weights[clock] += lane
				weights[c.clock] -= lane
			}
		}
	}
}
