package spec_test

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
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

func encode(t testing.TB, e encoding.Encoding, text string) string {
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func typedVariants(t testing.TB) map[string]string {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	curly := replaced(`"G`, "“G", `1)"`, "1)”", `"off"`, "‘off’", `"no"`, "„no“")
	return map[string]string{
		"a byte-order mark":         "\ufeff" + clean,
		"UTF-16 with CRLF":          encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced("\n", "\r\n")),
		"Latin-1":                   encode(t, charmap.ISO8859_1, clean),
		"typographic quotes":        curly,
		"Windows-1252":              encode(t, charmap.Windows1252, curly),
		"accents as separate marks": replaced("  Café", "  Cafe\u0301", "Café.1", "Cafe\u0301.1"),
		"spaces that do not break":  replaced(" ", "\u00a0"),
		"symbols from a paper":      replaced(">=", "≥", "<=", "≤", "!=", "≠", "&&", "∧", "||", "∨", "!", "¬", "->", "→", "inf", "∞"),
		"words for symbols":         replaced("&&", "and", "||", "or", "(!", "(not ", "->", "implies", "x = 0", "x := 0"),
		"document marks":            "%YAML 1.1\n---\n" + clean + "...\n---\n",
		"YAML 1.2":                  "# A comment.\n%YAML 1.2\n---\n" + clean,
		"a comment in GBK":          encode(t, simplifiedchinese.GBK, "# 互斥协议\n") + clean,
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

func TestCapitalBooleansAreBooleansUnlessDeclared(t *testing.T) {
	const model = `
constants: {LAZY: false, EAGER: true}
variables: {busy: {range: bool, index: 1..2, initial: [true, false]}}
automata: {P: {locations: [a], transitions: [{from: a, guard: true, do: "busy[1] = false || LAZY"}]}}
properties: {p: "G (busy[2] -> EAGER && true)"}`
	request := query.Request{Property: "p"}
	ignoreText := cmp.FilterPath(func(p cmp.Path) bool { return p.Last().String() == ".Text" }, cmp.Ignore())
	want := mustCompile(t, mustLoad(t, model), request)
	for _, capitals := range []*strings.Replacer{
		strings.NewReplacer("true", "True", "false", "False"), strings.NewReplacer("true", "TRUE", "false", "FALSE"),
	} {
		if diff := cmp.Diff(want, mustCompile(t, mustLoad(t, capitals.Replace(model)), request), meaning, ignoreText); diff != "" {
			t.Error(diff)
		}
	}
	own := mustLoad(t, "constants: {TRUE: 7}\nvariables: {n: {range: 0..9, initial: TRUE}}\nautomata: {P: {locations: [a]}}")
	if got := mustCompile(t, own, query.Request{Formula: "true"}).Net.Variables[0].Initial; got != 7 {
		t.Errorf("the constant TRUE is %d, want 7", got)
	}
}

func TestAnAnchorExcusesAnUnknownKeyOnlyIfTheModelUsesIt(t *testing.T) {
	sample := readFile(t, "../testdata/faults/files/anchored-unknown-key.yaml")
	for _, unused := range []string{"", "x-note: *i"} {
		_, err := load(sample + unused)
		expectMistakes(t, err, `m.yaml:3:1: unknown key "invariants"`)
	}
	for _, used := range []string{"assume: *i", "x-all: &all {assume: *i}\n<<: *all"} {
		if got := mustLoad(t, sample+used).Assume; len(got) != 1 || got[0] != "G P.a" {
			t.Errorf("%s: the model assumes %q", used, got)
		}
	}
}

func TestAnEncodingThatIsNotReadIsNamedAsTheCause(t *testing.T) {
	for _, c := range []struct {
		encoding encoding.Encoding
		names    []string
	}{
		{japanese.ShiftJIS, []string{"待機", "アイドル", "まち", "送信中"}},
		{japanese.EUCJP, []string{"待機", "アイドル"}},
		{japanese.ISO2022JP, []string{"待機"}},
		{simplifiedchinese.GBK, []string{"等待", "空闲"}},
		{traditionalchinese.Big5, []string{"等待", "閒置"}},
		{korean.EUCKR, []string{"대기"}},
		{charmap.Windows1251, []string{"ожидание"}},
		{charmap.KOI8R, []string{"ожидание"}},
		{charmap.ISO8859_7, []string{"αναμονή"}},
	} {
		for _, name := range c.names {
			_, err := load(encode(t, c.encoding, "automata:\n  P: {locations: ["+name+"]}\n"))
			expectMistakes(t, err, "m.yaml:2:19: …Shift JIS…save it as UTF-8")
		}
	}
	_, err := load(encode(t, japanese.ShiftJIS, "signals: [a]\n# 信号、ひとつ。\n"))
	expectMistakes(t, err, "m.yaml:2:3: …save it as UTF-8")
	xta := encode(t, japanese.ShiftJIS, "\nprocess P() { state 待機; init 待機; }\nsystem P;")
	_, err = spec.LoadFS(fstest.MapFS{"m.xta": {Data: []byte(xta)}}, "m.xta")
	expectMistakes(t, err, "m.xta:2:21: …save it as UTF-8")
}

func TestOnlyVersionsOfYAMLThatExistAreRead(t *testing.T) {
	_, err := load("%YAML 2.0\n---\n" + clean)
	expectMistakes(t, err, "m.yaml:1:7: this version of YAML is not supported")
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
	protocols, _ := filepath.Glob("../testdata/protocols/*.yaml")
	for _, file := range protocols {
		f.Add(readFile(f, file))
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
