package hang

import (
	"reflect"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// blocker is something in a location that can keep time from passing.
type blocker struct {
	model.At
	limit int // an index into the invariant's limits, or one of the two below
}

const (
	urgentLocation = -1
	urgentChannel  = -2
)

// relief is an exit that is sure to remove a blocker, wherever its conditions hold.
type relief struct {
	exit   model.Exit
	clocks []model.Comparison // of single clocks with constants, before the move
	raises []blocker          // what may block afterwards that did not before
}

// analysis has the blockers of a network with their reliefs.
type analysis struct {
	net     *model.Network
	exits   model.Exits
	machine model.Machine
	readers readers
	lazy    bool // a sender may put off its message

	blockers []blocker
	reliefs  map[blocker][]relief
	raises   map[blocker][]blocker // by any of its reliefs
}

func newAnalysis(net *model.Network, lazy bool) *analysis {
	net = net.WithoutMessageDeadlines()
	a := &analysis{net: net, lazy: lazy, exits: net.Exits(), readers: findReaders(net)}
	a.machine = model.Machine{Net: net, Locations: make([]int, len(net.Automata)), Values: make([]int64, len(net.Variables))}
	a.reliefs = map[blocker][]relief{}
	a.raises = map[blocker][]blocker{}
	for id, automaton := range net.Automata {
		for l := range automaton.Locations {
			a.blockers = append(a.blockers, a.blockersIn(model.At{Automaton: id, Location: l})...)
		}
	}
	if net.HasPriorities() {
		return a // any exit may be held back
	}
	for _, b := range a.blockers {
		for _, exit := range a.exits.From(b.At) {
			a.addReliefs(b, exit)
		}
	}
	return a
}

func (a *analysis) location(at model.At) *model.Location {
	return &a.net.Automata[at.Automaton].Locations[at.Location]
}

func (a *analysis) limit(b blocker) model.Limit { return a.location(b.At).Invariant.Limits[b.limit] }

func (a *analysis) blockersIn(at model.At) (all []blocker) {
	for i, limit := range a.location(at).Invariant.Limits {
		if limit.IsDeadline() {
			all = append(all, blocker{at, i})
		}
	}
	if a.location(at).Urgency != model.Patient {
		all = append(all, blocker{at, urgentLocation})
	}
	if slices.ContainsFunc(a.net.Automata[at.Automaton].Transitions, func(t model.Transition) bool {
		return t.From == at.Location && a.sendsUrgently(&t)
	}) {
		all = append(all, blocker{at, urgentChannel})
	}
	return all
}

func (a *analysis) sendsUrgently(t *model.Transition) bool {
	return t.Sync.Direction == model.Send && a.net.UsesUrgentChannel(t)
}

// addReliefs adds an exit twice: for where it leaves time before the deadlines that it enters, and
// for where it just meets them, which raises their blockers.
func (a *analysis) addReliefs(b blocker, exit model.Exit) {
	e, ok := a.effectOf(b, exit)
	if !ok || a.lazy && !a.isPrompt(b, exit) {
		return
	}
	// A simultaneous step can come back from another deadline at the very end of a strict one.
	mayComeBack := b.limit >= 0 && a.limit(b).Op.IsStrict() && len(e.entered) > 0
	if a.net.Semantics == model.Simultaneous && (mayComeBack || a.clashesWithItself(exit)) {
		return
	}
	early := relief{exit: exit, clocks: slices.Clone(exit.Clocks), raises: e.raises}
	late := relief{exit: exit, clocks: slices.Clone(exit.Clocks), raises: slices.Concat(e.raises, e.entered)}
	for _, deadline := range e.entered {
		c := a.limit(deadline).Comparison
		late.clocks = append(late.clocks, c)
		// A strict deadline blocks throughout the last stretch before it.
		if c.Op.IsStrict() {
			early.raises = append(slices.Clip(early.raises), deadline)
		}
		c.Op = model.Less
		early.clocks = append(early.clocks, c)
	}
	a.addRelief(b, early)
	if len(e.entered) > 0 {
		a.addRelief(b, late)
	}
}

// clashesWithItself reports whether two automata that take part in an exit may write one variable.
func (a *analysis) clashesWithItself(exit model.Exit) bool {
	writers := map[model.VarID]int{}
	for _, m := range slices.Concat(exit.Moves, a.otherReceivers(exit)) {
		for id := range a.writesOf([]model.Move{m}).variables {
			if other, written := writers[id]; written && other != m.Automaton && a.net.Variables[id].Role != model.Scratch {
				return true
			}
			writers[id] = m.Automaton
		}
	}
	return false
}

// isPrompt reports whether an exit needs no message, or one from a sender that counts as ready: it
// stays in its location, or may stay there no longer than b allows the receiver. It must allow no
// exit that the zone engine's graph.VeryLazy refuses, or a suspect would be missed.
func (a *analysis) isPrompt(b blocker, exit model.Exit) bool {
	if own := a.net.Transition(exit.Moves[0]); own.Sync.Direction != model.Receive {
		return own.Arrival == nil
	}
	send := a.net.Transition(exit.Moves[1])
	from := a.location(model.At{Automaton: exit.Moves[1].Automaton, Location: send.From})
	if send.IsLoop() || from.Urgency != model.Patient {
		return true
	}
	return b.limit >= 0 && slices.ContainsFunc(from.Invariant.Limits, func(l model.Limit) bool { return isNoLonger(l, a.limit(b)) })
}

// isNoLonger reports whether a limit is surely a deadline whose bound is at most that of another.
func isNoLonger(l, other model.Limit) bool {
	return l.IsDeadline() && l.When == nil && isPlain(l.Comparison) && isPlain(other.Comparison) && l.Bound.Unit.Cmp(other.Bound.Unit) <= 0
}

// addRelief settles what the blocker itself says of the clocks.
func (a *analysis) addRelief(b blocker, r relief) {
	var open []model.Comparison
	for _, c := range r.clocks {
		holds, known := a.whenBlocked(b, c)
		switch {
		case known && holds:
		case known || !isPlain(c):
			return
		default:
			open = append(open, c)
		}
	}
	r.clocks = open
	a.reliefs[b] = append(a.reliefs[b], r)
	a.raises[b] = append(a.raises[b], r.raises...)
}

// whenBlocked decides a comparison of the clock whose deadline has run out. That clock is at the
// bound, or just below it if the deadline is strict.
func (a *analysis) whenBlocked(b blocker, c model.Comparison) (holds, known bool) {
	if b.limit < 0 {
		return false, false
	}
	deadline := a.limit(b)
	if c.Clock != deadline.Clock || c.Minus != model.NoClock {
		return false, false
	}
	order := deadline.Bound.Unit.Cmp(c.Bound.Unit)
	if !reflect.DeepEqual(deadline.Bound.Times, c.Bound.Times) || c.Bound.Times != nil && order != 0 {
		return false, false
	}
	if order == 0 && deadline.Op.IsStrict() {
		order = -1
	}
	return c.Op.Accepts(order), true
}

// isPlain reports whether c compares one clock with a constant.
func isPlain(c model.Comparison) bool { return c.Minus == model.NoClock && c.Bound.Times == nil }
