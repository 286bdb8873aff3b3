package zone

import (
	"context"
	"time"

	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// WithHullsFirst makes an engine search hulls to the end before it expands any exact zone.
func (e *Engine) WithHullsFirst() *Engine {
	e.hullOrder = hullsFirst
	return e
}

// WithoutHulls leaves an engine to its exact zones.
func (e *Engine) WithoutHulls() *Engine {
	e.hullOrder = noHulls
	return e
}

// WithOnlySimulations makes the engine find prefixes by random walks alone, and loops by a rota.
func (e *Engine) WithOnlySimulations() *Engine {
	e.onlySimulates = true
	return e
}

// RulesOutLoops runs the proof for a Loop or a Stay alone, which in a race comes too late for a small network.
func (e *Engine) RulesOutLoops(ctx context.Context, goal engine.Goal) (bool, error) {
	var p plan
	if goal.Kind == engine.Stay {
		p.product = product.Options{Trigger: goal.Trigger, Confined: goal.State, Loops: product.ZenoLoops}
		p.abstraction.Bisimilar = true
	} else {
		testers, err := goal.Testers(e.net)
		if err != nil {
			return false, err
		}
		p.product = product.Options{Testers: testers, Loops: product.LiveLoops}
	}
	_, none, err := e.ruleOutLoops(ctx, p)
	return none, err
}

// WithPipelines has each exhaustive search hand out its work from the second state on, in tiny batches.
func (e *Engine) WithPipelines(helpers int) *Engine {
	e.pipelining = pipelining{visited: 1, batchWork: 10_000, helpers: helpers}
	return e
}

// WithEachPulse has an engine call a function at each pulse, once that has looked at the context.
func (e *Engine) WithEachPulse(call func()) *Engine {
	e.options.Pause = func() { e.lastReport = time.Time{} }
	e.options.Progress = func(Stats) { call() }
	return e
}
