package zone_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// punctual returns a network in which most locations have a deadline and a way out that is meant for
// it, so that whether time can stop turns on a detail: a partner, a clash, a clock that is not reset.
func punctual(t *testing.T, s random.Source) *model.Network {
	t.Helper()
	interleaved := s(2) == 0
	rarely := func(usual string, others ...string) string {
		if s(8) > 0 {
			return usual
		}
		return random.OneOf(s, others...)
	}
	var b strings.Builder
	if interleaved {
		b.WriteString("semantics: interleaved\n")
	} else {
		fmt.Fprintf(&b, "semantics: simultaneous\nedges: %s\n", random.OneOf(s, "left-closed", "right-closed", "unrestricted"))
	}
	fmt.Fprintf(&b, "variables: {n: 0..2}\nclocks: [y]\nchannels: {c: %s}\nautomata:\n", random.OneOf(s, "binary", "broadcast", "multicast"))
	for a := range 2 + s(2) {
		fmt.Fprintf(&b, "  A%d:\n    clocks: [x]\n    locations:\n", a)
		bounds := []int{1 + s(3), 1 + s(3)}
		for l, bound := range bounds {
			deadline := fmt.Sprint("invariant: x <= ", bound)
			others := []string{"", fmt.Sprint("invariant: x < ", bound), "invariant: y <= 3", fmt.Sprintf("invariant: n == 1 -> x <= %d", bound)}
			if interleaved {
				others = append(others, "committed: true", "urgent: true", "invariant: x <= 0")
			}
			fmt.Fprintf(&b, "      l%d: {%s}\n", l, rarely(random.OneOf(s, deadline, deadline, ""), others...))
		}
		b.WriteString("    transitions:\n")
		for i := range 2 + s(2) {
			from := i % 2
			fmt.Fprintf(&b, "      - {from: l%d, to: l%d, guard: \"%s\", do: \"%s%s\"%s}\n", from, random.OneOf(s, 1-from, 1-from, from),
				rarely(random.OneOf(s, "true", fmt.Sprint("x >= ", bounds[from])), "n == 0", "y <= 2", "y >= 2", "x < 2", "x > 1"),
				rarely("x = 0", "n = n", "y = 0"), random.OneOf(s, "", "", "; y = 0", fmt.Sprint("; n = ", a), "; n = (n + 1) % 3"),
				random.OneOf(s, "", "", "", "", ", send: c", ", receive: c"))
		}
	}
	return fixture.Compile(t, b.String(), "true").Net
}

// freeOfTimelocks reports whether the engine finds none. If so, the plain search must not either.
func freeOfTimelocks(t *testing.T, net *model.Network) bool {
	t.Helper()
	goal := newGoal(engine.Timelock, mitl.Constant(true))
	for _, options := range []zone.Options{{}, {Plain: true, Effort: 10}} {
		trace, err := find(t.Context(), zone.New(net, options), net, goal)
		if err != nil || trace != nil && options.Plain {
			t.Fatalf("%+v finds %s, %v\n%s", options, show(trace), err, random.Describe(net))
		}
		if trace != nil {
			return false
		}
	}
	return true
}

func TestTimeStopsOnlyInTheSuspects(t *testing.T) {
	outcomes := []string{"no suspects, interleaved", "no suspects, simultaneous", "cleared", "locked"}
	forSeeds(t, 400, outcomes, func(t *testing.T, s random.Source, seen tally) {
		net := punctual(t, s)
		switch {
		case !freeOfTimelocks(t, net):
			seen["locked"]++
		case len(hang.FindTimelockSuspects(net)) > 0:
			seen["cleared"]++
		default:
			seen[fmt.Sprint("no suspects, ", net.Semantics)]++
		}
	})
}

// One message goes back and forth. It may take no time, be deferred or refused, and an automaton may wait for it.
func TestMessagesStopTimeOnlyInTheSuspects(t *testing.T) {
	forSeeds(t, 30, []string{"free", "locked"}, func(t *testing.T, s random.Source, seen tally) {
		var b strings.Builder
		fmt.Fprintf(&b, "networks: {net: {delay: %s, loss: %s, messages: {M: }}}\nvariables: {away: bool, bad: bool}\nautomata:\n",
			random.OneOf(s, "1..2", "0..1", "2..2", "0..0"), random.OneOf(s, "false", "false", "true"))
		b.WriteString("  Strict: {locations: {on: {invariant: \"!bad\"}}}\n")
		for a := range 2 {
			send := fmt.Sprintf("; if !away { away = true; send M to A%d }", 1-a)
			fmt.Fprintf(&b, "  A%d:\n    clocks: [x]\n    locations:\n      l0: {%s}\n      l1: {%s}\n    transitions:\n", a,
				random.OneOf(s, "", "invariant: x <= 2"), random.OneOf(s, "invariant: x <= 1", "invariant: x <= 1, defers: [M]", "urgent: true", "defers: [M]"))
			for from := range 2 {
				fmt.Fprintf(&b, "      - {from: l%d, to: l%d, guard: \"%s\", do: \"x = 0%s\"}\n", from, 1-from, random.OneOf(s, "true", "x >= 1", "!away"), random.OneOf(s, send, ""))
			}
			fmt.Fprintf(&b, "      - {from: l0, to: l%d, receive: M, do: \"away = false%s%s\"}\n", s(2), random.OneOf(s, "; x = 0", "", "; bad = true"), random.OneOf(s, send, ""))
		}
		if freeOfTimelocks(t, fixture.Compile(t, b.String(), "true").Net) {
			seen["free"]++
		} else {
			seen["locked"]++
		}
	})
}

// In each of these every deadline has an exit whose guard holds when it is due.
func TestTimeCanStopBesideAnOpenExit(t *testing.T) {
	const (
		waiter = "A: {locations: {a: {invariant: x <= 3}, b: }, transitions: [{from: a, to: b, guard: x >= 2, send: c, do: n = 1}]}, "
		asker  = "A: {locations: {a: {urgent: true}, b: }, transitions: [{from: a, to: b, do: send M to B}, {from: b, receive: M, do: send M to B}]}, "
	)
	for why, automata := range map[string]string{
		"it breaks another's invariant":    waiter + "B: {locations: {a: {invariant: n == 0}}}",
		"a receiver would be too late":     waiter + "B: {locations: {a: , b: {invariant: x <= 1}}, transitions: [{from: a, to: b, receive: c}]}",
		"messages without delay never end": asker + "B: {locations: [a], transitions: [{from: a, receive: M, do: send M to A}]}",
	} {
		const yaml = "{clocks: [x], variables: {n: 0..1}, channels: {c: broadcast}, networks: {net: {delay: 0, messages: [M]}}, automata: {%s}}"
		if freeOfTimelocks(t, fixture.Compile(t, fmt.Sprintf(yaml, automata), "true").Net) {
			t.Errorf("%s, but no timelock is found", why)
		}
	}
}
