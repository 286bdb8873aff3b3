package tack

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

const maxTokens = 200_000

// token is a word or a symbol of a formula. The last one of a file is empty.
type token struct {
	text   string
	isName bool
	spaced bool
	pos    source.Pos
}

var lexeme = regexp.MustCompile(`^(?:(?P<blank>[\s\p{Z}\p{Cf}]+|#.*|//.*|(?s:/\*.*?\*/))` +
	`|[FGPH]_[ie]\+|[\pL_][\pL\pN\pM_.]*|-?\d+|<->|->|&&|\|\||[<>=!]=|.)`)

var typeset = strings.NewReplacer("≤", "<=", "≥", ">=", "≠", "!=", "∧", "&&", "∨", "||", "¬", "!", "→", "->", "↔", "<->")

func scan(file, text string) (tokens []token) {
	next := token{pos: source.Pos{File: file, Line: 1, Column: 1}}
	for text != "" {
		match := lexeme.FindStringSubmatch(text)
		written, isBlank := match[0], match[lexeme.SubexpIndex("blank")] != ""
		if !isBlank {
			if strings.HasPrefix(text, "/*") {
				source.Fail(next.pos, "this comment never ends; close it with */")
			}
			if len(tokens) == maxTokens {
				source.Fail(next.pos, "the file has more than %d words and symbols; split it", maxTokens)
			}
			first, _ := utf8.DecodeRuneInString(written)
			next.text = ast.Normal(typeset.Replace(written))
			next.isName = first == '_' || unicode.IsLetter(first)
			tokens = append(tokens, next)
		}
		next.spaced = isBlank
		for _, char := range written {
			next.pos.Column++
			if char == '\n' {
				next.pos.Line, next.pos.Column = next.pos.Line+1, 1
			}
		}
		text = text[len(written):]
	}
	return append(tokens, token{pos: next.pos})
}

func spell(tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		if t.spaced && i > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}
