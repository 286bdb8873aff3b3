package native

import (
	"strings"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// Limits on one text.
const (
	maxTokens = 100_000
	maxDepth  = 200
)

type tokenKind int

const (
	end tokenKind = iota
	word
	number
	symbol
)

type token struct {
	kind      tokenKind
	text      string // a symbol's is its plain spelling
	pos       source.Pos
	startLine bool // a line break comes before it
	spaced    bool // some space comes before it
	declares  bool // it is an "=" that was written ":="

	// Of an opening bracket.
	closer   int // the index of the bracket that closes it, or of the end
	hasComma bool
}

// longSymbols has each symbol before those that it starts with.
var longSymbols = []string{
	"<->", "<=>", "-->", "<<=", ">>=", "&^=", "&^", "<<", ">>", "&=", "|=", "^=",
	"->", "=>", "=<", "<=", ">=", "<>", "==", "!=", "&&", "||", "..",
	":=", "++", "--", "+=", "-=", "*=", "/=", "%=", "–>", "−>",
}

// spellings gives the plain form of each other way to write a symbol.
var spellings = map[string]string{
	"not": "!", "and": "&&", "or": "||", "<=>": "<->", ":=": "=",
	"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "∧": "&&", "∨": "||", "¬": "!",
	"→": "->", "⟶": "->", "⇒": "->", "⟹": "->", "↔": "<->", "⇔": "<->", "⟺": "<->",
	"–>": "->", "−>": "->", "−": "-", "–": "-", "×": "*", "·": "*", "…": "..", "≔": "=",
}

// signs are the characters that stand for a word.
var signs = map[string]string{
	"∞": "inf", "∀": "forall", "∃": "exists", "∈": "in", "⊤": "true", "⊥": "false",
	"□": "always", "◻": "always", "◇": "eventually", "◊": "eventually", "⋄": "eventually",
}

// scan splits a text into tokens, of which the last is the end.
func scan(text Text) []token {
	tokens := make([]token, 0, min(len(text.Value)/2+2, 64)) // Most texts then need no second slice.
	at, rest := newCursor(text), text.Value
	for {
		trimmed := at.skipGap(rest)
		gap := rest[:len(rest)-len(trimmed)]
		if trimmed == "" {
			return matchBrackets(append(tokens, token{pos: at.pos}))
		}
		afterDot := len(tokens) > 0 && tokens[len(tokens)-1].text == "."
		t, length := nextToken(trimmed, afterDot, gap != "" || len(tokens) == 0 || !endsOperand(tokens[len(tokens)-1]))
		t.spaced = gap != ""
		t.startLine = strings.Contains(gap, "\n")
		for i, r := range trimmed[:length] {
			pos := at.pass(r)
			if i == 0 {
				t.pos = pos
			}
		}
		if utf8.RuneCountInString(t.text) > ast.MaxNameLength {
			source.Fail(t.pos, "this name or number is longer than %d characters; shorten it", ast.MaxNameLength)
		}
		if len(tokens) == maxTokens {
			source.Fail(t.pos, "the text has more than %d words and symbols; use a quantifier, or split it", maxTokens)
		}
		tokens = append(tokens, t)
		rest = trimmed[length:]
	}
}

func endsOperand(t token) bool { return t.kind != symbol || t.text == ")" || t.text == "]" }

// nextToken reads the token that text starts with. After a dot, even `1` and `not` are names.
func nextToken(text string, afterDot, mayBeFraction bool) (t token, length int) {
	first, length := utf8.DecodeRuneInString(text)
	switch {
	case afterDot && wordLength(text) > 0:
		length = wordLength(text)
		return token{kind: word, text: ast.Normal(text[:length])}, length
	case startsDigit(text), first == '.' && mayBeFraction && startsDigit(text[1:]):
		length = numberLength(text)
		return token{kind: number, text: text[:length]}, length
	case startsName(first):
		length = wordLength(text)
		t = token{kind: word, text: ast.Normal(text[:length])}
	default:
		for _, long := range longSymbols {
			if strings.HasPrefix(text, long) {
				length = len(long)
				break
			}
		}
		t = token{kind: symbol, text: ast.Normal(text[:length])}
	}
	if plain, ok := spellings[t.text]; ok {
		t = token{kind: symbol, text: plain, declares: plain == "="}
	} else if plain, ok := signs[t.text]; ok {
		t = token{kind: word, text: plain}
	}
	return t, length
}

// matchBrackets pairs brackets of either shape, since an interval may mix them.
func matchBrackets(tokens []token) []token {
	var open []*token
	for i := range tokens {
		switch t := &tokens[i]; {
		case t.text == "(" || t.text == "[" || t.text == "{":
			t.closer = len(tokens) - 1
			open = append(open, t)
		case len(open) == 0:
		case t.text == ",":
			open[len(open)-1].hasComma = true
		case t.text == ")" || t.text == "]" || t.text == "}":
			open[len(open)-1].closer = i
			open = open[:len(open)-1]
		}
	}
	return tokens
}
