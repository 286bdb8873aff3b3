// Package cells sets text in a grid of characters, for the pictures that are made of it.
package cells

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Count returns how many cells a text takes.
func Count(text string) int { return utf8.RuneCountInString(text) }

// Line is a line that grows as it is written on.
type Line []rune

// Write returns the line with a text over the cells from x on.
func (l Line) Write(x int, text string) Line {
	for len(l) < x+Count(text) {
		l = append(l, ' ')
	}
	copy(l[x:], []rune(text))
	return l
}

func (l Line) String() string { return strings.TrimRight(string(l), " ") }

// Wrap breaks a text into lines of at most a width.
func Wrap(text string, width int) (lines []string) {
	for text != "" {
		var line string
		line, text = Cut(text, width)
		lines = append(lines, line)
	}
	return lines
}

// WrapCode is Wrap for statements and conditions. It breaks between them where it can.
func WrapCode(text string, width int) (lines []string) {
	for text != "" {
		line, rest := Cut(text, width)
		for _, joint := range []string{"; ", " || ", " && ", ", "} {
			if i := strings.LastIndex(line+" ", joint); i > 0 && rest != "" {
				end := i + len(joint)
				line, rest = text[:end-1], strings.TrimPrefix(text[end-1:], " ")
				break
			}
		}
		lines = append(lines, line)
		text = rest
	}
	return lines
}

// Cut ends the first line of a text at the last space that fits and is not inside `code`, if there is one.
func Cut(text string, width int) (line, rest string) {
	letters := []rune(text)
	width = max(width, 1)
	if len(letters) <= width {
		return text, ""
	}
	end, inCode := width, false
	for i, letter := range letters[:width+1] {
		inCode = inCode != (letter == '`')
		if letter == ' ' && !inCode && i > 0 {
			end = i
		}
	}
	return string(letters[:end]), strings.TrimPrefix(string(letters[end:]), " ")
}

// Shelves keeps track of which stretches of some lines are taken.
type Shelves [][]stretch

type stretch struct{ from, to int }

// Place takes the stretch from one position up to another on the first line, from some one on, where
// it is free. It returns that line.
func (s *Shelves) Place(line, from, to int) int {
	overlaps := func(other stretch) bool { return from < other.to && other.from < to }
	for line < len(*s) && slices.ContainsFunc((*s)[line], overlaps) {
		line++
	}
	s.Take(line, from, to)
	return line
}

// Take takes a stretch of a line, whether or not it is free.
func (s *Shelves) Take(line, from, to int) {
	for len(*s) <= line {
		*s = append(*s, nil)
	}
	(*s)[line] = append((*s)[line], stretch{from, to})
}
