package elab

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// selection is an entity that only a run can tell: choices[selector].
//
// The elements of an array lie side by side, so a variable index is just an offset into storage.
// The instances of a template do not. So P[n] is a selection among P[1], P[2] and P[3], and
// P[n].busy is one among their variables, with the same selector. Reading it makes a search:
//
//	n-1 < 1 ? P[1].busy : (n-1 < 2 ? P[2].busy : P[3].busy)
type selection struct {
	choices  []entity   // all of one shape, and never none
	selector model.Expr // from 0; it faults if an index is out of range
	outside  error      // set if a constant index is out of range
}

// sample returns an entity of the shape that meaning has in every run.
func sample(meaning entity) entity {
	if s, ok := meaning.(selection); ok {
		return s.choices[0]
	}
	return meaning
}

func choiceCount(meaning entity) int {
	if s, ok := meaning.(selection); ok {
		return len(s.choices)
	}
	return 1
}

// forChoices applies step to each choice of a selection, or else to meaning itself.
func forChoices(meaning entity, step func(entity) entity) entity {
	s, ok := meaning.(selection)
	if !ok {
		return step(meaning)
	}
	results := make([]entity, len(s.choices))
	for i, choice := range s.choices {
		results[i] = step(choice)
	}
	s.choices = results
	return s
}

// pick selects the item at offset from an array, or from a selection among arrays.
func (e env) pick(array entity, offset model.Expr, outside error, base *ast.Expr) selection {
	rows, nested := array.(selection)
	if !nested {
		return selection{itemsOf(array), offset, outside}
	}
	indices, _ := indicesOf(rows.choices[0])
	var items []entity
	for _, row := range rows.choices {
		if own, ok := indicesOf(row); !ok || own != indices {
			source.Fail(base.Pos, "the arrays that %s can stand for differ in size; use a constant index", e.describe(base))
		}
		e.spend(int(count(indices)), base.Pos)
		items = append(items, itemsOf(row)...)
	}
	rowStart := model.Apply(model.Mul, rows.selector, model.Const(count(indices)))
	return selection{items, model.Apply(model.Add, rowStart, offset), cmp.Or(outside, rows.outside)}
}

// search builds the expression that evaluates leaf on the chosen entity.
func (e env) search(s selection, pos source.Pos, leaf func(entity) model.Expr) model.Expr {
	// Engines walk the selector once for each branch that shares it.
	e.spend(len(s.choices)*(2+size(s.selector)), pos)
	if len(s.choices) == 1 {
		only := leaf(s.choices[0])
		return model.Cond{If: s.selector, Then: only, Else: only} // The index may still be out of range.
	}
	var between func(low, high int) model.Expr
	between = func(low, high int) model.Expr {
		if high-low == 1 {
			return leaf(s.choices[low])
		}
		middle := (low + high) / 2
		below := model.Apply(model.Less, s.selector, model.Const(middle))
		return model.Cond{If: below, Then: between(low, middle), Else: between(middle, high)}
	}
	return between(0, len(s.choices))
}

// asElement returns s as an element of an array, if its choices are one owner's variables in a row.
func (e env) asElement(s selection) (element model.Element, ok bool) {
	first, _ := variableOf(s.choices[0])
	for i, choice := range s.choices {
		id, ok := variableOf(choice)
		if !ok || id != first+model.VarID(i) || e.net.Variables[id].Owner != e.net.Variables[first].Owner {
			return element, false
		}
	}
	return model.Element{First: first, Span: len(s.choices), Offset: s.selector}, true
}

// variableOf returns the one variable that meaning stands for, if it does.
func variableOf(meaning entity) (id model.VarID, ok bool) {
	switch meaning := meaning.(type) {
	case value:
		variable, ok := meaning.expr.(model.Var)
		return model.VarID(variable), ok
	case storage:
		return model.VarID(meaning.id()), meaning.typ.isNumber() && !meaning.isTable() && meaning.offset == nil
	}
	return 0, false
}

func (e env) readSelected(s selection, x *ast.Expr) value {
	first := e.valueOf(s.choices[0], x)
	if element, ok := e.asElement(s); ok {
		return e.measured(first.withExpr(element))
	}
	return e.measured(first.withExpr(e.search(s, x.Pos, func(choice entity) model.Expr {
		leaf := e.valueOf(choice, x).expr
		e.spend(size(leaf)/4, x.Pos) // A label or a function's body can be large.
		return leaf
	})))
}

func (e env) assignSelected(s selection, x *ast.Expr) value {
	left := x.Args[0]
	t := e.writable(s.choices[0], left).typ
	if !t.isNumber() {
		source.Throw(e.words.notAssignable(left, s.choices[0]))
	}
	right := e.as(t, x.Args[1])
	if element, ok := e.asElement(s); ok {
		return scalar(model.Assign{Target: element, Value: right}, t.kind == ast.Bool)
	}
	e.spend((len(s.choices)-1)*size(right), left.Pos)
	return scalar(e.search(s, left.Pos, func(choice entity) model.Expr {
		return model.Assign{Target: e.writable(choice, left).variable(), Value: right}
	}), t.kind == ast.Bool)
}
