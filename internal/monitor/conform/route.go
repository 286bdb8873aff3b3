package conform

import (
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
)

// Some parts of a model take many well-timed inputs to reach: a session that expires after 30s of
// silence gets to its maximum age of 10m only if it is touched twenty times. To find such a route,
// a breadth-first search goes on from the end of the recording through all steps, seen or unseen.
//
// It takes the code's choices as if they were the test's, so a route is a hope and no promise. But it
// knows that within an instant the code moves first, and gives each input before the code's deadline.

// Goal is something for a run to get to: the nanosecond before a bound, or else a move.
type Goal struct {
	Bound Bound
	Move  model.Move // as its author wrote it
	From  string     // if it is not empty, the locations and values that the move must start from
}

// IsBound reports whether g is a bound, and no move.
func (g Goal) IsBound() bool { return g.Bound != Bound{} }

// Reachable is a goal, with the fewest steps that lead to it.
type Reachable struct {
	Goal
	Steps int
}

// Leg is a step of a route that the recording would show, or the end of the route.
type Leg struct {
	At    time.Duration
	Input int // an index into the inputs, or NoInput
	// Before and After are what Changes returns on both sides of the step.
	Before, After int
}

// NoInput marks a leg on which the test only waits.
const NoInput = -1

// Changes counts those of the recording that have been followed.
func (m *Monitor) Changes() int { return len(m.search.changes) }

// Written returns a move as its author wrote it. One transition that receives a message stands for many.
func Written(net *model.Network, m model.Move) model.Move {
	if t := net.Transition(m); t.Arrival != nil && !t.IsPassive() {
		m.Transition = t.Arrival.Declared
	}
	return m
}

// Planner searches ahead of a monitor.
type Planner struct {
	Inputs []int // tracks of events or signals
	Limit  int   // on the work of one search
	Work   int   // of all searches so far, in small zones
}

// Survey lists the goals that a monitor's run can still get to, the nearest first, and reports
// whether the search came to its end.
func (p *Planner) Survey(m *Monitor) (all []Reachable, complete bool) {
	listed := map[Goal]bool{}
	complete = p.roam(m, func(g Goal, n *node) bool {
		if !listed[g] {
			listed[g] = true
			all = append(all, Reachable{g, n.depth})
		}
		return true
	})
	return all, complete
}

// Route returns a shortest way to a goal, or nil if it finds none.
func (p *Planner) Route(m *Monitor, goal Goal) []Leg {
	var last *node
	p.roam(m, func(g Goal, n *node) bool {
		if g == goal {
			last = n
		}
		return last == nil
	})
	if last == nil {
		return nil
	}
	return p.legs(m.search, last)
}

// legs gives times to a path, so that it ends about as early as it can.
func (p *Planner) legs(s *search, last *node) (legs []Leg) {
	earliest := -last.entered.At(0, s.now).Value()
	soon, _ := within(last.entered, s.until(earliest+s.margin()))
	end := *last
	end.entered = soon
	for n, at := range s.timed(&end) {
		if len(n.made) > 0 || n == &end {
			ticks, _ := at.Floor().Int64()
			legs = append(legs, Leg{At: s.duration(ticks), Input: p.inputOf(n.made), After: len(n.made)})
		}
	}
	slices.Reverse(legs)
	changes := len(s.changes)
	for i := range legs {
		legs[i].Before = changes
		changes += legs[i].After
		legs[i].After = changes
	}
	return legs
}

// inputOf returns the first of the inputs among some changes, or NoInput.
func (p *Planner) inputOf(made []change) int {
	return slices.IndexFunc(p.Inputs, func(column int) bool {
		return slices.ContainsFunc(made, func(c change) bool { return c.column == column })
	})
}

// margin is how long before a deadline a route gives an input. It makes for round pauses.
func (n *network) margin() int64 { return max(n.grain/n.nanosecond/10, 1) * n.nanosecond }

// roam visits each goal with each node that gets to it, until told to stop. It reports whether it has seen all.
func (p *Planner) roam(m *Monitor, visit func(Goal, *node) bool) (complete bool) {
	s := m.search
	defer func(fault error) { s.fault = fault }(s.fault) // one that lies ahead explains nothing
	s.passed.Reset()
	var queue []*waiting
	add := func(n *node) {
		z, ok := s.wait(n, graph.MaxTicks)
		if ok && s.addWithin(s.boundsAhead(n.discrete), n.discrete, z).IsNew() {
			queue = append(queue, &waiting{n, z})
		}
	}
	for _, end := range m.ends {
		add(&node{discrete: end.discrete, entered: end.entered})
	}
	limit := p.Work + p.Limit
	for i := 0; i < len(queue); i++ {
		if !s.passed.IsLive(passed.ID(i)) {
			continue
		}
		if p.Work >= limit || !s.goesOn() {
			return false
		}
		steps := p.steps(s, queue[i])
		p.Work += (1 + len(steps)) * (1 + s.layout.Size*s.layout.Size/64)
		if !s.visitBounds(queue[i], visit) {
			return false
		}
		for _, next := range steps {
			if !s.visitMoves(next, visit) {
				return false
			}
			add(next)
		}
	}
	return true
}

// boundsAhead returns LU bounds that tell all readings of a clock apart up to its last bound, since
// each may be a goal, and that ignore the time since the start.
func (s *search) boundsAhead(d *discrete) dbm.LU {
	both := make([]int64, len(d.bounds.Lower))
	for clock := range both {
		both[clock] = max(d.bounds.Lower[clock], d.bounds.Upper[clock])
	}
	both[s.now] = dbm.Unread
	return dbm.LU{Lower: both, Upper: both}
}

// steps returns the code's steps from a state, and the inputs that can come before the code has to move.
func (p *Planner) steps(s *search, w *waiting) []*node {
	steps := s.interleave(w.node, w.zone, func(made []change) bool { return p.inputOf(made) == NoInput })
	z, ok := w.zone, true
	if len(steps) > 0 {
		z, ok = s.inTime(w, z)
	}
	if ok {
		steps = append(steps, s.interleave(w.node, z, hasOneOf(p.Inputs))...)
	}
	return steps
}

// inTime returns the part of a zone of w that lies before each deadline: by the margin if it can, and
// otherwise by a nanosecond.
func (s *search) inTime(w *waiting, z dbm.Zone) (_ dbm.Zone, ok bool) {
	ok = w.patient
	for _, b := range s.load(w.discrete, z).Blockers() {
		early := b.Deadline
		early.Bound = dbm.AtMost(b.Deadline.Bound.Value() - s.margin())
		if !z.Allows(early) {
			early.Bound = dbm.AtMost(b.Deadline.Bound.Value() - s.nanosecond)
		}
		if ok {
			z, ok = within(z, early)
		}
	}
	return z, ok
}

func (s *search) visitMoves(n *node, visit func(Goal, *node) bool) bool {
	for _, move := range n.moves {
		move = Written(s.net, move)
		if !visit(Goal{Move: move}, n) || !visit(Goal{Move: move, From: n.parent.key}, n) {
			return false
		}
	}
	return true
}

func (s *search) visitBounds(w *waiting, visit func(Goal, *node) bool) bool {
	for _, c := range s.comparisons(w) {
		clock, value := clockAndValue(c)
		z, ok := within(w.zone, dbm.Constraint{J: clock, Bound: dbm.AtMost(s.nanosecond - value)})
		if ok {
			z, ok = within(z, dbm.Constraint{I: clock, Bound: dbm.AtMost(value - s.nanosecond)})
		}
		if ok {
			z, ok = s.inTime(w, z)
		}
		if ok && !visit(Goal{Bound: s.bound(clock, value)}, w.stay(z)) {
			return false
		}
	}
	return true
}
