package uppaal_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
)

func TestOperators(t *testing.T) {
	for text, want := range map[string]string{
		"2 + 3 * 4": "14", "20 - 5 - 3": "12", "-7 / 2": "-3", "-7 % 2": "-1", "1 << 2 + 1": "8", "-16 >> 2": "-4",
		"1 | 2 ^ 3 & 5": "3", "6 & 3 == 3": "0", "3 <? 9 >? 5": "5", "1 < 2 <? 3": "1", "2 <? 1 << 3": "2",
		"not 1 + 1": "1", "not 0 and 0": "0", "1 or 0 and 0": "1", "1 or 0 imply 0": "0", "0 imply 0 imply 0": "0",
		"2 xor 3": "0", "2 && 3": "1", "5 == true": "0", "0 ? 1 : 0 ? 2 : 3": "3", "abs(-4) + abs(one)": "5",
		"sum (i : int[1,4]) i * one": "10", "forall (i : int[0,2]) i < 2 || one": "1", "exists (i : int[0,2]) i > 2": "0",
		"INT8_MAX": "127", "010": "10", "one ≤ 2 ∧ ¬(one ≠ 1) → 3 ≥ 4": "0",
	} {
		whole := oneEdge("int r = 99, one = 1;", "assign r = ("+text+");")
		expectConverts(t, whole)
		net := flatten(t, whole)
		if got := run(net); got != "r="+want {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}

func TestUpdates(t *testing.T) {
	const point = "typedef struct { int x; bool on[2]; } T;"
	for _, c := range []struct{ name, declarations, update, want string }{
		{"in order", "int a, b;", "a = 1, b := a + 1, a *= 5", "a=5 b=2"},
		{"increments", "int a = 1, b, c;", "b = a++, c = --a * 7", "b=1 c=7"},
		{"an index is evaluated once", "int a[3], i;", "a[i++] += 5, a[++i]++", "a[0]=5 a[2]=1 i=2"},
		{"the right side runs first", "int a; int f() { a = 10; return 1; }", "a += f()", "a=11"},
		{"the target outlasts a call on the right", "int a[2], i, j = 1; int f(int &n) { return n + 1; }", "a[i] += f(a[j])", "a[0]=1"},
		{"a Boolean is 0 or 1", "bool b; int n = 7;", "b = n", "b=1"},
		{"a choice of targets", "int a, b;", "(a == 1 ? a : b) = 4", "b=4"},
		{"two dimensions", "int m[2][int[1,3]], i = 1;", "m[i][i + 2] = 6", "m[1][3]=6"},
		{"each dimension is checked", "int m[2][2], i = 2;", "m[0][i] = 1", "fault: index 2 is outside m[0]'s range 0..1"},
		{"a constant index is checked when it is used", "int m[2];", "m[2] = 1", "fault: index 2 is outside m's range 0..1"},
		{"the default range", "int a = 32767;", "a++", "fault: a would be 32768, outside its range -32768..32767"},
		{"a constant has 32 bits", "const int BIG = 100000; int a;", "a = BIG / 1000", "a=100"},
		{"a table", "const int t[2][3] = {{1,2,3},{4,5,6}}; int r, i = 1;", "r = t[i][i + 1] * 10 + t[0][i]", "r=62"},
		{"a table of equal values is checked", "const int t[2] = {1,1}; int r, i = 2;", "r = t[i]", "fault: index 2 is outside t's range 0..1"},
		{"fields of an array", point + "T p[2]; int i = 1;", "p[i].on[i] = true, p[0].x = 3", "p[0].x=3 p[1].on[1]=1"},
		{"a whole struct", point + "T p[2]; const T c = {4, {false, true}}; int i;", "p[++i] = c", "i=1 p[1].on[1]=1 p[1].x=4"},
		{"a copy that overwrites its own index", point + "T p[2] = {{1, {0, 0}}, {0, {1, 1}}};", "p[0] = p[p[0].x]", "p[0].on[0]=1 p[0].on[1]=1 p[0].x=0"},
		{"whole arrays compare", "int a[2] = {1,2}, b[2] = {1,3}; bool r, s;", "r = a != b, b[1]--, s = a == b", "b[1]=2 r=1 s=1"},
		{"a choice of structs", point + "T a, b = {2, {0, 0}}, r;", "r = a.x > 0 ? a : b", "r.x=2"},
		{"scalars", "typedef scalar[3] S; int a[S]; S s;", "a[s] = 1", "a[0]=1"},
		{"meta", "meta int swap; int a = 1, b;", "swap = a, a = b, b = swap", "a=0 b=1 swap=1"},
		{"clocks", "clock x, y, z[3]; int i = 2;", "x = y = 0, z[i] = i + 3", "x=0 y=0 z[2]=5"},

		{"value parameters", "int a = 1, r; int f(int n) { n++; return n; }", "r = f(a) + f(5)", "r=8"},
		{"calls in arguments", "int r, a = 1; int f(int m, int n) { return m * 10 + n; }", "r = f(f(a, a + 1), f(a + 2, a))", "r=151"},
		{"reference parameters", "int a = 1, b = 2; void swap(int &m, int &n) { int c = m; m = n; n = c; }", "swap(a, b)", "a=2 b=1"},
		{"a reference stays put", "int a[2], i; void f(int &n) { i = 1; n = 7; }", "f(a[i])", "a[0]=7 i=1"},
		{"a parameter passed on by reference", "int r; void inc(int &n) { n++; } int f(int n) { inc(n); return n; }", "r = f(1)", "r=2"},
		{"arrays go by value", "int a[2], r; int f(int b[2]) { b[0] = 4; return b[0] + a[0]; }", "r = f(a)", "r=4"},
		{"a struct as a result", point + "T r; int n; T f(int x) { T t; t.x = x; return t; }", "r = f(2), n = f(3).x + f(4).x", "n=7 r.x=2"},
		{"a clock by reference", "clock x[2]; int i = 1; void reset(clock &c) { c = 0; }", "reset(x[i])", "x[1]=0"},
		{"locals start afresh", "int r; int f() { int n; n += 2; return n; }", "r = f() + f()", "r=4"},
		{"a later name hides nothing earlier", "int n; void f() { n = 1; { int n = 5; n++; } }", "f()", "n=1"},
		{"loops", "int r; void f() { int i; for (i = 0; i < 3; i++) r += 1; while (i > 0) { i--; r += 10; } do r += 100; while (false); }", "f()", "r=133"},
		{"a long range", "int r; void f() { for (i : int[1,1000]) if (i % 250 == 0) r += i; }", "f()", "r=2500"},
		{"a return from a loop", "int a[3] = {0,5,5}, r; int f() { for (i : int[0,2]) if (a[i] == 5) return i; return -1; }", "r = f()", "r=1"},
		{"a function gives a constant", "int f(int n) { int p = 1; while (n-- > 0) p *= 2; return p; } const int K = f(3); int a[K];", "a[7] = K", "a[7]=8"},
		{"an argument is checked", "void f(int[0,1] n) {}", "f(2)", "fault: f.n would be 2, outside its range 0..1"},
		{"a result is checked", "int r; int[0,1] f() { return 2; }", "r = f()", "fault: f() would be 2, outside its range 0..1"},
		{"an assertion", "int n; void f() { assert n > 0; }", "f()", "fault: assert n > 0 would be 0, outside its range 1..1"},
		{"no return is no hang", "void f() { while (true) {} }", "f()", "fault: function f does not return within 1000000 rounds of its loops"},
	} {
		t.Run(c.name, func(t *testing.T) {
			expectConverts(t, oneEdge(c.declarations, "assign "+c.update+";"))
			if got := run(flatten(t, oneEdge(c.declarations, "assign "+c.update+";"))); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

const clockDeclarations = "clock x, y, z[3]; int n = 1, d[2] = {4, 6}; bool b; int twice(int m) { return 2 * m; }"

// Each guard is listed by the clauses that are open in the initial state.
func TestGuards(t *testing.T) {
	for guard, want := range map[string]string{
		"x <= 3":                            "x<=3",
		"3 < x && n == 1":                   "x>3",
		"x == n":                            "x>=1 x<=1",
		"x != 2":                            "x<2 | x>2",
		"x + 2 < y - n":                     "x-y<-3",
		"5 >= x - y":                        "x-y<=5",
		"-x < -2":                           "x>2",
		"!(x < 1 || y >= d[n])":             "x>=1 y<6",
		"x > twice(n + 1)":                  "x>4",
		"z[n + 1] > 7":                      "z[2]>7",
		"b ? x < 1 : y < 2":                 "y<2",
		"n > 0 || x < d[n + 5]":             "always",
		"b && x < d[n + 5]":                 "",
		"forall (i : int[0,1]) z[i] > d[i]": "z[0]>4 z[1]>6",
		"(b ? false : n == 1) && x < 1":     "x<1",
		"x >= 1, y =< 2":                    "x>=1 y<=2",
	} {
		expectConverts(t, oneEdge(clockDeclarations, "guard "+guard+";"))
		m := machine(flatten(t, oneEdge(clockDeclarations, "guard "+guard+";")))
		var open []string
		for _, clause := range m.Net.Automata[0].Transitions[0].Guard {
			if !holds(t, m, clause.If) {
				continue
			}
			tests := []string{"always"}
			for i, c := range clause.Clocks {
				tests = append(tests[:i], spell(t, m, c))
			}
			open = append(open, strings.Join(tests, " "))
		}
		if got := strings.Join(open, " | "); got != want {
			t.Errorf("%s gives %q, want %q", guard, got, want)
		}
	}
}

func TestInvariants(t *testing.T) {
	for invariant, want := range map[string]string{
		"x <= 3 && y < n":          "x<=3 y<1",
		"b imply x <= 5":           "",
		"b || x <= 5":              "x<=5",
		"n == 2 && x <= 5":         "false",
		"z[n] <= d[n]":             "z[1]<=6",
		"n == 1 ? x <= 1 : x <= 2": "x<=1",
		"forall (i : int[0,2]) i != n imply z[i] <= i": "z[0]<=0 z[2]<=2",
	} {
		text := clockDeclarations + "process P() { state a {" + invariant + "}; init a; } system P;"
		expectConverts(t, text)
		m := machine(flatten(t, text))
		got := []string{"false"}
		if flat := m.Net.Automata[0].Locations[0].Invariant; holds(t, m, flat.If) {
			got = nil
			for _, limit := range flat.Limits {
				if holds(t, m, limit.When) {
					got = append(got, spell(t, m, limit.Comparison))
				}
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s gives %q, want %q", invariant, got, want)
		}
	}
}

func TestFunctionsAndTablesAddNoState(t *testing.T) {
	net := flatten(t, oneEdge("const int t[3] = {3,1,2}; int n; int f(int m) { int k = t[m]; return k % 3; }", "select i : int[1,50]; assign n = f(n);"))
	roles := map[model.Role]int{}
	for _, v := range net.Variables {
		roles[v.Role]++
	}
	if roles[model.Stored] != 1 || roles[model.Scratch] != 2 {
		t.Errorf("50 calls made %d stored and %d scratch variables, want 1 and 2", roles[model.Stored], roles[model.Scratch])
	}
}
