package dbm

import "slices"

// Zone is a set of clock values that is not empty. Each entry of its matrix is as tight as the
// others allow. Like a slice, a copy of a Zone shares its entries.
type Zone struct {
	size    int
	entries []Bound
}

// Origin returns the zone in which all clocks are 0. The size counts clock 0.
func Origin(size int) Zone { return Zone{size, slices.Repeat([]Bound{Zero}, size*size)} }

// Everything returns the zone of all clock values.
func Everything(size int) Zone {
	z := Origin(size)
	z.Clear()
	return z
}

// Clear makes z the zone of all clock values.
func (z Zone) Clear() {
	z.entries[0] = Infinity
	for done := 1; done < len(z.entries); done *= 2 {
		copy(z.entries[done:], z.entries[:done])
	}
	for i := range z.size {
		z.entries[i], z.entries[i*z.size+i] = Zero, Zero
	}
}

// Size returns the number of clocks, clock 0 included.
func (z Zone) Size() int { return z.size }

// Clone returns a zone that shares nothing with z.
func (z Zone) Clone() Zone { return Zone{z.size, slices.Clone(z.entries)} }

// Copy makes z equal to another zone of its size.
func (z Zone) Copy(from Zone) { copy(z.entries, from.entries) }

// Rename makes z equal to another zone, with its clock origin[i] as clock i.
func (z Zone) Rename(from Zone, origin []int) {
	for i, source := range origin {
		row, old := z.row(i)[:len(origin)], from.row(source)
		for j, source := range origin {
			row[j] = old[source]
		}
	}
}

// At returns the bound on clock i minus clock j.
func (z Zone) At(i, j int) Bound { return z.entries[i*z.size+j] }

func (z Zone) row(i int) []Bound { return z.entries[i*z.size:][:z.size] }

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
	onward := z.row(c.J)
	for i := range z.size {
		row := z.row(i)
		if row[c.I] == Infinity {
			continue
		}
		if via := row[c.I].Plus(c.Bound); via < row[c.J] {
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
	for _, c := range limits {
		if !z.Allows(c) {
			return false
		}
	}
	lowest := z.row(0)
	for i := 1; i < z.size; i++ {
		row := z.row(i)
		best := row[0]
		for _, c := range limits {
			if b := row[c.I]; b != Infinity {
				best = min(best, b.Plus(c.Bound))
			}
		}
		if best < row[0] {
			relax(row, best, lowest)
		}
	}
	return true
}

// Set gives a clock a value.
func (z Zone) Set(clock int, value int64) {
	row, shift := z.row(clock), Bound(2*value)
	for j, b := range z.row(0) {
		row[j] = b + shift
		upper := z.At(j, 0)
		if upper != Infinity {
			upper -= shift
		}
		z.entries[j*z.size+clock] = upper
	}
	row[clock] = Zero
}

// Free lets a clock have any value.
func (z Zone) Free(clock int) {
	for j := range z.size {
		z.entries[clock*z.size+j] = Infinity
		z.entries[j*z.size+clock] = z.At(j, 0)
	}
	z.entries[clock*z.size+clock] = Zero
}

// Wait lets any time pass, or if strictly is set any time but none.
func (z Zone) Wait(strictly bool) {
	for i := 1; i < z.size; i++ {
		z.entries[i*z.size] = Infinity
		if strictly {
			z.entries[i] = z.entries[i].Strict()
		}
	}
}

// Rewind makes z the values from which Wait can lead into z. It reports whether there are any.
func (z Zone) Rewind(strictly bool) bool {
	for j := 1; j < z.size && strictly; j++ {
		if !z.Constrain(Constraint{0, j, Below(0)}) {
			return false
		}
	}
	for j := 1; j < z.size; j++ {
		z.entries[j] = Zero
		for i := 1; i < z.size; i++ {
			z.entries[j] = min(z.entries[j], z.At(i, j))
		}
		if strictly {
			z.entries[j*z.size] = z.At(j, 0).Strict()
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
