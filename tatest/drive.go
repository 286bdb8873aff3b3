package tatest

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/monitor/drive"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/spec"
)

// Actions has a function for each of a model's events that a test controls, by its full name, such as
// "Breaker.fail". Every other move is the code's. A key may also be a signal, which starts false, and
// whose action is called at each change.
type Actions map[string]func()

// TestingT is what Drive needs of its test. A *testing.T has it, and so has Ginkgo's GinkgoT().
type TestingT interface {
	Helper()
	Logf(format string, args ...any)
	Errorf(format string, args ...any)
}

// patience is how long the code may take to become idle, in real time.
const patience = 10 * time.Second

// Drive tests code against a model, which is a network or the path of one.
//
// For each run it opens a synctest bubble, and calls start for a fresh system that reports to the
// recorder. Again and again it lets time pass, waits until the code is idle, picks an event that the
// model allows, records it, and calls its action. The recording must conform to the model throughout,
// silences included, and satisfy the model's properties. A run ends with the context and the cleanups
// of the bubble's test.
//
// The runs aim to take every controlled transition, and to act 1ns before, at and 1ns after every
// time bound. They search the model for the way to those that take many actions to reach, and go
// there more than once. Then they go on at random. The same seed gives the same runs.
//
// A failure is shrunk to a short schedule, which WithSchedule plays again. An action that panics or
// blocks for ever is a failure too, and so is a goroutine that outlives its run. A pass logs what was
// covered and what was not; if no action ran, the test fails.
func Drive[Model string | *spec.Network](t TestingT, model Model, start func(t *testing.T, rec *Recorder) Actions, options ...Option) {
	t.Helper()
	driven, err := driveModel(t, model, start, options)
	switch {
	case err != nil:
		t.Errorf("tatest.Drive: %v", err)
	case driven.Result.Kind == verdict.Holds:
		t.Logf("\n%s", driven.Text())
	default:
		if failure := driven.Outcome.Failure; driven.Unheard && failure != nil && failure.Query == nil {
			// Ginkgo shows only a spec's first failure, which may be an Expect in an action.
			t.Logf("\n%s", driven.Text())
		}
		t.Errorf("\n%s", driven.Text())
	}
}

func driveModel[Model string | *spec.Network](t TestingT, model Model, start func(*testing.T, *Recorder) Actions, options []Option) (report.Drive, error) {
	c, err := config.New(options)
	switch {
	case err != nil:
		return report.Drive{}, err
	case start == nil:
		return report.Drive{}, errors.New("the function that starts the system is nil")
	case isFake(time.Now()):
		return report.Drive{}, errors.New("it opens a synctest bubble for each run, so call it outside any")
	}
	net, isNetwork := any(model).(*spec.Network)
	if !isNetwork {
		net, err = Load(any(model).(string), options...)
	}
	if err != nil {
		return report.Drive{}, err
	}
	test := drive.Test{Start: starter(start)}
	driven := report.Drive{Seed: c.Drive.Seed, Replayed: c.Drive.Replay != nil}
	if err := compileDrive(net, c, &test, &driven); err != nil {
		return driven, err
	}
	ctx := context.Background()
	test.Parent, _ = t.(*testing.T)
	if test.Parent != nil {
		var cancel context.CancelFunc
		ctx, cancel = beforeDeadline(test.Parent)
		defer cancel()
	}
	ctx, cancel := c.Budget(ctx)
	defer cancel()
	driven.Unheard = test.Parent == nil
	driven.Outcome, driven.Result, err = check.Drive(ctx, test, runsOf(c, test.Model.Net), c.Method())
	if failure := driven.Outcome.Failure; err == nil && failure != nil && failure.Query != nil {
		err = newResult(failure.Query, driven.Result, "").Save(c.Report, c.VCD)
	}
	return driven, placed(err)
}

// compileDrive gives a test its model, and those of the properties that any run of it must satisfy.
func compileDrive(net *spec.Network, c *config.Config, test *drive.Test, driven *report.Drive) error {
	settings := c.Settings
	q, err := conformanceQuery(net, settings)
	if err == nil && q.DefaultSemantics {
		interleaved := model.Interleaved
		settings.Semantics = &interleaved
		q, err = conformanceQuery(net, settings)
	}
	if err != nil {
		return err
	}
	if q.Net.Semantics != model.Interleaved {
		return errors.New("code makes its moves one after another, and the model's are simultaneous; " +
			"write `semantics: interleaved`, or give WithSemantics(spec.Interleaved)")
	}
	test.Model = q
	driven.Model = q
	for _, p := range net.Properties {
		isGeneral := len(p.Constants) == 0 && p.Sampling == spec.Sampling{} && (p.Semantics == "" || p.Semantics == spec.Interleaved)
		if !isGeneral || p.Reach != "" || p.Expect != "" && p.Expect != Holds {
			driven.Skipped = append(driven.Skipped, p.Name)
			continue
		}
		property, err := net.Compile(query.Request{Property: p.Name, Settings: settings, Recorded: true})
		if err != nil {
			return err
		}
		if f := property.Question.Formula; property.Question.Kind != query.Satisfies || f.Uses(mitl.Deadlock, mitl.Timelock) || f.Asked() != nil {
			driven.Skipped = append(driven.Skipped, p.Name)
			continue
		}
		property.Question.Text = fmt.Sprintf("%s: %s", p.Name, property.Question.Text)
		test.Properties = append(test.Properties, property)
		driven.Checked = append(driven.Checked, p.Name)
	}
	return nil
}

// starter gives each system a recorder of its own.
func starter(start func(*testing.T, *Recorder) Actions) func(*testing.T, func()) drive.System {
	return func(t *testing.T, changed func()) drive.System {
		rec := NewRecorder()
		rec.listener = changed
		rec.clocked = true
		return drive.System{Actions: start(t, rec), Edit: rec.edit}
	}
}

// edit lets Drive at the recording, which then ends at the present.
func (r *Recorder) edit(change func(*recording.Recording) error) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch {
	case r.mistake != nil:
		return r.mistake
	case r.stopped:
		return errors.New("the recorder was stopped during a run; leave that to Drive")
	}
	if err := r.advance(time.Now()); err != nil {
		return err
	}
	return change(&r.recorded)
}
