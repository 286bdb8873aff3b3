package zone_test

import (
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// judged returns the last state of a simulated run, if a run can end stuck in it.
func judged(trace *replay.Trace) (replay.State, bool) {
	if trace == nil {
		return replay.State{}, false
	}
	for a := range trace.Final.Locations {
		if goesOn, _ := trace.Final.Stays(a, replay.Onwards); !goesOn && trace.Net.Semantics == model.Simultaneous {
			return replay.State{}, false
		}
	}
	return trace.Final, true
}

func TestDeadlocksAgreeWithTheConcreteCheck(t *testing.T) {
	forSeeds(t, 300, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := withPriorities(s, s.Network(everything))
		if agree(t, net, newGoal(engine.Deadlock, mitl.Constant(true)), seen) != nil {
			return
		}
		for steps := range 4 {
			trace := s.Run(net, steps)
			if state, ok := judged(trace); ok {
				if reasons, deadlocked := stuck.Explain(state); deadlocked {
					t.Fatalf("missed the deadlock after %s: %q\n%s", show(trace), reasons, random.Describe(net))
				}
			}
		}
	})
}

// startingIn returns a network that can do from its start, after one move, what another can in a state.
func startingIn(state replay.State) *model.Network {
	net := *state.Net
	net.Liveness, net.Automata, net.Variables = nil, nil, nil
	for id, v := range state.Net.Variables {
		v.Initial = state.Values[id]
		net.Variables = append(net.Variables, v)
	}
	var signals []model.Expr
	for _, id := range state.Net.Signals() {
		signals = append(signals, model.Apply(model.Equal, model.Var(id), model.Const(state.Values[id])))
	}
	var sets model.Seq
	for id, value := range state.Clocks {
		sets = append(sets, model.SetClock{Clock: model.ClockID(id), To: model.Time{Unit: value}})
	}
	launch := len(net.Channels)
	net.Channels = append(net.Channels[:launch:launch], model.Channel{Decl: model.Decl{Owner: model.Global}, Kind: model.Broadcast})
	for a, automaton := range state.Net.Automata {
		start := model.Location{Invariant: model.Invariant{Limits: []model.Limit{{Comparison: model.Comparison{
			Minus: model.NoClock, Op: model.AtMost, Bound: model.Time{Unit: exact.Int(1)},
		}}}}}
		jump := model.Transition{From: len(automaton.Locations), To: state.Locations[a], Guard: model.Always(), Sync: model.Sync{Direction: model.Receive, First: launch, Span: 1}}
		if a == 0 {
			jump.Sync.Direction, jump.Do, jump.Guard[0].If = model.Send, sets, model.All(signals...)
		}
		automaton.Initial = jump.From
		automaton.Locations, automaton.Transitions = append(slices.Clone(automaton.Locations), start), append(slices.Clone(automaton.Transitions), jump)
		net.Automata = append(net.Automata, automaton)
	}
	return &net
}

// The search for loops, which knows nothing of timelocks, says whether time can diverge from a state.
func TestTimelocksAgreeWithTheSearchForLoops(t *testing.T) {
	forSeeds(t, 300, []string{"none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		net := withPriorities(s, s.Network(random.Features{Signals: true}))
		trace := agree(t, net, newGoal(engine.Timelock, mitl.Constant(true)), seen)
		locked := trace != nil
		if !locked {
			trace = s.Run(net, s(4))
		}
		state, ok := judged(trace)
		if !ok && !locked {
			return
		}
		if locked {
			state = trace.Final
		}
		later := startingIn(state)
		if diverges := agree(t, later, newGoal(engine.Loop, mitl.Constant(true)), tally{}) != nil; diverges == locked {
			t.Fatalf("locked is %v, and so is diverges, after %s\n%s", locked, show(trace), random.Describe(net))
		}
	})
}
