// Package tidy makes the evidence for a verdict easy to read.
package tidy

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/replay"
	"github.com/gotatest/go-tatest/internal/verdict"
)

// Trace returns the result's evidence without the steps that it does not need.
func Trace(ctx context.Context, result verdict.Result) *replay.Trace {
	best := result.Trace
	if best == nil || result.Confirm == nil || best.Run.Loop != nil {
		return best
	}
	for i := min(len(best.Run.Steps)-1, 100); i > 0 && ctx.Err() == nil; i = min(i, len(best.Run.Steps)) - 1 {
		run := *best.Run
		run.Steps = slices.Delete(slices.Clone(run.Steps), i, i+1)
		if trace, err := result.Confirm(&run); err == nil {
			best = trace
		}
	}
	return best
}
