package lower

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

func (c Context) comparison(n *syntax.Binary) *mitl.Formula {
	a, b := c.value(n.X), c.value(n.Y)
	switch {
	case c.options.Loose:
	case a.isBool != b.isBool:
		fail(n.Pos(), "%s compares a Boolean with a number; a Boolean is true or false", syntax.Quote(n))
	case a.isBool && n.Op < model.Equal:
		fail(n.Pos(), "%s orders Booleans; they can be compared only with == and !=", syntax.Quote(n))
	}
	if !a.hasClocks() && !b.hasClocks() {
		return c.leaf(n, aligned(n.Op, a.quantity, b.quantity, n.Pos()).count)
	}
	switch n.Op {
	case model.Equal:
		return placed(n, mitl.New(mitl.And, c.clockTest(*n, model.AtMost, a, b), c.clockTest(*n, model.AtLeast, a, b)))
	case model.Unequal:
		return placed(n, mitl.New(mitl.Or, c.clockTest(*n, model.Less, a, b), c.clockTest(*n, model.Greater, a, b)))
	}
	return c.clockTest(*n, n.Op, a, b)
}

// clockTest moves the clocks of `a op b` to the left, and all else to the right.
func (c Context) clockTest(written syntax.Binary, op model.Op, a, b value) *mitl.Formula {
	original, n := written, &written
	n.Op = op
	onlySubtracted := len(a.plus)+len(b.minus) == 0
	difference := !a.hasClocks() && len(b.plus) > 0 // as in 2 > x - y
	if onlySubtracted || difference {
		a, b, op = b, a, op.Swapped()
	}
	bound := sum(model.Sub, b, a, n)
	test := model.Comparison{Clock: bound.minus[0], Minus: model.NoClock, Op: op}
	if len(bound.plus) > 0 {
		test.Minus = bound.plus[0]
	}
	if test.Clock == test.Minus {
		return c.leaf(n, aligned(op, integer(0), bound.quantity, n.Pos()).count)
	}
	test.Bound = c.time(bound.quantity, &original)
	f := c.leaf(n, nil)
	f.Op, f.Clock = mitl.ClockTest, test
	return f
}
