package zone

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// A random walk makes many moves that have nothing to do with where it ends. To shorten it, some
// steps are left out and the rest are taken again. A step that is then no longer possible drops out
// too, as the answer to a call that was left out does. If the shorter walk still arrives, it takes the
// place of the old one. Long stretches are tried first, and then ever shorter ones.

// shortenedWalk returns a short run in place of a random walk that has arrived.
func (e *Engine) shortenedWalk(ctx context.Context, p plan, c *climber) (*model.Run, error) {
	if !p.expected {
		symmetric, err := e.compile(p)
		if err != nil {
			return nil, err
		}
		w := e.shortestPrefix(ctx, p, symmetric, e.widths()[0])
		if w != nil {
			return w.run()
		}
		c.shorten(2 * spareEdges(c.system))
	}
	path := c.system.abstraction.NewPath()
	_, arrived := c.follow(c.steps, path)
	if !arrived || c.err != nil {
		return nil, cmp.Or(c.err, errLostWalk)
	}
	return c.system.timer().Prefix(ctx, path.Edges)
}

// shorten drops what steps it can, and tries no more than a budget of them in all.
func (c *climber) shorten(budget int) {
	for stretch := len(c.steps) / 2; stretch > 0; stretch /= 2 {
		// The first step leads into an initial state, and stays.
		for end := len(c.steps); end > stretch && budget > 0 && c.err == nil; end = min(end-stretch, len(c.steps)) {
			budget -= len(c.steps) - stretch
			taken, arrived := c.follow(slices.Concat(c.steps[:end-stretch], c.steps[end:]), nil)
			if arrived {
				c.steps = taken
			}
		}
	}
}

var errLostWalk = errors.New("the zone engine could not repeat a random walk, which is a bug in go-tatest")

// follow takes those of some steps that are possible, until one ends the prefix that is sought. It
// adds their edges to a path, unless that is nil.
func (c *climber) follow(steps []step, path *abstraction.Path) (taken []step, arrived bool) {
	f := &follower{worker: c.worker, path: path}
	c.moveTo(snapshot{})
	for _, f.wanted = range steps {
		moved := c.advance(f)
		switch {
		case f.arrived:
			return append(taken, f.wanted), f.faulted == c.faulted
		case c.err != nil:
			return nil, false
		case moved:
			taken = append(taken, c.best)
		}
	}
	return nil, false
}

// follower is the policy that takes one step, or else another with its starter.
type follower struct {
	worker
	wanted           step
	path             *abstraction.Path
	arrived, faulted bool
}

func (f *follower) rank(who starter) float64 {
	if who != f.wanted.starter {
		return math.Inf(1)
	}
	return 0
}

func (f *follower) seizes(ending product.Ending, edge step) bool {
	if edge != f.wanted {
		return false
	}
	f.faulted = ending == product.Faulted
	f.ifPrefixEnds(ending, func() *abstraction.Path {
		f.arrived = true
		f.record()
		return f.path
	})
	if !f.arrived {
		f.record()
	}
	return true
}

func (f *follower) record() {
	if f.path != nil {
		f.path.Finish(f.product.Edge())
	}
}

func (f *follower) favours() {}
