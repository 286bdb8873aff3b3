package uppaal_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// Each line of a feature's queries starts with its verdict, or with the value of a sup or inf.
type feature struct{ name, model, queries string }

var features = []feature{
	{"binary channels and the order of updates", `chan c[2]; int n;
		process S() { state a, b; init a; trans a -> b { select i : int[0,1]; sync c[i]!; assign n = i + 1; }; }
		process R() { state a, b; init a; trans a -> b { sync c[1]?; assign n *= 10; }, b -> b {}; }
		system R, S;`, `
		holds: E<> n == 20
		violated: E<> S.b and R.a
		holds: A[] n == 0 or n == 20
		holds: A[] not deadlock`},
	{"broadcast in the order of the system line", `broadcast chan go; int n;
		process S() { state a, b; init a; trans a -> b { sync go!; }; }
		process R(const int[1,3] i) { state a, b; init a; trans a -> b { guard i != 2; sync go?; assign n = 10 * n + i; }; }
		system S, R;`, `
		holds: A[] S.b imply n == 13
		violated: E<> R(2).b
		holds: A[] forall (i : int[1,3]) R(i).b imply S.b
		violated: A[] not deadlock`},
	{"urgent and committed locations", `clock x;
		process C() { state a, b; commit a; init a; trans a -> b {}; }
		process U() { state a, b; urgent a; init a; trans a -> b {}; }
		system C, U;`, `
		holds: A[] U.b imply C.b
		holds: A[] U.a imply x == 0
		holds: E<> C.b and U.a
		holds: A<> U.b`},
	{"urgent channels", `urgent chan c; clock x; bool ready;
		process A() { state a { x <= 2 }, b, done; init a; trans a -> b { guard x == 2; assign ready = 1; }, b -> done { sync c!; }; }
		process B() { state a; init a; trans a -> a { guard ready == 1; sync c?; }; }
		system A, B;`, `
		holds: A[] x > 2 imply A.done
		<= 2: sup{A.b}: x
		>= 2: inf{A.done}: x`},
	{"channel priorities", `broadcast chan low, high; chan priority low < default < high;
		process P() { state a, l, d, h; init a; trans a -> l { sync low!; }, a -> d {}, a -> h { sync high!; }; }
		system P;`, `
		holds: E<> P.h
		violated: E<> P.l or P.d`},
	{"process priorities", `process P() { state a, b; init a; trans a -> b {}; } Low = P(); High = P(); system Low < High;`, `
		holds: A[] Low.b imply High.b
		holds: E<> Low.b`},
	{"reference parameters and partial instantiation", `const int STEP = 2; int[0,9] total; int x; chan c;
		process P(int[0,9] &sum, int k, int left, chan &ch) { clock x; const int twice = 2 * k; state a; init a;
			trans a -> a { guard left && x >= twice / 2; assign sum += twice, left--, x = 0; }; }
		Q(const int[1,2] k) = P(total, k, STEP - 1, c); system Q;`, `
		holds: E<> total == 6 and Q(1).left == 0
		violated: E<> total == 2 and Q(2).left == 0
		6: sup: total`},
	{"constants, tables and several parameters", `const int N = 2, WIDE = 1 << N; const int cost[N] = {3, 5}; typedef int[0,N-1] id;
		int[0,WIDE] done; clock t; bool seen[id];
		process P(id i, id j) { const int limit = N + 3; state a { t <= limit }, b; init a;
			trans a -> b { guard t >= cost[i] && (j ? seen[i] : true); assign done++, seen[i] = true; }; }
		system P;`, `
		holds: A[] P(0,1).b imply P(0,0).b
		violated: E<> P(1,0).b and t < 5
		holds: E<> done == WIDE && forall (i : id) seen[i]
		holds: A[] (done <? 9) >= abs(0)`},
	{"clock arrays, differences and conditional invariants", `clock x[2]; int[0,1] i; bool armed;
		process P() { state a { armed imply x[i] <= 3 }; init a;
			trans a -> a { guard !armed && x[0] == 1; assign i = 1, x[i] = 0, armed = true; }; }
		system P;`, `
		holds: A[] armed imply x[0] - x[1] == 1
		<= 4: sup{armed}: x[0]
		holds: E<> x[i] > 100
		holds: E<> armed and deadlock
		violated: E<> !armed and x[0] < 1 and deadlock
		holds: A[] deadlock imply x[0] >= 1
		violated: A[] deadlock imply armed`},
	{"functions and structs", `typedef struct { int[0,2] items[2]; int[0,2] length; } queue_t; queue_t q;
		void push(queue_t &to, int item) { to.items[to.length++] = item; }
		bool has(int item) { for (i : int[0,1]) if (i < q.length && q.items[i] == item) return true; return false; }
		process P(const int[1,2] i) { state a; init a; trans a -> a { guard !has(i); assign push(q, i); }; }
		system P;`, `
		holds: E<> q.items[0] == 2 and has(1)
		holds: A[] q.length == 2 imply (sum (i : int[0,1]) q.items[i]) == 3`},
	{"channels that carry values", `chan(int, bool) c; int got;
		process S() { state a, b; init a; trans a -> b { select v : int[4,5]; sync c(v, v == 5)!; }; }
		process R() { state a, b; init a; trans a -> b { sync c(got, meta odd)?; assign got += 10 * odd; }; }
		system S, R;`, `
		holds: A[] R.b imply (got == 4 or got == 15)
		holds: E<> got == 15`},
	{"queries about processes that are written out", `int shared[2];
		process P(const int[0,1] i, const int[0,1] j) { state a, b; init a; trans a -> b { guard i == j; }; }
		process R(int &r, const int k) { int get(const int &n) { return n + k; } state a; init a; trans a -> a { guard r < k; assign r++; }; }
		Q(const int[0,1] i) = R(shared[i], i + 1); system P, Q;`, `
		holds: A[] forall (i : int[0,1]) P(i, 1 - i).a
		violated: A[] (sum (i : int[0,1]) sum (j : int[0,1]) P(i, j).b) < 2
		holds: E<> forall (i : int[0,1]) Q(i).r == Q(i).k && Q(1 - i).get(0) == 2 - i`},
	{"paths may be Zeno or end", `clock x;
		process P() { state a { x <= 1 }, b, c { x <= 5 }; init a; trans a -> a {}, a -> b {}, b -> c { guard x < 5; }; }
		system P;`, `
		violated: A<> P.b
		holds: E[] P.a
		holds: P.c --> x == 5
		violated: P.b --> P.c
		holds: A[] false imply P.b
		unknown: Pr[<=1](<> P.b)`},
	{"a value out of range", `int[0,1] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;`, `
		fault: A[] n >= 0`},
	{"a function that never returns", `int n; void spin() { while (n == 0) {} }
		process P() { state a, b; init a; trans a -> b { assign spin(); }; } system P;`, `
		fault: A[] P.a`},
}

func TestVerdicts(t *testing.T) {
	for _, f := range slices.Concat(features, extensions) {
		t.Run(f.name, func(t *testing.T) {
			wanted, text := map[string]string{}, ""
			for line := range strings.Lines(strings.TrimSpace(f.queries)) {
				want, query, _ := strings.Cut(strings.TrimSpace(line), ": ")
				wanted[fmt.Sprint("query-", len(wanted)+1)], text = want, text+query+"\n"
			}
			model, queries := write(t, "m.xta", f.model), spec.Queries(write(t, "m.q", text))
			nets := []*spec.Network{mustLoad(t, model, queries), converted(t, model, queries)}
			expect(t, "the number of properties", len(nets[0].Properties), len(wanted))
			for _, p := range nets[0].Properties {
				if (strings.HasPrefix(p.Formula, "A[]") || strings.HasPrefix(p.Formula, "E<>")) && wanted[p.Name] != "unknown" {
					expect(t, "whether "+p.Formula+" is converted", hasProperty(nets[1], p.Name), true)
				}
			}
			for _, net := range nets {
				if len(net.Properties) == 0 {
					t.Errorf("%s has no properties", net)
				}
				for _, p := range net.Properties {
					if result := check(t, net, p.Name); result.Value != "" {
						expect(t, p.Formula, result.Value, wanted[p.Name])
					} else {
						expectAnswer(t, result, wanted[p.Name])
					}
				}
			}
		})
	}
}

func TestMITLOverAnUppaalModel(t *testing.T) {
	net := mustLoad(t, write(t, "m.xta", `const int D = 3; typedef int[1,2] id;
		process P(id i) { clock x; void restart() { x = 0; } state idle, busy { x <= D }; init idle;
			trans idle -> busy { assign restart(); }, busy -> idle { guard x >= i; }; }
		system P;`))
	for formula, want := range map[string]string{
		"forall (i in id) G (P(i).busy -> F[0,D] P[i].idle)": "holds",
		"G (P(1).busy -> F[0,D) P[1].idle)":                  "violated",
	} {
		for _, bound := range []int{0, 6} {
			result, err := tatest.Check(t.Context(), net, formula, tatest.WithBound(bound))
			if err != nil {
				t.Fatal(err)
			}
			expectVerdict(t, result, want)
		}
	}
}
