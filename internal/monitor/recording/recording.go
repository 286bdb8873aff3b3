// Package recording keeps what running code reports, and judges formulas on it.
package recording

import (
	"fmt"
	"maps"
	"path"
	"runtime"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
	"github.com/gotatest/go-tatest/internal/lang/native"
)

// Title is what verdicts call a recording.
const Title = "the recording"

// Recording is what happened to some names from time 0 to End. The zero value is an empty one.
type Recording struct {
	Tracks  []Track
	Events  []Event // in the order in which they happened
	End     time.Duration
	Changes int      // how many of the events were no repeats, in the order in which they were added
	Keys    []string // of all Instants, in the order in which they first came

	byName map[string]int
	byKey  map[string]int64
}

// Kind is what a name stands for.
type Kind int

// The kinds of name.
const (
	Boolean Kind = iota
	Integer
	Automaton
	Instant // it has no value, and is true only as it happens
)

func (k Kind) String() string {
	return [...]string{"a Boolean", "a number", "an automaton", "an event"}[k]
}

// Track is one recorded name. Its value is 0 before its first event.
type Track struct {
	Name string // spelled as in a flattened model
	Path Path
	Kind Kind

	// Locations names the values of an automaton. The first is nowhere.
	Locations []string
	Last      int64 // the value of the event that was added last
	locations map[string]int64
}

// nowhere is where an automaton is before its first event. No formula can name it.
const nowhere = "(start)"

// Event gives a track a value, which may be the one that it has. That of an Instant is its key,
// as an index into Keys from 1, or 0 if it has none.
type Event struct {
	Time   time.Duration
	Track  int
	Value  int64
	Caller uintptr // from runtime.Callers, or 0
}

// Set adds an event of a Boolean or an Integer.
func (r *Recording) Set(at time.Duration, name string, kind Kind, value int64, caller uintptr) error {
	track, err := r.track(name, kind)
	if err != nil {
		return err
	}
	if value < -model.MaxNumber || value > model.MaxNumber {
		return fmt.Errorf("%s is given %d, which needs more than 61 bits; record a smaller number", name, value)
	}
	r.add(Event{at, track, value, caller})
	return nil
}

// Enter adds an event of an Automaton.
func (r *Recording) Enter(at time.Duration, name, location string, caller uintptr) error {
	track, err := r.track(name, Automaton)
	if err != nil {
		return err
	}
	t := &r.Tracks[track]
	value, known := t.locations[location]
	if !known {
		normal := ast.Normal(location)
		if !native.IsWord(normal) {
			return fmt.Errorf("%q is not a location that a formula can name; use letters, digits and underscores", location)
		}
		value, known = t.locations[normal]
		if !known {
			value = int64(len(t.Locations))
			t.Locations = append(t.Locations, normal)
		}
		t.locations[location] = value
		t.locations[normal] = value
	}
	r.add(Event{at, track, value, caller})
	return nil
}

func (r *Recording) add(e Event) {
	t := &r.Tracks[e.Track]
	if t.Kind == Instant || t.Last != e.Value {
		r.Changes++
	}
	t.Last = e.Value
	r.Events = append(r.Events, e)
}

// Happen adds an event of an Instant.
func (r *Recording) Happen(at time.Duration, name string, caller uintptr) error {
	return r.Set(at, name, Instant, 0, caller)
}

// HappenFor adds an event of an Instant, with a key.
func (r *Recording) HappenFor(at time.Duration, name, key string, caller uintptr) error {
	if r.byKey == nil {
		r.byKey = map[string]int64{}
	}
	if r.byKey[key] == 0 {
		r.Keys = append(r.Keys, key)
		r.byKey[key] = int64(len(r.Keys))
	}
	return r.Set(at, name, Instant, r.byKey[key], caller)
}

// Declare adds a name without an event. That nothing happens to it is then part of the recording.
func (r *Recording) Declare(name string, kind Kind) error {
	_, err := r.track(name, kind)
	return err
}

// Snapshot returns a copy that later events leave alone. Only names may be added to it.
func (r *Recording) Snapshot() Recording {
	return Recording{Tracks: slices.Clone(r.Tracks), Events: slices.Clip(r.Events), End: r.End, Keys: slices.Clip(r.Keys), byName: maps.Clone(r.byName)}
}

func (r *Recording) track(name string, kind Kind) (int, error) {
	index, known := r.byName[name]
	if !known {
		parts, err := ParsePath(name)
		if err != nil {
			return 0, err
		}
		if r.byName == nil {
			r.byName = map[string]int{}
		}
		index, known = r.byName[parts.String()]
		if !known {
			index = len(r.Tracks)
			r.Tracks = append(r.Tracks, Track{Name: parts.String(), Path: parts, Kind: kind, Locations: []string{nowhere}, locations: map[string]int64{}})
		}
		r.byName[name] = index
		r.byName[parts.String()] = index
	}
	if earlier := r.Tracks[index].Kind; earlier != kind {
		return 0, fmt.Errorf("%s is recorded as %s here and as %s before; use two names", name, kind, earlier)
	}
	return index, nil
}

// opening counts the events that set up the initial state: those at time 0, until a name comes again
// or an Instant happens.
func (r *Recording) opening() int {
	seen := make([]bool, len(r.Tracks))
	for i, e := range r.Events {
		if e.Time > 0 || seen[e.Track] || r.Tracks[e.Track].Kind == Instant {
			return i
		}
		seen[e.Track] = true
	}
	return len(r.Events)
}

// Origin returns the line of Go code that first recorded a track, if any did.
func (r *Recording) Origin(track int) source.Pos {
	first := slices.IndexFunc(r.Events, func(e Event) bool { return e.Track == track })
	if first < 0 {
		return source.Pos{}
	}
	return Place(r.Events[first].Caller)
}

// Place returns the line of Go code that a program counter from runtime.Callers stands for. As in
// the output of go test, the file has no folder.
func Place(caller uintptr) source.Pos {
	if caller == 0 {
		return source.Pos{}
	}
	frame, _ := runtime.CallersFrames([]uintptr{caller}).Next()
	return source.Pos{File: path.Base(frame.File), Line: frame.Line}
}

var second = exact.Int(int64(time.Second))

// Seconds returns a duration as a model keeps it.
func Seconds(d time.Duration) exact.Number { return exact.Ratio(int64(d), int64(time.Second)) }
