// Package native parses the texts inside a YAML or Go model: its expressions, statements, ranges
// and formulas. Package spec puts them together to a whole tree.
package native

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// ParseExpr parses a guard, an invariant or a value. It takes every word that could be a name as one.
func ParseExpr(text Text) (*ast.Expr, error) { return parse(text, (*parser).formula) }

// ParseFormula parses a formula. Operator letters are not reserved, so in the few places where the
// grammar leaves a doubt, as in `H -1 < n`, a word is a name if it is declared.
func ParseFormula(text Text, declared func(name string) bool) (*ast.Expr, error) {
	return parse(text, func(p *parser) *ast.Expr {
		p.declared = declared
		return p.formula()
	})
}

// ParseKeyed is ParseFormula for a formula about a recording, whose quantifiers may range over keys.
func ParseKeyed(text Text, declared func(name string) bool) (*ast.Expr, error) {
	return parse(text, func(p *parser) *ast.Expr {
		p.declared = declared
		p.keys = true
		return p.formula()
	})
}

// ParseInitial parses initial values with commas between them.
func ParseInitial(text Text) (*ast.Expr, error) {
	return parse(text, func(p *parser) *ast.Expr {
		p.literals = true
		return node(ast.Fill, text.Pos, commaList(p, p.formula)...)
	})
}

// ParseRanges parses ranges with commas between them.
func ParseRanges(text Text) ([]*ast.Type, error) {
	return parse(text, func(p *parser) []*ast.Type { return commaList(p, p.wholeRange) })
}

// ParseDelay parses `1ms..10ms`, or one time that is both ends.
func ParseDelay(text Text) (*ast.Type, error) {
	return parse(text, func(p *parser) *ast.Type {
		low := p.sum()
		t := &ast.Type{Kind: ast.Int, Pos: text.Pos, Low: low, High: low}
		if p.accept("..") {
			t.High = p.sum()
		}
		return t
	})
}

// ParseList parses expressions with commas between them.
func ParseList(text Text) ([]*ast.Expr, error) {
	return parse(text, func(p *parser) []*ast.Expr { return commaList(p, p.formula) })
}

// ParseType parses the type of a variable: `bool`, a range or the name of a type.
func ParseType(text Text) (*ast.Type, error) {
	switch strings.ToLower(strings.TrimSpace(text.Value)) {
	case "bool", "boolean":
		return &ast.Type{Kind: ast.Bool, Pos: text.Pos}, nil
	case "", "int", "integer":
		return nil, source.Errorf(text.Pos, `a variable needs a range; write "range: 0..3" or "range: bool"`)
	}
	return parse(text, (*parser).wholeRange)
}

// ParseBinders parses `i in 1..N`, or several with commas between them.
func ParseBinders(text Text) ([]*ast.Variable, error) {
	return parse(text, func(p *parser) []*ast.Variable { return commaList(p, p.binder) })
}

// ParseStatements parses statements with semicolons, commas or line breaks between them.
func ParseStatements(text Text) ([]*ast.Stmt, error) {
	return parse(text, func(p *parser) []*ast.Stmt {
		p.timeless = true
		all := p.statements()
		for _, s := range all {
			if v, ok := s.Decl.(*ast.Variable); ok && s.Short {
				s.Expr = node(ast.Assign, v.Pos, &ast.Expr{Kind: ast.Ident, Pos: v.Pos, Name: v.Text}, v.Init)
			}
		}
		return all
	})
}

type parser struct {
	tokens   []token
	next     int
	depth    int
	declared func(name string) bool
	bound    []string
	keys     bool // a quantifier may range over the keys of a recorded event
	timeless bool // no word is a temporal operator, since the next line may assign to S or F
	literals bool // a "{" starts a composite literal, and not a block

	inFunction bool
	breakable  string // the innermost "for" or "switch"
	inLoop     bool
	inHeader   bool // between "if" or "for" and its block
}

func parse[T any](text Text, rule func(*parser) T) (T, error) {
	return source.Try(func() T {
		p := &parser{tokens: scan(text), declared: func(string) bool { return true }}
		parsed := rule(p)
		if p.peek().kind != end {
			p.unexpected("an operator or the end")
		}
		return parsed
	})
}

func (p *parser) at(index int) token { return p.tokens[max(min(index, len(p.tokens)-1), 0)] }

func (p *parser) peek() token { return p.at(p.next) }

func (p *parser) take() token {
	p.next++
	return p.at(p.next - 1)
}

func (p *parser) accept(text string) bool {
	if p.peek().text != text {
		return false
	}
	p.next++
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(`"` + text + `"`)
	}
}

// nested runs a rule one level deeper.
func (p *parser) nested(rule func() *ast.Expr) *ast.Expr { return deeper(p, rule) }

func deeper[T any](p *parser, rule func() T) T {
	p.depth++
	if p.depth > maxDepth {
		source.Fail(p.peek().pos, "this is nested more than %d deep; write it flatter", maxDepth)
	}
	defer func() { p.depth-- }()
	return rule()
}

func commaList[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

func (p *parser) name() ast.Name {
	if p.peek().kind != word {
		p.unexpected("a name")
	}
	t := p.take()
	return ast.Name{Text: t.text, Pos: t.pos}
}

func (p *parser) binder() *ast.Variable {
	name := p.newName()
	if !p.accept("in") && !p.accept(":") {
		p.unexpected(`"in", as in "i in 1..N"`)
	}
	return &ast.Variable{Name: name, Type: p.wholeRange()}
}

func (p *parser) wholeRange() *ast.Type {
	low := p.sum()
	if p.accept("..") {
		return &ast.Type{Kind: ast.Int, Pos: low.Pos, Low: low, High: p.sum()}
	}
	if low.Kind == ast.Member && p.keys { // as in Server.request
		return &ast.Type{Kind: ast.Named, Pos: low.Pos, Name: low.String()}
	}
	if low.Kind != ast.Ident {
		source.Fail(low.Pos, "expected a range; write its lowest and highest value, as in 0..3")
	}
	return &ast.Type{Kind: ast.Named, Pos: low.Pos, Name: low.Name}
}
