// Package drive tests code against a model: it gives the code inputs at chosen times, and follows
// what the code records with a conformance monitor.
//
// A run (run.go) starts a fresh system in a bubble. What to do next is chosen from the monitor's
// outlook: first so as to cover what is near (plan.go) or what is far (tour.go), and then at random
// (random.go). If the run fails (judge.go), its schedule is played again (play.go) and cut down (shrink.go).
//
// Conformance fills in whatever a recording does not name, and code that wrongly never does something
// never names it. So a name that the code records in any run is watched in all of them, even in those
// that came before.
package drive

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/bubble"
	"github.com/gotatest/go-tatest/internal/monitor/conform"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// Test is some code with its model.
type Test struct {
	Model      *query.Query   // under interleaved semantics
	Properties []*query.Query // on the same network
	// Start makes a fresh system, in a bubble. Its recorder calls changed after each change.
	Start func(t *testing.T, changed func()) System
	// Parent gets what the bubbles' tests report. It may be nil.
	Parent *testing.T
}

// System is running code.
type System struct {
	Actions map[string]func() // by input
	// Edit lets a function at the recording, which then ends at the present. It is called in the bubble.
	Edit func(func(*recording.Recording) error) error
}

// Options say which runs are made.
type Options struct {
	Runs int
	Seed uint64
	// Replay, if set, is the only run. If it is Borrowed from a run of a model, it has more names than
	// the inputs, which are dropped, and a silence is added to it.
	Replay   *Schedule
	Borrowed bool

	Patience time.Duration // for the code to become idle, in real time
	Conform  conform.Options
}

// Outcome is what the runs came to.
type Outcome struct {
	Coverage Coverage
	Failure  *Failure // or nil
}

// Failure is a run that went wrong.
type Failure struct {
	Schedule Schedule
	Run      int  // the one that first failed, from 1
	Flaky    bool // its schedule did not fail again

	// Either the run violates a query, which is the model or one of its properties,
	Query    *query.Query
	Evidence engine.Evidence
	// or else there is an error, such as a *bubble.Crash. During says what was under way.
	Err    error
	During Phase
}

// Phase is a part of a run.
type Phase int

// The phases.
const (
	Starting Phase = iota
	Acting         // the last step of the schedule
	Waiting
	Ending
)

// campaign is the runs of one test.
type campaign struct {
	Test
	Options
	ctx context.Context

	bounds            []time.Duration // the model's constant ones, in order, each once
	longest, shortest time.Duration   // of all its bounds
	limits            bubble.Limits
	inputs            []string // in order; nil until a system has been started
	watched           []recording.Track
	passed            []passedRun
	cover             *cover
	tours             *tours // nil until the first
	isStuck           bool   // a bubble has been abandoned, and more would each take as long
}

// passedRun is what it takes to check a run again.
type passedRun struct {
	recording recording.Recording
	schedule  Schedule
}

// Run makes runs until one fails. An error is bad input.
func Run(ctx context.Context, test Test, options Options) (Outcome, error) {
	c := &campaign{Test: test, Options: options, ctx: ctx}
	if err := c.measure(); err != nil {
		return Outcome{}, err
	}
	failure, err := c.search()
	return Outcome{Coverage: c.cover.sumUp(c), Failure: failure}, err
}

// measure finds the lengths of time that matter to the model.
func (c *campaign) measure() error {
	bounds, longest, err := conform.Bounds(c.Model, c.Conform)
	if err != nil {
		return err
	}
	c.cover = newCover(bounds)
	c.longest = max(longest, 1)
	c.shortest = c.longest
	for _, b := range bounds {
		c.shortest = min(c.shortest, b.Value)
		c.bounds = append(c.bounds, b.Value)
	}
	slices.Sort(c.bounds)
	c.bounds = slices.Compact(c.bounds)
	c.limits = bubble.Limits{Real: c.Patience, Call: max(10*c.longest, 10*time.Minute), End: c.silence().Pause}
	return nil
}

// silence is the pause that ends a run, in which any deadline passes.
func (c *campaign) silence() Step { return Step{Pause: 2 * c.longest} }

func (c *campaign) search() (*Failure, error) {
	if c.Replay != nil {
		return c.replay()
	}
	plan := newPlan()
	for index := range c.Runs {
		random := rand.New(rand.NewPCG(c.Seed, uint64(index)))
		known := len(c.watched)
		failure, err := c.makeRun(c.Parent, true, func(r *run) error {
			var err error
			switch {
			case index%3 == 1:
				if c.tours == nil {
					c.tours = survey(r, random)
				}
				err = c.tours.tour(r, random)
			case 4*index < 3*c.Runs:
				err = plan.follow(r)
			}
			if err != nil {
				return err
			}
			return wander(r, random)
		})
		if failure != nil {
			failure.Run = index + 1
		} else if err == nil && len(c.watched) > known {
			failure, err = c.checkAgain()
		}
		if err != nil || failure != nil {
			return c.shrink(failure), err
		}
	}
	return nil, nil
}

func (c *campaign) replay() (*Failure, error) {
	for _, name := range c.Replay.Watched {
		kind, known := kindOf(c.Model.Net, name)
		if !known {
			return nil, fmt.Errorf("the schedule watches %s, which the model does not have", name)
		}
		c.watched = append(c.watched, recording.Track{Name: name, Kind: kind})
	}
	return c.makeRun(c.Parent, true, func(r *run) error {
		schedule := *c.Replay
		if c.Borrowed {
			isForeign := func(step Step) bool { return step.Input != "" && !slices.Contains(c.inputs, step.Input) }
			schedule = schedule.with(slices.DeleteFunc(slices.Clone(schedule.Steps), isForeign), []Step{c.silence()})
		}
		return r.play(schedule, false)
	})
}

// checkAgain holds the runs so far to the names that are watched now.
func (c *campaign) checkAgain() (*Failure, error) {
	for index, passed := range c.passed {
		r := &run{campaign: c, recording: passed.recording.Snapshot(), schedule: passed.schedule}
		err := c.declare(&r.recording)
		if err == nil {
			err = r.follow()
		}
		if err != nil {
			failure, err := r.failure(err)
			if failure != nil {
				failure.Run = index + 1
			}
			return failure, err
		}
	}
	return nil, nil
}

// declare adds the watched names to a recording.
func (c *campaign) declare(r *recording.Recording) error {
	for _, t := range c.watched {
		if err := r.Declare(t.Name, t.Kind); err != nil {
			return err
		}
	}
	return nil
}

func (c *campaign) isWatched(name string) bool {
	return slices.ContainsFunc(c.watched, func(t recording.Track) bool { return t.Name == name })
}

// adopt takes the inputs from the actions of a system.
func (c *campaign) adopt(actions map[string]func()) error {
	names := slices.Sorted(maps.Keys(actions))
	if len(names) == 0 {
		return errors.New("there are no actions, so nothing would be tested; return one for each event that the test controls")
	}
	if c.inputs != nil && !slices.Equal(names, c.inputs) {
		return fmt.Errorf("the actions are %v in one run and %v in another; return the same in each", c.inputs, names)
	}
	var possible []string
	for _, v := range c.Model.Net.Variables {
		if v.Role == model.Event || v.Role == model.Signal {
			possible = append(possible, v.Name)
		}
	}
	for _, name := range names {
		switch kind, _ := kindOf(c.Model.Net, name); {
		case len(possible) == 0:
			return fmt.Errorf(`the action %s matches nothing, since the model has no events; give a transition a "name"`, name)
		case !slices.Contains(possible, name):
			return fmt.Errorf("the action %s is no event or signal of the model%s", name, source.Suggest(name, possible))
		case actions[name] == nil:
			return fmt.Errorf("the action %s is nil", name)
		case !c.isWatched(name):
			c.watched = append(c.watched, recording.Track{Name: name, Kind: kind})
		}
	}
	c.inputs = names
	return nil
}

// kindOf says how a name of a network is recorded.
func kindOf(net *model.Network, name string) (kind recording.Kind, known bool) {
	path, err := recording.ParsePath(name)
	if err != nil {
		return kind, false
	}
	switch symbol := path.In(net.Names).(type) {
	case model.Scope:
		return recording.Automaton, true
	case model.Value:
		if net.ReadsEvent(symbol.Expr) {
			return recording.Instant, true
		}
		if symbol.Bool {
			return recording.Boolean, true
		}
		return recording.Integer, true
	}
	return kind, false
}
