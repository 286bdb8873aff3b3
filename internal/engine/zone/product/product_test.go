package product_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

// The lamp must light between 2 and 5.
const lamp = `
semantics: interleaved
clocks: [x]
automata:
  Lamp:
    locations: {off: {invariant: x <= 5}, lit: {}}
    transitions: [{from: off, to: lit, guard: x >= 2}]
`

// rig follows chosen edges through a product, on exact zones.
type rig struct {
	t      *testing.T
	system *product.System
	g      *graph.Generator
	p      *product.Generator
	edges  []edge // those that leave the present state
}

type edge struct {
	text      string
	locations []int
	values    []int64
	zone      dbm.Zone
}

func newRig(t *testing.T, net *model.Network, options product.Options) *rig {
	grid, err := options.Grid(net)
	if err != nil {
		t.Fatal(err)
	}
	grid.Tick = exact.Int(1)
	r := &rig{t: t, system: product.Compile(graph.Compile(net, grid, graph.Options{}), options)}
	r.g = r.system.Network.NewGenerator(r.system.Layout, func() error { return nil })
	r.p = r.system.NewGenerator(r.g)
	if err := r.p.Start(r.visit); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rig) visit(product.Ending) bool {
	text := r.g.System.Net.Automata[0].Locations[r.g.Locations[0]].Name + " " + span(r.g.Zone, 1)
	if r.p.Owes() {
		text += " owes"
	}
	if r.g.IsHalted() {
		text += " halted"
	}
	ignore := func(int) {}
	r.p.Label(func(set int) { text += fmt.Sprint(" #", set) }, ignore, ignore)
	r.edges = append(r.edges, edge{text, slices.Clone(r.g.Locations), slices.Clone(r.g.Values), r.g.Zone.Clone()})
	return true
}

// span writes the values of a clock as an interval.
func span(z dbm.Zone, clock int) string {
	low, high := z.At(0, clock), z.At(clock, 0)
	text := map[bool]string{true: "(", false: "["}[low.IsStrict()] + fmt.Sprint(-low.Value(), ",")
	if high != dbm.Infinity {
		text += fmt.Sprint(high.Value())
	}
	return text + map[bool]string{true: ")", false: "]"}[high.IsStrict()]
}

func (r *rig) load(i int) { r.g.Load(r.edges[i].locations, r.edges[i].values, r.edges[i].zone) }

// take follows an edge.
func (r *rig) take(i int) *rig {
	r.load(i)
	r.edges = nil
	if err := r.p.Successors(r.visit); err != nil {
		r.t.Fatal(err)
	}
	return r
}

func (r *rig) expect(want ...string) *rig {
	r.t.Helper()
	var got []string
	for _, e := range r.edges {
		got = append(got, e.text)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		r.t.Fatalf("(-want +got):\n%s", diff)
	}
	return r
}

func testersOf(t *testing.T, yaml, formula string) (*model.Network, *tester.Set) {
	q := fixture.Compile(t, yaml, formula)
	set, err := tester.New(q.Question.Formula, q.Net.Semantics)
	if err != nil {
		t.Fatal(err)
	}
	return q.Net, set
}

func TestWithoutTestersEachEdgeEndsInItsDelay(t *testing.T) {
	net := fixture.Compile(t, lamp, "true").Net
	newRig(t, net, product.Options{}).expect("off [0,5]").take(0).expect("lit [2,)").take(0).expect()
}

func TestASimultaneousEdgeIsAStepAndADelayThatIsNotEmpty(t *testing.T) {
	net := fixture.Compile(t, strings.Replace(lamp, "interleaved", "simultaneous", 1), "true").Net
	newRig(t, net, product.Options{}).expect("off (0,5]").take(0).expect("off (0,5]", "lit (2,)")
}

func TestATesterCutsOffWhatItRejects(t *testing.T) {
	net, set := testersOf(t, lamp, "G Lamp.off")
	newRig(t, net, product.Options{Testers: set}).take(0).expect("off (0,5] owes")
}

func TestOnlyEdgesThatDoNotWaitAreAccepting(t *testing.T) {
	net, set := testersOf(t, lamp, "F Lamp.lit")
	r := newRig(t, net, product.Options{Testers: set, Loops: product.LiveLoops})
	if sets := r.system.AcceptanceSets(); sets != 2 {
		t.Fatalf("%d acceptance sets, and not one for the tester and one for time", sets)
	}
	// The tester starts to wait only after the first letter. Once the lamp is lit,
	// the rule that goes on waiting is dominated.
	r.expect("off [0,5] owes #0").take(0).expect("lit [2,) #0", "off (0,5] owes #1")
}

func TestStrongLivenessHasASetForEachAutomaton(t *testing.T) {
	net := fixture.Compile(t, lamp+"  Other: {locations: [a], transitions: [{from: a, to: a}]}\nliveness: [strong-transition]", "true").Net
	newRig(t, net, product.Options{Loops: product.LiveLoops}).take(0).expect("lit [2,) #1", "off [0,5] #2", "off (0,5] #0")
}

func TestARunThatHaltsOutlastsItsInvariants(t *testing.T) {
	net, set := testersOf(t, lamp, "true")
	r := newRig(t, net, product.Options{Testers: set, Halting: product.Halting{WhenSettled: true}})
	r.take(0).expect("off [0,5] halted", "lit [2,)", "off (0,5]").take(0).expect("off (0,) halted")
}

func TestATargetIsMetInPieces(t *testing.T) {
	for _, c := range []struct {
		yaml, target string
		want         []string
	}{
		{lamp, "x < 1 || x > 4", []string{"[0,1)", "(4,5]"}},
		{lamp, "Lamp.off || x > 4", []string{"[0,5]"}},
		{lamp, "deadlock", nil},
		{strings.Replace(lamp, "x >= 2", "x <= 3", 1), "deadlock", []string{"(3,5]"}},
	} {
		q := fixture.Compile(t, c.yaml, "G !("+c.target+")")
		r := newRig(t, q.Net, product.Options{Target: mitl.New(mitl.Not, q.Question.Formula.Args[0])})
		r.load(0)
		var got []string
		r.p.Meets(func() bool {
			got = append(got, span(r.g.Zone, 1))
			return true
		})
		if !slices.Equal(got, c.want) {
			t.Errorf("%s is met in %v", c.target, got)
		}
	}
}

// A continuation that escapes to the heap costs every edge of every search.
func TestSuccessorsDoNotAllocate(t *testing.T) {
	for _, semantics := range []string{"interleaved", "simultaneous"} {
		net, set := testersOf(t, strings.Replace(lamp, "interleaved", semantics, 1), "G (x > 1 -> F[0,3] Lamp.lit)")
		r := newRig(t, net, product.Options{Testers: set, Loops: product.LiveLoops})
		edges := 0
		count := func(product.Ending) bool {
			edges++
			return true
		}
		allocations := testing.AllocsPerRun(10, func() {
			r.load(0)
			if err := r.p.Successors(count); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > 0 || edges == 0 {
			t.Errorf("%s: %v allocations, and %d edges", semantics, allocations, edges)
		}
	}
}

// Nothing may count rules, machines or clocks in the bits of one word. The root has a rule for each
// child, which claims just that one. Child i then sets its clock, and owes. Only the last seven can
// be claimed while the lamp is off.
func TestMoreThan64RulesMachinesAndClocks(t *testing.T) {
	const n = 70
	const either = tester.Instant | tester.Span
	net := fixture.Compile(t, lamp, "true").Net
	off, lit := tester.ID(n+1), tester.ID(n+2)
	root := tester.Node{States: []tester.State{{Owes: true}, {}}, Rules: []tester.Rule{{On: either, From: 1, To: 1}}}
	var children []tester.Node
	for i := range n {
		root.Rules = append(root.Rules, tester.Rule{On: either, To: 1, Needs: []tester.ID{tester.ID(1 + i)}})
		need := lit
		if i >= 63 {
			need = off
		}
		children = append(children, tester.Node{
			States: []tester.State{{}, {Owes: true, Timed: true}},
			Rules: []tester.Rule{
				{On: either},
				{On: either, Claimed: true, To: 1, Reset: true, Needs: []tester.ID{need}},
				{On: either, From: 1, To: 1, End: []tester.Age{{Op: model.AtMost, Bound: exact.Int(int64(i - 62))}}},
			},
		})
	}
	tests := []tester.Node{{Test: model.At{Location: 0}}, {Test: model.At{Location: 1}}}
	set := &tester.Set{Nodes: slices.Concat([]tester.Node{root}, children, tests)}
	set.Assumed = tester.ID(len(set.Nodes))
	for _, plain := range []bool{false, true} {
		var longest []int64
		for i := range 7 {
			r := newRig(t, net, product.Options{Testers: set, Plain: plain})
			if len(r.edges) != 7 || r.system.Layout.Size != n+2 {
				t.Fatalf("%d initial states, and zones of size %d", len(r.edges), r.system.Layout.Size)
			}
			r.take(i)
			longest = append(longest, r.edges[len(r.edges)-1].zone.At(1, 0).Value())
		}
		// Children 63 to 69 allow delays of 1 to 7, and the lamp allows 5.
		if want := []int64{1, 2, 3, 4, 5, 5, 5}; !slices.Equal(longest, want) {
			t.Errorf("plain is %t: the longest delays are %v", plain, longest)
		}
	}
}
