package conform

import (
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// mustShow says how a replayed run differs from a recording, or returns nil if it does not.
// Of the search it uses only what the names stand for.
func mustShow(t *replay.Trace, r *recording.Recording, columns []column, unit time.Duration) error {
	if t.Fault != nil {
		return t.Fault
	}
	if !t.Run.End.Equal(exact.Ratio(int64(r.End), int64(unit))) {
		return errors.New("it does not end with the recording")
	}
	p := newPlayback(t, r, columns)
	p.unit = unit
	for i, c := range columns {
		if c.read(t.Frames[0].Entered) != p.values[i] {
			return fmt.Errorf("%s does not start as recorded", c.Name)
		}
	}
	for _, frame := range t.Frames[1:] {
		if err := p.mustMatch(frame); err != nil {
			return fmt.Errorf("at time %s %w", frame.Time, err)
		}
	}
	p.skipRepeats()
	if len(p.events) > 0 {
		return fmt.Errorf("it lacks the event at %s", p.events[0].Time)
	}
	return nil
}

// playback is the events that a run has yet to show, and the values that the others left.
type playback struct {
	columns []column
	events  []recording.Event
	values  []int64
	unit    time.Duration // of the run's times
}

// newPlayback starts from the initial state, except that a recorded signal is false until its first
// event. Such an event at time 0 needs no step if the run starts with its value.
func newPlayback(t *replay.Trace, r *recording.Recording, columns []column) *playback {
	p := &playback{columns: columns}
	start := t.Frames[0].Entered
	for _, c := range columns {
		p.values = append(p.values, c.read(replay.Initial(t.Net)))
	}
	for _, e := range r.Events {
		c := &columns[e.Track]
		if c.signal != noSignal && e.Time == 0 && (t.Net.Semantics == model.Simultaneous || p.values[e.Track] != c.read(start)) {
			p.values[e.Track] = e.Value
		} else {
			p.events = append(p.events, e)
		}
	}
	return p
}

func (p *playback) skipRepeats() {
	for len(p.events) > 0 && p.columns[p.events[0].Track].valueOf(p.events[0]) == p.values[p.events[0].Track] {
		p.events = p.events[1:]
	}
}

// mustMatch takes from the events those that a step makes.
func (p *playback) mustMatch(frame replay.Frame) error {
	owed := map[int]int{} // how often each column changes
	for i := range p.columns {
		c := &p.columns[i]
		before, after := c.read(frame.Before), c.read(frame.Entered)
		switch {
		case before != after, c.isEvent() && c.read(frame.Seen) != 0:
			owed[i] = 1
		case c.signal != noSignal && c.read(frame.Seen) != before:
			owed[i] = 2
		}
	}
	for len(owed) > 0 {
		p.skipRepeats()
		if len(p.events) == 0 || owed[p.events[0].Track] == 0 || !exact.Ratio(int64(p.events[0].Time), int64(p.unit)).Equal(frame.Time) {
			return errors.New("it makes a change that was not recorded then")
		}
		e := p.events[0]
		p.events = p.events[1:]
		if c := &p.columns[e.Track]; !c.isEvent() {
			p.values[e.Track] = c.valueOf(e)
		}
		owed[e.Track]--
		maps.DeleteFunc(owed, func(_, count int) bool { return count == 0 })
	}
	for i := range p.columns {
		if p.columns[i].read(frame.Entered) != p.values[i] {
			return fmt.Errorf("%s gets another value than was recorded", p.columns[i].Name)
		}
	}
	return nil
}
