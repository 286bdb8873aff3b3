package predicate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A state is a deadlock if no automaton can move, now or after any delay. To find the deadlocks in
// a zone we list its exits, and take what is outside them all. An exit is the clock values from which
// one step can be reached: the step's precondition, stretched back in time.
//
// Take a location with the invariant x <= 5, and one transition with the guard y >= 3. The step
// needs x <= 5 and y >= 3. A delay leads there from wherever x <= 5 and x - y <= 2, and that is the
// exit. So x = 4, y = 1 is a deadlock: x runs out before y is ready.
//
// The steps are tried on a fork of the generator, since the question may come up in the middle of
// an edge. A step that faults counts as a step.

// Exits lists conjunctions that together say where, in the zone and after it, some automaton can
// move now or after a delay. Signals may change first. If that is everywhere, the list is one
// empty conjunction.
func (ev *Evaluator) Exits() [][]dbm.Constraint {
	fork := ev.g.Fork()
	found := exitList{fork: fork, waits: mayWait(fork)}
	if found.waits {
		fork.EditZone().Wait(false)
	}
	// The invariants stay on the trail, as part of every exit.
	if !fork.Stay(fork.System.AtRest()) {
		return nil
	}
	found.future = fork.Zone
	fork.OnFault = func(error) { found.add() }

	// Steps of one action are few, and mostly they leave no deadlock for the others to rule out.
	fork.Narrow = !fork.System.IsInterleaved() && !ev.plain
	fork.Try(func() { fork.AnyStep(found.add) })
	if fork.Narrow && ev.missesSome(found.exits) {
		fork.Narrow = false
		fork.AnyStep(found.add)
	}
	ev.g.Fail(fork.Err())
	return found.exits
}

// mayWait reports whether time can pass, perhaps once some signals have changed.
func mayWait(g *graph.Generator) (may bool) {
	if !g.System.IsInterleaved() {
		return true
	}
	g.AnySignals(func() { may = may || g.IsPatient() })
	return may
}

// exitList collects the exits of the steps that a fork takes.
type exitList struct {
	fork   *graph.Generator
	waits  bool     // time can pass before the step
	future dbm.Zone // the zone, and all that a delay leads to
	exits  [][]dbm.Constraint
}

// add adds the exit of the step that the fork holds. One that is open from everywhere ends the search.
func (l *exitList) add() {
	exit := l.fork.Precondition()
	if l.waits {
		exit = past(exit)
	}
	if l.future.ImpliesAll(exit) {
		l.exits = append(l.exits[:0], nil)
		l.fork.Stop()
	} else if !l.fork.Stopped() {
		l.exits = appendNew(l.exits, exit)
	}
}

func appendNew(list [][]dbm.Constraint, conjunction []dbm.Constraint) [][]dbm.Constraint {
	if slices.ContainsFunc(list, func(old []dbm.Constraint) bool { return slices.Equal(old, conjunction) }) {
		return list
	}
	return append(list, conjunction)
}

// missesSome reports whether some state strictly inside the delay is in none of the exits.
func (ev *Evaluator) missesSome(exits [][]dbm.Constraint) (some bool) {
	ev.g.Try(func() {
		if ev.g.Stay(graph.Inside) {
			ev.g.Avoid(exits, symbolic.Now, func() { some = true })
		}
	})
	return some
}

// past returns the values from which a delay leads into a conjunction. Its upper bounds and its
// differences stay. Each lower bound must be reached before each upper bound is passed, which is a
// bound on the difference of the two clocks.
//
// The upper bounds come first, so that each piece that Avoid makes of it is a union of regions.
func past(conjunction []dbm.Constraint) []dbm.Constraint {
	all := make([]dbm.Constraint, 0, 2*len(conjunction))
	for _, c := range conjunction {
		if c.IsUpper() && !c.IsLower() {
			all = append(all, c)
		}
	}
	uppers := all
	for _, lower := range conjunction {
		for _, upper := range uppers {
			if lower.IsLower() && lower.J != upper.I {
				all = append(all, dbm.Constraint{I: upper.I, J: lower.J, Bound: upper.Bound.Plus(lower.Bound)})
			}
		}
	}
	for _, c := range conjunction {
		if !c.IsUpper() && !c.IsLower() {
			all = append(all, c)
		}
	}
	return all
}

// Approaches lists conjunctions that together say from where a delay leads to where p holds.
func (ev *Evaluator) Approaches(p *Predicate) (all [][]dbm.Constraint) {
	if !ev.g.IsPatient() {
		return nil
	}
	fork := ev.g.Fork()
	fork.EditZone().Wait(false)
	if fork.Stay(graph.AsWritten) {
		NewEvaluator(fork, ev.plain).Satisfy(p, symbolic.Now, func() {
			var asked []dbm.Constraint
			for _, op := range fork.Trail {
				if op.Kind == symbolic.Check {
					asked = append(asked, op.Constraint)
				}
			}
			all = append(all, past(asked))
		})
	}
	ev.g.Fail(fork.Err())
	return all
}

// Cornered keeps to where one of the asked automata, at the last instant that its invariant allows,
// can take part in no simultaneous step. Others that must move then too are not counted: if their
// moves only clash with its own, no run waits that long, and nothing is stuck.
func (ev *Evaluator) Cornered(asked func(automaton int) bool, then func()) {
	g := ev.g
	if !g.Stay(graph.AsWritten) {
		return
	}
	var narrow [][][]dbm.Constraint
	for _, b := range g.Blockers() {
		if !asked(b.Automaton) || b.Deadline.Bound.IsStrict() || !g.Zone.Allows(b.Blocks()) || !g.Running() {
			continue
		}
		if narrow == nil {
			narrow = ev.lenientSteps(true)
		}
		g.Try(func() {
			g.Constrain(b.Blocks())
			// Few automata need another's move at the same instant, and those steps are many.
			g.Avoid(narrow[b.Automaton], symbolic.Now, func() {
				g.Avoid(ev.lenientSteps(false)[b.Automaton], symbolic.Now, then)
			})
		})
	}
}

// lenientSteps lists, for each automaton, where it can take part in a lenient step.
func (ev *Evaluator) lenientSteps(narrow bool) [][][]dbm.Constraint {
	steps := make([][][]dbm.Constraint, len(ev.g.Locations))
	fork := ev.g.Fork()
	fork.Narrow = narrow
	fork.Lenient = true
	add := func() {
		where := fork.Precondition()
		for _, m := range fork.Moves() {
			steps[m.Automaton] = appendNew(steps[m.Automaton], where)
		}
	}
	fork.OnFault = func(error) { add() }
	fork.AnyStep(add)
	ev.g.Fail(fork.Err())
	return steps
}
