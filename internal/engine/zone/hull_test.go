package zone_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// hullsAgree checks that hulls rule out no goal that the plain search meets.
func hullsAgree(t *testing.T, net *model.Network, goal engine.Goal, seen tally) {
	t.Helper()
	plain, err := findPlainly(t, net, goal)
	found, hullErr := find(t.Context(), zone.New(net, zone.Options{}).WithHullsFirst(), net, goal)
	if err != nil || hullErr != nil || plain.Found() != (found != nil) {
		t.Fatalf("plain finds %+v, %v\nhulls find %s, %v\nkind %d, %s\n%s", plain.Run, err, show(found), hullErr, goal.Kind, goal.Whole(), random.Describe(net))
	}
	seen[fmt.Sprint(plain.Found())]++
}

func TestHullsAgreeWithThePlainSearch(t *testing.T) {
	forSeeds(t, 300, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		net, goal := drawPrefixGoal(s)
		hullsAgree(t, net, goal, seen)
	})
}

// The clocks of message slots are dead in most states, and are copied to each other.
func TestHullsAgreeWithThePlainSearchOnMessages(t *testing.T) {
	forSeeds(t, 20, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		atom := func() string { return random.OneOf(s, "n == 2", "n == 1", "b", "c", "peer != 0", "x > 2") }
		q := fixture.Compile(t, s.Protocol().String(), fmt.Sprintf("exists (j in 1..N) (Node[j].%s && Node[j].%s)", atom(), atom()))
		hullsAgree(t, q.Net, newGoal(engine.Reach, q.Question.Formula), seen)
	})
}

func TestHullsRuleOutNoRealLoop(t *testing.T) {
	rulesOutNoRealLoop(t, 300, func(_ random.Source, e *zone.Engine) *zone.Engine { return e.WithHullsFirst() })
}

func rulesOutNoRealLoop(t *testing.T, count int, setUp func(random.Source, *zone.Engine) *zone.Engine) {
	forSeeds(t, count, []string{"ruled out", "found"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(everything)
		goal := newGoal(engine.Loop, mitl.New(mitl.Always, mitl.New(mitl.Eventually, s.StateFormula(net))))
		if net.Semantics == model.Interleaved && s(2) == 0 {
			goal = engine.Goal{Kind: engine.Stay, State: s.StateFormula(net)}
		}
		plain, err := findPlainly(t, net, goal)
		none, proofErr := setUp(s, zone.New(net, zone.Options{})).RulesOutLoops(t.Context(), goal)
		if err != nil || proofErr != nil || none && plain.Found() {
			t.Fatalf("plain finds %+v, %v\nhulls say %v, %v\nkind %d, %s\n%s", plain.Run, err, none, proofErr, goal.Kind, goal.Whole(), random.Describe(net))
		}
		seen["ruled out"] += int(model.Bool(none))
		seen["found"] += int(model.Bool(plain.Found()))
	})
}

// Each worker has a clock of its own, so the zones of a discrete state differ and must be joined.
func TestHullsCoverEverySimulatedState(t *testing.T) {
	forSeeds(t, 30, []string{"reached"}, func(t *testing.T, s random.Source, seen tally) {
		var b strings.Builder
		fmt.Fprintf(&b, "semantics: %s\nvariables: {n: 0..2}\nautomata:\n", random.OneOf(s, "interleaved", "interleaved", "simultaneous"))
		for _, name := range []string{"A", "B", "C"} {
			fmt.Fprintf(&b, "  %s:\n    clocks: [x]\n    locations:\n", name)
			for l := range 3 {
				fmt.Fprintf(&b, "      l%d: {invariant: x <= %d}\n", l, 3+s(4))
			}
			b.WriteString("    transitions:\n")
			for l := range 3 {
				fmt.Fprintf(&b, "      - {from: l%d, to: l%d, guard: x >= %d && n != %d, do: %s}\n",
					l, (l+1)%3, s(4), s(5), random.OneOf(s, "x = 0", "x = 0", "x = 0; n = (n + 1) % 3", "n = 0"))
			}
		}
		net := fixture.Compile(t, b.String(), "true").Net
		trace := s.Run(net, 10)
		if trace == nil {
			return
		}
		goal := newGoal(engine.Reach, describeState(trace.Frames[len(trace.Frames)-1].Entered, trace.Final))
		found, err := find(t.Context(), zone.New(net, zone.Options{}).WithHullsFirst(), net, goal)
		if found == nil {
			t.Fatalf("did not reach the end of %s: %v\n%s", show(trace), err, b.String())
		}
		seen["reached"]++
	})
}

func TestIndependentAutomataCostAFewZonesForEachDiscreteState(t *testing.T) {
	const yaml = `
semantics: interleaved
variables: {done: bool}
automata:
  P:
    for: i in 1..7
    clocks: [x]
    locations: {idle: {}, busy: {invariant: x <= 10 + i}}
    transitions:
      - {from: idle, to: busy, do: x = 0}
      - {from: busy, to: idle, guard: x >= 10}
      - {from: busy, to: idle, guard: x > 20, do: done = true}
`
	q := fixture.Compile(t, yaml, "done")
	zones := zone.New(q.Net, zone.Options{})
	outcome, err := zones.Find(t.Context(), newGoal(engine.Reach, q.Question.Formula))
	if visited := zones.Stats().Visited; err != nil || outcome.Found() || !outcome.Complete || visited > 16<<7 {
		t.Errorf("%+v, %v, after %d zones", outcome, err, visited)
	}
}

// The lease makes a hull grow once for each beat, until it is widened.
func TestWidenedHullsStillCoverEveryState(t *testing.T) {
	for formula, reached := range map[string]bool{"G Lease.x < 4000": true, "G !(Lease.x == 3000 && Beat.x == 0)": true, "G Beat.x <= 1": false} {
		q := fixture.Compile(t, fmt.Sprintf(lease, 5000, 5000), formula)
		zones := zone.New(q.Net, zone.Options{}).WithHullsFirst()
		trace, err := find(t.Context(), zones, q.Net, refutation(q))
		if err != nil || (trace != nil) != reached || !reached && zones.Stats().Visited > 1000 {
			t.Errorf("%s: found %v, %v, after %+v", formula, trace != nil, err, zones.Stats())
		}
	}
}

// The short way to waiting is in time for the exit. Only the long one, which comes later, gets stuck.
const twoWays = `
semantics: interleaved
clocks: [x, y]
automata:
  A:
    locations: {start: {urgent: true}, far: {invariant: y <= 5}, near: {urgent: true}, waiting: {invariant: x <= 1}, done: }
    transitions:
      - {from: start, to: waiting}
      - {from: start, to: far}
      - {from: far, to: near}
      - {from: near, to: waiting, do: x = 0}
      - {from: waiting, to: done, guard: y <= 3}
`

func TestAHullThatGrowsIsJudgedAgain(t *testing.T) {
	q := fixture.Compile(t, twoWays, "!A.done")
	hullsAgree(t, q.Net, newGoal(engine.Timelock, mitl.Constant(true)), tally{})
	stays := engine.Goal{Kind: engine.Stay, State: q.Question.Formula}
	if none, err := zone.New(q.Net, zone.Options{}).WithHullsFirst().RulesOutLoops(t.Context(), stays); none || err != nil {
		t.Errorf("a path ends in waiting, but ruled out is %v, %v", none, err)
	}
}
