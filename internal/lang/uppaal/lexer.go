package uppaal

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// maxTokens bounds the words and symbols of one file.
const maxTokens = 1_000_000

// symbols has the longer ones first. Any other character is a symbol by itself.
var symbols = strings.Fields(`-u-> --> <<= >>= -> := += -= *= /= %= |= &= ^= <? >? ** << >> || && <= >= =< => == != ++ --`)

// typeset gives the plain spelling of what people paste from papers.
var typeset = map[string]string{
	"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "∧": "&&", "∨": "||", "¬": "!",
	"−": "-", "–": "-", "×": "*", "≔": ":=", "’": "'", "′": "'", "⇒": "→", "⇝": "-->",
}

// decimalTail is what follows the first digits of a double.
var decimalTail = regexp.MustCompile(`^(\.[0-9]+)?([eE][-+]?[0-9]+)?`)

// text is a piece of a file. Its anchors say where in the file some of its bytes are,
// since XML's entities and comments shift what follows them.
type text struct {
	body    string
	anchors []anchor
}

type anchor struct{ offset, line, column int }

func wholeFile(body string) text { return text{body, []anchor{{0, 1, 1}}} }

type lexer struct {
	text
	here anchor
}

// scan splits t into tokens, the last of which is an end. It leaves mistakes for the parser to
// report, so that one bad query does not spoil the others.
func (r *reader) scan(t text) []ast.Token {
	l := lexer{text: t}
	l.advance(0)
	var tokens []ast.Token
	for {
		next := l.next()
		tokens = append(tokens, next)
		if next.Kind == ast.EndToken {
			return tokens
		}
		r.tokens++
		if r.tokens > maxTokens {
			source.Fail(source.Pos{File: r.file.Name, Line: int(next.Line)},
				"the file has more than %d words and symbols; split the model or shrink its tables", maxTokens)
		}
	}
}

func (l *lexer) rest() string { return l.body[l.here.offset:] }

func (l *lexer) advance(bytes int) {
	for stop := l.here.offset + bytes; ; {
		for len(l.anchors) > 0 && l.anchors[0].offset <= l.here.offset {
			l.here.line, l.here.column = l.anchors[0].line, l.anchors[0].column
			l.anchors = l.anchors[1:]
		}
		if l.here.offset >= stop {
			return
		}
		char, size := utf8.DecodeRuneInString(l.rest())
		l.here.offset += size
		l.here.column++
		if char == '\n' {
			l.here.line, l.here.column = l.here.line+1, 1
		}
	}
}

func (l *lexer) next() ast.Token {
	var t ast.Token
	for size := blank(l.rest()); size > 0; size = blank(l.rest()) {
		t.Spaced = true
		t.StartsLine = t.StartsLine || l.rest()[0] == '\n'
		l.advance(size)
	}
	kind, size := classify(l.rest())
	t.Kind = kind
	t.Text = l.rest()[:size]
	t.Line, t.Column = int32(l.here.line), int32(l.here.column)
	if kind == ast.SymbolToken && t.Text[0] >= utf8.RuneSelf && typeset[t.Text] != "" {
		t.Text = typeset[t.Text]
	}
	if kind == ast.WordToken {
		t.Text = ast.Normal(t.Text)
	}
	l.advance(size)
	return t
}

// blank returns the length of the space, comment or line continuation that s starts with.
func blank(s string) int {
	char, size := utf8.DecodeRuneInString(s)
	switch {
	case unicode.IsSpace(char) || unicode.Is(unicode.Cf, char):
		return size
	case strings.HasPrefix(s, "//"):
		line, _, _ := strings.Cut(s, "\n")
		return len(line)
	case strings.HasPrefix(s, "/*"):
		if inside, _, closed := strings.Cut(s[2:], "*/"); closed {
			return len(inside) + len("/**/")
		}
	case char == '\\':
		if rest := strings.TrimLeft(s[1:], " \t"); strings.HasPrefix(rest, "\n") {
			return len(s) - len(rest) + 1
		}
	}
	return 0
}

func classify(s string) (kind ast.TokenKind, size int) {
	char, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return ast.EndToken, 0
	case char == '_' || unicode.IsLetter(char):
		return ast.WordToken, len(s) - len(strings.TrimLeftFunc(s, continuesName))
	case isDigit(char):
		rest := strings.TrimLeftFunc(s, isDigit)
		if rest != "" && strings.ContainsRune(".eE", rune(rest[0])) {
			if tail := decimalTail.FindString(rest); tail != "" {
				return ast.DecimalToken, len(s) - len(rest) + len(tail)
			}
		}
		return ast.NumberToken, len(s) - len(rest)
	case strings.HasPrefix(s, "/*"):
		return ast.OpenCommentToken, len(s)
	case char == '"':
		if inside, _, closed := strings.Cut(s[1:], `"`); closed && !strings.Contains(inside, "\n") {
			return ast.QuotedToken, len(inside) + len(`""`)
		}
	}
	for _, spelling := range symbols {
		if spelling[0] == s[0] && strings.HasPrefix(s, spelling) {
			return ast.SymbolToken, len(spelling)
		}
	}
	return ast.SymbolToken, size
}

func isDigit(char rune) bool { return '0' <= char && char <= '9' }

func continuesName(char rune) bool {
	return char == '_' || char == '$' || unicode.In(char, unicode.Letter, unicode.Digit, unicode.Mark)
}
