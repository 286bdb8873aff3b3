package hang

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Outside the suspects, time does more than go on: it diverges. Wait until a blocker blocks, and take
// its relief. Reliefs raise no blockers in a circle, so time passes again after finitely many. A
// deadline that has run out does so again only once its clock has been reset and has run all the way
// up, so only finitely many delays fit into any stretch of time. A network can therefore have a
// timelock only if it has one in a suspect.
//
// Under simultaneous semantics that needs more care than a hang does, since no step can follow another
// at once. The reliefs of deadlines that run out together must come a moment early, or fit into one step.

// FindTimelockSuspects returns suspects such that from any state, time can diverge or a suspect can
// be reached. Under simultaneous semantics, that is so if no step jams (see MayJam).
func FindTimelockSuspects(net *model.Network) Suspects {
	a := newAnalysis(net, false)
	if net.Semantics == model.Simultaneous {
		a.dropClashes()
	}
	suspects := a.suspects()
	suspectReleases(net, suspects)
	return suspects
}

// suspectReleases adds the states in which a deferred message may be due, which leaves it no time.
// Any other can wait for its deadline (see message.go), unless priorities come in the way.
func suspectReleases(net *model.Network, suspects Suspects) {
	for id, automaton := range net.Automata {
		for _, t := range automaton.Transitions {
			if t.Arrival != nil && (t.Arrival.Released || net.HasPriorities()) {
				slot := net.Links[t.Arrival.Link].Slots[t.Arrival.Slot]
				suspects.add(model.At{Automaton: id, Location: t.From}, model.Apply(model.Unequal, model.Var(slot.Kind), model.Const(0)))
			}
		}
	}
}

// claim is something that no two actions of a simultaneous step can be sure to share.
type claim struct {
	kind claimKind
	id   int
}

type claimKind int

const (
	ofAutomaton claimKind = iota
	ofChannel
	ofVariable
)

// dropClashes keeps the reliefs that leave time for another step, and that can be taken either just
// before their deadline, or at it and together with any others that must.
func (a *analysis) dropClashes() {
	const several = -1
	claimants := map[claim]int{}
	for _, b := range a.blockers {
		a.reliefs[b] = slices.DeleteFunc(a.reliefs[b], func(r relief) bool { return len(r.raises) > 0 })
		for _, r := range a.reliefs[b] {
			for _, c := range a.claimsOf(b, r.exit) {
				if other, claimed := claimants[c]; claimed && other != b.Automaton {
					claimants[c] = several
				} else {
					claimants[c] = b.Automaton
				}
			}
		}
	}
	for _, b := range a.blockers {
		a.reliefs[b] = slices.DeleteFunc(a.reliefs[b], func(r relief) bool {
			return slices.ContainsFunc(a.claimsOf(b, r.exit), func(c claim) bool { return claimants[c] == several })
		})
	}
}

// claimsOf returns what an exit needs at the very instant of a deadline: nothing, if it can come early.
func (a *analysis) claimsOf(b blocker, exit model.Exit) (claims []claim) {
	if a.canComeEarly(b, exit) {
		return nil
	}
	moves := slices.Concat(exit.Moves, a.otherReceivers(exit))
	for _, m := range moves {
		claims = append(claims, claim{ofAutomaton, m.Automaton})
		t := a.net.Transition(m)
		for offset := range a.net.ChannelsOf(t) {
			claims = append(claims, claim{ofChannel, t.Sync.First + offset})
		}
	}
	for id := range a.writesOf(moves).variables {
		if a.net.Variables[id].Role != model.Scratch {
			claims = append(claims, claim{ofVariable, int(id)})
		}
	}
	return claims
}

// canComeEarly reports whether an exit that is open when b blocks is sure to be open just before.
func (a *analysis) canComeEarly(b blocker, exit model.Exit) bool {
	deadline := a.limit(b)
	return deadline.Op.IsStrict() || !slices.ContainsFunc(exit.Clocks, func(c model.Comparison) bool {
		isLongPast := c.Clock == deadline.Clock && isPlain(c) && isPlain(deadline.Comparison) && c.Bound.Unit.Cmp(deadline.Bound.Unit) < 0
		return c.Op == model.AtLeast && !isLongPast
	})
}

// MayJam reports whether a simultaneous step may enter a location at the very end of its invariant.
// No time can pass then, and so no other step can follow.
func MayJam(net *model.Network) bool {
	if net.Semantics != model.Simultaneous {
		return false
	}
	if SetsClocksAhead(net) {
		return true
	}
	for _, automaton := range net.Automata {
		for _, limit := range automaton.Locations[automaton.Initial].Invariant.Limits {
			if limit.IsDeadline() && !isPositive(net, limit.Bound) {
				return true
			}
		}
		for i, t := range automaton.Transitions {
			for _, limit := range automaton.Locations[t.To].Invariant.Limits {
				if limit.IsDeadline() && !leavesTime(net, &automaton.Transitions[i], automaton.Locations[t.From], limit) {
					return true
				}
			}
		}
	}
	return false
}

// leavesTime reports whether a transition from a location is sure to arrive before a deadline.
func leavesTime(net *model.Network, t *model.Transition, from model.Location, deadline model.Limit) bool {
	isShorter := func(c model.Comparison, orEqual bool) bool {
		order := c.Bound.Unit.Cmp(deadline.Bound.Unit)
		return c.IsDeadline() && c.Clock == deadline.Clock && isPlain(c) && isPlain(deadline.Comparison) && (order < 0 || order == 0 && orEqual)
	}
	mayBeLate := func(clause model.Clause) bool {
		return !slices.ContainsFunc(clause.Clocks, func(c model.Comparison) bool { return isShorter(c, c.Op.IsStrict()) })
	}
	// The invariant that is left need only hold weakly.
	return isPositive(net, deadline.Bound) && (model.SurelySets(t.Do, deadline.Clock) || !slices.ContainsFunc(t.Guard, mayBeLate) ||
		slices.ContainsFunc(from.Invariant.Limits, func(l model.Limit) bool { return l.When == nil && isShorter(l.Comparison, false) }))
}

// SetsClocksAhead reports whether a network may set a clock to more than 0.
func SetsClocksAhead(net *model.Network) (ahead bool) {
	for e := range net.Expressions {
		model.Writes(e, func(model.VarID) {}, func(set model.SetClock) { ahead = ahead || set.To.Unit.Sign() != 0 })
	}
	return ahead
}
