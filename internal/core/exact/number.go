// Package exact has the rational numbers in which all times are kept.
package exact

import (
	"math"
	"math/big"
	"slices"
	"strings"
)

// Number is an immutable rational. The zero value is 0.
// Whole numbers that fit a machine word need no allocation, which keeps long recordings fast.
type Number struct {
	whole int64
	rat   *big.Rat // nil for a whole number below wordLimit
}

// wordLimit leaves room to add two whole numbers without overflow.
const wordLimit = math.MaxInt64 / 2

// Int returns n.
func Int(n int64) Number {
	if -wordLimit < n && n < wordLimit {
		return Number{whole: n}
	}
	return Number{rat: new(big.Rat).SetInt64(n)}
}

// Ratio returns num/den. The denominator must not be 0.
func Ratio(num, den int64) Number { return FromRat(big.NewRat(num, den)) }

// FromRat returns the value of r.
func FromRat(r *big.Rat) Number {
	if r.IsInt() && r.Num().IsInt64() {
		return Int(r.Num().Int64())
	}
	return Number{rat: new(big.Rat).Set(r)}
}

// Parse reads a whole number, a decimal or a fraction such as 1/3.
func Parse(text string) (Number, bool) {
	if strings.Trim(text, "0123456789./-") != "" {
		return Number{}, false
	}
	num, den, isFraction := strings.Cut(text, "/")
	r, ok := new(big.Rat).SetString(num)
	if !ok {
		return Number{}, false
	}
	if isFraction {
		// big.Rat would read the parts of 010/3 as octal.
		d, ok := new(big.Rat).SetString(den)
		if !ok || d.Sign() == 0 || strings.Contains(den, "/") {
			return Number{}, false
		}
		r.Quo(r, d)
	}
	return FromRat(r), true
}

// Rat returns a copy of a as a big.Rat.
func (a Number) Rat() *big.Rat {
	if a.rat == nil {
		return new(big.Rat).SetInt64(a.whole)
	}
	return new(big.Rat).Set(a.rat)
}

func (a Number) view() *big.Rat {
	if a.rat == nil {
		return a.Rat()
	}
	return a.rat
}

// Int64 returns a, if it is a whole number below 2^62 in size.
func (a Number) Int64() (int64, bool) { return a.whole, a.rat == nil }

// IsInt reports whether a is a whole number.
func (a Number) IsInt() bool { return a.rat == nil || a.rat.IsInt() }

// Add returns a+b.
func (a Number) Add(b Number) Number {
	if a.rat == nil && b.rat == nil {
		return Int(a.whole + b.whole)
	}
	return FromRat(new(big.Rat).Add(a.view(), b.view()))
}

// Neg returns -a.
func (a Number) Neg() Number {
	if a.rat == nil {
		return Number{whole: -a.whole}
	}
	return Number{rat: new(big.Rat).Neg(a.rat)}
}

// Sub returns a-b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a*b.
func (a Number) Mul(b Number) Number { return FromRat(new(big.Rat).Mul(a.view(), b.view())) }

// Quo returns a/b. The divisor must not be 0.
func (a Number) Quo(b Number) Number { return FromRat(new(big.Rat).Quo(a.view(), b.view())) }

// Cmp returns -1, 0 or 1 as a is below, at or above b.
func (a Number) Cmp(b Number) int {
	switch {
	case a.rat != nil || b.rat != nil:
		return a.view().Cmp(b.view())
	case a.whole < b.whole:
		return -1
	case a.whole > b.whole:
		return 1
	}
	return 0
}

// Equal reports whether a and b are the same number.
func (a Number) Equal(b Number) bool { return a.Cmp(b) == 0 }

// Sign returns -1, 0 or 1 as a is below, at or above 0.
func (a Number) Sign() int { return a.Cmp(Number{}) }

// Abs returns the size of a.
func (a Number) Abs() Number { return Max(a, a.Neg()) }

// Floor returns the largest whole number that is not above a.
func (a Number) Floor() Number {
	if a.IsInt() {
		return a
	}
	return FromRat(new(big.Rat).SetInt(new(big.Int).Div(a.rat.Num(), a.rat.Denom())))
}

// String writes a as a whole number or a fraction.
func (a Number) String() string { return a.view().RatString() }

// Decimal writes a as a decimal if it has a short one, and as a fraction otherwise.
func (a Number) Decimal() string {
	if digits, finite := a.view().FloatPrec(); finite && digits <= 9 {
		return a.view().FloatString(digits)
	}
	return a.String()
}

// Max returns the larger of a and b.
func Max(a, b Number) Number {
	if a.Cmp(b) < 0 {
		return b
	}
	return a
}

// Min returns the smaller of a and b.
func Min(a, b Number) Number {
	if a.Cmp(b) > 0 {
		return b
	}
	return a
}

// GCD returns the largest number of which both a and b are whole multiples, or 0 if both are 0.
func GCD(a, b Number) Number {
	x, y := a.view(), b.view()
	num := new(big.Int).GCD(nil, nil, new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(y.Num(), x.Denom()))
	return FromRat(new(big.Rat).SetFrac(num, new(big.Int).Mul(x.Denom(), y.Denom())))
}

// Representatives returns, in order, a number for each way in which one that is not negative can
// compare with some points: 0, the positive points, one between each two, and one after the last.
func Representatives(points []Number) []Number {
	points = slices.DeleteFunc(slices.Clone(points), func(n Number) bool { return n.Sign() <= 0 })
	slices.SortFunc(points, Number.Cmp)
	all := []Number{{}}
	for _, point := range slices.CompactFunc(points, Number.Equal) {
		all = append(all, all[len(all)-1].Add(point).Quo(Int(2)), point)
	}
	return append(all, all[len(all)-1].Add(Int(1)))
}
