package elab

import (
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// describe writes x as its author did, with the values of bound names filled in.
func (e env) describe(x *ast.Expr) string {
	if x.Span != nil {
		return x.Span.Fill(e.spell)
	}
	return x.Format(e.filledIn)
}

// filledIn returns the text of a node that reads a bound name, or nothing to leave it to the printer.
func (e env) filledIn(x *ast.Expr) string {
	switch {
	case x.Span != nil:
		return e.describe(x)
	case x.Kind == ast.Ident:
		return e.spell(x.Name)
	case x.Kind == ast.Index:
		if index, known, varies := e.subscript(x.Args[1]); known && varies {
			return indexed(e.describe(x.Args[0]), index)
		}
	}
	return ""
}

func (e env) spell(name string) string {
	if number, found := e.scope.boundValue(name); found {
		return (&model.Variable{Names: e.scope.find(name).(value).enum.names()}).Format(number)
	}
	return name
}

// quote is describe for a text that the result keeps, and so must pay for.
func (e env) quote(x *ast.Expr, bytesPerPart int) string {
	text := e.describe(x)
	e.spendText(len(text), bytesPerPart, x.Pos)
	return text
}

// subscript computes a simple one such as i%N + 1, and reports whether it reads a bound name.
func (e env) subscript(x *ast.Expr) (index int64, known, varies bool) {
	x = x.Unparen()
	switch x.Kind {
	case ast.Number:
		index, known = x.Value.Int64()
		return index, known && x.Number == ast.Whole, false
	case ast.Ident:
		named, _ := e.scope.find(x.Name).(value)
		constant, known := named.expr.(model.Const)
		_, varies = e.scope.boundValue(x.Name)
		return int64(constant), known && named.kind == ast.Whole, varies
	case ast.Binary:
		a, aKnown, aVaries := e.subscript(x.Args[0])
		b, bKnown, bVaries := e.subscript(x.Args[1])
		index, err := x.Op.Compute(a, b)
		return index, aKnown && bKnown && err == nil, aVaries || bVaries
	}
	return 0, false, false
}

func indexed(name string, index int64) string { return name + "[" + strconv.FormatInt(index, 10) + "]" }
