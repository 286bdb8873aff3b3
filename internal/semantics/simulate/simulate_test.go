package simulate_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/simulate"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/internal/testkit/runtest"
)

func walk(t *testing.T, net *model.Network, steps int, seed uint64) simulate.Run {
	t.Helper()
	run, err := simulate.Walk(t.Context(), net, steps, simulate.Choices(random.Seeded(seed)))
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return run
}

func load(t *testing.T, text string) *model.Network {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return runtest.Query(t, path, "true").Net
}

// Package stuck tries every step, and shares none of the guessing.
func TestARunEndsEarlyOnlyWhereNothingCanMove(t *testing.T) {
	const steps = 12
	endings := map[simulate.Ending]int{}
	for seed := range uint64(200) {
		net := random.Seeded(seed).Network(random.Features{Signals: seed%2 == 0, Faults: true})
		if stuck.BrokenAtStart(net) != "" {
			continue
		}
		run := walk(t, net, steps, seed)
		endings[run.Ending]++
		if again := walk(t, net, steps, seed); runtest.Format(again.Trace) != runtest.Format(run.Trace) {
			t.Fatalf("seed %d gives two runs", seed)
		}
		_, deadlocked := stuck.Explain(run.Trace.Final)
		switch run.Ending {
		case simulate.Complete:
			if len(run.Trace.Frames) != steps+1 {
				t.Errorf("seed %d: a complete run has %d steps", seed, len(run.Trace.Frames)-1)
			}
		case simulate.AtRest:
			if !deadlocked || stuck.StopsTime(run.Trace.Final) {
				t.Errorf("seed %d: the run is not at rest: %s", seed, runtest.Format(run.Trace))
			}
		case simulate.Blocked:
			if !stuck.StopsTime(run.Trace.Final) {
				t.Errorf("seed %d: nothing stops time: %s", seed, runtest.Format(run.Trace))
			}
		}
	}
	if endings[simulate.GaveUp] > 0 || min(endings[simulate.Complete], endings[simulate.Faulted], endings[simulate.AtRest], endings[simulate.Blocked]) < 5 {
		t.Errorf("the endings are %v", endings)
	}
}

func TestDelaysCoverTheirRangeWithBothEnds(t *testing.T) {
	net := load(t, "automata:\n  A:\n    clocks: [x]\n    locations: {a: {invariant: x <= 6}}\n    transitions: [{from: a, guard: x >= 2, do: x = 0}]\n")
	frames := walk(t, net, 100, 1).Trace.Frames
	delays := map[string]bool{}
	for i := 1; i < len(frames); i++ {
		delays[frames[i].Time.Sub(frames[i-1].Time).String()] = true
	}
	for _, want := range []string{"2", "3", "4", "5", "6"} {
		if !delays[want] {
			t.Errorf("no delay is %s: %v", want, delays)
		}
	}
}

func TestAllWhoseTimeIsUpMoveTogether(t *testing.T) {
	net := load(t, "automata:\n  A:\n    for: i in 1..12\n    clocks: [x]\n    locations: {a: {invariant: x <= 1}}\n    transitions: [{from: a, guard: x == 1, do: x = 0}]\n")
	if run := walk(t, net, 5, 0); run.Ending != simulate.Complete || len(run.Trace.Frames[5].Moves) != 12 || !run.Trace.Run.End.Equal(exact.Int(5)) {
		t.Errorf("got %s", runtest.Format(run.Trace))
	}
}

func TestACancelledRunSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	run, err := simulate.Walk(ctx, load(t, "signals: [p]\n"), 5, simulate.Choices(random.Seeded(0)))
	if err != nil || run.Ending != simulate.Cancelled || !errors.Is(run.Cause, context.Canceled) {
		t.Errorf("got %v and %v", run, err)
	}
}
