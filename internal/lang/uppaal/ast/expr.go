package ast

import (
	"math"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// level orders the operators from the loosest to the tightest.
type level int

const (
	disjunction level = iota + 1
	conjunction
	bitOr
	bitXor
	bitAnd
	equality
	ordering
	extremum
	shift
	addition
	multiplication
)

type operator struct {
	level level
	op    model.Op
}

var operators = map[string]operator{
	"||": {disjunction, model.Or}, "or": {disjunction, model.Or}, "xor": {disjunction, model.Unequal},
	"imply": {level: disjunction}, "→": {level: disjunction},
	"&&": {conjunction, model.And}, "and": {conjunction, model.And},
	"|": {bitOr, model.BitOr}, "^": {bitXor, model.BitXor}, "&": {bitAnd, model.BitAnd},
	"==": {equality, model.Equal}, "!=": {equality, model.Unequal},
	"<": {ordering, model.Less}, "<=": {ordering, model.AtMost}, "=<": {ordering, model.AtMost},
	">": {ordering, model.Greater}, ">=": {ordering, model.AtLeast}, "=>": {ordering, model.AtLeast},
	"<?": {extremum, model.Min}, ">?": {extremum, model.Max},
	"<<": {shift, model.ShiftLeft}, ">>": {shift, model.ShiftRight},
	"+": {addition, model.Add}, "-": {addition, model.Sub},
	"*": {multiplication, model.Mul}, "/": {multiplication, model.Div}, "%": {multiplication, model.Mod},
}

var updates = map[string]model.Op{
	"+=": model.Add, "-=": model.Sub, "*=": model.Mul, "/=": model.Div, "%=": model.Mod,
	"|=": model.BitOr, "&=": model.BitAnd, "^=": model.BitXor, "<<=": model.ShiftLeft, ">>=": model.ShiftRight,
}

var steps = map[string]model.Op{"++": model.Add, "--": model.Sub}

var quantifiers = map[string]ExprKind{"forall": Forall, "exists": Exists, "sum": Sum}

// ParseExpr reads a value that comes from no file, or calls Fail. The path names it in messages.
func ParseExpr(path, body string) *Expr {
	p := newReader("").parser(wholeFile(body), path)
	e := p.initialValue()
	p.finish()
	return e
}

// node completes an expression that began at the token start.
func (p *parser) node(start int, e Expr, args ...*Expr) *Expr {
	e.Span, e.Args = p.since(start), args
	for _, arg := range args {
		e.depth = max(e.depth, arg.depth+1)
	}
	if e.depth > maxDepth {
		Fail(e.Pos(), "this chains more than %d operators; group them with parentheses", maxDepth)
	}
	return &e
}

func (p *parser) exprs() (list []*Expr) {
	p.commas(func() { list = append(list, p.expr()) })
	return list
}

func (p *parser) sequence() *Expr {
	start := p.at
	list := p.exprs()
	if len(list) == 1 {
		return list[0]
	}
	return p.node(start, Expr{Kind: Comma}, list...)
}

// condition reads a guard or an invariant, in which the old syntax writes a comma for &&.
func (p *parser) condition() *Expr {
	start := p.at
	e := p.expr()
	for p.accept(",") {
		p.sawOld = true
		e = p.node(start, Expr{Kind: Binary, Op: model.And}, e, p.expr())
	}
	return e
}

func (p *parser) expr() *Expr {
	p.descend()
	defer p.ascend()
	start := p.at
	left := p.binary(disjunction)
	if op, found := updates[p.peek(0).text]; found {
		p.take()
		return p.node(start, Expr{Kind: Update, Op: op}, left, p.expr())
	}
	switch {
	case p.is("=", ":="):
		p.sawOld = p.take().text == ":=" || p.sawOld
		return p.node(start, Expr{Kind: Assign}, left, p.expr())
	case p.accept("?"):
		then := p.expr()
		p.expect(":")
		return p.node(start, Expr{Kind: Choice}, left, then, p.expr())
	}
	return left
}

func (p *parser) binary(loosest level) *Expr {
	start := p.at
	left := p.unary()
	for {
		o := operators[p.peek(0).text]
		if o.level < loosest {
			return left
		}
		if p.is("=>") && !p.mayBeOld() {
			Fail(p.pos(), `"=>" is no operator; write ">=" to compare, or "imply"`)
		}
		spelling := p.take().text
		right := p.binary(o.level + 1)
		switch spelling {
		case "imply", "→":
			left = p.node(start, Expr{Kind: Imply}, left, right)
			continue
		case "xor":
			left, right = p.node(start, Expr{Kind: Not}, left), p.node(start, Expr{Kind: Not}, right)
		}
		left = p.node(start, Expr{Kind: Binary, Op: o.op}, left, right)
	}
}

func (p *parser) mayBeOld() bool { return p.file.OldSyntax && !p.sawNew }

func (p *parser) unary() *Expr {
	if !p.is("!", "not", "-", "+", "++", "--") {
		return p.postfix()
	}
	p.descend()
	defer p.ascend()
	start := p.at
	spelling, operand := p.take().text, p.unary()
	switch spelling {
	case "+":
		return operand
	case "-":
		return p.node(start, Expr{Kind: Negative}, operand)
	case "++", "--":
		return p.step(start, Update, steps[spelling], operand)
	}
	return p.node(start, Expr{Kind: Not}, operand)
}

func (p *parser) step(start int, kind ExprKind, op model.Op, operand *Expr) *Expr {
	return p.node(start, Expr{Kind: kind, Op: op}, operand, p.node(start, Expr{Kind: Number, Value: 1}))
}

func (p *parser) postfix() *Expr {
	start := p.at
	e := p.selectors(start, p.primary())
	for p.is("(") {
		e = p.selectors(start, p.node(start, Expr{Kind: Call}, append([]*Expr{e}, p.arguments()...)...))
	}
	for p.is("++", "--") {
		e = p.step(start, PostUpdate, steps[p.take().text], e)
	}
	switch {
	case p.is("'"):
		Refuse(e.Pos(), "stopwatches and clock rates ("+e.String()+"')", "every clock must run at rate 1")
	case p.is("**"):
		Refuse(p.pos(), "doubles and their operator **", "multiply whole numbers instead")
	}
	return e
}

// selectors reads the indices and fields that follow e.
func (p *parser) selectors(start int, e *Expr) *Expr {
	for {
		switch {
		case p.accept("["):
			index := p.expr()
			p.expect("]")
			e = p.node(start, Expr{Kind: Index}, e, index)
		case p.accept("."):
			e = p.node(start, Expr{Kind: Member, Name: p.name().Text}, e)
		default:
			return e
		}
	}
}

func (p *parser) primary() *Expr {
	start := p.at
	t := p.peek(0)
	switch {
	case t.kind == number:
		return p.node(start, Expr{Kind: Number, Value: p.number()})
	case t.kind == decimal:
		Refuse(p.pos(), "doubles ("+t.text+")", "scale the model to whole numbers")
	case t.kind == quoted:
		Refuse(p.pos(), "strings", "remove this one")
	case p.accept("true", "false"):
		return p.node(start, Expr{Kind: Truth, Value: int64(model.Bool(t.text == "true"))})
	case p.accept("deadlock"):
		return p.node(start, Expr{Kind: Deadlock})
	case p.accept("("):
		e := p.expr()
		p.expect(")")
		return e
	case p.is("forall", "exists", "sum") && p.peek(1).text == "(" && p.peek(3).text == ":":
		p.at += 2
		bound := p.binding()
		p.expect(")")
		return p.node(start, Expr{Kind: quantifiers[t.text], Bound: bound}, p.expr())
	case p.is("spawn") && p.peek(1).kind == word:
		refuseDynamic(p.pos())
	case t.kind != word:
		p.unexpected("a name, a number or a parenthesis")
	}
	return p.node(start, Expr{Kind: Ident, Name: p.name().Text})
}

func (p *parser) number() int64 {
	if p.peek(0).kind != number {
		p.unexpected("a number")
	}
	value, err := strconv.ParseInt(p.peek(0).text, 10, 64)
	if err != nil || value > -math.MinInt32 {
		Fail(p.pos(), "%.40s does not fit Uppaal's 32 bits; use a smaller number", p.peek(0).text)
	}
	p.take()
	return value
}

func (p *parser) arguments() (args []*Expr) {
	p.expect("(")
	if !p.is(")") {
		args = p.exprs()
	}
	p.expect(")")
	return args
}

// binding reads `name : type`.
func (p *parser) binding() *Variable {
	name := p.name()
	p.expect(":")
	return &Variable{Name: name, Type: p.baseType()}
}
