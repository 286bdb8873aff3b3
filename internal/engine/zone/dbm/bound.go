// Package dbm has zones: convex sets of clock values, kept as difference-bound matrices.
//
// Entry (i, j) of a matrix bounds clock i minus clock j. Clock 0 is always 0, so the zone
// "1 <= x <= 3 and y = x" has the entries x-0 <= 3, 0-x <= -1, x-y <= 0 and y-x <= 0, and the two
// on y alone that follow from those. No operation allocates unless it returns a new zone.
package dbm

// Bound is "< c" or "<= c" for a whole c. A smaller Bound is a tighter one.
type Bound int64

// The bounds that have a name.
const (
	Zero     Bound = 1       // <= 0
	Infinity Bound = 1 << 61 // no bound
)

// AtMost returns "<= c".
func AtMost(c int64) Bound { return Bound(2*c + 1) }

// Below returns "< c".
func Below(c int64) Bound { return Bound(2 * c) }

// Value returns the constant of a finite bound.
func (b Bound) Value() int64 { return int64(b >> 1) }

// IsStrict reports whether b is "< c".
func (b Bound) IsStrict() bool { return b&1 == 0 }

// Strict returns "< c" for b's constant.
func (b Bound) Strict() Bound { return b &^ 1 }

// Weak returns "<= c" for b's constant.
func (b Bound) Weak() Bound { return b | 1 }

// Plus returns the bound on a sum of two terms. Both bounds must be finite.
func (b Bound) Plus(other Bound) Bound { return b + other - (b|other)&1 }

// Constraint bounds clock I minus clock J.
type Constraint struct {
	I, J  int
	Bound Bound
}

// Negated returns the constraint that holds exactly when c does not.
func (c Constraint) Negated() Constraint { return Constraint{c.J, c.I, 1 - c.Bound} }

// Weak returns c with <= for <.
func (c Constraint) Weak() Constraint { return Constraint{c.I, c.J, c.Bound.Weak()} }

// Strict returns c with < for <=.
func (c Constraint) Strict() Constraint { return Constraint{c.I, c.J, c.Bound.Strict()} }

// IsUpper reports whether c bounds one clock from above, so that a delay can break it.
func (c Constraint) IsUpper() bool { return c.J == 0 }

// IsLower reports whether c bounds one clock from below.
func (c Constraint) IsLower() bool { return c.I == 0 }
