package hang_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func TestOnlyWhatMayStopTimeIsSuspected(t *testing.T) {
	const start = "semantics: interleaved\nsignals: [ack]\nvariables: {n: 0..3}\nchannels: {c: binary}\nclocks: [x, y]\n" +
		"automata:\n  A:\n    locations: {wait: {invariant: x <= 3}, done: , quick: {urgent: true}, brief: {invariant: y <= 1}}\n    transitions: "
	const others = "[{from: quick, to: done}, {from: brief, to: done}, "
	for transitions, suspected := range map[string]bool{
		"{from: wait, to: done, guard: x == 3}]":                                       false,
		"{from: wait, to: done, guard: x < 3}]":                                        true,
		"{from: wait, to: done, guard: ack}]":                                          true,
		"{from: wait, to: done, guard: n < 2}, {from: wait, to: done, guard: n >= 2}]": false,
		"{from: wait, to: done, guard: y < 2}, {from: wait, to: done, guard: y >= 2}]": false,
		"{from: wait, to: done, guard: y < 2}, {from: wait, to: done, guard: y > 2}]":  true,
		"{from: wait, to: wait, do: x = 0}]":                                           false,
		"{from: wait, to: wait}]":                                                      true,
		"{from: wait, to: quick}]":                                                     false,
		"{from: wait, to: brief}]":                                                     true,
		"{from: wait, to: brief, do: y = 0}]":                                          false,
		"{from: wait, to: done, send: c}]\n  B: {locations: [up], transitions: [{from: up, to: up, receive: c}]}":         false,
		"{from: wait, to: done, send: c}]\n  B: {locations: [up, down], transitions: [{from: up, to: down, receive: c}]}": true,
	} {
		suspects := hang.FindSuspects(fixture.Compile(t, start+others+transitions, "true").Net)
		if (len(suspects) > 0) != suspected {
			t.Errorf("%s: the suspects are %v", transitions, suspects)
		}
	}
}

func TestAStepMayJamUnlessItIsSureToLeaveTime(t *testing.T) {
	const start = "semantics: simultaneous\nclocks: [x]\nautomata:\n  A:\n" +
		"    locations: {free: , short: {invariant: x <= 2}, open: {invariant: x < 3}, long: {invariant: x <= 3}}\n    transitions: "
	for transition, jams := range map[string]bool{
		"{from: free, to: long}":                true,
		"{from: free, to: long, do: x = 0}":     false,
		"{from: free, to: long, do: x = 3}":     true,
		"{from: free, to: long, guard: x < 3}":  false,
		"{from: free, to: long, guard: x <= 3}": true,
		"{from: short, to: long}":               false,
		"{from: open, to: long}":                true,
		"{from: long, to: long}":                true,
	} {
		if hang.MayJam(fixture.Compile(t, start+"["+transition+"]", "true").Net) != jams {
			t.Errorf("%s: want %v", transition, jams)
		}
	}
}
