package spec_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/spec"
)

// withTransitions is a model that goes on at line 10, in its list of transitions.
const withTransitions = `constants: {N: 3}
variables: {busy: bool, n: 0..3, seen: {range: bool, index: 1..N}}
channels: {go: binary, cd: {index: 1..N}}
signals: [open]
automata:
  P:
    clocks: [x, y]
    locations: [idle, wait]
    transitions:
`

func flow(fields string) string {
	return withTransitions + "      - {from: idle, to: wait, " + fields + "}\n"
}

// block puts a field at line 12, column 9.
func block(field string) string {
	return withTransitions + "      - from: idle\n        to: wait\n        " + field + "\n"
}

// property puts a value at line 11, column 6.
func property(value string) string { return withTransitions + "properties:\n  p: " + value + "\n" }

func location(fields string) string {
	return "signals: [open]\nautomata:\n  P:\n    clocks: [x, y]\n    locations:\n      a: {" + fields + "}\n"
}

func declaring(lines string) string { return lines + "\nsignals: [s]\n" }

type mistakeCase struct{ reason, text, want string }

func runMistakes(t *testing.T, cases []mistakeCase) {
	for _, c := range cases {
		t.Run(c.reason, func(t *testing.T) {
			_, err := load(c.text)
			expectMistakes(t, err, "m.yaml"+c.want)
		})
	}
}

func TestWhereYAMLMisleadsTheErrorNamesTheCure(t *testing.T) {
	const tag = `YAML reads a leading "!" as a tag; put the whole value in quotes`
	runMistakes(t, []mistakeCase{
		{"a negated guard would vanish", block("guard: !busy"), ":12:16: " + tag},
		{"a negation and a space would be dropped", block("guard: ! busy"), ":12:16: " + tag},
		{"a negation after an anchor", block("guard: &g ! busy"), ":12:19: " + tag},
		{"a negation on the line after an anchor", block("guard: &g\n          ! busy"), ":12:…" + tag},
		{"a double negation", block("guard: !!busy"), ":12:16: " + tag},
		{"a negation in a conjunction", block("guard: !busy && x > 1"), ":12:16: " + tag},
		{"a negation in a disjunction", block("guard: !busy || x > 1"), ":12:16: " + tag},
		{"a negated group", block("guard: !(busy && x > 1)"), ":12:16: " + tag},
		{"a negation on its own line", block("guard:\n          !busy"), ":13:11: " + tag},
		{"a negation inside braces", flow("guard: !busy"), ":10:39: " + tag},
		{"a negation before another key", flow("guard: !busy, do: x = 0"), ":10:39: " + tag},
		{"a negated property", property("!F P.wait"), ":11:6: " + tag},
		{"a negated property alone", property("!busy"), ":11:6: " + tag},
		{"a negated assumption", declaring("assume:\n  - !s"), ":2:5: " + tag},
		{"a negated assumption inside brackets", declaring("assume: [!s]"), ":1:10: " + tag},
		{"a negated constant", declaring("constants:\n  A: true\n  B: ! A"), ":3:6: " + tag},
		{"a comma between statements", flow("do: x = 0, y = 0"), `:10:43: …"y = 0" became a key; separate statements with ";"`},
		{"a decimal comma inside braces", flow("guard: x <= 1,5"), ":10:46: …write a decimal with a point"},
		{"an index inside braces", flow("send: cd[1]"), ":10:40: …put the whole value in quotes"},
		{"a one-letter array inside braces", flow("guard: s[1]"), ":10:40: …put the whole value in quotes"},
		{"an interval inside braces", property("{formula: F[0,3] busy}"), ":11:17: …put the whole value in quotes"},
		{"an open interval inside braces", property("{formula: F(0,3) busy}"), `:11:20: …"3) busy" became a key`},
		{"a half-open interval inside braces", property("{formula: F(0,3] busy}"), ":11:19: …put the whole value in quotes"},
		{"an interval inside brackets", declaring("assume: [F(0,3) s]"), ":1:10: …put the whole value in quotes"},
		{"a tab", withTransitions + "\t- {from: idle, to: wait}\n", ":10:1: YAML cannot be indented with tabs"},
		{"a key given twice", block("guard: busy\n        guard: n > 0"), `:13:9: the key "guard" is given twice, first on line 12`},
		{"a misspelt key", block("gaurd: busy"), `:12:9: unknown key "gaurd"; did you mean "guard"?`},
		{"a misspelt key hides no declaration", strings.Replace(block("guard: x > 1"), "clocks", "clock", 1), `:7:5: …did you mean "clocks"?`},
		{"a key like no other", block("probability: 1"), `:12:9: unknown key "probability"; the keys here are do, for, from`},
		{"no space after a colon", flow("guard:busy"), `:10:32: YAML needs a space after the ":"`},
		{"no space after a colon in a block", block("guard:busy\n        do: x = 0"), `:12:14: YAML needs a space after the ":"`},
		{"Uppaal's sync", block("sync: go!"), `:12:9: unknown key "sync"; write "send: go"`},
		{"Uppaal's sync inside braces", flow("sync: go?"), `:10:…"receive: go"`},
		{"Uppaal's mark on a send", block("send: go!"), `:12:17: remove the "!"`},
		{"a second document", withTransitions + "---\nname: other\n", ":10:1: a second YAML document"},
		{"a block copied from Markdown", "```yaml\nsignals: [s]\n```\n", ":1:1: this is a fence from Markdown"},
		{"an empty file", "", ": the file is empty"},
		{"only comments", "# later\n---\n", ": the file is empty"},
		{"a list as the model", "- a\n", ":1:1: expected a model"},
		{"a list as a range", declaring("variables:\n  n: {range: [0, 3]}"), ":2:14: expected a range such as 0..3, not a list"},
		{"a list of properties", declaring("properties:\n  - G s"), ":2:3: expected a mapping of properties"},
		{"a line indented too far", block("  guard: busy"), ":12: this is not valid YAML"},
		{"a brace left open", flow("guard: busy") + "      - {from: idle\nproperties:\n  p: G busy\n", ":1…this is not valid YAML"},
		{"an alias of nothing", block("guard: *ready"), ":12: this is not valid YAML (unknown anchor 'ready'"},
		{"a mapping that merges itself", "&a {<<: *a}", ":1:1: this mapping merges itself"},
		{"a zero byte", "signals: [s]\x00", ": the file is not text"},
	})
}

func TestMistakesInExpressionsHaveTheirColumn(t *testing.T) {
	runMistakes(t, []mistakeCase{
		{"= for ==", block("guard: n = 1"), `:12:18: "=" assigns; write "==" to compare`},
		{"in quotes", block(`guard: "n = 1"`), ":12:19: "},
		{"after a symbol of several bytes", block("guard: n ≤ 1 ∧ bussy"), `:12:24: unknown name "bussy"; did you mean "busy"?`},
		{"in a folded text", block("guard: >-\n          busy &&\n            m > 1"), `:14:13: unknown name "m"`},
		{"in a list of statements", block("do:\n          - x = 0  # first\n          - m = 1"), `:14:13: unknown name "m"`},
		{"a chain", block("guard: 1 < x < 3"), ":12:22: comparisons do not chain; write 1 < x && x < 3"},
		{"a decimal comma", block("guard: x <= 1,5"), ":12:22: a decimal has a point, not a comma; write 1.5"},
		{"a decimal comma in a statement", block("do: x = 1,5"), ":12:18: a decimal has a point"},
		{"a decimal comma in an interval", property("F[0,1,5] busy"), ":11:11: a decimal has a point"},
		{"a signal is written", block("do: open = true"), ":12:13: open is a signal"},
		{"a variable as a channel", block("send: n"), ":12:15: n is a variable, not a channel"},
		{"an array of channels without an index", block("send: cd"), ":12:15: cd needs an index, as in cd[1]"},
		{"an index that nothing protects", block("guard: seen[N+1]"), ":12:22: index 4 is outside seen's range 1..3"},
		{"a location without its automaton", property("G idle"), `:11:8: unknown name "idle"; did you mean "P.idle"?`},
		{"a misspelt location", property("G P.idel"), `:11:10: P has no location or variable "idel"; did you mean "idle"?`},
		{"a point that is left out", property("F(2,2] busy"), `:11:7: the interval (2,2] is empty`},
		{"a temporal goal", property("{reach: F busy}"), ":11:14: a state to reach has no temporal operator"},
	})
}

func TestMistakesInDeclarations(t *testing.T) {
	const interleave = `set "semantics" to interleaved`
	runMistakes(t, []mistakeCase{
		{"nothing to check", "name: x", ": the model is empty"},
		{"a misspelt setting", declaring("edges: left-close"), `:1:8: unknown edges "left-close"; did you mean "left-closed"?`},
		{"liveness that contradicts itself", declaring("liveness: [none, weak-guard]"), ":1:…contradicts"},
		{"a name used twice", declaring("clocks: [t, t]"), ":1:13: the name t is declared twice"},
		{"a reserved name", declaring("clocks: [not]"), `:1:10: "not" is a reserved word`},
		{"a hyphen in a name", declaring("clocks: [my-clock]"), ":1:10: …write my_clock"},
		{"a list without brackets", declaring("clocks: x, y"), ":1:9: …as in [x, y]"},
		{"a later constant", declaring("constants: {A: B + 1, B: 1}"), `:1:16: unknown name "B"`},
		{"a bad constant is reported once", declaring("constants: {A: 1/0, B: A}\nvariables: {n: 0..B}\nassume: [n > 0]"), ":1:17: 1 / 0 divides by zero"},
		{"no range", declaring("variables: {n: {initial: 1}}"), ":1:13: a variable needs a range"},
		{"an empty range", declaring("variables: {n: 3..1}"), ":1:16: the range 3..1 is empty"},
		{"a range beyond 32 bits", declaring("variables: {n: 0..3000000000}"), ":1:16: …does not fit 32 bits"},
		{"an initial value out of range", declaring("variables: {n: {range: 1..3, initial: 0}}"), ":1:39: the initial value 0 is outside"},
		{"too few initial values", declaring("variables: {n: {range: 0..3, index: 1..3, initial: [1, 2]}}"), ":1:53: there are 2 initial values"},
		{"an unknown kind of channel", declaring("channels: {c: rendezvous}"), ":1:15: …use binary, broadcast or multicast"},
		{"an automaton without locations", "automata: {P: {}}", ":1:12: the automaton P has no locations"},
		{"an unknown location", withTransitions + "      - {from: idle, to: waits}", `:10:26: P has no location "waits"; did you mean "wait"?`},
		{"a transition without a source", withTransitions + "      - {to: idle}", `:10:9: a transition needs "from"`},
		{"one ampersand between conditions", flow("guard: busy & open"), `:10:44: "&" works on the bits of numbers; write "&&"`},
		{"sending and receiving", flow("send: go, receive: go"), ":10:51: a transition cannot both send and receive"},
		{"a label that is also a signal", location("labels: [open]"), ":6:20: the name open is declared twice"},
		{"an urgent location", location("urgent: true"), ":6:7: the location a is urgent…" + interleave},
		{"a committed location", location("committed: true"), ":6:7: the location a is committed…" + interleave},
		{"an urgent channel", declaring("channels: {c: {urgent: true}}"), ":1:12: the channel c is urgent…" + interleave},
		{"an invariant that stops time", location("invariant: x <= 0"), ":6:7: …lets no time pass…" + interleave},
		{"an invariant of one instant", location("invariant: x == 2"), ":6:7: …lets no time pass…" + interleave},
		{"an invariant with alternatives", location("invariant: x < 1 || y < 1"), ":6:28: an invariant can join clock comparisons only with &&"},
		{"an invariant on a signal", location("invariant: open && x < 1"), ":6:27: an invariant cannot read the signal open"},
		{
			"a clock on an urgent channel",
			strings.Replace(block("guard: x > 1\n        send: go"), "go: binary", "go: {urgent: true}", 1) + "semantics: interleaved",
			":12:18: a guard on an urgent channel cannot read a clock",
		},
		{"a mistake in a template is reported once", "automata: {P: {for: i in 1..9, locations: {a: {invariant: z < i}}}}", `:1:59: unknown name "z"`},
		{"expecting no answer", property("{formula: busy, expect: unknown}"), ":11:30: unknown is no answer"},
		{"a property that asks nothing", property("{bound: 3}"), `:11:3: the property "p" asks nothing`},
		{"a property that asks twice", property("{formula: busy, reach: busy}"), ":11:3: …has both"},
		{"a bound of nothing", property("{formula: busy, bound: 0}"), ":11:29: expected a number of steps"},
		{"a property sets an unknown constant", property("{formula: busy, constants: {M: 1}}"), `:11:37: the model has no constant "M" to set; did you mean "N"?`},
		{"a property's constant breaks the model", strings.Replace(property("{formula: busy, constants: {N: 0}}"), "cd: {index: 1..N}", "", 1),
			`:2:…the range 1..0 is empty…(under the settings of the property "p")`},
		{"sampling without a period", declaring("sampling: {time: bi-infinite}"), ":1:18: sampling has no period"},
		{"a period of nothing", declaring("sampling: 0"), ":1:11: the period of sampling must be above 0"},
	})
}

func TestAllMistakesComeAtOnceInTheOrderOfTheFile(t *testing.T) {
	_, err := load("properties: {p: G bussy}\n" + block("gaurd: m > 1\n        do: x = y") + "edges: open\n")
	expectMistakes(t, err, "m.yaml:1:19: unknown name", "m.yaml:13:9: unknown key", "m.yaml:13:16: unknown name",
		"m.yaml:14:17: a clock can be set only to a number", "m.yaml:15:8: unknown edges")
	if placed := new(source.Error); !errors.As(err, &placed) || placed.Pos.Line != 1 {
		t.Errorf("the error does not unwrap to its first mistake: %#v", err)
	}
}

func TestMistakesAreCapped(t *testing.T) {
	text := withTransitions
	for i := range 100 {
		text += fmt.Sprintf("      - {from: idle, to: wait, guard: missing%d}\n", i)
	}
	_, err := load(text)
	if lines := strings.Split(err.Error(), "\n"); len(lines) != 21 || !strings.Contains(lines[20], "there are more mistakes") {
		t.Errorf("got %v", err)
	}
}

func TestMistakesInGoValuesHaveTheirPath(t *testing.T) {
	n := &spec.Network{
		Semantics: "parallel",
		Variables: []spec.Variable{{Name: "n"}},
		Automata: []spec.Automaton{{
			Name:        "P",
			Clocks:      []string{"x", "2"},
			Locations:   []spec.Location{{Name: "idle"}},
			Transitions: []spec.Transition{{From: "idle", To: "idle"}, {From: "idle", To: "idel", Guard: "x > 1 && z"}},
		}},
	}
	_, err := n.Compile(query.Request{Formula: "G P.busy"})
	expectMistakes(t, err,
		`mistakes_test.go:…: Semantics: unknown semantics "parallel"`,
		"mistakes_test.go:…: Variables[0].Range: a variable needs a range",
		`mistakes_test.go:…: Automata[0].Clocks[1]: "2" is not a name`,
		`mistakes_test.go:…: Automata[0].Transitions[1].To: P has no location "idel"`,
		`mistakes_test.go:…: Automata[0].Transitions[1].Guard: unknown name "z"`,
		`formula: column 5: P has no location or variable "busy"`)
}

func TestMistakesInOptionsAndRequests(t *testing.T) {
	text := property("G busy")
	_, err := load(text, spec.Set("n", 4))
	expectMistakes(t, err, `m.yaml: the model has no constant "n" to set; did you mean "N"?`)
	_, err = load(text, spec.Set("N", "4 +"))
	expectMistakes(t, err, "the value given for N: column 4: the text ends")
	_, err = load(text, spec.Queries("m.q"))
	expectMistakes(t, err, "m.yaml: a file of queries goes with an Uppaal or TACK model")
	if _, err = spec.Load("missing.yaml"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}

	n := mustLoad(t, text)
	_, err = n.Compile(query.Request{Property: "q"})
	expectMistakes(t, err, `network "m" (m.yaml) has no property "q"; did you mean "p"?`)
	_, err = n.Compile(query.Request{Formula: " "})
	expectMistakes(t, err, "the formula is empty")
	_, err = n.Compile(query.Request{Property: "p", Settings: query.Settings{Constants: map[string]string{"K": "1"}}})
	expectMistakes(t, err, `m.yaml: the model has no constant "K"`)
	n.Properties = append(n.Properties, spec.Property{Name: "p", Formula: "true"})
	_, err = n.Compile(query.Request{Property: "p"})
	expectMistakes(t, err, `m.yaml:11:3: two properties are named "p"`)
	_, err = (*spec.Network)(nil).Compile(query.Request{Formula: "true"})
	expectMistakes(t, err, "the network is nil")
}
