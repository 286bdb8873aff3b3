package native

import (
	"regexp"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// ParseFunctions parses declarations of functions in Go's syntax.
func ParseFunctions(text Text) ([]*ast.Function, error) {
	return parse(text, func(p *parser) (all []*ast.Function) {
		p.timeless = true
		p.inFunction = true
		for p.peek().kind != end {
			if !p.accept(";") {
				all = append(all, p.function())
			}
		}
		return all
	})
}

var functionName = regexp.MustCompile(`\bfunc\s+([\pL_][\pL\pN_]*)`)

// FunctionNames makes out the names in a text that ParseFunctions refuses.
func FunctionNames(text Text) (names []ast.Name) {
	for _, match := range functionName.FindAllStringSubmatch(text.Value, -1) {
		names = append(names, ast.Name{Text: ast.Normal(match[1]), Pos: text.Pos})
	}
	return names
}

func (p *parser) function() *ast.Function {
	if !p.accept("func") {
		refuseAbsent(p.peek().text, p.peek().pos)
		p.unexpected(`"func", as in "func quorum(votes int) bool { return votes > N/2 }"`)
	}
	if t := p.peek(); t.text == "(" {
		source.Fail(t.pos, "there are no methods; make the receiver the first parameter, as in func big(s Slot) bool")
	}
	f := &ast.Function{Name: p.newName()}
	open := p.peek()
	p.expect("(")
	f.Params = p.parameters()
	p.close(open, ")")
	f.Result = &ast.Type{Kind: ast.Void, Pos: f.Pos}
	if t := p.peek(); t.text == "(" && t.hasComma {
		source.Fail(t.pos, "a function has at most one result; return a struct")
	}
	if name, after := p.at(p.next+1), p.at(p.next+2); p.peek().text == "(" && name.kind == word && (after.kind == word || after.text == "[") {
		source.Fail(name.pos, `a result has no name; write only its type, declare %s with "var", and end with "return %[1]s"`, name.text)
	}
	if p.peek().text != "{" {
		f.Result = p.goType()
	}
	f.Body = p.block()
	return f
}

func (p *parser) newName() ast.Name {
	name := p.name()
	if IsReserved(name.Text) {
		source.Fail(name.Pos, "%q is a reserved word; choose another name", name.Text)
	}
	return name
}

// parameters reads `a, b int, c *bool`.
func (p *parser) parameters() (all []*ast.Variable) {
	for p.peek().text != ")" {
		names := commaList(p, p.newName)
		if t := p.peek(); t.text == ")" {
			source.Fail(t.pos, "the parameter %s has no type; write it after the name, as in %[1]s int", names[len(names)-1].Text)
		}
		isPointer := p.accept("*")
		t := p.goType()
		for _, name := range names {
			all = append(all, &ast.Variable{Name: name, Type: t, Ref: isPointer})
		}
		if !p.accept(",") {
			break
		}
	}
	return all
}

// goType reads a name such as int or Id, a range, or an array such as [Id]bool or [3]int.
func (p *parser) goType() *ast.Type {
	open := p.peek()
	if !p.accept("[") {
		return p.wholeRange()
	}
	if p.peek().text == "]" {
		source.Fail(open.pos, "there are no slices; give the array its indices, as in [Id]bool")
	}
	t := &ast.Type{Kind: ast.Array, Pos: open.pos, Size: p.sum()}
	if p.accept("..") {
		t.Index = &ast.Type{Kind: ast.Int, Pos: t.Size.Pos, Low: t.Size, High: p.sum()}
		t.Size = nil
	}
	p.close(open, "]")
	t.Elem = deeper(p, p.goType)
	return t
}

// variable reads `var n int`, `var n int = 1` or `var n = 1`.
func (p *parser) variable() *ast.Stmt {
	pos := p.take().pos
	v := &ast.Variable{Name: p.newName(), Type: &ast.Type{Kind: ast.Inferred, Pos: pos}}
	p.refuseSeveral()
	if p.peek().text != "=" {
		v.Type = p.goType()
	}
	if p.accept("=") {
		v.Init = p.assigned()
	}
	return &ast.Stmt{Kind: ast.Declare, Pos: pos, Decl: v}
}

func (p *parser) shortDeclaration() *ast.Stmt {
	v := &ast.Variable{Name: p.newName()}
	v.Type = &ast.Type{Kind: ast.Inferred, Pos: p.take().pos}
	v.Init = p.assigned()
	return &ast.Stmt{Kind: ast.Declare, Pos: v.Pos, Decl: v, Short: !p.inFunction}
}

func (p *parser) result() *ast.Stmt {
	s := &ast.Stmt{Kind: ast.Return, Pos: p.take().pos}
	if !p.inFunction {
		source.Fail(s.Pos, `only a function can return; put the rest of these statements under an "if"`)
	}
	if !p.atEndOfStatements() && !p.peek().startLine && p.peek().text != ";" {
		s.Expr = p.assigned()
	}
	return s
}
