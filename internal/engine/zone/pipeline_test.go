package zone_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// pipelinesAgree checks that a search in batches finds a run just if the plain search does, and that
// it finds the same one after the same work, however many goroutines help.
func pipelinesAgree(t *testing.T, s random.Source, net *model.Network, goal engine.Goal, seen tally) {
	t.Helper()
	plain, err := findPlainly(t, net, goal)
	hulls := random.OneOf(s, (*zone.Engine).WithHullsFirst, (*zone.Engine).WithoutHulls)
	alone, helped := hulls(zone.New(net, zone.Options{})).WithPipelines(0), hulls(zone.New(net, zone.Options{})).WithPipelines(3)
	first, firstErr := find(t.Context(), alone, net, goal)
	second, secondErr := find(t.Context(), helped, net, goal)
	if errors.Join(err, firstErr, secondErr) != nil || plain.Found() != (first != nil) || plain.Found() != (second != nil) ||
		first != nil && !reflect.DeepEqual(first.Run, second.Run) || alone.Stats() != helped.Stats() {
		t.Fatalf("plain finds %+v, %v\nalone %s, %v, %+v\nhelped %s, %v, %+v\nkind %d, %s\n%s", plain.Run, err,
			show(first), firstErr, alone.Stats(), show(second), secondErr, helped.Stats(), goal.Kind, goal.Whole(), random.Describe(net))
	}
	if alone.Stats().Visited > 4 {
		seen[fmt.Sprint(plain.Found())]++
	}
}

func TestPipelinesAgreeWithThePlainSearch(t *testing.T) {
	forSeeds(t, 200, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		net, goal := drawPrefixGoal(s)
		pipelinesAgree(t, s, net, goal, seen)
	})
}

// These have enough states to fill a window, and their instances are sorted.
func TestPipelinesAgreeWithThePlainSearchOnTemplates(t *testing.T) {
	forSeeds(t, 60, []string{"true", "false"}, func(t *testing.T, s random.Source, seen tally) {
		q := fixture.Compile(t, s.Template(), "exists (i in 1..N) (P[i].c && P[i].x > 2 && count == 1)")
		kind := random.OneOf(s, engine.Reach, engine.Reach, engine.Deadlock, engine.Timelock)
		pipelinesAgree(t, s, q.Net, newGoal(kind, q.Question.Formula), seen)
	})
}

func TestAPipelineJudgesEachZoneOfADiscreteState(t *testing.T) {
	q := fixture.Compile(t, twoWays, "A.waiting && y > 3")
	trace, err := find(t.Context(), zone.New(q.Net, zone.Options{}).WithoutHulls().WithPipelines(1), q.Net, newGoal(engine.Reach, q.Question.Formula))
	if trace == nil {
		t.Errorf("found nothing: %v", err)
	}
}

func TestPipelinesRuleOutNoRealLoop(t *testing.T) {
	rulesOutNoRealLoop(t, 200, func(s random.Source, e *zone.Engine) *zone.Engine {
		return random.OneOf(s, e.WithHullsFirst, e.WithoutHulls)().WithPipelines(1)
	})
}

func TestAPipelineEndsWithItsBudget(t *testing.T) {
	q := fixture.Compile(t, `
semantics: interleaved
variables: {a: 0..9999, b: 0..9999}
automata:
  P: {locations: [on], transitions: [{from: on, do: a = (a + 1) % 10000}, {from: on, do: b = (b + 1) % 10000}]}
`, "a + b < 0")
	goal := newGoal(engine.Reach, q.Question.Formula)
	if outcome, err := zone.New(q.Net, zone.Options{Effort: 40}).WithPipelines(2).Find(t.Context(), goal); err != nil || outcome.Complete {
		t.Errorf("with a share of work: %+v, %v", outcome, err)
	}
	if _, err := zone.New(q.Net, zone.Options{MemoryLimit: smallMemory}).WithPipelines(2).Find(t.Context(), goal); !errors.Is(err, zone.ErrMemory) {
		t.Errorf("with a limit on memory: %v", err)
	}
}

// A worker can notice the end of the context after the search has had its last pulse.
func TestACancelledPipelineProvesNothing(t *testing.T) {
	for last := 120; last <= 200; last += 3 {
		q := fixture.Compile(t, fmt.Sprintf(`
semantics: interleaved
variables: {a: 0..%d}
automata:
  P: {locations: [start, fan, end], transitions: [{from: start, to: fan}, {from: fan, to: end, for: i in 1..%[1]d, do: a = i}, {from: end}]}
`, last), fmt.Sprintf("a == %d", last-1))
		for pulses := 1; pulses <= 2; pulses++ {
			ctx, cancel := context.WithCancel(t.Context())
			left := pulses
			e := zone.New(q.Net, zone.Options{}).WithoutHulls().WithPipelines(0).WithEachPulse(func() {
				left--
				if left == 0 {
					cancel()
				}
			})
			outcome, err := e.Find(ctx, newGoal(engine.Reach, q.Question.Formula))
			cancel()
			if err == nil && !outcome.Found() {
				t.Errorf("of %d states, cancelled after %d pulses, it missed the goal", last, pulses)
			}
		}
	}
}
