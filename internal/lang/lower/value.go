package lower

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// value is a Boolean, or else a quantity with clocks added and subtracted.
type value struct {
	quantity
	isBool      bool
	plus, minus []model.ClockID
}

func (v value) hasClocks() bool { return len(v.plus)+len(v.minus) > 0 }

func truth(e model.Expr) value {
	return value{quantity: counted(e, model.Range{Max: 1}), isBool: true}
}

var builtins = map[string]model.Op{"min": model.Min, "max": model.Max}

func (c Context) value(n syntax.Node) value {
	c.spend(1, n.Pos())
	switch n := n.(type) {
	case *syntax.Paren:
		return c.value(n.X)
	case *syntax.Bool:
		return truth(model.Bool(n.Value))
	case *syntax.Number:
		return value{quantity: fixedQuantity(n.Kind, n.Value, n.Pos())}
	case *syntax.Negative:
		return sum(model.Sub, value{quantity: integer(0)}, c.number(n.X), n)
	case *syntax.Binary:
		if n.Op < model.Less {
			return c.arithmetic(n)
		}
		return truth(c.boolean(n))
	case *syntax.Logic, *syntax.Quantifier:
		return truth(c.boolean(n))
	case *syntax.Call:
		if name, ok := n.X.(*syntax.Name); ok && builtins[name.Name] != 0 && !c.declared(name.Name) {
			return c.extreme(builtins[name.Name], n)
		}
	}
	return c.read(n)
}

// read returns the value of a name.
func (c Context) read(n syntax.Node) value {
	r := c.reference(n)
	switch symbol := r.choices[0].(type) {
	case model.Value:
		e := c.chosenValue(r, n)
		if symbol.Bool {
			return truth(e)
		}
		span, _ := c.net.RangeOf(e)
		q := counted(e, span)
		if symbol.Rounded {
			q.truncated = inConstant
		}
		return value{quantity: q}
	case model.Number:
		kind := syntax.Decimal
		if symbol = r.fixed(n).(model.Number); symbol.Duration {
			kind = syntax.Duration
		}
		return value{quantity: fixedQuantity(kind, symbol.Value, n.Pos())}
	case model.ClockName:
		return value{quantity: integer(0), plus: []model.ClockID{model.ClockID(r.fixed(n).(model.ClockName))}}
	}
	c.misused(n, r.choices[0], "a value")
	return value{}
}

func (c Context) chosenValue(r reference, n syntax.Node) model.Expr {
	if element, ok := c.element(r); ok {
		return element
	}
	return c.choose(r, n.Pos(), func(choice model.Symbol) model.Expr {
		named, ok := choice.(model.Value)
		if !ok {
			c.misused(n, choice, "a value")
		}
		c.spend(sizeOf(named.Expr)/4, n.Pos()) // a label or a function's body can be large
		return named.Expr
	})
}

// number lowers anything but a Boolean.
func (c Context) number(n syntax.Node) value {
	v := c.value(n)
	if v.isBool && !c.options.Loose {
		fail(n.Pos(), "%s is a Boolean, but a number is needed here", syntax.Quote(n))
	}
	v.isBool = false
	return v
}

// quantity lowers a number without clocks.
func (c Context) quantity(n syntax.Node) quantity {
	v := c.number(n)
	if v.hasClocks() {
		fail(n.Pos(), "%s reads a clock, which can only be compared with a bound, as in x <= 3 or x - y < 2", syntax.Quote(n))
	}
	return v.quantity
}

// whole lowers a whole number. As in Go, the constant 2.0 is one.
func (c Context) whole(n syntax.Node) model.Expr {
	q := c.quantity(n)
	if q.kind == syntax.Whole {
		return q.count
	}
	constant, known := q.constant()
	if q.kind == syntax.Duration || !known || !constant.IsInt() {
		fail(n.Pos(), "%s is not a whole number, but one is needed here", syntax.Quote(n))
	}
	return fixedQuantity(syntax.Whole, constant, n.Pos()).count
}

func (c Context) arithmetic(n *syntax.Binary) value {
	if n.Op == model.Add || n.Op == model.Sub {
		return sum(n.Op, c.number(n.X), c.number(n.Y), n)
	}
	a, b := c.quantity(n.X), c.quantity(n.Y)
	var result quantity
	if n.Op == model.Mul {
		result = product(a, b, n.Pos())
	} else {
		result = c.quotient(n, a, b)
	}
	result.truncated = cmp.Or(a.truncated, b.truncated, result.truncated)
	return value{quantity: result}
}

func sum(op model.Op, a, b value, n syntax.Node) value {
	if op == model.Sub {
		b.plus, b.minus = b.minus, b.plus
	}
	result := value{plus: slices.Concat(a.plus, b.plus), minus: slices.Concat(a.minus, b.minus)}
	if len(result.plus) > 1 || len(result.minus) > 1 {
		fail(n.Pos(), "clocks cannot be added; compare one clock, or the difference of two, with a bound")
	}
	if op == model.Add && a.isZero() && a.kind <= b.kind {
		result.quantity = b.quantity
	} else {
		result.quantity = aligned(op, a.quantity, b.quantity, n.Pos())
	}
	result.truncated = cmp.Or(a.truncated, b.truncated)
	return result
}

func (c Context) extreme(op model.Op, n *syntax.Call) value {
	if len(n.Args) == 0 || len(n.Args) > syntax.MaxTerms {
		fail(n.Pos(), "%s takes from 1 to %d numbers", syntax.Quote(n.X), syntax.MaxTerms)
	}
	result := c.quantity(n.Args[0])
	for _, arg := range n.Args[1:] {
		next := c.quantity(arg)
		truncated := cmp.Or(result.truncated, next.truncated)
		result = aligned(op, result, next, n.Pos())
		result.truncated = truncated
	}
	return value{quantity: result}
}

// Constant lowers the definition of a constant.
func (c Context) Constant(n syntax.Node) (model.Symbol, error) {
	return catch(func() model.Symbol {
		v := c.value(n)
		number, known := v.constant()
		if !known || v.hasClocks() {
			notConstant(n)
		}
		if v.kind == syntax.Whole {
			return model.Value{Expr: v.count, Bool: v.isBool, Rounded: v.truncated != nil}
		}
		checkSize(number, n.Pos())
		return model.Number{Value: number, Duration: v.kind == syntax.Duration}
	})
}

// Initial lowers the initial value of a variable.
func (c Context) Initial(n syntax.Node, isBool bool) (int64, error) {
	return catch(func() int64 { return constantOf(c.typed(n, isBool), n) })
}

func (c Context) typed(n syntax.Node, isBool bool) model.Expr {
	if isBool {
		return c.boolean(n)
	}
	return c.whole(n)
}

func constantOf(e model.Expr, n syntax.Node) int64 {
	constant, known := e.(model.Const)
	if !known {
		notConstant(n)
	}
	return int64(constant)
}

func notConstant(n syntax.Node) {
	fail(n.Pos(), "%s is not constant; only numbers and constants can be used here", syntax.Quote(n))
}

// Period lowers the period of sampling, in which division is exact.
func (c Context) Period(n syntax.Node) (exact.Number, error) {
	c.exactDivision = true
	return catch(func() exact.Number {
		period := c.fixedTime(n)
		if period.Sign() == 0 {
			fail(n.Pos(), "the period of sampling must be above 0")
		}
		return period
	})
}
