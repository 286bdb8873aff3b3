package mitl

import "github.com/gotatest/go-tatest/internal/core/model"

// Conjuncts splits f at `&&`, with G distributed over it, and without the conditions on constants
// that quantifiers leave behind.
func (f *Formula) Conjuncts() (parts []*Formula) {
	switch f.Op {
	case And:
		for _, arg := range f.Args {
			parts = append(parts, arg.Conjuncts()...)
		}
	case Always:
		for _, body := range f.Args[0].Conjuncts() {
			part := *f
			part.Args = []*Formula{body}
			parts = append(parts, &part)
		}
	case Implies:
		if applies, known := f.Args[0].Known(); !known {
			parts = []*Formula{f}
		} else if applies {
			parts = f.Args[1].Conjuncts()
		}
	default:
		parts = []*Formula{f}
	}
	return parts
}

// Known returns the value of f, if it is a constant.
func (f *Formula) Known() (value, known bool) {
	e, _ := f.Discrete()
	c, known := e.(model.Const)
	return c != 0, known
}
