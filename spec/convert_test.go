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
	const want = `# 1 << N is written as 8, and no longer follows the constants.
# query-4 is left out: sup: owner
#   a property has a verdict, and no value
name: desk
semantics: interleaved
constants:
  N: 3
  MASK: 8
  k: 3
variables:
  owner: {range: 0..MASK}
  busy: {range: bool}
channels:
  ask: {kind: binary, index: 1..N, urgent: true}
automata:
  Client:
    for: i in 1..N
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
      - for: j in 1..N
        from: "null"
        to: "null"
        receive: ask[j]
        do: owner = owner + j; busy = true
properties:
  query-1: G (forall (j in 1..N) !Client[j].off || busy)
  query-2:
    reach: owner == 3
  query-3: G !deadlock
`
	got, err := spec.Convert(model, spec.Set("N", 3))
	if diff := cmp.Diff(want, string(got)); err != nil || diff != "" {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}

func TestConvertNamesEveryObstacle(t *testing.T) {
	_, err := spec.Convert(saveModel(t, "m.xta", `struct { int n; } s; int grid[2][2], n; bool b; clock x;
int next() { return n + 1; }
process P(const int[0,1] i) { int mine() { return i; } state a; init a;
trans a -> a { guard s.n > 0; assign n = next(), grid[0][0] = 1, n = n & 1, n = b, x = n, n = b ? 1 : 2, n = mine(); }; }
system P;`))
	for _, want := range []string{
		"m.xta:1:19: YAML cannot express the struct s", "m.xta:2:5: YAML cannot express the function next",
		"grid, an array of arrays", "m.xta:4:70: template P, update of a -> a: YAML cannot express the operator & (n & 1)",
		"the Boolean b as a number", "n where a constant is needed", "a choice between numbers", "the function mine",
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error lacks %q:\n%v", want, err)
		}
	}
}

func TestConvertLosesNothingOfYAML(t *testing.T) {
	ignorePlaces := cmp.FilterPath(func(p cmp.Path) bool {
		field, ok := p.Last().(cmp.StructField)
		return ok && field.Type().Kind() == reflect.Pointer
	}, cmp.Ignore())
	seen := 0
	err := filepath.WalkDir("../testdata/cases", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		before, err := spec.Load(path)
		if err != nil {
			return err
		}
		text, err := spec.Convert(path)
		if err != nil {
			return err
		}
		after, err := spec.Load(saveModel(t, "after.yaml", string(text)))
		if diff := cmp.Diff(before, after, ignorePlaces, cmpopts.IgnoreUnexported(spec.Network{}, spec.Property{})); diff != "" {
			t.Errorf("%s (-before +after):\n%s", path, diff)
		}
		seen++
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
