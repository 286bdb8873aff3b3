package report

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// maxParagraph is the most characters of one paragraph.
const maxParagraph = 1200

func length(text string) int { return utf8.RuneCountInString(text) }

func pad(text string, width int) string {
	text = source.Fit(text, width)
	return text + strings.Repeat(" ", width-length(text))
}

// printable keeps a model's text from steering a terminal, or Ginkgo, which reads {{red}} as a colour.
func printable(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
	for strings.Contains(text, "{{") {
		text = strings.ReplaceAll(text, "{{", "{ {")
	}
	return text
}

func oneLine(text string) string { return strings.Join(strings.Fields(printable(text)), " ") }

// wrap breaks a paragraph into lines, with one margin before the first and another before the rest.
func wrap(text, first, rest string) (lines []string) {
	letters := []rune(source.Fit(oneLine(text), maxParagraph))
	margin := first
	for len(letters) > 0 {
		end := lineEnd(letters, width-len(margin))
		lines = append(lines, margin+string(letters[:end]))
		letters = []rune(strings.TrimPrefix(string(letters[end:]), " "))
		margin = rest
	}
	return lines
}

// lineEnd is the last space that fits and is not inside `code`, if there is one.
func lineEnd(letters []rune, room int) int {
	if len(letters) <= room {
		return len(letters)
	}
	end, inCode := room, false
	for i, letter := range letters[:room+1] {
		inCode = inCode != (letter == '`')
		if letter == ' ' && !inCode {
			end = i
		}
	}
	return end
}

// maxCommand is the most characters of a command. Part of one would be of no use.
const maxCommand = 2000

// wrapCommand breaks a command so that a POSIX shell still reads the same words.
func wrapCommand(command string) (lines []string) {
	command = printable(command)
	if length(command) > maxCommand {
		return []string{indent + "(the command is too long to show)"}
	}
	letters := []rune(indent + command)
	for len(letters) > width {
		end, quote := breakOf(letters)
		line, rest := string(letters[:end]), string(letters[end:])
		switch {
		case quote == '\'':
			line = line + "'"
			rest = "'" + rest
		case quote == '"':
			line = line + `"`
			rest = `"` + rest
		case letters[end-1] == ' ':
			rest = indent + indent + rest
		}
		lines = append(lines, line+`\`)
		letters = []rune(rest)
	}
	return append(lines, string(letters))
}

// breakOf returns where to end the first line of a command, and the quote that is open there.
// Between two words is best.
func breakOf(letters []rune) (end int, quote rune) {
	betweenWords := 0
	for end < width-3 {
		switch letter := letters[end]; {
		case letter == '\\' && quote != '\'':
			end++
		case letter == quote:
			quote = 0
		case quote == 0 && (letter == '\'' || letter == '"'):
			quote = letter
		case quote == 0 && letter == ' ' && end > 2*len(indent):
			betweenWords = end + 1
		}
		end++
	}
	if betweenWords > 0 {
		return betweenWords, 0
	}
	return end, quote
}
