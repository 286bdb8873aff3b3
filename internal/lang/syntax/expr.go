package syntax

import (
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// MaxTerms limits the terms of one sum or product, each of which deepens the tree.
const MaxTerms = 1000

var (
	comparisons = map[string]model.Op{
		"<": model.Less, "<=": model.AtMost, ">": model.Greater, ">=": model.AtLeast,
		"==": model.Equal, "!=": model.Unequal,
	}
	sums     = map[string]model.Op{"+": model.Add, "-": model.Sub}
	products = map[string]model.Op{"*": model.Mul, "/": model.Div, "%": model.Mod}
)

func (p *parser) comparison() Node {
	x := p.sum()
	op, ok := comparisons[p.peek().text]
	if !ok {
		return x
	}
	first := &Binary{place{p.take().pos}, op, x, p.sum()}
	if op, chained := comparisons[p.peek().text]; chained {
		second := &Binary{place{p.take().pos}, op, first.Y, p.sum()}
		fail(second.pos, "comparisons do not chain; write %s && %s", Quote(first), Quote(second))
	}
	return first
}

func (p *parser) sum() Node { return p.toTheLeft(sums, p.product) }

func (p *parser) product() Node { return p.toTheLeft(products, p.unary) }

func (p *parser) toTheLeft(ops map[string]model.Op, operand func() Node) Node {
	x := operand()
	for terms := 1; ; terms++ {
		op, ok := ops[p.peek().text]
		if !ok {
			return x
		}
		if terms == MaxTerms {
			fail(p.peek().pos, "this has more than %d terms; group them with parentheses", MaxTerms)
		}
		x = &Binary{place{p.take().pos}, op, x, operand()}
	}
}

func (p *parser) unary() Node {
	here := place{p.peek().pos}
	switch {
	case p.accept("-"):
		return &Negative{here, p.nested(p.unary)}
	case p.accept("+"):
		return p.nested(p.unary)
	case p.accept("!"): // as in a == !b
		return &Logic{here, mitl.Not, nil, []Node{p.nested(p.unary)}}
	}
	return p.postfix()
}

func (p *parser) postfix() Node {
	here, t := place{p.peek().pos}, p.peek()
	switch {
	case t.kind == number:
		return readNumber(p.take())
	case p.accept("true"), p.accept("false"):
		return &Bool{here, t.text == "true"}
	case p.accept("("):
		x := p.nested(p.formula)
		p.close(t, ")")
		return &Paren{here, x}
	case t.kind != word:
		p.unexpected("a value")
	}
	name := p.name()
	return p.selectors(here, &name)
}

func (p *parser) selectors(here place, x Node) Node {
	switch t := p.peek(); {
	case p.accept("."):
		x = &Member{here, x, p.name()}
	case t.text == "[" && t.closer == p.next+1:
		fail(here.pos, `"%s[]" has no index; for Uppaal's "A[] p", write "G p"`, Quote(x))
	case t.text == "[" && t.hasComma:
		fail(here.pos, "%s is no temporal operator, and an index has no comma; the operators are G, F, U, R, H, O and S", Quote(x))
	case p.accept("["):
		x = &Index{here, x, p.nested(p.formula)}
		p.close(t, "]")
	case p.accept("("):
		call := &Call{place: here, X: x}
		if p.peek().text != ")" {
			call.Args = commaList(p, func() Node { return p.nested(p.formula) })
		}
		p.close(t, ")")
		x = call
	default:
		return x
	}
	return p.nested(func() Node { return p.selectors(here, x) })
}

func (p *parser) close(open token, closer string) {
	if p.peek().kind == end {
		fail(open.pos, "this %q is never closed; add %q", open.text, closer)
	}
	p.expect(closer)
}
