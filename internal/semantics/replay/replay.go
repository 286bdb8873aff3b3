// Package replay is the semantics of a network on concrete times. It shares nothing with the
// engines, and every run that they find passes through it before anyone sees it.
package replay

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Trace is a run that the network can make, with its states.
type Trace struct {
	Net    *model.Network
	Run    *model.Run // cut short at the fault, if there is one
	Frames []Frame    // one for each step
	Final  State      // at Run.End
	Fault  *Fault

	// Imagined is set if this is the real part of a run that halts (see model.Step), and is the whole.
	Imagined *Trace
}

// Frame is a step with the states around it. In a step that faults, all three are the same.
type Frame struct {
	model.Step
	Before  State // when the delay before the step is over
	Seen    State // at the instant, with its events; otherwise Entered under interleaved semantics
	Entered State
}

// HasEvent reports whether one of the step's moves has a name.
func (f *Frame) HasEvent() bool {
	return slices.ContainsFunc(f.Moves, func(m model.Move) bool { return f.Before.Transition(m).Name != "" })
}

// Run replays a run, or says why the network cannot make it. A fault ends the trace and is no
// error. The formula is not judged here; it says what must be evaluated in each state without a
// fault, and which clock values a loop must tell apart.
func Run(net *model.Network, run *model.Run, watched *mitl.Formula) (*Trace, error) {
	return follow(net, run, watched, len(run.Steps))
}

// Arrive is Run for a run that need not go on, so that the guards of its last state are not evaluated.
func Arrive(net *model.Network, run *model.Run, watched *mitl.Formula) (*Trace, error) {
	return follow(net, run, watched, len(run.Steps)-1)
}

// follow replays a run, and evaluates the guards after so many of its steps.
func follow(net *model.Network, run *model.Run, watched *mitl.Formula, guarded int) (*Trace, error) {
	if len(run.Steps) == 0 || run.Steps[0].Time.Sign() != 0 || len(run.Steps[0].Moves) > 0 ||
		len(run.Steps[0].Signals) != len(net.Signals()) {
		return nil, errors.New("the run does not start at time 0 with no moves and a value for each signal")
	}
	t := &Trace{Net: net, Run: run, Final: Initial(net)}
	expressions := watched.Expressions()
	for i, step := range run.Steps {
		err := t.advance(step)
		if err == nil {
			err = t.Final.inspect(expressions, watched, i < guarded)
		}
		if err == nil && net.Semantics == model.Interleaved && t.Frames[i].HasEvent() {
			err = t.Frames[i].Seen.inspect(expressions, watched, i < guarded)
		}
		if errors.As(err, &t.Fault) {
			t.Run = &model.Run{Steps: run.Steps[:len(t.Frames)], End: t.Frames[len(t.Frames)-1].Time}
			return t, nil
		}
		if err != nil {
			return nil, fmt.Errorf("step %d, at time %s: %w", i, step.Time, err)
		}
	}
	if err := t.finish(watched); err != nil {
		return nil, fmt.Errorf("at the end, time %s: %w", run.End, err)
	}
	return t, nil
}

// Stops reports whether the run ends in the state that its last step enters.
func (t *Trace) Stops() bool { return t.Run.Loop == nil && t.lastDelay().Sign() == 0 }

func (t *Trace) lastDelay() exact.Number { return t.Run.End.Sub(t.Frames[len(t.Frames)-1].Time) }

func (t *Trace) advance(step model.Step) (err error) {
	frame := Frame{Step: step}
	if len(t.Frames) == 0 {
		frame.Seen = t.Final.withSignals(step, false)
		frame.Entered = t.Final.withSignals(step, true)
		frame.Before = frame.Seen
		err = frame.Entered.allMustStay(Strictly)
	} else {
		frame.Before, err = t.Final.Wait(step.Time.Sub(t.Frames[len(t.Frames)-1].Time))
		if err != nil {
			return err
		}
		from := frame.Before
		if step.Halts && len(step.Moves) == 0 {
			from.Net = from.Net.Halted()
		}
		frame.Seen, frame.Entered, err = from.Take(step)
		if err != nil {
			frame.Seen = frame.Before
			frame.Entered = frame.Before
		}
	}
	if step.Halts && err == nil {
		err = frame.Entered.allMustStay(Strictly)
		frame.Entered.Net = t.Net.Halted()
	}
	t.Frames = append(t.Frames, frame)
	t.Final = frame.Entered
	return err
}

// inspect returns the fault that evaluating the guards or the formula meets in s, if any.
func (s State) inspect(expressions []model.Expr, formula *mitl.Formula, guards bool) error {
	for _, e := range expressions {
		if _, err := s.Eval(e); err != nil {
			return fault(err, formula.Pos, "in the formula")
		}
	}
	if !guards {
		return nil
	}
	_, err := s.Enabled()
	return err
}

func (t *Trace) finish(watched *mitl.Formula) (err error) {
	if t.Stops() {
		return t.Final.allMustStay(Strictly)
	}
	t.Final, err = t.Final.Wait(t.lastDelay())
	if err != nil || t.Run.Loop == nil {
		return err
	}
	return t.mustLoop(watched)
}
