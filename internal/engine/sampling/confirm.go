package sampling

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

var errNoCounterexample = errors.New("the signal breaks an assumption or satisfies the formula")

// violated reports a counterexample to f, once the exact evaluator agrees that it is one.
func (c *checker) violated(f *mitl.Formula, b *behaviour) (*engine.Evidence, error) {
	result := &engine.Evidence{}
	run := b.run(c.Sampling.Period)
	var err error
	if c.Sampling.BiInfinite {
		result.Remark = c.describePast(f, b)
		result.Trace, err = c.replay(f, run)
		if err == nil {
			err = c.confirmBiInfinite(f, b)
		}
	} else {
		result.Confirm = func(run *model.Run) (*replay.Trace, error) { return c.confirm(f, run) }
		result.Trace, err = result.Confirm(run)
	}
	if err != nil {
		return nil, engine.Bug("sampling", err)
	}
	return result, nil
}

func (c *checker) replay(f *mitl.Formula, run *model.Run) (*replay.Trace, error) {
	trace, err := replay.Run(c.Net, run, f)
	if err == nil && !isSlow(run, c.Sampling.Period) {
		return nil, errors.New("the signal changes faster than the period allows")
	}
	return trace, err
}

func (c *checker) confirm(f *mitl.Formula, run *model.Run) (*replay.Trace, error) {
	trace, err := c.replay(f, run)
	if err != nil {
		return nil, err
	}
	return trace, mustHold(mitl.New(mitl.And, append(slices.Clone(c.Assume), not(f))...), signal.FromTrace(trace))
}

func mustHold(f *mitl.Formula, s *signal.Signal) error {
	evaluation, err := signal.Evaluate(f, s)
	if err == nil && evaluation.Truth() != signal.True {
		return errNoCounterexample
	}
	return err
}
