package bmc

import (
	"fmt"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

const stutterBound = shallow + 1

// shortestPrefixes returns how many steps a prefix takes, as deepen finds it and with every step allowed.
func shortestPrefixes(t *testing.T, s *searcher) (got, want int) {
	t.Helper()
	if _, err := s.deepen(stutterBound, unlimited); err != nil {
		t.Fatal(err)
	}
	s.restart(unlimited)
	for w := s.open(s.translation.Formula); want <= stutterBound; want++ {
		run, err := w.prefix(s.translation, want)
		if err != nil {
			t.Fatal(err)
		}
		if run != nil {
			break
		}
	}
	return s.shortest, want
}

func TestAStepThatOnlyWaitsIsKeptWhereItIsNeeded(t *testing.T) {
	const yaml = "clocks: [x]\nautomata: {A: {locations: [a, b], transitions: [{from: a, to: b, guard: x > 2}]}}"
	for formula, want := range map[string]bool{"F A.b": false, "(x < 1 || x >= 1 && x < 5) U A.b": true} {
		q := fixture.Compile(t, yaml, formula)
		s := started(t, q.Net, engine.Goal{Kind: engine.Satisfy, Formula: q.Question.Formula}, stutterBound)
		if needed, err := needsStutter(s.session, s.translation.Formula); err != nil || needed != want {
			t.Errorf("%s: needed is %v, %v", formula, needed, err)
		}
		if got, want := shortestPrefixes(t, s); got != want || got > stutterBound {
			t.Errorf("%s: the shortest prefix has %d steps, and %d with every step allowed", formula, got, want)
		}
	}
}

func TestLeavingOutStutterKeepsTheShortestPrefix(t *testing.T) {
	seen := map[bool]int{}
	for seed := range uint64(16) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := random.Seeded(seed)
			net := r.Network(random.Features{Signals: true})
			f := mitl.New(mitl.Until, r.StateFormula(net), r.StateFormula(net))
			s := started(t, net, engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Eventually, f)}, stutterBound)
			needed, err := needsStutter(s.session, s.translation.Formula)
			seen[needed]++
			if got, want := shortestPrefixes(t, s); got != want || err != nil {
				t.Errorf("%s: %d steps, but %d with every step allowed; %v\n%s", f, got, want, err, random.Describe(net))
			}
		})
	}
	if seen[true] == 0 || seen[false] == 0 {
		t.Errorf("stuttering was needed in %d cases, and not in %d", seen[true], seen[false])
	}
}
