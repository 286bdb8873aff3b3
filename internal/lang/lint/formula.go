package lint

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// maxSteps bounds the work of comparing the parts of one formula with each other.
const maxSteps = 1_000_000

// split returns the parts of a connective, with negations pushed into them, and whether it needs all
// of them or just one. Any other formula has none.
func split(f *mitl.Formula) (parts []*mitl.Formula, needsAll bool) {
	switch f.Op {
	case mitl.And, mitl.Or:
		return f.Args, f.Op == mitl.And
	case mitl.Implies:
		return []*mitl.Formula{mitl.Negate(f.Args[0]), f.Args[1]}, false
	case mitl.Not:
		inner, needsAll := split(f.Args[0])
		for _, part := range inner {
			parts = append(parts, mitl.Negate(part))
		}
		return parts, !needsAll
	}
	return nil, false
}

// suspects collects the warnings about places in a formula. A quantifier makes many copies of one
// place, which gets a warning only if it deserves one in all.
type suspects struct {
	charges []*source.Error
	charged map[source.Pos]bool // false once it is cleared
}

// judge takes the warning about one copy, or nil.
func (s *suspects) judge(pos source.Pos, warning *source.Error) {
	if s.charged == nil {
		s.charged = map[source.Pos]bool{}
	}
	switch _, known := s.charged[pos]; {
	case warning == nil:
		s.charged[pos] = false
	case !known:
		s.charged[pos] = true
		s.charges = append(s.charges, warning)
	}
}

func (s *suspects) warnings() []*source.Error {
	return slices.DeleteFunc(s.charges, func(w *source.Error) bool { return !s.charged[w.Pos] })
}
