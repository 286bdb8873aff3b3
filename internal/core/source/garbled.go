package source

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Any bytes can be read as Windows-1252, so only the look of the result tells that a file is in
// another encoding. In Western text, accented letters stand among plain ones. In Shift JIS, GBK or
// Windows-1251, words come out as "‘Ò‹@", "µÈ´ý" or "îæèäàíèå".

// GarbledLine is a line that Decode has probably misread.
type GarbledLine struct {
	Pos    Pos    // of its first such word
	Before string // the line up to there
}

// Mistake says that the file is in an encoding that is not read.
func (g GarbledLine) Mistake() *Error {
	return Errorf(g.Pos, "this text seems to be in an encoding that is not read, such as Shift JIS, GBK or Windows-1251; save it as UTF-8")
}

// shiftToJapanese starts a piece of ISO-2022-JP, whose bytes are all valid UTF-8.
const shiftToJapanese = "\x1b$"

// Garbled lists the lines of a file that Decode has probably misread.
func Garbled(file string, data []byte) (lines []GarbledLine) {
	if wide, _ := wideEncoding(data); wide != nil || utf8.Valid(data) && !bytes.Contains(data, []byte(shiftToJapanese)) {
		return nil
	}
	for i, line := range strings.Split(lineEnds.Replace(string(data)), "\n") {
		if offset := garbledWord(line); offset >= 0 {
			before := repair([]byte(line[:offset]))
			lines = append(lines, GarbledLine{Pos{File: file, Line: i + 1, Column: utf8.RuneCountInString(before) + 1}, before})
		}
	}
	return lines
}

// garbledWord returns the offset of the first garbled word of a line, or -1.
func garbledWord(line string) int {
	isInWord := func(b byte) bool { return b >= '@' && b != '[' && b != '{' }
	for start := 0; start < len(line); start++ {
		if strings.HasPrefix(line[start:], shiftToJapanese) {
			return start
		}
		end := start
		for end < len(line) && isInWord(line[end]) {
			end++
		}
		if word := line[start:end]; !utf8.ValidString(word) && !isWestern(word) {
			return start
		}
		start = max(start, end-1)
	}
	return -1
}

// isWestern reports whether some bytes look like a word in Windows-1252.
func isWestern(word string) bool {
	const mostAccentsInARow = 3
	word, _ = charmap.Windows1252.NewDecoder().String(word) // it takes every byte
	word = strings.TrimRight(strings.TrimLeft(word, "\u00a0“„‘‚«"), "\u00a0“”‘’»…]}")
	plain := 0
	var others []rune
	for _, r := range word {
		switch {
		case r < utf8.RuneSelf:
			plain++
		case r != '\u00a0' && r != '’':
			others = append(others, r)
		}
	}
	// Each katakana starts with the byte of ƒ.
	isOdd := func(r rune) bool { return r == 'ƒ' || !unicode.Is(unicode.Latin, r) }
	switch {
	case slices.Contains(others, utf8.RuneError):
		return false
	case len(others) < plain || len(slices.Compact(slices.Clone(others))) < 2 && !slices.Contains(others, 'ƒ'):
		return true
	}
	return !slices.ContainsFunc(others, isOdd) && (plain > 0 || len(others) <= mostAccentsInARow)
}
