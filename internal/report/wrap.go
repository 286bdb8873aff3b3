package report

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
)

// maxParagraph is the most characters of one paragraph.
const maxParagraph = 1200

func pad(text string, width int) string {
	return text + strings.Repeat(" ", max(width-cells.Count(text), 0))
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
	text = source.Fit(oneLine(text), maxParagraph)
	for margin := first; text != ""; margin = rest {
		var line string
		line, text = cells.Cut(text, width-len(margin))
		lines = append(lines, margin+line)
	}
	return lines
}

// maxCommand is the most characters of a command. Part of one would be of no use.
const maxCommand = 2000

// shellWord matches one word of a POSIX shell, with its quotes.
var shellWord = regexp.MustCompile(`(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+`)

// wrapCommand breaks a command between its words only, and lets a long word overrun the line.
// Test frameworks indent what they print, and a shell would read that as part of a broken word.
func wrapCommand(command string) []string {
	command = printable(command)
	if cells.Count(command) > maxCommand {
		return []string{indent + "(the command is too long to show)"}
	}
	var lines []string
	line := ""
	for _, argument := range arguments(command) {
		switch {
		case line == "":
			line = indent + argument
		case cells.Count(line+" "+argument+` \`) <= width:
			line += " " + argument
		default:
			lines = append(lines, line+` \`)
			line = indent + indent + argument
		}
	}
	return append(lines, line)
}

// arguments splits a command into its words, and keeps a flag with its value if both fit a line.
func arguments(command string) (all []string) {
	previous := ""
	for _, word := range shellWord.FindAllString(command, -1) {
		isValue := strings.HasPrefix(previous, "--") && !strings.HasPrefix(word, "--")
		if isValue && cells.Count(indent+indent+previous+" "+word+` \`) <= width {
			all[len(all)-1] += " " + word
		} else {
			all = append(all, word)
		}
		previous = word
	}
	return all
}
