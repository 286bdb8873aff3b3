package spec

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/source"
	"github.com/gotatest/go-tatest/internal/syntax"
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
)

func newDocument(file string, data []byte) (*document, error) {
	text, err := source.Decode(data)
	if err != nil {
		return nil, source.Errorf(source.Pos{File: file}, "%v", err)
	}
	text = plainSpaces.Replace(text)
	if strings.ContainsAny(text, "“”»‘’") {
		text = curlySingle.ReplaceAllString(curlyDouble.ReplaceAllString(text, `$1"$2"`), `$1'$2'`)
	}
	d := &document{file: file, text: text, lines: []int32{0}, offsets: make([]int32, 0, utf8.RuneCountInString(text)+1)}
	for offset, r := range text {
		if d.offsets = append(d.offsets, int32(offset)); r == '\n' {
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

func (d *document) line(number int) string {
	line, _, _ := strings.Cut(d.from(number, 1), "\n")
	return line
}

// origin returns where the value of n starts, after any anchor on its line.
func (d *document) origin(n *yaml.Node) syntax.Origin {
	origin := syntax.Origin{Pos: d.pos(n), Raw: d.from(n.Line, n.Column)}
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

const negationCure = `YAML reads a leading "!" as a tag; put the whole value in quotes, as in "!busy"`

// pitfalls are what makes a line that looks right fail as YAML. The first group marks the place.
var pitfalls = []struct {
	pattern *regexp.Regexp
	cure    string
}{
	{regexp.MustCompile(`^ *(\t)\s*[^\s#]`), "YAML cannot be indented with tabs; use spaces"},
	{regexp.MustCompile(`(?:^\s*-\s+|:\s+|:\s+\[\s*)(!)`), negationCure},
	{
		regexp.MustCompile(`[{\[](?:[^{}]*[,:]\s*)?[^\s,:\[\]{}][^,:\[\]{}]*?[^\s,:\[\]{}]?\s*(\[)`),
		`inside { } or [ ], YAML ends a value at "[" and at ","; put the whole value in quotes, as in {send: "ack[i]"}`,
	},
	{
		regexp.MustCompile(`[{\[].*\([^(),]*(,)[^(),]*\]`),
		`inside { } or [ ], YAML ends a value at "," and at "]"; put the whole value in quotes, as in {formula: "F(0,3] p"}`,
	},
	{regexp.MustCompile(`\{.*\pL(\?)\s*[,}]`), `remove the "?": a channel is used with "send: go" or "receive: go"`},
	{regexp.MustCompile(`(?:^|[\s{,])\pL+(:)[^\s=]`), `YAML needs a space after the ":" of a key`},
}

var (
	yamlError    = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)
	quotedOrNote = regexp.MustCompile(`"[^"]*"|'[^']*'|(?:^|\s)#.*`)
)

// explain turns the YAML library's error into a place and a cure. The library names the line where
// the enclosing block starts, or the one before, so the place is found by parsing ever more lines.
func (d *document) explain(err error) error {
	pos, message := source.Pos{File: d.file}, err.Error()
	if parts := yamlError.FindStringSubmatch(message); parts != nil {
		pos.Line, _ = strconv.Atoi(parts[1])
		message = parts[2]
	}
	pos.Line = d.firstLineThatFails(err, pos.Line)
	line := quotedOrNote.ReplaceAllStringFunc(d.line(pos.Line), func(s string) string {
		return strings.Repeat("_", utf8.RuneCountInString(s))
	})
	for _, pitfall := range pitfalls {
		if match := pitfall.pattern.FindStringSubmatchIndex(line); match != nil {
			pos.Column = utf8.RuneCountInString(line[:match[2]]) + 1
			return source.Errorf(pos, "%s", pitfall.cure)
		}
	}
	return source.Errorf(pos, "this is not valid YAML (%s); check the indentation and the brackets, and put quotes around a value that has symbols in it", message)
}

// firstLineThatFails bisects for the shortest start of the file that gives the same error.
func (d *document) firstLineThatFails(err error, reported int) int {
	const affordable = 256 << 10
	if len(d.text) > affordable {
		return max(reported, 1)
	}
	low, high := min(max(reported, 1), len(d.lines)), len(d.lines)
	for low < high {
		middle := (low + high) / 2
		start := d.text[:len(d.text)-len(d.from(middle+1, 1))]
		if again := yaml.Unmarshal([]byte(start), &yaml.Node{}); again != nil && again.Error() == err.Error() {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }
