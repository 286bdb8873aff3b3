package tatest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/tatest"
)

func TestACheckThatGivesUpSaysWhatGrewAndWhatBrokeSymmetry(t *testing.T) {
	const text = `semantics: interleaved
variables: {last: 0..3}
automata:
  P:
    for: i in 1..3
    variables: {n: 0..999, bit: bool}
    clocks: [x, y]
    locations: {a: {invariant: x <= 7}}
    transitions:
      - {from: a, guard: x == 7, do: x = 0; last = i}
      - {from: a, %s}
`
	const counts, never = `do: "n = (n + 1) % 1000; bit = !bit"`, "G forall (j in 1..3) (P[j].bit == (P[j].n % 2 == 1))"
	for name, test := range map[string]struct {
		transition, formula string
		want                []string
	}{
		"a variable":     {counts, never, []string{"number of discrete states", "differ most in the variable P.n", "Symmetry applied to the instances of P", "narrow the ranges"}},
		"an ordering":    {"guard: last < i, " + counts, never, []string{"did not apply to the instances of P: m.yaml:11 tells them apart"}},
		"a formula":      {counts, "G (P[1].n + 2*P[2].n + 3*P[3].n != 5999)", []string{"the formula or an assumption tells them apart"}},
		"a slow counter": {counts, "", []string{"a run reaches it, but the search for faults"}},
	} {
		t.Run(name, func(t *testing.T) {
			decide, question := tatest.Check, test.formula
			if question == "" {
				decide, question = tatest.CheckReach, "last == 2 && 9 / (P[1].n + P[2].n + 1 - 2*P[2].n*P[1].n*4000) != 77"
			}
			result, err := decide(t.Context(), loadText(t, fmt.Sprintf(text, test.transition)), question, tatest.WithMemoryLimit(1<<19))
			if err != nil || result.Verdict != tatest.Unknown {
				t.Fatalf("got %v, %v", result, err)
			}
			for _, want := range test.want {
				if got := strings.Join(strings.Fields(result.String()+result.Reason), " "); !strings.Contains(got, want) {
					t.Errorf("want %q in %s", want, result)
				}
			}
		})
	}
}
