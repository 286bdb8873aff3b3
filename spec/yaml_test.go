package spec_test

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/spec"
)

const clean = `name: café
edges: right-closed
constants: {N: 2}
variables:
  n: {range: 0..N, initial: 1}
channels: {go: binary}
automata:
  Café:
    clocks: [x]
    initial: "off"
    locations: ["on", "off", "no", "null", "1"]
    transitions:
      - {from: "off", to: "null", guard: x >= 1 && n != 0, do: x = 0; n = 0}
      - {from: "1", to: "no", guard: x >= 1 && n != 0, send: go}
properties:
  p: {formula: "G(0,inf) (!Café.1 || Café.null -> F[0,3] n <= 1)", bound: 5}
`

func typedVariants(t testing.TB) map[string]string {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	encoded := func(e encoding.Encoding, text string) string {
		data, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	curly := replaced(`"G`, "“G", `1)"`, "1)”", `"off"`, "‘off’", `"no"`, "„no“")
	return map[string]string{
		"a byte-order mark":         "\ufeff" + clean,
		"UTF-16 with CRLF":          encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced("\n", "\r\n")),
		"Latin-1":                   encoded(charmap.ISO8859_1, clean),
		"typographic quotes":        curly,
		"Windows-1252":              encoded(charmap.Windows1252, curly),
		"accents as separate marks": replaced("  Café", "  Cafe\u0301", "Café.1", "Cafe\u0301.1"),
		"spaces that do not break":  replaced(" ", "\u00a0"),
		"symbols from a paper":      replaced(">=", "≥", "<=", "≤", "!=", "≠", "&&", "∧", "||", "∨", "!", "¬", "->", "→", "inf", "∞"),
		"words for symbols":         replaced("&&", "and", "||", "or", "(!", "(not ", "->", "implies", "x = 0", "x := 0"),
		"document marks":            "%YAML 1.1\n---\n" + clean + "...\n---\n",
		"numbers in quotes":         replaced("N: 2", `N: "2"`, "initial: 1", "initial: '1'", "bound: 5", `bound: "5"`),
		"a tag for text":            replaced(`"no"`, "!!str no"),
		"bare on, off, null and 1":  replaced(`"on"`, "on", `"off"`, "off", `"no"`, "no", `"null"`, "null", `"1"`, "1"),
		"the same as keys":          replaced(`["on", "off", "no", "null", "1"]`, "{on: , off: null, no: ~, null: {}, 1: }"),
		"Right_Closed":              replaced("right-closed", "Right_Closed", "binary", "BINARY"),
		"short forms":               replaced("{go: binary}", "{go: }", "[x]", "x"),
		"statements in a list":      replaced("x = 0; n = 0", "[x = 0, n = 0]"),
		"statements with a comma":   replaced("x = 0; n = 0", `"x = 0, n = 0"`),
		"an anchor":                 replaced("guard: x >= 1 && n != 0, do", "guard: &g x >= 1 && n != 0, do", "x >= 1 && n != 0, send", "*g, send"),
		"merge keys": "x-base: &a {guard: x >= 1 && n != 0, to: 'on'}\nshared: &b {guard: false}\n" +
			replaced("guard: x >= 1 && n != 0", "<<: [*a, *b]"),
	}
}

func TestFilesAsPeopleTypeThemMeanTheSame(t *testing.T) {
	request := query.Request{Property: "p"}
	want := mustCompile(t, mustLoad(t, clean), request)
	for reason, text := range typedVariants(t) {
		t.Run(reason, func(t *testing.T) {
			if text == clean {
				t.Fatal("this is no variant")
			}
			if diff := cmp.Diff(want, mustCompile(t, mustLoad(t, text), request), meaning); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestAModelIsNamedAfterItsFile(t *testing.T) {
	n, err := spec.LoadFS(fstest.MapFS{"models/Door.YAML": {Data: []byte(`{"signals": ["open"]}`)}}, "models/Door.YAML")
	if want := `network "Door" (models/Door.YAML)`; err != nil || n.GomegaString() != want {
		t.Errorf("got %v, %v; want %s", n, err, want)
	}
}

// FuzzLoad checks that a file is either refused with a place, or gives properties that compile.
func FuzzLoad(f *testing.F) {
	f.Add(everyKey)
	for _, name := range []string{"corners", "delivery", "timer", "types"} {
		f.Add(readFile(f, "../testdata/protocols/"+name+".yaml"))
	}
	f.Add(block("guard: !busy && x > 1"))
	f.Add(flow("do: x = 0, y = 0, send: cd[1]"))
	for _, text := range typedVariants(f) {
		f.Add(text)
	}
	for _, name := range []string{"fischer", "token-ring", "assume", "stuck/late"} {
		f.Add(readFile(f, "../testdata/cases/"+name+".yaml"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, err := load(text)
		if err != nil {
			if placed := new(source.Error); !errors.As(err, &placed) || placed.Pos.File == "" {
				t.Fatalf("an error has no place: %v", err)
			}
			return
		}
		for _, p := range n.Properties {
			if _, err := n.Compile(query.Request{Property: p.Name}); err != nil && !strings.Contains(err.Error(), "expand to more than") {
				t.Fatalf("it loaded, but %v", err)
			}
		}
	})
}
