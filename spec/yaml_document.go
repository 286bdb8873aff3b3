package spec

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// maxValues limits the values of a YAML file, with each alias counted at its full size.
const maxValues = 400_000

// document is the text of a YAML file.
type document struct {
	file    string
	text    string
	offsets []int32 // of each character
	lines   []int32 // the index in offsets of each line's first character
}

var (
	// A word processor's spaces and line breaks. Each replacement keeps the columns as they are.
	plainSpaces = strings.NewReplacer("\u00a0", " ", "\u2007", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
		"\u0085", "\n", "\u2028", "\n", "\u2029", "\n")

	// Typographic quotes around a whole key or value.
	curlyDouble = regexp.MustCompile(`(?m)((?:^|[:,\[{-]) *)[“”„«]([^“”„«»"\n]*)[“”»]`)
	curlySingle = regexp.MustCompile(`(?m)((?:^|[:,\[{-]) *)[‘’‚]([^‘’'\n]*)[‘’]`)

	comment = regexp.MustCompile(`(^|\s)#`)

	// The library refuses this directive, but the versions differ in types, which the reader ignores.
	laterVersion = regexp.MustCompile(`(?m)^(%YAML[ \t]+)1\.2\b`)
)

func newDocument(file string, data []byte) (*document, error) {
	text, err := decode(file, data)
	if err != nil {
		return nil, err
	}
	// Only a comment can do without its right letters.
	for _, garbled := range source.Garbled(file, data) {
		if !comment.MatchString(garbled.Before) {
			return nil, garbled.Mistake()
		}
	}
	text = laterVersion.ReplaceAllString(plainSpaces.Replace(text), "${1}1.1")
	if strings.ContainsAny(text, "“”»‘’") {
		text = curlySingle.ReplaceAllString(curlyDouble.ReplaceAllString(text, `$1"$2"`), `$1'$2'`)
	}
	d := &document{file: file, text: text, lines: []int32{0}, offsets: make([]int32, 0, utf8.RuneCountInString(text)+1)}
	for offset, r := range text {
		d.offsets = append(d.offsets, int32(offset))
		if r == '\n' {
			d.lines = append(d.lines, int32(len(d.offsets)))
		}
	}
	d.offsets = append(d.offsets, int32(len(text)))
	return d, nil
}

func (d *document) pos(n *yaml.Node) source.Pos {
	return source.Pos{File: d.file, Line: n.Line, Column: n.Column}
}

// from returns the text from a place on.
func (d *document) from(line, column int) string {
	if line < 1 || line > len(d.lines) {
		return ""
	}
	return d.text[d.offsets[min(int(d.lines[line-1])+column-1, len(d.offsets)-1)]:]
}

// line returns a line, or the start of a very long one.
func (d *document) line(number int) string {
	const longest = 2000
	line, _, _ := strings.Cut(d.from(number, 1), "\n")
	return line[:min(len(line), longest)]
}

// origin returns where the value of n starts, after any anchor on its line.
func (d *document) origin(n *yaml.Node) native.Origin {
	origin := native.Origin{Pos: d.pos(n), Raw: d.from(n.Line, n.Column)}
	if rest, anchored := strings.CutPrefix(origin.Raw, "&"+n.Anchor); anchored && n.Anchor != "" {
		rest = strings.TrimLeft(rest, " \t")
		origin.Pos.Column += len(origin.Raw) - len(rest)
		origin.Raw = rest
	}
	return origin
}

// root parses the file, which must hold exactly one document that is not empty.
func (d *document) root() (*yaml.Node, error) {
	separators := 0
	for _, separator := range []string{",", ":", "- ", "-\n", "? ", "[", "{"} {
		separators += strings.Count(d.text, separator)
	}
	if separators > maxValues {
		return nil, source.Errorf(source.Pos{File: d.file}, "the file has more than %d values; use templates for what repeats", maxValues)
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(d.text)); ; {
		var n yaml.Node
		switch err := decoder.Decode(&n); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, source.Errorf(source.Pos{File: d.file}, `the file is empty; a model declares "automata" or "signals"`)
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, d.explain(err)
		case len(n.Content) == 0 || isNull(n.Content[0]):
		case root != nil:
			return nil, source.Errorf(d.pos(&n), `a second YAML document starts here; remove the "---", or give each model a file of its own`)
		default:
			root = n.Content[0]
		}
	}
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }
