package zone_test

import (
	"errors"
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

// simulationAgrees checks that what a simulation finds stands up to the replay, and counts whether it
// finds what the plain search does.
func simulationAgrees(t *testing.T, net *model.Network, goal engine.Goal, seen tally) {
	t.Helper()
	plain, err := zone.New(net, zone.Options{Plain: true, MemoryLimit: smallMemory}).Find(t.Context(), goal)
	if errors.Is(err, zone.ErrMemory) {
		t.Skip(err)
	}
	found, simulationErr := find(t.Context(), zone.New(net, zone.Options{Effort: 4}).WithOnlySimulations(), net, goal)
	if err != nil || simulationErr != nil || found != nil && found.Fault == nil && !plain.Found() {
		t.Fatalf("plain finds %+v, %v\nthe simulation finds %s, %v\nkind %d, %s\n%s", plain.Run, err, show(found), simulationErr, goal.Kind, goal.Whole(), random.Describe(net))
	}
	switch {
	case found != nil:
		seen["found"]++
	case plain.Found():
		seen["missed"]++
	default:
		seen["none"]++
	}
}

func TestRandomWalksFindRealRuns(t *testing.T) {
	all := tally{}
	forSeeds(t, 150, []string{"found", "none"}, func(t *testing.T, s random.Source, seen tally) {
		all = seen
		kind := random.OneOf(s, engine.Reach, engine.Reach, engine.Satisfy, engine.Deadlock, engine.Fault)
		net := withPriorities(s, s.Network(random.Features{Signals: true, Faults: kind == engine.Fault}))
		f := mitl.New(mitl.And, s.StateFormula(net), s.StateFormula(net))
		if kind == engine.Satisfy {
			f = mitl.New(mitl.Eventually, s.Formula(net, 1))
		}
		simulationAgrees(t, net, newGoal(kind, f), seen)
	})
	if 10*all["missed"] > all["found"] {
		t.Errorf("the walks miss too many runs: %v", all)
	}
}

func TestRotasFindRealLoops(t *testing.T) {
	all := tally{}
	forSeeds(t, 250, []string{"found", "none"}, func(t *testing.T, s random.Source, seen tally) {
		all = seen
		net := withPriorities(s, s.Network(everything))
		f := random.OneOf(s, mitl.Constant(true), mitl.Constant(true), mitl.New(mitl.Always, s.Formula(net, 1)))
		simulationAgrees(t, net, newGoal(engine.Loop, f), seen)
	})
	if 5*all["missed"] > all["found"] {
		t.Errorf("the rotas miss too many loops: %v", all)
	}
}

// Each of 40 lamps must be switched up twice, and may be switched off at any time. No exhaustive
// search gets that deep, and no walk that is not guided.
func TestADeepStateIsFoundByAShortRun(t *testing.T) {
	const lamps = 40
	var b strings.Builder
	b.WriteString("semantics: interleaved\nautomata:\n")
	var bright []string
	for i := range lamps {
		fmt.Fprintf(&b, "  L%d: {locations: [off, dim, bright], transitions: [{from: off, to: dim}, {from: dim, to: bright}, {from: dim, to: off}, {from: bright, to: off}]}\n", i)
		bright = append(bright, fmt.Sprintf("L%d.bright", i))
	}
	q := fixture.Compile(t, b.String(), "G !("+strings.Join(bright, " && ")+")")
	trace, err := find(t.Context(), zone.New(q.Net, zone.Options{Effort: 2000}), q.Net, refutation(q))
	if err != nil || trace == nil || len(trace.Run.Steps) > 3*lamps {
		t.Errorf("got %s, %v", show(trace), err)
	}
}

const lease = `semantics: interleaved
automata:
  Beat:
    clocks: [x]
    locations: {on: {invariant: x <= 1}}
    transitions: [{from: on, to: on, guard: x >= 1, do: x = 0}]
  Lease:
    clocks: [x]
    locations: {held: {invariant: x <= %d}}
    transitions: [{from: held, to: held, guard: x >= %d, do: x = 0}]
`

func TestALoopThatIsTooLongToShowIsStillFound(t *testing.T) {
	for _, test := range []struct {
		limit, renewal int
		found, shown   bool
	}{{100, 100, true, true}, {5000, 5000, true, false}, {5000, 5001, false, false}} {
		net := fixture.Compile(t, fmt.Sprintf(lease, test.limit, test.renewal), "true").Net
		outcome, err := zone.New(net, zone.Options{}).Find(t.Context(), engine.Goal{Kind: engine.Loop})
		if err != nil || outcome.Found() != test.found || (outcome.Run != nil) != test.shown {
			t.Errorf("%+v: got %+v, %v", test, outcome, err)
		}
	}
}

// Without a formula the answer may come with no run, from there being no timelock. So no replay guards it.
func TestARunThatOnlyHasToExistAgreesWithThePlainSearch(t *testing.T) {
	forSeeds(t, 150, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		net, goal := s.Network(everything), engine.Goal{Kind: engine.Loop}
		if s(3) == 0 {
			goal.Assume = []*mitl.Formula{mitl.New(mitl.Always, s.StateFormula(net))}
		}
		plain, err := zone.New(net, zone.Options{Plain: true, MemoryLimit: smallMemory}).Find(t.Context(), goal)
		if errors.Is(err, zone.ErrMemory) {
			t.Skip(err)
		}
		fast, fastErr := zone.New(net, zone.Options{}).Find(t.Context(), goal)
		if err != nil || fastErr != nil || fast.Found() != plain.Found() {
			t.Fatalf("plain finds %+v, %v\nfast finds %+v, %v\nassuming %s\n%s", plain, err, fast, fastErr, goal.Assume, random.Describe(net))
		}
		seen[fmt.Sprint(plain.Found())]++
	})
}

func TestANetworkWithoutAStateHasNoTimelockAndNoRun(t *testing.T) {
	net := fixture.Compile(t, "{semantics: interleaved, variables: {n: 0..1}, automata: {A: {locations: {a: {invariant: n == 1}}}}}", "true").Net
	if outcome, err := zone.New(net, zone.Options{}).Find(t.Context(), engine.Goal{Kind: engine.Loop}); err != nil || outcome.Found() {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

// The locations repeat, and every clock is set, for longer than a run that is shown. Then time stops.
func TestCyclesThatDriftApartAreNoLoop(t *testing.T) {
	net := fixture.Compile(t, fmt.Sprintf(lease, 100, 100)+`  Slower:
    clocks: [y]
    locations: {held: {invariant: y <= 101}}
    transitions: [{from: held, guard: y >= 101 && Lease.x <= 70, do: y = 0}]
`, "true").Net
	outcome, err := zone.New(net, zone.Options{Effort: 100}).WithOnlySimulations().Find(t.Context(), engine.Goal{Kind: engine.Loop})
	if err != nil || outcome.Found() {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

// The first rounds of A come before B can hold it back, so their edges do not mention B.
func TestARotaRepeatsNoEdgeThatAPriorityForbidsLater(t *testing.T) {
	net := fixture.Compile(t, `semantics: interleaved
clocks: [x, y]
automata:
  A: {locations: {on: {invariant: y <= 1}}, transitions: [{from: on, guard: y >= 1, do: y = 0}]}
  B: {priority: 1, locations: {a: , b: {urgent: true}}, transitions: [{from: a, to: b, guard: x > 20}]}
`, "true").Net
	simulationAgrees(t, net, engine.Goal{Kind: engine.Loop}, tally{})
}
