package random

import (
	"fmt"
	"slices"
	"strings"
)

// Model is a model as a user would write it.
type Model struct {
	Semantics string
	Settings  []string // other lines of the top level
	Variables []string // each as `name: declaration`
	Signals   []string
	Assume    []string
	Automata  []Automaton
	Atoms     []string // what a formula may speak of
}

// Automaton has one clock, x.
type Automaton struct {
	Name        string
	Locations   []string // each as `name: {keys}`
	Transitions []Transition
}

// Transition leads between the locations l0, l1 and so on. Empty texts are left out.
type Transition struct {
	From, To   int
	Guards, Do []string
	Sync       string // a key with its value
}

// String returns the model as YAML.
func (m Model) String() string {
	lines := append([]string{"semantics: " + m.Semantics}, m.Settings...)
	if len(m.Variables) > 0 {
		lines = append(lines, "variables: {"+join(", ", m.Variables...)+"}")
	}
	if len(m.Signals) > 0 {
		lines = append(lines, "signals: ["+join(", ", m.Signals...)+"]")
	}
	if len(m.Assume) > 0 {
		lines = append(lines, `assume: ["`+join(`", "`, m.Assume...)+`"]`)
	}
	if len(m.Automata) > 0 {
		lines = append(lines, "automata:")
	}
	for _, a := range m.Automata {
		lines = append(lines, a.lines()...)
	}
	return join("\n", lines...) + "\n"
}

func (a Automaton) lines() []string {
	lines := []string{"  " + a.Name + ":", "    clocks: [x]", "    locations: {" + join(", ", a.Locations...) + "}"}
	if len(a.Transitions) > 0 {
		lines = append(lines, "    transitions:")
	}
	for _, t := range a.Transitions {
		keys := join(", ", quoted("guard", join(" && ", t.Guards...)), quoted("do", join("; ", t.Do...)), t.Sync)
		lines = append(lines, "      - {"+join(", ", fmt.Sprintf("from: l%d, to: l%d", t.From, t.To), keys)+"}")
	}
	return lines
}

func quoted(key, value string) string {
	if value == "" {
		return ""
	}
	return fmt.Sprintf("%s: %q", key, value)
}

// join leaves out the parts that are empty.
func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}
