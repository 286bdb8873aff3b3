package blackbox_test

import (
	"context"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

type recordedCase struct {
	question
	run random.Lasso
}

func drawRecorded(s random.Source) recordedCase {
	run := s.Lasso()
	// A recording shows the states both before and after a move at its instant, as this semantics does.
	m := run.Model("interleaved", "s")
	l := random.Language{Atoms: m.Atoms, Intervals: []string{"", "[0,1s]", "(0,2s)", "[1s,3s]", "(2s,5s]", "[0,20s)", "[10s,30s]", "(15s,inf)"}}
	return recordedCase{question{model: m, formula: s.Requirement(l)}, run}
}

// record plays the run for longer than two nested intervals span.
func record(t *testing.T, run random.Lasso) (recorder *tatest.Recorder) {
	synctest.Test(t, func(*testing.T) {
		recorder = tatest.NewRecorder()
		location := 0
		for range 70 {
			recorder.Enter("A", fmt.Sprint("l", location))
			time.Sleep(time.Duration(run.Stays[location]) * time.Second)
			location = run.Next(location)
		}
		recorder.Enter("A", fmt.Sprint("l", location))
		recorder.Stop()
	})
	return recorder
}

func refutes(t *property.T, recorder *tatest.Recorder, formula string) bool {
	result, err := recorder.Check(context.Background(), formula, tatest.AllowVacuous())
	if err != nil {
		t.Fatalf("the check of the recording fails: %v", err)
	}
	return result.Verdict == tatest.Violated
}

// A recording is judged by the exact evaluator, which shares nothing with the engines. The model has
// one run, so a formula holds if the start of that run refutes its negation.
func TestZonesAgreeWithARecordedRun(t *testing.T) {
	play := func(run random.Lasso) *tatest.Recorder { return record(t, run) }
	property.Check(t, 150, []string{"holds", "violated"}, drawRecorded, func(t *property.T, c recordedCase) {
		var want tatest.Verdict
		switch recorder := play(c.run); {
		case refutes(t, recorder, c.formula):
			want = tatest.Violated
		case refutes(t, recorder, "!"+c.formula):
			want = tatest.Holds
		default:
			t.Skip()
		}
		if got := c.decide(t, tatest.AllowVacuous()); got.Verdict != want {
			t.Fatalf("the verdict is %s, but by the recording it is %s", got.Verdict, want)
		}
		t.Count(string(want))
	})
}
