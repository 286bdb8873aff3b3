package uppaal_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

var folderToConvert = flag.String("convert", "", "also convert every model in this folder that loads")

// walker is a network in one state of its variables. It takes a transition from any location and
// without a partner, so that a short walk runs most of a model's code.
type walker struct {
	*model.Machine
	stored []int // the variables that the original has too
}

func walkerOf(t *testing.T, n *spec.Network) *walker {
	t.Helper()
	q, err := n.Compile(query.Request{Formula: "true"})
	if err != nil {
		t.Fatal(err)
	}
	w := &walker{Machine: machine(q.Net)}
	for id, v := range q.Net.Variables {
		isAdded := len(n.Automata) > 0 && v.Bool && v.Name == "enabled" && v.Initial == 1
		if v.Role == model.Stored && !isAdded {
			w.stored = append(w.stored, id)
		}
	}
	return w
}

// shape describes all that does not depend on the state.
func (w *walker) shape() (lines []string) {
	net := w.Net
	lines = append(lines, fmt.Sprint(net.Semantics, net.Edges, net.Liveness, net.InternalPriority, len(net.Clocks)))
	for _, id := range w.stored {
		v := net.Variables[id]
		lines = append(lines, fmt.Sprint("variable ", v.Min, v.Max, v.Initial, v.Bool))
	}
	for _, c := range net.Channels {
		lines = append(lines, fmt.Sprint("channel ", c.Kind, c.Urgent, c.Priority))
	}
	for _, a := range net.Automata {
		lines = append(lines, fmt.Sprint("automaton ", a.Initial, a.Priority))
		for _, l := range a.Locations {
			lines = append(lines, fmt.Sprint("location ", l.Urgency))
		}
	}
	return lines
}

// demands describes a condition and some bounds on clocks. It is empty if the condition is false.
func (w *walker) demands(condition model.Expr, bounds ...model.Comparison) string {
	if value, err := w.Eval(condition); err != nil {
		return "fault"
	} else if value == 0 {
		return ""
	}
	parts := []string{"true"}
	for _, c := range bounds {
		length, err := w.Length(c.Bound)
		if err != nil {
			return "fault"
		}
		parts = append(parts, fmt.Sprint(c.Clock, "-", c.Minus, c.Op, length))
	}
	slices.Sort(parts)
	return strings.Join(slices.Compact(parts), " && ")
}

// options describes an automaton's invariants and open transitions, and returns where each of those leads.
func (w *walker) options(a *model.Automaton) (lines []string, next [][]int64) {
	for i, l := range a.Locations {
		all := []string{w.demands(l.Invariant.If)}
		for _, limit := range l.Invariant.Limits {
			all = append(all, w.demands(limit.When, limit.Comparison))
		}
		lines = append(lines, fmt.Sprint("invariant ", i, all[0], asSet(all[1:])))
	}
	for _, move := range a.Transitions {
		var clauses []string
		for _, c := range move.Guard {
			clauses = append(clauses, w.demands(c.If, c.Clocks...))
		}
		if clauses = asSet(clauses); len(clauses) == 0 {
			continue
		}
		effect, after := w.take(move)
		lines = append(lines, fmt.Sprint(move.From, "->", move.To, clauses, effect))
		if after != nil {
			next = append(next, after)
		}
	}
	return lines, next
}

func asSet(list []string) []string {
	slices.Sort(list)
	return slices.DeleteFunc(slices.Compact(list), func(s string) bool { return s == "" })
}

func (w *walker) take(move model.Transition) (effect string, after []int64) {
	m := &model.Machine{Net: w.Net, Locations: w.Locations, Values: slices.Clone(w.Values)}
	sets := map[model.ClockID]string{}
	m.OnSetClock = func(id model.ClockID, to exact.Number) { sets[id] = to.String() }
	channel := int64(0)
	var err error
	if move.Sync.Offset != nil {
		channel, err = m.Eval(move.Sync.Offset)
	}
	if err == nil {
		_, err = m.Eval(move.Do)
	}
	if err != nil {
		return "fault", nil
	}
	changes := map[int]int64{}
	for i, id := range w.stored {
		if m.Values[id] != w.Values[id] {
			changes[i] = m.Values[id]
		}
	}
	return fmt.Sprint(move.Sync.Direction, int64(move.Sync.First)+channel, changes, sets), m.Values
}

// expectSameWalk converts a model, and compares the two networks along a random walk.
func expectSameWalk(t *testing.T, path string, steps int) {
	t.Helper()
	text, err := spec.Convert(path)
	if err != nil {
		t.Fatal(err)
	}
	shown := text[:min(len(text), 4000)]
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: text}}, "m.yaml")
	if err != nil {
		t.Fatalf("%v\n%s", err, shown)
	}
	before, after := walkerOf(t, mustLoad(t, path)), walkerOf(t, net)
	compare := func(want, got []string) {
		t.Helper()
		for i, line := range append(want, "the end") {
			if other := append(got, "the end")[i]; other != line {
				t.Fatalf("the converted model has\n\t%s\nand the original\n\t%s\n%s", other, line, shown)
			}
		}
	}
	compare(before.shape(), after.shape())
	random := rand.New(rand.NewPCG(1, 2))
	for step := range steps {
		a := step % len(before.Net.Automata)
		want, nextBefore := before.options(&before.Net.Automata[a])
		got, nextAfter := after.options(&after.Net.Automata[a])
		compare(want, got)
		if len(nextBefore) > 0 {
			i := random.IntN(len(nextBefore))
			before.Values = nextBefore[i]
			after.Values = nextAfter[i]
		}
	}
}

func expectConverts(t *testing.T, text string) {
	t.Helper()
	expectSameWalk(t, write(t, "m.xta", text), 12)
}

func TestConvertedStatementsKeepTheirMeaning(t *testing.T) {
	const pair = "typedef struct { int a; bool not_, b; } T;"
	for name, c := range map[string][2]string{
		"Booleans as numbers":          {"bool a = 2, b; int n;", "n += a + (a > b) * 2 - !n, b = n & 4, a ^= n, b++"},
		"bit operators bind as in C":   {"int n = 5, m = 9;", "n = n + 1 << 2 & m | 3 ^ n, m = (n & 1 == 1) + (m >> 1) * 2"},
		"signs":                        {"int n = -3;", "n = -(-n) - -2 * -(n + 1) - (n - 1) % 5"},
		"negations":                    {"bool a, b = true; int n;", "a = !a == b, b = !(a == b), n = !n < 1, a = !!n"},
		"values of assignments":        {"int a, b; bool c, d;", "a = (b += 2) + (c = 5) + (d = c) + b-- + (c -= 1) + d-- + (b = 7)"},
		"every update as a value":      {"int a = 50, r;", "r = (a -= 1) + (a *= 3) + (a /= 2) + (a %= 40) + (a |= 8) + (a &= 61) + (a ^= 5) + (a <<= 2) + (a >>= 1)"},
		"a chain through a Boolean":    {"int a; bool b;", "a = b = 5"},
		"a chain of clocks":            {"clock x, y; int n = 3;", "x = y = n++"},
		"a chain of structs":           {pair + "T p, q, r = {1, 2, 0};", "p = q = r, r.a++"},
		"a counter in its own value":   {"int a[20], n; int f() { return n; }", "a[n++] = n, a[n++] = f()"},
		"a counter in its own array":   {"int a[3]; void f(int &n) { a[n++] = 2; }", "f(a[0])"},
		"an effect in a table's index": {"const int t[4] = {5, 6, 7, 8}; int i, r;", "r = t[i++]"},
		"conditions as statements":     {"int a, b; int f() { return ++b; }", "a > 1 && f(), a < 1 || f(), a == 0 ? f() : a--, a++, 1"},
		"a value that only faults":     {"int a[2], i;", "a[i] == 1, i++"},
		"an index into a choice":       {"int a[2] = {1, 2}, b[2] = {3, 4}, r;", "r = (r & 1 ? a : b)[1] + 1"},
		"a choice of kinds":            {"int n; bool b;", "n = (b ? n + 2 : true) + 1, b = n > 2 ? n : false"},
		"commas in conditions":         {"int n, m; void f() { if (n++, n > 2) m++; while (m++, m % 3) n++; do { int m = 1; n += m; } while (m++, m % 2); }", "f()"},
		"blocks and their names":       {"int n; void f() { { int k = 1; n += k; } { int k = 2; n += k; } for (int k = 0; k < 2; k++, n++); }", "f()"},
		"a local leaves its range":     {"void f() { int k = 32767; k++; }", "f()"},
		"a const has 32 bits":          {"int n; const int t[2] = {100000, 2}; int f(const int k) { const int m = k * 2; return m / 1000; }", "n = f(t[0])"},
		"local types":                  {"int n; void f() { typedef int[0,3] S; const int k = 2; struct { S s; } p = {3}; S a[k] = {1, 2}; n += p.s + a[1]; }", "f()"},
		"a value for a reference":      {"int n = 1, r; const int t[2] = {1, 2}; int f(const int &k) { n++; return k; }", "r = f(n) + f(n + 1) + f(t[n % 2])"},
		"a void result":                {"int n; void g() { n++; } void f() { return g(); }", "f()"},
		"predefined names":             {"uint8_t n = UINT8_MAX - 3; int a[int8_t];", "n++, a[INT8_MIN]++"},
		"names that mean something":    {"typedef int[0,90] Integer; Integer max, min = 3, implies, int16; int n, set; int F(int k) { return k; }", "max = F(1) + max >? min, implies++, n = set = max"},
		"indices that are Booleans":    {"int a[bool]; bool b;", "a[b]++, b = !b, a[0] = sum (k : bool) k + a[1]"},
		"computed declarations":        {"const int t[2] = {2, 3}; int f() { return 4; } const int K = t[0] + f(); int a[t[1]], u[2] = t, m[2][2] = {t, t}, v = u[1] + K;", "v++"},
		"one row":                      {pair + "int m[1][2] = {{1, 2}}; T p[1] = {{1, 1, 0}}, q[1][1] = {{{2, 0, 1}}};", "p[0] = q[0][0]"},
		"division in a time":           {"const int H = 5 / 2; clock x; int n = 7;", "x = n / 2 + H"},
		"a certain fault":              {"const int Z = 0; int n;", "n = 1 / Z"},
		"an unused function's mistake": {"int n; void f() { nothing++; }", "n++"},
	} {
		t.Run(name, func(t *testing.T) { expectConverts(t, oneEdge(c[0], "assign "+c[1]+";")) })
	}
}

func TestConvertedTemplatesKeepTheirMeaning(t *testing.T) {
	const loop = "state a; init a; trans a -> a "
	for name, text := range map[string]string{
		"a name used before it is hidden": `int n = 1; process P() { int f() { return n; } int n = 5;` + loop + `{ assign n += f(); }; } system P;`,
		"a reference to a hidden name":    `int n; process P(int &r) { int n;` + loop + `{ select i : int[0,1]; assign r++, n--; }; } Q = P(n); system Q;`,
		"a location with the new name":    `int n; process P(int k) { int n; state n_; init n_; trans n_ -> n_ { assign n += k; }; } Q = P(2); system Q;`,
		"a Boolean argument":              `int n; process P(int k) {` + loop + `{ assign n += k; }; } Q(bool b) = P(b); R = Q(5); system R, Q;`,
		"a range from a parameter":        `process P(const int[1,2] i) { int[0,i] n; clock x[i];` + loop + `{ guard x[0] > i / 2; assign n++; }; } system P;`,
		"a constant from an own table":    `int n; process P(const int[0,1] i) { const int t[2] = {4, 9}; const int k = t[i];` + loop + `{ assign n += k; }; } system P;`,
		"a constant from a global table":  `int n; const int t[2] = {4, 9}; process P(const int[0,1] i) { const int k = t[i];` + loop + `{ assign n += k; }; } system P;`,
		"an initial value from the state": `int g[2] = {3, 4}; process P(const int[0,1] i) { int m = i, n = m + g[1];` + loop + `{ assign n++; }; } system P;`,
		"rows and structs as arguments": `typedef struct { int d; } T; const T c[2] = {{1}, {2}}; const int m[2][2] = {{1, 2}, {3, 4}};
			process P(T s, int row[2], const int same[2], const bool flags[2]) {` + loop + `{ assign row[0] += s.d + same[1] + flags[1]; }; }
			Q(const int[0,1] i) = P(c[i], m[i], m[1 - i], m[i]); system Q;`,
		"channels of a template": `process P(const int[0,1] i) { typedef int[0,i] S; broadcast chan c[S];` + loop + `{ sync c[i]!; }; } system P;`,
		"types of channels":      `typedef urgent chan C[2]; typedef clock X; C c; X x[2]; chan priority c[1] < default; process P(C &d) {` + loop + `{ sync d[1]!; assign x[1] = 0; }; } Q = P(c); system Q;`,
		"values on channels": `typedef struct { int a; } T; chan(T, int[2,3], bool) c[2]; broadcast chan(int) b; T s = {4}; int n;
			process P() {` + loop + `{ sync c[0](s, 3, n + 2)!; }, a -> a { sync c[0](meta v, n, n)?; assign s.a += v.a; }, a -> a { sync b(n)?; }; } system P;`,
		"the old syntax":            `const N 2; int n; process P(int v; const k) {` + loop + `{ guard v < 5, k == N; assign v := v + k; }; } Q := P(n, 2); system Q;`,
		"an edge that no run takes": `chan c[2]; int u[2]; process P(const int k) {` + loop + `{ sync c[k]!; }, a -> a { guard u[k] > 0 || k > 0; }; } Q = P(2); system Q;`,
	} {
		t.Run(name, func(t *testing.T) { expectConverts(t, text) })
	}
}

func TestConvertedFilesKeepTheirMeaning(t *testing.T) {
	folders := []string{"../../../compat/release1/models"}
	if root := os.Getenv("TATEST_CORPUS"); root != "" {
		folders = append(folders, filepath.Join(root, "uppaal"), filepath.Join(root, "tack"))
	}
	if *folderToConvert != "" {
		folders = []string{*folderToConvert}
	}
	for _, folder := range folders {
		files, _ := filepath.Glob(filepath.Join(folder, "*"))
		for _, file := range files {
			if !slices.Contains([]string{".xml", ".xta", ".ta"}, filepath.Ext(file)) {
				continue
			}
			t.Run(filepath.Base(file), func(t *testing.T) {
				if _, err := spec.Load(file); err != nil && *folderToConvert != "" {
					t.Skip(err)
				}
				expectSameWalk(t, file, 100)
			})
		}
	}
}
