// Package libraries drives other people's code with models of it.
package libraries

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/sony/gobreaker/v2"

	"github.com/gotatest/go-tatest/tatest"
)

func TestModels(t *testing.T) { tatest.Run(t, "*.yaml") }

func startBreaker(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
	breaker := gobreaker.NewTwoStepCircuitBreaker[any](gobreaker.Settings{
		Timeout:     time.Minute,
		MaxRequests: 2,
		ReadyToTrip: func(counts gobreaker.Counts) bool { return counts.ConsecutiveFailures >= 3 },
		OnStateChange: func(_ string, _, to gobreaker.State) {
			rec.Enter("Breaker", strings.ReplaceAll(to.String(), "-", "_"))
		},
	})
	var done func(error)
	finish := func(err error) {
		rec.Set("Breaker.busy", false)
		done(err)
	}
	return tatest.Actions{
		"Breaker.call": func() {
			var err error
			done, err = breaker.Allow()
			rec.Set("Breaker.busy", err == nil)
		},
		"Breaker.succeed": func() { finish(nil) },
		"Breaker.fail":    func() { finish(errors.New("no answer")) },
	}
}

func TestGobreaker(t *testing.T) { tatest.Drive(t, "gobreaker.yaml", startBreaker) }

// Its manual says that it is half open after the timeout. At that very instant it is not yet.
func TestGobreakerAtTheBoundary(t *testing.T) {
	expectFailure(t, "Breaker.fail 1m0s Breaker.call", func(t tatest.TestingT) {
		tatest.Drive(t, "gobreaker.yaml", startBreaker, tatest.WithConstant("LAG", time.Duration(0)))
	})
}

// failures is a test that only notes how it has failed.
type failures struct {
	*testing.T
	text string
}

func (f *failures) Errorf(format string, args ...any) { f.text += fmt.Sprintf(format, args...) }

func expectFailure(t *testing.T, says string, test func(tatest.TestingT)) {
	t.Helper()
	f := &failures{T: t}
	test(f)
	t.Log(f.text)
	if !strings.Contains(f.text, says) {
		t.Errorf("want a failure with %q", says)
	}
}
