package zone_test

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var (
	scale     = flag.Int("scale", 1, "try so many times as many random models")
	firstSeed = flag.Uint64("seed", 0, "the seed of the first random model")
)

// tally counts what the random cases came to, so that a test cannot pass on empty ones.
type tally map[string]int

// forSeeds runs one random case for each seed. Each of the outcomes must come up in 5% of them.
func forSeeds(t *testing.T, count int, outcomes []string, run func(t *testing.T, s random.Source, seen tally)) {
	seen, count := tally{}, count**scale
	for i := range uint64(count) {
		seed := *firstSeed + i
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { run(t, random.Seeded(seed), seen) }) {
			return
		}
	}
	t.Log(seen)
	for _, outcome := range outcomes {
		if 20*seen[outcome] < count {
			t.Errorf("only %d of %d cases were %q", seen[outcome], count, outcome)
		}
	}
}

// smallMemory cuts off the few random cases that would take long, the same ones on every machine.
const smallMemory = 300 << 10

// findPlainly is the plain search. It skips a case that is too large for that.
func findPlainly(t *testing.T, net *model.Network, goal engine.Goal) (engine.Outcome, error) {
	t.Helper()
	plain, err := zone.New(net, zone.Options{Plain: true, MemoryLimit: smallMemory}).Find(t.Context(), goal)
	if errors.Is(err, zone.ErrMemory) {
		t.Skip(err)
	}
	return plain, err
}

// drawPrefixGoal returns a random network, and a goal that a finite run can meet.
func drawPrefixGoal(s random.Source) (*model.Network, engine.Goal) {
	kind := random.OneOf(s, engine.Reach, engine.Reach, engine.Satisfy, engine.Deadlock, engine.Timelock, engine.Fault)
	net := withPriorities(s, s.Network(random.Features{Signals: true, Faults: kind == engine.Fault}))
	f := s.StateFormula(net)
	if kind == engine.Satisfy {
		f = mitl.New(mitl.Eventually, s.Formula(net, 1))
	}
	return net, newGoal(kind, f)
}

// agree checks that the engine finds a run just if the plain search does.
func agree(t *testing.T, net *model.Network, goal engine.Goal, seen tally) *replay.Trace {
	t.Helper()
	var traces [2]*replay.Trace
	for i, options := range []zone.Options{{Plain: true, MemoryLimit: smallMemory}, {MemoryLimit: 10 * smallMemory}} {
		var err error
		if traces[i], err = find(t.Context(), zone.New(net, options), net, goal); errors.Is(err, zone.ErrMemory) {
			seen["too large"]++
			t.Skip(err)
		} else if err != nil {
			t.Fatalf("%+v: %v\nkind %d, %s\n%s", options, err, goal.Kind, goal.Whole(), random.Describe(net))
		}
	}
	plain, fast := traces[0], traces[1]
	// Which faults a search comes across is its own business, unless it looks for them.
	faulty := goal.Kind != engine.Fault && (plain != nil && plain.Fault != nil || fast != nil && fast.Fault != nil)
	if (plain == nil) != (fast == nil) && !faulty {
		t.Fatalf("plain finds %s\nfast finds %s\nkind %d, %s\n%s", show(plain), show(fast), goal.Kind, goal.Whole(), random.Describe(net))
	}
	switch {
	case fast == nil:
		seen["none"]++
	case fast.Fault != nil:
		seen["fault"]++
	case fast.Run.Loop != nil:
		seen["loop"]++
	default:
		seen["prefix"]++
	}
	return fast
}

func show(trace *replay.Trace) string {
	if trace == nil {
		return "nothing"
	}
	return fmt.Sprintf("%+v %+v", trace.Run, trace.Run.Loop)
}

var everything = random.Features{Signals: true, Liveness: true}

func TestFormulasAgreeWithThePlainSearchAndWithSimulation(t *testing.T) {
	forSeeds(t, 400, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(everything)
		f := s.Formula(net, 2)
		if agree(t, net, newGoal(engine.Satisfy, f), seen) != nil {
			return
		}
		// A formula that holds on a prefix, whatever follows, holds on every loop that continues it.
		if trace := agree(t, net, newGoal(engine.Loop, mitl.Constant(true)), tally{}); trace != nil && trace.Run.Loop.Exact {
			watched, err := replay.Run(net, trace.Run, f)
			if err != nil {
				return // the loop does not repeat the clock values that f compares
			}
			if e, err := signal.Evaluate(f, signal.FromTrace(watched)); err == nil && e.Truth() == signal.True {
				t.Fatalf("found nothing, but %s holds on %s\n%s", f, show(trace), random.Describe(net))
			}
		}
	})
}

func TestPeriodicRunsSatisfyWhatTheEvaluatorSays(t *testing.T) {
	forSeeds(t, 300, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		net, run := s.Periodic()
		f := s.Formula(net, 2)
		trace, err := replay.Run(net, run, f)
		if err != nil || net.Edges == model.Unrestricted {
			return
		}
		evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
		if err != nil {
			t.Fatal(err)
		}
		found, err := find(t.Context(), zone.New(net, zone.Options{MemoryLimit: smallMemory}), net, newGoal(engine.Satisfy, f))
		if errors.Is(err, zone.ErrMemory) {
			t.Skip(err)
		}
		if seen[evaluation.Truth().String()]++; err != nil || (found != nil) != (evaluation.Truth() == signal.True) {
			t.Fatalf("%s is %v, and the engine finds %s, %v\n%s", f, evaluation.Truth(), show(found), err, random.Describe(net))
		}
	})
}

func TestLoopsAgreeWithThePlainSearch(t *testing.T) {
	forSeeds(t, 400, []string{"none", "loop"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(everything)
		recurs := mitl.New(mitl.Always, mitl.New(mitl.Eventually, s.StateFormula(net)))
		agree(t, net, newGoal(engine.Loop, recurs), seen)
	})
}

func TestEverySimulatedStateIsReached(t *testing.T) {
	forSeeds(t, 300, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := withPriorities(s, s.Network(everything))
		agree(t, net, newGoal(engine.Reach, s.StateFormula(net)), seen)
		if trace := s.Run(net, 6); trace != nil {
			state := describeState(trace.Frames[len(trace.Frames)-1].Entered, trace.Final)
			if agree(t, net, newGoal(engine.Reach, state), tally{}) == nil {
				t.Fatalf("did not reach the end of %s\n%s", show(trace), random.Describe(net))
			}
		}
	})
}

func TestEverySimulatedFaultIsFound(t *testing.T) {
	forSeeds(t, 300, []string{"none", "fault"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{Faults: true, Signals: true})
		found := agree(t, net, newGoal(engine.Fault, mitl.Constant(true)), seen)
		if trace := s.Run(net, 6); found == nil && trace != nil && trace.Fault != nil {
			t.Fatalf("missed %s\n%s", show(trace), random.Describe(net))
		}
	})
}

func withPriorities(s random.Source, net *model.Network) *model.Network {
	if net.Semantics == model.Interleaved && s(2) == 0 {
		net.Channels[0].Priority, net.InternalPriority = s(2), s(2)
		for a := range net.Automata {
			net.Automata[a].Priority = s(2)
		}
	}
	return net
}

func TestFaultFreeMeansThatNoRunFaults(t *testing.T) {
	forSeeds(t, 600, []string{"claimed"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{Faults: true, Signals: true})
		goal := newGoal(engine.Satisfy, mitl.New(mitl.Eventually, s.Formula(net, s(2))))
		if s(3) == 0 {
			goal = newGoal(engine.Reach, s.StateFormula(net))
		}
		outcome, err := zone.New(net, zone.Options{MemoryLimit: smallMemory}).Find(t.Context(), goal)
		if err != nil || !outcome.FaultFree {
			return
		}
		if seen["claimed"]++; agree(t, net, newGoal(engine.Fault, mitl.Constant(true)), tally{}) != nil {
			t.Fatalf("the search for %s missed a fault\n%s", goal.Whole(), random.Describe(net))
		}
	})
}

func TestAFaultInTheFormulaIsFoundWhereItCanHappen(t *testing.T) {
	risky := mitl.Atom(model.Apply(model.Greater, model.Apply(model.Div, model.Var(1), model.Apply(model.Sub, model.Const(2), model.Var(0))), model.Const(5)), "n/(2-m) > 5")
	forSeeds(t, 300, []string{"none", "fault"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{Signals: true})
		if net.Edges == model.Unrestricted {
			net.Edges = model.RightClosed // or else m may be 2 where only the formula sees it
		}
		faults := agree(t, net, newGoal(engine.Fault, risky), seen) != nil
		for kind, f := range map[engine.Kind]*mitl.Formula{engine.Reach: risky, engine.Satisfy: mitl.New(mitl.Eventually, risky)} {
			if trace := agree(t, net, newGoal(kind, f), tally{}); (trace != nil) != faults {
				t.Fatalf("faults is %v, and kind %d finds %s\n%s", faults, kind, show(trace), random.Describe(net))
			}
		}
	})
}

// A statement after a return does not count as setting its clock.
func TestFunctionsThatReturnEarlyAgreeWithThePlainSearch(t *testing.T) {
	forSeeds(t, 300, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := s.Network(random.Features{})
		for _, a := range net.Automata {
			for i, move := range a.Transitions {
				leave := model.Cond{If: model.Var(s(2)), Then: model.Return{Value: model.False}, Else: model.False}
				a.Transitions[i].Do = model.Call{Function: "f", Body: model.Seq{leave, move.Do}}
			}
		}
		agree(t, net, newGoal(engine.Reach, mitl.New(mitl.And, s.StateFormula(net), s.StateFormula(net))), seen)
	})
}
