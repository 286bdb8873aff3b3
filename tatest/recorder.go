package tatest

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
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
	mutex          sync.Mutex
	start          time.Time
	recorded       recording.Recording // End is the time of the latest call
	stopped        bool
	mistake        error  // the first one
	clocked, dated bool   // some event has its time from the clock, or from At
	listener       func() // is told of each event that is no mere repeat

	// A recorder that At returns has only these.
	whole *Recorder
	at    time.Duration
}

// NewRecorder returns a recorder whose time runs from now.
func NewRecorder() *Recorder { return &Recorder{start: time.Now()} }

// Set records the value of a Boolean.
func (r *Recorder) Set(name string, value bool) {
	r.record(func(at time.Duration, caller uintptr) error {
		return r.recording().Set(at, name, recording.Boolean, int64(model.Bool(value)), caller)
	})
}

// SetInt records the value of a whole number.
func (r *Recorder) SetInt(name string, value int) {
	r.record(func(at time.Duration, caller uintptr) error {
		return r.recording().Set(at, name, recording.Integer, int64(value), caller)
	})
}

// Enter records that an automaton is now in a location.
func (r *Recorder) Enter(automaton, location string) {
	r.record(func(at time.Duration, caller uintptr) error {
		return r.recording().Enter(at, automaton, location, caller)
	})
}

// Event records that something happens. In a formula the name is true at this instant only, and
// each call counts. Conformance matches it with a transition of that name, such as "Breaker.fail".
func (r *Recorder) Event(name string) {
	r.record(func(at time.Duration, caller uintptr) error { return r.recording().Happen(at, name, caller) })
}

// EventFor is Event for one of many things, such as requests, that any string tells apart.
// A formula follows each on its own:
//
//	forall (id in request) G (request(id) -> F[0,200ms] reply(id))
func (r *Recorder) EventFor(name, key string) {
	r.record(func(at time.Duration, caller uintptr) error { return r.recording().HappenFor(at, name, key, caller) })
}

// At returns a recorder that adds to the same recording, but at a given time since its start, so
// that a log can be checked without sleeping through it. The times may come in any order. Either
// all events of a recording have their own times, or none has.
//
// Such a recording ends at At(end).Stop(), or with a plain Stop at its latest event.
func (r *Recorder) At(elapsed time.Duration) *Recorder {
	return &Recorder{whole: r.owner(), at: elapsed}
}

// owner returns the recorder that holds the recording.
func (r *Recorder) owner() *Recorder { return cmp.Or(r.whole, r) }

func (r *Recorder) recording() *recording.Recording { return &r.owner().recorded }

// Stop ends the recording, which can be checked only after that. Later calls do nothing.
func (r *Recorder) Stop() { r.record(nil) }

// record adds an event, or with nil stops. It must be called directly by the method that the user calls.
func (r *Recorder) record(add func(at time.Duration, caller uintptr) error) {
	var caller [1]uintptr
	runtime.Callers(3, caller[:])
	owner := r.owner()
	owner.mutex.Lock()
	defer owner.mutex.Unlock()
	if owner.stopped || owner.mistake != nil {
		return
	}
	// The clock is read under the lock, so that times are in the order of the events.
	at, err := r.now(add == nil)
	changes := owner.recorded.Changes
	switch {
	case err != nil:
	case add == nil:
		err = owner.stop(at)
	default:
		err = add(at, caller[0])
	}
	if err != nil {
		owner.mistake = &source.Error{Pos: recording.Place(caller[0]), Message: err.Error()}
	} else if owner.listener != nil && owner.recorded.Changes > changes {
		owner.listener()
	}
}

// now returns the time of a call, and makes the recording last that long.
func (r *Recorder) now(stops bool) (time.Duration, error) {
	owner := r.owner()
	switch {
	case r.whole == nil && owner.dated && stops:
		return owner.recorded.End, nil
	case r.whole == nil && owner.dated, r.whole != nil && owner.clocked:
		return 0, errors.New("some calls take their time from At and some from the clock; use At for all or for none")
	case r.whole == nil:
		r.clocked = true
		err := r.advance(time.Now())
		return r.recorded.End, err
	case r.at < 0:
		return 0, fmt.Errorf("the time %s is before the start of the recording; give At the time since its first event", r.at)
	}
	owner.dated = true
	owner.recorded.End = max(owner.recorded.End, r.at)
	return r.at, nil
}

func (r *Recorder) stop(at time.Duration) error {
	if at < r.recorded.End {
		return fmt.Errorf("the recording is stopped at %s, but it has an event at %s", at, r.recorded.End)
	}
	if r.dated {
		slices.SortStableFunc(r.recorded.Events, func(a, b recording.Event) int { return cmp.Compare(a.Time, b.Time) })
	}
	r.stopped = true
	return nil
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
	r = r.owner()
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
	r = r.owner()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return fmt.Sprintf("a recording of %d events over %s", len(r.recorded.Events), r.recorded.End)
}

// GomegaString keeps Gomega from printing every event.
func (r *Recorder) GomegaString() string { return r.String() }
