package lamp_test

import (
	"testing"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// lamp goes off 5 after the last press of its button. The fields are those of the YAML format.
var lamp = &spec.Network{
	Name:      "lamp",
	Semantics: spec.Simultaneous,
	Channels:  []spec.Channel{{Name: "press"}},
	Automata: []spec.Automaton{{
		Name:   "Button",
		Clocks: []string{"x"},
		Locations: []spec.Location{
			{Name: "up"},
			{Name: "down", Invariant: "x <= 1", Labels: []string{"pressed"}},
		},
		Transitions: []spec.Transition{
			{From: "up", To: "down", Send: "press", Do: "x = 0"},
			{From: "down", To: "up"},
		},
	}, {
		Name:   "Lamp",
		Clocks: []string{"x"},
		Locations: []spec.Location{
			{Name: "off"},
			{Name: "on", Invariant: "x <= 5", Labels: []string{"lit"}},
		},
		Transitions: []spec.Transition{
			{From: "off", To: "on", Receive: "press", Do: "x = 0"},
			{From: "on", To: "on", Receive: "press", Do: "x = 0"},
			{From: "on", To: "off", Guard: "x == 5"},
		},
	}},
	Properties: []spec.Property{
		{Name: "lights", Formula: "G (pressed -> G[0,4] lit)"},
		{Name: "goes-off", Formula: "G (G[0,5] !pressed -> F[4,5] !lit)"},
		{Name: "time-goes-on", Formula: "G !timelock"},
		{Name: "may-stay-lit", Formula: "G F !lit", Expect: spec.Violated},
	},
}

// Run makes a subtest of each property.
func TestLamp(t *testing.T) {
	tatest.Run(t, lamp)
}

// Check returns the verdict as data. The button may be held for 1, so the light can end 4 after it.
func TestLightMayEndSoonerThanFive(t *testing.T) {
	result, err := tatest.Check(t.Context(), lamp, "G (pressed -> G[0,5) lit)", tatest.WithBound(10))
	if err != nil {
		t.Fatal(err)
	}
	if result.Verdict != tatest.Violated {
		t.Fatalf("want a counterexample, got:\n%s", result)
	}
	t.Logf("\n%s", result)
}
