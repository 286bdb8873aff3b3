package signal

import (
	"cmp"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
)

// Cut lies between positions of a signal: at Time, after Index of the states that share that time.
// A cut after all of them has the Index After.
type Cut struct {
	Time  exact.Number
	Index int
}

// After is the Index of the cut that follows an instant.
const After = math.MaxInt

// Compare orders cuts.
func (c Cut) Compare(other Cut) int {
	if order := c.Time.Cmp(other.Time); order != 0 {
		return order
	}
	return cmp.Compare(c.Index, other.Index)
}

func (c Cut) shifted(by exact.Number) Cut { return Cut{c.Time.Add(by), c.Index} }

func earlier(a, b Cut) Cut {
	if a.Compare(b) < 0 {
		return a
	}
	return b
}

func later(a, b Cut) Cut {
	if a.Compare(b) > 0 {
		return a
	}
	return b
}

// Span is the positions between two cuts.
type Span struct{ From, To Cut }

// Set is some positions, as spans in order that are not empty and do not touch.
type Set []Span

// Add appends a span that starts no earlier than those before it.
func (s Set) Add(span Span) Set {
	switch last := len(s) - 1; {
	case span.From.Compare(span.To) >= 0:
	case last >= 0 && span.From.Compare(s[last].To) <= 0:
		s[last].To = later(s[last].To, span.To)
	default:
		s = append(s, span)
	}
	return s
}

// Union returns the positions in s or other.
func (s Set) Union(other Set) Set {
	result := make(Set, 0, max(len(s), len(other)))
	for len(s)+len(other) > 0 {
		if len(s) == 0 || len(other) > 0 && other[0].From.Compare(s[0].From) < 0 {
			s, other = other, s
		}
		result = result.Add(s[0])
		s = s[1:]
	}
	return result
}

// Intersect returns the positions in both s and other.
func (s Set) Intersect(other Set) Set {
	if len(s) == 0 || len(other) == 0 {
		return nil
	}
	result := make(Set, 0, max(len(s), len(other)))
	for len(s) > 0 && len(other) > 0 {
		result = result.Add(Span{later(s[0].From, other[0].From), earlier(s[0].To, other[0].To)})
		if s[0].To.Compare(other[0].To) < 0 {
			s = s[1:]
		} else {
			other = other[1:]
		}
	}
	return result
}

// Complement returns the positions of a span around s that are not in s.
func (s Set) Complement(within Span) Set {
	result := make(Set, 0, len(s)+1)
	for _, span := range s {
		result = result.Add(Span{within.From, span.From})
		within.From = span.To
	}
	return result.Add(within)
}

// Has reports whether s holds what comes right after the cut.
func (s Set) Has(c Cut) bool {
	i, atEnd := slices.BinarySearchFunc(s, c, func(span Span, c Cut) int { return span.To.Compare(c) })
	return !atEnd && i < len(s) && s[i].From.Compare(c) <= 0
}
