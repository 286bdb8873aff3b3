// Package simulate makes random runs of a network, on concrete times.
//
// While nothing moves, the guards and invariants change their minds at only a few delays. These cut
// the future into windows: each of those instants, and the stretches between them. With the invariant
// x <= 5, the guard x >= 2 and x at 0, they are
//
//	0   (0,2)   2   (2,5)   5
//
// A step picks a transition that is enabled in some window, then one of its windows, then a round time
// in that. So a timeout that is open for one instant is as likely as a move that is always open.
// The choice is only a guess, and counts once the replay accepts it.
//
// The walks of the zone engine have another job: they cover all delays at once, and head for a target.
package simulate

import (
	"context"
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Run is a random run, as the replay has confirmed it.
type Run struct {
	Trace  *replay.Trace
	Ending Ending
	Cause  error // why it was Cancelled
}

// Ending is why a run goes no further.
type Ending int

// The endings.
const (
	Complete  Ending = iota // it has the steps that were asked for
	Faulted                 // its trace ends in a fault
	AtRest                  // nothing can move, and time goes on
	Blocked                 // nothing can move, and time stops
	GaveUp                  // something can move, but no guess found it
	Cancelled               // the context ended
)

// ErrNoStart is the error for a network whose initial state breaks an invariant.
var ErrNoStart = errors.New("the model has no run")

// Choices makes the random choices. It returns a number from 0 up to, but not including, n.
type Choices func(n int) int

// Walk returns a run of up to so many steps. The same choices give the same run.
func Walk(ctx context.Context, net *model.Network, steps int, choose Choices) (Run, error) {
	if broken := stuck.BrokenAtStart(net); broken != "" {
		return Run{}, fmt.Errorf("%w: %s", ErrNoStart, broken)
	}
	w := &walker{Choices: choose, net: net, scale: scaleOf(net)}
	if err := w.start(); err != nil {
		return Run{}, err
	}
	for len(w.steps) <= steps && !w.faulted && ctx.Err() == nil && w.advance() {
	}
	run := Run{}
	switch {
	case len(w.steps) > steps || w.faulted:
	case ctx.Err() != nil:
		run = Run{Ending: Cancelled, Cause: context.Cause(ctx)}
	default:
		run.Ending = w.whyStuck()
	}
	var err error
	run.Trace, err = w.replay(run.Ending)
	if err != nil {
		return Run{}, fmt.Errorf("the replay rejects a simulated run, which is a bug in go-tatest: %w", err)
	}
	if run.Trace.Fault != nil {
		run.Ending = Faulted
	}
	return run, nil
}

// walker holds a run so far.
type walker struct {
	Choices
	net   *model.Network
	scale scale

	steps   []model.Step
	state   replay.State // that the last step enters
	faulted bool
	futile  int // the last so many steps only change signals, while time is running out
}

func (w *walker) now() exact.Number { return w.steps[len(w.steps)-1].Time }

func (w *walker) start() error {
	first := model.Step{Signals: make([]model.SignalValue, len(w.net.Signals()))}
	for i := range first.Signals {
		on := w.oneIn(2)
		first.Signals[i] = model.SignalValue{At: on, After: on}
	}
	trace, err := replay.Run(w.net, &model.Run{Steps: []model.Step{first}}, mitl.Constant(true))
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNoStart, err)
	}
	w.steps = []model.Step{first}
	w.state = trace.Final
	w.faulted = trace.Fault != nil
	return nil
}

// whyStuck asks the reference, which tries every step, whether the guesses have missed one.
func (w *walker) whyStuck() Ending {
	state := w.state
	if windows := w.windows(); len(windows) > 0 {
		state = windows[0].state // no simultaneous step can come sooner
	}
	switch {
	case stuck.CanMove(state):
		return GaveUp
	case stuck.StopsTime(state):
		return Blocked
	}
	return AtRest
}

// replay ends the run and has it confirmed. A run that is blocked waits for as long as it can.
func (w *walker) replay(ending Ending) (*replay.Trace, error) {
	end := w.now()
	switch windows := w.windows(); {
	case len(windows) == 0 || w.faulted:
	case ending == Blocked:
		end = w.timeIn(windows[len(windows)-1])
	case ending == AtRest || len(leaving(w.state, replay.Strictly)) > 0:
		// What a simultaneous step leads to may hold only once some time has passed.
		end = w.timeIn(windows[0])
	}
	return replay.Run(w.net, &model.Run{Steps: w.steps, End: end}, mitl.Constant(true))
}

func (c Choices) oneIn(n int) bool { return c(n) == n-1 }

// draw takes an item out of some, each with a chance in proportion to its weight.
func draw[T any](choose Choices, items []T, weight func(T) int) (item T, rest []T) {
	total := 0
	for _, item := range items {
		total += weight(item)
	}
	i := 0
	for lot := choose(total); lot >= weight(items[i]); i++ {
		lot -= weight(items[i])
	}
	return items[i], append(items[:i:i], items[i+1:]...)
}
