package native

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	comparisons = map[string]model.Op{
		"<": model.Less, "<=": model.AtMost, ">": model.Greater, ">=": model.AtLeast,
		"==": model.Equal, "!=": model.Unequal,
	}
	sums     = map[string]model.Op{"+": model.Add, "-": model.Sub}
	products = map[string]model.Op{"*": model.Mul, "/": model.Div, "%": model.Mod}
)

func (p *parser) comparison() *ast.Expr {
	x := p.sum()
	op, ok := comparisons[p.peek().text]
	if !ok {
		return x
	}
	first := binary(p.take(), op, x, p.sum())
	if op, chained := comparisons[p.peek().text]; chained {
		second := binary(p.take(), op, first.Args[1], p.sum())
		source.Fail(second.Pos, "comparisons do not chain; write %s && %s", first.Quote(), second.Quote())
	}
	return first
}

func binary(operator token, op model.Op, x, y *ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: ast.Binary, Pos: operator.pos, Op: op, Args: []*ast.Expr{x, y}}
}

func node(kind ast.ExprKind, pos source.Pos, args ...*ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: kind, Pos: pos, Args: args}
}

func (p *parser) sum() *ast.Expr { return p.toTheLeft(sums, p.product) }

func (p *parser) product() *ast.Expr { return p.toTheLeft(products, p.unary) }

func (p *parser) toTheLeft(ops map[string]model.Op, operand func() *ast.Expr) *ast.Expr {
	x := operand()
	for terms := 1; ; terms++ {
		op, ok := ops[p.peek().text]
		if !ok {
			return x
		}
		if terms == ast.MaxTerms {
			source.Fail(p.peek().pos, "this has more than %d terms; group them with parentheses", ast.MaxTerms)
		}
		x = binary(p.take(), op, x, operand())
	}
}

func (p *parser) unary() *ast.Expr {
	here := p.peek().pos
	switch {
	case p.accept("-"):
		return node(ast.Negative, here, p.nested(p.unary))
	case p.accept("+"):
		return p.nested(p.unary)
	case p.accept("!"): // as in a == !b
		return ast.Connect(mitl.Not, here, p.nested(p.unary))
	}
	return p.postfix()
}

func (p *parser) postfix() *ast.Expr {
	t := p.peek()
	switch {
	case t.kind == number:
		return readNumber(p.take())
	case p.accept("true"), p.accept("false"):
		return ast.Boolean(t.text == "true", t.pos)
	case p.accept("("):
		x := p.nested(p.formula)
		p.close(t, ")")
		return node(ast.Paren, t.pos, x)
	case t.kind != word:
		p.unexpected("a value")
	}
	return p.selectors(p.ident())
}

func (p *parser) ident() *ast.Expr {
	name := p.name()
	return &ast.Expr{Kind: ast.Ident, Pos: name.Pos, Name: name.Text}
}

// selectors reads the fields, indices and arguments that follow x.
func (p *parser) selectors(x *ast.Expr) *ast.Expr {
	switch t := p.peek(); {
	case p.accept("."):
		x = node(ast.Member, x.Pos, x, p.ident())
	case t.text == "[" && t.closer == p.next+1:
		source.Fail(x.Pos, `"%s[]" has no index; for Uppaal's "A[] p", write "G p"`, x.Quote())
	case t.text == "[" && t.hasComma:
		source.Fail(x.Pos, "%s is no temporal operator, and an index has no comma; the operators are G, F, U, R, H, O and S", x.Quote())
	case p.accept("["):
		x = node(ast.Index, x.Pos, x, p.nested(p.formula))
		p.close(t, "]")
	case p.accept("("):
		x = node(ast.Call, x.Pos, x)
		if p.peek().text != ")" {
			x.Args = append(x.Args, commaList(p, func() *ast.Expr { return p.nested(p.formula) })...)
		}
		p.close(t, ")")
	default:
		return x
	}
	return p.nested(func() *ast.Expr { return p.selectors(x) })
}

func (p *parser) close(open token, closer string) {
	if p.peek().kind == end {
		source.Fail(open.pos, "this %q is never closed; add %q", open.text, closer)
	}
	p.expect(closer)
}
