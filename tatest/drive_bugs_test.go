package tatest_test

import (
	"flag"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

var driveSeeds = flag.Int64("drive-seeds", 1, "how many seeds each planted bug is looked for with")

const breakerModel, limiterModel = "../testdata/protocols/breaker.yaml", "testdata/limiter.yaml"

// bug is a mistake that has been planted, or empty.
type bug string

const (
	tripsEarly    bug = "trips after two failures"
	tripsLate     bug = "trips after four failures"
	coolsEarly    bug = "a timer a millisecond early"
	restartsTimer bug = "a call restarts the timer"
	keepsFailures bug = "failures survive a success"
	keepsCount    bug = "a failure while open counts after it closes"
	secondRound   bug = "the second opening is a millisecond longer"
	overfills     bug = "a long rest gives a token too many"
	losesTime     bug = "a refill drops the rest of its period"
	missesEdge    bug = "> for >= at the very end of a period"

	neverTrips bug = "never trips"
)

// breaker tells of its state only when that changes.
type breaker struct {
	bug     bug
	changed func(state string)

	mutex              sync.Mutex
	state              string
	failures, openings int
	timer              *time.Timer
}

func (b *breaker) enter(state string) {
	b.state = state
	b.changed(state)
}

func (b *breaker) open() {
	b.failures = 0
	b.openings++
	timeout := time.Minute
	if b.bug == coolsEarly {
		timeout -= time.Millisecond
	}
	if b.bug == secondRound && b.openings == 2 {
		timeout += time.Millisecond
	}
	b.enter("open")
	b.timer = time.AfterFunc(timeout, func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.enter("probing")
	})
}

func (b *breaker) call(succeeds bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	trip := map[bug]int{tripsEarly: -1, tripsLate: +1, neverTrips: 1e9}[b.bug] + 3
	switch {
	case b.state == "open" && b.bug == restartsTimer:
		b.timer.Reset(time.Minute)
	case b.state == "open" && b.bug == keepsCount && !succeeds:
		b.failures = 1
	case b.state == "open":
	case b.state == "probing" && succeeds:
		b.enter("closed")
	case succeeds && b.bug != keepsFailures:
		b.failures = 0
	case succeeds:
	case b.state == "probing" || b.failures+1 >= trip:
		b.open()
	default:
		b.failures++
	}
}

func breakerWith(planted bug) func(*testing.T, *tatest.Recorder) tatest.Actions {
	return func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		b := &breaker{bug: planted, changed: func(state string) { rec.Enter("Breaker", state) }}
		return tatest.Actions{
			"Breaker.succeed": func() { b.call(true) },
			"Breaker.fail":    func() { b.call(false) },
		}
	}
}

// limiter has no timer. It works out its tokens when it is called.
type limiter struct {
	bug    bug
	tokens int
	since  time.Time
}

func (l *limiter) allow() bool {
	const burst, every = 5, 100 * time.Millisecond
	elapsed := time.Since(l.since)
	if l.bug == missesEdge {
		elapsed--
	}
	periods := elapsed / every
	l.tokens += int(periods)
	l.since = l.since.Add(periods * every)
	if l.bug == losesTime && periods > 0 {
		l.since = time.Now()
	}
	if l.tokens >= burst {
		l.since = time.Now()
		l.tokens = min(l.tokens, burst+map[bug]int{overfills: 1}[l.bug])
	}
	if l.tokens == 0 {
		return false
	}
	l.tokens--
	return true
}

func limiterWith(planted bug) func(*testing.T, *tatest.Recorder) tatest.Actions {
	return func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		l := &limiter{bug: planted, tokens: 5, since: time.Now()}
		return tatest.Actions{"Limiter.call": func() {
			if l.allow() {
				rec.Event("Limiter.allow")
			} else {
				rec.Event("Limiter.deny")
			}
		}}
	}
}

// heard is a test that keeps what it is told.
type heard struct{ log, failure string }

func (h *heard) Helper()                           {}
func (h *heard) Logf(format string, args ...any)   { h.log += fmt.Sprintf(format, args...) }
func (h *heard) Errorf(format string, args ...any) { h.failure += fmt.Sprintf(format, args...) }

// schedule returns the one that a failure prints.
func (h *heard) schedule() string {
	_, rest, _ := strings.Cut(h.failure, `tatest.WithSchedule("`)
	return strings.TrimSuffix(rest, `")`)
}

func TestDriveCatchesThePlantedBugs(t *testing.T) {
	for _, c := range []struct {
		bug   bug
		model string
		steps int // at most, after shrinking
		says  string
	}{
		{tripsEarly, breakerModel, 2, "needs failures == TRIP - 1 and a Breaker.fail of its own"},
		{tripsLate, breakerModel, 4, "only if with it Breaker enters open"},
		{coolsEarly, breakerModel, 4, "It is 1ms too early"},
		{restartsTimer, breakerModel, 6, "only while x <= TIMEOUT"},
		{keepsFailures, breakerModel, 4, "Breaker enters open"},
		{keepsCount, breakerModel, 8, "Breaker enters open"},
		{secondRound, breakerModel, 6, "The silence is 1ms too long"},
		{overfills, limiterModel, 9, "Limiter.allow happens"},
		{losesTime, limiterModel, 14, "Limiter.deny happens"},
		{missesEdge, limiterModel, 8, "Limiter.deny happens"},
	} {
		t.Run(string(c.bug), func(t *testing.T) {
			start := breakerWith(c.bug)
			if c.model == limiterModel {
				start = limiterWith(c.bug)
			}
			for seed := range *driveSeeds {
				var found, again heard
				tatest.Drive(&found, c.model, start, tatest.WithSeed(seed))
				if found.failure == "" {
					t.Errorf("seed %d misses it:%s", seed, found.log)
					continue
				}
				if seed == 0 && (!strings.Contains(words(found.failure), c.says) || len(strings.Fields(found.schedule())) > c.steps) {
					t.Errorf("want %q and at most %d steps, got%s", c.says, c.steps, found.failure)
				}
				t.Logf("seed %d: %s", seed, found.schedule())
				tatest.Drive(&again, c.model, start, tatest.WithSchedule(found.schedule()))
				explanation, _, _ := strings.Cut(found.failure, "Found with seed")
				if !strings.HasPrefix(again.failure, explanation) {
					t.Errorf("seed %d finds%s\nbut its schedule gives%s", seed, found.failure, again.failure+again.log)
				}
			}
		})
	}
}

func TestDrivePassesCodeWithoutABug(t *testing.T) {
	for seed := range *driveSeeds {
		tatest.Drive(t, breakerModel, breakerWith(""), tatest.WithSeed(seed))
		tatest.Drive(t, limiterModel, limiterWith(""), tatest.WithSeed(seed), tatest.WithRuns(20))
	}
}

func BenchmarkDrive(b *testing.B) {
	for b.Loop() {
		var h heard
		tatest.Drive(&h, breakerModel, breakerWith(""))
		if h.failure != "" {
			b.Fatal(h.failure)
		}
	}
}
