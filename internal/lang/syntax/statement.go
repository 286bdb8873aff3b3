package syntax

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

var (
	updates = map[string]model.Op{"+=": model.Add, "-=": model.Sub, "*=": model.Mul, "/=": model.Div, "%=": model.Mod}
	steps   = map[string]model.Op{"++": model.Add, "--": model.Sub}
)

func (p *parser) statements() []Statement {
	p.timeless = true
	var all []Statement
	for p.peek().kind != end {
		if p.accept(";") {
			continue
		}
		all = append(all, p.statement())
		if p.peek().kind == end || p.peek().startLine || p.accept(";") {
			continue
		}
		if p.atDecimalComma() || !p.accept(",") {
			p.unexpected(`";" between statements`)
		}
	}
	return all
}

func (p *parser) statement() Statement {
	if _, prefix := steps[p.peek().text]; prefix {
		t := p.take()
		return step(p.target(), t)
	}
	target, t := p.target(), p.peek()
	if _, ok := steps[t.text]; ok {
		return step(target, p.take())
	}
	if op, ok := updates[t.text]; ok {
		p.take()
		return Statement{target, &Binary{place{t.pos}, op, target, p.assigned()}}
	}
	if t.text == "==" {
		fail(t.pos, `"==" compares; write "=" to assign`)
	}
	p.expect("=")
	return Statement{target, p.assigned()}
}

func (p *parser) target() Node {
	if p.peek().kind != word {
		p.unexpected("a variable or a clock to assign to")
	}
	return p.postfix()
}

func (p *parser) assigned() Node {
	value := p.formula()
	if p.peek().text == "=" {
		fail(p.peek().pos, `a statement assigns once; put ";" between statements, or write "==" to compare`)
	}
	return value
}

func step(target Node, t token) Statement {
	one := &Number{place: place{t.pos}, Value: exact.Int(1), Text: "1"}
	return Statement{target, &Binary{place{t.pos}, steps[t.text], target, one}}
}
