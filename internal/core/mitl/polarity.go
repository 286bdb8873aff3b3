package mitl

// Signed returns f, or for false its negation.
func (f *Formula) Signed(value bool) *Formula {
	if value {
		return f
	}
	return Negate(f)
}

// MapSigned changes each operand of f, telling it which value of that operand gives f a value.
// It leaves `<->` alone, whose operands may need either, and state formulas too.
func (f *Formula) MapSigned(value bool, change func(*Formula, bool) *Formula) *Formula {
	if f.Op == Iff || f.IsState() {
		return f
	}
	opposite := f.Op == Not || f.Op == Implies // the first operand
	return f.Map(func(arg *Formula) *Formula {
		changed := change(arg, value != opposite)
		opposite = false
		return changed
	})
}

// IsUniversal reports whether a temporal operator having a value asks something of all times in its interval.
func (f *Formula) IsUniversal(value bool) bool {
	return (f.Op == Always || f.Op == Release || f.Op == Historically) == value
}
