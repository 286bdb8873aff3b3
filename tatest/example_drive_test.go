package tatest_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// staircase is a light that goes off a minute after the latest press.
var staircase = &spec.Network{
	Name:      "staircase",
	Semantics: spec.Interleaved,
	Automata: []spec.Automaton{{
		Name:      "Light",
		Clocks:    []string{"x"},
		Locations: []spec.Location{{Name: "off"}, {Name: "on", Invariant: "x <= 60s"}},
		Transitions: []spec.Transition{
			{Name: "press", From: "off", To: "on", Do: "x = 0"},
			{Name: "press", From: "on", To: "on", Do: "x = 0"},
			{From: "on", To: "off", Guard: "x == 60s"},
		},
	}},
}

// startLight has a bug: a second press does not put the first one's timer off.
func startLight(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
	return tatest.Actions{"Light.press": func() {
		rec.Enter("Light", "on")
		time.AfterFunc(time.Minute, func() { rec.Enter("Light", "off") })
	}}
}

// printer stands in for the t of a test. It prints the lines of a failure that have a word in them.
type printer struct{ word string }

func (printer) Helper()             {}
func (printer) Logf(string, ...any) {}
func (p printer) Errorf(format string, args ...any) {
	for line := range strings.Lines(fmt.Sprintf(format, args...)) {
		if strings.Contains(line, p.word) {
			fmt.Println(strings.TrimSpace(line))
		}
	}
}

func ExampleDrive() {
	tatest.Drive(printer{"WithSchedule"}, staircase, startLight)
	// Output: tatest.WithSchedule("Light.press 59.999999999s Light.press 1ns")
}

func ExampleWithSchedule() {
	tatest.Drive(printer{"early"}, staircase, startLight, tatest.WithSchedule("Light.press 10s Light.press 2m"))
	// Output: It is 10s too early: the model allows it from t=1m10s on.
}

func ExampleWithReplay() {
	result, err := tatest.Check(context.Background(), staircase, "G (Light.press -> F[0,61s] Light.off)")
	if err != nil {
		log.Fatal(err)
	}
	tatest.Drive(printer{"violates"}, staircase, startLight, tatest.WithReplay(result.Trace))
	// Output: the recording violates the model staircase
}

func ExampleRecorder_Event() {
	rec := tatest.NewRecorder()
	for second := range time.Duration(3) {
		rec.At(second * time.Second).Event("beat")
	}
	rec.At(time.Hour).Stop()
	for _, formula := range []string{"G count[0,1s] beat <= 2", "G F[0,1s] beat"} {
		result, err := rec.Check(context.Background(), formula)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(formula, "-", result.Verdict)
	}
	// Output:
	// G count[0,1s] beat <= 2 - holds
	// G F[0,1s] beat - violated
}

func ExampleRecorder_EventFor() {
	rec := tatest.NewRecorder()
	rec.At(0).EventFor("request", "a7")
	rec.At(10*time.Millisecond).EventFor("request", "b2")
	rec.At(90*time.Millisecond).EventFor("reply", "a7")
	rec.At(time.Second).Stop()
	result, err := rec.Check(context.Background(), "forall (id in request) G (request(id) -> F[0,200ms] reply(id))")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, strings.Contains(result.Reason, `reply("b2")`))
	// Output: violated true
}

func ExampleRecorder_At() {
	rec := tatest.NewRecorder()
	rec.At(time.Second).Enter("Light", "on")
	rec.At(2*time.Minute).Enter("Light", "off")
	rec.Stop()
	result, err := rec.CheckConformance(context.Background(), staircase)
	if err != nil {
		log.Fatal(err)
	}
	// The light was on for too long, unless somebody pressed again, and presses were not recorded.
	fmt.Println(result.Verdict, result.FilledIn)
	// Output: holds [Light.press]
}
