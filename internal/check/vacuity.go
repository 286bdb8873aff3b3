package check

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
)

// emptiness returns why f, which has no counterexample, holds for an empty reason; or nothing.
func (c *checker) emptiness(f *mitl.Formula, refutableByPrefix bool) (reason string, err error) {
	// A pass that covers only the bound is empty unless what gives it meaning fits the bound too.
	withinBound := !c.complete
	defer func() { c.complete = !withinBound }()
	if reason, err = c.lackOfRuns(refutableByPrefix); reason != "" || err != nil {
		return reason, err
	}
	for _, part := range f.Conjuncts() {
		if part.Op != mitl.Always || part.Args[0].Op != mitl.Implies {
			continue
		}
		if reason, err = c.lackOfTrigger(part, withinBound); reason != "" || err != nil {
			return reason, err
		}
	}
	return "", nil
}

func (c *checker) lackOfRuns(refutableByPrefix bool) (string, error) {
	assumed := len(c.query.Assume) > 0
	kind := engine.Loop
	if refutableByPrefix && !assumed {
		kind = engine.Last
	}
	goal, err := c.goal(kind, c.assuming(mitl.Constant(true)))
	if err != nil {
		return "", err
	}
	if result, err := c.find(goal); err != nil || result.Trace != nil {
		return "", err
	}
	switch {
	case assumed:
		return "the model has no run that meets the assumptions", nil
	case kind == engine.Loop && c.bound > 0:
		return "only an infinite run could refute the formula, and none fits in the bound", nil
	case len(c.query.Net.Liveness) > 0:
		return "the model has no run: time always stops, or the liveness conditions cannot be met", nil
	}
	return "the model has no run: time always stops", nil
}

// lackOfTrigger judges a conjunct G (trigger -> response).
func (c *checker) lackOfTrigger(conjunct *mitl.Formula, withinBound bool) (string, error) {
	trigger, response := conjunct.Args[0].Args[0], conjunct.Args[0].Args[1]
	if _, known := response.Known(); known {
		return "", nil
	}
	answered, err := c.witness(conjunct.Interval, mitl.New(mitl.And, trigger, response), withinBound)
	if err != nil || answered.Trace != nil {
		return "", err
	}
	triggered, err := c.witness(conjunct.Interval, trigger, withinBound)
	text := trigger.Format(c.query.Net.FormatTime)
	switch {
	case err != nil:
		return "", err
	case triggered.Trace == nil:
		return fmt.Sprintf("the trigger %s never comes", text), nil
	case c.bound > 0:
		return fmt.Sprintf("the trigger %s comes only on runs that jam, or use up the bound, before it is answered", text), nil
	}
	return fmt.Sprintf("the trigger %s comes only on runs that jam before it is answered", text), nil
}
