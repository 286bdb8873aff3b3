package spec_test

import (
	"errors"
	"fmt"
	"testing/fstest"

	"github.com/gotatest/go-tatest/spec"
)

func ExampleLoad() {
	net, err := spec.Load("../testdata/cases/fischer.yaml", spec.Set("N", 4))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(net.Name, "with", net.Constants[0].Value, "processes")
	fmt.Println(net.Properties[1].Name+":", net.Properties[1].Formula)
	// Output:
	// fischer with 4 processes
	// live-two: G (P[1].req -> F[0,3] P[1].wait)
}

// Every mistake is reported at once, with its place and its cure.
func ExampleLoadFS() {
	models := fstest.MapFS{"lamp.yaml": {Data: []byte(`
automata:
  Lamp:
    clocks: [x]
    locations: [dark, lit]
    transitions:
      - {from: dark, to: light, do: x = 0}
      - {from: lit, to: dark, guard: x = 5}
`)}}
	_, err := spec.LoadFS(models, "lamp.yaml")
	fmt.Println(err)
	// Output:
	// lamp.yaml:7:26: Lamp has no location "light"; did you mean "lit"?
	// lamp.yaml:8:40: "=" assigns; write "==" to compare
}

func ExampleNetwork() {
	net := &spec.Network{
		Name:      "lamp",
		Constants: []spec.Constant{{Name: "TIMEOUT", Value: "5s"}},
		Automata: []spec.Automaton{{
			Name:      "Lamp",
			Clocks:    []string{"x"},
			Locations: []spec.Location{{Name: "off"}, {Name: "on", Invariant: "x <= TIMEOUT"}},
			Transitions: []spec.Transition{
				{From: "off", To: "on", Do: "x = 0"},
				{From: "on", To: "off", Guard: "x == TIMEOUT"},
			},
		}},
		Properties: []spec.Property{{Name: "goes-off", Formula: "G (Lamp.on -> F[0,TIMEOUT] Lamp.off)"}},
	}
	fmt.Println(net)
	// Output: network "lamp"
}

func ExampleNetwork_Validate() {
	net := &spec.Network{
		Automata: []spec.Automaton{{
			Name:        "Lamp",
			Clocks:      []string{"x"},
			Locations:   []spec.Location{{Name: "dark"}, {Name: "lit"}},
			Transitions: []spec.Transition{{From: "dark", To: "lit", Guard: "x = 5"}},
		}},
		Properties: []spec.Property{{Name: "lights", Formula: "F Lamp.light"}},
	}
	fmt.Println(net.Validate())
	// Output:
	// example_test.go:67:71: Automata[0].Transitions[0].Guard: "=" assigns; write "==" to compare
	// example_test.go:69:65: Properties[0].Formula: Lamp has no location or variable "light"; did you mean "lit"?
}

func ExampleError() {
	net := &spec.Network{Signals: []string{"open"}, Assume: []string{"F opne"}}
	var mistake *spec.Error
	if errors.As(net.Validate(), &mistake) {
		fmt.Println(mistake.File, mistake.Path)
		fmt.Println(mistake.Message)
	}
	// Output:
	// example_test.go Assume[0]
	// unknown name "opne"; did you mean "open"?
}

func ExampleErrors() {
	models := fstest.MapFS{"lamp.yaml": {Data: []byte(`
automata:
  Lamp:
    locations: [dark, lit]
    transitions:
      - {from: dark, to: light}
      - {from: lit, to: dark, guard: x > 5}
`)}}
	_, err := spec.LoadFS(models, "lamp.yaml")
	for _, mistake := range spec.Errors(err) {
		fmt.Printf("%s, line %d, column %d\n", mistake.File, mistake.Line, mistake.Column)
	}
	// Output:
	// lamp.yaml, line 6, column 26
	// lamp.yaml, line 7, column 38
}
