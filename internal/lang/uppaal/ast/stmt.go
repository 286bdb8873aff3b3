package ast

func (p *parser) block() *Stmt {
	block := &Stmt{Kind: Block, Pos: p.pos()}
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

func (p *parser) locals() (stmts []*Stmt) {
	p.descend()
	defer p.ascend()
	for _, decl := range p.declaration() {
		name := decl.Declared()
		if _, nested := decl.(*Function); nested {
			Fail(name.Pos, "function %s is inside another; move it out", name.Text)
		}
		stmts = append(stmts, &Stmt{Kind: Declare, Pos: name.Pos, Decl: decl})
	}
	return stmts
}

func (p *parser) statement() *Stmt {
	p.descend()
	defer p.ascend()
	s := &Stmt{Pos: p.pos()}
	switch {
	case p.is("{"):
		return p.block()
	case p.accept("for"):
		return p.forLoop(s)
	case p.accept("if"):
		s.Kind, s.Expr, s.Body = If, p.test(), []*Stmt{p.statement(), {Kind: Block, Pos: s.Pos}}
		if p.accept("else") {
			s.Body[1] = p.statement()
		}
		return s
	case p.accept("while"):
		s.Kind, s.Expr, s.Body = While, p.test(), []*Stmt{p.statement()}
		return s
	case p.is("break", "continue", "switch"):
		Refuse(s.Pos, p.peek(0).text+" statements", "Uppaal only reserves the word, so use if and return")
	case p.accept("do"):
		s.Kind, s.Body = DoWhile, []*Stmt{p.statement()}
		p.expect("while")
		s.Expr = p.test()
	case p.accept("return"):
		if s.Kind = Return; !p.is(";") {
			s.Expr = p.expr()
		}
	case p.accept("assert"):
		s.Kind, s.Expr = Assert, p.expr()
	case !p.is(";"):
		s.Kind, s.Expr = Do, p.sequence()
	}
	p.expect(";")
	return s
}

func (p *parser) test() *Expr {
	p.expect("(")
	e := p.sequence()
	p.expect(")")
	return e
}

func (p *parser) forLoop(s *Stmt) *Stmt {
	p.expect("(")
	if p.peek(1).text == ":" {
		s.Kind, s.Decl = Each, p.binding()
		p.expect(")")
		s.Body = []*Stmt{p.statement()}
		return s
	}
	if p.startsDeclaration() {
		s.Body = p.locals()
	} else {
		s.Body = []*Stmt{p.clause(";")}
	}
	test := p.sequence()
	p.expect(";")
	step := p.clause(")")
	round := &Stmt{Kind: Block, Pos: s.Pos, Body: []*Stmt{p.statement(), step}}
	s.Body = append(s.Body, &Stmt{Kind: While, Pos: s.Pos, Expr: test, Body: []*Stmt{round}})
	return s
}

// clause reads the first or the last part of a for loop's head, which may be empty.
func (p *parser) clause(closer string) *Stmt {
	s := &Stmt{Kind: Block, Pos: p.pos()}
	if !p.is(closer) {
		s.Kind, s.Expr = Do, p.sequence()
	}
	p.expect(closer)
	return s
}
