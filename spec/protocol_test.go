package spec_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

// talking is a model that goes on at line 13, in its list of transitions.
const talking = `constants: {N: 2}
types: {Id: 1..N, Phase: {enum: [empty, full]}, Mood: {enum: [calm, cross]}, Slot: {struct: {phase: Phase, by: Id}}}
variables: {n: 0..3, slot: Slot, mood: Mood}
channels: {go: binary}
networks: {net: {delay: 1..2, messages: {Ask: {term: 0..3}}}}
functions: "func bump() bool { n++; return true }; func ask() bool { send Ask(1) to P; return true }"
automata:
  P:
    for: i in Id
    clocks: {x: , y: {drift: 0.1}}
    locations: [idle, wait]
    transitions:
`

func saying(fields string) string { return talking + "      - {from: idle, " + fields + "}\n" }

func networking(fields string) string { return declaring("networks: {net: {" + fields + "}}") }

func defining(functions string) string {
	return "variables: {n: 0..3}\nfunctions: |\n  " + functions + "\nautomata: {P: {locations: [a], transitions: [{from: a, do: f()}]}}\n"
}

func TestMistakesInProtocols(t *testing.T) {
	runMistakes(t, []mistakeCase{
		{"a location in a list", talking + "      - {from: [idle, wiat]}", `:13:23: P has no location "wiat"; did you mean "wait"?`},
		{"a location listed twice", talking + "      - {from: [idle, idle]}", ":13:23: the location idle is listed twice"},
		{"an event named as a location", saying("name: wait"), ":13:28: wait names both an event and a location"},
		{"an event in a guard", saying(`name: e, guard: "P[1].e"`), ":13:39: P[1].e is an event, which only a formula can read"},
		{"a count of no event", talking + "properties: {p: 'G count[0,1] P[1].idle <= 1'}", ":13:31: P[1].idle is no event"},
		{"a count that is not compared", saying("name: e") + "properties: {p: 'G count[0,1] P[1].e'}", ":14:20: a count over time can only be compared"},
		{"a count against a variable", saying("name: e") + "properties: {p: 'G count[0,1] P[1].e <= n'}", ":14:41: n is not constant"},
		{"two enums", saying("guard: slot.phase == calm"), ":13:40: …mixes the types Phase and Mood; use one of empty, full"},
		{"an enum of another type assigned", saying("do: mood = full"), ":13:33: …mixes the types Mood and Phase"},
		{"a number outside an enum", saying("guard: mood != 7"), ":13:34: mood != 7 compares a value of Mood with 7, which is none; use one of calm, cross"},
		{"a constant outside an enum", saying("guard: N == mood"), ":13:31: …a value of Mood with 2"},
		{"an index compared with an automaton", saying(`guard: "i == P[1]"`), ":13:35: P[1] has no value of its own"},
		{"an unknown field", saying("do: slot.phas = full"), `:13:31: slot has no field "phas"; did you mean "phase"?`},
		{"a field of a literal", saying(`do: "slot = Slot{bye: 1}"`), `:13:39: …has no field bye; did you mean "by"?`},
		{"a type without a form", declaring("types: {T: {index: 1..2}}"), ":1:9: the type T needs one of"},
		{"an unknown type", declaring("types: {Id: 1..2}\nvariables: {a: Idd}"), `:2:16: unknown name "Idd"; did you mean "Id"?`},
		{"a clock in an if", saying(`do: "if x > 1 { n = 0 }"`), ":13:32: x > 1 reads a clock, which a statement cannot"},
		{"an open block", saying(`do: "if n > 1 { n = 0"`), `:13:36: this "{" is never closed`},
		{"a declaration that hides a variable", saying(`do: "if n > 1 { n := 0; mood = n }"`), `:13:38: inside a block ":=" declares a new n, which would hide the model's; write "n = ..."`},
		{"a declaration that hides a clock", saying(`do: "for j in Id { x := 0 }"`), ":13:41: …a new x, which would hide"},
		{"a misspelt assignment", saying("do: mod := calm"), `:13:26: mod is declared here and not used; did you mean "mood"?`},
		{"a local that only counts", saying(`do: "if n > 1 { by := 0; by++; slot.by = slot.by }"`), ":13:38: by is declared here and not used"},
		{"a local with a mistake", saying("do: t := nn; n = t"), `:13:31: unknown name "nn"`},
		{"a return in a transition", saying("do: return"), ":13:26: only a function can return"},
		{"a guard that changes something", saying("guard: bump()"), ":6:32: a guard must not change n"},
		{"a guard that sends", saying("guard: ask()"), ":6:70: a guard must not send a message"},
		{"a misspelt message", saying("do: send Aks(1) to P"), `:13:31: there is no message "Aks"; did you mean "Ask"?`},
		{"a missing field", saying("do: send Ask to P"), ":13:31: Ask needs a value for each of its fields; write Ask(term)"},
		{"no receiver", saying("do: send Ask(1)"), `:13:37: …expected "to" and an automaton`},
		{"a receiver that is no automaton", saying("do: send Ask(1) to n"), ":13:41: n is no automaton"},
		{"a receiver out of range", saying(`do: "send Ask(1) to P[3]"`), ":13:44: index 3 is outside P's range 1..2"},
		{"a message under the key send", saying("send: Ask"), ":13:28: Ask is a message, which a statement sends"},
		{"a channel in a send statement", saying("do: send go to P"), ":13:31: go is a channel, not a message"},
		{"a pattern to receive", saying("receive: Ask(t), do: n = t"), `:13:31: a transition receives a message by its name alone; write "receive: Ask", and read Ask.term`},
		{"a list to receive", saying("receive: [Ask, go]"), ":13:31: expected one name (for several, write a transition for each)"},
		{"a choice to receive", saying("receive: Ask || go"), ":13:35: a transition receives one message; write a transition for each"},
		{"a message in a loss", networking("delay: 1..2, loss: Ask, messages: {Ask: }"), ":1:37: a loss cannot depend on the message"},
		{"a field in a loss", networking("delay: 1..2, loss: Ask.n == 1, messages: {Ask: {n: 0..1}}"), ":1:37: a loss cannot depend on the message"},
		{"a message in a formula", saying("name: hear, receive: Ask") + "properties: {p: F Ask}", ":14:19: Ask is a message, which a formula cannot see; use the name of the transition that receives it, as in P[1].hear"},
		{"a message without an event", saying("receive: Ask") + "properties: {p: F Ask}", `:14:19: Ask is a message, which a formula cannot see; give the transition that receives it a name, such as "name: gotAsk", and write P[1].gotAsk`},
		{"next", saying("to: wait") + "properties: {p: G X n == 0}", ":14:19: X is no temporal operator; there is no next operator"},
		{"next as a call", saying("to: wait") + "properties: {p: G X(n == 0)}", `:14:19: unknown name "X"; there is no next operator`},
		{"weak until", saying("to: wait") + "properties: {p: n == 0 W n == 1}", `:14:24: there is no weak until; for a W b, write "(a U b) || G a"`},
		{"a field outside its transition", saying("guard: Ask.term > 0"), `:13:29: Ask is a message, which only a transition with "receive: Ask" can read`},
		{"an unknown field of a message", saying("receive: Ask, guard: Ask.tern > 0"), `:13:47: Ask has no field "tern"; did you mean "term"?`},
		{"writing a field", saying("receive: Ask, do: Ask.term = 1"), ":13:40: Ask.term is"},
		{"deferring what is no message", strings.Replace(talking, "[idle, wait]", "{idle: {defers: [Asks]}}", 1), `:11:33: there is no message "Asks"`},
		{"no delay", networking("messages: [M]"), ":1:12: the network net has no delay"},
		{"no messages", networking("delay: 1..2"), ":1:12: the network net has no messages"},
		{"a delay backwards", networking("delay: 2..1, messages: [M]"), ":1:25: the delay 2..1 is empty"},
		{"a delay as a list", networking("delay: [1, 2], messages: [M]"), ":1:25: expected a range such as 1ms..10ms"},
		{"an unknown order", networking("delay: 1, order: lifo, messages: [M]"), `:1:35: unknown order "lifo"`},
		{"a probability of loss", networking("delay: 1, loss: 0.1, messages: [M]"), ":1:34: loss is a condition and not a probability"},
		{"a field called from", networking("delay: 1, messages: {M: {from: 1..2}}"), ":1:43: every message has the field from"},
		{"messages in simultaneous steps", "semantics: simultaneous\n" + networking("delay: 1, messages: [M]"), `:2:12: …set "semantics" to interleaved`},
		{"a drift in percent", declaring("clocks: {x: {drift: 5}}"), ":1:21: a drift is a fraction"},
		{"a difference of drifting clocks", saying("guard: x - y < 1"), ":13:35: P[1].y drifts, so its difference"},
		{"a drifting clock set ahead", saying("do: y = 1"), ":13:30: P[1].y drifts, so it can be set only to 0"},
		{"recursion", defining("func f() { f() }"), ":3:14: f calls itself"},
		{"a missing return", defining("func f() int { if n > 0 { return 1 } }"), ":3:8: f can reach its end without a result"},
		{"a parameter without a type", defining("func f(a) {}"), ":3:11: the parameter a has no type"},
		{"a name in a function that is never called", defining("func f() {}\n  func g() { m = 1 }"), `:4:14: unknown name "m"`},
		{"a break in a switch", defining("func f() { for { switch n { case 1: break } } }"), ":3:39: a case ends by itself"},
		{"a comment that swallows a line", "functions: >\n  func f() {} // none\n  func g() {}\nsignals: [s]", ":2:15: YAML joins these lines"},
	})
}

func TestPastALimitOfProtocolsComesARefusal(t *testing.T) {
	const parts = "…expand to more than 3000000 parts"
	runMistakes(t, []mistakeCase{
		{"capacity", networking("delay: 1, capacity: 101, messages: [M]"), ":1:38: the capacity is 101; give one from 1 to 100"},
		{"links", strings.Replace(saying("do: send Ask(1) to P"), "N: 2", "N: 2000", 1), ":" + parts},
		{"a count", saying("name: e") + "properties: {p: 'G count[0,1] P[1].e <= 1001'}", ":14:41: on a model, a count can be compared with at most 1000"},
		{"an array of arrays", declaring("variables: {a: {range: bool, index: [1..1000, 1..1000]}}"), ":1:…more than the limit of 100000"},
		{"nested types", declaring("types:\n  T0: bool\n" + numbered(33, "  T%[2]d: {struct: {f: T%[1]d}}\n")), ":35:…more than 32 deep"},
		{"nested blocks", defining("func f() { " + strings.Repeat("if n > 0 { ", 201) + strings.Repeat("}", 202)), ":3:…nested more than 200 deep"},
		{"nested calls", defining("func f() { g0() }; func g201() {}; " + numbered(201, "func g%d() { g%d() }; ")), ":3:…more than 200 deep"},
		{"calls that double", defining("func f() { g0() }; func g40() { n = 1 }; " + numbered(40, "func g%[1]d() { g%[2]d(); g%[2]d() }; ")), ":" + parts},
		{
			"transitions from everywhere",
			"automata: {P: {locations: [" + numbered(2000, "l%[1]d_%[2]d, ") + "], transitions: [" + strings.Repeat(`{from: "*"}, `, 2000) + "]}}", ":" + parts,
		},
	})
}

func TestWarningsOfProtocols(t *testing.T) {
	const exchange = "      - {from: idle, to: wait, do: send Ask(1) to P}\n      - {from: wait, receive: Ask}\n"
	losing := func(loss string) string {
		return strings.Replace(talking, "1..2,", "1..2, loss: '"+loss+"',", 1) + exchange
	}
	guarding := func(guard string) string {
		return talking + strings.Replace(exchange, "receive: Ask", "receive: Ask, guard: '"+guard+"'", 1)
	}
	for name, test := range map[string]struct{ text, want string }{
		"a loss on no link":        {losing("from == 3"), "m.yaml:5:43: from == 3 is false for every sender and receiver, so no message is lost; name the automaton, as in from == P[1]"},
		"a loss on no pair":        {losing("N > 1 && n > 0 && from == P[1] && !(to != 1)"), "is false for every sender and receiver"},
		"a loss on one link":       {losing("from == 2"), ""},
		"a loss that is off":       {losing("N > 2 && from == 2"), ""},
		"a loss without indices":   {strings.NewReplacer("for: i in Id", "", "to P", "to Q", "{from: wait, receive: Ask}", "{from: wait}\n  Q: {locations: [q], transitions: [{from: q, receive: Ask}]}").Replace(losing("from == N")), "as in from == P,"},
		"a loss beyond N":          {losing("from > N"), ""},
		"a guard for no sender":    {guarding("x > 1 && Ask.from == 0"), "m.yaml:14:50: x > 1 && Ask.from == 0 is false for every sender, so this transition is never taken"},
		"a guard for one instance": {guarding("Ask.from < i"), ""},
		"a guard that is off":      {guarding("N > 2 && Ask.from == 1"), ""},
		"none":                     {talking + exchange, ""},
		"nobody receives":          {saying("to: wait, do: send Ask(1) to P"), "m.yaml:13:36: P never receives Ask, so it is always dropped"},
		"nobody sends or hears":    {saying("to: wait"), "m.yaml:5:42: nobody receives Ask"},
		"nobody sends":             {strings.Replace(saying("to: wait, receive: Ask"), "send Ask(1) to P;", "", 1), "m.yaml:13:41: nothing sends Ask"},
		"a constant stops sends":   {talking + strings.Replace(exchange, "send Ask(1) to P", `"if N > 5 { send Ask(1) to P }"`, 1), ""},
		"a stale guard": {
			talking + exchange + "      - {from: idle, send: go, do: n = 1}\n      - {from: idle, receive: go, guard: n == 1}\n",
			"m.yaml:16:9: the guard n == 1 reads n as it was before P[2] writes it in the same move",
		},
		"a local that hides": {defining("func f() { n := 1 }"), "m.yaml:3:14: this declares a new n, which hides the model's"},
	} {
		warnings := mustCompile(t, mustLoad(t, test.text), query.Request{Formula: "true"}).Warnings
		if got := fmt.Sprint(warnings); len(warnings) != min(len(test.want), 1) || !strings.Contains(got, test.want) {
			t.Errorf("%s: got %s, want %q", name, got, test.want)
		}
	}
}

func TestAMistakeInAProtocolFromGoHasItsPath(t *testing.T) {
	n := &spec.Network{
		Signals:       []string{"s"},
		ClockSettings: []spec.ClockSetting{{Name: "x", Drift: "0.1"}},
		Networks:      []spec.MessageNetwork{{Name: "net", Delay: "1..2", Messages: []spec.Message{{Name: "M", Fields: []spec.Field{{Name: "f", Range: "T"}}}}}},
	}
	var paths []string
	for _, mistake := range spec.Errors(n.Validate()) {
		paths = append(paths, mistake.Path)
	}
	if want := "[ClockSettings[0] Networks[0].Messages[0].Fields[0].Range]"; fmt.Sprint(paths) != want {
		t.Errorf("got %v, want %s", paths, want)
	}
}

func TestALinkHasOnlyTheSlotsThatACheckAsksFor(t *testing.T) {
	n := mustLoad(t, strings.Replace(saying("do: send Ask(1) to P"), "delay: 1..2", "delay: 1..2, capacity: 9", 1))
	slots := query.Slots{}
	var sizes []int
	for grew := true; grew; {
		link := &mustCompile(t, n, query.Request{Formula: "true", Slots: slots}).Net.Links[0]
		sizes = append(sizes, len(link.Slots))
		grew = slots.Grow(link)
	}
	if fmt.Sprint(sizes) != "[1 2 3 4 6 9]" {
		t.Errorf("got %v", sizes)
	}
}

func TestWhatGoHasAndAModelHasNotGetsItsCure(t *testing.T) {
	inBody := func(body string) string { return defining("func f() { " + body + " }") }
	runMistakes(t, []mistakeCase{
		{"a chain after a count", saying(`guard: "count (j in Id) mood == calm <= 1"`), ":13:46: count takes one operand; put its condition in parentheses"},
		{"a count of a number", saying(`guard: "count (j in Id) n > 1"`), ":13:46: count takes one operand, and n is a number"},
		{"an enum before its value", saying("do: mood = Mood.calm"), ":13:33: Mood is an enum, whose values stand alone; write one of calm, cross"},
		{"a conversion out of range", saying("do: mood = Mood(2)"), ":13:33: 2 is no value of Mood"},
		{"a named argument", saying(`do: "send Ask(term: 1) to P"`), ":13:36: …as in send Ask{term: 1}"},
		{"a misspelt field", saying(`do: "send Ask{tern: 1} to P"`), `:13:36: …did you mean "term"?`},
		{"no longest delay", networking("delay: 0..inf, messages: [M]"), ":1:28: a delay needs an end"},
		{"a percentage", networking("delay: 1, loss: 10%, messages: [M]"), ":1:36: there are no percentages"},
		{"a swap", inBody("n, m = m, n"), ":3:15: a statement sets one variable"},
		{"a panic", inBody(`panic("no")`), ":3:14: there is no panic; write assert(c)"},
		{"and not", inBody("n = n &^ 1"), ":3:20: …write a - (a & b)"},
		{"a sized type", inBody("var m uint8"), ":3:20: …a range such as 0..3"},
		{"a local pointer", inBody("p := &n"), ":3:19: only a parameter can be a pointer"},
		{"fallthrough", inBody("switch n { case 0: fallthrough }"), `:3:33: there is no "fallthrough"`},
		{"a label", inBody("outer: for { }"), ":3:14: there are no labels"},
		{"elements of a number", inBody("for i, y := range n { }"), ":3:32: n is no array of values"},
		{"the length of a number", inBody("n = len(n)"), ":3:22: n is no array"},
		{"clearing a number", inBody("clear(n)"), ":3:20: clear takes one array or struct"},
		{"a method", defining("func (s S) g() {}; func f() {}"), ":3:8: there are no methods"},
		{"a named result", defining("func f() (m int) { return }"), ":3:13: a result has no name"},
		{"a constant", defining("const K = 1; func f() {}"), `:3:3: …declare the name under "constants"`},
	})
}

func TestAnIndexWithAnEffectIsNeverComputedTwice(t *testing.T) {
	const text = `variables: {n: 0..2, a: {range: 0..9, index: 0..2}}
functions: |
  func next() int { n++; return n }
  func same() int { k := n; return k }
automata:
  P: {for: i in 0..2, variables: {v: 0..2}, locations: [l]}
  Q: {locations: [l], transitions: [{from: l, do: "%s"}]}
`
	for statement, refused := range map[string]bool{
		"a[next()] += 1": true, "a[next()]++": true, "n = P[next()].v": true,
		"a[next()] = 1": false, "a[same()]++": false, "n = P[same()].v": false,
	} {
		_, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: fmt.Appendf(nil, text, statement)}}, "m.yaml")
		if (err != nil) != refused || refused && !strings.Contains(err.Error(), "would be computed twice") {
			t.Errorf("%s: got %v", statement, err)
		}
	}
}
