package ast

import (
	"slices"
	"strings"
)

// Token is a word or a symbol of an imported file.
type Token struct {
	Text         string
	Line, Column int32
	Kind         TokenKind
	Spaced       bool // white space or a comment comes before it
	StartsLine   bool
}

// TokenKind sorts tokens.
type TokenKind uint8

// The kinds of token.
const (
	EndToken TokenKind = iota
	WordToken
	NumberToken
	DecimalToken
	QuotedToken
	SymbolToken
	OpenCommentToken
)

// Span is a stretch of an imported file. Messages quote that, since the author knows it in the
// other tool's notation.
type Span []Token

// Mentions reports whether name is one of the words of s.
func (s Span) Mentions(name string) bool {
	return slices.ContainsFunc(s, func(t Token) bool { return t.Text == name })
}

// String returns s as it was written, on one line and without comments.
func (s Span) String() string { return s.Fill(func(name string) string { return name }) }

// Fill is String with each name, other than a field's, replaced as spell says.
func (s Span) Fill(spell func(name string) string) string {
	var out strings.Builder
	out.Grow(4 * len(s))
	for i, t := range s {
		if t.Spaced && i > 0 {
			out.WriteByte(' ')
		}
		isField := i > 0 && s[i-1].Text == "."
		isBinder := i+1 < len(s) && i > 1 && s[i+1].Text == ":" && s[i-1].Text == "("
		if t.Kind == WordToken && !isField && !isBinder {
			out.WriteString(spell(t.Text))
		} else {
			out.WriteString(t.Text)
		}
	}
	return out.String()
}
