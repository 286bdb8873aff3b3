package mitl

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Conjuncts splits f at `&&`, with G distributed over it, and without the conditions on constants
// that quantifiers leave behind.
func (f *Formula) Conjuncts() (parts []*Formula) {
	switch f.Op {
	case And:
		for _, arg := range f.Args {
			parts = append(parts, arg.Conjuncts()...)
		}
		return parts
	case Always:
		for _, body := range f.Args[0].Conjuncts() {
			part := *f
			part.Args = []*Formula{body}
			parts = append(parts, &part)
		}
		return parts
	case Implies:
		applies, known := f.Args[0].Known()
		if known && applies {
			return f.Args[1].Conjuncts()
		}
		if known {
			return nil
		}
	case Or:
		open := slices.DeleteFunc(slices.Clone(f.Args), func(arg *Formula) bool { return arg.Is(false) })
		if len(open) == 1 {
			return open[0].Conjuncts()
		}
	}
	return []*Formula{f}
}

// Known returns the value of f, if its constants settle it.
func (f *Formula) Known() (value, known bool) {
	switch f.Op {
	case State:
		c, known := f.Expr.(model.Const)
		return c != 0, known
	case Not:
		value, known = f.Args[0].Known()
		return !value, known
	case Implies:
		return New(Or, New(Not, f.Args[0]), f.Args[1]).Known()
	case Iff:
		a, aKnown := f.Args[0].Known()
		b, bKnown := f.Args[1].Known()
		return a == b, aKnown && bKnown
	case And, Or:
		decisive, allKnown := f.Op == Or, true
		for _, arg := range f.Args {
			value, known = arg.Known()
			if known && value == decisive {
				return decisive, true
			}
			allKnown = allKnown && known
		}
		return !decisive, allKnown
	}
	return false, false
}

// Is reports whether f's constants give it a value.
func (f *Formula) Is(value bool) bool {
	actual, known := f.Known()
	return known && actual == value
}

// IsConstant reports whether f's constants settle it.
func (f *Formula) IsConstant() bool {
	_, known := f.Known()
	return known
}

// Invariant returns s if f is `G s` for a state formula s, and nil otherwise.
func (f *Formula) Invariant() *Formula {
	if f.Op == Always && f.Interval.IsAll() && f.Args[0].IsState() {
		return f.Args[0]
	}
	return nil
}
