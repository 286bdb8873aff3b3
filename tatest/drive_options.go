package tatest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/monitor/drive"
)

const defaultRuns = 100

// WithRuns sets how many runs Drive makes. The default is 100.
func WithRuns(runs int) Option {
	return func(c *settings) {
		c.Drive.Runs = runs
		if runs < 1 {
			c.Reject(fmt.Errorf("the number of runs is %d; give at least 1", runs))
		}
	}
}

// WithSeed has Drive and Simulate make other random choices. The default is 0.
func WithSeed(seed int64) Option { return func(c *settings) { c.Drive.Seed = seed } }

// WithSchedule has Drive make just one run, with the actions and pauses that a failure has printed,
// as in "Breaker.fail 1.5s Breaker.succeed 1m". "20x(Session.touch 29s)" repeats some steps.
func WithSchedule(schedule string) Option {
	return func(c *settings) {
		parsed := drive.ParseSchedule(schedule)
		c.Drive.Replay = func(time.Duration) drive.Schedule { return parsed }
		c.Drive.Borrowed = false
	}
}

// WithReplay has Drive make just one run, which calls the actions when a run of a model has their
// events. Give it the Trace of a counterexample to see whether the code has the same flaw.
func WithReplay(trace *Trace) Option {
	return func(c *settings) {
		if trace == nil || trace.End == nil || slices.ContainsFunc(trace.Steps, func(step Step) bool { return step.Time == nil }) {
			c.Reject(errors.New("WithReplay was given no run; only a result with a counterexample or a witness has a Trace"))
			return
		}
		c.Drive.Replay = trace.schedule
		c.Drive.Borrowed = true
	}
}

// schedule returns the events of a trace and the changes of its variables, among which are the signals.
func (t *Trace) schedule(unit time.Duration) (s drive.Schedule) {
	var now time.Duration
	waitUntil := func(at *big.Rat) {
		nanoseconds := new(big.Rat).Mul(at, big.NewRat(int64(unit), 1))
		then := time.Duration(new(big.Int).Quo(nanoseconds.Num(), nanoseconds.Denom()).Int64())
		s.Add(drive.Step{Pause: max(then-now, 0)})
		now = max(then, now)
	}
	var before map[string]int64
	for _, step := range t.Steps {
		waitUntil(step.Time)
		for _, name := range slices.Sorted(maps.Keys(step.Variables)) {
			if step.Variables[name] != before[name] {
				s.Add(drive.Step{Input: name})
			}
		}
		before = step.Variables
		for _, m := range step.Moves {
			if m.Name != "" {
				s.Add(drive.Step{Input: m.Automaton + "." + m.Name})
			}
		}
	}
	waitUntil(t.End)
	return s
}

// runsOf returns what the options say of the runs of a network.
func runsOf(c *config.Config, net *model.Network) drive.Options {
	runs := drive.Options{Runs: cmp.Or(c.Drive.Runs, defaultRuns), Seed: uint64(c.Drive.Seed), Borrowed: c.Drive.Borrowed, Patience: min(patience, c.Timeout)}
	if c.Drive.Replay != nil {
		unit := cmp.Or(c.Unit, time.Second)
		if net.Durations {
			unit = time.Second
		}
		schedule := c.Drive.Replay(unit)
		runs.Replay = &schedule
	}
	return runs
}
