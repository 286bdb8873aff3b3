package zone

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// A simulation takes one edge out of each state, and stores none. Any run that it finds is real; that
// it finds none proves nothing. There are two, climb.go for prefixes and rota.go for loops, and this
// file takes their steps. Their seeds are fixed, so every execution takes the same ones.
//
// To pick an edge without working them all out, each transition that could start a step has a rank,
// and the lowest that leads anywhere wins. One that ranks above the best so far is skipped, so with
// random ranks about 6 of 200 are tried. Among the edges of the winner, all have the same chance.

// step names an edge of a state, in a way that still means something in a similar state.
type step struct {
	starter
	variant int // its position among the edges that have this starter
}

// starter is the transition with which a step starts.
type starter struct{ automaton, transition int }

// nobody starts the edges without a move.
var nobody = starter{automaton: -1}

func starterOf(m graph.Move) starter { return starter{m.Automaton, m.Model().Transition} }

// snapshot is a packed state. The zero value stands before the initial states.
type snapshot struct {
	key  abstraction.Key
	zone dbm.Packed
}

func (s *snapshot) copy(from snapshot) {
	s.key = append(s.key[:0], from.key...)
	s.zone = append(s.zone[:0], from.zone...)
}

// stepper holds one state, and moves on from it by one edge at a time.
type stepper struct {
	worker
	random *rand.Rand
	err    error
	at     snapshot
	credit int // for so many steps, its turn in a race goes on

	// The step that is being chosen.
	policy   policy
	best     step
	bestRank float64
	variants int // of the best starter so far; 0 if there is none
	next     snapshot
}

// policy is how a simulation chooses among the edges of a state.
type policy interface {
	// rank must not change during a step. A starter whose rank is infinite is never taken.
	rank(starter) float64
	// seizes reports whether to take the edge that is being visited, and look at no other.
	seizes(ending product.Ending, edge step) bool
	// favours is told that the edge that is being visited will be taken, unless a later one is.
	favours()
}

func (e *Engine) newStepper(ctx context.Context, p plan) (*stepper, error) {
	p.abstraction.Symmetric = false // steps go by the real names
	system, err := e.compile(p)
	if err != nil {
		return nil, err
	}
	s := &stepper{random: rand.New(rand.NewPCG(1, 2))}
	s.worker = system.newWorker(func() error {
		e.spent++
		if s.credit > 0 {
			return e.checkBudgets(ctx)
		}
		return e.pulse(ctx)
	})
	s.product.Hangs = p.hangs
	s.locks = p.locks
	s.network.Skip = s.isOutranked
	return s, nil
}

// moveTo makes the stepper hold a state.
func (s *stepper) moveTo(state snapshot) {
	s.at.copy(state)
	if len(state.key) > 0 {
		s.abstractor.Load(state.key, state.zone)
	}
}

// advance takes the step that a policy chooses, and reports whether that has led to a state.
func (s *stepper) advance(by policy) bool {
	s.credit = max(s.credit-1, 0)
	s.policy = by
	s.bestRank = math.MaxFloat64
	s.variants = 0
	s.next.key = s.next.key[:0]
	s.network.Running() // a state without edges is work too
	if len(s.at.key) == 0 {
		s.err = s.product.Start(s.consider)
	} else {
		s.err = s.product.Successors(s.consider)
	}
	if s.err != nil || len(s.next.key) == 0 {
		s.moveTo(s.at)
		return false
	}
	s.moveTo(s.next)
	return true
}

func (s *stepper) isOutranked(e *graph.Enabled) bool {
	return len(s.network.Moves()) == 0 && s.policy.rank(starterOf(graph.Move{Enabled: e})) > s.bestRank
}

// mostVariants cuts short the choice among the combinations of many receivers or simultaneous moves.
const mostVariants = 64

func (s *stepper) consider(ending product.Ending) bool {
	who := nobody
	if moves := s.network.Moves(); len(moves) > 0 {
		who = starterOf(moves[0])
	}
	switch rank := s.policy.rank(who); {
	case rank < s.bestRank:
		s.bestRank = rank
		s.variants = 0
	case rank > s.bestRank || who != s.best.starter:
		return true
	}
	edge := step{who, s.variants}
	s.variants++
	s.best.starter = who
	seized := s.policy.seizes(ending, edge)
	if ending != product.Arrived {
		return !seized
	}
	if seized || s.random.IntN(s.variants) == 0 {
		s.best = edge
		s.next.key, s.next.zone = s.abstractor.Pack(s.next.key[:0], s.next.zone[:0])
		s.policy.favours()
	}
	return !seized && s.variants < mostVariants
}

// mix returns random bits that depend on nothing but its arguments.
func mix(seed uint64, a, b int) uint64 {
	return rand.NewPCG(seed^uint64(a)*0x9e3779b97f4a7c15, seed^uint64(b)).Uint64()
}
