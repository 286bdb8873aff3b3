package zone

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// Some states are far too deep for an exhaustive search, and yet most long runs come close to them.
// Random walks find those.
//
// Uniform choices seldom fill a queue or starve a process. So each walk has a bias of its own, which
// makes some transitions and some automata far likelier than others.
//
// If a walk gets nearer to the target than those before it (see distance.go), the next one starts
// where it was nearest. A series of such walks is a climb. To get 199 trains to stop, each walk need
// only add a few. A climb that gets no further is given up, and a new one starts at the beginning.

// climber looks for a prefix by random walks. It is the policy of its stepper.
type climber struct {
	*stepper
	distance func() int
	bias     bias
	dice     uint64 // from which the ranks of one step are drawn

	steps   []step // from the start
	arrived bool   // the last of the steps ends the prefix that is sought
	faulted bool   // and it does so by a fault
	peak    peak
	record  int // the lowest distance of any climb
	records int // how often that has fallen
}

// peak is the state of a climb that is nearest to the target.
type peak struct {
	snapshot
	distance int
	depth    int // how many steps lead to it
}

// From one climb to the next, and from one walk in vain to the next, the length goes 1, 2, 1, 4, 1, 2,
// 1, 8 times the shortest, so that each length gets about the same work.
const shortestWalk, longestWalk, movesEach = 16, 1 << 16, 2

// climb makes random walks until one arrives, or the search fails.
func (e *Engine) climb(ctx context.Context, p plan) (*climber, error) {
	s, err := e.newStepper(ctx, p)
	if err != nil {
		return nil, err
	}
	ruler := &ruler{network: s.network}
	c := &climber{stepper: s, distance: ruler.distanceTo(p.product.Target, true), record: math.MaxInt}
	shortest := shortestWalk
	if ruler.tests <= 1 {
		// Nothing tells how near it is, so one walk must go all the way, and give each automaton some moves.
		shortest += movesEach * len(e.net.Automata)
	}
	for round := uint(1); !c.isOver(); round++ {
		c.network.Narrow = c.random.IntN(4) > 0
		c.climb(min(shortest<<bits.TrailingZeros(round), longestWalk))
	}
	if c.err != nil {
		return nil, c.err
	}
	return c, nil
}

func (c *climber) isOver() bool { return c.arrived || c.err != nil }

// A climb may take so many times as many steps in vain as it took to get to its peak.
const patience = 8

// After so many useful steps, to drift across a plateau is cheaper than to start again.
const longClimb = 512

func (c *climber) climb(length int) {
	c.peak = peak{distance: math.MaxInt}
	var useful, vain int // steps
	for misses := uint(0); vain <= patience*useful && !c.isOver(); {
		before, depth := c.peak.distance, c.peak.depth
		misses++
		next := min(length<<bits.TrailingZeros(misses), longestWalk)
		c.walk(next, useful > longClimb)
		vain += next
		// To reach an initial state is no gain.
		if c.peak.distance < before && c.peak.depth > 1 {
			misses = 0
			vain = 0
			useful += shortestWalk + c.peak.depth - depth
		}
	}
}

// walk makes one random walk from the peak. If it drifts, the peak moves on to states that are as near.
func (c *climber) walk(length int, drifts bool) {
	c.bias = newBias(c.random)
	c.steps = c.steps[:c.peak.depth]
	c.moveTo(c.peak.snapshot)
	for range length {
		c.dice = c.random.Uint64()
		if !c.advance(c) || c.arrived {
			return
		}
		c.steps = append(c.steps, c.best)
		distance := c.distance()
		if distance < c.peak.distance || distance == c.peak.distance && drifts && len(c.steps) < longestWalk {
			c.peak.copy(c.at)
			c.peak.distance = distance
			c.peak.depth = len(c.steps)
		}
		if distance < c.record {
			c.record = distance
			c.records++
			c.credit += creditPerRecord * int(model.Bool(c.records > easyRecords))
		}
	}
}

// creditPerRecord is how many steps the walks may take out of turn each time that they come nearer than ever.
// The first few records earn none: one process gets into its critical section in any mutex.
const creditPerRecord, easyRecords = 128, 3

// rank is drawn so that each starter is the lowest with a chance in proportion to its weight.
func (c *climber) rank(who starter) float64 {
	uniform := float64(mix(c.dice, who.automaton, who.transition)>>11+1) / (1 << 53)
	if who == nobody {
		return -math.Log(uniform)
	}
	t := c.system.network.Net.Transition(model.Move{Automaton: who.automaton, Transition: who.transition})
	return math.Ldexp(-math.Log(uniform), c.bias.against(who.automaton, t))
}

func (c *climber) seizes(ending product.Ending, edge step) bool {
	c.ifPrefixEnds(ending, func() *abstraction.Path {
		c.arrived = true
		c.faulted = ending == product.Faulted
		c.steps = append(c.steps, edge)
		return nil
	})
	return c.arrived || c.bias.greedy && c.distance() < c.peak.distance
}

func (c *climber) favours() {}

// bias changes the weight of each transition by a power of two.
type bias struct {
	seed                      uint64
	ofTransitions, ofAutomata int  // how far the exponents may lie from 0
	greedy                    bool // a step that gets nearer than the peak is taken at once
}

func newBias(random *rand.Rand) bias {
	spreads := [...][2]int{{0, 0}, {4, 0}, {12, 0}, {12, 0}, {0, 4}, {4, 12}}
	spread := spreads[random.IntN(len(spreads))]
	return bias{seed: random.Uint64(), ofTransitions: spread[0], ofAutomata: spread[1], greedy: random.IntN(4) > 0}
}

// against returns an exponent. It goes by the two locations, so that the instances of a template,
// and the transitions that one `for` makes, are all treated alike.
func (b bias) against(automaton int, t *model.Transition) int {
	exponent := func(hash uint64, spread int) int { return int(hash>>33)%(2*spread+1) - spread }
	return exponent(mix(b.seed, t.From, t.To), b.ofTransitions) + exponent(mix(^b.seed, automaton, 0), b.ofAutomata)
}
