package syntax

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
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

func (p *parser) formula() Node {
	return p.toTheRight(mitl.Iff, "<->", "iff", p.implication, p.formula)
}

func (p *parser) implication() Node {
	return p.toTheRight(mitl.Implies, "->", "implies", p.disjunction, p.implication)
}

func (p *parser) toTheRight(op mitl.Op, symbol, word string, left, right func() Node) Node {
	x, t := left(), p.peek()
	if !p.accept(symbol) && !p.accept(word) {
		return x
	}
	return &Logic{place{t.pos}, op, nil, []Node{x, p.nested(right)}}
}

func (p *parser) disjunction() Node { return p.chain(mitl.Or, "||", p.conjunction) }

func (p *parser) conjunction() Node { return p.chain(mitl.And, "&&", p.until) }

func (p *parser) chain(op mitl.Op, symbol string, operand func() Node) Node {
	x, t := operand(), p.peek()
	if t.text != symbol {
		return x
	}
	args := []Node{x}
	for p.accept(symbol) {
		args = append(args, operand())
	}
	return &Logic{place{t.pos}, op, nil, args}
}

func (p *parser) until() Node {
	x, t := p.prefix(), p.peek()
	op, infix := infixWords[t.text]
	if !infix || p.timeless {
		return x
	}
	p.take()
	return &Logic{place{t.pos}, op, p.interval(), []Node{x, p.nested(p.until)}}
}

func (p *parser) prefix() Node {
	t := p.peek()
	if p.accept("!") {
		return &Logic{place{t.pos}, mitl.Not, nil, []Node{p.nested(p.prefix)}}
	}
	if join, ok := quantifiers[t.text]; ok && p.startsOperand(p.next+1) {
		return p.quantifier(join)
	}
	op, ok := prefixWords[t.text]
	if !ok || p.timeless || !p.atPrefixOperator() {
		return p.comparison()
	}
	p.take()
	here := place{t.pos}
	if op == mitl.Until || op == mitl.Since {
		later := &Interval{place: here, Low: &Number{place: here, Text: "0"}, LowOpen: true, HighOpen: true}
		return &Logic{here, op, later, []Node{p.nested(p.prefix), &Bool{here, true}}}
	}
	return &Logic{here, op, p.interval(), []Node{p.nested(p.prefix)}}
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
		fail(p.peek().pos, "a deadline is an interval; write %s[0,%s]", name, p.at(p.next+2).text)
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
func (p *parser) interval() *Interval {
	if !p.startsInterval(p.next) {
		if p.peek().text == "[" {
			fail(p.peek().pos, "an interval has two bounds with a comma between them, as in [0,3]")
		}
		return nil
	}
	open := p.take()
	in := &Interval{place: place{open.pos}, LowOpen: open.text == "(", Low: p.sum()}
	p.expect(",")
	if p.peek().text == "+" && p.at(p.next+1).text == "inf" {
		p.take()
	}
	if !p.accept("inf") {
		in.High = p.sum()
	}
	if in.HighOpen = p.accept(")"); !in.HighOpen && !p.accept("]") {
		p.unexpected(`"]" or ")" to close the interval`)
	}
	return in
}

func (p *parser) quantifier(join mitl.Op) Node {
	q := &Quantifier{place: place{p.take().pos}, Join: join}
	if !p.accept("(") {
		p.unexpected(`"(", as in "forall (i in 1..N) P[i].idle"`)
	}
	q.Binders = commaList(p, p.binder)
	p.expect(")")
	outer := len(p.bound)
	for _, binder := range q.Binders {
		p.bound = append(p.bound, binder.Name.Name)
	}
	if len(p.bound) > MaxDepth {
		fail(q.pos, "quantifiers are nested more than %d deep; write it flatter", MaxDepth)
	}
	q.Body = p.nested(p.formula)
	p.bound = p.bound[:outer]
	return q
}
