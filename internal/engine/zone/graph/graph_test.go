package graph_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func newGenerator(net *model.Network, tick exact.Number) *graph.Generator {
	s := graph.Compile(net, model.Grid{Tick: tick}, graph.Options{Evaluation: graph.Explained})
	return s.NewGenerator(s.Layout(), func() error { return nil })
}

// eachStep takes each whole step from the state that a generator holds.
func eachStep(g *graph.Generator, then func()) {
	g.Enable(func() {
		g.Steps(func() {
			g.AfterInstant(func() {
				if g.Admit() {
					then()
				}
			})
		})
	})
}

// firstSteps describes the steps that can follow the first delay, with the states that they enter.
func firstSteps(net *model.Network) (lines []string) {
	g := newGenerator(net, exact.Int(1))
	g.OnFault = func(err error) { lines = append(lines, "fault: "+err.Error()) }
	g.Start(func() {
		if g.Stay(graph.AsWritten) && g.Delay() {
			eachStep(g, func() { lines = append(lines, describe(g)) })
		}
	})
	return lines
}

// describe writes the moves, the variables that are not 0, and the range of each clock.
func describe(g *graph.Generator) string {
	net := g.System.Net
	var words []string
	for _, m := range g.Moves() {
		a := net.Automata[m.Automaton]
		words = append(words, a.Name+">"+a.Locations[m.To].Name)
	}
	for id, v := range net.Variables {
		if g.Values[id] != 0 {
			words = append(words, fmt.Sprint(v.Name, "=", g.Values[id]))
		}
	}
	for id, c := range net.Clocks {
		low, high := g.Zone.At(0, id+1), g.Zone.At(id+1, 0)
		text := c.Name + map[bool]string{true: "(", false: "["}[low.IsStrict()] + fmt.Sprint(-low.Value(), ",")
		if high != dbm.Infinity {
			text += fmt.Sprint(high.Value())
		}
		words = append(words, text+map[bool]string{true: ")", false: "]"}[high.IsStrict()])
	}
	return strings.Join(words, " ")
}

func TestTheSuccessorsOfTinyModels(t *testing.T) {
	for _, c := range []struct {
		name, yaml string
		want       []string
	}{
		{"a guard and an invariant bound the zone", `
semantics: interleaved
clocks: [x, y]
automata:
  A:
    locations: {a: {invariant: x <= 5}, b: {}, c: {}}
    transitions:
      - {from: a, to: b, guard: x > 2, do: y = 0}
      - {from: a, to: c, guard: x > 5}`,
			[]string{"A>b x(2,5] y[0,0]"}},
		{"a broadcast passes by where the guard fails", `
semantics: interleaved
clocks: [x]
channels: {c: broadcast}
automata:
  S: {locations: [a, b], transitions: [{from: a, to: b, send: c}]}
  R: {locations: [a, b], transitions: [{from: a, to: b, receive: c, guard: x >= 1 && x <= 2}]}`,
			[]string{"S>b R>b x[1,2]", "S>b x[0,1)", "S>b x(2,)"}},
		{"a multicast needs a receiver", `
semantics: interleaved
channels: {c: multicast}
automata:
  S: {locations: [a, b], transitions: [{from: a, to: b, send: c}]}
  Q: {locations: [a, b], transitions: [{from: a, to: b, receive: c}]}
  R: {locations: [a, b], transitions: [{from: a, to: b, receive: c}]}`,
			[]string{"S>b Q>b", "S>b Q>b R>b", "S>b R>b"}},
		{"a committed automaton moves first, and at once", `
semantics: interleaved
clocks: [x]
automata:
  A: {locations: [a, b], transitions: [{from: a, to: b}]}
  B: {locations: {a: {committed: true}, b: {}}, transitions: [{from: a, to: b}]}`,
			[]string{"B>b x[0,0]"}},
		{"simultaneous moves must agree", `
variables: {n: {range: 0..2}}
automata:
  A: {locations: [a, b], transitions: [{from: a, to: b, do: n = 1}]}
  B: {locations: [a, b], transitions: [{from: a, to: b, do: n = 2}]}
  C: {locations: [a, b], transitions: [{from: a, to: b, do: n = n + 1}]}`,
			[]string{"", "A>b n=1", "A>b C>b n=1", "B>b n=2", "C>b n=1"}},
		{"a left-closed edge can leave at a strict bound", `
clocks: [x]
automata:
  A: {locations: {a: {invariant: x < 2}, b: {}}, transitions: [{from: a, to: b, guard: x >= 2}]}`,
			[]string{"x(0,2)", "A>b x[2,2]"}},
		{"a difference is a constraint like any other", `
semantics: interleaved
clocks: [x, y]
automata:
  A:
    locations: {a: {}, b: {invariant: x - y < 3}}
    transitions: [{from: a, to: b, do: y = 1}]`,
			[]string{"A>b x[0,4) y[1,1]"}},
		{"a fault says what it was", `
semantics: interleaved
variables: {n: {range: 0..2}}
automata:
  A: {locations: [a, b], transitions: [{from: a, to: b, do: n = n - 1}, {from: a, to: b}]}`,
			[]string{"fault: n would be -1, outside its range 0..2", "A>b"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if diff := cmp.Diff(c.want, firstSteps(fixture.Compile(t, c.yaml, "true").Net)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

// Nothing may count automata, transitions or clocks in the bits of one word.
func TestMoreThan64OfEverything(t *testing.T) {
	const n = 70
	var yaml strings.Builder
	yaml.WriteString("semantics: interleaved\nchannels: {c: broadcast}\nautomata:\n  S:\n    clocks: [x]\n    locations: [a, b]\n    transitions:\n")
	for i := range n {
		fmt.Fprintf(&yaml, "      - {from: a, to: b, guard: x == %d, send: c}\n", i)
	}
	for i := range n {
		fmt.Fprintf(&yaml, "  R%d: {clocks: [x], locations: [a, b], transitions: [{from: a, to: b, guard: x >= %d, receive: c, do: x = 0}]}\n", i, i)
	}
	steps := firstSteps(fixture.Compile(t, yaml.String(), "true").Net)
	if len(steps) != n {
		t.Fatalf("%d steps", len(steps))
	}
	for i, step := range steps[1:] {
		time := i + 1
		if receivers := strings.Count(step, ">b") - 1; receivers != time+1 || strings.Count(step, "[0,0]") != receivers {
			t.Errorf("at time %d, just the first %d must receive and set their clocks: %s", time, time+1, step)
		}
	}
}

func TestTimesBeyondTheRangeAreCutDown(t *testing.T) {
	net := fixture.Compile(t, `
semantics: interleaved
clocks: [x]
variables: {n: {range: 0..1000, initial: 1000}}
automata:
  A: {locations: [a, b], transitions: [{from: a, to: b, do: x = 1000h}]}`, "true").Net
	net.Automata[0].Transitions[0].Do = model.SetClock{To: model.Time{Unit: exact.Int(1000 * 3600), Times: model.Var(0)}}
	g := newGenerator(net, exact.Ratio(1, 1_000_000_000))
	var got dbm.Bound
	g.Start(func() { eachStep(g, func() { got = g.Zone.At(1, 0) }) })
	if got != dbm.AtMost(graph.MaxTicks) {
		t.Errorf("the clock is at most %d", got.Value())
	}
}
