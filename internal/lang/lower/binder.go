package lower

import (
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// Range lowers a constant range, which may be empty.
func (c Context) Range(r syntax.Range) (model.Range, error) {
	return catch(func() model.Range { return c.wholeRange(r) })
}

func (c Context) wholeRange(r syntax.Range) model.Range {
	if r.High != nil {
		return model.Range{Min: constantOf(c.whole(r.Low), r.Low), Max: constantOf(c.whole(r.High), r.High)}
	}
	named, ok := c.reference(r.Low).choices[0].(model.RangeName)
	if !ok {
		fail(r.Low.Pos(), "%s is not a range; write its lowest and highest value, as in 1..%[1]s", syntax.Quote(r.Low))
	}
	return model.Range(named)
}

// Bind returns c with a value for the variable of a `for`.
func (c Context) Bind(name string, value int64) Context {
	c.frame = &frame{outer: c.frame, name: name, value: value}
	return c
}

// Each calls visit for every combination of the binders' values, until it returns an error.
func (c Context) Each(binders []syntax.Binder, visit func(Context) error) error {
	_, err := catch(func() bool {
		c.each(binders, func(c Context) { must(visit(c)) })
		return true
	})
	return err
}

func (c Context) each(binders []syntax.Binder, visit func(Context)) {
	if len(binders) == 0 {
		visit(c)
		return
	}
	name := binders[0].Name
	if _, taken := c.bound(name.Name); taken {
		fail(name.Pos(), "%s is already the variable of an outer \"for\" or quantifier; choose another name", name.Name)
	}
	values := c.wholeRange(binders[0].Range)
	c.spend(int(min(max(values.Max-values.Min+1, 0), MaxParts+1)), name.Pos())
	if values.Max < values.Min && c.inFormula && c.frame.outer == nil {
		c.warn(name.Pos(), "the range of %s is %d..%d, which is empty, so what follows is not checked", name.Name, values.Min, values.Max)
	}
	for value := values.Min; value <= values.Max; value++ {
		c.Bind(name.Name, value).each(binders[1:], visit)
	}
}

// Describe writes n with the values of bound variables filled in.
func (c Context) Describe(n syntax.Node) string {
	return syntax.Format(n, func(n syntax.Node) string {
		switch n := n.(type) {
		case *syntax.Name:
			if value, found := c.bound(n.Name); found {
				return strconv.FormatInt(value, 10)
			}
		case *syntax.Index:
			if value, known, varies := c.fold(n.Subscript); known && varies {
				return c.Describe(n.X) + "[" + strconv.FormatInt(value, 10) + "]"
			}
		}
		return ""
	})
}

// fold computes a simple subscript such as i%N + 1, and reports whether it reads a bound variable.
func (c Context) fold(n syntax.Node) (value int64, known, varies bool) {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.Number:
		value, known = n.Value.Int64()
		return value, known && n.Kind == syntax.Whole, false
	case *syntax.Name:
		symbol, _ := c.lookup(n.Name)
		named, _ := symbol.(model.Value)
		constant, known := named.Expr.(model.Const)
		_, varies = c.bound(n.Name)
		return int64(constant), known, varies
	case *syntax.Binary:
		x, xKnown, xVaries := c.fold(n.X)
		y, yKnown, yVaries := c.fold(n.Y)
		value, err := n.Op.Compute(x, y)
		return value, xKnown && yKnown && err == nil, xVaries || yVaries
	}
	return 0, false, false
}
