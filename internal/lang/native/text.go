package native

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// Text is something to parse, and where it comes from.
type Text struct {
	Value string
	Origin
}

// Named returns a text that comes from no file. Messages call it what.
func Named(what, value string) Text {
	return Text{Value: value, Origin: Origin{Pos: source.Pos{Path: what}}}
}

// Origin is the place where a text starts.
type Origin struct {
	Pos source.Pos

	// Raw is the file from Pos on. The file may quote, fold or list what the text has plainly,
	// so places are found by following both. It is empty if the text stands there as it is.
	Raw string
}

// cursor finds the place of each character of a text.
type cursor struct {
	pos  source.Pos
	rest string
}

func newCursor(text Text) cursor {
	c := cursor{text.Pos, text.Raw}
	if c.rest == "" {
		c.rest = text.Value
	}
	if c.pos.File == "" || c.pos.Line > 0 {
		c.pos.Column = max(c.pos.Column, 1)
	}
	return c
}

// pass moves over the next character of the text and returns its place.
// Once the file and the text disagree, the cursor stays where it is.
func (c *cursor) pass(want rune) source.Pos {
	for c.rest != "" {
		pos := c.pos
		switch r := c.step(); {
		case r == want:
			return pos
		case r == '#':
			for c.rest != "" && r != '\n' {
				r = c.step()
			}
		case !isSpace(r) && !strings.ContainsRune(`"'\-+,[>|`, r):
			c.pos = pos
			c.rest = ""
		}
	}
	return c.pos
}

func (c *cursor) step() rune {
	r, size := utf8.DecodeRuneInString(c.rest)
	c.rest = c.rest[size:]
	switch {
	case r == '\n' && c.pos.Line > 0:
		c.pos.Line, c.pos.Column = c.pos.Line+1, 1
	case c.pos.Column > 0:
		c.pos.Column++
	}
	return r
}

// isSpace also counts what a word processor leaves behind: invisible marks and typographic quotes.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && strings.ContainsRune("\u200b\u200e\u200f\u2060\ufeff“”„‘’«»", r)
}
