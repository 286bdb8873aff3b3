package model

import (
	"errors"
	"math"
)

// Op is a binary operator on whole numbers.
type Op int

// The operators. Div and Mod truncate as in Go and C. And and Or evaluate Y only if they must.
// Those from Less on yield 0 or 1 and never fault.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Mod
	Min
	Max
	BitAnd
	BitOr
	BitXor
	ShiftLeft
	ShiftRight
	Less
	AtMost
	Greater
	AtLeast
	Equal
	Unequal
	And
	Or
)

func (op Op) String() string {
	return [...]string{
		"+", "-", "*", "/", "%", "<?", ">?", "&", "|", "^", "<<", ">>",
		"<", "<=", ">", ">=", "==", "!=", "&&", "||",
	}[op]
}

// MaxNumber bounds the size of every number met while an expression is evaluated.
const MaxNumber = math.MaxInt64 / 4

// MaxShift is the largest count that a shift accepts.
const MaxShift = 31

var (
	errDivision = errors.New("division by zero")
	errTooLarge = errors.New("a number grows beyond 2^61")
	errShift    = errors.New("a shift count is outside 0..31")
)

// Compute returns a op b, or the fault that it meets.
func (op Op) Compute(a, b int64) (int64, error) {
	switch op {
	case Add:
		return fitted(a + b)
	case Sub:
		return fitted(a - b)
	case Mul:
		if a != 0 && max(b, -b) > MaxNumber/max(a, -a) {
			return 0, errTooLarge
		}
		return a * b, nil
	case Div, Mod:
		if b == 0 {
			return 0, errDivision
		}
		if op == Div {
			return a / b, nil
		}
		return a % b, nil
	case Min:
		return min(a, b), nil
	case Max:
		return max(a, b), nil
	case BitAnd:
		return a & b, nil
	case BitOr:
		return a | b, nil
	case BitXor:
		return a ^ b, nil
	case ShiftLeft, ShiftRight:
		if b < 0 || b > MaxShift {
			return 0, errShift
		}
		if op == ShiftLeft {
			return Mul.Compute(a, 1<<b)
		}
		return a >> b, nil
	case And:
		return int64(Bool(a != 0 && b != 0)), nil
	case Or:
		return int64(Bool(a != 0 || b != 0)), nil
	}
	return int64(Bool(op.Accepts(int(min(max(a-b, -1), 1))))), nil
}

func fitted(n int64) (int64, error) {
	if n < -MaxNumber || n > MaxNumber {
		return 0, errTooLarge
	}
	return n, nil
}

// Accepts reports whether the comparison op holds of two operands whose difference has this sign.
func (op Op) Accepts(sign int) bool {
	switch op {
	case Less:
		return sign < 0
	case AtMost:
		return sign <= 0
	case Greater:
		return sign > 0
	case AtLeast:
		return sign >= 0
	case Equal:
		return sign == 0
	}
	return sign != 0
}

// Negated returns the comparison that holds exactly when op does not.
func (op Op) Negated() Op {
	return [...]Op{AtLeast, Greater, AtMost, Less, Unequal, Equal}[op-Less]
}

// Swapped returns the comparison that means the same with its operands exchanged.
func (op Op) Swapped() Op {
	return [...]Op{Greater, AtLeast, Less, AtMost, Equal, Unequal}[op-Less]
}

// IsUpper reports whether op bounds its left operand from above.
func (op Op) IsUpper() bool { return op == Less || op == AtMost }

// IsStrict reports whether op is < or >.
func (op Op) IsStrict() bool { return op == Less || op == Greater }
