package native

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

var (
	comparisons = map[string]model.Op{
		"<": model.Less, "<=": model.AtMost, ">": model.Greater, ">=": model.AtLeast,
		"==": model.Equal, "!=": model.Unequal,
	}
	sums     = map[string]model.Op{"+": model.Add, "-": model.Sub, "|": model.BitOr, "^": model.BitXor}
	products = map[string]model.Op{
		"*": model.Mul, "/": model.Div, "%": model.Mod, "&": model.BitAnd, "<<": model.ShiftLeft, ">>": model.ShiftRight,
	}
)

func (p *parser) comparison() *ast.Expr {
	x := p.sum()
	op, ok := comparisons[p.peek().text]
	if !ok {
		return x
	}
	first := binary(p.take(), op, x, p.sum())
	if op, chained := comparisons[p.peek().text]; chained {
		if middle := first.Args[1]; middle.Kind == ast.Binary && (middle.Op == model.BitAnd || middle.Op == model.BitOr) {
			source.Fail(middle.Pos, `"%s" works on the bits of numbers; write "%[1]s%[1]s"`, middle.Op)
		}
		for _, tally := range first.Args {
			if tally.Kind == ast.Tally {
				source.Fail(tally.Args[0].Pos, `count takes one operand; put its condition in parentheses, as in "count (j in Id) (a[j] == 1) <= 1"`)
			}
		}
		second := binary(p.take(), op, first.Args[1], p.sum())
		source.Fail(second.Pos, "comparisons do not chain; write %s && %s", first.Quote(), second.Quote())
	}
	return first
}

func binary(operator token, op model.Op, x, y *ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: ast.Binary, Pos: operator.pos, Op: op, Args: []*ast.Expr{x, y}}
}

func node(kind ast.ExprKind, pos source.Pos, args ...*ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: kind, Pos: pos, Args: args}
}

func (p *parser) sum() *ast.Expr { return p.toTheLeft(sums, p.product) }

func (p *parser) product() *ast.Expr { return p.toTheLeft(products, p.unary) }

func (p *parser) toTheLeft(ops map[string]model.Op, operand func() *ast.Expr) *ast.Expr {
	x := operand()
	for terms := 1; ; terms++ {
		op, ok := ops[p.peek().text]
		if !ok || p.inFunction && op == model.Mul && p.peek().startLine { // as in *p = 1
			return x
		}
		if terms == ast.MaxTerms {
			source.Fail(p.peek().pos, "this has more than %d terms; group them with parentheses", ast.MaxTerms)
		}
		x = binary(p.take(), op, x, operand())
	}
}

func (p *parser) unary() *ast.Expr {
	here := p.peek().pos
	switch {
	case p.accept("-"):
		return node(ast.Negative, here, p.nested(p.unary))
	case p.accept("+"):
		return p.nested(p.unary)
	case p.inFunction && p.accept("*"): // A pointer stands for what it points to.
		return p.nested(p.unary)
	case p.accept("!"): // as in a == !b
		return ast.Connect(mitl.Not, here, p.nested(p.unary))
	}
	return p.postfix()
}

func (p *parser) postfix() *ast.Expr {
	t := p.peek()
	switch {
	case t.kind == number:
		return readNumber(p.take())
	case p.accept("true"), p.accept("false"):
		return ast.Boolean(t.text == "true", t.pos)
	case p.accept("("):
		x := p.withLiterals(true, p.formula)
		p.close(t, ")")
		return node(ast.Paren, t.pos, x)
	case p.literals && t.text == "{":
		return p.composite("", t.pos)
	case p.atArrayLiteral():
		return p.arrayLiteral()
	case t.kind != word:
		p.unexpected("a value")
	case p.literals && p.at(p.next+1).text == "{" && !p.at(p.next+1).startLine:
		return p.composite(p.take().text, t.pos)
	case (t.text == "count" || t.text == "sum") && p.startsBinders(p.next+1):
		return p.total()
	case t.text == "count" && p.atCount():
		p.take()
		return &ast.Expr{Kind: ast.Count, Pos: t.pos, Interval: p.interval(), Args: []*ast.Expr{p.nested(p.unary)}}
	}
	return p.selectors(p.ident())
}

func (p *parser) ident() *ast.Expr {
	name := p.name()
	return &ast.Expr{Kind: ast.Ident, Pos: name.Pos, Name: name.Text}
}

// selectors reads the fields, indices and arguments that follow x.
func (p *parser) selectors(x *ast.Expr) *ast.Expr {
	switch t := p.peek(); {
	case p.accept("."):
		x = node(ast.Member, x.Pos, x, p.ident())
	case t.text == "[" && t.closer == p.next+1:
		source.Fail(x.Pos, `"%s[]" has no index; for Uppaal's "A[] p", write "G p"`, x.Quote())
	case t.text == "[" && t.hasComma:
		source.Fail(x.Pos, "%s is no temporal operator, and an index has no comma; the operators are G, F, U, R, H, O and S", x.Quote())
	case p.accept("["):
		x = node(ast.Index, x.Pos, x, p.nested(p.formula))
		p.close(t, "]")
	case p.accept("("):
		x = node(ast.Call, x.Pos, x)
		if p.peek().text != ")" {
			x.Args = append(x.Args, commaList(p, p.argument)...)
		}
		p.close(t, ")")
	default:
		return x
	}
	return p.nested(func() *ast.Expr { return p.selectors(x) })
}

func (p *parser) argument() *ast.Expr {
	if t := p.peek(); p.accept("&") {
		return node(ast.Address, t.pos, p.nested(p.postfix))
	}
	if t := p.peek(); t.kind == word && p.at(p.next+1).text == ":" {
		source.Fail(t.pos, `an argument has no name; leave out "%s:", or for a message write braces, as in send Ask{%[1]s: 1}`, t.text)
	}
	return p.withLiterals(true, p.formula)
}

func (p *parser) atArrayLiteral() bool {
	i := p.next
	for p.at(i).text == "[" {
		i = p.at(i).closer + 1
	}
	return i > p.next && p.at(i).kind == word && p.at(i+1).text == "{"
}

// arrayLiteral reads [Id]bool{} or [2]int{1, 2}.
func (p *parser) arrayLiteral() *ast.Expr {
	outer := p.literals
	defer func() { p.literals = outer }()
	p.literals = false
	t := deeper(p, p.goType)
	p.literals = true
	list := p.composite("", t.Pos)
	list.Array = t
	return list
}

// withLiterals runs a rule one level deeper, where a "{" does or does not start a composite literal.
func (p *parser) withLiterals(allowed bool, rule func() *ast.Expr) *ast.Expr {
	outer := p.literals
	p.literals = allowed
	defer func() { p.literals = outer }()
	return p.nested(rule)
}

// composite reads {1, 2} or {phase: empty, by: 2}.
func (p *parser) composite(typeName string, pos source.Pos) *ast.Expr {
	open := p.peek()
	p.expect("{")
	x := &ast.Expr{Kind: ast.List, Pos: pos, Name: typeName}
	for p.peek().text != "}" {
		if p.at(p.next+1).text == ":" {
			x.Fields = append(x.Fields, p.name())
			p.take()
		}
		x.Args = append(x.Args, p.nested(p.formula))
		if !p.accept(",") {
			break
		}
	}
	p.close(open, "}")
	if x.Fields != nil && len(x.Fields) != len(x.Args) {
		source.Fail(pos, "this names the fields of only some of its values; name all or none")
	}
	return x
}

// startsBinders tells `count (j in Id) c` from a call of a function named count.
func (p *parser) startsBinders(index int) bool {
	return p.at(index).text == "(" && p.at(index+1).kind == word && (p.at(index+2).text == "in" || p.at(index+2).text == ":")
}

// total reads `count (j in Id) c` or `sum (j in Id) n`.
func (p *parser) total() *ast.Expr {
	t := p.take()
	x := &ast.Expr{Kind: ast.Sum, Pos: t.pos}
	if t.text == "count" {
		x.Kind = ast.Tally
	}
	p.bind(x, p.unary)
	return x
}

// atCount tells `count[0,1] e` and `count e` from a variable or a function named count.
func (p *parser) atCount() bool {
	after := p.at(p.next + 1)
	switch {
	case after.text == "[":
		return p.startsInterval(p.next + 1)
	case p.timeless || p.declared("count") || slices.Contains(p.bound, "count"):
		return false
	}
	_, infix := infixWords[after.text]
	return after.text == "(" || after.kind == word && !infix
}

func (p *parser) close(open token, closer string) {
	if p.peek().kind == end {
		source.Fail(open.pos, "this %q is never closed; add %q", open.text, closer)
	}
	p.expect(closer)
}
