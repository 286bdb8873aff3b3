package tatest_test

import (
	"sync"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

// These bugs show only after many well-timed actions.
const (
	agesEarly     bug = "the maximum age is a millisecond short"
	agesOnce      bug = "only the first session has a maximum age"
	probesForEver bug = "the maximum age is ignored while probing"
	pingRenews    bug = "the last ping renews the age"
	openRenews    bug = "opening an open session renews its age"
)

type session struct {
	bug bug
	rec *tatest.Recorder

	mutex         sync.Mutex
	isOpen        bool
	pings, rounds int
	idle, born    time.Time
	timer         *time.Timer
}

// do makes a change, and sets the timer for what is due next.
func (s *session) do(change func()) func() {
	return func() {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		change()
		if s.timer != nil {
			s.timer.Stop()
		}
		if s.isOpen {
			s.timer = time.AfterFunc(min(time.Until(s.idle), s.left()), s.do(s.wake))
		}
	}
}

func (s *session) left() time.Duration {
	switch {
	case s.bug == agesOnce && s.rounds > 1, s.bug == probesForEver && s.pings > 0:
		return time.Hour
	case s.bug == agesEarly:
		return 10*time.Minute - time.Millisecond - time.Since(s.born)
	}
	return 10*time.Minute - time.Since(s.born)
}

func (s *session) wake() {
	if s.left() <= 0 || s.pings == 3 {
		s.isOpen = false
		s.rec.Event("S.expire")
		return
	}
	s.pings++
	s.idle = time.Now().Add(5 * time.Second)
	s.rec.Event("S.ping")
	if s.bug == pingRenews && s.pings == 3 {
		s.born = time.Now()
	}
}

func (s *session) touch() {
	s.pings = 0
	s.idle = time.Now().Add(30 * time.Second)
}

func (s *session) open() {
	if !s.isOpen || s.bug == openRenews {
		s.born = time.Now()
	}
	if !s.isOpen {
		s.isOpen = true
		s.rounds++
		s.touch()
	}
}

func sessionWith(planted bug) starter {
	return func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		s := &session{bug: planted, rec: rec}
		return tatest.Actions{"S.open": s.do(s.open), "S.touch": s.do(s.touch), "S.close": s.do(func() { s.isOpen = false })}
	}
}

// mustCatch wants a failure whose schedule fails again, and returns that.
func mustCatch(t *testing.T, path string, start starter, options ...tatest.Option) string {
	t.Helper()
	var found, again heard
	tatest.Drive(&found, path, start, options...)
	if found.failure == "" {
		t.Fatalf("the bug is missed:%s", found.log)
	}
	tatest.Drive(&again, path, start, tatest.WithSchedule(found.schedule()))
	mustSay(t, again.failure, "the recording violates the model")
	return found.schedule()
}

func TestDriveKeepsASessionAliveToItsMaximumAge(t *testing.T) {
	const path = "testdata/session.yaml"
	bugs := []bug{pingRenews}
	if *driveSeeds > 1 {
		bugs = append(bugs, agesOnce, agesEarly, probesForEver, openRenews)
	}
	for seed := range *driveSeeds {
		for _, planted := range bugs {
			t.Run(string(planted), func(t *testing.T) { mustCatch(t, path, sessionWith(planted), tatest.WithSeed(seed)) })
		}
		var h heard
		tatest.Drive(&h, path, sessionWith(""), tatest.WithSeed(seed), tatest.WithRuns(15))
		mustSay(t, h.log, "8 of the test's 8, and 5 of the code's 5", "just after: S.age == 10m0s")
	}
}

// The model leaves the time of the answer open, so no route that is fixed in advance can be followed.
func TestDriveFindsANewRouteWhenTheCodeChooses(t *testing.T) {
	path := modelFile(t, "link.yaml", `
automata:
  L:
    clocks: [x, age]
    locations: {down: , up: {invariant: x <= 1s && age <= 30s}, asked: {invariant: x <= 500ms && age <= 30s}}
    transitions:
      - {name: dial, from: down, to: up, do: x = 0; age = 0}
      - {name: ask, from: up, to: asked, do: x = 0}
      - {name: answer, from: asked, to: up, do: x = 0}
      - {name: drop, from: up, to: down, guard: x == 1s}
      - {name: drop, from: [up, asked], to: down, guard: age == 30s}`)
	var h heard
	tatest.Drive(&h, path, func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		var mutex sync.Mutex
		var next, end *time.Timer
		var after func(time.Duration, string) *time.Timer
		after = func(d time.Duration, event string) *time.Timer {
			return time.AfterFunc(d, func() {
				mutex.Lock()
				defer mutex.Unlock()
				rec.Event(event)
				next.Stop()
				if event == "L.answer" {
					next = after(time.Second, "L.drop")
				} else {
					end.Stop()
				}
			})
		}
		return tatest.Actions{
			"L.dial": func() {
				mutex.Lock()
				defer mutex.Unlock()
				next = after(time.Second, "L.drop")
				end = after(30*time.Second, "L.drop")
			},
			"L.ask": func() {
				mutex.Lock()
				defer mutex.Unlock()
				next.Stop()
				next = after(73*time.Millisecond+7, "L.answer")
			},
		}
	}, tatest.WithRuns(8))
	mustSay(t, h.log+h.failure, "just after: L.age == 30s")
}

func TestDriveFillsALargeBatchTwice(t *testing.T) {
	path := modelFile(t, "batch.yaml", `
semantics: interleaved
automata:
  B:
    variables: {n: 0..100}
    locations: {filling: , full: {urgent: true}}
    transitions:
      - {name: add, from: filling, guard: n < 99, do: n++}
      - {name: add, from: filling, to: full, guard: n == 99}
      - {name: flush, from: full, to: filling, do: n = 0}`)
	schedule := mustCatch(t, path, func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		added := 0
		return tatest.Actions{"B.add": func() {
			added++
			if added == 100 || added == 201 {
				rec.Event("B.flush")
			}
		}}
	}, tatest.WithRuns(2))
	mustSay(t, schedule, "200x(B.add)")
}

func TestDriveSaysWhyItLeftAGap(t *testing.T) {
	path := modelFile(t, "gaps.yaml", `
semantics: interleaved
automata:
  A:
    variables: {n: 0..2}
    locations: {idle: , asked: {urgent: true}}
    transitions:
      - {name: ask, from: idle, to: asked}
      - {name: grant, from: asked, to: idle}
      - {name: grant, from: asked, to: idle, guard: n == 0, do: n = 0}
      - {name: wake, from: idle, guard: n == 2}`)
	start := func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		return tatest.Actions{"A.ask": func() { rec.Event("A.grant") }}
	}
	var one, many heard
	tatest.Drive(&one, path, start, tatest.WithRuns(1))
	mustSay(t, one.log, "(gaps.yaml:11). The runs ended before they got there. Give more with WithRuns")
	tatest.Drive(&many, path, start, tatest.WithRuns(8))
	mustSay(t, many.log, "(gaps.yaml:11). A search of the model found no way there", "(gaps.yaml:10). The model has a way there")
}
