package uppaal_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/elab"
	"github.com/gotatest/go-tatest/internal/lang/native"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
)

func list[T any](items []T, write func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = write(item)
	}
	return strings.Join(texts, " ")
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestInstances(t *testing.T) {
	const templates = `int u, v;
		process P(const int[1,2] i) { state a; init a; }
		process Q(int[0,1] i, bool b) { state a; init a; }
		process R(int &n, const int k) { state a; init a; }`
	for system, want := range map[string]string{
		"system P;":                                  "P(1)=P/1 P(2)=P/2",
		"system Q;":                                  "Q(0,0) Q(0,1) Q(1,0) Q(1,1)",
		"A = R(u, 4); B = R(u, 7); system B, A;":     "B=R/7 A=R/4",
		"A = R(u, 4); B = R(v, 7); system A, B;":     "A B",
		"A = R(u, 4); B = R(u, 4); system A, B;":     "A B",
		"S(int[2,3] j) = R(v, 2 * j); system S;":     "S(2)=R/4 S(3)=R/6",
		"S(int &n) = R(n, 1); T = S(u); system T;":   "T",
		"A = P(1); B = Q(0, true); system A < B, P;": "A B^1 P(1)=P/1^1 P(2)=P/2^1",
	} {
		expect(t, system, list(flatten(t, templates+system).Automata, func(a model.Automaton) string {
			if a.Template != "" {
				a.Name += fmt.Sprintf("=%s/%d", a.Template, a.Index)
			}
			if a.Priority > 0 {
				a.Name += fmt.Sprint("^", a.Priority)
			}
			return a.Name
		}), want)
	}
}

func TestTemplateParameters(t *testing.T) {
	const body = "{ state a; init a; trans a -> a { assign n := n + k; }; }"
	for text, want := range map[string]string{
		"int g = 1; process P(int &n, int k)" + body + "A = P(g, 2); system A;":               "g=3",
		"process P(int n, int k)" + body + "A = P(5, 2); system A;":                           "A.n=7",
		"int g[2]; process P(int &n, int k)" + body + "A = P(g[1], 2); system A;":             "g[1]=2",
		"const K 2; int g := 1; process P(int n; const k)" + body + "A := P(g, K); system A;": "g=3",
		"const A 1, B A + 1; int n; process P(const j, k)" + body + "Q := P(A, B); system Q;": "n=2",
	} {
		expect(t, text, run(flatten(t, text)), want)
	}
}

func TestDeclarationsKnowTheirOwnerAndArray(t *testing.T) {
	net := flatten(t, "typedef int[1,2] id; int g[id]; process P(id i) { clock x; id mine; state a; init a; } system P;")
	expect(t, "variables", net.Variables, []model.Variable{
		{Decl: model.Decl{Name: "g[1]", Owner: model.Global, Array: "g[]", Indices: []model.Subscript{{Value: 1}}}, Min: -32768, Max: 32767},
		{Decl: model.Decl{Name: "g[2]", Owner: model.Global, Array: "g[]", Indices: []model.Subscript{{Value: 2}}}, Min: -32768, Max: 32767},
		{Decl: model.Decl{Name: "P(1).mine", Owner: 0}, Min: 1, Max: 2, Initial: 1},
		{Decl: model.Decl{Name: "P(2).mine", Owner: 1}, Min: 1, Max: 2, Initial: 1},
	})
	expect(t, "clocks", net.Clocks, []model.Decl{{Name: "P(1).x"}, {Name: "P(2).x", Owner: 1}})
}

func TestSelect(t *testing.T) {
	net := flatten(t, oneEdge("chan c[2]; int n;", "select i : int[0,1], j : int[0,1]; guard i != j; sync c[i]!; assign n = j /* why */, n++;"))
	expect(t, "transitions", list(net.Automata[0].Transitions, func(t model.Transition) string {
		return fmt.Sprint(t.Sync.First, []string{t.Text.Guard, t.Text.Sync, t.Text.Do})
	}), "0 [0 != 1 c[0]! n = 1, n++] 1 [1 != 0 c[1]! n = 0, n++]")
}

func TestChannelPriorities(t *testing.T) {
	net := flatten(t, oneEdge("chan a, b, c[2]; chan priority a, c[0] < default < b; urgent broadcast chan late;", ""))
	expect(t, "channels", list(net.Channels, func(c model.Channel) string { return fmt.Sprintf("%s:%d:%s:%t", c.Name, c.Priority, c.Kind, c.Urgent) }),
		"a:0:binary:false b:2:binary:false c[0]:0:binary:false c[1]:1:binary:false late:1:broadcast:true")
	expect(t, "the priority of internal edges", net.InternalPriority, 1)
}

func TestConstantsCanBeSet(t *testing.T) {
	const text = "const int N = 1, M = N + 1; int r; process P() { const int k = 3; state a; init a; trans a -> a { assign r = M * 10 + k; }; } system P;"
	for want, constants := range map[string]map[string]string{
		"r=53": {"N": "2 * 2"}, "r=73": {"M": "N + 6"}, "r=25": {"k": "5"}, "r=26": {"k": "5", "P.k": "6"},
	} {
		imported, err := load("m.xta", text, constants)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, fmt.Sprint(constants), run(imported.Net), want)
	}
	_, err := load("m.xta", text, map[string]string{"n": "1"})
	expectError(t, err, `m.xta: the model has no constant "n" to set; did you mean "N"?`)
	_, err = load("m.xta", text, map[string]string{"N": "1 +"})
	expectError(t, err, "the value set for N")
}

const queried = `typedef int[1,2] id; struct { int n; } s[2] = {{3}, {4}}; const int t[2] = {7, 8};
	int mix(int a, int b) { int c = a; return c * 10 + b; } void bump() { s[0].n++; } int bumped() { bump(); return 0; }
	process P(const id i) { clock x; int mine = i; int doubled() { return 2 * mine; } state idle, cs; init idle; }
	system P;`

func TestFormulasCanNameEverything(t *testing.T) {
	for _, text := range []string{
		"P(1).idle && P[2].idle && !P(2).cs",
		"forall (j in id) P(j).mine == j && P[j].i == j",
		"s[1].n == 4 && t[s[0].n - 2] == 8",
		"P(2).doubled() == 4",
		"mix(mix(s[0].n, s[1].n), mix(s[1].n, s[0].n)) == 383",
	} {
		built := build(t, queried)
		f, err := built.Question(native.Text{Value: text})
		if err != nil {
			t.Fatal(err)
		}
		if e, _ := f.Discrete(); !holds(t, machine(built.Net), e) {
			t.Errorf("%s does not hold at first", text)
		}
	}
	_, err := build(t, queried).Question(native.Text{Value: "bumped() == 0"})
	expectError(t, err, "a formula must not change s[0].n")
}

func ask(t *testing.T, query string) (query.Question, error) {
	t.Helper()
	m, err := uppaal.Read("m.xta", queried)
	if err == nil {
		m.Queries, err = uppaal.ReadQueries("m.q", "/* a bad one first */\nE<> (\n// then\n"+query+"\n")
	}
	if err != nil {
		t.Fatal(err)
	}
	imported, err := elab.Build(m, elab.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return imported.Query(m.Queries[1])
}

func TestQueries(t *testing.T) {
	for _, c := range []struct {
		query string
		kind  query.Kind
		want  string
	}{
		{"A[] not deadlock", query.Invariantly, "!deadlock"},
		{"A[] forall (i : id) forall (j : id) i < j imply not (P(i).cs and P(j).cs)", query.Invariantly, "!(P(1).cs && P(2).cs)"},
		{"E<>P(1).cs && \\\n P(1).x == 2", query.Possibly, "P(1).cs && (P(1).x >= 2 && P(1).x <= 2)"},
		{"A<> (sum (i : id) P(i).cs) == 1", query.Inevitably, "(sum (i : id) P(i).cs) == 1"},
		{"E[] P(1).doubled() > 1", query.PotentiallyAlways, "P(1).doubled() > 1"},
		{"P(1).idle --> P(1).cs", query.LeadsTo, "P(1).idle then P(1).cs"},
		{"sup: P(2).x, s[0].n + 1", query.Supremum, "true of P(2).x:clock 1 s[0].n + 1:number"},
		{"inf{P(1).cs}: P(1).x", query.Infimum, "P(1).cs of P(1).x:clock 0"},
	} {
		q, err := ask(t, c.query)
		if err != nil || q.Kind != c.kind {
			t.Fatalf("%s is of kind %d (%v)", c.query, q.Kind, err)
		}
		got := q.Formula.String()
		if q.Then != nil {
			got += " then " + q.Then.String()
		}
		if q.Terms != nil {
			got += " of " + list(q.Terms, func(term query.Term) string {
				return term.Text + map[bool]string{true: fmt.Sprint(":clock ", term.Clock), false: ":number"}[term.Expr == nil]
			})
		}
		expect(t, c.query, got, c.want)
	}
}

func TestUnsupportedQueriesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"Pr[<=10](<> P(1).cs)":           "m.q:4:1: query 2: statistical queries (Pr)",
		"simulate [<=10] { s[0].n }":     "statistical queries (simulate)",
		"E[<=10; 5](max: s[0].n)":        "statistical queries (E)",
		"control: A[] not P(1).cs":       "game queries (control)",
		"strategy S = control: A[] true": "game queries (strategy)",
		"A[] P(1).idle under S":          "game queries (under a strategy)",
		"E<> P(1).x > 2.5":               "doubles (2.5)",
		"bounds: P(1).x":                 "bounds queries",
		"sup: P(1).x - P(2).x":           "sup and inf of expressions over clocks",
	} {
		if q, err := ask(t, text); err != nil || q.Kind != query.Unsupported || !strings.Contains(q.Refusal, want) {
			t.Errorf("%s gives %q (%v), want a refusal with %q", text, q.Refusal, err, want)
		}
	}
}

func TestMistakesInQueries(t *testing.T) {
	for text, want := range map[string]string{
		"E<> P(1).cz":        `m.q:4:5: query 2: P(1) has no location or variable cz; did you mean "cs"?`,
		"E<> P(3).cs":        "there is no process P(3); the parameter ranges over 1..2",
		"E<> P.cs":           "P is a set of processes; pick one, as in P(1).cs",
		"E<> s[0].n = 1":     "a query must not change s[0].n; compare with ==",
		"A[] deadlock + 1":   "deadlock can only stand in a query, under",
		"P(1).cs":            "this is no query",
		"A[] P(1).cs P(2).c": `expected an operator or the end, but found "P"`,
	} {
		_, err := ask(t, text)
		expectError(t, err, want)
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, n := range []int{100, 1000} {
		text := fmt.Sprintf(`typedef int[1,%d] id_t; int id; chan go[id_t];
			process P(const id_t i) { clock x; void claim() { id = i; x = 0; } state a, b { x <= 2 }, c; init a;
			trans a -> b { guard id == 0; sync go[i]?; assign x = 0; }, b -> c { assign claim(); }, c -> a { guard x > 2 && id == i; }; }
			system P;`, n)
		b.Run(fmt.Sprint(n, " automata"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				flatten(b, text)
			}
		})
	}
}
