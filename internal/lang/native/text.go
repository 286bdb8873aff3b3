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
		case r == want, r == '[' && want == '{', r == ']' && want == '}': // A list inside a list is read as in Go.
			return pos
		case r == '#':
			for c.rest != "" && r != '\n' {
				r = c.step()
			}
		case !isSpace(r) && !strings.ContainsRune(`"'\-+,[]>|`, r):
			c.pos = pos
			c.rest = ""
		}
	}
	return c.pos
}

var commentEnds = map[string]string{"//": "\n", "/*": "*/"}

// skipGap returns a text from its first token on, without the space and Go's comments before that.
func (c *cursor) skipGap(text string) string {
	for {
		text = strings.TrimLeftFunc(text, isSpace)
		closer := commentEnds[text[:min(len(text), 2)]]
		if closer == "" {
			return text
		}
		start := c.pass('/')
		comment, rest, closed := strings.Cut(text[2:], closer)
		for _, r := range text[1:2] + comment + closer {
			if isSpace(r) {
				continue
			}
			pos := c.pass(r)
			if closer == "\n" && pos.Line > start.Line {
				source.Fail(start, `YAML joins these lines, so the comment swallows the next; start the value with "|"`)
			}
		}
		if !closed && closer != "\n" {
			source.Fail(start, `this comment is never closed; add "*/"`)
		}
		text = rest
	}
}

// Split cuts a text at its commas.
func Split(text Text) (items []Text) {
	at := newCursor(text)
	for item := range strings.SplitSeq(text.Value, ",") {
		next := Text{strings.TrimSpace(item), Origin{Pos: text.Pos}}
		for i, r := range next.Value {
			pos := at.pass(r)
			if i == 0 && (text.Pos.Line > 0 || len(items) > 0) {
				next.Pos = pos
			}
		}
		items = append(items, next)
	}
	return items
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
