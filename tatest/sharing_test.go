package tatest

import (
	"reflect"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/spec"
)

func TestSharingSavesSearchesAndChangesNoResult(t *testing.T) {
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(`
semantics: interleaved
constants: {MOST: 3, WAIT: 2}
variables: {n: 0..3, seen: {range: bool, index: 1..3}}
automata:
  A:
    clocks: [x]
    locations: {a: {invariant: x <= 2}, b: {invariant: x <= 2}}
    transitions:
      - {from: a, to: b, guard: x >= 1, do: n++; x = 0}
      - {from: b, to: a, guard: x >= WAIT && n < MOST, do: x = 0}
      - {from: b, to: a, guard: x >= WAIT && n == MOST, do: n = 0; x = 0}
properties:
  safe: G n <= 3
  answers: G (A.b -> F[0,2] A.a)
  answers-again: G (A.b -> F[0,3] A.a)
  reached: {reach: n == 2}
  time-goes-on: G !timelock
  formula-faults: {reach: "n == 1 || seen[n]", expect: fault}
  model-faults: {reach: n == 2, constants: {MOST: 4}, expect: fault}
  stops: {formula: G n <= 3, constants: {WAIT: 3}, expect: vacuous}
`)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	sharing, saved := Sharing(), 0
	for _, p := range net.Properties {
		alone, err := CheckProperty(t.Context(), net, p.Name)
		if err != nil {
			t.Fatal(err)
		}
		shared, err := CheckProperty(t.Context(), net, p.Name, sharing)
		if err != nil {
			t.Fatal(err)
		}
		if shared.Verdict != shared.Expected || shared.Reason != alone.Reason || !reflect.DeepEqual(shared.Trace, alone.Trace) {
			t.Errorf("alone:\n%s\nshared:\n%s", alone, shared)
		}
		if shared.report.Result.Zones < alone.report.Result.Zones {
			saved++
		}
	}
	if saved < 2 {
		t.Errorf("only %d checks were spared any work", saved)
	}
}
