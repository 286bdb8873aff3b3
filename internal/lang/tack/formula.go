package tack

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

const maxNesting = 500

type connective struct {
	op       mitl.Op
	operands int // 0 for one or more
}

var connectives = map[string]connective{
	"!": {mitl.Not, 1}, "&&": {mitl.And, 0}, "||": {mitl.Or, 0}, "->": {mitl.Implies, 2}, "<->": {mitl.Iff, 2},
	"U": {mitl.Until, 2}, "R": {mitl.Release, 2}, "S": {mitl.Since, 2}, "T": {mitl.Since, 2},
}

var comparisons = map[string]model.Op{
	"<": model.Less, "<=": model.AtMost, ">": model.Greater, ">=": model.AtLeast,
	"==": model.Equal, "=": model.Equal, "!=": model.Unequal,
}

// metric matches an operator whose interval includes (i) or excludes (e) each end, or has no upper one (+).
var metric = regexp.MustCompile(`^[FGPH]_[ie][ie+]$`)

var metricOps = map[byte]mitl.Op{'F': mitl.Eventually, 'G': mitl.Always, 'P': mitl.Once, 'H': mitl.Historically}

type parser struct {
	tokens  []token
	nesting int
}

func (p *parser) next() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.next()
	if t.text != "" {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) unexpected(wanted string) {
	if t := p.next(); t.text != "" {
		source.Fail(t.pos, "expected %s, but found %.40q; TACK writes the operator first, as in (&& (a) (b))", wanted, t.text)
	}
	source.Fail(p.next().pos, "the formula ends too soon; add %s", wanted)
}

func (p *parser) formula() *ast.Expr {
	p.nesting++
	if p.nesting > maxNesting {
		source.Fail(p.next().pos, "the formula is nested more than %d deep; flatten it", maxNesting)
	}
	defer func() { p.nesting-- }()
	text := p.next().text
	c, isConnective := connectives[text]
	switch {
	case text == "(":
		p.take()
		f := p.formula()
		p.close()
		return f
	case metric.MatchString(text):
		return p.metric()
	case isConnective && (!p.next().isName || p.tokens[1].text == "("):
		return p.connective(c)
	case !p.next().isName:
		p.unexpected("an operator or a name")
	}
	return p.atom()
}

// atom reads a name, which may be compared with a number.
func (p *parser) atom() *ast.Expr {
	word := p.take()
	name := &ast.Expr{Kind: ast.Ident, Pos: word.pos, Name: word.text}
	op, found := comparisons[p.next().text]
	if !found {
		return name
	}
	p.take()
	return &ast.Expr{Kind: ast.Binary, Pos: word.pos, Op: op, Args: []*ast.Expr{name, p.number()}}
}

func (p *parser) close() {
	if p.next().text != ")" {
		p.unexpected(`")"`)
	}
	p.take()
}

func (p *parser) number() *ast.Expr {
	value, err := strconv.ParseInt(p.next().text, 10, 32)
	if err != nil {
		p.unexpected("a whole number below 2^31")
	}
	return ast.Literal(value, p.take().pos)
}

func (p *parser) metric() *ast.Expr {
	word := p.take()
	written := &ast.Interval{Pos: word.pos, Low: p.number(), LowOpen: word.text[2] == 'e'}
	in := mitl.Interval{Low: written.Low.Value, LowOpen: written.LowOpen}
	if word.text[3] != '+' {
		written.High = p.number()
		written.HighOpen = word.text[3] == 'e'
		in.High, in.HighOpen, in.Bounded = written.High.Value, written.HighOpen, true
	}
	if in.Low.Sign() < 0 || in.Bounded && in.High.Cmp(in.Low) <= 0 {
		source.Fail(word.pos, "the interval %s is empty, negative or a single point; make 0 <= lower < upper", in.Format(exact.Number.Decimal))
	}
	f := ast.Connect(metricOps[word.text[0]], word.pos, p.formula())
	f.Interval = written
	return f
}

// connective reads an operator without an interval. TACK's U, R, S and T leave out the present.
func (p *parser) connective(c connective) *ast.Expr {
	word := p.take()
	f := ast.Connect(c.op, word.pos)
	if c.op.IsTemporal() {
		f.Interval = &ast.Interval{Pos: word.pos, Low: ast.Literal(0, word.pos), LowOpen: true}
	}
	if c.op.IsTemporal() && p.operandsShareBrackets() {
		p.take()
		defer p.close()
	}
	for len(f.Args) < max(c.operands, 1) || c.operands == 0 && p.next().text == "(" {
		f.Args = append(f.Args, p.formula())
	}
	if word.text != "T" {
		return f
	}
	for i, arg := range f.Args {
		f.Args[i] = ast.Connect(mitl.Not, word.pos, arg)
	}
	return ast.Connect(mitl.Not, word.pos, f)
}

// operandsShareBrackets tells `U ((a) (b))`, which TACK's grammar has, from `U (a) (b)`.
func (p *parser) operandsShareBrackets() bool {
	depth := 0
	for i, t := range p.tokens[:len(p.tokens)-1] {
		depth += strings.Count(t.text, "(") - strings.Count(t.text, ")")
		if depth == 0 {
			after := p.tokens[i+1]
			return after.text != "(" && !after.isName
		}
	}
	return false
}
