package native

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	updates = map[string]model.Op{
		"+=": model.Add, "-=": model.Sub, "*=": model.Mul, "/=": model.Div, "%=": model.Mod,
		"&=": model.BitAnd, "|=": model.BitOr, "^=": model.BitXor, "<<=": model.ShiftLeft, ">>=": model.ShiftRight,
	}
	steps = map[string]model.Op{"++": model.Add, "--": model.Sub}
)

// statements reads up to the end of the text, of a block or of a case.
func (p *parser) statements() []*ast.Stmt {
	var all []*ast.Stmt
	for !p.atEndOfStatements() {
		if p.accept(";") {
			continue
		}
		all = append(all, deeper(p, p.statement))
		if p.atEndOfStatements() || p.peek().startLine || p.accept(";") || p.at(p.next-1).text == "}" && p.peek().kind == word {
			continue
		}
		if p.atDecimalComma() || !p.accept(",") {
			p.unexpected(`";" between statements`)
		}
	}
	return all
}

func (p *parser) atEndOfStatements() bool {
	inSwitch := p.breakable == "switch" && (p.atKeyword("case") || p.atKeyword("default"))
	return p.peek().kind == end || p.peek().text == "}" || inSwitch
}

// atKeyword reports whether a word comes next, and is not the start of an assignment. So no keyword is reserved.
func (p *parser) atKeyword(keyword string) bool {
	if p.peek().text != keyword {
		return false
	}
	after := p.at(p.next + 1).text
	_, isUpdate := updates[after]
	_, isStep := steps[after]
	return !isUpdate && !isStep && after != "=" && after != "[" && after != "."
}

func (p *parser) statement() *ast.Stmt {
	switch {
	case p.atKeyword("if"):
		return p.ifElse()
	case p.atKeyword("for"):
		return p.loop()
	case p.atKeyword("switch"):
		return p.cases()
	case p.atKeyword("break"), p.atKeyword("continue"):
		return p.jump()
	case p.atKeyword("return"):
		return p.result()
	case p.atKeyword("var"):
		return p.variable()
	case p.atKeyword("send") && p.at(p.next+1).kind == word:
		return p.send()
	case p.atKeyword("else"):
		source.Fail(p.peek().pos, `this "else" follows no "if"; write if c { ... } else { ... }`)
	}
	return p.simpleStatement()
}

// simpleStatement reads an assignment, a call or `name := value`.
func (p *parser) simpleStatement() *ast.Stmt {
	if p.peek().kind == word && p.at(p.next+1).declares {
		return p.shortDeclaration()
	}
	x := p.assignment()
	return &ast.Stmt{Kind: ast.Do, Pos: x.Pos, Expr: x}
}

func (p *parser) send() *ast.Stmt {
	s := &ast.Stmt{Kind: ast.Send, Pos: p.take().pos, Expr: p.ident()}
	if p.peek().text == "{" {
		s.Expr = p.withLiterals(true, func() *ast.Expr { return p.composite(s.Expr.Name, s.Expr.Pos) })
	} else {
		s.Expr = p.selectors(s.Expr)
	}
	if name, _ := s.Message(); name.Kind != ast.Ident {
		source.Fail(name.Pos, "expected a message, as in send Ask(term) to Node")
	}
	if !p.accept("to") {
		p.unexpected(`"to" and an automaton, as in "send ` + s.Expr.Quote() + ` to Server"`)
	}
	s.To = p.selectors(p.ident())
	return s
}

func (p *parser) assignment() *ast.Expr {
	if op, prefix := steps[p.peek().text]; prefix {
		t := p.take()
		return update(p.target(), t, op, ast.Literal(1, t.pos))
	}
	target := p.target()
	t := p.peek()
	if op, ok := steps[t.text]; ok {
		return update(target, p.take(), op, ast.Literal(1, t.pos))
	}
	if op, ok := updates[t.text]; ok {
		return update(target, p.take(), op, p.assigned())
	}
	if t.text == "==" {
		source.Fail(t.pos, `"==" compares; write "=" to assign`)
	}
	if target.Kind == ast.Call && t.text != "=" {
		return target
	}
	if t.text != "=" {
		refuseAbsent(target.Name, target.Pos)
		p.refuseSeveral()
	}
	if t.text == ":" && p.at(p.next+1).text == "for" {
		source.Fail(target.Pos, "there are no labels; to leave an outer loop, put it in a function and return")
	}
	p.expect("=")
	return node(ast.Assign, target.Pos, target, p.assigned())
}

func (p *parser) target() *ast.Expr {
	if p.inFunction {
		p.accept("*")
	}
	if p.peek().kind != word {
		p.unexpected("a variable or a clock to assign to")
	}
	return p.withLiterals(false, p.postfix)
}

func (p *parser) assigned() *ast.Expr {
	value := p.withLiterals(!p.inHeader, p.formula)
	if p.peek().text == "=" {
		source.Fail(p.peek().pos, `a statement assigns once; put ";" between statements, or write "==" to compare`)
	}
	return value
}

// update spells `n += 1` and `n++` as `n = n + 1`, which is how messages show them.
func update(target *ast.Expr, operator token, op model.Op, operand *ast.Expr) *ast.Expr {
	return node(ast.Assign, target.Pos, target, binary(operator, op, target, operand))
}
