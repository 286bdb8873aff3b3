package mitl

// Asked returns an operator of f whose interval ends in ?, or nil. If there are several, a quantifier
// has made them from one, and they stand for one number.
func (f *Formula) Asked() *Formula {
	if f == nil || f.Interval.Asked {
		return f
	}
	for _, arg := range f.Args {
		if asked := arg.Asked(); asked != nil {
			return asked
		}
	}
	return nil
}

// Fill returns f with what a function makes of each operator whose interval ends in ?.
func (f *Formula) Fill(with func(asked *Formula) *Formula) *Formula {
	switch f.Asked() {
	case nil:
		return f
	case f:
		return with(f)
	}
	return f.Map(func(arg *Formula) *Formula { return arg.Fill(with) })
}

// Over returns an F or a G with another interval, which may be empty.
func (f *Formula) Over(interval Interval) *Formula {
	if interval.IsPoint() && (interval.LowOpen || interval.HighOpen) {
		return Constant(f.Op == Always)
	}
	g := *f
	g.Interval = interval
	return &g
}
