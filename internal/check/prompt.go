package check

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/zone"
)

// Every search looks at its context often. The passes around the searches do not, such as compiling
// the network or writing a query, and on a large network one of them can take seconds. So a check has a
// goroutine of its own. If it is late, the caller goes on without it, and it ends after that pass.

// grace is how long a check has to say how far it got, once its context has ended.
const grace = 600 * time.Millisecond

// Promptly is Run, but returns within a second of the end of ctx. Progress is reported on the
// caller's goroutine, and so never afterwards.
func Promptly(ctx context.Context, q *query.Query, options Options) (verdict.Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel() // in case the report of progress ends the caller
	report := options.Zone.Progress
	progress := make(chan zone.Stats)
	if report != nil {
		options.Zone.Progress = func(stats zone.Stats) {
			select {
			case progress <- stats:
			case <-ctx.Done():
			}
		}
	}
	ended := make(chan ending, 1)
	go func() { ended <- runToEnding(ctx, q, options) }()
	var late <-chan time.Time
	for done := ctx.Done(); ; {
		select {
		case stats := <-progress:
			report(stats)
		case <-done:
			done = nil
			late = time.After(grace)
		case <-late:
			return leftBehind(q, options, context.Cause(ctx)), nil
		case e := <-ended:
			if e.crash != "" {
				panic(e.crash)
			}
			return e.result, e.err
		}
	}
}

// ending is how Run has ended.
type ending struct {
	result verdict.Result
	err    error
	crash  string // a panic, for the caller's goroutine, where a test can report it
}

func runToEnding(ctx context.Context, q *query.Query, options Options) (e ending) {
	defer func() {
		if value := recover(); value != nil {
			e.crash = fmt.Sprintf("%v\n\n%s", value, debug.Stack())
		}
	}()
	e.result, e.err = Run(ctx, q, options)
	return e
}

// leftBehind is the verdict of a check that is late.
func leftBehind(q *query.Query, options Options, cause error) verdict.Result {
	result := verdict.Result{Method: verdict.Zones, Reason: verdict.GaveUp{Err: cause}}
	switch {
	case q.Sampling != nil:
		result.Method = verdict.Sampling
		result.Bound = q.Bound
	case q.Bound > 0 && options.Solver != nil && suitsSolver(q.Question):
		result.Method = verdict.Solver
		result.Solver = options.Solver.Name
		result.Bound = q.Bound
	}
	return result
}
