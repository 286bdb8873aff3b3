package zone_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// withPulse adds an automaton that resets a clock of its own at each tick, and returns a formula that
// only a run that halts can satisfy.
func withPulse(net *model.Network) *mitl.Formula {
	tick := model.Comparison{Clock: model.ClockID(len(net.Clocks)), Minus: model.NoClock, Op: model.AtMost, Bound: model.Time{Unit: exact.Int(4)}}
	due := tick
	due.Op = model.AtLeast
	net.Clocks = append(net.Clocks, model.Decl{Name: "pulse", Owner: model.Global})
	net.Automata = append(net.Automata, model.Automaton{
		Name:        "Pulse",
		Locations:   []model.Location{{Name: "on", Invariant: model.Invariant{Limits: []model.Limit{{Comparison: tick}}}}},
		Transitions: []model.Transition{{Guard: model.Guard{{If: model.True, Clocks: []model.Comparison{due}}}, Do: model.SetClock{Clock: tick.Clock}}},
	})
	return mitl.New(mitl.Eventually, &mitl.Formula{Op: mitl.ClockTest, Clock: tick.Negated(), Text: "pulse > 4"})
}

func hangsPlainly(trace *replay.Trace) bool {
	hangs, _ := stuck.Judge{}.HangsPlainly(trace.Final) // this judge never gives up
	return hangs
}

func TestHangsAgreeWithThePlainSearchAndWithSimulation(t *testing.T) {
	forSeeds(t, 150, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := withPriorities(s, s.Network(random.Features{Signals: true}))
		halts := withPulse(net)
		hung := agree(t, net, newGoal(engine.Hang, halts), seen)
		if lazy := agree(t, net, newGoal(engine.LazyHang, halts), tally{}); hung != nil && lazy == nil {
			t.Fatalf("it hangs, but not lazily\n%s", random.Describe(net))
		}
		for steps := range 4 {
			if trace := s.Run(net, steps); hung == nil && trace != nil && hangsPlainly(trace) && !isAtWeakEnd(trace.Final) {
				t.Fatalf("missed the hang after %s\n%s", show(trace), random.Describe(net))
			}
		}
	})
}

// No prefix violates `G F p`, so up to the halt it is as good as no assumption.
func TestAPromiseForLaterHidesNoHangUntilTheHalt(t *testing.T) {
	forSeeds(t, 100, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{Signals: true})
		assumption := mitl.New(mitl.Always, mitl.New(mitl.Eventually, s.StateFormula(net)))
		goal := newGoal(engine.Hang, withPulse(net))
		free := agree(t, net, goal, tally{})
		goal.Assume = []*mitl.Formula{assumption}
		goal.UntilHalt = true
		early := agree(t, net, goal, seen)
		if (early == nil) != (free == nil) {
			t.Fatalf("with no assumption %s, and until the halt %s\n%s", show(free), show(early), random.Describe(net))
		}
	})
}

// isAtWeakEnd reports whether a simultaneous run ends at the bound of a strict invariant.
func isAtWeakEnd(s replay.State) bool {
	for a := range s.Locations {
		if stays, _ := s.Stays(a, replay.Strictly); !stays {
			return true
		}
	}
	return false
}

// Without signals, a timelock of an interleaved network always ends in a hang. The search for
// timelocks knows nothing of suspects or blockers.
func TestHangsAgreeWithTimelocks(t *testing.T) {
	forSeeds(t, 150, []string{"none", "prefix", "cleared by its text"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{})
		net.Semantics, net.Edges = model.Interleaved, model.LeftClosed
		halts := withPulse(net)
		locked := agree(t, net, newGoal(engine.Timelock, mitl.Constant(true)), seen) != nil
		hung, err := find(t.Context(), zone.New(net, zone.Options{}), net, newGoal(engine.Hang, halts))
		if err != nil || (hung != nil) != locked {
			t.Fatalf("the hang is %s, %v, and locked is %v\n%s", show(hung), err, locked, random.Describe(net))
		}
		if len(hang.FindSuspects(net)) == 0 {
			seen["cleared by its text"]++
		}
	})
}

// The signals can always meet these assumptions, so they must hide no finite run.
func TestAssumptionsOnSignalsHideNoPrefix(t *testing.T) {
	forSeeds(t, 300, []string{"none", "loop"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(everything)
		goal := newGoal(engine.Reach, s.StateFormula(net))
		free := agree(t, net, goal, tally{})
		unread := mitl.Atom(model.Var(len(net.Variables)), "unread")
		net.Variables = append(net.Variables, model.Variable{Decl: model.Decl{Name: "unread", Owner: model.Global}, Role: model.Signal, Bool: true, Max: 1})
		for _, f := range []*mitl.Formula{unread, mitl.Negate(unread)} {
			goal.Assume = append(goal.Assume, mitl.New(mitl.Always, mitl.New(mitl.Eventually, f)))
		}
		if assumed := agree(t, net, goal, seen); (assumed == nil) != (free == nil) {
			t.Fatalf("%s: without assumptions %s, and with them %s\n%s", goal.State, show(free), show(assumed), random.Describe(net))
		}
	})
}

func TestHangsAtTheEndOfASimultaneousDeadline(t *testing.T) {
	for why, automata := range map[string]string{
		"the way out of a strict deadline gains no time": `
  A: {locations: [a, b], transitions: [{from: a, to: b, send: c}, {from: b, to: a}]}
  B: {locations: {a: {invariant: x < 1}, b: {invariant: x <= 1}}, transitions: [{from: a, to: b, receive: c}, {from: b, to: a}]}`,
		"and it needs no partner": `
  A: {locations: {a: {invariant: x < 1}, b: }, transitions: [{from: a, to: b}]}
  B: {locations: {a: {invariant: x <= 1}, b: {invariant: x < 1}}, transitions: [{from: a, to: b}, {from: b, to: a}]}`,
		"another would reset the clock, but only when that is too late": `
  A: {locations: [a], transitions: [{from: a, guard: x >= 1, do: x = 0}]}
  B: {locations: {a: {invariant: x < 1}}}`,
		"the sender and the receiver write different values": `
  A: {locations: [a], transitions: [{from: a, send: c, do: n = 1}]}
  B: {locations: {a: {invariant: x <= 1}, b: }, transitions: [{from: a, to: b, receive: c, do: n = 0}]}`,
	} {
		t.Run(why, func(t *testing.T) {
			net := fixture.Compile(t, "edges: unrestricted\nclocks: [x]\nvariables: {n: 0..1}\nchannels: {c: binary}\nautomata:"+automata, "true").Net
			if agree(t, net, newGoal(engine.Hang, withPulse(net)), tally{}) == nil {
				t.Error("found no hang")
			}
		})
	}
}
