package drive

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/monitor/conform"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Coverage is what the runs that passed have done.
type Coverage struct {
	Runs, Actions int
	Time          time.Duration // in the bubbles
	Unassumed     int           // runs that break an assumption, and so were not held to the properties

	Unused      []string // inputs whose action never ran
	Transitions []Transition
	Bounds      []Bound
	Recorded    []string // by the code
	// Events and Values are what conformance filled in.
	Events, Values []string
}

// Transition is one that the model's author wrote.
type Transition struct {
	model.Move
	Controlled, Taken bool
	Gap               Gap // unless it is taken
}

// Bound says whether an action ran just before a bound, at it, and just after it.
type Bound struct {
	conform.Bound
	Sides [3]bool
	Gap   Gap // unless all are true
}

// Gap is why the runs have not covered something.
type Gap int

// The gaps.
const (
	NotSought Gap = iota // the runs, or the work for planning them, ran out first
	NoRoute              // the search of the model found no way there
	Missed               // a run set out on a route of the model
)

// cover collects the coverage.
type cover struct {
	sums           Coverage
	bounds         map[conform.Bound]bool
	aims           map[aim]bool
	moves          map[model.Move]bool
	used           map[string]bool
	events, values map[string]bool
}

func newCover(bounds []conform.Bound) *cover {
	c := &cover{
		bounds: map[conform.Bound]bool{}, aims: map[aim]bool{}, moves: map[model.Move]bool{},
		used: map[string]bool{}, events: map[string]bool{}, values: map[string]bool{},
	}
	for _, b := range bounds {
		c.bounds[b] = true
	}
	return c
}

// add counts a run, with the run of the model that explains it.
func (c *cover) add(r *run, trace *replay.Trace, isAssumed bool) {
	c.sums.Runs++
	c.sums.Actions += len(r.acts)
	c.sums.Time += r.now()
	c.sums.Unassumed += int(model.Bool(!isAssumed))
	for _, step := range r.schedule.Steps {
		c.used[step.Input] = true
	}
	for _, target := range r.acts {
		if target != nil {
			c.aims[*target] = true
		}
	}
	for _, frame := range trace.Frames {
		for _, m := range frame.Moves {
			c.moves[conform.Written(trace.Net, m)] = true
		}
	}
	events, values := r.monitor.FilledIn(trace)
	for _, name := range events {
		c.events[name] = true
	}
	for _, name := range values {
		c.values[name] = true
	}
}

// has reports whether some run has taken a move, or runs have acted on all sides of a bound.
func (c *cover) has(goal conform.Goal) bool {
	if goal.IsBound() {
		return !slices.ContainsFunc(sides, func(side time.Duration) bool { return !c.aims[aim{goal.Bound, side}] })
	}
	return c.moves[goal.Move]
}

func (c *cover) sumUp(of *campaign) Coverage {
	all := c.sums
	all.Unused = slices.DeleteFunc(slices.Clone(of.inputs), func(name string) bool { return c.used[name] })
	all.Events = slices.DeleteFunc(slices.Sorted(maps.Keys(c.events)), of.isWatched)
	all.Values = slices.DeleteFunc(slices.Sorted(maps.Keys(c.values)), of.isWatched)
	for _, t := range of.watched {
		if !slices.Contains(of.inputs, t.Name) {
			all.Recorded = append(all.Recorded, t.Name)
		}
	}
	slices.Sort(all.Recorded)
	net := of.Model.Net
	for a, automaton := range net.Automata {
		for i, t := range automaton.Transitions {
			if t.Arrival == nil {
				move := model.Move{Automaton: a, Transition: i}
				controlled := t.Name != "" && slices.Contains(of.inputs, net.Variables[t.Event].Name)
				all.Transitions = append(all.Transitions, Transition{move, controlled, c.moves[move], of.tours.gap(conform.Goal{Move: move})})
			}
		}
	}
	for bound := range c.bounds {
		b := Bound{Bound: bound, Gap: of.tours.gap(conform.Goal{Bound: bound})}
		for i, side := range sides {
			b.Sides[i] = c.aims[aim{bound, side}]
		}
		all.Bounds = append(all.Bounds, b)
	}
	slices.SortFunc(all.Bounds, func(a, b Bound) int { return cmp.Or(cmp.Compare(a.Clock, b.Clock), cmp.Compare(a.Value, b.Value)) })
	return all
}
