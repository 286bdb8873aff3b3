package refine

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var scale = flag.Uint64("scale", 1, "multiply the number of random cases by this")

// effort cuts off the few cases that would take long, the same ones on every machine.
const effort = 10

// ample is plenty for an easier goal, and far too little for the whole of one that is written out here.
const ample = 1000

// spy is a zone engine that notes the last search that it was asked for.
type spy struct {
	net    *model.Network
	last   *search
	effort int
}

type search struct {
	net  *model.Network
	goal engine.Goal
}

func (s spy) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	*s.last = search{s.net, goal}
	return zone.New(s.net, zone.Options{Effort: s.effort}).Find(ctx, goal)
}

func findRefined(t *testing.T, net *model.Network, goal engine.Goal, effort int) (engine.Outcome, search, error) {
	var last search
	outcome, err := New(net, func(net *model.Network) engine.Engine { return spy{net, &last, effort} }).Find(t.Context(), goal)
	return outcome, last, err
}

// compare holds a refined search against one of the whole goal. It counts the cases that never came to that.
func compare(t *testing.T, seed uint64, net *model.Network, goal engine.Goal, seen map[string]int) {
	t.Helper()
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("seed %d: %s\n%skind %d: %s, assuming %s", seed, fmt.Sprintf(format, args...), random.Describe(net), goal.Kind, goal.Sought(), goal.Assume)
	}
	goal.Watched = goal.Whole().Expressions()
	whole := zone.New(net, zone.Options{Effort: effort})
	want, wantErr := whole.Find(t.Context(), goal)
	got, last, err := findRefined(t, net, goal, effort)
	if wantErr != nil || !want.Found() && !want.Complete || err == nil && !got.Found() && !got.Complete {
		return
	}
	if err != nil {
		fail("%v", err)
	}
	fault, _ := whole.Find(t.Context(), engine.Goal{Kind: engine.Fault, Watched: goal.Watched})
	if got.FaultFree && fault.Found() {
		fail("there is a fault")
	}
	// A search may or may not come across a fault.
	faults := func(run *model.Run) bool {
		if run == nil {
			return false
		}
		trace, err := replay.Run(net, run, evidence.Watching(goal))
		if err == nil && trace.Fault == nil {
			err = evidence.Meets(t.Context(), trace, goal)
		}
		if err != nil {
			fail("the run %+v is wrong: %v", run, err)
		}
		return trace.Fault != nil && goal.Kind != engine.Fault
	}
	if !faults(got.Run) && !faults(want.Run) && got.Found() != want.Found() {
		fail("found is %t, but %t in the whole", got.Found(), want.Found())
	}
	switch {
	case last.net == net && last.goal.Whole().String() == goal.Whole().String():
	case !got.Found():
		seen["none"]++
	case last.goal.Kind == engine.Loop && goal.Kind != engine.Loop:
		seen["accompanied"]++
	default:
		seen["found"]++
	}
}

func requireSeen(t *testing.T, seen map[string]int, least int, outcomes ...string) {
	t.Helper()
	t.Log(seen)
	for _, outcome := range outcomes {
		if seen[outcome] < least {
			t.Errorf("too few cases were settled by an easier goal as %q: %v", outcome, seen)
		}
	}
}

// beside adds the automata of another random network to one. They get their own copy of its
// variables, its clocks and its channels, except for one of those kinds now and then.
func beside(s random.Source, net *model.Network) {
	features := random.Features{Signals: true, Faults: s(4) == 0}
	other := s.Network(features)
	for other.Semantics != net.Semantics || other.Channels[0].Urgent != net.Channels[0].Urgent {
		other = s.Network(features)
	}
	variables, clocks, channels := model.VarID(len(net.Variables)), model.ClockID(len(net.Clocks)), len(net.Channels)
	switch s(7) {
	case 0:
		variables = 0
	case 1:
		clocks = 0
	case 2:
		channels = 0
	}
	net.Variables = append(net.Variables, other.Variables...)
	net.Clocks = append(net.Clocks, other.Clocks...)
	net.Channels = append(net.Channels, other.Channels...)
	var shift func(model.Expr) model.Expr
	shift = func(e model.Expr) model.Expr {
		switch e := model.MapOperands(e, shift).(type) {
		case model.Var:
			return e + model.Var(variables)
		case model.Element:
			e.First += variables
			return e
		case model.SetClock:
			e.Clock += clocks
			return e
		default:
			return e
		}
	}
	shiftComparison := func(c *model.Comparison) {
		c.Clock += clocks
		if c.Minus != model.NoClock {
			c.Minus += clocks
		}
		c.Bound.Times = shift(c.Bound.Times)
	}
	for _, a := range other.Automata[:min(len(other.Automata), 1+s(2))] {
		a.Name += fmt.Sprint(len(net.Automata))
		for i := range a.Locations {
			invariant := &a.Locations[i].Invariant
			invariant.If = shift(invariant.If)
			for j := range invariant.Limits {
				shiftComparison(&invariant.Limits[j].Comparison)
			}
		}
		for i := range a.Transitions {
			t := &a.Transitions[i]
			t.Do = shift(t.Do)
			t.Sync.Offset = shift(t.Sync.Offset)
			t.Sync.First += channels
			for j := range t.Guard {
				t.Guard[j].If = shift(t.Guard[j].If)
				for k := range t.Guard[j].Clocks {
					shiftComparison(&t.Guard[j].Clocks[k])
				}
			}
		}
		net.Automata = append(net.Automata, a)
	}
}

func TestSlicesAgreeWithTheWhole(t *testing.T) {
	seen := map[string]int{}
	for seed := range 300 * *scale {
		s := random.Seeded(seed)
		net := s.Network(random.Features{Signals: true, Liveness: true, Faults: s(4) == 0})
		net.Automata = net.Automata[:min(len(net.Automata), 1+s(2))]
		for range 1 + s(2) {
			beside(s, net)
		}
		goal := engine.Goal{Kind: random.OneOf(s, engine.Satisfy, engine.Satisfy, engine.Reach, engine.Loop, engine.Fault, engine.Hang, engine.LazyHang)}
		switch goal.Kind {
		case engine.Reach:
			goal.State = s.StateFormula(net)
		case engine.Loop, engine.Fault:
		default:
			goal.Formula = mitl.New(random.OneOf(s, mitl.Eventually, mitl.Eventually, mitl.Always), s.Formula(net, 1))
		}
		if goal.Kind != engine.Fault && s(4) == 0 {
			goal.Assume = s.Promises(net)
		}
		goal.ExistenceOnly = s(3) == 0
		compare(t, seed, net, goal, seen)
	}
	requireSeen(t, seen, 4, "none", "found", "accompanied")
}

func TestLazyConjunctsAgreeWithTheWhole(t *testing.T) {
	seen := map[string]int{}
	for seed := range 120 * *scale {
		s := random.Seeded(seed)
		net := fixture.Compile(t, random.OneOf(s, "signals: [p, q]", "{semantics: interleaved, signals: [p, q]}"), "true").Net
		if s(2) == 0 {
			net = s.Network(random.Features{Signals: true, Liveness: true})
		}
		response := func() *mitl.Formula {
			return mitl.New(mitl.Always, mitl.New(mitl.Implies, s.Formula(net, 0), s.Formula(net, 1)))
		}
		goal := engine.Goal{Kind: random.OneOf(s, engine.Satisfy, engine.Satisfy, engine.Satisfy, engine.Reach, engine.Loop, engine.Hang)}
		conclusion := response()
		for range 1 + s(2) {
			// An assumption that is close to the conclusion often matters.
			goal.Assume = append(goal.Assume, random.OneOf(s, response(), conclusion, s.Formula(net, 1)))
		}
		switch {
		case goal.Kind == engine.Reach:
			goal.State = s.StateFormula(net)
		case s(3) == 0:
			goal.Formula = mitl.Negate(mitl.New(mitl.Implies, mitl.New(mitl.And, append(goal.Assume, s.Formula(net, 1))...), conclusion))
			goal.Assume = nil
		default:
			goal.Formula = mitl.Negate(conclusion)
		}
		compare(t, seed, net, goal, seen)
	}
	requireSeen(t, seen, 8, "none", "found")
}

const (
	hurried  = "A: {locations: {a: , b: {urgent: true}, c: }, transitions: [{name: start, from: a, to: b}, {from: b, to: c}]}"
	restless = "B: {locations: [a], transitions: [{from: a, to: a}]}"
)

// Each of these has a run that a careless easier goal would lose.
func TestWhatMustBeKept(t *testing.T) {
	for _, c := range []struct{ why, declarations, automata, formula string }{
		{"another move shows a state twice", "", hurried + ", " + restless, "F (A.b && !(A.c U A.c))"},
		{"a signal's change shows a state twice", "signals: [s],", hurried, "F (A.b && !(A.c U A.c))"},
		{"another move ends an event", "", hurried + ", " + restless, "F (A.b && !A.start)"},
		{"an event is all that is read", "", hurried + ", " + restless, "F A.start"},
		{"a disjunct is no conjunct", "signals: [p],", hurried, "F p || G !p || F (A.a && A.c)"},
		{"a late window asks nothing of now", "signals: [p, q], assume: ['G (p -> G[3,4] q)'],", restless, "F (p && G[0,2] !q)"},
		{"a late window is a premise", "signals: [p, q], assume: ['G (F[3,4] q -> p)'],", restless, "F[5,6] (q && !p)"},
		{"another automaton meets weak liveness", "liveness: [weak-transition],", hurried + ", " + restless, "F G A.c"},
		{
			"a sender needs its receiver", "channels: {go: binary},",
			"S: {locations: [a, b], transitions: [{from: a, to: b, send: go}]}, R: {locations: [a], transitions: [{from: a, to: a, receive: go}]}",
			"F S.b",
		},
		{
			"an assumption that ends has no instance later", "signals: [p, q], assume: ['G[0,2] (p -> F[3,4] q)'],", restless,
			"F (p && G[2,5] !q)",
		},
		{
			"two automata start committed", "",
			"A: {locations: {a: {committed: true}, b: }, transitions: [{from: a, to: b}]}, B: {locations: {a: {committed: true}, b: }, transitions: [{from: a, to: b}]}",
			"!(A.b U A.b)",
		},
		{
			"a committed receiver lets a sender move", "channels: {go: broadcast, on: broadcast},",
			"A: {locations: {a: , b: {committed: true}}, transitions: [{from: a, to: b, send: go}]}, " +
				"S: {locations: [a, b, c], transitions: [{from: a, to: b, receive: go}, {from: b, to: c, send: on}]}, " +
				"R: {locations: {a: , b: {committed: true}, c: }, transitions: [{from: a, to: b, receive: go}, {from: b, to: c, receive: on}]}",
			"F (A.b && S.c)",
		},
	} {
		q := fixture.Compile(t, fmt.Sprintf("{semantics: interleaved, %s automata: {%s}}", c.declarations, c.automata), c.formula)
		if got, _, err := findRefined(t, q.Net, engine.Goal{Formula: q.Question.Formula, Assume: q.Assume}, ample); err != nil || got.Run == nil {
			t.Errorf("%s: got %+v, %v", c.why, got, err)
		}
	}
}

// In each of these every component has a run, and the network has none. No replay would tell.
func TestRunsOfComponentsNeedNotFitTogether(t *testing.T) {
	const reader = "{clocks: [x], locations: {a: {invariant: x <= 1}, b: }, transitions: [{from: a, to: b, guard: x >= 1 && %s}]}"
	for _, c := range []struct{ why, declarations, automata, formula string }{
		{"a signal has one value for both", "signals: [s]", fmt.Sprintf("A: "+reader+", B: "+reader, "s", "!s"), "G F A.b"},
		{"nobody shows a state twice", "semantics: interleaved", hurried + ", B: {locations: [a]}", "F (A.b && !(A.c U A.c))"},
		{"a priority holds one back", "semantics: interleaved", hurried + ", B: {priority: 1, locations: [a], transitions: [{from: a}]}", "F A.b"},
	} {
		q := fixture.Compile(t, fmt.Sprintf("{%s, automata: {%s}}", c.declarations, c.automata), c.formula)
		if got, _, err := findRefined(t, q.Net, engine.Goal{Formula: q.Question.Formula, ExistenceOnly: true}, ample); err != nil || got.Found() || !got.Complete {
			t.Errorf("%s: got %+v, %v", c.why, got, err)
		}
	}
}

// The state is sought in A alone, where nothing compares the clock of B.
func TestALoopForOneDisjunctRepeatsTheClocksOfTheOthers(t *testing.T) {
	q := fixture.Compile(t, `
signals: [s]
assume: [G F s]
automata:
  A: {locations: [a, b], transitions: [{from: a, to: b}]}
  B: {clocks: [x], locations: [a], transitions: [{from: a, do: x = 0}]}`, "A.b || B.x >= 50")
	goal := engine.Goal{Kind: engine.Reach, State: q.Question.Formula, Assume: q.Assume}
	if got, _, err := findRefined(t, q.Net, goal, ample); err != nil || !isReal(q.Net, got.Run, goal) {
		t.Errorf("got %+v, %v", got.Run, err)
	}
}

func TestAnUnrelatedAutomatonCanFaultOrHang(t *testing.T) {
	const yaml = `
semantics: interleaved
variables: {n: 0..1}
automata:
  A: {clocks: [x], locations: {a: {invariant: x <= 3}, b: }, transitions: [{from: a, to: b}]}
  B: %s`
	for other, hangs := range map[string]bool{
		"{clocks: [x], locations: {a: {invariant: x <= 1}}}":               true,
		"{locations: [a], transitions: [{from: a, to: a, do: n = n + 1}]}": false,
	} {
		q := fixture.Compile(t, fmt.Sprintf(yaml, other), "F (A.a && G[0,5] !A.b)")
		goal := engine.Goal{Formula: q.Question.Formula}
		if hangs {
			goal.Kind = engine.Hang
		}
		if got, _, err := findRefined(t, q.Net, goal, ample); err != nil || got.Found() != hangs || got.FaultFree {
			t.Errorf("%s: got %+v, %v", other, got, err)
		}
	}
}

// No worker can stand still, and there are more of them than a search of the whole could take.
func TestManyBusyWorkers(t *testing.T) {
	const workers = `
semantics: %s
automata:
  W:
    for: i in 1..70
    clocks: [x]
    locations: {idle: {invariant: x <= 2 + i}, busy: {invariant: x <= 3}}
    transitions:
      - {from: idle, to: busy, guard: x >= 1 + i, do: x = 0}
      - {from: busy, to: idle, guard: x >= 2, do: x = 0}`
	for _, semantics := range []string{"interleaved", "simultaneous"} {
		for formula, exists := range map[string]bool{"F (W[70].busy && G[0,2) W[70].busy)": true, "F G[0,4] W[70].busy": false} {
			q := fixture.Compile(t, fmt.Sprintf(workers, semantics), formula)
			goal := engine.Goal{Formula: q.Question.Formula}
			got, last, err := findRefined(t, q.Net, goal, ample)
			if err != nil || len(last.net.Automata) > 1 || got.Found() != exists || exists && !isReal(q.Net, got.Run, goal) {
				t.Errorf("%s, %s: got %+v, %v, from %d automata", semantics, formula, got, err, len(last.net.Automata))
			}
		}
	}
}

func TestOnlyTheAssumptionsThatMatterComeBack(t *testing.T) {
	var signals, deadlines []string
	for i := range 70 {
		signals = append(signals, fmt.Sprintf("p%d, q%[1]d", i))
		deadlines = append(deadlines, fmt.Sprintf("'G (p%d -> F[0,5] q%[1]d)'", i))
	}
	for _, c := range []struct{ assumed, formula string }{
		{"", "G (p66 -> F[0,6] q66)"},
		{"G (p0 -> F[49,50] q1)", "G (p0 -> F[48,51] q1)"},
		{"G ((p0 -> F[9,10] q1) && (q1 -> F[9,10] q2))", "G (p0 -> F[18,20] q2)"},
		{"G (p0 -> O[49,50] q1)", "G (p0 -> O[0,50] q1)"},
	} {
		assume := append(slices.Clone(deadlines), "'"+cmp.Or(c.assumed, "true")+"'")
		q := fixture.Compile(t, fmt.Sprintf("{signals: [%s], assume: [%s]}", strings.Join(signals, ", "), strings.Join(assume, ", ")), c.formula)
		got, last, err := findRefined(t, q.Net, engine.Goal{Formula: mitl.Negate(q.Question.Formula), Assume: q.Assume}, ample)
		if err != nil || got.Found() || !got.Complete || len(last.goal.Assume) > 5 {
			t.Errorf("%s: got %+v, %v, assuming %s", c.formula, got, err, last.goal.Assume)
		}
	}
}
