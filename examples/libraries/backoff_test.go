package libraries

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/cenkalti/backoff/v5"
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/tatest"
)

func TestSuite(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Libraries")
}

var _ = Describe("backoff.Retry", func() {
	It("keeps to its model", func() {
		tatest.Drive(GinkgoT(), "backoff.yaml", startRetries)
	})
})

func startRetries(t *testing.T, rec *tatest.Recorder) tatest.Actions {
	// One policy serves every call of Retry, so each must start it afresh.
	policy := &backoff.ExponentialBackOff{
		InitialInterval: 100 * time.Millisecond, Multiplier: 2, MaxInterval: 400 * time.Millisecond, RandomizationFactor: 0.5,
	}
	outcomes := make(chan error)
	operation := func() (any, error) {
		rec.Enter("Retry", "trying")
		select {
		case err := <-outcomes:
			return nil, err
		case <-t.Context().Done():
			return nil, nil
		}
	}
	sleeps := backoff.WithNotify(func(error, time.Duration) { rec.Enter("Retry", "sleeping") })
	var cancel context.CancelFunc
	return tatest.Actions{
		"Retry.start": func() {
			var ctx context.Context
			ctx, cancel = context.WithCancel(t.Context())
			go func() {
				_, _ = backoff.Retry(ctx, operation, backoff.WithBackOff(policy), backoff.WithMaxTries(5), backoff.WithMaxElapsedTime(0), sleeps)
				rec.Enter("Retry", "idle")
			}()
		},
		"Retry.succeed": func() { outcomes <- nil },
		"Retry.fail":    func() { outcomes <- errors.New("no answer") },
		"Retry.cancel":  func() { cancel() },
	}
}
