package uppaal_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/lang/uppaal"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// extensions are the features that the front end lowers to others, or leaves out.
var extensions = []feature{
	{"powers", `const int N = 2, K = 3 ** N; int[0,4] e; int r, s, a[N ** 2];
		process P() { state a; init a; trans a -> a { guard e < 4; assign e++, r = (-3) ** e, s = e ** 2 + 2 ** e; }; } system P;`, `
		holds: A[] K == 9 && 2 ** 3 ** 2 == 64 && -2 ** 2 == 4 && 2 * 3 ** 2 == 18 && 0 ** 0 == 1
		holds: A[] e == 3 imply r == -27 && s == 17
		holds: E<> r == 81 && (e ** 2) ** (e ** 0) == 16`},
	{"a negative exponent", `int e = -1, r; process P() { state a, b; init a; trans a -> b { assign r = 3 ** e; }; } system P;`, `
		fault: A[] r == 0`},
	{"strings", `const string A = "a", names[2] = {"b", "a"}; bool is(const string s) { return s == A; }
		process P(const int[0,1] i) { state a, b; init a; trans a -> b { guard is(names[i]); }; } system P;`, `
		violated: E<> P(0).b
		holds: E<> P(1).b && A == "a" && A != "c"`},
	{"named fields", `typedef struct { int a, b, c; } T; T t = {b: 2, 3, a: 1}; int r;
		void f() { T u = {4, c: 6, b: 5}; r = 100 * u.a + 10 * u.b + u.c; }
		process P() { state a, b; init a; trans a -> b { assign f(); }; } system P;`, `
		holds: A[] t.a == 1 && t.b == 2 && t.c == 3
		holds: E<> r == 456`},
	{"clocks in structs", `typedef struct { int[0,2] n; struct { clock x[2]; } in; } T; T t[2]; struct { clock y; bool on; } u = {2, true};
		void renew(T &s) { s.in.x[1] = 0; s.n++; }
		process P(T &s) { state a { s.in.x[1] <= 3 }; init a; trans a -> a { guard s.in.x[1] == 3 && s.n < 2; assign renew(s); }, a -> a { guard s.n == 2; assign s.in.x[1] = 0; }; }
		Q = P(t[1]); system Q;`, `
		holds: A[] t[1].n == 1 imply t[0].in.x[1] >= 3 && t[1].in.x[0] <= 6 && u.y >= 5 && u.on
		violated: E<> t[0].n > 0
		<= 3: sup: t[1].in.x[1]`},
	{"clocks that start late", `const int S = 3; clock t = S, u[2] = {1, 5}, now;
		process P() { state a { t >= 3 && t <= 5 }, b { t <= 1 }, c; init a; trans a -> b { guard t == 4; assign t = 0; }, b -> c { guard t == 1; }; } system P;`, `
		holds: A[] P.a imply t - now == 3 && u[1] - t == 2 && u[0] - u[1] == -4
		holds: A[] P.b imply now - t == 1
		holds: E<> P.c && now == 2 && u[1] == 7
		violated: E<> P.a && t < 3
		unknown: sup: t`},
	{"empty ranges", `const int F = 0; typedef int[1,F] bad; bad worst; chan fail[F]; typedef struct { bool is[bad]; } S;
		int first() { for (i : bad) return i; return 0; }
		process Bad(bad i) { state a; init a; } process P() { int log[F]; state a, b; init a; trans a -> b { guard F == 0; }; } system P;`, `
		holds: E<> P.b`},
	{"branchpoints", `chan c[2]; int n, i = 7;
		process P() { state a, b; branchpoint p, q; init a;
			trans a -> p { select i : int[0,1]; assign n = i; }, p -> q { select k : int[0,1]; sync c[k]!; assign n = 10 * n + i; },
			q -> b { select k : int[2,3]; guard k != 2; assign n = 10 * n + k; }; }
		process R() { state a; init a; trans a -> a { sync c[1]?; }; } system P, R;`, `
		holds: A[] P.b imply n == 73 || n == 173
		holds: E<> n == 173`},
	{"measurements", `typedef double real; const double PRICE = 2.5e-1; real cost[2] = {0.0, 1.5}; hybrid clock energy; clock x, busy, idle[2];
		typedef struct { real w; int[0,3] n; hybrid clock h; } T; T t[1] = {{0.5, 1, 0}}; int[0,3] k; int noise; const int ONE = 1;
		double charge(double rate, int[0,3] by) { k = by; cost[0] += rate * x; return exp(cost[0]); }
		process P(const double rate, const int[0,1] id) {
			state a { x <= 2 && x' == ONE && energy' == rate * 2 && busy' == 0 && forall (i : int[0,1]) (cost[i] > 0 imply idle[i]' == i) }, b { t[0].h' == 3 }; init a;
			trans a -> b { guard x >= 1; assign cost[t[0].n++ % 2] = charge(rate, 2) + random(1), x = energy = 0, noise = fint(t[0].w), t[0].w *= 2; }; }
		Q = P(PRICE, 0); system Q;`, `
		holds: A[] Q.b imply k == 2 && t[0].n == 2
		holds: E<> Q.b && x == 0
		holds: A<> Q.b
		unknown: E<> energy > 1
		unknown: A[] busy <= 2
		unknown: A[] noise == 0
		unknown: A[] t[0].w < 1`},
	{"a choice between clocks is set", `clock x, y; bool b; double d;
		process P() { state a, c; init a; trans a -> c { guard x > 1; assign (b ? x : y) = 0, d = b ? x : y; }; } system P;`, `
		holds: E<> P.c && y == 0`},
	{"meta variables that nothing reads", `meta int[0,1] rounds, seen[2]; int[0,3] n;
		int most(int a, int b) { return a > b ? a : b; } void count(int[0,1] &r) { int old = r; r = old + 1; }
		process P() { state a; init a; trans a -> a { guard most(n, 1) < 3; assign rounds = most(rounds, 1) + 1, count(seen[n % 2]), seen[n++ % 2]++; }, a -> a { guard n == 3; }; } system P;`, `
		holds: A[] n <= 3
		holds: E<> n == 3`},
	{"meta variables that matter", `meta int swap, asked; int a = 1, b = 2;
		process P() { state s, t; init s; trans s -> t { assign swap = a, a = b, b = swap, asked = 5; }; } system P;`, `
		holds: A[] P.t imply a == 2 && b == 1
		violated: A[] asked == 0`},
	{"a fault on the way to a meta variable", `meta int m; int a[2], i = 2; process P() { state s, t; init s; trans s -> t { assign m += a[i]; }; } system P;`, `
		fault: A[] i == 2`},
	{"a fault that the query cannot see", `int r, a[2], i = 2; process P() { state s, t; init s; trans s -> t { assign r = a[i]; }; } system P;`, `
		fault: A[] i == 2
		fault: E<> i == 1`},
	{"a clock guard on an urgent edge that never waits", `urgent broadcast chan c; clock x;
		process P() { state a, b, d, e; urgent b; init a; trans a -> b {}, b -> d { guard x >= 2; sync c!; }, d -> e { guard x >= 0; sync c!; }; } system P;`, `
		holds: A[] P.d imply x >= 2
		holds: P.d --> P.e`},
}

// verdictOf checks one query, and returns its verdict, or else "error".
func verdictOf(t *testing.T, model, queries, property string) (verdict string, warnings []string) {
	t.Helper()
	var options []spec.Option
	if _, err := os.Stat(queries); err == nil {
		options = append(options, spec.Queries(queries))
	}
	result, err := tatest.CheckProperty(t.Context(), mustLoad(t, model, options...), property)
	if err != nil {
		return "error", nil
	}
	return fmt.Sprint(result.Verdict), result.Warnings
}

func askOf(t *testing.T, model, query string) (verdict string, warnings []string) {
	t.Helper()
	return verdictOf(t, write(t, "m.xta", model), write(t, "m.q", query), "query-1")
}

func TestModelsThatOnceWentWrong(t *testing.T) {
	const folder = "../../../testdata/faults/uppaal"
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Fields(row)
		model := filepath.Join(folder, cells[0])
		got, _ := verdictOf(t, model, strings.TrimSuffix(model, filepath.Ext(model))+".q", "query-"+cells[1])
		expect(t, row, got, cells[2])
		expectSameWalk(t, model, 5)
	}
}

// These have no counterpart in YAML.
func TestVerdictsOfUppaalsOwn(t *testing.T) {
	const beyond = `int[0,2] i; bool a[2]; clock x; process P() { state s; init s; trans s -> s { guard !a[i]; assign i++, x = 0; }; } system P;`
	urgent := func(guard string) string {
		return `urgent broadcast chan c; clock x, y; process P() { state a, b, never; init a;
			trans a -> b { guard ` + guard + `; sync c!; assign y = 0; }, b -> never { guard y > x; }; } system P;`
	}
	for _, c := range [][3]string{
		{beyond, "E<> i == 2 && x > 1", "holds"},
		{beyond, "E<> i == 3", "fault"},
		{beyond, "E<> i == 2 && a[i]", "fault"},
		{beyond, "A[] i <= 2", "fault"},
		{`clock x; process P() { state a { x >= 1 }; init a; } system P;`, "E<> true", "error"},
		{`clock x = 3; process P() { state a { x <= 2 }; init a; } system P;`, "sup: 1", "error"},
		{urgent("x >= 2"), "E<> P.b", "holds"},
		{urgent("x >= 2"), "A[] P.a", "violated"},
		{urgent("x >= 2"), "A[] P.b imply x >= 2", "holds"},
		{urgent("x >= 2"), "E<> P.never", "violated"},
		{urgent("x >= 2"), "E<> P.a && x > 2", "unknown"},
		{urgent("x == 2"), "E<> P.a && x > 3", "unknown"},
		{urgent("x > 2"), "E<> P.b", "unknown"},
		{urgent("x >= 2"), "A[] not deadlock", "unknown"},
		{urgent("x >= 2"), "A<> P.b", "unknown"},
	} {
		got, _ := askOf(t, c[0], c[1])
		expect(t, c[1]+" on "+c[0], got, c[2])
	}
	_, err := tatest.Check(t.Context(), mustLoad(t, write(t, "m.xta", urgent("x >= 2"))), "G P.a")
	expectError(t, err, "clock guards on urgent channels (c)")
}

func TestAMetaVariableThatMattersGetsAWarning(t *testing.T) {
	model := oneEdge("meta int m, unread; int n;", "assign m = 1, unread = m;")
	for query, want := range map[string]int{"E<> P.b": 0, "E<> m == 1": 1, "E<> unread == 1": 2} {
		_, warnings := askOf(t, model, query)
		expect(t, "the warnings about "+query, strings.Count(strings.Join(warnings, "\n"), "depends on the meta variable"), want)
	}
}

func TestAFormulaKeepsWhatItNames(t *testing.T) {
	net := mustLoad(t, write(t, "m.xta", oneEdge("meta int m; double d; int seen() { return m; }", "assign m = 1, d = 1.5;")))
	for _, formula := range []string{"G m == 0", "G seen() == 0"} {
		result, err := tatest.Check(t.Context(), net, formula)
		if err != nil {
			t.Fatal(err)
		}
		expectVerdict(t, result, "violated")
	}
	_, err := tatest.Check(t.Context(), net, "G d == 0")
	expectError(t, err, "doubles (d) are not supported")
	for _, recorded := range []bool{false, true} {
		q, err := net.Compile(query.Request{Formula: "true", Recorded: recorded})
		if err != nil {
			t.Fatal(err)
		}
		expect(t, "whether m can be named", q.Net.Names["m"] != nil, recorded)
	}
}

func TestOldPrecedenceGetsAWarning(t *testing.T) {
	for formula, differs := range map[string]bool{
		"not v == 1": true, "not a && b": true, "a && not b || c": true, "not -v < 1": true, "not a ? b : c": true,
		"a || b and c": true, "a and b || c": true, "a and b == c || d": true, "a imply b || c": true, "a imply b && c || d": true,
		"a and b ? c : d": true, "a ? b : c or d": true, "v = a and b": true, "f(not v == 1)": true,

		"not (v == 1)": false, "(not v) == 1": false, "not a and not b or not c": false, "a && not b": false, "!v == 1": false,
		"a and b && c": false, "a or b || c": false, "a && b or c": false, "a || b imply c": false, "a imply b && c": false,
		"a || b or c and d": false, "a imply b or c || d": false, "a ? b and c : d": false, "a and (b || c)": false,
		"not f(v == 1) and a[v + 1]": false, "a and forall (i : T) b || c": false,
	} {
		queries, err := uppaal.ReadQueries("m.q", "E<> "+formula)
		if err != nil || queries[0].Err != nil {
			t.Fatal(err, queries[0].Err)
		}
		expect(t, "a warning about "+formula, len(queries[0].Warnings) == 1, differs)
	}
	_, warnings := askOf(t, oneEdge("int v;", "guard not v == 1;"), "E<> true")
	expect(t, "a warning about a guard", strings.Contains(strings.Join(warnings, ""), "Uppaal 4.0"), true)
}

func TestExpectedOutcomes(t *testing.T) {
	var queries string
	for _, outcome := range []string{"success", "failure", "maybe_true", "maybe_false", "unknown"} {
		queries += `<query><formula>E&lt;&gt; deadlock</formula><expect outcome="` + outcome + `" type="symbolic"/></query>`
	}
	path := write(t, "m.xml", `<nta><template><name>P</name><location id="a"/><init ref="a"/></template><system>system P;</system><queries>`+queries+`</queries></nta>`)
	expected := func(p spec.Property) string { return fmt.Sprint(p.Expect == spec.Violated) }
	expect(t, "which must fail", list(mustLoad(t, path).Properties, expected), "false true false true false")
	expect(t, "which negations must fail", list(converted(t, path).Properties, expected), "true false true false true")
}
