// Package bisect chooses which whole numbers to try, to find two neighbours on opposite sides of a
// boundary.
//
// A proof and the search for a counterexample can differ in cost a hundredfold, either way. So it does
// not cut in the middle, but nearer to the cheaper side, where the next try is then likely to fall.
package bisect

import "math"

// Search has the nearest numbers that are known to lie below and above the boundary.
type Search struct {
	Low, High int64 // High is 0 while nothing is known to lie above

	first             int64
	lowCost, highCost int
}

// Between starts a search with both sides known.
func Between(low, high int64) *Search { return &Search{Low: low, High: high} }

// Above starts a search that tries first, and doubles that until it is above the boundary.
func Above(low, first int64) *Search { return &Search{Low: low, first: first} }

// Done reports whether Low and High are neighbours.
func (s *Search) Done() bool { return s.High == s.Low+1 }

// Costs count from overhead on, which every try has. No side gets less than 1/maxSkew of a cut.
const (
	overhead = 1000
	maxSkew  = 8
)

// Next returns the number to try.
func (s *Search) Next() int64 {
	if s.High == 0 {
		return max(s.first, 2*s.Low+1)
	}
	ratio := math.Sqrt(float64(s.lowCost+overhead) / float64(s.highCost+overhead))
	part := min(max(ratio/(1+ratio), 1.0/maxSkew), 1-1.0/maxSkew)
	return min(s.Low+max(int64(math.Round(part*float64(s.High-s.Low))), 1), s.High-1)
}

// Note records on which side a number lies, and how many states it took to tell.
func (s *Search) Note(n int64, isAbove bool, cost int) {
	if isAbove {
		s.High = n
		s.highCost = cost
	} else {
		s.Low = n
		s.lowCost = cost
	}
}
