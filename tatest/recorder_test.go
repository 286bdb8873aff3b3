package tatest_test

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

// play records a script such as "on=true 2s n=3 Lamp>lit 1s", in which a duration is a sleep.
func play(t *testing.T, script string) (rec *tatest.Recorder) {
	synctest.Test(t, func(*testing.T) {
		rec = tatest.NewRecorder()
		defer rec.Stop()
		for word := range strings.FieldsSeq(script) {
			name, value, _ := strings.Cut(word, "=")
			var number int
			if delay, err := time.ParseDuration(word); err == nil {
				time.Sleep(delay)
			} else if automaton, location, enters := strings.Cut(word, ">"); enters {
				rec.Enter(automaton, location)
			} else if _, err := fmt.Sscan(value, &number); err == nil {
				rec.SetInt(name, number)
			} else {
				rec.Set(name, value == "true")
			}
		}
	})
	return rec
}

func TestFormulasOnRecordings(t *testing.T) {
	const answered = "G (a -> F[0,2s] b)"
	for _, c := range []struct {
		why, script, formula string
		want                 tatest.Verdict
		open                 int
	}{
		{"an answer at the deadline is in time", "1s a=true a=false 2s b=true 1s", answered, tatest.Holds, 0},
		{"one a nanosecond later is not", "1s a=true a=false 2s 1ns b=true 1s", answered, tatest.Violated, 0},
		{"each late trigger is open", "a=true b=true a=false b=false 5s a=true a=false 1s a=true a=false", answered, tatest.Holds, 2},
		{"more could happen at the last instant", "a=true b=true a=false b=false 5s a=true a=false 2s", answered, tatest.Holds, 1},
		{"no trigger", "a=false b=true 5s", answered, tatest.Vacuous, 0},
		{"no trigger in the interval", "a=true b=true 1s a=false 5s", "G[2s,3s] (a -> b)", tatest.Vacuous, 0},
		{"no trigger for one instance", "a[1]=true a[2]=false b=true 1s", "G forall (i in 1..2) a[i] -> b", tatest.Vacuous, 0},
		{"the only trigger is never answered", "a=true b=false 1s", answered, tatest.Vacuous, 1},
		{"a response for ever needs only its trigger", "1s b=true a=true 1s", "G (a -> G b)", tatest.Holds, 1},
		{"nothing could refute this", "b=false 5s", "F b", tatest.Vacuous, 1},
		{"it has not begun to settle", "b=true 1s b=false 4s", "F G b", tatest.Vacuous, 1},
		{"it has settled so far", "b=false 1s b=true 4s", "F G b", tatest.Holds, 1},
		{"it could still come true, later", "b=false 9s", "F H[0,5s] b", tatest.Vacuous, 1},
		{"the interval lies after the end", "b=true 1s", "G[2s,3s] b", tatest.Vacuous, 0},
		{"a violation outranks vacuity", "a=false b=false 1s", "G (a -> b) && G b", tatest.Violated, 0},
		{"an exact delay", "1s a=true a=false 2s b=true b=false 1s", "G (a -> F[2s,2s] b)", tatest.Holds, 0},
		{"an inexact one", "1s a=true a=false 1s b=true b=false 2s", "G (a -> F[2s,2s] b)", tatest.Violated, 0},
		{"a bound finer than a nanosecond", "333333334ns b=true", "F[0,1s/3] b", tatest.Violated, 0},
		{"a state that lasts no time is seen", "a=true 1s b=true a=false 1s", "G !(a && b)", tatest.Violated, 0},
		{"the other order has no such state", "a=true 1s a=false b=true 1s", "G !(a && b)", tatest.Holds, 0},
		{"the first events are one state", "a=true b=true n=2 L>on 1s", "G (a && b && n == 2 && L.on)", tatest.Holds, 0},
		{"until a name comes again", "a=true a=false b=true 1s", "G !(a && b)", tatest.Holds, 0},
		{"a later name is not backdated", "1s a=true n=2 L>on", "G[0,1s) (!a && n == 0 && !L.on)", tatest.Holds, 0},
		{"members and computed indices", "P[1]>on P[2]>on P[1].n=2 P[2].n=1 1s", "G P[P[1].n].n == 1", tatest.Holds, 0},
		{"a constant", "1s b=true", "F[0,T] b && N == 2", tatest.Holds, 0},
		{"a division by zero", "n=1 1s n=0 1s", "G 2/n > 0", tatest.Fault, 0},
		{"one that is guarded", "n=1 1s n=0 1s", "G (n == 0 || 2/n > 0)", tatest.Holds, 0},
	} {
		result, err := play(t, c.script).Check(t.Context(), c.formula, tatest.WithConstant("T", time.Second), tatest.WithConstant("N", 2))
		if err != nil {
			t.Errorf("%s: %v", c.why, err)
		} else if result.Verdict != c.want || result.Open != c.open || result.Engine != "recording" {
			t.Errorf("%s: want %s with %d open, got %d open and:\n%s", c.why, c.want, c.open, result.Open, result)
		} else if err := result.WriteHTML(io.Discard); err != nil {
			t.Errorf("%s: %v", c.why, err)
		}
	}
}

func TestMistakesWithRecordings(t *testing.T) {
	for _, c := range []struct{ script, formula, want string }{
		{"1s", "G true", "nothing was recorded"},
		{"leader=true", "G leder", `did you mean "leader"`},
		{"a=true", "F[0,TIMEOUT] a", "WithConstant"},
		{"a=true", "F[0,300] a", "has no unit"},
		{"a=true", " ", "the formula is empty"},
		{"a=true", "G !timelock", "ask that of the model"},
		{"L>on", "G !L.off", "only the locations that were entered"},
		{"a[1]=true a[3]=true", "G a[2]", "never recorded"},
		{"a[1]=true a[9000000]=true", "G a[1]", "closer together"},
		{"a=true a=1", "G a", "a is recorded as a number here and as a Boolean before"},
		{"a=true a[1]=true", "G a", "a is used in two ways"},
		{"L>on L.on=true", "G L.on", "L.on is used in two ways"},
		{"a-b=true", "G true", "not a name"},
		{"L>a-b", "G true", "not a location"},
		{"n=9223372036854775807", "G n > 0", "more than 61 bits"},
	} {
		if _, err := play(t, c.script).Check(t.Context(), c.formula); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s on %s: want an error with %q, got %v", c.formula, c.script, c.want, err)
		}
	}
}

func TestAMistakeNamesTheCallThatMadeIt(t *testing.T) {
	rec := tatest.NewRecorder()
	_, _, line, _ := runtime.Caller(0)
	rec.Set("not a name", true)
	if _, err := rec.Check(t.Context(), "G true"); err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("recorder_test.go:%d: ", line+1)) {
		t.Error(err)
	}
}

func TestAMisusedRecorderNeverPasses(t *testing.T) {
	running, madeOutside, zero := tatest.NewRecorder(), tatest.NewRecorder(), &tatest.Recorder{}
	var stoppedOutside *tatest.Recorder
	synctest.Test(t, func(*testing.T) {
		stoppedOutside = tatest.NewRecorder()
		stoppedOutside.Set("a", true)
		madeOutside.Set("a", true)
		madeOutside.Stop()
	})
	stoppedOutside.Stop()
	running.Set("a", true)
	zero.Set("a", true)
	zero.Stop()
	for rec, want := range map[*tatest.Recorder]string{
		running: "call Stop", madeOutside: "inside one bubble", stoppedOutside: "inside one bubble", zero: "NewRecorder", nil: "is nil",
	} {
		if _, err := rec.Check(t.Context(), "F a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want an error with %q, got %v", rec, want, err)
		}
	}
}

func TestGoroutinesShareARecorder(t *testing.T) {
	rec := tatest.NewRecorder()
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			for n := range 100 {
				rec.SetInt(fmt.Sprintf("n[%d]", i), n)
			}
		})
	}
	group.Wait()
	rec.Stop()
	rec.SetInt("n[0]", 0) // too late to count
	result, err := rec.Check(t.Context(), "forall (i in 0..7, k in 0..99) F (n[i] == k && H n[i] <= k)")
	if err != nil || result.Verdict != tatest.Holds || !strings.Contains(rec.String(), "800 events") {
		t.Fatal(rec, result, err)
	}
}

func TestAFailureInALongRecordingShowsOnlyItsSurroundings(t *testing.T) {
	quick := strings.Repeat("a=true 1s a=false 1s ", 2000)
	rec := play(t, quick+"a=true 3s a=false "+quick)
	result, err := rec.Check(t.Context(), "G (a -> F[0,2s] !a)")
	if err != nil || result.Verdict != tatest.Violated || len(result.Trace.Steps) > 1500 || !strings.Contains(result.Reason, "t=1h6m40s a holds") {
		t.Fatal(result, err)
	}
}

func TestAViolationNeedsNoTrace(t *testing.T) {
	rec := play(t, strings.Repeat("a=true 1s a=false 1s ", 30_000)+"b=true")
	result, err := rec.Check(t.Context(), "G (b -> H !a)")
	if err != nil || result.Verdict != tatest.Violated || result.Trace != nil || !strings.Contains(result.Reason, "first fails at t=16h40m0s") {
		t.Fatal(result, err)
	}
}

func TestReachingAStateInARecording(t *testing.T) {
	rec := play(t, strings.Repeat("a=true 1s a=false 1s ", 400)+"n=1 n=2 n=0 1s")
	for state, want := range map[string]string{"n == 2": "At t=13m20s n == 2 holds", "a": "At t=0 a holds", "n == 2 && a": "at no time"} {
		result, err := rec.CheckReach(t.Context(), state)
		if err != nil || !strings.Contains(result.Reason, want) || (result.Verdict == tatest.Holds) != (result.Trace != nil) {
			t.Errorf("want %q, got %s and the error %v", want, result, err)
		}
	}
}

func TestACancelledCheckOfARecordingIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if result, err := play(t, "a=true 1s").Check(ctx, "G a"); err != nil || result.Verdict != tatest.Unknown {
		t.Fatal(result, err)
	}
}

func ExampleRecorder() {
	rec := tatest.NewRecorder()
	rec.Set("locked", true)
	rec.SetInt("writes", 1)
	rec.Set("locked", false)
	rec.Stop()

	result, err := rec.Check(context.Background(), "G (writes > 0 -> O locked)")
	fmt.Println(result.Verdict, err)
	// Output: holds <nil>
}

func BenchmarkRecordAMillionEvents(b *testing.B) {
	for b.Loop() {
		rec := tatest.NewRecorder()
		for i := range 1_000_000 {
			rec.Set("a", i%2 == 0)
		}
	}
}

func BenchmarkCheckAMillionEvents(b *testing.B) {
	rec := tatest.NewRecorder()
	for i := range 500_000 {
		rec.Set("request", i%2 == 0)
		rec.Set("reply", i%2 == 0)
	}
	rec.Stop()
	for b.Loop() {
		if result, err := rec.Check(b.Context(), "G (request -> F[0,10s] reply)"); err != nil || result.Verdict != tatest.Holds {
			b.Fatal(result, err)
		}
	}
}
