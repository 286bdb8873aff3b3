package stuck_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

const header = `variables: {n: {range: 0..1}}
clocks: [x]
channels: {go: binary, c: {index: 0..1}}
automata:
  A:
    locations:
      wait: {invariant: x <= 5}
      done:
      brief: {invariant: x <= 1}
    transitions:
`

func TestExplain(t *testing.T) {
	for name, test := range map[string]struct {
		rest       string
		now        int64
		want       []string
		deadlocked bool
	}{
		"a guard that is yet to hold":              {rest: "{from: wait, to: done, guard: x == 5}"},
		"a guard that a signal opens":              {rest: "{from: wait, to: done, guard: s}\nsignals: [s]"},
		"a guard that one choice of signals opens": {rest: "{from: wait, to: done, guard: s && !u && v}\nsignals: [s, u, v]"},
		"a channel that a signal picks": {rest: "{from: wait, to: done, send: 'c[int(s)]'}\n" +
			"  B: {locations: [on], transitions: [{from: on, receive: 'c[1]'}]}\nsignals: [s]"},
		"a guard that holds just now": {rest: "{from: wait, to: done, guard: x <= 3}", now: 3},
		"a false guard": {
			rest: "{from: wait, to: done, guard: n == 1}", deadlocked: true,
			want: []string{"A cannot go from wait to done (m.yaml:11): its guard `n == 1` is false, since n is 0."},
		},
		"too late": {
			rest: "{from: wait, to: done, guard: x <= 3}", now: 4, deadlocked: true,
			want: []string{"A cannot go from wait to done (m.yaml:11): it is too late for its guard `x <= 3`, since x is already 4."},
		},
		"too early": {
			rest: "{from: wait, to: done, guard: x > 5}", deadlocked: true,
			want: []string{"A cannot go from wait to done (m.yaml:11): it is too early for its guard `x > 5`, " +
				"and the invariant `x <= 5` of A.wait (m.yaml:7) stops time."},
		},
		"no partner": {
			rest: "{from: wait, to: done, send: go}\n  B: {locations: [off]}", deadlocked: true,
			want: []string{
				"A cannot go from wait to done (m.yaml:11): no other automaton can receive on go at a time that suits it.",
				"B is in off (m.yaml:12), which no transition leaves.",
			},
		},
		"the target's invariant": {
			rest: "{from: wait, to: brief}", now: 2, deadlocked: true,
			want: []string{"A cannot go from wait to brief (m.yaml:11): its guard allows it, but A breaks the invariant `x <= 1` of brief."},
		},
		"no time before a simultaneous step": {
			rest: "{from: wait, to: done}", now: 5, deadlocked: true,
			want: []string{"A cannot go from wait to done (m.yaml:11): time must pass before every step, " +
				"and the invariant `x <= 5` of A.wait (m.yaml:7) stops time."},
		},
		"an interleaved move at the last instant": {rest: "{from: wait, to: done}\nsemantics: interleaved", now: 5},
	} {
		t.Run(name, func(t *testing.T) {
			p := fixture.Compile(t, header+"      - "+test.rest, "G !deadlock")
			reasons, deadlocked := stuck.Explain(replay.Initial(p.Net).Later(exact.Int(test.now)))
			if diff := cmp.Diff(test.want, reasons); diff != "" || deadlocked != test.deadlocked {
				t.Errorf("deadlocked is %v, and the reasons differ:\n%s", deadlocked, diff)
			}
		})
	}
}
