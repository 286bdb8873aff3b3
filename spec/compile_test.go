package spec_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/spec"
)

const everyKey = `name: every key
semantics: interleaved
edges: right-closed
liveness: [weak-guard, strong-transition]
sampling: {period: T/3, time: bi-infinite}
constants: {N: 2, T: N * 5ms}
variables:
  id: {range: 1..N}
  seen: {range: bool, index: 1..N, initial: [false, true]}
clocks: [t]
channels:
  go: broadcast
  ack: {kind: multicast, index: 1..N, urgent: true}
signals: [open]
assume: [F open]
automata:
  P:
    for: i in 1..N
    clocks: [x]
    variables:
      tries: {range: -1..1, initial: i - 1}
    initial: busy
    locations:
      idle: {urgent: true}
      busy: {invariant: x <= T, labels: [active]}
      done: {committed: true}
    transitions:
      - {from: busy, to: idle, guard: x > 1ms && id == i, send: go, do: [x = 0, "seen[id] = open"]}
      - {for: j in 1..i, from: idle, to: done, receive: "ack[id]", do: tries += j}
properties:
  p: {formula: "F[T,T] active", expect: violated, bound: 7}
  q: {reach: "P[1].active", semantics: interleaved, edges: unrestricted, liveness: none, sampling: 1ms, constants: {N: 2}}
`

func everyField() *spec.Network {
	return &spec.Network{
		Name: "every key", Semantics: spec.Interleaved, Edges: spec.RightClosed,
		Liveness:  []spec.Liveness{spec.WeakGuard, spec.StrongTransition},
		Sampling:  spec.Sampling{Period: "T/3", Time: spec.BiInfinite},
		Constants: []spec.Constant{{Name: "N", Value: "2"}, {Name: "T", Value: "N * 5ms"}},
		Variables: []spec.Variable{{Name: "id", Range: "1..N"}, {Name: "seen", Range: "bool", Index: "1..N", Initial: "false, true"}},
		Clocks:    []string{"t"},
		Channels:  []spec.Channel{{Name: "go", Kind: spec.Broadcast}, {Name: "ack", Kind: spec.Multicast, Index: "1..N", Urgent: true}},
		Signals:   []string{"open"},
		Assume:    []string{"F open"},
		Automata: []spec.Automaton{{
			Name: "P", For: "i in 1..N", Clocks: []string{"x"}, Initial: "busy",
			Variables: []spec.Variable{{Name: "tries", Range: "-1..1", Initial: "i - 1"}},
			Locations: []spec.Location{
				{Name: "idle", Urgent: true},
				{Name: "busy", Invariant: "x <= T", Labels: []string{"active"}},
				{Name: "done", Committed: true},
			},
			Transitions: []spec.Transition{
				{From: "busy", To: "idle", Guard: "x > 1ms && id == i", Send: "go", Do: "x = 0; seen[id] = open"},
				{For: "j in 1..i", From: "idle", To: "done", Receive: "ack[id]", Do: "tries += j"},
			},
		}},
		Properties: []spec.Property{{Name: "p", Formula: "F[T,T] active", Expect: spec.Violated, Bound: 7}},
	}
}

func TestGoAndYAMLDeclareTheSame(t *testing.T) {
	request := query.Request{Property: "p"}
	if diff := cmp.Diff(mustCompile(t, everyField(), request), mustCompile(t, mustLoad(t, everyKey), request), meaning); diff != "" {
		t.Error(diff)
	}
}

func TestWhatIsFlattened(t *testing.T) {
	n := mustLoad(t, everyKey)
	p := mustCompile(t, n, query.Request{Property: "p"})
	global := func(name string) model.Decl { return model.Decl{Name: name, Owner: model.Global} }
	element := func(array string, i int64) model.Decl {
		return model.Decl{Name: fmt.Sprintf("%s[%d]", array, i), Owner: model.Global, Array: array + "[]", Indices: []model.Subscript{{Value: i}}}
	}
	byID := func(array string) model.Expr { return model.Index{Array: array, Value: model.Var(0), Low: 1, High: 2} }
	at := func(line, column int) source.Pos { return source.Pos{File: "m.yaml", Line: line, Column: column} }
	x := func(op model.Op, ms int64) model.Comparison {
		return model.Comparison{Clock: 2, Minus: model.NoClock, Op: op, Bound: model.Time{Unit: exact.Ratio(ms, 1000)}}
	}
	count := func(j model.Const) model.Transition {
		return model.Transition{
			To: 2, Guard: model.Always(), Sync: model.Sync{Direction: model.Receive, First: 1, Span: 2, Offset: byID("ack")},
			Do:   model.Assign{Target: model.Var(5), Value: model.Operation{Op: model.Add, X: model.Var(5), Y: j}},
			Text: model.Text{Sync: "ack[id]?", Do: fmt.Sprint("tries = tries + ", j)}, Pos: at(29, 9),
		}
	}
	want := &model.Network{
		Name: "every key", Semantics: model.Interleaved, Edges: model.LeftClosed, Durations: true,
		Liveness: []model.Liveness{model.WeakGuard, model.StrongTransition},
		Variables: []model.Variable{
			{Decl: global("id"), Min: 1, Max: 2, Initial: 1},
			{Decl: element("seen", 1), Bool: true, Max: 1},
			{Decl: element("seen", 2), Bool: true, Max: 1, Initial: 1},
			{Decl: global("open"), Role: model.Signal, Bool: true, Max: 1},
			{Decl: model.Decl{Name: "P[1].tries"}, Min: -1, Max: 1},
			{Decl: model.Decl{Name: "P[2].tries", Owner: 1}, Min: -1, Max: 1, Initial: 1},
		},
		Clocks: []model.Decl{global("t"), {Name: "P[1].x"}, {Name: "P[2].x", Owner: 1}},
		Channels: []model.Channel{
			{Decl: global("go"), Kind: model.Broadcast},
			{Decl: element("ack", 1), Kind: model.Multicast, Urgent: true},
			{Decl: element("ack", 2), Kind: model.Multicast, Urgent: true},
		},
		Automata: []model.Automaton{{
			Name: "P[2]", Template: "P", Index: 2, Initial: 1, Pos: at(17, 3),
			Locations: []model.Location{
				{Name: "idle", Urgency: model.Urgent, Pos: at(24, 7)},
				{Name: "busy", Invariant: model.Invariant{Limits: []model.Limit{{Comparison: x(model.AtMost, 10)}}, Text: "x <= T"}, Pos: at(25, 7)},
				{Name: "done", Urgency: model.Committed, Pos: at(26, 7)},
			},
			Transitions: []model.Transition{{
				From: 1, Sync: model.Sync{Direction: model.Send, Span: 1},
				Guard: model.Guard{{If: model.Operation{Op: model.Equal, X: model.Var(0), Y: model.Const(2)}, Clocks: []model.Comparison{x(model.Greater, 1)}}},
				Do:    model.Seq{model.SetClock{Clock: 2}, model.Assign{Target: model.Element{First: 1, Span: 2, Offset: byID("seen")}, Value: model.Var(3)}},
				Text:  model.Text{Guard: "x > 1ms && id == 2", Sync: "go!", Do: "x = 0; seen[id] = open"}, Pos: at(28, 9),
			}, count(1), count(2)},
		}},
	}
	got := *p.Net
	got.Names, got.Automata = nil, got.Automata[1:]
	active := model.Any(model.At{Location: 1}, model.At{Automaton: 1, Location: 1})
	file, line := n.Properties[0].Position()
	for _, diff := range []string{
		cmp.Diff(want, &got),
		cmp.Diff(&query.Sampling{Period: exact.Ratio(1, 300), BiInfinite: true, Pos: at(5, 20)}, p.Sampling),
		cmp.Diff(active, p.Question.Formula.Args[0].Expr),
		cmp.Diff(at(31, 3), p.Question.Pos),
		cmp.Diff("7 [F open] m.yaml 31", fmt.Sprintf("%d %v %s %d", p.Bound, p.Assume, file, line)),
	} {
		if diff != "" {
			t.Error(diff)
		}
	}
}

func TestSettingsOverrideInOrder(t *testing.T) {
	const text = `
edges: right-closed
liveness: weak-guard
constants: {A: 1, B: A * 10}
variables: {n: {range: 0..999, initial: A + B}}
signals: [s]
properties:
  plain: s
  own: {reach: s, edges: unrestricted, liveness: none, bound: 5, sampling: 1/3, constants: {A: 2}}
`
	given := query.Settings{
		Edges: new(model.Edge), Liveness: &[]model.Liveness{model.StrongGuard}, Bound: new(int), Sampling: new(string),
		Constants: map[string]string{"A": "4"},
	}
	for _, c := range []struct {
		request query.Request
		set     []spec.Option
		want    string
	}{
		{query.Request{Property: "plain"}, nil, "right-closed [weak-guard] 0 false 11"},
		{query.Request{Formula: "s"}, []spec.Option{spec.Set("B", "A + 100")}, "right-closed [weak-guard] 0 false 102"},
		{query.Request{Property: "own"}, nil, "unrestricted [] 5 true 22"},
		{query.Request{Property: "own"}, []spec.Option{spec.Set("A", 3)}, "unrestricted [] 5 true 33"},
		{query.Request{Property: "own", Settings: given}, []spec.Option{spec.Set("A", 3)}, "left-closed [strong-guard] 0 false 44"},
	} {
		p := mustCompile(t, mustLoad(t, text, c.set...), c.request)
		if got := fmt.Sprint(p.Net.Edges, p.Net.Liveness, p.Bound, p.Sampling != nil, p.Net.Variables[0].Initial); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.request, got, c.want)
		}
	}
}

func TestSetTakesGoValues(t *testing.T) {
	const text = "constants: {T: 1, ON: false}\nsignals: [s]"
	for want, option := range map[string]spec.Option{
		"F[0,0.075] s": spec.Set("T", 150*time.Millisecond),
		"F[0,1.5] s":   spec.Set("T", 3.0),
		"F[0,2] s":     spec.Set("T", uint8(4)),
	} {
		p := mustCompile(t, mustLoad(t, text, option), query.Request{Formula: "F[0,T/2] s"})
		if got := p.Question.Formula.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if p := mustCompile(t, mustLoad(t, text, spec.Set("ON", true)), query.Request{Formula: "ON"}); p.Question.Formula.Expr != model.True {
		t.Errorf("got %v", p.Question.Formula.Expr)
	}
}

func TestAModelLoadsUnderTheSettingsThatItNeeds(t *testing.T) {
	semantics, period := model.Interleaved, "1"
	text, settings := location("urgent: true")+"assume: ['F[1,1] open']", query.Settings{Semantics: &semantics, Sampling: &period}
	n := mustLoad(t, text, spec.Under(settings))
	mustCompile(t, n, query.Request{Formula: "true", Settings: settings})
	_, err := n.Compile(query.Request{Formula: "true"})
	expectMistakes(t, err, "m.yaml:6:7: the location a is urgent")
}

func TestChecksShareANetworkAndLeaveItAlone(t *testing.T) {
	n, request := mustLoad(t, everyKey), query.Request{Property: "p"}
	want := mustCompile(t, n, request)
	var checks sync.WaitGroup
	for range 20 {
		checks.Go(func() {
			p, err := n.Compile(query.Request{Formula: "true", Settings: query.Settings{Constants: map[string]string{"T": "1s"}}})
			if err != nil {
				t.Error(err)
				return
			}
			p.Net.Liveness[0], p.Net.Automata[0].Locations[0].Name = model.StrongGuard, "changed"
		})
	}
	checks.Wait()
	if diff := cmp.Diff(want, mustCompile(t, n, request), exceptDrawing); diff != "" {
		t.Error(diff)
	}
}

func TestWarnings(t *testing.T) {
	ring := func(settings, invariant, first, second string) string {
		return fmt.Sprintf(`%s
channels: {go: binary, all: broadcast, pass: {index: 0..3}}
automata:
  P:
    for: i in 1..2
    clocks: [x]
    locations: {a: {invariant: %s}, b: }
    transitions:
      - {from: a, to: b, %s}
      - {from: b, to: a, %s}
`, settings, invariant, first, second)
	}
	for _, c := range []mistakeCase{
		{"a send that nothing receives", ring("", "true", "send: go", ""), ":9:9: no other automaton receives on go"},
		{"a receive that nothing sends", ring("", "true", "", "receive: all"), ":10:9: no other automaton sends on all"},
		{"an automaton cannot answer itself", ring("", "true", "send: 'pass[i]'", "for: j in i..i, guard: x > 1") + "      - {from: b, to: a, receive: 'pass[i]', guard: false}", ":9:9: no other automaton receives on pass[1]"},
		{"a guard beyond the invariant", ring("", "x <= 2", "guard: x > 2", ""), ":9:9: the guard x > 2 never holds within the invariant of a, x <= 2"},
		{"a guard at the end of an open invariant", ring("edges: right-closed", "x < 2", "guard: x >= 2", ""), ":9:9: the guard x >= 2 never holds"},
		{"a location that only leads to itself", "automata: {A: {locations: [a, b], transitions: [{from: b, to: b}]}}", ":1:31: nothing leads to the location b of A"},
		{"a local name hides a global one", "clocks: [x]\nautomata: {A: {for: i in 1..2, clocks: [x], locations: [a]}}", ":2:41: this x hides the global one"},
		{"a template without instances", "automata: {A: {for: i in 1..0, locations: [a]}}", ":1:21: the range 1..0 is empty"},
		{"a quantifier over nothing", declaring("assume: [forall (i in 3..1) s]"), ":1:18: the range of i is 3..1, which is empty"},

		{"a broadcast needs no receiver", ring("", "true", "send: all", ""), ""},
		{"two instances answer each other", ring("", "true", "send: go", "receive: go"), ""},
		{"the ends of a chain have no neighbour", ring("", "true", "send: 'pass[i]'", "receive: 'pass[i-1]'"), ""},
		{"a guard that only some instances meet", ring("", "x <= 2", "guard: x > i", ""), ""},
		{"a guard with a way out", ring("", "x <= 2", "guard: x > 2 || x < 1", ""), ""},
		{"a left-closed move at the end of an open invariant", ring("", "x < 2", "guard: x >= 2", ""), ""},
		{"an inner quantifier that runs out", declaring("assume: [forall (i in 1..2) forall (j in i+1..2) s]"), ""},
		{"a transition that only some instances have", "automata: {A: {for: i in 1..2, locations: [a, b], transitions: [{for: j in 2..i, from: a, to: b}]}}", ""},
	} {
		t.Run(c.reason, func(t *testing.T) {
			var warnings error
			for _, warning := range mustCompile(t, mustLoad(t, c.text), query.Request{Formula: "true"}).Warnings {
				warnings = errors.Join(warnings, warning)
			}
			if c.want != "" {
				expectMistakes(t, warnings, "m.yaml"+c.want)
			} else if warnings != nil {
				t.Errorf("false alarm: %v", warnings)
			}
		})
	}
}

func TestAnEarlierGuardMayShelterAnInstance(t *testing.T) {
	mustLoad(t, `
variables: {token: {range: bool, index: 1..2}}
automata:
  P:
    for: i in 1..2
    locations: [holding, passing]
    transitions:
      - {from: holding, to: passing, guard: i < 2}
      - {from: passing, to: holding, do: "token[i+1] = true"}
`)
}

func TestAnImportedModelTakesSettingsAndFormulas(t *testing.T) {
	files := fstest.MapFS{
		"m.XTA": {Data: []byte(`const int N = 2; typedef int[1,N] id_t; int n;
			process P(const id_t i) { state a, b; urgent b; init a; trans a -> b { assign n = i; }; }
			system P;`)},
		"m.q": {Data: []byte("E<> P(1).b\nA[] missing\n")},
	}
	n, err := spec.LoadFS(files, "m.XTA", spec.Queries("m.q"), spec.Set("N", 3))
	if err != nil {
		t.Fatal(err)
	}
	if p := mustCompile(t, n, query.Request{Property: "query-1"}); p.Question.Kind != query.Possibly || len(p.Net.Automata) != 3 {
		t.Errorf("got %+v about %d automata", p.Question, len(p.Net.Automata))
	}
	p := mustCompile(t, n, query.Request{
		Formula: "G forall (i in id_t) P(i).b -> n", Settings: query.Settings{Constants: map[string]string{"N": "1"}},
	})
	if got, want := p.Question.Formula.String(), "G (P(1).b -> n)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	_, err = n.Compile(query.Request{Property: "query-2"})
	expectMistakes(t, err, "m.q:2:…missing")
	_, err = n.Compile(query.Request{Formula: "true", Settings: query.Settings{Semantics: new(model.Semantics)}})
	expectMistakes(t, err, "m.XTA:…the location b is urgent")
	n.Clocks = []string{"t"}
	_, err = n.Compile(query.Request{Formula: "true"})
	expectMistakes(t, err, `network "m" (m.XTA) is imported, so declarations cannot be added`)
}
