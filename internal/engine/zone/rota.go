package zone

import (
	"context"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Most networks have a run that goes on for ever, and to find one takes no search. It is enough to
// let the automata that have a deadline move in turn, each by the same habit every time, until the
// network is back where it has been. A few of the states on the way are kept as landmarks.
//
// If the whole state comes back, the cycle is real, as in the exact search for loops. But zones may
// take many rounds to settle. So a cycle is also tried if only the locations and values come back. It
// is real if there are times with which it can be repeated. Either way it must do the duties of an
// accepted loop (see scc.go).

// rota is one such simulation, from the start. It is the policy of its stepper.
type rota struct {
	*stepper
	everyone bool // automata without a deadline take their turns too

	turn      int
	habit     uint64 // decides among the transitions of an automaton
	lastMoved []int  // for each automaton, its last turn
	lastIdled int    // the last turn without a move
	due       []bool // for each automaton, whether it takes turns in this state

	// The last turn whose edge was in each acceptance set, and that bounded and that set each clock.
	accepted, bounded, set []int

	favoured  symbolic.Edge
	duties    []*int          // those of accepted, bounded and set that the favoured edge does
	edges     []symbolic.Edge // of the first longestWitness turns
	landmarks []landmark
	nextTry   int // the first turn at which a cycle may be tried for times again
	returns   int // how often the whole state has come back in vain
}

// landmark is the state after a turn.
type landmark struct {
	snapshot
	turn int
}

// mostRotas is how many simulations may get stuck before the searches are left to themselves.
const mostRotas = 16

// simulateLoops looks for a loop that the testers accept. To find none proves nothing.
func (e *Engine) simulateLoops(ctx context.Context, p plan) (*model.Run, error) {
	s, err := e.newStepper(ctx, p)
	if err != nil {
		return nil, err
	}
	for try := 0; try < mostRotas && s.err == nil; try++ {
		run, err := newRota(s, len(e.net.Liveness) > 0 || try%2 == 1).simulate(ctx)
		if run != nil || err != nil {
			return run, err
		}
	}
	return nil, s.err
}

func newRota(s *stepper, everyone bool) *rota {
	automata, clocks := len(s.system.network.Net.Automata), s.system.size()
	r := &rota{
		stepper: s, everyone: everyone, due: make([]bool, automata),
		accepted: make([]int, s.system.product.AcceptanceSets()), bounded: make([]int, clocks), set: make([]int, clocks),
	}
	for a := range automata {
		r.lastMoved = append(r.lastMoved, a-automata)
	}
	// An edge does not mention the moves of a higher priority that its zone rules out, so it may be
	// wrong for any other zone.
	if s.system.network.Net.HasPriorities() {
		r.nextTry = math.MaxInt
	}
	s.network.Narrow = true
	s.moveTo(snapshot{})
	return r
}

// mostReturns is how often a simulation may come back in vain before it counts as stuck.
const mostReturns = 256

// simulate returns neither a run nor an error if it gets stuck.
func (r *rota) simulate(ctx context.Context) (*model.Run, error) {
	for r.returns < mostReturns && r.takeTurn() {
		for _, l := range slices.Backward(r.landmarks) {
			run, err := r.loopFrom(ctx, l)
			if run != nil || err != nil {
				return run, err
			}
		}
		// Landmarks get rarer, and habits last longer, so that a cycle of any length is met.
		if count := len(r.landmarks); count == 0 || 2*r.turn > 3*r.landmarks[count-1].turn {
			r.landmarks = append(r.landmarks, landmark{turn: r.turn})
			r.landmarks[count].copy(r.at)
			if count%2 == 0 {
				r.habit = r.random.Uint64()
			}
		}
	}
	return nil, nil
}

// loopFrom returns the run that repeats what has happened since a landmark, if that is a real and accepted loop.
func (r *rota) loopFrom(ctx context.Context, l landmark) (*model.Run, error) {
	if !slices.Equal(l.key, r.at.key) {
		return nil, nil
	}
	isBack, isShort := slices.Equal(l.zone, r.at.zone), r.turn <= longestWitness
	switch {
	case !isBack && (!isShort || r.turn < r.nextTry):
		return nil, nil
	case !r.acceptsSince(l.turn):
		r.returns += int(model.Bool(isBack))
		return nil, nil
	case !isShort:
		return nil, errUnshown
	}
	path := r.system.abstraction.NewPath()
	for _, e := range r.edges {
		path.Finish(e)
	}
	if isBack {
		return r.system.timer().Loop(ctx, path.Edges[:l.turn], path.Edges[l.turn:])
	}
	r.nextTry = r.turn + r.turn/2
	return r.system.timer().Periodic(ctx, path.Edges[:l.turn], path.Edges[l.turn:]), nil
}

// acceptsSince reports whether the edges after a turn are in every acceptance set, and set each clock that they bound.
func (r *rota) acceptsSince(turn int) bool {
	for clock, last := range r.bounded {
		if last > turn && r.set[clock] <= turn {
			return false
		}
	}
	return !slices.ContainsFunc(r.accepted, func(last int) bool { return last <= turn })
}

// takeTurn takes one step, and reports whether there is one.
func (r *rota) takeTurn() bool {
	r.turn++
	if !r.advance(r) {
		return false
	}
	for _, last := range r.duties {
		*last = r.turn
	}
	if r.turn <= longestWitness {
		r.edges = append(r.edges, r.favoured)
	}
	if mover := r.best.automaton; mover >= 0 {
		r.lastMoved[mover] = r.turn
		r.network.Narrow = r.due[mover] || !slices.Contains(r.due, true)
	} else {
		// If those that are due cannot move alone, they may have to move at once.
		r.lastIdled = r.turn
		r.network.Narrow = !slices.Contains(r.due, true)
	}
	for a := range r.due {
		r.due[a] = r.everyone
	}
	for _, b := range r.network.Blockers() {
		r.due[b.Automaton] = true
	}
	return true
}

// idleEvery is how many turns may go by without a delay, which under interleaved semantics is an edge of its own.
const idleEvery = 8

// rank puts those that are due first, and among them the one that has waited longest.
func (r *rota) rank(who starter) float64 {
	const notDue = 1 << 40
	switch {
	case who != nobody:
	case r.turn-r.lastIdled >= idleEvery || !slices.Contains(r.due, true):
		return -math.MaxFloat64
	default:
		return notDue + float64(r.lastIdled)
	}
	rank := float64(r.lastMoved[who.automaton]) + float64(mix(r.habit, who.transition, 0)>>54)/(1<<10)
	if !r.due[who.automaton] {
		rank += notDue
	}
	return rank
}

func (r *rota) seizes(product.Ending, step) bool { return false }

func (r *rota) favours() {
	if r.turn <= longestWitness {
		r.favoured = r.product.Edge()
	}
	r.duties = r.duties[:0]
	does := func(last []int) func(int) {
		return func(i int) { r.duties = append(r.duties, &last[i]) }
	}
	r.product.Label(does(r.accepted), does(r.bounded), does(r.set))
}
