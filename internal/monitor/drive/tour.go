package drive

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/monitor/conform"
)

// Neither the map nor chance gets to a goal that takes fifty well-timed actions. A tour does: it asks
// the model for a route, follows it, and asks again whenever the code goes another way.
//
// It goes to its goal several times, since some bugs show only in the second round. The first tours go
// straight to what no run has covered. Later ones prefer the goals that are far away, and pass through
// other moves on the way, since a bug in one of those may show only at the distant deadline.

// tours is what the tours of a campaign share.
type tours struct {
	planner  conform.Planner
	budget   int                   // for the work of all of them
	goals    []conform.Reachable   // the transitions and bounds, the farthest first
	stops    []conform.Goal        // each move from each state, in a random order
	complete bool                  // the model has no other goals
	tried    map[conform.Goal]bool // by a tour that the budget did not cut short
}

const (
	rounds    = 3
	maxStalls = 3 // new routes that are no shorter than an earlier one

	// The planner's work for each run that was asked for, in one search and in all.
	workOfSearch = 1000
	workOfTours  = 3000
	workOfLeg    = 10 // following a route costs too
)

// survey lists the goals, from the start of a run.
func survey(r *run, random *rand.Rand) *tours {
	t := &tours{budget: workOfTours * r.Runs, tried: map[conform.Goal]bool{}}
	t.planner = conform.Planner{Inputs: r.tracks, Limit: workOfSearch * r.Runs}
	var all []conform.Reachable
	all, t.complete = t.planner.Survey(r.monitor)
	for _, g := range slices.Backward(all) {
		if g.From == "" {
			t.goals = append(t.goals, g)
		} else {
			t.stops = append(t.stops, g.Goal)
		}
	}
	random.Shuffle(len(t.stops), func(i, j int) { t.stops[i], t.stops[j] = t.stops[j], t.stops[i] })
	return t
}

// tour drives a run to one goal, again and again.
func (t *tours) tour(r *run, random *rand.Rand) error {
	if len(t.goals) == 0 {
		return nil
	}
	t.planner.Inputs = r.tracks
	goal, detours := t.choose(r.cover, random)
	for round := 0; round < rounds && t.planner.Work < t.budget; round++ {
		for range detours {
			if err := t.detour(r, random); err != nil {
				return err
			}
		}
		arrived, err := t.travel(r, goal)
		if err == nil && arrived && goal.IsBound() {
			err = actAround(r, goal.Bound, sides[round%len(sides)], random)
		}
		if err == nil {
			err = r.pause(between(random, r.shortest/1000, r.shortest))
		}
		if err != nil {
			return err
		}
	}
	if t.planner.Work < t.budget {
		t.tried[goal] = true
	}
	return nil
}

// choose returns the goal of a tour, and the number of detours in each of its rounds.
func (t *tours) choose(covered *cover, random *rand.Rand) (goal conform.Goal, detours int) {
	indices := make([]int, len(t.goals))
	weights := make([]int, len(t.goals))
	for i, g := range t.goals {
		if !t.tried[g.Goal] && (i == 0 || !covered.has(g.Goal)) {
			return g.Goal, 0
		}
		indices[i] = i
		weights[i] = 1 + g.Steps*g.Steps
	}
	return t.goals[weighted(random, indices, weights)].Goal, min(1+random.IntN(2), len(t.stops))
}

// detour makes the move that has waited longest for its turn, after a short pause.
func (t *tours) detour(r *run, random *rand.Rand) error {
	stop := t.stops[0]
	t.stops = append(t.stops[1:], stop)
	if err := r.pause(between(random, r.shortest/1000, r.shortest/4)); err != nil {
		return err
	}
	_, err := t.travel(r, stop)
	return err
}

// travel follows routes to a goal for as long as they get shorter.
func (t *tours) travel(r *run, goal conform.Goal) (arrived bool, err error) {
	shortest, stalls := 0, 0
	for stalls < maxStalls && !arrived && err == nil {
		route := t.planner.Route(r.monitor, goal)
		if route == nil {
			break
		}
		if shortest == 0 || len(route) < shortest {
			shortest = len(route)
		} else {
			stalls++
		}
		arrived, err = t.follow(r, route)
		if t.planner.Work >= t.budget {
			break
		}
	}
	return arrived, err
}

// follow takes the legs of a route, until the code does something else.
func (t *tours) follow(r *run, route []conform.Leg) (arrived bool, err error) {
	for _, leg := range route {
		isCodes := leg.Input == conform.NoInput && leg.After > leg.Before
		until := leg.At
		if isCodes {
			until += r.longest // it may be allowed to come later
		}
		for r.now() < until && r.monitor.Changes() == leg.Before && !r.outlook.Urgent && t.planner.Work < 2*t.budget {
			t.planner.Work += workOfLeg
			if err := r.nap(until); err != nil {
				return false, err
			}
		}
		switch changes := r.monitor.Changes(); {
		case r.now() != leg.At, isCodes && changes < leg.After, leg.Input != conform.NoInput && changes != leg.Before:
			return false, nil
		case leg.Input == conform.NoInput:
		case !slices.Contains(r.allowed(), leg.Input):
			// An unseen move may have to come first.
			return false, r.pause(min(r.outlook.Until-r.now(), r.longest))
		default:
			t.planner.Work += workOfLeg
			if err := r.act(leg.Input); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// actAround gives some input on one side of a bound that is about to pass.
func actAround(r *run, bound conform.Bound, side time.Duration, random *rand.Rand) error {
	err := r.make(choice{conform.NoInput, aim{bound, side}})
	if err != nil || len(r.allowed()) == 0 {
		return err
	}
	return r.act(pick(random, r.allowed()...))
}

// gap says why no run has covered a goal.
func (t *tours) gap(goal conform.Goal) Gap {
	switch {
	case t == nil:
		return NotSought
	case t.tried[goal]:
		return Missed
	case t.complete && !slices.ContainsFunc(t.goals, func(g conform.Reachable) bool { return g.Goal == goal }):
		return NoRoute
	}
	return NotSought
}
