package check_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

func TestACheckThatDoesNotListenIsLeftBehind(t *testing.T) {
	q := fixture.Compile(t, `
variables: {n: 0..5000}
automata: {P: {locations: [a], transitions: [{from: a, guard: n < 5000, do: n++}]}}`, "G n <= 5000")
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		deaf := make(chan struct{})
		defer close(deaf)
		start := time.Now()
		options := check.Options{SolverNamed: true, Zone: zone.Options{Pause: func() { <-deaf }}}
		result, err := check.Promptly(ctx, q, options)
		reason, _ := result.Reason.(verdict.GaveUp)
		if err != nil || result.Kind != verdict.Unknown || !errors.Is(reason.Err, context.DeadlineExceeded) {
			t.Errorf("got %+v, %v", result, err)
		}
		if late := time.Since(start) - time.Minute; late >= time.Second {
			t.Errorf("it returned %s late", late)
		}
	})
}
