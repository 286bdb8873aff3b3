package sampling

import (
	"errors"
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
)

// minPatience is the least depth at which a search without a bound accepts that the approximations
// disagree.
const minPatience = 32

// hunt is the search for a counterexample to one conjunct.
type hunt struct {
	conjunct *mitl.Formula
	possible *system
	depth    int  // of the last round
	limit    int  // the depth to stop at, or 0
	suspect  bool // some samples could be those of a counterexample
	proved   bool // none could, at any depth
}

func (h *hunt) isOver() bool { return h.proved || h.limit > 0 && h.depth >= h.limit }

// decide looks for a signal that violates f. It is the paper's procedure, at a depth that doubles.
func (c *checker) decide(f *mitl.Formula) (engine.Outcome, error) {
	var hunts []*hunt
	for _, conjunct := range conjuncts(f) {
		h := &hunt{conjunct: conjunct, possible: newSystem(c.Query, conjunct, possible)}
		if c.Bound > 0 {
			// A loop closes only once the formulas' memory repeats too.
			h.limit = max(c.Bound, c.Bound+h.possible.span)
		}
		hunts = append(hunts, h)
	}
	for depth, busy := 2, true; busy; depth *= 2 {
		busy = false
		for _, h := range hunts {
			if h.isOver() {
				continue
			}
			busy = true
			found, err := c.deepen(h, depth)
			if err != nil {
				return engine.Outcome{}, c.interrupted(h, err)
			}
			if found != nil {
				evidence, err := c.quietest(f, found)
				return engine.Outcome{Evidence: evidence}, err
			}
		}
	}
	return c.conclude(hunts)
}

// deepen makes one round of a hunt, and returns the counterexample if it finds one.
func (c *checker) deepen(h *hunt, depth int) (found *behaviour, err error) {
	if h.limit > 0 {
		depth = min(depth, h.limit)
	}
	if !h.suspect {
		found, err = c.lasso(h.possible, depth)
		if err != nil {
			return nil, err
		}
		if found == nil {
			h.depth = depth
			h.proved, err = c.isComplete(h.possible, depth)
			return nil, err
		}
		h.suspect = true
		if c.Bound == 0 {
			h.limit = max(minPatience, 2*(depth+h.possible.span))
		}
	}
	// The over-approximation of exact deadlines can rule out all that a model is meant to do.
	for _, r := range []reading{certain, aligned} {
		found, err = c.lasso(newSystem(c.Query, h.conjunct, r), depth)
		if found != nil || err != nil {
			return found, err
		}
	}
	h.depth = depth
	return nil, nil
}

func (c *checker) conclude(hunts []*hunt) (engine.Outcome, error) {
	outcome := engine.Outcome{Complete: true}
	for _, h := range hunts {
		if h.suspect {
			return engine.Outcome{}, errors.New(c.disagreement(h))
		}
		outcome.Complete = outcome.Complete && h.proved
	}
	return outcome, nil
}

func (c *checker) disagreement(h *hunt) string {
	period, format := c.Sampling.Period, c.Net.FormatTime
	return "the approximations disagree at period " + format(period) + ": the samples leave room for a counterexample to " +
		h.conjunct.Format(format) + ", but no signal bears it out; try the period " + format(period.Quo(exact.Int(2))) +
		" or " + format(period.Quo(exact.Int(3))) + ", or leave a period of slack between the assumptions' bounds and the formula's"
}

func (c *checker) interrupted(h *hunt, cause error) error {
	switch {
	case h.suspect:
		return fmt.Errorf("%w, at a depth of %d samples; so far %s", cause, h.depth, c.disagreement(h))
	case h.depth == 0:
		return fmt.Errorf("%w, before the search had covered any depth", cause)
	}
	return fmt.Errorf("%w; no counterexample repeats within %d samples, but that depth is not shown to be complete; "+
		"set a bound to accept a search of limited depth", cause, h.depth)
}
