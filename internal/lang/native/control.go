package native

import (
	"cmp"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func (p *parser) block() *ast.Stmt {
	open := p.peek()
	p.expect("{")
	body := p.statements()
	p.close(open, "}")
	return ast.BlockOf(open.pos, body...)
}

// clause reads a statement between a keyword and its block, if there is one.
func (p *parser) clause() []*ast.Stmt {
	if t := p.peek().text; t == ";" || t == "{" {
		return nil
	}
	p.inHeader = true
	defer func() { p.inHeader = false }()
	return []*ast.Stmt{p.simpleStatement()}
}

// hasClauses reports whether a ";" comes before the block of an if or a for.
func (p *parser) hasClauses() bool {
	for i := p.next; p.at(i).kind != end && p.at(i).text != "{" && !p.at(i).startLine; i++ {
		if p.at(i).text == ";" {
			return p.at(p.next+1).text == "=" || i == p.next
		}
		i = max(i, p.at(i).closer)
	}
	return false
}

func (p *parser) ifElse() *ast.Stmt {
	s := &ast.Stmt{Kind: ast.If, Pos: p.take().pos}
	var first []*ast.Stmt
	if p.hasClauses() {
		first = p.clause()
		p.expect(";")
	}
	s.Expr = p.formula()
	s.Body = []*ast.Stmt{p.block(), ast.BlockOf(s.Pos)}
	if p.atKeyword("else") {
		p.take()
		otherwise := p.block
		if p.peek().text == "if" {
			otherwise = p.ifElse
		}
		s.Body[1] = deeper(p, otherwise)
	}
	if first != nil {
		return ast.BlockOf(s.Pos, append(first, s)...)
	}
	return s
}

// loop reads `for j in Id`, or one of Go's loops.
func (p *parser) loop() *ast.Stmt {
	pos := p.take().pos
	switch {
	case p.at(p.next+1).text == "in":
		return &ast.Stmt{Kind: ast.Each, Pos: pos, Decl: p.binder(), Body: []*ast.Stmt{p.loopBody()}}
	case p.atRange(p.next):
		return p.rangeLoop(pos, ast.Name{Text: "_", Pos: pos}, nil)
	case p.at(p.next+1).declares && p.atRange(p.next+2):
		index := p.name()
		p.take()
		return p.rangeLoop(pos, index, nil)
	case p.at(p.next+1).text == ",":
		if !p.at(p.next+3).declares || !p.atRange(p.next+4) {
			source.Fail(p.peek().pos, `only a loop over an array has two variables; write "for i, y := range a", or one loop inside another`)
		}
		index := p.name()
		p.take()
		element := p.name()
		p.take()
		return p.rangeLoop(pos, index, &element)
	}
	s := &ast.Stmt{Kind: ast.While, Pos: pos, Expr: ast.Boolean(true, pos)}
	var first, next []*ast.Stmt
	hasClauses := p.hasClauses()
	if hasClauses {
		first = p.clause()
		p.expect(";")
	}
	if t := p.peek().text; t != ";" && t != "{" {
		s.Expr = p.formula()
	}
	if hasClauses {
		p.expect(";")
		next = p.clause()
	}
	s.Body = append([]*ast.Stmt{p.loopBody()}, next...)
	if first != nil {
		return ast.BlockOf(pos, append(first, s)...)
	}
	return s
}

func (p *parser) atRange(index int) bool {
	return p.at(index).text == "range" && p.startsOperand(index+1)
}

// rangeLoop reads a loop from the word range on.
func (p *parser) rangeLoop(pos source.Pos, index ast.Name, element *ast.Name) *ast.Stmt {
	p.take()
	v := &ast.Variable{Name: index, Type: &ast.Type{Kind: ast.Scalar, Pos: p.peek().pos, Size: p.sum()}}
	return &ast.Stmt{Kind: ast.Each, Pos: pos, Decl: v, Element: element, Body: []*ast.Stmt{p.loopBody()}}
}

func (p *parser) loopBody() *ast.Stmt {
	breakable, inLoop := p.breakable, p.inLoop
	defer func() { p.breakable, p.inLoop = breakable, inLoop }()
	p.breakable = "for"
	p.inLoop = true
	return p.block()
}

func (p *parser) jump() *ast.Stmt {
	t := p.take()
	switch {
	case t.text == "break" && p.breakable == "switch":
		source.Fail(t.pos, `a case ends by itself; remove the "break", or to leave a loop write the switch with "if"`)
	case !p.inLoop:
		source.Fail(t.pos, "this %q is in no loop; remove it", t.text)
	case t.text == "break":
		return &ast.Stmt{Kind: ast.Break, Pos: t.pos}
	}
	return &ast.Stmt{Kind: ast.Continue, Pos: t.pos}
}

// cases reads a switch as a chain of ifs.
func (p *parser) cases() *ast.Stmt {
	pos := p.take().pos
	whole := ast.BlockOf(pos)
	if p.hasClauses() {
		whole.Body = p.clause()
		p.expect(";")
	}
	var tag *ast.Expr
	if p.peek().text != "{" {
		tag = p.formula()
	}
	if tag != nil && !isPlainName(tag) { // It may have an effect, so it is computed once.
		v := &ast.Variable{Name: ast.Name{Text: "the switch's value", Pos: pos}, Type: &ast.Type{Kind: ast.Inferred, Pos: pos}, Init: tag}
		whole.Body = append(whole.Body, &ast.Stmt{Kind: ast.Declare, Pos: pos, Decl: v})
		tag = &ast.Expr{Kind: ast.Ident, Pos: tag.Pos, Name: v.Text}
	}
	open, outer := p.peek(), p.breakable
	p.expect("{")
	p.breakable = "switch"
	whole.Body = append(whole.Body, p.remainingCases(tag, nil))
	p.breakable = outer
	p.close(open, "}")
	return whole
}

// isPlainName reports whether x is a name or a field that takes no call to find.
func isPlainName(x *ast.Expr) bool {
	plain := x.Kind == ast.Ident || x.Kind == ast.Member
	x.Walk(func(part *ast.Expr) { plain = plain && part.Kind != ast.Call })
	return plain
}

// remainingCases gets the default case, if that has been read.
func (p *parser) remainingCases(tag *ast.Expr, otherwise *ast.Stmt) *ast.Stmt {
	t := p.peek()
	switch {
	case otherwise == nil && p.accept("default"):
		p.expect(":")
		return p.remainingCases(tag, ast.BlockOf(t.pos, p.statements()...))
	case !p.accept("case"):
		return cmp.Or(otherwise, ast.BlockOf(t.pos))
	}
	tests := commaList(p, p.formula)
	for i, value := range tests {
		if tag != nil {
			tests[i] = binary(t, model.Equal, tag, value)
		}
	}
	test := tests[0]
	if len(tests) > 1 {
		test = ast.Connect(mitl.Or, t.pos, tests...)
	}
	p.expect(":")
	then := ast.BlockOf(t.pos, p.statements()...)
	rest := deeper(p, func() *ast.Stmt { return p.remainingCases(tag, otherwise) })
	return &ast.Stmt{Kind: ast.If, Pos: t.pos, Expr: test, Body: []*ast.Stmt{then, rest}}
}
