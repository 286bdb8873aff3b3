package dbm

// To join two zones is to find a small one that subsumes both. Their convex hull does, but it can be
// larger than it has to be, since extrapolation has dropped constraints that would do no harm.
//
// Say that x is only compared from below with 5, and y from both sides. The zone "x = y" is
// extrapolated to "x <= y" while both are small, and to "y > 5" later. The hull of those two relates
// no clocks, so it lets x reach 5 ahead of y. But "x <= y" subsumes both.
//
// So the hull is then constrained again, in each lane that is higher than both zones need, for as
// long as it still subsumes them. The invariant is that none of its lanes is lower than they need.

// join is the memory for Packer.Join.
type join struct {
	hull, trial Zone
	needed      []uint64 // each lane at the higher of its values in the two zones
	excesses    []Constraint
}

// Join makes a packed zone one that subsumes both itself and another, and lies within their convex
// hull. The bounds must be those that they were packed under.
func (p *Packer) Join(packed, other Packed) {
	j := &p.join
	if j.hull.size == 0 {
		j.hull = Origin(len(p.Lower))
		j.trial = Origin(len(p.Lower))
	}
	p.Unpack(j.hull, packed)
	j.needed = append(j.needed[:0], p.lanes...)
	p.Unpack(j.trial, other)
	for i, lane := range p.lanes {
		j.needed[i] = max(j.needed[i], lane)
	}
	for i := range j.hull.Held() {
		row := j.hull.row(i)
		for k, b := range j.trial.row(i) {
			row[k] = max(row[k], b)
		}
	}
	p.Pack(packed[:0], j.hull)
	for _, c := range p.excesses() {
		if j.hull.Implies(c) || !j.hull.Allows(c) {
			continue
		}
		j.trial.Copy(j.hull)
		j.trial.Constrain(c)
		p.fillLanes(j.trial)
		if p.hasNeededLanes() {
			j.hull, j.trial = j.trial, j.hull
		}
	}
	if len(j.excesses) > 0 {
		p.Pack(packed[:0], j.hull)
	}
}

// excesses returns a constraint for each of the present lanes that is higher than is needed.
// Those of row 0 never are.
func (p *Packer) excesses() []Constraint {
	j := &p.join
	j.excesses = j.excesses[:0]
	for i, r := range p.rows {
		first := p.firstLane(i)
		for k, c := range p.columns {
			if needed := j.needed[first+k]; p.lanes[first+k] > needed {
				j.excesses = append(j.excesses, Constraint{r.clock, c.clock, c.floor + Bound(needed)})
			}
		}
	}
	return j.excesses
}

func (p *Packer) hasNeededLanes() bool {
	for i, lane := range p.lanes {
		if lane < p.join.needed[i] {
			return false
		}
	}
	return true
}
