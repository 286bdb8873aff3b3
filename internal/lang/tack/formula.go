package tack

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/uppaal/ast"
)

const maxNesting = 500

// formula is a formula whose names are not resolved yet.
type formula struct {
	op       mitl.Op // State for a name, a constant or a comparison
	interval mitl.Interval
	args     []*formula
	word     token
	compare  *comparison
}

type comparison struct {
	op    model.Op
	value int64
}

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
		ast.Fail(t.pos, "expected %s, but found %.40q; TACK writes the operator first, as in (&& (a) (b))", wanted, t.text)
	}
	ast.Fail(p.next().pos, "the formula ends too soon; add %s", wanted)
}

func (p *parser) formula() *formula {
	if p.nesting++; p.nesting > maxNesting {
		ast.Fail(p.next().pos, "the formula is nested more than %d deep; flatten it", maxNesting)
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
	f := &formula{word: p.take()}
	if op, found := comparisons[p.next().text]; found {
		p.take()
		f.compare = &comparison{op, p.number()}
	}
	return f
}

func (p *parser) close() {
	if p.next().text != ")" {
		p.unexpected(`")"`)
	}
	p.take()
}

func (p *parser) number() int64 {
	value, err := strconv.ParseInt(p.next().text, 10, 32)
	if err != nil {
		p.unexpected("a whole number below 2^31")
	}
	p.take()
	return value
}

func (p *parser) metric() *formula {
	f := &formula{word: p.take()}
	name, low := f.word.text, p.number()
	f.op, f.interval = metricOps[name[0]], mitl.Interval{Low: exact.Int(low), LowOpen: name[2] == 'e'}
	if name[3] != '+' {
		f.interval.High, f.interval.HighOpen, f.interval.Bounded = exact.Int(p.number()), name[3] == 'e', true
	}
	if low < 0 || f.interval.Bounded && f.interval.High.Cmp(f.interval.Low) <= 0 {
		ast.Fail(f.word.pos, "the interval %s is empty, negative or a single point; make 0 <= lower < upper", f.interval.Format(exact.Number.Decimal))
	}
	f.args = []*formula{p.formula()}
	return f
}

// connective reads an operator without an interval. TACK's U, R, S and T leave out the present.
func (p *parser) connective(c connective) *formula {
	f := &formula{op: c.op, word: p.take(), interval: mitl.Interval{LowOpen: c.op.IsTemporal()}}
	if c.op.IsTemporal() && p.operandsShareBrackets() {
		p.take()
		defer p.close()
	}
	for len(f.args) < max(c.operands, 1) || c.operands == 0 && p.next().text == "(" {
		f.args = append(f.args, p.formula())
	}
	if f.word.text != "T" {
		return f
	}
	negate := func(g *formula) *formula { return &formula{op: mitl.Not, word: f.word, args: []*formula{g}} }
	f.args = []*formula{negate(f.args[0]), negate(f.args[1])}
	return negate(f)
}

// operandsShareBrackets tells `U ((a) (b))`, which TACK's grammar has, from `U (a) (b)`.
func (p *parser) operandsShareBrackets() bool {
	depth := 0
	for i, t := range p.tokens[:len(p.tokens)-1] {
		if depth += strings.Count(t.text, "(") - strings.Count(t.text, ")"); depth == 0 {
			after := p.tokens[i+1]
			return after.text != "(" && !after.isName
		}
	}
	return false
}
