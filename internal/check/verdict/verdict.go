// Package verdict is what every method of checking concludes.
package verdict

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Kind is a conclusion. The zero value is the one that passes no test.
type Kind int

// The conclusions.
const (
	Unknown Kind = iota
	Holds
	Violated
	Vacuous
	Fault
)

func (k Kind) String() string {
	return [...]string{"unknown", "holds", "violated", "vacuous", "fault"}[k]
}

// The engines that are no solver. A solver goes by its own name.
const (
	Zones     = "zones"
	Sampling  = "sampling"
	Recording = "recording"
)

// Result is a conclusion with its evidence.
type Result struct {
	Kind   Kind
	Reason string // a clause in lower case, without a full stop; may be empty for Holds and Violated
	Note   string // a sentence on why another engine answered than the one asked for
	Engine string
	Bound  int    // 0 if the conclusion covers every run
	Value  string // the answer to a query for a supremum or an infimum
	Zones  int    // how many the zone engine stored

	// Trace is the counterexample, the witness of a reachability question, or the run to a fault.
	Trace *replay.Trace

	// Confirm, if set, replays another run and returns an error unless it is as good evidence as
	// Trace. It lets a report drop moves and round times safely.
	Confirm func(*model.Run) (*replay.Trace, error)
}

// Bug is the error for evidence that does not stand up to an independent check.
func Bug(engine string, err error) error {
	return fmt.Errorf("this is a bug in go-tatest, and no verdict on your model: the run that %s found does not check out: %w; "+
		"please report it with the model and the formula", engine, err)
}
