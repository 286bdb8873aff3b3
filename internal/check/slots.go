package check

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// A link may have fewer slots than its capacity (see query.Slots). A run that fills them faults, and
// the caller starts again with more. A pass has ruled out every fault, and a counterexample is a run
// with any number of slots, so no other verdict depends on how many there are.

// mustHaveSlots looks for a full link before any work is spent on the question.
func (c *checker) mustHaveSlots() error {
	if !slices.ContainsFunc(c.query.Net.Links, func(l model.Link) bool { return l.CanGrow() }) || c.isFaultFree() {
		return nil
	}
	// A state whose only moves fault could be taken for a stuck one, so those questions need the whole search.
	effort := hintShare
	if c.query.Question.Formula.Uses(mitl.Deadlock) {
		effort = c.options.Zone.Effort
	}
	_, err := c.ask(c.zones(effort), engine.Goal{Kind: engine.Fault})
	var fault faulted
	if errors.As(err, &fault) && effort == hintShare && !fault.Trace.Fault.Full.CanGrow() {
		return nil // a real fault, which the check comes to in its turn
	}
	return err
}
