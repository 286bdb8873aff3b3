package native

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	prefixWords = map[string]mitl.Op{
		"G": mitl.Always, "always": mitl.Always, "F": mitl.Eventually, "eventually": mitl.Eventually,
		"H": mitl.Historically, "historically": mitl.Historically, "O": mitl.Once, "once": mitl.Once,
		"nowon": mitl.Until, "uptonow": mitl.Since,
	}
	infixWords = map[string]mitl.Op{
		"U": mitl.Until, "until": mitl.Until, "R": mitl.Release, "release": mitl.Release,
		"S": mitl.Since, "since": mitl.Since,
	}
	quantifiers = map[string]mitl.Op{"forall": mitl.And, "exists": mitl.Or}
)

func (p *parser) formula() *ast.Expr {
	x := p.equivalence()
	t := p.peek()
	if t.text != "?" || p.at(p.next+1).kind == end {
		return x
	}
	p.take()
	then := p.nested(p.formula)
	p.expect(":")
	return node(ast.Choice, t.pos, x, then, p.nested(p.formula))
}

func (p *parser) equivalence() *ast.Expr {
	return p.toTheRight(mitl.Iff, "<->", "iff", p.implication, p.equivalence)
}

func (p *parser) implication() *ast.Expr {
	return p.toTheRight(mitl.Implies, "->", "implies", p.disjunction, p.implication)
}

func (p *parser) toTheRight(op mitl.Op, symbol, word string, left, right func() *ast.Expr) *ast.Expr {
	x := left()
	t := p.peek()
	if !p.accept(symbol) && !p.accept(word) {
		return x
	}
	return ast.Connect(op, t.pos, x, p.nested(right))
}

func (p *parser) disjunction() *ast.Expr { return p.chain(mitl.Or, "||", p.conjunction) }

func (p *parser) conjunction() *ast.Expr { return p.chain(mitl.And, "&&", p.until) }

func (p *parser) chain(op mitl.Op, symbol string, operand func() *ast.Expr) *ast.Expr {
	x := operand()
	t := p.peek()
	if t.text != symbol {
		return x
	}
	args := []*ast.Expr{x}
	for p.accept(symbol) {
		args = append(args, operand())
	}
	return ast.Connect(op, t.pos, args...)
}

func (p *parser) until() *ast.Expr {
	x := p.prefix()
	t := p.peek()
	op, infix := infixWords[t.text]
	if !infix || p.timeless {
		return x
	}
	p.take()
	return temporal(t, op, p.interval(), x, p.nested(p.until))
}

func (p *parser) prefix() *ast.Expr {
	t := p.peek()
	if p.accept("!") {
		return ast.Connect(mitl.Not, t.pos, p.nested(p.prefix))
	}
	if join, ok := quantifiers[t.text]; ok && p.startsOperand(p.next+1) {
		return p.quantifier(join)
	}
	p.refuseNext()
	op, ok := prefixWords[t.text]
	if !ok || p.timeless || !p.atPrefixOperator() {
		return p.comparison()
	}
	p.take()
	if op == mitl.Until || op == mitl.Since {
		later := &ast.Interval{Pos: t.pos, Low: ast.Literal(0, t.pos), LowOpen: true, HighOpen: true}
		return temporal(t, op, later, p.nested(p.prefix), ast.Boolean(true, t.pos))
	}
	return temporal(t, op, p.interval(), p.nested(p.prefix))
}

func temporal(operator token, op mitl.Op, interval *ast.Interval, args ...*ast.Expr) *ast.Expr {
	x := ast.Connect(op, operator.pos, args...)
	x.Interval = interval
	return x
}

// atPrefixOperator tells the operator in `F p` from the name in `F[1].p`, `F + 1` and `F U p`.
func (p *parser) atPrefixOperator() bool {
	name, after := p.peek().text, p.at(p.next+1)
	_, infix := infixWords[after.text]
	declared := slices.Contains(p.bound, name) || p.declared(name)
	switch {
	case p.startsInterval(p.next + 1):
		return true
	case after.text == "(":
		return p.at(after.closer+1).text != "."
	case !declared && (after.text == "<=" || after.text == "<"):
		source.Fail(p.peek().pos, "a deadline is an interval; write %s[0,%s]", name, p.at(p.next+2).text)
	case after.text == "-", after.text == "[" && p.startsOperand(after.closer+1):
		return !declared
	case declared && (infix || after.text == "implies" || after.text == "iff"):
		return !p.startsOperand(p.next+2) && !p.startsInterval(p.next+2)
	}
	return p.startsOperand(p.next + 1)
}

func (p *parser) startsOperand(index int) bool {
	t := p.at(index)
	return t.kind == word || t.kind == number || t.text == "(" || t.text == "!"
}

// startsInterval tells `F(1,2) p` from the instance in `F(1,2).p`.
func (p *parser) startsInterval(index int) bool {
	t := p.at(index)
	return t.hasComma && p.at(t.closer+1).text != "."
}

// interval parses one if it comes next.
func (p *parser) interval() *ast.Interval {
	if !p.startsInterval(p.next) {
		if p.peek().text == "[" {
			source.Fail(p.peek().pos, "an interval has two bounds with a comma between them, as in [0,3]")
		}
		return nil
	}
	open := p.take()
	in := &ast.Interval{Pos: open.pos, LowOpen: open.text == "(", Low: p.sum()}
	p.expect(",")
	if p.peek().text == "+" && p.at(p.next+1).text == "inf" {
		p.take()
	}
	switch t := p.peek(); {
	case t.text == "?" && slices.Contains([]string{"]", ")"}, p.at(p.next+1).text):
		p.take()
		in.Asked = &t.pos
	case !p.accept("inf"):
		in.High = p.sum()
	}
	in.HighOpen = p.accept(")")
	if !in.HighOpen && !p.accept("]") {
		p.unexpected(`"]" or ")" to close the interval`)
	}
	return in
}

func (p *parser) quantifier(join mitl.Op) *ast.Expr {
	q := &ast.Expr{Kind: ast.Quantifier, Pos: p.take().pos, Logic: join}
	p.bind(q, p.formula)
	return q
}

// bind reads the names that q binds, and then its body.
func (p *parser) bind(q *ast.Expr, body func() *ast.Expr) {
	if !p.accept("(") {
		p.unexpected(`"(", as in "forall (i in 1..N) P[i].idle"`)
	}
	q.Bound = commaList(p, p.binder)
	p.expect(")")
	outer := len(p.bound)
	for _, binder := range q.Bound {
		p.bound = append(p.bound, binder.Text)
	}
	if len(p.bound) > maxDepth {
		source.Fail(q.Pos, "quantifiers are nested more than %d deep; write it flatter", maxDepth)
	}
	q.Args = []*ast.Expr{p.nested(body)}
	p.bound = p.bound[:outer]
}
