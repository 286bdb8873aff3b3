package drive

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/monitor/bubble"
	"github.com/gotatest/go-tatest/internal/monitor/conform"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// run is one life of the system. Between two of its methods the code is idle, and the monitor has
// followed all that it has recorded.
type run struct {
	*campaign
	bubble *bubble.Bubble
	system System
	phase  Phase

	recording recording.Recording // a copy, from when the code last became idle
	mistake   error               // in a call of the recorder
	monitor   *conform.Monitor
	outlook   conform.Outlook
	tracks    []int // for each input

	schedule Schedule // so far
	acts     []*aim   // for each action so far, the bound that it was timed for, or nil
	aimed    *aim     // the one that the present is timed for
	stops    int      // how often time has been stopped for a look at the code
}

// aim is a time just before a bound, at it or just after it.
type aim struct {
	conform.Bound
	side time.Duration // -1, 0 or 1
}

// A run ends early if the model or the code is busy for so long, as with a tick of 1ms in an hour's pause.
const (
	maxStops    = 2000
	maxRecorded = 100_000
)

var errNonconforming = errors.New("the recording does not conform")

// makeRun starts a system, has a function drive it, and judges the run. If it counts, a pass is added
// to the coverage. An error is bad input.
func (c *campaign) makeRun(parent *testing.T, counts bool, drive func(*run) error) (*Failure, error) {
	b, err := bubble.Open(parent, c.limits)
	if err != nil {
		return nil, err
	}
	r := &run{campaign: c, bubble: b}
	err = r.start()
	if err == nil {
		err = drive(r)
	}
	ending := b.Close()
	c.isStuck = c.isStuck || b.IsStuck()
	if err == nil && ending != nil {
		r.phase = Ending
		err = ending
	}
	if err != nil {
		return r.failure(err)
	}
	return r.judge(counts)
}

func (r *run) start() error {
	var system System
	if err := r.bubble.Call(func() { system = r.Start(r.bubble.T, r.bubble.Wake) }); err != nil {
		return err
	}
	r.system = system
	if err := r.adopt(system.Actions); err != nil {
		return engine.Refusal{Cause: err}
	}
	r.bubble.Idle = func() {
		r.mistake = system.Edit(func(live *recording.Recording) error {
			r.recording = live.Snapshot()
			return nil
		})
	}
	var clash error
	if err := r.bubble.Call(func() { clash = system.Edit(r.declare) }); err != nil {
		return err
	}
	if clash != nil {
		return engine.Refusal{Cause: clash}
	}
	for _, name := range r.inputs {
		track := slices.IndexFunc(r.recording.Tracks, func(t recording.Track) bool { return t.Name == name })
		r.tracks = append(r.tracks, track)
	}
	return r.look(nil)
}

// look follows the code after a command of the bubble, unless that crashed.
func (r *run) look(crash error) error {
	if crash != nil {
		return crash
	}
	if r.mistake != nil {
		return engine.Refusal{Cause: r.mistake}
	}
	if err := r.follow(); err != nil {
		return err
	}
	r.outlook = r.monitor.Outlook(r.tracks)
	for _, due := range r.outlook.Bounds {
		r.cover.bounds[due.Bound] = true // it may depend on variables
	}
	return context.Cause(r.ctx)
}

func (r *run) follow() (err error) {
	if r.monitor == nil {
		r.monitor, err = conform.New(&r.recording, r.Model, r.Conform)
	}
	if err != nil {
		return engine.Refusal{Cause: err}
	}
	conforms, err := r.monitor.Follow(r.ctx)
	if err == nil && !conforms {
		return errNonconforming
	}
	return err
}

func (r *run) now() time.Duration { return r.recording.End }

// allowed returns the inputs that may be given now. One that only some of the states allow could be
// out of turn in the one that the code is in, and is left for when there is no other way on.
func (r *run) allowed() []int {
	if r.outlook.Urgent && len(r.outlook.Sure) == 0 {
		return r.outlook.Possible
	}
	return r.outlook.Sure
}

// act records an input, and calls its action.
func (r *run) act(input int) error {
	name := r.inputs[input]
	action := r.system.Actions[name]
	caller := reflect.ValueOf(action).Pointer() + 1 // as if it had been called from its own first line
	note := func(live *recording.Recording) error {
		track := live.Tracks[r.tracks[input]]
		if track.Kind == recording.Instant {
			return live.Happen(live.End, name, caller)
		}
		return live.Set(live.End, name, track.Kind, 1-track.Last, caller)
	}
	r.phase = Acting
	r.schedule.Add(Step{Input: name})
	r.acts = append(r.acts, r.aimed)
	r.aimed = nil
	return r.look(r.bubble.Call(func() {
		err := r.system.Edit(note)
		if err == nil {
			action()
		}
	}))
}

// wait lets time pass, but stops where the model needs an input, or after so many stops in the run.
// It calls stopped at each stop on the way.
func (r *run) wait(pause time.Duration, stops int, stopped func()) error {
	until := r.now() + pause
	for r.now() < until && !r.outlook.Urgent && r.stops < stops {
		r.stops++
		if err := r.nap(until); err != nil {
			return err
		}
		stopped()
	}
	return nil
}

// nap lets time pass towards some time, until the code records something or the model has to move.
func (r *run) nap(until time.Duration) error {
	before := r.now()
	sleep := min(until, r.outlook.Until) - before
	r.phase = Waiting
	r.aimed = nil
	err := r.bubble.Sleep(sleep)
	if !r.bubble.IsStuck() {
		sleep = r.now() - before
	}
	r.schedule.Add(Step{Pause: sleep})
	return r.look(err)
}

// pause waits for a time of no special meaning.
func (r *run) pause(d time.Duration) error { return r.wait(d, maxStops, func() {}) }

// approach waits for one side of a bound. It has missed if the clock is set on the way.
func (r *run) approach(due conform.Due, side time.Duration) error {
	target := aim{due.Bound, side}
	stops := maxStops
	if !r.cover.aims[target] {
		stops *= 100
	}
	kept := true
	err := r.wait(due.At+side-r.now(), stops, func() {
		kept = kept && (r.now() >= due.At || slices.Contains(r.outlook.Bounds, due))
	})
	if err == nil && kept && r.now() == due.At+side {
		r.aimed = &target
	}
	return err
}

func (r *run) isTired() bool { return r.stops >= maxStops || len(r.recording.Events) >= maxRecorded }
