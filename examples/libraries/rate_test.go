package libraries

import (
	"testing"
	"time"

	"golang.org/x/time/rate"

	"github.com/gotatest/go-tatest/tatest"
)

func startLimiter(_ *testing.T, rec *tatest.Recorder) tatest.Actions {
	limiter := rate.NewLimiter(rate.Every(100*time.Millisecond), 5)
	return tatest.Actions{"Limiter.call": func() {
		if limiter.Allow() {
			rec.Event("Limiter.allow")
		} else {
			rec.Event("Limiter.deny")
		}
	}}
}

func TestRate(t *testing.T) { tatest.Drive(t, "rate.yaml", startLimiter) }

func TestRateAtTheBoundary(t *testing.T) {
	expectFailure(t, "Limiter.allow happens", func(t tatest.TestingT) {
		tatest.Drive(t, "rate.yaml", startLimiter, tatest.WithConstant("SLACK", time.Duration(0)))
	})
}
