// Package symbolic has the symbolic state that the layers of the zone engine work on together:
// locations, values and a zone, which can be changed and changed back cheaply.
//
// The engine finds successors by backtracking, and makes no list of them. Throughout its packages,
// a method that takes a function `then` calls it once for each way in which it can succeed, with
// the state changed to match. Any method may leave the state changed, so whoever tries several
// things in turn saves before each and restores after it. To look at both sides of x <= 3:
//
//	before := s.Save()
//	if s.Constrain(atMost3) {
//		then()
//	}
//	s.Restore(before)
//	if s.Constrain(atMost3.Negated()) {
//		then()
//	}
//
// All that is done to the clocks also goes on a trail, which so describes the edge that is being
// built. The package knows nothing of what the locations, slots and clocks stand for.
package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Unknown is the value of a slot that is yet to be chosen.
const Unknown = -1

// Layout is the shape of a state. Each layer takes a copy from the one below, and adds its own
// slots and clocks.
type Layout struct {
	Automata int
	Size     int     // of a zone: the clocks, and clock 0
	Initial  []int64 // a value for each slot; the network's variables come first
	Lasting  []Slot  // the slots after the variables that are part of a stored state
}

// Slot is a slot that holds a value from 0 to Max between edges.
type Slot struct {
	Index int
	Max   int64
}

// AddSlot adds a slot and returns its index. With a largest value of 0 it is not stored.
func (l *Layout) AddSlot(initial, largest int64) int {
	index := len(l.Initial)
	l.Initial = append(slices.Clip(l.Initial), initial)
	if largest > 0 {
		l.Lasting = append(slices.Clip(l.Lasting), Slot{index, largest})
	}
	return index
}

// AddClock adds a clock and returns its index in a zone.
func (l *Layout) AddClock() int {
	l.Size++
	return l.Size - 1
}

// Discrete is the part of a state that time does not change.
type Discrete struct {
	Locations []int
	Values    []int64
}

// State is one symbolic state, and the edge that has led to it so far.
//
// Discrete and Zone may be read at will, and are valid until the next change. They may be written
// only after Reset or their Edit method, since a savepoint may share them.
type State struct {
	Discrete
	Zone dbm.Zone

	Trail    []Op             // what the edge has done so far
	Deferred []dbm.Constraint // must hold when the coming delay ends
	Scratch  []dbm.Constraint // backs short lists of constraints; Restore frees them

	// SplitFully makes Avoid split the zone by each constraint in turn, even by those of a conjunction
	// that holds nowhere in it. The pieces together are the same, but there are more of them.
	SplitFully bool

	// Two stacks of versions. A part is copied to the next version when it is first written after
	// a Save, so a choice that fails early copies nothing.
	zones                []dbm.Zone
	discretes            []Discrete
	zoneAt, discreteAt   int
	ownZone, ownDiscrete bool

	pulse   Pulse
	cost    int // of a piece of work, apart from its zone
	work    int64
	pulsed  int64 // the work at the last pulse
	stopped bool
	err     error
}

// Pulse is called every so often while a state is worked on. An error ends the work.
type Pulse func() error

// NewState returns a state whose contents are yet to be filled in.
func NewState(layout Layout, pulse Pulse) State {
	s := State{pulse: pulse, cost: len(layout.Initial) + 256}
	s.Zone = dbm.Origin(layout.Size)
	s.zones = []dbm.Zone{s.Zone}
	s.discretes = []Discrete{{make([]int, layout.Automata), make([]int64, len(layout.Initial))}}
	return s
}

// Reset forgets the edge and all savepoints, and leaves the state to be filled in.
func (s *State) Reset() {
	s.Restore(Savepoint{})
	s.ownZone, s.ownDiscrete = true, true
	s.Resume()
}

// Savepoint is a state and an edge to come back to.
type Savepoint struct{ zoneAt, discreteAt, trail, scratch, deferred int32 }

// Save returns a savepoint, which lasts until an earlier one is restored.
func (s *State) Save() Savepoint {
	s.ownZone, s.ownDiscrete = false, false
	return Savepoint{int32(s.zoneAt), int32(s.discreteAt), int32(len(s.Trail)), int32(len(s.Scratch)), int32(len(s.Deferred))}
}

// Restore undoes all that was done since a savepoint.
func (s *State) Restore(to Savepoint) {
	s.zoneAt, s.discreteAt = int(to.zoneAt), int(to.discreteAt)
	s.ownZone, s.ownDiscrete = false, false
	s.Zone = s.zones[s.zoneAt]
	s.Discrete = s.discretes[s.discreteAt]
	s.Trail = s.Trail[:to.trail]
	s.Scratch = s.Scratch[:to.scratch]
	s.Deferred = s.Deferred[:to.deferred]
}

// Try runs f and undoes what it did.
func (s *State) Try(f func()) {
	before := s.Save()
	f()
	s.Restore(before)
}

// Unchanged reports whether nothing was written or asked of the clocks since a savepoint.
func (s *State) Unchanged(since Savepoint) bool {
	return since == Savepoint{int32(s.zoneAt), int32(s.discreteAt), int32(len(s.Trail)), since.scratch, int32(len(s.Deferred))}
}

// NextZone moves on to a zone that is to be overwritten, and returns the one before.
func (s *State) NextZone() (old dbm.Zone) {
	old = s.Zone
	s.zoneAt++
	if s.zoneAt == len(s.zones) {
		s.zones = append(s.zones, old.Clone())
	}
	s.Zone = s.zones[s.zoneAt]
	s.ownZone = true
	return old
}

// EditZone makes the zone writable, and returns it. What is written to it is not on the trail.
func (s *State) EditZone() dbm.Zone {
	if !s.ownZone {
		old := s.NextZone()
		s.Zone.Copy(old)
	}
	return s.Zone
}

// NextDiscrete moves on to a writable copy of the discrete state, and returns the one before.
func (s *State) NextDiscrete() (old Discrete) {
	old = s.Discrete
	s.discreteAt++
	if s.discreteAt == len(s.discretes) {
		s.discretes = append(s.discretes, Discrete{make([]int, len(old.Locations)), make([]int64, len(old.Values))})
	}
	s.Discrete = s.discretes[s.discreteAt]
	s.ownDiscrete = true
	copy(s.Locations, old.Locations)
	copy(s.Values, old.Values)
	return old
}

// EditDiscrete makes the locations and values writable.
func (s *State) EditDiscrete() {
	if !s.ownDiscrete {
		s.NextDiscrete()
	}
}

// Write gives a slot a value.
func (s *State) Write(slot int, value int64) {
	if s.Values[slot] != value {
		s.EditDiscrete()
		s.Values[slot] = value
	}
}

// WorkPerPulse is in entries of a zone, and comes to a millisecond or so.
const WorkPerPulse = 1 << 17

// Running counts a piece of work, and reports whether to go on. Every loop over choices asks it,
// so that even a state with endless successors can be cancelled.
func (s *State) Running() bool {
	s.work += int64(s.cost + s.Zone.Held()*s.Zone.Held())
	if s.work-s.pulsed > WorkPerPulse && s.err == nil {
		s.pulsed = s.work
		s.Fail(s.pulse())
	}
	return !s.stopped
}

// Work returns all the work that was counted.
func (s *State) Work() int64 { return s.work }

// Charge counts work that was done on another state.
func (s *State) Charge(work int64) {
	s.work += work
	for s.work-s.pulsed > WorkPerPulse && s.err == nil {
		s.pulsed += WorkPerPulse
		s.Fail(s.pulse())
	}
}

// Stop makes Running return false, so that the backtracking unwinds.
func (s *State) Stop() { s.stopped = true }

// Stopped reports whether Running would return false. It counts no work.
func (s *State) Stopped() bool { return s.stopped }

// Resume takes back Stop, but not Fail.
func (s *State) Resume() { s.stopped = s.err != nil }

// Fail stops the work for good, unless the error is nil.
func (s *State) Fail(err error) {
	if err != nil {
		s.err = err
		s.stopped = true
	}
}

// Err returns the error that has stopped the work, if any.
func (s *State) Err() error { return s.err }
