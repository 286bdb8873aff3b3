package zone_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/dead"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// announcers returns senders that fill a shared variable and send from a committed location, and
// receivers whose guards read it. Now and then one of them departs from that pattern.
func announcers(s random.Source) string {
	mostly := func(usual string, others ...string) string {
		if s(8) > 0 {
			return usual
		}
		return random.OneOf(s, others...)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "semantics: interleaved\nvariables: {wire: 0..2, out: 0..2}\nchannels: {c: %s, d: broadcast}\nautomata:\n", mostly("binary", "broadcast"))
	for a := range 2 {
		fmt.Fprintf(&b, "  S%d:\n    locations: {idle: {%s}, full: {%s}, ready: {committed: true}, done: }\n    transitions:\n",
			a, mostly("", "committed: true"), mostly("committed: true", ""))
		fmt.Fprintf(&b, "      - {from: idle, to: full, %s}\n", mostly(fmt.Sprintf("do: wire = %d", a+1), `send: d, do: wire = 1`, `receive: d, do: wire = 2`, `guard: "true"`))
		fmt.Fprintf(&b, "      - {from: full, to: %s, %s}\n", random.OneOf(s, "ready", "done"), random.OneOf(s, "send: c", "send: c", "do: out = wire", "receive: c"))
		fmt.Fprintf(&b, "      - {from: ready, to: %s, send: c}\n", random.OneOf(s, "idle", "done"))
	}
	b.WriteString("  R:\n    locations: [l0, l1, l2]\n    transitions:\n")
	for from := range 3 {
		fmt.Fprintf(&b, "      - {from: l%d, to: l%d, %s}\n", from, (from+1)%3, mostly(
			random.OneOf(s, "receive: c, guard: wire == 1", "receive: c, guard: wire > 0", "receive: c, do: out = wire"),
			"guard: wire == 2", "do: out = wire", "send: c", "send: d", "receive: c, guard: 2 / (2 - wire) > 0"))
	}
	return b.String()
}

func TestToForgetAnAnnouncedValueChangesNoAnswer(t *testing.T) {
	forSeeds(t, 150, []string{"forgets", "none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		q := fixture.Compile(t, announcers(s), fmt.Sprintf("out == %d && R.l%d", s(3), s(3)))
		goal := newGoal(random.OneOf(s, engine.Reach, engine.Reach, engine.Deadlock), q.Question.Formula)
		agree(t, q.Net, goal, seen)
		if dead.Forget(q.Net, goal.Watched) != q.Net {
			seen["forgets"]++
		}
	})
}

// Both automata are in the window at once, so the value must outlast the first that leaves it.
func TestAValueIsKeptIfTwoCanAnnounceItAtOnce(t *testing.T) {
	const yaml = `semantics: interleaved
variables: {wire: 0..1}
channels: {d: broadcast}
automata:
  A:
    locations: {%[1]s, done: }
    transitions: [%[2]s {from: ready, to: done, guard: wire >= 0 && B.ready, do: wire = 1}]
  B:
    locations: {%[1]s, done: }
    transitions: [%[3]s {from: ready, to: done, guard: wire == 1 && A.done}]
`
	const ready, fill = "ready: {committed: true}", "{from: idle, to: ready, do: wire = 1"
	mustReach(t, "B.done", fmt.Sprintf(yaml, ready, "", ""))
	mustReach(t, "B.done", fmt.Sprintf(yaml, "idle: {committed: true}, "+ready, fill+"},", fill+"},"))
	mustReach(t, "B.done", fmt.Sprintf(yaml, "idle: , "+ready, fill+", send: d},", fill+", receive: d},"))
}

func TestAnAnnouncedValueIsKeptForWhatReadsItWithoutASender(t *testing.T) {
	const yaml = `semantics: interleaved
variables: {wire: 0..2}
channels: {c: binary}
automata:
  S:
    locations: {idle: , ready: {committed: true}, done: }
    transitions: [{from: idle, to: ready, do: wire = 2}, {from: ready, to: done, send: c}]
  R:
    locations: {a: , b: {invariant: %s}}
    transitions: [{from: a, to: b, receive: c, guard: wire > 0}, {from: b, receive: c, guard: %s}]
`
	mustReach(t, "R.b", fmt.Sprintf(yaml, "wire == 2", "true"))
	net := fixture.Compile(t, fmt.Sprintf(yaml, "true", "2 / (2 - wire) > 0"), "true").Net
	if agree(t, net, engine.Goal{Kind: engine.Fault}, tally{}) == nil {
		t.Error("the guard divides by 0, but no fault is found")
	}
}
