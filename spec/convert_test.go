package spec_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

func saveModel(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestConvertKeepsConstantsAndTemplates(t *testing.T) {
	model := saveModel(t, "desk.xta", `const int N = 2, MASK = 1 << N; typedef int[1,N] id; int[0,MASK] owner; bool busy; urgent chan ask[id];
		void unused() {}
		process Client(const id i) { clock x; const int k = 3; int[0,1] owner; state off, on { x <= k * i }; init on;
			trans on -> off { guard !busy and owner; sync ask[i]!; assign x = 0; }; }
		process Desk(int &who) { state null; commit null; init null; trans null -> null { select j : id; sync ask[j]?; assign who += j, busy = 1; }; }
		Front = Desk(owner); system Client, Front;
		query { A[] forall (j : id) Client(j).off imply busy } query { E<> owner == 3 } query { A[] not deadlock } query { sup: owner }`)
	const want = `# query-4 is left out: sup: owner
#   a property has a verdict, and no value
name: desk
semantics: interleaved
constants:
  N: 3
  MASK: 1 << N
  k: 3
types:
  id: 1..N
variables:
  owner: {range: 0..MASK}
  busy: {range: bool}
channels:
  ask: {kind: binary, index: id, urgent: true}
functions: |
  func unused() {
  }
automata:
  Client:
    for: i in id
    clocks: [x]
    variables:
      owner_: {range: 0..1}
    initial: on
    locations:
      off:
      on: {invariant: x <= k * i}
    transitions:
      - from: on
        to: off
        guard: '!busy && owner_ != 0'
        send: ask[i]
        do: x = 0
  Front:
    locations:
      "null": {committed: true}
    transitions:
      - for: j in id
        from: "null"
        to: "null"
        receive: ask[j]
        do: owner += j; busy = true
properties:
  query-1: G (forall (j in id) !Client[j].off || busy)
  query-2:
    reach: owner == 3
  query-3: G !deadlock
`
	got, err := spec.Convert(model, spec.Set("N", 3))
	if diff := cmp.Diff(want, string(got)); err != nil || diff != "" {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}

func TestConvertWritesFunctionsAsGo(t *testing.T) {
	model := saveModel(t, "queue.xta", `const int N = 2; typedef struct { int[0,N] items[N], length; } queue_t;
		queue_t q = {{1, 2}, 0}; const int cost[2][2] = {{1, 2}, {3, 4}}; clock x[N]; chan low, high; chan priority low < default, high;
		void push(queue_t &to, int item) { to.items[to.length++] = item; }
		int find(int item) { int i; for (i = 0; i < q.length; i++) if (q.items[i] == item) return i; else if (!item) return -2; return -1; }
		process P(const int[1,N] i) { const int wait = 2 * i; state a; init a; trans a -> a { guard find(i) < 0 imply x[0] > wait / 3; assign push(q, i); }; }
		process Q() { state a; init a; } system P < Q;
		query { E<> deadlock and P(1).wait == 2 }`)
	const want = `name: queue
semantics: interleaved
constants:
  N: 2
types:
  int16: -32768..32767
  int32: -2147483648..2147483647
  queue_t:
    struct:
      items: {range: 0..N, index: 0..N - 1}
      length: 0..N
variables:
  q: {range: queue_t, initial: {items: [1, 2], length: 0}}
  cost: {range: int32, index: [0..1, 0..1], const: true, initial: [[1, 2], [3, 4]]}
clocks:
  x: {index: 0..N - 1}
channels:
  low: binary
  high: binary
priorities:
  - low
  - [default, high]
functions: |
  func postIncrement(p *int) int {
    var old int = *p
    *p++
    return old
  }

  func push(to *queue_t, item int16) {
    to.items[postIncrement(&to.length)] = item
  }

  func find(item int16) int16 {
    var i int16
    for i = 0; i < q.length; i++ {
      if q.items[i] == item {
        return i
      } else if item == 0 {
        return -2
      }
    }
    return -1
  }
automata:
  P:
    for: i in 1..N
    constants:
      wait: 2 * i
    locations:
      a:
    transitions:
      - from: a
        to: a
        guard: find(i) < 0 -> x[0] > int(wait / 3)
        do: push(&q, i)
  Q:
    priority: 1
    locations:
      a:
properties:
  query-1:
    formula: G !(deadlock && P[1].wait == 2)
    expect: violated
`
	got, err := spec.Convert(model)
	if diff := cmp.Diff(want, string(got)); err != nil || diff != "" {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}

func TestConvertRenamesInTACKFormulas(t *testing.T) {
	model := saveModel(t, "m.ta", "int n{0,1}; process P { int n{0,1}; state a; init a; trans a -> a { assign n := 1; }; } system P;")
	got, err := spec.Convert(model, spec.Queries(saveModel(t, "m.mitli", "(G_i+ 0 (-> (P_n == 1) (F_ie 1 3 (U (P_a) (! (n == 1))))))")))
	const want = "query-1: G[0,inf) (P.n_ == 1 -> (F[1,3) (P.a U(0,inf) (n != 1))))"
	if err != nil || !strings.Contains(string(got), want) {
		t.Errorf("error %v; want %s in\n%s", err, want, got)
	}
}

// wholeFormat has the keys of the format that go together, some in more than one form.
const wholeFormat = `name: all
semantics: interleaved
edges: left-closed
liveness: [weak-guard]
constants: {N: 2}
types:
  Id: 1..N
  Row: {range: bool, index: Id}
  Phase: {enum: [empty, "null"]}
  Slot: {struct: {phase: Phase, by: {range: Id, index: [Id, 0..0]}}}
variables:
  slots: {range: Slot, index: Id, initial: [{phase: empty, by: [[1], [2]]}, {}]}
  one: {range: Slot, initial: {phase: "null"}}
  row: {range: 0..3, index: [0..0, Id], const: true, initial: [[1, "min(2, 3)"]]}
  tight: {range: 0..3, index: Id, initial: "1,2"}
clocks: {x: , y: {drift: 0.01}, z: {index: Id, initial: 2}}
channels: {a: binary, b: {kind: broadcast, index: [Id, Id], urgent: true}}
networks:
  net: {delay: 1..2, loss: from == 1, duplicates: true, order: fifo, capacity: 2, messages: {Ping: , Ask: {n: Id, r: {range: bool, index: Id}}}}
signals: [s]
assume: [G F s]
functions: "func f() int {\n\t// a comment \n\treturn 1\n}"
automata:
  P:
    for: i in Id
    constants: {K: 2 * i}
    types: {Own: 0..K}
    clocks: {c: {drift: 0.1}}
    variables: {n: Own}
    functions: |
      func g() bool {
        return n > 0
      }
    initial: b
    locations: {a: {invariant: x <= 2, labels: [l], defers: [Ping], urgent: true}, b: {committed: true}}
    transitions:
      - {for: j in Id, name: go, from: [a, b], to: a, guard: g(), send: a, do: [n = 0, send Ping to P]}
      - from: "*"
        receive: Ask
        do: |
          if g() {
            n = 0
          }
properties:
  p: {formula: G l, expect: violated, bound: 3, semantics: interleaved, liveness: [none], constants: {N: 2}}
  q: {reach: l, edges: right-closed}
`

// unset lists the exported fields that no value of their type has set, among those inside v.
func unset(v reflect.Value, all map[string]bool) {
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			unset(v.Index(i), all)
		}
	case reflect.Struct:
		for _, f := range reflect.VisibleFields(v.Type()) {
			if name := v.Type().Name() + "." + f.Name; f.IsExported() {
				missing, seen := all[name]
				all[name] = (missing || !seen) && v.FieldByIndex(f.Index).IsZero()
				unset(v.FieldByIndex(f.Index), all)
			}
		}
	}
}

func expectLossless(t *testing.T, path string) *spec.Network {
	t.Helper()
	ignorePlaces := cmp.FilterPath(func(p cmp.Path) bool {
		field, ok := p.Last().(cmp.StructField)
		return ok && field.Type().Kind() == reflect.Pointer
	}, cmp.Ignore())
	before, err := spec.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	text, err := spec.Convert(path)
	if err != nil {
		t.Fatal(err)
	}
	after, err := spec.Load(saveModel(t, "after.yaml", string(text)))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	if diff := cmp.Diff(before, after, ignorePlaces, cmpopts.IgnoreUnexported(spec.Network{}, spec.Property{})); diff != "" {
		t.Errorf("%s (-before +after):\n%s", path, diff)
	}
	return before
}

func TestConvertWritesEveryKey(t *testing.T) {
	missing := map[string]bool{}
	for _, text := range []string{
		wholeFormat,
		"{sampling: {period: 2, time: bi-infinite}, signals: [s], properties: {p: {formula: s, sampling: 1}}}",
		`{semantics: interleaved, channels: {a: binary, b: {kind: binary, index: 1..2}}, priorities: [a, [default, "b[1]"]], automata: {P: {priority: -1, locations: [l]}}}`,
	} {
		unset(reflect.ValueOf(*expectLossless(t, saveModel(t, "m.yaml", text))), missing)
	}
	for name, isMissing := range missing {
		if isMissing {
			t.Errorf("the model does not set %s, so nothing shows that it is written", name)
		}
	}
}

func TestConvertLosesNothingOfYAML(t *testing.T) {
	seen := 0
	examples, _ := filepath.Glob("../examples/*/*.yaml")
	for _, path := range examples {
		expectLossless(t, path)
	}
	err := filepath.WalkDir("../testdata/cases", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			expectLossless(t, path)
			seen++
		}
		return err
	})
	if err != nil || seen == 0 {
		t.Fatalf("after %d models: %v", seen, err)
	}
}

// compileImport returns the compiled form of a model's first query, or of a formula if it has none.
func compileImport(name string, model []byte, queries string) (*query.Query, error) {
	files, request := fstest.MapFS{name: {Data: model}, "f.q": {Data: []byte(queries)}}, query.Request{Formula: "true"}
	var options []spec.Option
	if queries != "" {
		options, request = append(options, spec.Queries("f.q")), query.Request{Property: "query-1"}
	}
	net, err := spec.LoadFS(files, name, options...)
	if err != nil {
		return nil, err
	}
	return net.Compile(request)
}

func TestImportTellsTACKFromUppaal(t *testing.T) {
	const body = "clock x; process P { state a, b; init a; trans a -> b { guard x > 1; }; } system P;"
	for _, c := range []struct{ name, model, queries, want string }{
		{"m.ta", body, "", "simultaneous"},
		{"m.TA", body, "// A[] is Uppaal's\n(G_i+ 0 (P_a))", "simultaneous"},
		{"m.ta", body, "(P.a) --> (P.b)", "interleaved"},
		{"m.xta", body, "", "interleaved"},
		{"m.xta", body, "(G_i+ 0 (P_a))", "interleaved"},
		{"m.ta", "const N 2;" + body, "", "interleaved"},
		{"m.ta", strings.Replace(body, "b;", "b { x <= 0 };", 1), "", "interleaved"},
		{"m.ta", "int n{0,1};" + body, "E<> P.b", "a set of values is TACK's syntax, but f.q has Uppaal's queries"},
		{"m.ta", "int n{0,1}, a[2];" + body, "", "TACK does not have an array"},
	} {
		p, err := compileImport(c.name, []byte(c.model), c.queries)
		if err == nil && p.Net.Semantics.String() != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %q with %q is not %q (%v)", c.name, c.model, c.queries, c.want, err)
		}
	}
}

func TestImportReadsEveryEncoding(t *testing.T) {
	const model = "<?xml version='1.0' encoding='UTF-16'?>\r\n<nta><template><name>Tür</name><location id='0'><name>zu</name></location>" +
		"<init ref='0'/></template>\r\n<system>// é\r\nsystem Tür;</system></nta>"
	wide, latin1 := []byte{0xff, 0xfe}, []byte{}
	for _, unit := range utf16.Encode([]rune(model)) {
		wide, latin1 = append(wide, byte(unit), byte(unit>>8)), append(latin1, byte(unit))
	}
	for name, data := range map[string][]byte{"UTF-8 with a mark": []byte("\ufeff" + model), "UTF-16": wide, "Latin-1": latin1} {
		if p, err := compileImport("m.XML", data, "\ufeffE<> Tu\u0308r.zu\r\n"); err != nil || p.Question.Formula.String() != "Tür.zu" {
			t.Errorf("%s: %v", name, err)
		}
	}
}
