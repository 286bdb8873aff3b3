package tatest

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// Recorder notes what running code does and when, so that formulas and models can be checked
// against it. It is safe for concurrent use, and events at one instant keep their order.
//
// Under testing/synctest its times are exact. Make it and stop it inside the bubble, and check it
// outside, where a check's timeout can fire.
//
// A name is spelled as in a formula: leader, seen[2], Node[1].term. The events at time 0 set up the
// initial state, until a name comes a second time. A name that comes later is false, 0 or in no
// location until then. A mistake in a call is reported by the check.
type Recorder struct {
	mutex    sync.Mutex
	start    time.Time
	recorded recording.Recording // End is the time of the latest call
	stopped  bool
	mistake  error // the first one
}

// NewRecorder returns a recorder whose time runs from now.
func NewRecorder() *Recorder { return &Recorder{start: time.Now()} }

// Set records the value of a Boolean.
func (r *Recorder) Set(name string, value bool) {
	r.record(func(at time.Duration, caller uintptr) error {
		return r.recorded.Set(at, name, recording.Boolean, int64(model.Bool(value)), caller)
	})
}

// SetInt records the value of a whole number.
func (r *Recorder) SetInt(name string, value int) {
	r.record(func(at time.Duration, caller uintptr) error {
		return r.recorded.Set(at, name, recording.Integer, int64(value), caller)
	})
}

// Enter records that an automaton is now in a location.
func (r *Recorder) Enter(automaton, location string) {
	r.record(func(at time.Duration, caller uintptr) error { return r.recorded.Enter(at, automaton, location, caller) })
}

// Stop ends the recording, which can be checked only after that. Later calls of Set, SetInt, Enter
// and Stop do nothing.
func (r *Recorder) Stop() {
	r.record(func(time.Duration, uintptr) error {
		r.stopped = true
		return nil
	})
}

// record must be called directly by the method that the user calls.
func (r *Recorder) record(add func(at time.Duration, caller uintptr) error) {
	var caller [1]uintptr
	runtime.Callers(3, caller[:])
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.stopped || r.mistake != nil {
		return
	}
	// The clock is read under the lock, so that times are in the order of the events.
	err := r.advance(time.Now())
	if err == nil {
		err = add(r.recorded.End, caller[0])
	}
	if err != nil {
		r.mistake = &source.Error{Pos: recording.Place(caller[0]), Message: err.Error()}
	}
}

func (r *Recorder) advance(now time.Time) error {
	elapsed := now.Sub(r.start)
	switch {
	case r.start.IsZero():
		return errors.New("this recorder has no start; make it with tatest.NewRecorder")
	case isFake(now) != isFake(r.start) || elapsed < r.recorded.End:
		return errors.New("this call reads another clock than the one before; " +
			"under synctest, make the recorder, use it and stop it inside one bubble")
	}
	r.recorded.End = elapsed
	return nil
}

// isFake tells the time in a synctest bubble by its lack of a monotonic reading, which Round strips.
func isFake(t time.Time) bool { return t == t.Round(0) } //nolint:staticcheck // Equal would ignore that reading

// finished returns the recording, which no longer changes.
func (r *Recorder) finished() (*recording.Recording, error) {
	if r == nil {
		return nil, errors.New("the recorder is nil; make one with tatest.NewRecorder")
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.mistake == nil && !r.stopped {
		return nil, errors.New("the recorder is still running, so nothing says how long its last state lasts; " +
			"call Stop first (under synctest, inside the bubble)")
	}
	return &r.recorded, r.mistake
}

// String sums the recording up in one line.
func (r *Recorder) String() string {
	if r == nil {
		return "no recording"
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return fmt.Sprintf("a recording of %d events over %s", len(r.recorded.Events), r.recorded.End)
}

// GomegaString keeps Gomega from printing every event.
func (r *Recorder) GomegaString() string { return r.String() }
