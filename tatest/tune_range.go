package tatest

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/spec"
)

// Range is the values that [Tune] may give a constant. [Vary] makes one.
type Range struct{ constant, from, to, step string }

// Vary returns the values from one to another, in either order, in steps from the first. Both ends are
// among them. They are whole numbers, decimals or durations, or strings that spell those. A mistake is
// reported by Tune.
func Vary[V spec.Value](constant string, from, to, step V) Range {
	return Range{constant, query.ConstantText(from), query.ConstantText(to), query.ConstantText(step)}
}

func (r Range) String() string {
	return fmt.Sprintf("%s=%s..%s in steps of %s", r.constant, r.from, r.to, r.step)
}

// values are those of a Range, numbered from 0 to last.
type values struct {
	from, to, step exact.Number // the step is negative if they fall
	kind           ast.NumberKind
	last           int64
}

// maxValues is far more than anyone needs, and keeps their numbers in a machine word.
const maxValues = 1 << 53

func (r Range) values() (v values, err error) {
	if r.constant == "" {
		return v, fmt.Errorf("no constant is named; give a range such as Vary(%q, 1, 10, 1)", "N")
	}
	var numbers [3]exact.Number
	plain := ""
	for i, text := range []string{r.from, r.to, r.step} {
		var kind ast.NumberKind
		numbers[i], kind, err = readNumber([]string{"the start", "the end", "the step"}[i]+" of the range", text)
		if err != nil {
			return v, err
		}
		if kind != ast.Duration && numbers[i].Sign() != 0 {
			plain = text
		}
		v.kind = max(v.kind, kind)
	}
	v.from, v.to, v.step = numbers[0], numbers[1], numbers[2]
	switch {
	case v.kind == ast.Duration && plain != "":
		return v, fmt.Errorf("%s: %s has no unit, but the rest are durations; give it one, as in 1ms", r, plain)
	case v.step.Sign() <= 0:
		return v, fmt.Errorf("%s: the step must be above 0, whichever end comes first", r)
	case v.from.Equal(v.to):
		return v, fmt.Errorf("%s: both ends are the same; give two, or check that one value", r)
	case v.from.Cmp(v.to) > 0:
		v.step = v.step.Neg()
	}
	steps := v.from.Sub(v.to).Quo(v.step).Floor().Neg() // rounded up
	if steps.Cmp(exact.Int(maxValues)) > 0 {
		return v, fmt.Errorf("%s: that is more than 2^53 values; use a longer step", r)
	}
	v.last, _ = steps.Int64()
	return v, nil
}

// readNumber evaluates an expression without names.
func readNumber(what, text string) (exact.Number, ast.NumberKind, error) {
	x, err := native.ParseExpr(native.Named(what, text))
	if err != nil {
		return exact.Number{}, 0, placed(err)
	}
	symbol, err := elab.Over(&model.Network{}, elab.Options{}).Constant(x)
	if err != nil {
		return exact.Number{}, 0, placed(err)
	}
	number, isNumber := symbol.(model.Number)
	value, _ := symbol.(model.Value)
	whole, isWhole := value.Expr.(model.Const)
	switch {
	case isNumber && number.Duration:
		return number.Value, ast.Duration, nil
	case isNumber:
		return number.Value, ast.Decimal, nil
	case isWhole && !value.Bool && !value.Rounded:
		return exact.Int(int64(whole)), ast.Whole, nil
	}
	return exact.Number{}, 0, fmt.Errorf("%s is %s; write a whole number, a decimal or a duration, such as 3, 0.25 or 150ms", what, text)
}

// at returns a value as it is shown, and as an expression of the range's kind.
func (v values) at(index int64) (shown Number, expression string) {
	value := v.to
	if index < v.last {
		value = v.from.Add(v.step.Mul(exact.Int(index)))
	}
	shown = numberOf(value, v.kind == ast.Duration)
	switch numerator, denominator, isFraction := strings.Cut(string(shown), "/"); {
	case isFraction && v.kind == ast.Duration:
		return shown, numerator + "s/" + strings.TrimSuffix(denominator, "s") + ".0"
	case isFraction, v.kind == ast.Decimal && value.IsInt():
		return shown, string(shown) + ".0" // so that it divides exactly
	}
	return shown, string(shown)
}
