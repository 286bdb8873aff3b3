package native

import (
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	wholeNumber   = regexp.MustCompile(`^(\d+|0[xX][[:xdigit:]]+|0[bB][01]+|0[oO][0-7]+)$`)
	decimalNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d\d?)?$`)
	durationPart  = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)(\pL+)`)
)

var units = map[string]time.Duration{
	"ns": time.Nanosecond, "us": time.Microsecond, "µs": time.Microsecond, "μs": time.Microsecond,
	"ms": time.Millisecond, "s": time.Second, "m": time.Minute, "h": time.Hour,
}

func startsDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// numberLength takes in all that clings to a number, so that `2N` is one mistake and not two tokens.
func numberLength(text string) int {
	length := 0
	for {
		length += wordLength(text[length:])
		rest := text[length:]
		point := strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "..")
		exponent := len(rest) > 1 && (rest[0] == '-' || rest[0] == '+') && startsDigit(rest[1:]) &&
			length <= ast.MaxNameLength && decimalNumber.MatchString(text[:length+2])
		if !point && !exponent {
			return length
		}
		length++
	}
}

func readNumber(t token) *ast.Expr {
	n := &ast.Expr{Kind: ast.Number, Pos: t.pos, Name: t.text}
	digits := strings.ReplaceAll(t.text, "_", "")
	switch {
	case wholeNumber.MatchString(digits):
		if digits[0] == '0' && startsDigit(digits[1:]) {
			source.Fail(t.pos, "%s could be octal or decimal; write it without the leading zero", t.text)
		}
		n.Value = rational(digits)
	case decimalNumber.MatchString(digits):
		n.Number = ast.Decimal
		n.Value = rational(digits)
	default:
		n.Number = ast.Duration
		for digits != "" {
			part := durationPart.FindStringSubmatch(digits)
			if part == nil || units[part[2]] == 0 {
				source.Fail(t.pos, "%s is not a number; write 3, 2.5, 2 * N, or a duration such as 150ms (units: ns, us, ms, s, m, h)", t.text)
			}
			unit := exact.Ratio(int64(units[part[2]]), int64(time.Second))
			n.Value = n.Value.Add(rational(part[1]).Mul(unit))
			digits = digits[len(part[0]):]
		}
	}
	return n
}

// rational reads digits that are known to be a number.
func rational(digits string) exact.Number {
	value, _ := new(big.Rat).SetString(digits)
	return exact.FromRat(value)
}
