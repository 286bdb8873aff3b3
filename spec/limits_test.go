package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func pastTheLimits() []mistakeCase {
	const parts = "…expand to more than 3000000 parts"
	instances := func(body string) string {
		return "variables: {n: 1..9999, b: bool}\nautomata:\n  P:\n    for: i in 1..9999\n    clocks: [x]\n    " + body
	}
	return []mistakeCase{
		{"file size", strings.Repeat("#", 2<<20+1), ": the file is larger than 2 MiB"},
		{"values", "clocks: [" + strings.Repeat("a,", 900_000) + "]", ": the file has more than 400000 values"},
		{"nested YAML", strings.Repeat("[", 20_000), ":1…exceeded max depth"},
		{
			"aliases",
			"x-a: &a0 {from: a}\n" + numbered(15, "x-%[2]d: &a%[2]d {<<: [*a%[1]d, *a%[1]d, *a%[1]d, *a%[1]d]}\n") +
				"automata: {P: {locations: [a], transitions: [*a15]}}",
			":…with its aliases expanded",
		},
		{"nested parentheses", property(strings.Repeat("(", 201) + "busy" + strings.Repeat(")", 201)), ":11:…nested more than 200 deep"},
		{"nested operators", property(strings.Repeat("G ", 300) + "busy"), ":11:…nested more than 200 deep"},
		{"a long formula", property(strings.Repeat("busy || ", 50_001) + "busy"), ":11:…more than 100000 words and symbols"},
		{"a long sum", property(strings.Repeat("n + ", 1000) + "n > 0"), ":11:…more than 1000 terms"},
		{"a long name", declaring("clocks: [" + strings.Repeat("x", 201) + "]"), ":1:10: this name is longer than 200"},
		{"an array", declaring("variables: {a: {range: bool, index: 0..100000}}"), ":1:37: the array has 100001 elements"},
		{"instances", "automata: {P: {for: i in 0..10000, locations: [a]}}", ":1:21: this makes 10001 automata"},
		{"arrays in a template", instances("locations: [a]\n    variables: {v: {range: bool, index: 1..9999}}"), ":" + parts},
		{"locations in a template", instances("locations: [" + numbered(100, "l%[1]d_%[2]d, ") + "]"), ":" + parts},
		{"transitions in a template", instances("locations: [a]\n    transitions: [{for: j in 1..9999, from: a, to: a, guard: x > j}]"), ":" + parts},
		{"a label in a template", instances("locations: {a: {labels: [l], invariant: l}}"), ":" + parts},
		{"a variable instance in a template", instances("locations: {a: {invariant: 'P[n].a'}}"), ":" + parts},
		{"quantifiers", declaring("assume: ['forall (i in 1..9999, j in 1..9999) F[0,i] s']"), ":" + parts},
		{"a vast range", declaring("assume: ['forall (i in 0..1000000000000000000) s']"), ":" + parts},
		{"alternatives in a guard", block("guard: " + strings.Repeat("(x < 1 || y < 1) && ", 9) + "busy"), ":12:…more than 256 alternatives"},
		{"constants that square", declaring("constants:\n  C0: 1.5\n" + numbered(50, "  C%[2]d: C%[1]d * C%[1]d\n")), ":8:…too large or too fine"},
		{"a product of variables", declaring("variables: {n: 0..2000000000}\nassume: [n * n * n > 0]"), ":2:12: this can grow beyond 2^61"},
		{"bounds far apart", block("guard: x > 1ns && y < 1h"), ":12:29: …2^40 or more steps of 1ns"},
	}
}

func TestPastALimitComesARefusal(t *testing.T) { runMistakes(t, pastTheLimits()) }

func TestAPropertyPastTheLimitDoesNotKeepItsModelFromLoading(t *testing.T) {
	n, err := spec.Load("../testdata/cases/fischer.yaml", spec.Set("N", 1000))
	if err != nil {
		t.Fatal(err)
	}
	if p := mustCompile(t, n, query.Request{Property: "live-two"}); len(p.Net.Automata) != 1000 {
		t.Errorf("got %d automata", len(p.Net.Automata))
	}
	_, err = n.Compile(query.Request{Property: "live-six"})
	expectMistakes(t, err, "../testdata/cases/fischer.yaml:…expand to more than")
}

func BenchmarkRefusal(b *testing.B) {
	for _, c := range pastTheLimits() {
		b.Run(c.reason, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := load(c.text); err == nil {
					b.Fatal("it loaded")
				}
			}
		})
	}
}

// BenchmarkLoad loads and compiles Fischer's protocol, as a template and written out.
func BenchmarkLoad(b *testing.B) {
	const process = `
    clocks: [x]
    locations: {idle: , req: {invariant: x <= 2}, wait: , cs: }
    transitions:
      - {from: idle, to: req, guard: id == 0, do: x = 0}
      - {from: req, to: wait, guard: x <= 2, do: x = 0; id = $i}
      - {from: wait, to: req, guard: id == 0, do: x = 0}
      - {from: wait, to: cs, guard: x > 2 && id == $i}
      - {from: cs, to: idle, do: x = 0; id = 0}
`
	for _, size := range []int{100, 1000} {
		head := fmt.Sprintf("variables: {id: 0..%d}\nproperties: {p: G F id == 0}\nautomata:\n", size)
		for _, form := range [][2]string{
			{"template", fmt.Sprintf("  P:\n    for: i in 1..%d", size) + strings.ReplaceAll(process, "$i", "i")},
			{"written-out", numbered(size, "  P%[1]d:"+strings.ReplaceAll(process, "$i", "%[2]d"))},
		} {
			b.Run(fmt.Sprintf("%s/%d", form[0], size), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					mustCompile(b, mustLoad(b, head+form[1]), query.Request{Property: "p"})
				}
			})
		}
	}
}
