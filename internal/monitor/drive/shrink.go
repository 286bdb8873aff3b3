package drive

import (
	"errors"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/monitor/bubble"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// Shrinking ends after so many runs, or so many steps in all of them.
const (
	maxAttempts = 2000
	maxPlayed   = 25_000
)

// shrinker looks for a shorter schedule on which the code fails in the same way.
type shrinker struct {
	*campaign
	best     *Failure
	attempts int
	played   int
}

// shrink returns a failure like f with as few steps and as round pauses as it can find.
func (c *campaign) shrink(f *Failure) *Failure {
	if f == nil || c.isStuck || f.Query == nil && !errors.As(f.Err, new(*bubble.Crash)) {
		return f
	}
	s := &shrinker{campaign: c, best: f}
	// Code with a race may need a few tries.
	for tries := 0; s.best == f && tries < 5; tries++ {
		s.try(f.Schedule.Steps)
	}
	if s.best == f {
		f.Flaky = s.goesOn()
		return f
	}
	s.hurry()
	for before := -1; before != s.length(); {
		before = s.length()
		s.drop()
		s.round()
	}
	s.unwatch()
	s.best.Run = f.Run
	return s.best
}

func (s *shrinker) goesOn() bool {
	return s.attempts < maxAttempts && s.played < maxPlayed && !s.isStuck && s.ctx.Err() == nil
}

// length counts the steps that are worth shrinking. A recording that does not conform gets a silence
// at its end, so that it shows how late a late move comes; that stops by itself at the first change.
func (s *shrinker) length() int {
	steps := s.best.Schedule.Steps
	if s.best.Query == s.Model && len(steps) > 0 && steps[len(steps)-1].Input == "" {
		return len(steps) - 1
	}
	return len(steps)
}

// try keeps some steps if they fail as the best do.
func (s *shrinker) try(steps ...[]Step) bool {
	if !s.goesOn() {
		return false
	}
	s.attempts++
	if s.best.Query == s.Model {
		steps = append(steps, []Step{s.silence()})
	}
	schedule := Schedule{}.with(steps...)
	s.played += len(schedule.Steps)
	f, _ := s.makeRun(nil, false, func(r *run) error { return r.play(schedule, true) })
	if f == nil || !f.isLike(s.best) {
		return false
	}
	s.best = f
	return true
}

func (f *Failure) isLike(other *Failure) bool {
	var own, others *bubble.Crash
	if errors.As(f.Err, &own) && errors.As(other.Err, &others) {
		return own.Kind == others.Kind
	}
	return f.Query != nil && f.Query == other.Query
}

// hurry leaves out all pauses at once, since a long schedule may not get to try each.
func (s *shrinker) hurry() {
	s.try(slices.DeleteFunc(slices.Clone(s.best.Schedule.Steps), func(step Step) bool { return step.Input == "" }))
}

// drop leaves out stretches of steps, the long ones first.
func (s *shrinker) drop() {
	for size := s.length(); size > 0; size = smaller(size) {
		for from := 0; from+size <= s.length(); {
			steps := s.best.Schedule.Steps
			if !s.try(steps[:from], steps[from+size:]) && !s.tryPausesOf(from, from+size) {
				from += max(size/2, 1)
			}
		}
	}
}

// smaller halves a size, but skips none of the last few: a round of a protocol can go only as a whole.
func smaller(size int) int { return max(size/2, min(size-1, 6)) }

// tryPausesOf leaves out the inputs of a stretch, and keeps the later ones at their times.
func (s *shrinker) tryPausesOf(from, to int) bool {
	steps := s.best.Schedule.Steps
	pauses := slices.DeleteFunc(slices.Clone(steps[from:to]), func(step Step) bool { return step.Input != "" })
	return len(pauses) > 0 && len(pauses) < to-from && s.try(steps[:from], pauses, steps[to:])
}

// round makes each pause one of the model's shorter bounds, or else gives it as few digits as it can have.
func (s *shrinker) round() {
	for i := 0; i < s.length(); i++ {
		steps := s.best.Schedule.Steps
		pause := steps[i].Pause
		simpler := slices.DeleteFunc(slices.Clone(s.bounds), func(bound time.Duration) bool { return bound >= pause })
		for digits := 1; digits <= 4 && rounded(pause, digits) != pause && !slices.Contains(s.bounds, pause); digits++ {
			simpler = append(simpler, rounded(pause, digits))
		}
		for _, other := range simpler {
			if s.try(steps[:i], []Step{{Pause: other}}, steps[i+1:]) {
				break
			}
		}
	}
}

// unwatch drops the names from other runs, unless the failure needs them.
func (s *shrinker) unwatch() {
	if names := s.best.Schedule.Watched; len(names) > 0 {
		s.watched = slices.DeleteFunc(s.watched, func(t recording.Track) bool { return slices.Contains(names, t.Name) })
		s.played = 0 // this one is always worth its steps
		s.try(s.best.Schedule.Steps)
	}
}
