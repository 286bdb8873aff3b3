package zone_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/dead"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// relay returns automata that pass values through variables of their own and through a shared one,
// which most but not all of them write before it is read.
func relay(s random.Source) string {
	var b strings.Builder
	fmt.Fprintf(&b, "semantics: %s\nvariables: {wire: 0..2, out: 0..2}\nchannels: {c: %s}\nautomata:\n",
		random.OneOf(s, "interleaved", "interleaved", "simultaneous"), random.OneOf(s, "binary", "binary", "binary", "broadcast"))
	for a := range 2 + s(2) {
		fmt.Fprintf(&b, "  A%d:\n    variables: {v: 0..2}\n    locations: {l0: , l1: , l2: {%s}}\n    transitions:\n", a, random.OneOf(s, "", "", "invariant: v != 1"))
		for from := range 3 {
			fmt.Fprintf(&b, "      - {from: l%d, to: l%d, %s}\n", from, (from+1)%3, random.OneOf(s,
				`send: c, do: "wire = v"`, `send: c, do: "wire = 2"`, `send: c, do: "if out == 0 { wire = 1 }"`,
				`receive: c, do: "v = wire"`, `receive: c, do: "out = wire"`, `receive: c, do: "v = wire; out = v"`,
				`do: "v = 1"`, `do: "v = 2"`, `do: "if out == 1 { v = 1 }"`, `do: "out = v"`, `guard: v == 2`, `do: "v = (v + 1) % 3"`, `guard: "true"`))
		}
	}
	return b.String()
}

func TestToForgetDeadVariablesChangesNoAnswer(t *testing.T) {
	forSeeds(t, 200, []string{"forgets", "none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		q := fixture.Compile(t, relay(s), fmt.Sprintf("%s == %d && A0.l%d", random.OneOf(s, "out", "out", "out", "A1.v", "wire"), s(3), s(3)))
		goal := newGoal(random.OneOf(s, engine.Reach, engine.Reach, engine.Deadlock), q.Question.Formula)
		agree(t, q.Net, goal, seen)
		if dead.Forget(q.Net, goal.Watched) != q.Net {
			seen["forgets"]++
		}
	})
}

func TestDeadValuesMakeNoStates(t *testing.T) {
	q := fixture.Compile(t, `semantics: interleaved
variables: {wire: 0..9, wrong: bool}
channels: {c: binary}
automata:
  Sender: {locations: [on], transitions: [{for: i in 0..9, from: on, to: on, send: c, do: wire = i}]}
  Buffer:
    variables: {packet: 0..9}
    locations: [idle, busy]
    transitions: [{from: idle, to: busy, receive: c, do: packet = wire}, {from: busy, to: idle, do: wrong = packet > 9}]
`, "G !wrong")
	outcome, err := zone.New(q.Net, zone.Options{}).Find(t.Context(), refutation(q))
	if err != nil || outcome.Zones != 11 {
		t.Errorf("got %+v, %v", outcome, err)
	}
}

func TestAWriteThatMayNotHappenLeavesAValueLive(t *testing.T) {
	mustReach(t, "A.d", `semantics: interleaved
variables: {n: 0..1}
automata:
  A:
    variables: {v: 0..2}
    locations: [a, b, c, d]
    transitions: [{from: a, to: b, do: v = 1}, {from: b, to: c, do: "if n == 1 { v = 2 }"}, {from: c, to: d, guard: v == 1}]
`)
}

// mustReach fails unless the engine finds a run to a state.
func mustReach(t *testing.T, state, yaml string) {
	t.Helper()
	q := fixture.Compile(t, yaml, state)
	if trace, err := find(t.Context(), zone.New(q.Net, zone.Options{}), q.Net, newGoal(engine.Reach, q.Question.Formula)); trace == nil {
		t.Errorf("%s is not reached: %v\n%s", state, err, yaml)
	}
}
