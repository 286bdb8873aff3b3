package ast

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

const (
	maxNesting = 500    // of brackets, blocks and prefix operators
	maxDepth   = 10_000 // of an expression's tree, which a long sum also makes deep
)

// reader is what the parsers of one file's labels share.
type reader struct {
	file           *File
	tokens         int
	sawOld, sawNew bool // constructs that only one of Uppaal's two syntaxes has
}

func newReader(name string) *reader { return &reader{file: &File{Name: name}} }

// parser reads one label, or a whole XTA file.
type parser struct {
	*reader
	origin  *origin
	input   []token
	at      int
	nesting int
}

func (r *reader) parser(t text, path string) *parser {
	return &parser{reader: r, origin: &origin{r.file.Name, path}, input: r.scan(t)}
}

// within names the template and label that the following tokens belong to.
func (p *parser) within(path string) { p.origin = &origin{p.origin.file, path} }

func (p *parser) peek(ahead int) token { return p.input[min(p.at+ahead, len(p.input)-1)] }

func (p *parser) pos() source.Pos { return p.origin.pos(p.peek(0)) }

func (p *parser) done() bool { return p.peek(0).kind == end }

func (p *parser) take() token {
	t := p.peek(0)
	if t.kind != end {
		p.at++
	}
	return t
}

// is reports whether the next token is one of these.
func (p *parser) is(texts ...string) bool { return slices.Contains(texts, p.peek(0).text) }

// startsWith reports whether the next tokens are these.
func (p *parser) startsWith(texts ...string) bool {
	for i, text := range texts {
		if p.peek(i).text != text {
			return false
		}
	}
	return true
}

func (p *parser) accept(texts ...string) bool {
	found := p.is(texts...)
	if found {
		p.at++
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected(fmt.Sprintf("%q", text))
	}
}

func (p *parser) finish() {
	if !p.done() {
		p.unexpected("an operator or the end")
	}
}

func (p *parser) unexpected(wanted string) {
	switch t := p.peek(0); t.kind {
	case end:
		Fail(p.pos(), "the text ends too soon; add %s", wanted)
	case openComment:
		Fail(p.pos(), "this comment never ends; close it with */")
	default:
		Fail(p.pos(), "expected %s, but found %.40q", wanted, t.text)
	}
}

var reserved = []string{
	"and", "or", "not", "imply", "true", "false", "deadlock", "int", "bool", "clock", "chan", "void",
	"const", "struct", "typedef", "if", "else", "for", "while", "do", "return",
}

func (p *parser) name() Name {
	if p.peek(0).kind != word || p.is(reserved...) {
		p.unexpected("a name")
	}
	return Name{Pos: p.pos(), Text: p.take().text}.checked()
}

func (n Name) checked() Name {
	if utf8.RuneCountInString(n.Text) > syntax.MaxNameLength {
		Fail(n.Pos, "this name is longer than %d characters; shorten it", syntax.MaxNameLength)
	}
	return n
}

// commas calls item for each part of a list that commas separate.
func (p *parser) commas(item func()) {
	for item(); p.accept(","); {
		item()
	}
}

// skipBraces passes over a block and returns what is inside.
func (p *parser) skipBraces() []token {
	p.expect("{")
	start := p.at
	for depth := 1; depth > 0; p.at++ {
		switch {
		case p.done():
			p.unexpected(`"}"`)
		case p.is("{"):
			depth++
		case p.is("}"):
			depth--
		}
	}
	return p.input[start : p.at-1]
}

func (p *parser) descend() {
	if p.nesting++; p.nesting > maxNesting {
		Fail(p.pos(), "this is nested more than %d deep; flatten it", maxNesting)
	}
}

func (p *parser) ascend() { p.nesting-- }

func (p *parser) since(start int) Span { return Span{p.input[start:p.at], p.origin} }
