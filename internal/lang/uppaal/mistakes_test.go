package uppaal_test

import (
	"fmt"
	"strings"
	"testing"
)

var mistakes = []struct{ declarations, labels, want string }{
	{"int n;", "guard n = 1;", "m.xta:2:56: template P, guard of a -> b: a guard must not change n; compare with =="},
	{"int n; bool f() { n++; return true; }", "guard f();", "m.xta:1:19: function f: a guard must not change n"},
	{"int n; chan c[2];", "sync c[n++]!;", "a synchronisation must not change n"},
	{"int f(int n) { return f(n); } int r;", "assign r = f(r);", "recursive functions (f) are not supported"},
	{"void f() { g(); } void g() {}", "assign f();", "g is used before it is declared"},
	{"int n; int f() { if (n) return 1; }", "assign n = f();", "f can reach its end without a result"},
	{"void f(int n) {}", "assign f();", "f takes 1 arguments, but is given 0"},
	{"void f(int &n) {}", "assign f(1);", "1 is a value, but int[-32768,32767] is needed here"},
	{"void f() { break; }", "", "break statements are not supported"},
	{"const int N = 1;", "assign N = 2;", "N is a constant or a computed value"},
	{"const int t[1] = {1}; void f(int &n) { n++; }", "assign f(t[0]);", "n is a constant or a computed value"},
	{"int n; int a[n];", "", "n is not a constant"},
	{"int a[0];", "assign a[0] = 1;", "m.xta:1:6: the range 0..-1 is empty"},
	{"typedef int[1,0] T;", "select i : T;", "the range 1..0 is empty"},
	{"int[0,3] n = 4;", "", "4 is outside the range 0..3"},
	{"const int N = 1 / 0;", "", "this has no value: division by zero"},
	{"int a[2] = {1};", "", "this list has 1 values, but array 0..1 of int[-32768,32767] takes 2"},
	{"int a[2], b[3];", "assign a = b;", "b is of type array 0..2 of"},
	{"struct { int size; } s;", "assign s.siz = 1;", `s has no field siz; did you mean "size"?`},
	{"int n; bool n;", "", "n is already declared, as a variable"},
	{"int n;", "select i : int; assign n = i;", "this type has no range to go through"},
	{"int n = 4294967296;", "", "does not fit Uppaal's 32 bits"},
	{"int n;", "sync n!;", "n is a variable, but a single channel is needed here"},
	{"chan c;", "sync c;", `expected "!" to send or "?" to receive`},
	{"chan c;", "sync c#;", "one of TACK's marks"},
	{"int n{0,1};", "", "a set of values is TACK's"},
	{"clock x, y;", "guard x + y < 3;", "sums of clocks are not supported"},
	{"clock x, y;", "guard x > 1; assign x = y;", "clocks used as doubles (y) are not supported"},
	{"clock x;", "guard 1 < x < 3;", "clocks used as doubles (x) are not supported"},
	{"clock x;", "guard x => 1;", `"=>" is no operator`},
	{"clock x;", "guard x > 1; assign x++;", "clocks used as doubles (x++) are not supported"},
	{"clock x; process Q() { state s { x < 1 || x > 2 }; init s; } system Q; //", "", "a second system line"},
	{"double d;", "guard d > 0;", "m.xta:2:56: template P, guard of a -> b: doubles (d) are not supported; this depends on the one at m.xta:1"},
	{"hybrid clock h;", "guard h > 1;", "hybrid clocks (h) are not supported"},
	{"double d; int n;", "guard n; assign n = fint(d);", "doubles (d)"},
	{"double d; int n;", "guard n; assign d > 0 && n++;", "doubles (d)"},
	{"double d; int n, a[2];", "guard a[0]; assign n = d > 0, a[n] = 1;", "doubles (d)"},
	{"double d; int n; void g() { n++; } void f() { if (d > 0) g(); }", "guard n; assign f();", "doubles (d)"},
	{"double d; int n; void f() { if (d > 0) return; n++; }", "guard n; assign f();", "doubles (d)"},
	{"double d; int n; void f() { for (i : int[0,1]) { n++; if (d > 0) return; } }", "guard n; assign f();", "doubles (d)"},
	{"double d; int n; void f(int &r) { r = d > 0; }", "guard n; assign f(n);", "doubles (d)"},
	{"double d; int n, m;", "guard n; assign (m ? m : n) = d > 0;", "doubles (d)"},
	{"double d; void f() { assert(d > 0); }", "assign f();", "doubles (d)"},
	{"double d; chan c[2];", "sync c[d > 0]!;", "doubles (d)"},
	{"struct { int n; double d; } s, t;", "guard s == t;", "doubles (in s)"},
	{"clock x = 0.5;", "guard x > 1;", "doubles (0.5)"},
	{"clock x;", "assign typo = 0.5;", "doubles (0.5)"},
	{"clock x = -1;", "", "must start at a time from 0 up"},
	{"chan c = 1;", "", "a channel has no value"},
	{"struct { clock x; } s, t;", "assign s = t;", "s has a clock, so it cannot be assigned as a whole"},
	{"typedef struct { clock x; } T; T s; void f(T t) {}", "assign f(s);", "t has a clock, so it cannot be copied"},
	{"struct { int a, b; } s = {b: 1, 2};", "", "this value comes after the last field"},
	{"struct { int a, b; } s = {1, a: 2};", "", "the field a is given twice"},
	{"const int N = 3 ** -1;", "", "the exponent of ** would be -1"},
	{"int n;", "guard n; assign n = random(3);", "random numbers (random) are not supported"},
	{`import "lib.so" { int f(); };`, "", "external functions are not supported"},
	{"dynamic Child(int n);", "", "dynamic processes are not supported"},
	{"int n; /* oops", "", "m.xta:1:8: this comment never ends"},
}

func TestMistakes(t *testing.T) {
	for _, c := range mistakes {
		_, err := load("m.xta", oneEdge(c.declarations, c.labels), nil)
		expectError(t, err, c.want)
	}
	for text, want := range map[string]string{
		"": "the model has no system line",
		"process Lamp() { state a; init a; } system Lmp;":                                                                                                            `there is no template or process Lmp; did you mean "Lamp"?`,
		"process P(int n) { state a; init a; } system P;":                                                                                                            "the parameter n of P has no range to go through",
		"process P() { state a, a; init a; } system P;":                                                                                                              "two locations called a",
		"process P() { int a; state a; init a; } system P;":                                                                                                          "a is already declared, as a variable",
		"clock x; process P() { state a { x' == 0 && x <= 2 }; init a; } system P;":                                                                                  "stopwatches and clock rates (x') are not supported",
		"clock x; process P(clock &c) { state a { c' == 0 }; init a; trans a -> a { guard x > 1; }; } Q = P(x); system Q;":                                           "stopwatches and clock rates (c')",
		"process P() { state a; branchpoint p; init a; trans a -> p {}, p -> p {}; } system P;":                                                                      "round a cycle of them",
		"chan c; process P() { state a; branchpoint p; init a; trans a -> p { sync c!; }, p -> a { sync c!; }; } system P;":                                          "a move has only one",
		"int n; process P() { state a; branchpoint p; init a; trans a -> p { assign n++; }, p -> a { guard n; }; } system P;":                                        "after an update and a branchpoint",
		"typedef struct { clock c[1]; } T; T t; process P(const T &s) { state a { s.c[0]' == 0 }; init a; trans a -> a { guard t.c[0] > 1; }; } Q = P(t); system Q;": "stopwatches and clock rates (s.c[0]')",
		"clock x; process P(hybrid clock h) { state a; init a; trans a -> a { guard x > 1; assign h = 0; }; } Q = P(x); system Q;":                                   "hybrid clocks (h)",
		"int g; process P(int n) { state a; init a; } Q = P(g); system Q;":                                                                                           "g is not a constant",
		"clock x; process P() { state a { x < 1 || x > 2 }; init a; } system P;":                                                                                     "m.xta:1:34: template P, invariant of a: an invariant can join clock comparisons only with &&",
	} {
		_, err := load("m.xta", text, nil)
		expectError(t, err, want)
	}
}

// doubling declares n things, each of which is made from the one before it.
func doubling(first, next string, n int) string {
	for i := range n {
		first += fmt.Sprintf(next, i+1, i)
	}
	return first
}

func TestLimits(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"array", oneEdge("int a[1000][1000];", ""), "more than 100000 values"},
		{"struct", oneEdge(doubling("typedef int T0;", "typedef struct { T%[2]d a, b; } T%[1]d;", 60), ""), "more than 100000 values"},
		{"type", oneEdge(doubling("typedef int T0;", "typedef T%[2]d T%[1]d[1];", 60), ""), "more than 32 deep"},
		{"name", oneEdge("int "+strings.Repeat("n", 201)+";", ""), "longer than 200 characters"},
		{"constants", oneEdge("int f() { int i, j; while (true) i = j = 1 - i; } const int N = f();", ""), "more than 2000000 operations"},
		{"choices", oneEdge("clock x;", "guard "+strings.Repeat("(", 40)+"x < 1"+strings.Repeat(" ? true : false)", 40)+";"), "more than 2000000 operations"},
		{"variables", oneEdge("int a[99999], b[99999];", ""), "more than 2000000 operations"},
		{"processes", "process P(int[0,999] i, int[0,999] j) { state a; init a; } system P;", "more than 10000 processes"},
		{"select", oneEdge("", "select i : int[0,9999], j : int[0,9999];"), "more than 2000000 operations"},
		{"quantifier", oneEdge("", "guard forall (i : int32_t) true;"), "more than 100000 values"},
		{"inlining", oneEdge(doubling("int n; void f0() { n++; }", "void f%[1]d() { f%[2]d(); f%[2]d(); }", 60), "assign f60();"), "more than 2000000 operations"},
		{"alternatives", oneEdge("clock x[30];", "guard forall (i : int[0,29]) x[i] != 1;"), "more than 256 alternatives"},
		{"branches", "int n; process P() { state a; branchpoint p; init a; trans a -> p { assign " + strings.Repeat("n++, ", 5000) + "n++; }" +
			strings.Repeat(", p -> a {}", 5000) + "; } system P;", "the paths through branchpoints"},
		{"nesting", oneEdge("int n = "+strings.Repeat("(", 1000), ""), "nested more than 500 deep"},
		{"chain", oneEdge("int n = 1"+strings.Repeat("+1", 20000)+";", ""), "chains more than 10000 operators"},
		{"tokens", strings.Repeat(";", 1_000_001), "more than 1000000 words and symbols"},
		{"elements", strings.Repeat("<a>", 1000), "more than 500 deep"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := load("m.xta", c.text, nil)
			expectError(t, err, c.want)
		})
	}
}
