package lease

import (
	"fmt"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

const period, hold, ttl = 100 * time.Millisecond, 250 * time.Millisecond, 280 * time.Millisecond

// start returns what makes a fresh store with two nodes.
func start(lazy bool) func(*testing.T, *tatest.Recorder) tatest.Actions {
	return func(t *testing.T, rec *tatest.Recorder) tatest.Actions {
		store := &Store{TTL: ttl}
		var cut atomic.Bool
		run := func(id int) {
			Node{
				Period: period, Hold: hold, Lazy: lazy,
				Acquire: func() bool { return (id != 1 || !cut.Load()) && store.Acquire(id) },
				Become:  func(role string) { rec.Enter(fmt.Sprintf("Node[%d]", id), role) },
			}.Run(t.Context())
		}
		return tatest.Actions{
			"Node[1].start": func() { go run(1) },
			"Node[2].start": func() { go run(2) },
			"cut":           func() { cut.Store(!cut.Load()) },
		}
	}
}

func TestCode(t *testing.T) {
	tatest.Drive(t, "lease.yaml", start(false))
}
