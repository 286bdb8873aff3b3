package tatest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

type starter = func(*testing.T, *tatest.Recorder) tatest.Actions

func modelFile(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustSay(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(words(text), part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

// whileOpen is a right breaker, except that a success while it is open does something more.
func whileOpen(more func(t *testing.T)) starter {
	return func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
		b := &breaker{changed: func(state string) { rec.Enter("Breaker", state) }}
		return tatest.Actions{
			"Breaker.fail": func() { b.call(false) },
			"Breaker.succeed": func() {
				b.call(true)
				b.mutex.Lock()
				isOpen := b.state == "open"
				b.mutex.Unlock()
				if isOpen {
					more(t)
				}
			},
		}
	}
}

func TestDriveNeverHangs(t *testing.T) {
	const shortest = "Breaker.fail Breaker.fail Breaker.fail Breaker.succeed"
	tick := func() {
		for range time.Tick(time.Second) {
		}
	}
	for says, more := range map[string]func(*testing.T){
		"the action Breaker.succeed panics: no":           func(*testing.T) { panic("no") },
		"Breaker.succeed blocks for ever: it has not":     func(*testing.T) { select {} },
		"[chan receive] tatest_test.TestDriveNeverHangs.": func(*testing.T) { tick() },
		"a goroutine outlives its run":                    func(*testing.T) { go tick() },
		"started by tatest_test.TestDriveNeverHangs":      func(*testing.T) { go func() { select {} }() },
		"Breaker.succeed fails its *testing.T":            func(t *testing.T) { t.Fatal("no") },
		"the end of the run fails":                        func(t *testing.T) { t.Cleanup(t.Fail) },
		"the end of the run panics: deadlock":             func(t *testing.T) { t.Cleanup(func() { select {} }) },
		"ends its goroutine":                              func(t *testing.T) { t.Skip() },
	} {
		var h heard
		tatest.Drive(&h, breakerModel, whileOpen(more))
		mustSay(t, h.failure, says)
		if h.schedule() != shortest {
			t.Errorf("want the shortest schedule in:%s", h.failure)
		}
	}
}

func TestDriveGivesUpOnAMutex(t *testing.T) {
	var h heard
	var held sync.Mutex
	held.Lock()
	const schedule = "Breaker.fail Breaker.fail Breaker.fail Breaker.succeed"
	tatest.Drive(&h, breakerModel, whileOpen(func(*testing.T) { held.Lock() }), tatest.WithSchedule(schedule), tatest.WithTimeout(2*time.Second))
	mustSay(t, h.failure, "Breaker.succeed blocks for ever: it is not idle after 2s", "sync.Mutex.Lock", schedule)
}

func TestDriveLetsCodeTakeItsTime(t *testing.T) {
	tatest.Drive(t, breakerModel, whileOpen(func(t *testing.T) {
		go func() { <-t.Context().Done() }()
		go time.Sleep(100 * time.Second)
		time.Sleep(7 * time.Second)
	}), tatest.WithRuns(4))
}

func TestDriveRepeatsItself(t *testing.T) {
	calls := func(seed int64) (all []string) {
		tatest.Drive(new(heard), breakerModel, func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
			all = append(all, "start")
			actions := breakerWith("")(t, rec)
			for name, action := range actions {
				actions[name] = func() {
					all = append(all, fmt.Sprint(time.Now().UnixNano(), name))
					action()
				}
			}
			return actions
		}, tatest.WithSeed(seed), tatest.WithRuns(3))
		return all
	}
	first := calls(1)
	if !slices.Equal(first, calls(1)) || slices.Equal(first, calls(2)) || strings.Count(fmt.Sprint(first), "start") != 3 {
		t.Error("the seed alone must decide the three runs")
	}
}

func TestDriveSaysWhatItCovered(t *testing.T) {
	var whole, part heard
	tatest.Drive(&whole, breakerModel, breakerWith(""), tatest.WithRuns(1))
	mustSay(t, whole.log, "7 of the test's 7, and 1 of the code's 1", "just after: Breaker.x == 1m0s", "recovers, has-a-cause",
		"the occurrences of Breaker.cool; the changes of Breaker.failures")
	tatest.Drive(&part, breakerModel, breakerWith(""), tatest.WithSchedule("Breaker.fail 1s"))
	mustSay(t, part.log, "Never run: Breaker.succeed", "Never taken: Breaker.cool: open -> probing (breaker.yaml:", "No action ran just before, at or just after")
}

func TestDriveReachesWhatChanceWouldNot(t *testing.T) {
	path := modelFile(t, "lock.yaml", `
automata:
  Lock:
    variables: {n: 0..8}
    locations: [shut, open]
    transitions:
      - {name: a, from: shut, guard: n < 8, do: "n = n % 3 == 0 ? n + 1 : 0"}
      - {name: b, from: shut, guard: n < 8, do: "n = n % 3 == 1 ? n + 1 : 0"}
      - {name: c, from: shut, guard: n < 8, do: "n = n % 3 == 2 ? n + 1 : 0"}
      - {name: pull, from: shut, to: open, guard: n == 8}`)
	var h heard
	tatest.Drive(&h, path, func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		return tatest.Actions{"Lock.a": func() {}, "Lock.b": func() {}, "Lock.c": func() {}, "Lock.pull": func() { rec.Enter("Lock", "open") }}
	}, tatest.WithRuns(1))
	mustSay(t, h.log, "4 of the test's 4")
}

func TestDriveRefusesAnEmptyPass(t *testing.T) {
	var silent, idle heard
	tatest.Drive(&silent, breakerModel, breakerWith(neverTrips), tatest.WithRuns(2))
	mustSay(t, silent.failure, "only vacuously", "The code recorded nothing")
	path := modelFile(t, "shy.yaml", `
signals: [ready]
automata: {A: {locations: [a], transitions: [{name: go, from: a, guard: ready}]}}`)
	tatest.Drive(&idle, path, func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
		rec.Enter("A", "a")
		return tatest.Actions{"A.go": func() {}}
	}, tatest.AllowVacuous(), tatest.WithRuns(2))
	mustSay(t, idle.failure, "No action ran", "Never run: A.go")
}

// The first system never says anything, which only the second shows to be wrong.
func TestDriveWatchesANameInEveryRun(t *testing.T) {
	runs := 0
	var found, again heard
	tatest.Drive(&found, breakerModel, func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
		runs++
		if runs == 2 {
			return breakerWith("")(t, rec)
		}
		return breakerWith(neverTrips)(t, rec)
	}, tatest.WithRuns(2))
	mustSay(t, found.failure, `"Breaker.fail Breaker.fail Breaker.fail watch:Breaker"`)
	tatest.Drive(&again, breakerModel, breakerWith(neverTrips), tatest.WithSchedule(found.schedule()))
	mustSay(t, again.failure, "only if with it Breaker enters open")
}

func TestDriveMeetsTheDeadlinesOfTheTest(t *testing.T) {
	path := modelFile(t, "dog.yaml", `
semantics: interleaved
automata:
  Owner:
    clocks: [x]
    locations: {home: {invariant: x < 1s}}
    transitions: [{name: feed, from: home, do: x = 0}]
  Dog:
    locations: [quiet, loud]
    transitions: [{from: quiet, to: loud}]`)
	tatest.Drive(t, path, func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
		rec.Enter("Dog", "quiet")
		hunger := time.AfterFunc(time.Second, func() { t.Error("it was not fed") })
		return tatest.Actions{"Owner.feed": func() { hunger.Reset(time.Second) }}
	}, tatest.WithRuns(6))
}

func TestDriveChecksPropertiesAndReplaysCounterexamples(t *testing.T) {
	net, err := spec.Load(breakerModel)
	if err != nil {
		t.Fatal(err)
	}
	const formula = "G (Breaker.cool -> G[0,1s] !Breaker.open)"
	result, err := tatest.Check(t.Context(), net, formula)
	if err != nil || result.Verdict != tatest.Violated {
		t.Fatal(result, err)
	}
	tatest.Drive(t, net, breakerWith(""), tatest.WithReplay(result.Trace))
	net.Properties = append(net.Properties, spec.Property{Name: "rests", Formula: formula})
	for _, option := range []tatest.Option{nil, tatest.WithReplay(result.Trace)} {
		var h heard
		tatest.Drive(&h, net, breakerWith(""), option)
		mustSay(t, h.failure, "violates rests: "+formula, "Breaker.fail Breaker.fail Breaker.fail 1m")
	}
}

func TestDriveOverANetwork(t *testing.T) {
	for delay, says := range map[time.Duration]string{
		2 * time.Millisecond:  "",
		20 * time.Millisecond: "",
		1 * time.Millisecond:  "A message on net takes at least 1ms (ping.yaml:6). It is 1ms too early",
		23 * time.Millisecond: "takes at most 10ms (ping.yaml:6). The silence is 3ms too long",
	} {
		var h heard
		tatest.Drive(&h, "../testdata/protocols/ping.yaml", func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
			return tatest.Actions{"Client.ask": func() { time.AfterFunc(delay, func() { rec.Event("Client.hear") }) }}
		}, tatest.WithRuns(2))
		mustSay(t, h.failure, says)
		if says == "" && h.failure != "" || strings.Contains(h.failure+h.log, "slot") {
			t.Errorf("with a delay of %s:%s%s", delay, h.failure, h.log)
		}
	}
}

func TestDriveMistakes(t *testing.T) {
	right := breakerWith("")
	with := func(change func(*tatest.Recorder, tatest.Actions)) starter {
		return func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
			actions := right(t, rec)
			change(rec, actions)
			return actions
		}
	}
	for _, c := range []struct {
		start  starter
		option tatest.Option
		says   string
	}{
		{nil, nil, "is nil"},
		{func(*testing.T, *tatest.Recorder) tatest.Actions { return nil }, nil, "there are no actions"},
		{func(*testing.T, *tatest.Recorder) tatest.Actions { panic("no") }, nil, "starts the system panics: no"},
		{with(func(_ *tatest.Recorder, a tatest.Actions) { a["Breaker.fial"] = func() {} }), nil, `did you mean "Breaker.fail"`},
		{with(func(_ *tatest.Recorder, a tatest.Actions) { a["Breaker.fail"] = nil }), nil, "Breaker.fail is nil"},
		{with(func(rec *tatest.Recorder, _ tatest.Actions) { rec.Stop() }), nil, "leave that to Drive"},
		{with(func(rec *tatest.Recorder, _ tatest.Actions) { rec.At(0).Event("a") }), nil, "use At for all"},
		{with(func(rec *tatest.Recorder, _ tatest.Actions) { rec.Enter("Breaker", "shut") }), nil, "has no location shut"},
		{right, tatest.WithRuns(0), "at least 1"},
		{right, tatest.WithReplay(nil), "given no run"},
		{right, tatest.WithSchedule("Breaker.fail 5"), "5, which is no pause and no action"},
		{right, tatest.WithSchedule("1s"), "No action ran"},
		{right, tatest.WithSchedule("Breaker.fail watch:Nobody"), "watches Nobody"},
		{right, tatest.WithSemantics(spec.Simultaneous), "semantics: interleaved"},
		{with(func(_ *tatest.Recorder, a tatest.Actions) { a["Breaker.cool"] = func() {} }), tatest.WithSchedule("Breaker.cool"), "does not allow Breaker.cool at t=0"},
	} {
		var h heard
		tatest.Drive(&h, breakerModel, c.start, c.option)
		mustSay(t, h.failure, c.says)
	}
	synctest.Test(t, func(t *testing.T) {
		var h heard
		tatest.Drive(&h, breakerModel, right)
		mustSay(t, h.failure, "outside any")
	})
}

func TestDriveKeepsEveryExplanation(t *testing.T) {
	path := modelFile(t, "coin.yaml", `
automata:
  Coin:
    clocks: [x]
    locations: {air: {invariant: x <= 1s}, up: , down: }
    transitions:
      - {from: air, to: up}
      - {from: air, to: down}
      - {name: look, from: [up, down]}
      - {name: heads, from: up}
      - {name: tails, from: down}`)
	for _, side := range []string{"Coin.heads", "Coin.tails"} {
		// The side is watched from the start, or its first event would have the monitor start again.
		tatest.Drive(t, path, func(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
			return tatest.Actions{"Coin.look": func() { rec.Event(side) }}
		}, tatest.WithSchedule("2s Coin.look watch:"+side))
	}
}
