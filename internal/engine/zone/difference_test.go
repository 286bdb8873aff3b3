package zone_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// withDifferences returns the YAML of some instances that compare their clocks x and y with each
// other, or x with a clock that a Timer sets. The instances go round a, b, c and d.
func withDifferences(s random.Source, instances int) string {
	other := random.OneOf(s, "y", "y", "z")
	difference := func() string {
		return fmt.Sprint(random.OneOf(s, "x - "+other, other+" - x"), " ", random.OneOf(s, "<", "<=", ">", ">="), " ", random.OneOf(s, "1", "1", "0", "2", "n"))
	}
	var b strings.Builder
	fmt.Fprintf(&b, `semantics: %s
constants: {N: %d}
clocks: [z]
variables: {n: 0..1}
automata:
  Timer:
    clocks: [t]
    locations: {on: {invariant: t <= 3}, off: {}}
    transitions: [{from: on, to: off, guard: t >= %d, do: %s}]
  P:
    for: i in 1..N
    clocks: [x, y]
    locations:
`, random.OneOf(s, "interleaved", "interleaved", "simultaneous"), instances, s(4), random.OneOf(s, "z = 0", "z = 1", "n = 1"))
	locations := []string{"a", "b", "c", "d"}
	for i, l := range locations {
		invariant := random.OneOf(s, "true", "true", "x <= 2", "y <= 1")
		if i == 3 && s(4) == 0 {
			invariant = difference()
		}
		fmt.Fprintf(&b, "      %s: {invariant: %s}\n", l, invariant)
	}
	b.WriteString("    transitions:\n")
	for i, l := range locations {
		guard := random.OneOf(s, "true", "x >= 1", "x > 1", "y >= 2")
		if i == 2 || s(5) == 0 {
			guard = difference()
		}
		fmt.Fprintf(&b, "      - {from: %s, to: %s, guard: %s, do: %s}\n", l, locations[(i+1)%4], guard,
			random.OneOf(s, "x = 0", other+" = 0", other+" = 0", "y = 1", "x = 2", "x = 0; y = 0", "n = 1 - n"))
	}
	return b.String()
}

func TestDifferencesAgreeWithThePlainSearch(t *testing.T) {
	goals := []struct {
		kind    engine.Kind
		formula string
	}{
		{engine.Reach, "exists (i in 1..N) P[i].d"},
		{engine.Reach, "forall (i in 1..N) P[i].d"},
		{engine.Reach, "n == 1 && exists (i in 1..N, j in 1..N) (P[i].d && P[j].c)"},
		{engine.Reach, "Timer.on && exists (i in 1..N) P[i].d"},
		{engine.Reach, "exists (i in 1..N) (P[i].d && P[i].x - P[i].y < 1)"},
		{engine.Loop, "G F forall (i in 1..N) P[i].d"},
		{engine.Deadlock, "true"},
		{engine.Timelock, "true"},
	}
	forSeeds(t, 120, []string{"symmetric", "none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		goal := goals[s(len(goals))]
		q := fixture.Compile(t, withDifferences(s, random.OneOf(s, 1, 2, 2)), goal.formula)
		f := q.Question.Formula
		if goal.formula == "true" {
			f = mitl.Constant(true)
		}
		agree(t, q.Net, newGoal(goal.kind, f), seen)
		seen["symmetric"] += len(symmetry.NewFinder(q.Net).Find(f))
	})
}

// With fixed delays a chain has one run, so whether it gets to its end can be worked out by hand.
func TestADifferenceIsRightAtTheEndOfAChain(t *testing.T) {
	forSeeds(t, 400, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		var b strings.Builder
		b.WriteString("semantics: interleaved\nclocks: [x, y, t]\nautomata:\n  A:\n    locations: [l0, l1, l2, l3, l4]\n    transitions:\n")
		var clocks [2]int
		for l := range 3 {
			delay, set, value := s(4), s(2), s(3)
			fmt.Fprintf(&b, "      - {from: l%d, to: l%d, guard: t == %d, do: t = 0; %c = %d}\n", l, l+1, delay, 'x'+set, value)
			clocks[1-set] += delay
			clocks[set] = value
		}
		op := random.OneOf(s, model.Less, model.AtMost, model.Greater, model.AtLeast)
		bound := clocks[0] - clocks[1] + s(3) - 1
		test := fmt.Sprint("x - y ", op, " ", bound)
		guard, target := test, "A.l4"
		if s(3) == 0 {
			guard, target = "true", "A.l4 && "+test
		}
		fmt.Fprintf(&b, "      - {from: l3, to: l4, guard: %s}\n", guard)
		q := fixture.Compile(t, b.String(), target)
		want := op.Accepts(clocks[0] - clocks[1] - bound)
		found, err := find(t.Context(), zone.New(q.Net, zone.Options{}), q.Net, newGoal(engine.Reach, q.Question.Formula))
		if err != nil || (found != nil) != want {
			t.Fatalf("found %s, %v for %s in\n%s", show(found), err, target, b.String())
		}
		seen[fmt.Sprint(want)]++
	})
}

func TestADifferenceCostsLittleWhereItIsDead(t *testing.T) {
	q := fixture.Compile(t, `
semantics: interleaved
variables: {owner: 0..8}
automata:
  P:
    for: i in 1..8
    clocks: [x, y]
    locations: {start: {}, claim: {invariant: x <= 2}, pause: {}, cs: {}}
    transitions:
      - {from: start, to: claim, guard: owner == 0, do: x = 0}
      - {from: claim, to: pause, do: owner = i; y = 0}
      - {from: pause, to: cs, guard: y > 2 && owner == i && x - y <= 1}
      - {from: pause, to: claim, guard: owner == 0, do: x = 0}
      - {from: cs, to: start, do: owner = 0}
`, "exists (i in 1..8, j in 1..8) (i != j && P[i].cs && P[j].cs)")
	outcome, err := zone.New(q.Net, zone.Options{Effort: 2000}).Find(t.Context(), newGoal(engine.Reach, q.Question.Formula))
	if err != nil || outcome.Found() || !outcome.Complete || outcome.Zones > 5000 {
		t.Errorf("%+v, %v", outcome, err)
	}
}
