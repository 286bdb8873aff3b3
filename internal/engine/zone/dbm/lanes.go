package dbm

// IsBelow reports whether no lane of a is larger than that of b. It is one half of Compare.
func (p *Packer) IsBelow(a, b Packed) bool {
	b = b[:len(a)]
	for i, word := range a {
		if ((b[i]|p.spares)-word)&p.spares != p.spares {
			return false
		}
	}
	return true
}

// Enclose lowers the lanes of low, and raises those of high, as far as those of a packed zone.
// The results need not be zones. They only serve as bounds for IsBelow.
func (p *Packer) Enclose(low, high, zone Packed) {
	for i, word := range zone {
		low[i] ^= (low[i] ^ word) & p.lanesAtLeast(low[i], word)
		high[i] ^= (high[i] ^ word) & p.lanesAtLeast(word, high[i])
	}
}

// lanesAtLeast returns a mask of the lanes in which a is at least b.
func (p *Packer) lanesAtLeast(a, b uint64) uint64 {
	kept := ((a | p.spares) - b) & p.spares
	return kept - kept>>(p.width-1)
}
