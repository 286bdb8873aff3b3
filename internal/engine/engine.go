// Package engine says what an engine is asked to find. Engines find runs; they give no verdicts.
package engine

import (
	"context"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Engine searches the runs of one network.
type Engine interface {
	// Find looks for a run that meets the goal. An error says why it could not tell, unless it is
	// a Refusal.
	Find(ctx context.Context, goal Goal) (Outcome, error)
}

// Refusal is the error of an engine that has been given bad input, or has found a bug in itself.
type Refusal struct{ Cause error }

func (r Refusal) Error() string { return r.Cause.Error() }
func (r Refusal) Unwrap() error { return r.Cause }

// Outcome is the end of a search.
type Outcome struct {
	// Run meets the goal, or ends in a fault that the search came across. Nobody has checked it yet.
	Run *model.Run
	// Evidence takes the place of Run for an engine whose runs are not simply those of the network,
	// and which has them confirmed itself.
	Evidence *Evidence
	// Obstacle shows why no run meets a goal of the kind Conform.
	Obstacle *Evidence

	// If nothing is found, Complete says that the search covered runs of every length, and FaultFree
	// that it has shown in passing that no run faults.
	Complete, FaultFree bool

	Value string // what Supremum or Infimum comes to
	Open  int    // the obligations that a recording ends too early to decide
	Zones int    // how many the search stored
}

// Found reports whether a run meets the goal, or faults.
func (o Outcome) Found() bool { return o.Run != nil || o.Evidence != nil }

// Evidence is a run that has been confirmed.
type Evidence struct {
	Trace *replay.Trace // nil if it is too long to show
	// Confirm, if set, replays another run and returns an error unless it is as good evidence as
	// Trace. It lets a report drop moves and round times safely.
	Confirm func(*model.Run) (*replay.Trace, error)
	// Formula, if set, is the part of the question that Trace answers.
	Formula *mitl.Formula
	// Remark is a clause on what Trace does not show, and Details are sentences that go with it.
	Remark  string
	Details []string
}

// Bug is the Refusal for a run that does not stand up to an independent check.
func Bug(finder string, err error) error {
	return Refusal{fmt.Errorf("this is a bug in go-tatest, and no verdict on your model: the run that %s found does not check out: %w; "+
		"please report it with the model and the formula", finder, err)}
}
