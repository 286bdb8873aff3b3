package convert

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// In the native language an assignment is a statement, and a += b means a = a + b. Where Uppaal
// uses the value of an assignment, or where the order of evaluation could show, the result calls
// a small function instead. That finds its target once, and then computes the right side.

func do(x *ast.Expr) *ast.Stmt { return &ast.Stmt{Kind: ast.Do, Expr: x} }

func assign(target, value *ast.Expr) *ast.Stmt { return do(node(ast.Assign, target, value)) }

// effects translates an expression whose value is not used.
func (t translator) effects(x *ast.Expr) (all []*ast.Stmt) {
	t.scope.Spend(x.Pos)
	switch {
	case x.Kind == ast.Comma:
		for _, arg := range x.Args {
			all = append(all, t.effects(arg)...)
		}
		return all
	case x.Kind == ast.Choice:
		return []*ast.Stmt{ifElse(t.as(boolean, x.Args[0]), t.effects(x.Args[1]), t.effects(x.Args[2]))}
	case x.Is(mitl.And), x.Is(mitl.Implies):
		return []*ast.Stmt{ifElse(t.as(boolean, x.Args[0]), t.effects(x.Args[1]), nil)}
	case x.Is(mitl.Or):
		return []*ast.Stmt{ifElse(negated(t.as(boolean, x.Args[0])), t.effects(x.Args[1]), nil)}
	case x.IsAssignment() && x.Args[0].Kind == ast.Choice:
		return t.effects(x.Distributed())
	case x.IsAssignment():
		return t.assignment(x)
	case x.Kind == ast.Number, x.Kind == ast.Truth, x.Kind == ast.Ident:
		return nil
	}
	p := t.value(x)
	if p.x.Kind == ast.Call {
		return []*ast.Stmt{do(p.x)}
	}
	// Computing it may still fault. It is passed as a Boolean, which has no range to leave.
	ignore := t.helper("ignore", "(_ bool) {}")
	if !p.typ.isNumber() {
		p = phrase{x: infix(p.x, model.Equal, node(ast.List)), typ: boolean}
	}
	return []*ast.Stmt{do(call(ignore, t.converted(p, boolean)))}
}

// target translates what is assigned, and returns what finding it reads.
func (t translator) target(x *ast.Expr) (phrase, reads) {
	p, r := t.watch(x)
	t.reads.add(reads{assigns: true, writes: r.stored})
	return expectValue(p, x), r
}

// assigned translates a value for a target.
func (t translator) assigned(target phrase, x *ast.Expr) *ast.Expr {
	if target.typ.kind == ast.Clock {
		return t.time(t.as(number, x))
	}
	return t.as(target.typ, x)
}

func (t translator) assignment(x *ast.Expr) []*ast.Stmt {
	if simpler := t.split(x); simpler != nil {
		return t.effects(simpler)
	}
	if x.Kind == ast.Assign {
		target, _ := t.target(x.Args[0])
		return []*ast.Stmt{assign(target.x, t.assigned(target, x.Args[1]))}
	}
	target, left := t.target(x.Args[0])
	operand, right := t.watch(x.Args[1])
	value := t.converted(expectValue(operand, x), number)
	switch {
	case left.assigns || right.assigns:
		return []*ast.Stmt{do(t.updated(x.Op, target, value))}
	case target.typ.kind == ast.Bool:
		return []*ast.Stmt{assign(target.x, t.converted(t.binary(x.Op, target, operand), boolean))}
	case x.Op <= model.Sub && value.Kind == ast.Number && value.Int() == 1:
		return []*ast.Stmt{do(&ast.Expr{Kind: ast.PostUpdate, Op: x.Op, Args: []*ast.Expr{target.x, value}})}
	}
	return []*ast.Stmt{do(&ast.Expr{Kind: ast.Update, Op: x.Op, Args: []*ast.Expr{target.x, value}})}
}

// split rewrites two common assignments as a sequence that needs no function, or returns nil.
func (t translator) split(x *ast.Expr) *ast.Expr {
	target, value := x.Args[0], x.Args[1]
	sequence := func(first, second *ast.Expr) *ast.Expr {
		return &ast.Expr{Kind: ast.Comma, Pos: x.Pos, Args: []*ast.Expr{first, second}}
	}
	if x.Kind != ast.Assign {
		return nil
	}
	// x = y = 0 is y = 0, x = 0. Any other number could change on its way through a Boolean.
	last := value
	for last.Kind == ast.Assign {
		last = last.Args[1]
	}
	if value != last && target.Kind == ast.Ident && (last.Kind == ast.Number || last.Kind == ast.Truth) && last.Int() <= 1 {
		return sequence(value, node(ast.Assign, target, last))
	}
	// list[n++] = v is list[n] = v, n++ if n is no part of list, and v cannot read n.
	if target.Kind != ast.Index || target.Args[0].Kind != ast.Ident || target.Args[1].Kind != ast.PostUpdate {
		return nil
	}
	step := target.Args[1]
	counter, _ := t.watch(step.Args[0])
	_, r := t.watch(value)
	if counter.x == nil || counter.x.Kind != ast.Ident || isPointer(counter.x) || r.stored || r.assigns || value.Span.Mentions(step.Args[0].Name) {
		return nil
	}
	return sequence(node(ast.Assign, node(ast.Index, target.Args[0], step.Args[0]), value), step)
}

// assignedValue translates an assignment inside an expression.
func (t translator) assignedValue(x *ast.Expr) phrase {
	if x.Args[0].Kind == ast.Choice {
		return t.phrase(x.Distributed())
	}
	target, _ := t.target(x.Args[0])
	switch x.Kind {
	case ast.PostUpdate:
		return phrase{x: t.stepped(x.Op, target), typ: target.typ}
	case ast.Update:
		return phrase{x: t.updated(x.Op, target, t.as(number, x.Args[1])), typ: target.typ}
	}
	result := phrase{typ: target.typ}
	const body = " {\n  *p = v\n  return v\n}"
	var name string
	switch target.typ.kind {
	case ast.Int:
		name = t.helper("set", "(p *int, v int) int"+body)
	case ast.Bool:
		name = t.helper("setBool", "(p *bool, v bool) bool"+body)
	case ast.Clock:
		name = t.helper("setClock", "(p *clock, v int) int"+body)
		result.typ = number
	default: // The type may be the automaton's own.
		name = t.freshGlobal("setAll")
		written := target.typ.written.Format(spacedCall)
		t.into.Functions = append(t.into.Functions, fmt.Sprintf("func %s(p *%s, v %[2]s) %[2]s%s", name, written, body))
	}
	result.x = call(name, address(target), t.assigned(target, x.Args[1]))
	return result
}

var updateNames = map[model.Op]string{
	model.Add: "add", model.Sub: "subtract", model.Mul: "multiply", model.Div: "divide", model.Mod: "modulo",
	model.BitAnd: "andBits", model.BitOr: "orBits", model.BitXor: "xorBits", model.ShiftLeft: "shiftLeft", model.ShiftRight: "shiftRight",
}

// updated is target op= value, with the new value as its own.
func (t translator) updated(op model.Op, target phrase, value *ast.Expr) *ast.Expr {
	title, code := updateNames[op], "(p *int, v int) int {\n  *p %s= v\n  return *p\n}"
	if target.typ.kind == ast.Bool {
		title += "Bool"
		code = "(p *bool, v int) bool {\n  *p = (int(*p) %s v) != 0\n  return *p\n}"
	}
	return call(t.helper(title, fmt.Sprintf(code, op)), address(target), value)
}

// stepped is target++ or target--, with the old value as its own.
func (t translator) stepped(op model.Op, target phrase) *ast.Expr {
	title, code := "postIncrement", "(p *int) int {\n  var old int = *p\n  *p%s%[1]s\n  return old\n}"
	if op == model.Sub {
		title = "postDecrement"
	}
	if target.typ.kind == ast.Bool {
		title += "Bool"
		code = "(p *bool) bool {\n  var old bool = *p\n  *p = int(old) %s 1 != 0\n  return old\n}"
	}
	return call(t.helper(title, fmt.Sprintf(code, op)), address(target))
}

// helper returns the name of a global function that the result adds.
func (t translator) helper(title, code string) string {
	return t.generate(title, func(name string) { t.Functions = append(t.Functions, "func "+name+code) })
}
