package hang

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// effect is what an exit does to the invariants and the blockers.
type effect struct {
	entered []blocker // deadlines that it enters with a clock that it may not reset
	raises  []blocker // blockers that it enters whatever the clocks
}

// effectOf returns false unless it is sure that the exit removes b, and that nothing but the entered
// deadlines can forbid it.
func (a *analysis) effectOf(b blocker, exit model.Exit) (e effect, ok bool) {
	sure := a.writesOf(exit.Moves)
	bystanders := a.otherReceivers(exit)
	possible := a.writesOf(slices.Concat(exit.Moves, bystanders))
	if b.limit == urgentChannel || possible.setsAhead || !a.sparesInvariants(exit, sure, possible) {
		return e, false
	}
	for _, m := range exit.Moves {
		if !a.enter(&e, b, m, sure, possible) {
			return e, false
		}
	}
	// The receivers of a broadcast cannot be asked to meet a deadline, or be left out.
	needed := len(e.entered)
	for _, m := range bystanders {
		if !a.enter(&e, b, m, a.writesOf(append(slices.Clip(exit.Moves), m)), possible) {
			return e, false
		}
	}
	return e, len(e.entered) == needed
}

// otherReceivers lists the moves that a broadcast may take along.
func (a *analysis) otherReceivers(exit model.Exit) []model.Move {
	for _, m := range exit.Moves {
		sync := a.net.Transition(m).Sync
		if sync.Direction == model.Send && a.net.Channels[sync.First].Kind == model.Broadcast {
			return slices.DeleteFunc(a.exits.Partners(m), func(other model.Move) bool { return other.Automaton == exit.Moves[0].Automaton })
		}
	}
	return nil
}

// enter adds the blockers of a move's target to e, and reports whether it could tell them.
func (a *analysis) enter(e *effect, b blocker, m model.Move, sure, possible writes) bool {
	t := a.net.Transition(m)
	from := model.At{Automaton: m.Automaton, Location: t.From}
	to := model.At{Automaton: m.Automaton, Location: t.To}
	invariant := a.location(to).Invariant
	if invariant.If != nil && (from != to || possible.changes(invariant.If)) {
		return false
	}
	if a.location(to).Urgency != model.Patient {
		e.raises = append(e.raises, blocker{to, urgentLocation})
	}
	for i, limit := range invariant.Limits {
		switch {
		case a.isRenewed(limit, sure):
		case limit.Op == model.AtMost && isPlain(limit.Comparison) && limit.Bound.Unit.Sign() == 0 && sure.resets(limit.Clock):
			e.raises = append(e.raises, blocker{to, i}) // it works as an urgent location does
		case !limit.IsDeadline() || possible.changes(limit.Bound.Times):
			return false
		case from == to && b != (blocker{to, i}) && !possible.changes(limit.When):
			// It blocks no more than before.
		default:
			e.entered = append(e.entered, blocker{to, i})
		}
	}
	return true
}

// isRenewed reports whether a limit is a deadline that some statements leave time for.
func (a *analysis) isRenewed(limit model.Limit, w writes) bool {
	return limit.IsDeadline() && isPositive(a.net, limit.Bound) && w.resets(limit.Clock)
}

func isPositive(net *model.Network, t model.Time) bool {
	times, _ := net.RangeOf(t.Times)
	return times.Min > 0 && t.Unit.Sign() > 0
}

// sparesInvariants reports whether an exit leaves alone the invariants of those who do not take part.
func (a *analysis) sparesInvariants(exit model.Exit, sure, possible writes) bool {
	for _, r := range a.readers.of(possible) {
		if slices.ContainsFunc(exit.Moves, func(m model.Move) bool { return m.Automaton == r.Automaton }) {
			continue
		}
		if r.limit < 0 || !a.isRenewed(a.limit(r), sure) {
			return false
		}
	}
	return true
}

// writes is what some moves may change.
type writes struct {
	statements []model.Expr
	variables  map[model.VarID]bool
	clocks     []model.ClockID
	automata   []int
	setsAhead  bool // a clock to more than 0
}

func (a *analysis) writesOf(moves []model.Move) writes {
	w := writes{variables: map[model.VarID]bool{}}
	for _, m := range moves {
		do := a.net.Transition(m).Do
		w.statements = append(w.statements, do)
		w.automata = append(w.automata, m.Automaton)
		model.Writes(do, func(id model.VarID) { w.variables[id] = true }, func(set model.SetClock) {
			w.clocks = append(w.clocks, set.Clock)
			w.setsAhead = w.setsAhead || set.To.Unit.Sign() != 0
		})
	}
	return w
}

// resets reports whether the moves are sure to set a clock.
func (w writes) resets(clock model.ClockID) bool {
	return slices.ContainsFunc(w.statements, func(do model.Expr) bool { return model.SurelySets(do, clock) })
}

// changes reports whether the moves may change the value of e.
func (w writes) changes(e model.Expr) (changes bool) {
	model.Mentions(e, func(id model.VarID) { changes = changes || w.variables[id] })
	model.Locations(e, func(at model.At) { changes = changes || slices.Contains(w.automata, at.Automaton) })
	return changes
}

// readers has the parts of invariants that a change could break, or bring to their end. A part is
// named as a blocker is, with a negative limit for the condition on variables.
type readers struct {
	variables map[model.VarID][]blocker
	clocks    map[model.ClockID][]blocker // a reset harms all but deadlines
	automata  map[int][]blocker
}

func findReaders(net *model.Network) readers {
	r := readers{map[model.VarID][]blocker{}, map[model.ClockID][]blocker{}, map[int][]blocker{}}
	note := func(part blocker, e model.Expr) {
		model.Mentions(e, func(id model.VarID) { r.variables[id] = append(r.variables[id], part) })
		model.Locations(e, func(at model.At) { r.automata[at.Automaton] = append(r.automata[at.Automaton], part) })
	}
	for id, automaton := range net.Automata {
		for l, location := range automaton.Locations {
			at := model.At{Automaton: id, Location: l}
			note(blocker{at, -1}, location.Invariant.If)
			for i, limit := range location.Invariant.Limits {
				part := blocker{at, i}
				note(part, limit.When)
				note(part, limit.Bound.Times)
				if !limit.IsDeadline() {
					r.clocks[limit.Clock] = append(r.clocks[limit.Clock], part)
					r.clocks[limit.Minus] = append(r.clocks[limit.Minus], part)
				}
			}
		}
	}
	return r
}

func (r readers) of(w writes) (parts []blocker) {
	for id := range w.variables {
		parts = append(parts, r.variables[id]...)
	}
	for _, id := range w.clocks {
		parts = append(parts, r.clocks[id]...)
	}
	for _, id := range w.automata {
		parts = append(parts, r.automata[id]...)
	}
	return parts
}
