package spec

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

const negationCure = `YAML reads a leading "!" as a tag; put the whole value in quotes, as in "!busy"`

// pitfalls are what makes a line that looks right fail as YAML. The first group marks the place.
var pitfalls = []struct {
	pattern *regexp.Regexp
	cure    string
}{
	{regexp.MustCompile("^ *(```)"), "this is a fence from Markdown; remove it and its twin"},
	{regexp.MustCompile(`^%YAML\s+([2-9]|1\.[03-9])`), "this version of YAML is not supported; write 1.2, or remove the line"},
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

var (
	standardTag    = regexp.MustCompile(`^!!(str|int|float|bool|map|seq)\s+[^\s&|]`)
	tagAfterAnchor = regexp.MustCompile(`^(\s|#.*\n)*!`)
)

// hasBareTag finds the tag of `! busy` in the text, since the library drops it without a trace.
func hasBareTag(n *yaml.Node, raw string) bool {
	return strings.HasPrefix(raw, "!") || n.Anchor != "" && tagAfterAnchor.MatchString(raw)
}

// foreignKeys are the cures for keys that other tools have.
var foreignKeys = map[string]string{
	"sync":   `write "send: go" for Uppaal's go!, and "receive: go" for go?`,
	"select": `write "for: j in 1..N"`,
	"assign": `write "do"`, "assignment": `write "do"`, "update": `write "do"`, "reset": `write "do: x = 0"`,
	"states": `write "locations"`,
}

func (r *reader) unknownKey(e entry, known []string) (meant string) {
	pos, bare := r.pos(e.key), e.value.Kind == yaml.ScalarNode && e.value.Value == ""
	nearest, found := source.Nearest(e.name, known)
	switch {
	case bare && strings.Contains(e.name, ":") && !strings.Contains(e.name, ":="):
		r.Addf(pos, `YAML needs a space after the ":" of a key`)
	case bare && strings.Trim(e.name[:min(len(e.name), 1)], "0123456789") == "" && native.IsWord(e.name):
		r.Addf(pos, `inside { }, YAML ends a value at ","; write a decimal with a point, as in 1.%s`, source.Shorten(e.name, longestQuote))
	case bare && !native.IsWord(e.name):
		r.Addf(pos, `inside { }, YAML ends a value at ",", so %q became a key; separate statements with ";", or put the whole value in quotes`,
			source.Shorten(e.name, longestQuote))
	case foreignKeys[e.name] != "":
		r.Addf(pos, "unknown key %q; %s", e.name, foreignKeys[e.name])
	case found:
		r.Addf(pos, "unknown key %q; did you mean %q?", e.name, nearest)
		return nearest
	default:
		r.Addf(pos, "unknown key %q; the keys here are %s", source.Shorten(e.name, longestQuote), strings.Join(known, ", "))
	}
	return ""
}
