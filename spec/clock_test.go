package spec_test

import (
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

func TestAClockStartsAtItsInitialValue(t *testing.T) {
	tatest.Run(t, saveModel(t, "m.yaml", `semantics: interleaved
clocks: {now: , t: {initial: 1500ms}}
automata:
  P:
    locations: {a: {invariant: t <= 2s}, b: }
    transitions: [{from: a, to: b, guard: t >= 2s, do: t = 0}]
properties:
  before: G (P.a -> t - now == 1500ms)
  after: G (P.b -> now - t == 500ms)
  early: {reach: P.a && t < 1500ms, expect: violated}
`))
}

func TestMistakesWithClocksInStructsAndInitialValues(t *testing.T) {
	const automaton = "\nautomata: {P: {locations: [a], transitions: [{from: a, to: a, do: '"
	const timed = "types: {T: {struct: {age: clock, n: 0..2}}}\nvariables: {s: T, u: T}"
	for text, want := range map[string]string{
		"clocks: {x: {initial: 1}}" + automaton:                                    "a clock has an initial value, which simultaneous steps cannot have",
		"clocks: {x: {initial: -1}}" + automaton:                                   "must start at a time from 0 up",
		"clocks: {x: {initial: [1, 2]}}" + automaton:                               "there are 2 initial values",
		"clocks: {x: {initial: 1, drift: 0.1}}" + automaton:                        "x drifts, so it can start only at 0",
		"networks: {n: {delay: 1, messages: {M: {c: clock}}}}" + automaton:         "the message M has a clock",
		timed + "\nnetworks: {n: {delay: 1, messages: {M: {t: T}}}}" + automaton:   "the message M has a clock",
		timed + automaton + "s = u":                                                "s has a clock, so it cannot be assigned as a whole",
		timed + automaton + "w := s; u.n = w.n":                                    "s has no value of its own",
		timed + automaton + "var w T":                                              "no struct with a clock",
		timed + automaton + "clear(s)":                                             "clear takes one array or struct of variables",
		timed + "\nfunctions: 'func f(t T) {}'" + automaton + "f(s)":               "t has a clock, so it cannot be copied",
		timed + "\nfunctions: 'func f() T { return s }'" + automaton + "u.n = f()": "a function cannot return",
	} {
		_, err := spec.Load(saveModel(t, "m.yaml", text+"'}]}}"))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q, for\n%s", err, want, text)
		}
	}
}
