package uppaal

import (
	"math"
	"strconv"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// level orders the operators from the loosest to the tightest.
type level int

const (
	disjunction level = iota + 1
	conjunction
	bitOr
	bitXor
	bitAnd
	equality
	ordering
	extremum
	shift
	addition
	multiplication
	power
)

type operator struct {
	level level
	op    model.Op
}

var operators = map[string]operator{
	"||": {level: disjunction}, "or": {level: disjunction}, "xor": {disjunction, model.Unequal},
	"imply": {level: disjunction}, "→": {level: disjunction},
	"&&": {level: conjunction}, "and": {level: conjunction},
	"|": {bitOr, model.BitOr}, "^": {bitXor, model.BitXor}, "&": {bitAnd, model.BitAnd},
	"==": {equality, model.Equal}, "!=": {equality, model.Unequal},
	"<": {ordering, model.Less}, "<=": {ordering, model.AtMost}, "=<": {ordering, model.AtMost},
	">": {ordering, model.Greater}, ">=": {ordering, model.AtLeast}, "=>": {ordering, model.AtLeast},
	"<?": {extremum, model.Min}, ">?": {extremum, model.Max},
	"<<": {shift, model.ShiftLeft}, ">>": {shift, model.ShiftRight},
	"+": {addition, model.Add}, "-": {addition, model.Sub},
	"*": {multiplication, model.Mul}, "/": {multiplication, model.Div}, "%": {multiplication, model.Mod},
	"**": {level: power},
}

var connectives = map[string]mitl.Op{
	"||": mitl.Or, "or": mitl.Or, "&&": mitl.And, "and": mitl.And, "imply": mitl.Implies, "→": mitl.Implies,
}

var updates = map[string]model.Op{
	"+=": model.Add, "-=": model.Sub, "*=": model.Mul, "/=": model.Div, "%=": model.Mod,
	"|=": model.BitOr, "&=": model.BitAnd, "^=": model.BitXor, "<<=": model.ShiftLeft, ">>=": model.ShiftRight,
}

var steps = map[string]model.Op{"++": model.Add, "--": model.Sub}

var quantifiers = map[string]ast.Expr{
	"forall": {Kind: ast.Quantifier, Logic: mitl.And}, "exists": {Kind: ast.Quantifier, Logic: mitl.Or}, "sum": {Kind: ast.Sum},
}

// ParseValue reads a value that comes from no file. Messages call it what. One with a mistake is Bad.
func ParseValue(what, body string) *ast.Expr {
	value, err := source.Try(func() *ast.Expr {
		p := newReader("").parser(wholeFile(body), what)
		e := p.initialValue()
		p.finish()
		return e
	})
	if err != nil {
		return &ast.Expr{Kind: ast.Bad, Input: &ast.Input{Err: err}}
	}
	return value
}

// node completes an expression that began at the token start.
func (p *parser) node(start int, e ast.Expr, args ...*ast.Expr) *ast.Expr {
	e.Pos = p.posOf(p.input[start])
	e.Span = p.input[start:p.at]
	e.Args = args
	for _, arg := range args {
		e.Depth = max(e.Depth, arg.Depth+1)
	}
	if e.Depth > maxDepth {
		source.Fail(e.Pos, "this chains more than %d operators; group them with parentheses", maxDepth)
	}
	return &e
}

func (p *parser) connect(start int, op mitl.Op, args ...*ast.Expr) *ast.Expr {
	return p.node(start, ast.Expr{Kind: ast.Logic, Logic: op}, args...)
}

func (p *parser) exprs() (list []*ast.Expr) {
	p.commas(func() { list = append(list, p.expr()) })
	return list
}

func (p *parser) sequence() *ast.Expr {
	start := p.at
	list := p.exprs()
	if len(list) == 1 {
		return list[0]
	}
	return p.node(start, ast.Expr{Kind: ast.Comma}, list...)
}

// condition reads a guard or an invariant, in which the old syntax writes a comma for &&.
func (p *parser) condition() *ast.Expr {
	start := p.at
	e := p.expr()
	for p.accept(",") {
		p.sawOld = true
		e = p.connect(start, mitl.And, e, p.expr())
	}
	return e
}

func (p *parser) expr() *ast.Expr {
	outer := p.chain
	p.chain = chain{}
	e := p.assignment()
	p.chain = outer
	return e
}

func (p *parser) assignment() *ast.Expr {
	p.descend()
	defer p.ascend()
	start := p.at
	left := p.binary(disjunction)
	if op, found := updates[p.peek(0).Text]; found {
		p.operator()
		return p.node(start, ast.Expr{Kind: ast.Update, Op: op}, left, p.assignment())
	}
	switch {
	case p.is("=", ":="):
		p.sawOld = p.sawOld || p.is(":=")
		p.operator()
		return p.node(start, ast.Expr{Kind: ast.Assign}, left, p.assignment())
	case p.is("?"):
		p.operator()
		then := p.expr()
		p.expect(":")
		return p.node(start, ast.Expr{Kind: ast.Choice}, left, then, p.assignment())
	}
	return left
}

func (p *parser) binary(loosest level) *ast.Expr {
	start := p.at
	left := p.unary()
	for {
		o := operators[p.peek(0).Text]
		if o.level < loosest {
			return left
		}
		if p.is("=>") && !p.mayBeOld() {
			source.Fail(p.pos(), `"=>" is no operator; write ">=" to compare, or "imply"`)
		}
		spelling := p.operator()
		right := p.binary(o.level + 1)
		if o.level == power {
			left = p.node(start, ast.Expr{Kind: ast.Power}, left, right)
			continue
		}
		if op, found := connectives[spelling]; found {
			left = p.connect(start, op, left, right)
			continue
		}
		if spelling == "xor" {
			left, right = p.connect(start, mitl.Not, left), p.connect(start, mitl.Not, right)
		}
		left = p.node(start, ast.Expr{Kind: ast.Binary, Op: o.op}, left, right)
	}
}

func (p *parser) mayBeOld() bool { return p.file.OldSyntax && !p.sawNew }

func (p *parser) unary() *ast.Expr {
	if !p.is("!", "not", "-", "+", "++", "--") {
		return p.postfix()
	}
	p.descend()
	defer p.ascend()
	start := p.at
	spelling := p.take().Text
	p.chain.negated = p.chain.negated || spelling == "not"
	operand := p.unary()
	switch spelling {
	case "+":
		return operand
	case "-":
		return p.node(start, ast.Expr{Kind: ast.Negative}, operand)
	case "++", "--":
		return p.step(start, ast.Update, steps[spelling], operand)
	}
	return p.connect(start, mitl.Not, operand)
}

func (p *parser) step(start int, kind ast.ExprKind, op model.Op, operand *ast.Expr) *ast.Expr {
	return p.node(start, ast.Expr{Kind: kind, Op: op}, operand, p.node(start, ast.Expr{Kind: ast.Number, Value: exact.Int(1)}))
}

func (p *parser) postfix() *ast.Expr {
	start := p.at
	e := p.selectors(start, p.primary())
	for p.is("(") {
		e = p.selectors(start, p.node(start, ast.Expr{Kind: ast.Call}, append([]*ast.Expr{e}, p.arguments()...)...))
	}
	for p.is("++", "--") {
		e = p.step(start, ast.PostUpdate, steps[p.take().Text], e)
	}
	if p.accept("'") {
		return p.node(start, ast.Expr{Kind: ast.Rate}, e)
	}
	return e
}

// selectors reads the indices and fields that follow e.
func (p *parser) selectors(start int, e *ast.Expr) *ast.Expr {
	for {
		switch {
		case p.accept("["):
			index := p.expr()
			p.expect("]")
			e = p.node(start, ast.Expr{Kind: ast.Index}, e, index)
		case p.accept("."):
			e = p.node(start, ast.Expr{Kind: ast.Member}, e, p.ident())
		default:
			return e
		}
	}
}

func (p *parser) primary() *ast.Expr {
	start := p.at
	t := p.peek(0)
	switch {
	case t.Kind == ast.NumberToken:
		return p.node(start, ast.Expr{Kind: ast.Number, Value: exact.Int(p.number())})
	case t.Kind == ast.DecimalToken:
		return p.node(start, ast.Expr{Kind: ast.Number, Number: ast.Decimal, Name: p.take().Text}) // Nothing computes with it.
	case t.Kind == ast.QuotedToken:
		return p.node(start, ast.Expr{Kind: ast.Text, Name: p.take().Text})
	case p.accept("true", "false"):
		return p.node(start, *ast.Boolean(t.Text == "true", source.Pos{}))
	case p.accept("deadlock"):
		return p.node(start, ast.Expr{Kind: ast.Deadlock})
	case p.accept("("):
		e := p.expr()
		p.expect(")")
		return e
	case p.is("forall", "exists", "sum") && p.peek(1).Text == "(" && p.peek(3).Text == ":":
		p.at += 2
		quantifier := quantifiers[t.Text]
		quantifier.Bound = []*ast.Variable{p.binding()}
		p.expect(")")
		return p.node(start, quantifier, p.expr())
	case p.is("spawn") && p.peek(1).Kind == ast.WordToken:
		refuseDynamic(p.pos())
	case t.Kind != ast.WordToken:
		p.unexpected("a name, a number or a parenthesis")
	}
	return p.ident()
}

func (p *parser) ident() *ast.Expr {
	start := p.at
	return p.node(start, ast.Expr{Kind: ast.Ident, Name: p.name().Text})
}

func (p *parser) number() int64 {
	if p.peek(0).Kind != ast.NumberToken {
		p.unexpected("a number")
	}
	value, err := strconv.ParseInt(p.peek(0).Text, 10, 64)
	if err != nil || value > -math.MinInt32 {
		source.Fail(p.pos(), "%.40s does not fit Uppaal's 32 bits; use a smaller number", p.peek(0).Text)
	}
	p.take()
	return value
}

func (p *parser) arguments() (args []*ast.Expr) {
	p.expect("(")
	if !p.is(")") {
		args = p.exprs()
	}
	p.expect(")")
	return args
}

// binding reads `name : type`.
func (p *parser) binding() *ast.Variable {
	name := p.name()
	p.expect(":")
	return &ast.Variable{Name: name, Type: p.baseType()}
}
