package graph_test

import (
	"flag"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

var seeds = flag.Uint64("seeds", 400, "how many random networks to try")

// The times of a random run are multiples of this.
var tick = exact.Ratio(1, 4)

func pointOf(g *graph.Generator, state replay.State) dbm.Zone {
	z := dbm.Origin(len(state.Clocks) + 1)
	for id, value := range state.Clocks {
		z.Set(id+1, g.System.Ticks(value))
	}
	return z
}

func outcome(net *model.Network, moves []model.Move, locations []int, values []int64, point dbm.Zone) string {
	if net.Semantics == model.Simultaneous {
		slices.SortFunc(moves, func(a, b model.Move) int { return a.Automaton - b.Automaton })
	}
	return fmt.Sprint(moves, locations, values[:len(net.Variables)], point)
}

// generated expands all the clock values of a discrete state, and follows one point through each edge.
func generated(t *testing.T, g *graph.Generator, state replay.State) map[string]bool {
	found := map[string]bool{}
	g.Load(state.Locations, state.Values, dbm.Everything(len(state.Clocks)+1))
	g.Stay(g.System.AtRest())
	eachStep(g, func() {
		e, point := g.Edge(), pointOf(g, state)
		if !symbolic.Apply(point, e.Ops) {
			return
		}
		if len(point.Minus(g.Zone)) > 0 {
			t.Errorf("the edge %v leads out of its zone", e)
		}
		found[outcome(state.Net, e.Moves, g.Locations, g.Values, point)] = true
	})
	return found
}

// replayed tries every choice of moves on a concrete state, with the signals as they are.
func replayed(g *graph.Generator, state replay.State) map[string]bool {
	var signals []model.SignalValue
	for _, id := range state.Net.Signals() {
		signals = append(signals, model.SignalValue{At: state.Values[id] != 0, After: state.Values[id] != 0})
	}
	found := map[string]bool{}
	for _, moves := range everyChoice(state) {
		_, entered, err := state.Take(model.Step{Moves: moves, Signals: signals})
		if err == nil {
			found[outcome(state.Net, moves, entered.Locations, entered.Values, pointOf(g, entered))] = true
		}
	}
	return found
}

func everyChoice(state replay.State) [][]model.Move {
	net := state.Net
	if net.Semantics == model.Interleaved {
		enabled, _ := state.Enabled()
		return slices.Collect(state.Actions(enabled))
	}
	edges := []model.Edge{net.Edges}
	if net.Edges == model.Unrestricted {
		edges = []model.Edge{model.LeftClosed, model.RightClosed}
	}
	choices := [][]model.Move{nil}
	for a, automaton := range net.Automata {
		for _, others := range choices {
			for i, t := range automaton.Transitions {
				for _, edge := range edges {
					if t.From == state.Locations[a] {
						choices = append(choices, append(slices.Clone(others), model.Move{Automaton: a, Transition: i, Edge: edge}))
					}
				}
			}
		}
	}
	return choices
}

func checkDelays(t *testing.T, g *graph.Generator, state replay.State) {
	g.Load(state.Locations, state.Values, pointOf(g, state))
	waits := g.Delay()
	for quarters := range int64(16) {
		delay := exact.Int(quarters).Mul(tick)
		_, err := state.Wait(delay)
		if got := waits && len(pointOf(g, state.Later(delay)).Minus(g.Zone)) == 0; got != (err == nil) {
			t.Errorf("a delay of %s is allowed: %t, but the replay says: %v", delay, got, err)
		}
	}
}

func TestStepsAndDelaysAreJustThoseOfTheReplay(t *testing.T) {
	steps := 0
	for seed := range *seeds {
		source := random.Seeded(seed)
		net := source.Network(random.Features{Signals: true, Faults: true})
		trace := source.Run(net, 6)
		if trace == nil || trace.Fault != nil {
			continue
		}
		if net.Semantics == model.Interleaved && seed%2 == 0 {
			net.Automata[0].Priority = 1
			net.Channels[1].Priority = 1
		}
		g := newGenerator(net, tick)
		for _, frame := range trace.Frames[1:] {
			want, got := replayed(g, frame.Before), generated(t, g, frame.Before)
			steps += len(want)
			if diff := cmp.Diff(slices.Sorted(maps.Keys(want)), slices.Sorted(maps.Keys(got))); diff != "" {
				t.Errorf("(-replay +generator):\n%s", diff)
			}
			checkDelays(t, g, frame.Entered)
			if t.Failed() {
				t.Fatalf("seed %d, at time %s of\n%s", seed, frame.Time, random.Describe(net))
			}
		}
	}
	if steps < 5*int(*seeds) {
		t.Errorf("only %d steps were compared", steps)
	}
}
