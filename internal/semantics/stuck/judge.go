package stuck

import (
	"context"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Judge answers as the package's functions do, but gives up when a context ends. To say that
// nothing can move takes every combination of signals, moves and edges, and there may be no end of
// those. So a run is confirmed by a judge, and the functions are for runs that have been.
type Judge struct {
	ctx context.Context // nil if it never gives up
}

// Until returns a judge whose error, once ctx has ended, is its cause.
func Until(ctx context.Context) Judge { return Judge{ctx} }

// HoldsIn evaluates a state formula.
func (j Judge) HoldsIn(s replay.State, f *mitl.Formula) (bool, error) {
	return source.Try(func() bool { return j.holdsIn(s, f) })
}

// Cornered lists the automata that stop time in a state and cannot move, however the signals change.
func (j Judge) Cornered(s replay.State) ([]int, error) {
	return source.Try(func() []int { return j.stopIn(s, MayChange).Cornered })
}

// HangsPlainly reports whether something stops time in a state, and nothing at all can move with the
// signals as they are. There are other hangs, which take a search to tell.
func (j Judge) HangsPlainly(s replay.State) (bool, error) {
	return source.Try(func() bool { return j.hangsPlainly(s) })
}

// heed leaves the work for the method that has started it, if the context has ended.
func (j Judge) heed() {
	if j.ctx != nil && j.ctx.Err() != nil {
		source.Throw(context.Cause(j.ctx))
	}
}
