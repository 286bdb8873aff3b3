package syntax

import "github.com/gotatest/go-tatest/internal/core/source"

// ParseExpr parses a guard, an invariant or a value. It takes every word that could be a name as one.
func ParseExpr(text Text) (Node, error) { return parse(text, (*parser).formula) }

// ParseFormula parses a formula. Operator letters are not reserved, so in the few places where the
// grammar leaves a doubt, as in `H -1 < n`, a word is a name if it is declared.
func ParseFormula(text Text, declared func(name string) bool) (Node, error) {
	return parse(text, func(p *parser) Node {
		p.declared = declared
		return p.formula()
	})
}

// ParseList parses expressions with commas between them.
func ParseList(text Text) ([]Node, error) {
	return parse(text, func(p *parser) []Node { return commaList(p, p.formula) })
}

// ParseRange parses `1..N`.
func ParseRange(text Text) (Range, error) { return parse(text, (*parser).wholeRange) }

// ParseBinders parses `i in 1..N`, or several with commas between them.
func ParseBinders(text Text) ([]Binder, error) {
	return parse(text, func(p *parser) []Binder { return commaList(p, p.binder) })
}

// ParseStatements parses assignments with semicolons, commas or line breaks between them.
func ParseStatements(text Text) ([]Statement, error) { return parse(text, (*parser).statements) }

type parser struct {
	tokens   []token
	next     int
	depth    int
	declared func(name string) bool
	bound    []string
	timeless bool // no word is a temporal operator, since the next line may assign to S or F
}

// mistake unwinds the parser from its first error.
type mistake struct{ err *source.Error }

func fail(pos source.Pos, format string, args ...any) {
	panic(mistake{source.Errorf(pos, format, args...)})
}

func parse[T any](text Text, rule func(*parser) T) (result T, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case mistake:
			err = r.err
		default:
			panic(r)
		}
	}()
	p := &parser{tokens: scan(text), declared: func(string) bool { return true }}
	parsed := rule(p)
	if p.peek().kind != end {
		p.unexpected("an operator or the end")
	}
	return parsed, nil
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
func (p *parser) nested(rule func() Node) Node {
	if p.depth++; p.depth > MaxDepth {
		fail(p.peek().pos, "this is nested more than %d deep; write it flatter", MaxDepth)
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

func (p *parser) name() Name {
	if p.peek().kind != word {
		p.unexpected("a name")
	}
	t := p.take()
	return Name{place{t.pos}, t.text}
}

func (p *parser) binder() Binder {
	name := p.name()
	if IsReserved(name.Name) {
		fail(name.pos, "%q is a reserved word; choose another name", name.Name)
	}
	if !p.accept("in") && !p.accept(":") {
		p.unexpected(`"in", as in "i in 1..N"`)
	}
	return Binder{name, p.wholeRange()}
}

func (p *parser) wholeRange() Range {
	low := p.sum()
	if p.accept("..") {
		return Range{low, p.sum()}
	}
	if _, named := low.(*Name); !named {
		fail(low.Pos(), "expected a range; write its lowest and highest value, as in 0..3")
	}
	return Range{Low: low}
}
