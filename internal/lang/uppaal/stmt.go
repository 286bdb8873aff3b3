package uppaal

import (
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func (p *parser) block() *ast.Stmt {
	block := &ast.Stmt{Kind: ast.Block, Pos: p.pos()}
	p.expect("{")
	for !p.accept("}") {
		switch {
		case p.done():
			p.unexpected(`"}"`)
		case p.startsDeclaration():
			block.Body = append(block.Body, p.locals()...)
		default:
			block.Body = append(block.Body, p.statement())
		}
	}
	return block
}

func (p *parser) locals() (stmts []*ast.Stmt) {
	p.descend()
	defer p.ascend()
	for _, decl := range p.declaration() {
		name := decl.Declared()
		if _, nested := decl.(*ast.Function); nested {
			source.Fail(name.Pos, "function %s is inside another; move it out", name.Text)
		}
		stmts = append(stmts, &ast.Stmt{Kind: ast.Declare, Pos: name.Pos, Decl: decl})
	}
	return stmts
}

func (p *parser) statement() *ast.Stmt {
	p.descend()
	defer p.ascend()
	s := &ast.Stmt{Pos: p.pos()}
	switch {
	case p.is("{"):
		return p.block()
	case p.accept("for"):
		return p.forLoop(s)
	case p.accept("if"):
		s.Kind = ast.If
		s.Expr = p.test()
		s.Body = []*ast.Stmt{p.statement(), {Kind: ast.Block, Pos: s.Pos}}
		if p.accept("else") {
			s.Body[1] = p.statement()
		}
		return s
	case p.accept("while"):
		s.Kind = ast.While
		s.Expr = p.test()
		s.Body = []*ast.Stmt{p.statement()}
		return s
	case p.is("break", "continue", "switch"):
		source.Refuse(s.Pos, p.peek(0).Text+" statements", "Uppaal only reserves the word, so use if and return")
	case p.accept("do"):
		s.Kind = ast.DoWhile
		s.Body = []*ast.Stmt{p.statement()}
		p.expect("while")
		s.Expr = p.test()
	case p.accept("return"):
		s.Kind = ast.Return
		if !p.is(";") {
			s.Expr = p.expr()
		}
	case p.accept("assert"):
		s.Kind = ast.Assert
		s.Expr = p.expr()
	case !p.is(";"):
		s.Kind = ast.Do
		s.Expr = p.sequence()
	}
	p.expect(";")
	return s
}

func (p *parser) test() *ast.Expr {
	p.expect("(")
	e := p.sequence()
	p.expect(")")
	return e
}

func (p *parser) forLoop(s *ast.Stmt) *ast.Stmt {
	p.expect("(")
	if p.peek(1).Text == ":" {
		s.Kind = ast.Each
		s.Decl = p.binding()
		p.expect(")")
		s.Body = []*ast.Stmt{p.statement()}
		return s
	}
	if p.startsDeclaration() {
		s.Body = p.locals()
	} else {
		s.Body = []*ast.Stmt{p.clause(";")}
	}
	test := p.sequence()
	p.expect(";")
	step := p.clause(")")
	round := ast.BlockOf(s.Pos, p.statement(), step)
	s.Body = append(s.Body, &ast.Stmt{Kind: ast.While, Pos: s.Pos, Expr: test, Body: []*ast.Stmt{round}})
	return s
}

// clause reads the first or the last part of a for loop's head, which may be empty.
func (p *parser) clause(closer string) *ast.Stmt {
	s := &ast.Stmt{Kind: ast.Block, Pos: p.pos()}
	if !p.is(closer) {
		s.Kind = ast.Do
		s.Expr = p.sequence()
	}
	p.expect(closer)
	return s
}
