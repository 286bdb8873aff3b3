package ast

import (
	"slices"
	"strconv"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Span is a stretch of a file. It is never empty.
type Span struct {
	tokens []token
	origin *origin
}

// origin is the file and the label that some tokens come from.
type origin struct{ file, path string }

func (o *origin) pos(t token) source.Pos {
	return source.Pos{File: o.file, Line: int(t.line), Column: int(t.column), Path: o.path}
}

// Pos returns the place where s starts.
func (s Span) Pos() source.Pos { return s.origin.pos(s.tokens[0]) }

// Mentions reports whether name is one of the words of s.
func (s Span) Mentions(name string) bool {
	return slices.ContainsFunc(s.tokens, func(t token) bool { return t.text == name })
}

// String returns s as it was written, on one line and without comments.
func (s Span) String() string { return s.Fill(func(name string) string { return name }) }

// Fill is String with each name, other than a field's, replaced as spell says.
func (s Span) Fill(spell func(name string) string) string {
	var out strings.Builder
	for i, t := range s.tokens {
		if t.spaced && i > 0 {
			out.WriteByte(' ')
		}
		isField := i > 0 && s.tokens[i-1].text == "."
		isBinder := i+1 < len(s.tokens) && i > 1 && s.tokens[i+1].text == ":" && s.tokens[i-1].text == "("
		if t.kind == word && !isField && !isBinder {
			out.WriteString(spell(t.text))
		} else {
			out.WriteString(t.text)
		}
	}
	return out.String()
}

// Literal returns a number as if it were written at pos.
func Literal(value int64, pos source.Pos) *Expr {
	t := token{text: strconv.FormatInt(value, 10), kind: number, line: int32(pos.Line), column: int32(pos.Column)}
	return &Expr{Span: Span{[]token{t}, &origin{pos.File, pos.Path}}, Kind: Number, Value: value}
}
