package dbm

import "slices"

// In most states of a large network most clocks are dead: they will be set before they are read. So
// a matrix need not hold every clock. One that it leaves out may have any value, and gets a row and
// a column only once it is set or constrained. With clocks 1 to 80, of which 7 and 52 are held,
// those two have the positions 1 and 2, and every operation works on three rows of three entries.
//
// Only Packer.Unpack leaves clocks out. The one thing that this loses is what a delay says about
// them: they may again have any value after it, although they have in fact grown with the others.

// Zone is a set of clock values that is not empty. Each entry of its matrix is as tight as the
// others allow. Like a slice, a copy of a Zone shares its entries.
type Zone struct {
	size int // the number of clocks, and the distance between two rows
	// words has the number of clocks that are held, the position of each clock, and then the matrix.
	// They are in one piece, so that a small zone is cloned and copied in one go.
	words []Bound
}

// Origin returns the zone in which all clocks are 0. The size counts clock 0.
func Origin(size int) Zone {
	z := Zone{size, slices.Repeat([]Bound{Zero}, 1+size+size*size)}
	z.holdAll()
	return z
}

// Everything returns the zone of all clock values.
func Everything(size int) Zone {
	z := Origin(size)
	z.Clear()
	return z
}

// Clear makes z the zone of all clock values.
func (z Zone) Clear() {
	z.holdAll()
	z.loosen()
}

// Size returns the number of clocks, clock 0 included.
func (z Zone) Size() int { return z.size }

// Held returns the number of clocks that the matrix holds. An operation costs about its square.
func (z Zone) Held() int { return int(z.words[0]) }

// position returns the row and column of a clock. One that is left out shares those of clock 0,
// since no more is known of x - y than of x - 0 if y may have any value.
func (z Zone) position(clock int) int { return int(z.words[1+clock]) }

func (z Zone) entries() []Bound { return z.words[1+z.size:] }

// row returns the entries at a position.
func (z Zone) row(i int) []Bound { return z.words[1+(1+i)*z.size:][:z.words[0]] }

// holdAll gives every clock a position, and leaves the entries to be filled in.
func (z Zone) holdAll() {
	z.words[0] = Bound(z.size)
	for clock := range z.size {
		z.words[1+clock] = Bound(clock)
	}
}

// holdOnly makes z the zone of all clock values, and leaves out the clocks that have no bounds.
func (z Zone) holdOnly(bounds LU) {
	held := Bound(1)
	uppers, positions := bounds.Upper[:z.size], z.words[1:][:z.size]
	for clock := 1; clock < len(positions); clock++ {
		positions[clock] = 0
		if bounds.Lower[clock] != Unread || uppers[clock] != Unread {
			positions[clock] = held
			held++
		}
	}
	z.words[0] = held
	z.loosen()
}

// loosen lets the clocks that are held have any values.
func (z Zone) loosen() {
	lowest := z.row(0)
	for i := 1; i < len(lowest); i++ {
		row := z.row(i)
		for j := range row {
			row[j] = Infinity
		}
		row[i], lowest[i] = Zero, Zero
	}
}

func (z Zone) leavesOut(clock int) bool { return z.position(clock) == 0 && clock != 0 }

// hold returns the position of a clock. If it has none it gets one, at which it may have any value.
func (z Zone) hold(clock int) int {
	if z.leavesOut(clock) {
		z.Free(clock)
	}
	return z.position(clock)
}

// reserve is hold for a clock whose row and column are about to be overwritten.
func (z Zone) reserve(clock int) int {
	if z.leavesOut(clock) {
		z.words[1+clock] = z.words[0]
		z.words[0]++
	}
	return z.position(clock)
}

// Clone returns a zone that shares nothing with z.
func (z Zone) Clone() Zone { return Zone{z.size, slices.Clone(z.words)} }

// gapWorthSkipping is how many entries can be copied in the time that it takes to start on another row.
const gapWorthSkipping = 16

// Copy makes z equal to another zone of its size.
func (z Zone) Copy(from Zone) {
	held := from.Held()
	if z.size-held < gapWorthSkipping {
		copy(z.words, from.words[:1+(1+held)*z.size])
		return
	}
	copy(z.words, from.words[:1+z.size])
	for i := range held {
		copy(z.row(i), from.row(i))
	}
}

// Permute makes z equal to another zone of its size, with its clock origin[i] as clock i.
// Each clock must be in the list once, and clock 0 first.
func (z Zone) Permute(from Zone, origin []int) {
	z.Copy(from)
	for clock, source := range origin {
		z.words[1+clock] = from.words[1+source]
	}
}

// IsInvariant reports whether Permute would leave z as it is. It says no if that would take a clock
// that is held to one that is not.
func (z Zone) IsInvariant(origin []int) bool {
	for clock, source := range origin {
		if clock == source || z.leavesOut(clock) && z.leavesOut(source) {
			continue
		}
		if z.leavesOut(clock) || z.leavesOut(source) {
			return false
		}
		entries, i, image := z.entries(), z.position(clock), z.position(source)
		for other, otherSource := range origin {
			j, k := z.position(other), z.position(otherSource)
			if entries[i*z.size+j] != entries[image*z.size+k] || entries[j*z.size+i] != entries[k*z.size+image] {
				return false
			}
		}
	}
	return true
}

// Rename is Permute for a zone of any size, whose clocks may be dropped or repeated.
func (z Zone) Rename(from Zone, origin []int) {
	z.holdAll()
	for i, source := range origin {
		row := z.row(i)
		for j, other := range origin {
			row[j] = from.At(source, other)
		}
	}
}

// At returns the bound on clock i minus clock j.
func (z Zone) At(i, j int) Bound {
	row := z.position(i)
	if row == 0 && i != 0 && i != j {
		return Infinity
	}
	return z.words[1+(1+row)*z.size+z.position(j)]
}

// Implies reports whether c holds in all of z.
func (z Zone) Implies(c Constraint) bool { return z.At(c.I, c.J) <= c.Bound }

// Allows reports whether c holds somewhere in z.
func (z Zone) Allows(c Constraint) bool { return z.At(c.J, c.I) > 1-c.Bound }

// Constrain keeps the part of z in which c holds. If there is none, it says so and leaves z alone.
func (z Zone) Constrain(c Constraint) bool {
	if z.Implies(c) {
		return true
	}
	if !z.Allows(c) {
		return false
	}
	from, to := z.hold(c.I), z.hold(c.J)
	onward := z.row(to)
	for i := range z.Held() {
		row := z.row(i)
		if row[from] == Infinity {
			continue
		}
		if via := row[from].Plus(c.Bound); via < row[to] {
			relax(row, via, onward)
		}
	}
	return true
}

// relax tightens a row by the paths that cost via and then follow another row.
func relax(row []Bound, via Bound, onward []Bound) {
	row = row[:len(onward)]
	for j, b := range onward {
		if b != Infinity {
			row[j] = min(row[j], via.Plus(b))
		}
	}
}

// Cap is Constrain for any number of upper bounds, at the cost of one.
func (z Zone) Cap(limits []Constraint) bool {
	type limit struct {
		at    int
		bound Bound
	}
	held := make([]limit, 0, 16)
	for _, c := range limits {
		if z.entries()[z.position(c.I)] <= 1-c.Bound {
			return false
		}
		held = append(held, limit{z.hold(c.I), c.Bound})
	}
	lowest := z.row(0)
	for i := 1; i < len(lowest); i++ {
		row := z.row(i)[:len(lowest)]
		best := row[0]
		for _, c := range held {
			if b := row[c.at]; b != Infinity {
				best = min(best, b.Plus(c.bound))
			}
		}
		if best == row[0] {
			continue
		}
		for j, b := range lowest {
			row[j] = min(row[j], best.Plus(b))
		}
	}
	return true
}

// Set gives a clock a value.
func (z Zone) Set(clock int, value int64) {
	at := z.reserve(clock)
	row, shift := z.row(at), Bound(2*value)
	entries, size := z.entries(), z.size
	for j, b := range z.row(0) {
		row[j] = b + shift
		upper := entries[j*size]
		if upper != Infinity {
			upper -= shift
		}
		entries[j*size+at] = upper
	}
	row[at] = Zero
}

// Equate gives a clock the value of another.
func (z Zone) Equate(clock, from int) {
	source := z.hold(from)
	at := z.reserve(clock)
	entries := z.entries()
	copy(z.row(at), z.row(source))
	for i := range z.Held() {
		entries[i*z.size+at] = entries[i*z.size+source]
	}
}

// Free lets a clock have any value.
func (z Zone) Free(clock int) {
	at := z.reserve(clock)
	row, entries := z.row(at), z.entries()
	for j := range row {
		row[j] = Infinity
		entries[j*z.size+at] = entries[j*z.size]
	}
	row[at] = Zero
}

// Wait lets any time pass, or if strictly is set any time but none.
func (z Zone) Wait(strictly bool) {
	entries, size := z.entries(), z.size
	for i := 1; i < z.Held(); i++ {
		entries[i*size] = Infinity
		if strictly {
			entries[i] = entries[i].Strict()
		}
	}
}

// Rewind makes z the values from which Wait can lead into z. It reports whether there are any.
func (z Zone) Rewind(strictly bool) bool {
	for clock := 1; clock < z.size; clock++ {
		z.hold(clock)
		if strictly && !z.Constrain(Constraint{0, clock, Below(0)}) {
			return false
		}
	}
	lowest := z.row(0)
	for j := 1; j < z.Held(); j++ {
		lowest[j] = Zero
		for i := 1; i < z.Held(); i++ {
			lowest[j] = min(lowest[j], z.row(i)[j])
		}
		if strictly {
			z.row(j)[0] = z.row(j)[0].Strict()
		}
	}
	return true
}

// Constraints yields constraints whose conjunction is z.
func (z Zone) Constraints(yield func(Constraint) bool) {
	for i := range z.size {
		for j := range z.size {
			b := z.At(i, j)
			derived := i > 0 && j > 0 && z.At(i, 0) != Infinity && z.At(i, 0).Plus(z.At(0, j)) == b
			if i != j && b != Infinity && !derived && !yield(Constraint{i, j, b}) {
				return
			}
		}
	}
}

// Minus returns disjoint zones that together hold what is in z and not in other.
func (z Zone) Minus(other Zone) []Zone {
	var pieces []Zone
	rest := z.Clone()
	for c := range other.Constraints {
		if !rest.Allows(c) {
			return []Zone{z}
		}
		if !rest.Implies(c) {
			piece := rest.Clone()
			piece.Constrain(c.Negated())
			pieces = append(pieces, piece)
			rest.Constrain(c)
		}
	}
	return pieces
}

// Without returns what is left of some zones outside another.
func Without(zones []Zone, other Zone) (left []Zone) {
	for _, z := range zones {
		left = append(left, z.Minus(other)...)
	}
	return left
}

// AllowsAll reports whether some constraints hold together somewhere in z.
func (z Zone) AllowsAll(all []Constraint) bool {
	return z.Clone().ConstrainAll(all)
}

// ImpliesAll reports whether some constraints hold in all of z.
func (z Zone) ImpliesAll(all []Constraint) bool {
	return !slices.ContainsFunc(all, func(c Constraint) bool { return !z.Implies(c) })
}

// ConstrainAll keeps the part of z in which some constraints hold, and reports whether there is one.
func (z Zone) ConstrainAll(all []Constraint) bool {
	for _, c := range all {
		if !z.Constrain(c) {
			return false
		}
	}
	return true
}
