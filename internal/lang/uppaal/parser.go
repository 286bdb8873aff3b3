package uppaal

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

const (
	maxNesting = 500    // of brackets, blocks and prefix operators
	maxDepth   = 10_000 // of an expression's tree, which a long sum also makes deep
)

// reader is what the parsers of one file's labels share.
type reader struct {
	file           *ast.File
	tokens         int
	branchpoints   map[*ast.Location]bool
	sawOld, sawNew bool // constructs that only one of Uppaal's two syntaxes has
}

func newReader(name string) *reader {
	return &reader{file: &ast.File{Name: name, Language: ast.Uppaal}, branchpoints: map[*ast.Location]bool{}}
}

// parser reads one label, or a whole XTA file.
type parser struct {
	*reader
	path    string // the template and label that are being read
	input   []ast.Token
	at      int
	nesting int
	chain   chain
}

func (r *reader) parser(t text, path string) *parser {
	return &parser{reader: r, path: path, input: r.scan(t)}
}

// within names the template and label that the following tokens belong to.
func (p *parser) within(path string) { p.path = path }

func (p *parser) peek(ahead int) ast.Token { return p.input[min(p.at+ahead, len(p.input)-1)] }

func (p *parser) pos() source.Pos { return p.posOf(p.peek(0)) }

func (p *parser) posOf(t ast.Token) source.Pos {
	return source.Pos{File: p.file.Name, Line: int(t.Line), Column: int(t.Column), Path: p.path}
}

func (p *parser) done() bool { return p.peek(0).Kind == ast.EndToken }

func (p *parser) take() ast.Token {
	t := p.peek(0)
	if t.Kind != ast.EndToken {
		p.at++
	}
	return t
}

// is reports whether the next token is one of these.
func (p *parser) is(texts ...string) bool { return slices.Contains(texts, p.peek(0).Text) }

// startsWith reports whether the next tokens are these.
func (p *parser) startsWith(texts ...string) bool {
	for i, text := range texts {
		if p.peek(i).Text != text {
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
	switch t := p.peek(0); t.Kind {
	case ast.EndToken:
		source.Fail(p.pos(), "the text ends too soon; add %s", wanted)
	case ast.OpenCommentToken:
		source.Fail(p.pos(), "this comment never ends; close it with */")
	default:
		source.Fail(p.pos(), "expected %s, but found %.40q", wanted, t.Text)
	}
}

var reserved = []string{
	"and", "or", "not", "imply", "true", "false", "deadlock", "int", "bool", "clock", "chan", "void",
	"const", "struct", "typedef", "if", "else", "for", "while", "do", "return",
}

func (p *parser) name() ast.Name {
	if p.peek(0).Kind != ast.WordToken || p.is(reserved...) {
		p.unexpected("a name")
	}
	t := p.take()
	return checkedName(t.Text, p.posOf(t))
}

func checkedName(text string, pos source.Pos) ast.Name {
	if utf8.RuneCountInString(text) > ast.MaxNameLength {
		source.Fail(pos, "this name is longer than %d characters; shorten it", ast.MaxNameLength)
	}
	return ast.Name{Text: text, Pos: pos}
}

// commas calls item for each part of a list that commas separate.
func (p *parser) commas(item func()) {
	for item(); p.accept(","); {
		item()
	}
}

// skipBraces passes over a block and returns what is inside.
func (p *parser) skipBraces() []ast.Token {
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
	p.nesting++
	if p.nesting > maxNesting {
		source.Fail(p.pos(), "this is nested more than %d deep; flatten it", maxNesting)
	}
}

func (p *parser) ascend() { p.nesting-- }
