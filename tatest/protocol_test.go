package tatest_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestProtocolsOnEveryRun(t *testing.T) {
	t.Parallel()
	paths, err := tatest.Glob("../testdata/protocols/*.yaml")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		strict := tatest.Strict()
		if strings.HasSuffix(path, "corners.yaml") {
			strict = nil // it lets an invariant refuse a message, which rightly has a warning
		}
		tatest.Run(t, path, tatest.WithSolver("none"), strict)
	}
}

func TestProtocolsOnASolver(t *testing.T) {
	smttest.Solver(t, "")
	t.Parallel()
	for _, name := range []string{"ping", "busy", "delivery", "flood", "types", "breaker", "corners"} {
		tatest.Run(t, "../testdata/protocols/"+name+".yaml", tatest.WithBound(9), tatest.WithEncoding(tatest.Arithmetic))
	}
}

func loadText(t *testing.T, yaml string) *spec.Network {
	t.Helper()
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(yaml)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return net
}

func checkText(t *testing.T, yaml, formula string) *tatest.Result {
	t.Helper()
	result, err := tatest.Check(t.Context(), loadText(t, yaml), formula)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAPassThatIsTrueByConstructionHasAWarning(t *testing.T) {
	const text = `networks: {net: {delay: 30..40, messages: {Go: }}}
automata:
  A:
    locations: {a: {urgent: true}, b: }
    transitions: [{name: ask, from: a, to: b, do: send Go to B}]
  B:
    for: i in 1..2
    clocks: [x]
    locations: {idle: , busy: {invariant: x <= 20}}
    transitions:
      - {name: start, from: idle, to: busy, receive: Go, %s}
      - {name: stop, from: busy, to: idle}
`
	const sets = "do: x = 0"
	for _, test := range []struct{ rest, formula, want string }{
		{"", "G !B[1].busy", "m.yaml:11:9: this transition does not set B.x, so the invariant of busy, x <= 20, may keep"},
		{"guard: x <= 20", "G !B[1].busy", ""},
		{sets, "!B[1].busy", "no temporal operator"},
		{sets, "H !B[1].busy", ""},
		{sets, "G !(B[1].stop && B[1].busy)", "B[1].stop is true only in the state that its move enters"},
		{sets, "G (B[1].stop -> !B[1].busy)", "B[1].stop is true only in the state that its move enters"},
		{sets, "G !(B[1].start && B[2].start)", "are separate moves"},
		{sets, "G !(B[1].start && A.a)", ""},
		{sets, "G (!B[1].start || !B[2].start)", "are separate moves"},
		{sets, "G forall (i in 1..2, j in 1..2) (i != j -> !(B[i].start && B[j].start))", "are separate moves"},
		{sets, "G forall (i in 1..2) (B[i].start -> !exists (j in 1..2) j != i && B[j].start)", "are separate moves"},
		{sets, "G (B[1].start -> !(B[2].start || B[1].idle) && B[1].busy)", ""},
		{sets, "G count (j in 1..2) B[j].start <= 1", "this count is never above 1"},
		{sets, "G (B[1].start -> count (j in 1..2) B[j].start >= 1)", ""},
		{sets, "G count (j in 1..2) B[j].busy <= 2", ""},
		{sets, "G (exists (j in 1..2) B[j].start -> F[0,1] A.a)", "write (exists (j in 1..2) B[j].start) -> F[0,1] A.a with the parentheses"},
		{sets, "G (exists (j in 1..2) B[j].start -> F[0,20] B[j].stop)", "write forall"},
		{sets, "G ((exists (j in 1..2) B[j].start) -> O A.ask)", ""},
		{sets, "G (B[1].start -> F[0,5] B[1].start)", "write F(0,5] B[1].start"},
		{sets, "G (B[1].start && A.b -> O exists (j in 1..2) B[j].start)", "its own answer"},
		{sets, "G (!B[1].start || count[0,5] B[1].start >= 1)", "write count(0,5] B[1].start >= 1"},
		{sets, "G (B[1].busy -> F A.a || F B[1].busy)", "name what must follow it"},
		{sets, "G forall (i in 1..2, j in 1..2) (B[i].start -> F B[j].start || O B[j].start)", ""},
		{"guard: x < 30, " + sets, "G count[0,5] B[1].start <= 1", "B[1].start can never happen"},
		{"guard: x < 30, " + sets, "G count[0,5] B[1].start <= 0", ""},
		{sets, "G count[0,5] B[1].start <= 1", ""},
		{sets, "G forall (i in 1..2) forall (j in 1..2) !(B[i].stop && B[j].busy && B[j].x > 20)", ""},
	} {
		result := checkText(t, fmt.Sprintf(text, test.rest), test.formula)
		if got := fmt.Sprint(result.Warnings); result.Verdict != tatest.Holds || len(result.Warnings) != min(len(test.want), 1) || !strings.Contains(got, test.want) {
			t.Errorf("%s: got %s with %s, want %q", test.formula, result.Verdict, got, test.want)
		}
	}
	if got := checkText(t, fmt.Sprintf(text, ""), "F B[1].busy").String(); !strings.Contains(got, "dropped: to take it would break an invariant") {
		t.Errorf("got %s", got)
	}
}

// Each body runs once, with k = 3 and a = {4, 5, 6} in the state, and must return what Go would.
func TestFunctionsComputeWhatGoDoes(t *testing.T) {
	const text = `semantics: interleaved
types: {Id: 1..3, Colour: {enum: [red, green, blue]}, Pair: {struct: {p: 0..9, q: 0..9}}, Row: {range: 0..9, index: Id}}
variables:
  k: {range: 0..9, initial: 3}
  a: {range: Row, initial: [4, 5, 6]}
  grid: {range: 0..9, index: [Id, 1..2], initial: [[1, 2], [3, 4], [5, 6]]}
  pairs: {range: Pair, index: Id, initial: {q: 7}}
  table: {range: Pair, index: Id, const: true, initial: [{p: 1, q: 2}, {p: 3, q: 4}, {p: 5, q: 6}]}
  result: -999..999
functions: |
  func run() int {
    %s
  }
  func twice(n int) int { return 2 * n }
  func inc(n *int) {
    old := *n
    *n = old + 1
  }
  func next(p *int) int { *p++; return *p }
  func swapped(x Pair) Pair { return Pair{x.q, x.p} }
automata: {P: {locations: [start, done], transitions: [{from: start, to: done, do: result = run()}]}}
`
	for body, want := range map[string]int{
		"t := 0; for i := 0; i < k; i++ { t += i }; return t":                                         3,
		"t := 0; for i := range k + 2 { t += i }; return t":                                           10,
		"t := 0; for j in 1..k { t += a[j] }; return t":                                               15,
		"t := 0; for j := range a { if a[j] == 5 { continue }; t += a[j] }; return t":                 10,
		"t := 0; for j in Id { if a[j] == 5 { break }; t += a[j] }; return t":                         4,
		"t := 0; for { t++; if t%2 == 0 { continue }; if t > k { break } }; return t":                 5,
		"t := 0; for i in Id { for j in Id { if j > i && k > 0 { break }; t++ }; t += 10 }; return t": 36,
		"t := 0; for j in 1..1000 { if j > k { break }; t += j }; return t":                           6,
		"for j in Id { if a[j] > 4 { return j } }; return 0":                                          2,
		"if d := k - 1; d > 2 { return 1 } else if d == 2 { return 2 } else { return 3 }":             2,
		"switch k { default: return 9\n    case 1, 3: return 1\n    case 2: return 2 }":               1,
		"switch { case k < 2: return 1; case k < 4: return 2 }; return 3":                             2,
		"return twice(twice(k)) + twice(1) // a comment":                                              14,
		"inc(&a[k]); inc(&k); return a[3]*10 + k":                                                     74,
		"var b [Id]int; b[k] = 2; c := b; c[k]++; return b[3]*10 + c[3]":                              23,
		"pairs[k] = Pair{p: 1, q: 2}; pairs[k] = Pair{pairs[k].q, pairs[k].p}; return pairs[3].p":     2,
		"x := swapped(table[k]); return x.p*10 + x.q + pairs[1].q*100":                                765,
		"return int(pairs[1] == pairs[k]) + int(table[1] == table[k])*10":                             1,
		"return grid[k][1]*10 + grid[2][k-1]":                                                         54,
		"return k<<2 | 1 ^ 4&k + -7/k + -7%k":                                                         10,
		"return (k > 2 ? 10 : 20) + sum (j in Id) a[j] + count (j in Id) (a[j] > 4) + abs(-k)":        30,
		"c := green; for d in Colour { if d > c { return int(d) } }; return 0":                        2,
		"t := 0; for i, y := range a { a[3] = 0; if i == 2 { continue }; t += i*y }; return t":        22,
		"t := 0; for _, row := range grid { for _, y := range row { y++; t += y } }; return t":        27,
		"t := 0; for range len(a) + len(grid[k]) { t++ }; return t":                                   5,
		"b := [Id]int{1, 2, 3}; clear(b); clear(grid[k]); return b[2] + grid[3][1] + grid[2][1]":      3,
		"a = [Id]int{}; return a[k] + int(a == [Id]int{0, 0, 0}) + int(Colour(k-1) == blue)":          2,
		"switch d := k + 1; d { case 4: return d }; return 0":                                         4,
		"n := 0; switch table[next(&n)].p { case -1, -2: return 0 }; return n":                        1,
		"n := k; n *= n; return n * n":                                                                81,
	} {
		formula := fmt.Sprintf("G (P.done -> result == %d)", want)
		if result := checkText(t, fmt.Sprintf(text, body), formula); result.Verdict != tatest.Holds {
			t.Errorf("%s: want %d, but %s", body, want, result.Reason)
		}
	}
}

func TestATransitionDeclaresOnlyNewNames(t *testing.T) {
	const text = `semantics: interleaved
variables: {n: 0..9, out: 0..9, seen: {range: 0..9, index: 1..2}}
automata:
  P:
    for: i in 1..2
    locations: [a, b]
    transitions:
      - from: a
        to: b
        guard: i > 1
        do: |
          t := seen[i-1] + 2; n := t
          if n > 0 { t := 5; last := 1; for j in 1..last { out = t } }
          out += t
`
	if result := checkText(t, text, "G (P[2].b -> n == 2 && out == 7)"); result.Verdict != tatest.Holds {
		t.Error(result)
	}
}

// A, B and Node[0] all have the index 0.
func TestASenderCanBeComparedWithAnAutomaton(t *testing.T) {
	const text = `variables: {chosen: 0..1}
networks: {net: {delay: 1, loss: from == A && Hub == to, messages: [Hello, Back]}}
automata:
  A: &caller
    locations: {start: {urgent: true}, sent: , answered: }
    transitions: [{from: start, to: sent, do: send Hello to Hub}, {from: sent, to: answered, receive: Back}]
  B: *caller
  Node: {<<: *caller, for: i in 0..1}
  Hub:
    locations: [up]
    transitions: [{from: up, receive: Hello, guard: "Hello.from != Node[chosen]", do: send Back to Hello.from}]
`
	for formula, want := range map[string]tatest.Verdict{
		"F[0,2] (B.answered && Node[1].answered) && G !Node[0].answered": tatest.Holds,
		"F[0,2] A.answered": tatest.Violated,
		"G !A.answered":     tatest.Violated,
	} {
		if result := checkText(t, text, formula); result.Verdict != want {
			t.Errorf("%s: %v", formula, result)
		}
	}
}

func TestAMessageCanNameItsFields(t *testing.T) {
	const text = `networks: {net: {delay: 1, messages: {M: {a: 0..3, b: 0..3, c: 0..3}}}}
automata:
  P: {locations: {start: {urgent: true}, sent: }, transitions: [{from: start, to: sent, do: "send M{c: 1, a: 2} to Q"}]}
  Q: {locations: [up, got], transitions: [{from: up, to: got, receive: M, guard: M.a == 2 && M.b == 0 && M.c == 1}]}
`
	if result := checkText(t, text, "F[0,1] Q.got"); result.Verdict != tatest.Holds {
		t.Error(result)
	}
}

func TestTheNewWordsAreStillNames(t *testing.T) {
	const text = `semantics: interleaved
variables: {send: 0..9, to: 0..9, if: 0..9, else: {range: 0..9, index: 1..2}, for: 0..9, func: 0..9, count: 0..9, from: 0..9, var: 0..9, return: 0..9}
automata:
  P:
    locations: {a: , b: {labels: [sum]}}
    transitions:
      - from: a
        to: b
        guard: count == 0
        do: |
          send = 1; to = send
          if++
          else[1] = if; for += 2, func = for
          count = to + func; from := count; var = from; return = var
`
	if result := checkText(t, text, "G (sum -> return == 3 && count > 2 && else[1] == 1)"); result.Verdict != tatest.Holds {
		t.Error(result)
	}
}

func TestAFailureSpeaksOfMessagesAndEvents(t *testing.T) {
	for file, test := range map[string]struct {
		formula string
		options []spec.Option
		want    []string
	}{
		"ping": {"G (Client.ask -> F Client.hear)", []spec.Option{spec.Set("LOSSY", true)}, []string{"Client.ask happens", "Client.ask: idle -> waiting", " is lost"}},
		"busy": {"G !Patient.working", nil, []string{"Boss sends Job to Deaf, Patient", "Boss -> Deaf: Job arrives and is dropped", "Boss -> Patient: Job arrives and waits",
			"- Job -------->: is dropped: nothing takes it in busy", "->: waits: busy defers it", ": Job has waited, and now arrives"}},
		"delivery": {"G !Receiver.swapped", nil, []string{"Sender -> Receiver: Datagram(n 2) arrives", "+------- Datagram(n 2) ------->*", "+-- Datagram(n 1), sent at 0 ->*"}},
		"flood":    {"G true", []spec.Option{spec.Set("EVERY", "4ms")}, []string{"the link from Source to Sink is full (raise networks.net.capacity, which is 2)"}},
		"bucket":   {"G count[0,1s] Bucket.allow <= 14", nil, []string{"Bucket.allow happens 15 times from t=0 to t=1s"}},
		"types":    {"G slot.phase != committed", nil, []string{"(slot.phase is committed)", "|prepared"}},
	} {
		net, err := spec.Load("../testdata/protocols/"+file+".yaml", test.options...)
		if err != nil {
			t.Fatal(err)
		}
		result, err := tatest.Check(t.Context(), net, test.formula)
		if err != nil {
			t.Fatal(err)
		}
		var all strings.Builder
		if err := errors.Join(result.WriteHTML(&all), result.WriteVCD(&all), json.NewEncoder(&all).Encode(result)); err != nil {
			t.Fatal(err)
		}
		for _, want := range test.want {
			if !strings.Contains(result.String(), want) {
				t.Errorf("%s: %q is missing from\n%s", file, want, result)
			}
		}
		if hidden := regexp.MustCompile(`#\d\.|#released`).FindString(result.String() + all.String()); hidden != "" {
			t.Errorf("%s: the report shows %q", file, hidden)
		}
	}
}

func TestATraceHasItsMessages(t *testing.T) {
	net, err := spec.Load("../testdata/protocols/ping.yaml")
	if err != nil {
		t.Fatal(err)
	}
	result, err := tatest.CheckReach(t.Context(), net, "Client.hear")
	if err != nil {
		t.Fatal(err)
	}
	last := result.Trace.Steps[len(result.Trace.Steps)-1]
	pong := tatest.Message{Network: "net", From: "Server", To: "Client", Text: "Pong"}
	sending := result.Trace.Steps[last.Arrival.Sent]
	if last.Arrival.Message != pong || last.Arrival.Fate != tatest.Received || !slices.Equal(sending.Sent, []tatest.Message{pong}) {
		t.Errorf("it ends with %+v, sent by %+v", last.Arrival, sending)
	}
	if move := last.Moves[0]; move.Name != "hear" || move.Transition != 1 {
		t.Errorf("its last move is %+v", move)
	}
}

// An invariant cannot make a message hurry, so a pass that needs that gets a warning.
func TestAPassThatRestsOnAnEarlyMessageWarns(t *testing.T) {
	const text = `networks: {net: {delay: 1..10, messages: [Ping, Pong]}}
automata:
  Client:
    clocks: [x]
    locations: {idle: , waiting: {invariant: x <= %d}, done: }
    transitions: [{name: ask, from: idle, to: waiting, do: x = 0; send Ping to Server}, {from: waiting, to: done, receive: Pong}]
  Server: {locations: [up], transitions: [{from: up, receive: Ping, do: send Pong to Client}]}
`
	for patience, want := range map[int]string{20: "holds []", 15: "the pass rests on a message that may take longer", 5: "vacuous"} {
		result := checkText(t, fmt.Sprintf(text, patience), fmt.Sprintf("G (Client.ask -> F[0,%d] Client.done)", patience))
		if got := fmt.Sprint(result.Verdict, " ", result.Warnings); !strings.Contains(got, want) {
			t.Errorf("with %d: got %s, want %q", patience, got, want)
		}
	}
}

var update = flag.Bool("update", false, "rewrite the failures that the manual quotes")

func TestThePageOnProtocolsIsTrue(t *testing.T) {
	t.Parallel()
	const path = "../docs/protocols.md"
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page, folder := strings.ReplaceAll(string(content), "\r\n", "\n"), t.TempDir()
	models := map[string]string{}
	for _, block := range regexp.MustCompile("(?s)```yaml\n(name: (\\w+).*?)```").FindAllStringSubmatch(page, -1) {
		models[block[2]] = block[1]
		if err := os.WriteFile(filepath.Join(folder, block[2]+".yaml"), []byte(block[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	tatest.Run(t, filepath.Join(folder, "*.yaml"), tatest.Strict())

	quotation := regexp.MustCompile("(?s)(<!-- failure: (\\w+) (.*?) -->\n```\n).*?```")
	want := quotation.ReplaceAllStringFunc(page, func(block string) string {
		parts := quotation.FindStringSubmatch(block)
		failure, _, _ := strings.Cut(checkText(t, models[parts[2]], parts[3]).String(), "\n\nTo check it again")
		return parts[1] + strings.ReplaceAll(failure, "m.yaml", parts[2]+".yaml") + "\n```"
	})
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if want != page {
		t.Error("a failure on the page is out of date; run go test ./tatest -run PageOnProtocols -update, and reread its prose")
	}
}
