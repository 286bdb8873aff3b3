// Package property tests a claim on random cases, and has rapid shrink the one that refutes it.
package property

import (
	"flag"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var (
	long = flag.Int("long", 1, "multiply the number of random cases by this")
	from = flag.Uint64("from", 1, "the seed of the first random case")
)

// Check tests a claim on count cases for each -long, the same ones on every run. The claim must
// Count each of the outcomes in a tenth of them, and Skip at most ten for each that it judges, so
// that it cannot pass on trivial ones.
//
// A case's text must say all that the claim depends on. Check sets rapid's flags, so a test that
// calls it cannot be parallel.
func Check[Case fmt.Stringer](t *testing.T, count int, outcomes []string, generate func(random.Source) Case, claim func(*T, Case)) {
	t.Helper()
	configure(t, count)
	cases := generator(generate)
	// Most attempts at shrinking change a choice that does not matter, and so repeat a case.
	trials := map[string]*T{}
	var first *T // to fail
	rapid.Check(t, func(t *rapid.T) {
		c := cases.Draw(t, "case").value
		text := c.String()
		t.Log("\n" + text)
		if trials[text] == nil {
			trials[text] = try(func(t *T) { claim(t, c) })
		}
		trial := trials[text]
		if trial.skipped {
			t.SkipNow()
		}
		if first == nil && trial.failure != "" {
			first = trial
		}
		// A smaller case that fails in another way would hide what was found.
		if first != nil && trial.format == first.format {
			t.Fatal(trial.failure)
		}
	})
	requireOutcomes(t, trials, outcomes)
}

func configure(t *testing.T, count int) {
	t.Helper()
	settings := map[string]any{"rapid.checks": count * *long, "rapid.nofailfile": true}
	// A failure says which -rapid.seed repeats it, so that one is left alone.
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		settings["rapid.seed"] = *from
	}
	for name, value := range settings {
		if err := flag.Set(name, fmt.Sprint(value)); err != nil {
			t.Fatal(err)
		}
	}
}

func requireOutcomes(t *testing.T, trials map[string]*T, outcomes []string) {
	t.Helper()
	judged := 0
	seen := map[string]int{}
	for _, trial := range trials {
		if trial.skipped {
			continue
		}
		judged++
		for outcome := range trial.outcomes {
			seen[outcome]++
		}
	}
	t.Logf("%d cases, and %d skipped: %v", judged, len(trials)-judged, seen)
	if testing.Short() {
		return // rapid runs too few cases to judge their spread
	}
	for _, outcome := range outcomes {
		if 10*seen[outcome] < judged {
			t.Errorf("only %d of %d cases were %q", seen[outcome], judged, outcome)
		}
	}
}
