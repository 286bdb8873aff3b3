package native

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	updates = map[string]model.Op{"+=": model.Add, "-=": model.Sub, "*=": model.Mul, "/=": model.Div, "%=": model.Mod}
	steps   = map[string]model.Op{"++": model.Add, "--": model.Sub}
)

func (p *parser) statements() []*ast.Stmt {
	p.timeless = true
	var all []*ast.Stmt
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

func (p *parser) statement() *ast.Stmt {
	x := p.assignment()
	return &ast.Stmt{Kind: ast.Do, Pos: x.Pos, Expr: x}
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
	p.expect("=")
	return node(ast.Assign, target.Pos, target, p.assigned())
}

func (p *parser) target() *ast.Expr {
	if p.peek().kind != word {
		p.unexpected("a variable or a clock to assign to")
	}
	return p.postfix()
}

func (p *parser) assigned() *ast.Expr {
	value := p.formula()
	if p.peek().text == "=" {
		source.Fail(p.peek().pos, `a statement assigns once; put ";" between statements, or write "==" to compare`)
	}
	return value
}

// update spells `n += 1` and `n++` as `n = n + 1`, which is how messages show them.
func update(target *ast.Expr, operator token, op model.Op, operand *ast.Expr) *ast.Expr {
	return node(ast.Assign, target.Pos, target, binary(operator, op, target, operand))
}
