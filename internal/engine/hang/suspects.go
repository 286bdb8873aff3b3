// Package hang works out, from the text of a network alone, where time might stop for good.
//
// Time stands still only while there is a blocker: a deadline in an invariant that has run out, an
// urgent or committed location, or an urgent channel that is ready. An exit relieves a blocker if it
// can be taken at that moment, and removes it. It may raise other blockers, as a move into a
// committed location does. If in every state each blocker has such an exit, and these exits cannot
// raise each other's blockers in a circle, then time always goes on.
//
// So a state is a suspect if one of its blockers has no such exit. For
//
//	waiting: {invariant: x <= 3}    waiting -> idle: guard x == 3 && ack
//
// the suspects are the states with `waiting && !ack`. Every network that hangs reaches a suspect, but
// a suspect need not hang: whatever is hard to be sure of counts as no exit.
package hang

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Suspects has a condition on locations and variables for each location that may be to blame.
type Suspects map[model.At]model.Expr

// FindSuspects returns the suspects of a network.
func FindSuspects(net *model.Network) Suspects { return newAnalysis(net, false).suspects() }

// FindLazySuspects returns those of a network whose senders put off their messages if they may.
func FindLazySuspects(net *model.Network) Suspects { return newAnalysis(net, true).suspects() }

// HasSlowSender reports whether a network has more than its usual suspects if its senders are lazy.
func HasSlowSender(net *model.Network, usual Suspects) bool {
	return !reflect.DeepEqual(usual, FindLazySuspects(net))
}

func (a *analysis) suspects() Suspects {
	suspects := instantMessages(a.net)
	for _, b := range a.blockers {
		reliefs := slices.DeleteFunc(a.reliefs[b], func(r relief) bool { return a.isCircular(b, r) })
		condition := a.unrelieved(b, reliefs)
		if !a.isImpossible(condition) {
			suspects.add(b.At, condition)
		}
	}
	return suspects
}

func (s Suspects) add(at model.At, condition model.Expr) {
	s[at] = model.Any(cmp.Or(s[at], model.Expr(model.False)), condition)
}

// Formula returns the state formula that holds in just the suspects.
func (s Suspects) Formula() *mitl.Formula {
	var cases []model.Expr
	for _, at := range slices.SortedFunc(maps.Keys(s), func(a, b model.At) int {
		return cmp.Or(a.Automaton-b.Automaton, a.Location-b.Location)
	}) {
		cases = append(cases, model.All(at, s[at]))
	}
	return mitl.Atom(model.Any(cases...), "time may stop")
}

// isCircular reports whether a relief raises a blocker that can lead back to the one it relieves.
func (a *analysis) isCircular(b blocker, r relief) bool {
	seen := map[blocker]bool{}
	for queue := slices.Clone(r.raises); len(queue) > 0; queue = queue[1:] {
		next := queue[0]
		if next == b {
			return true
		}
		if !seen[next] {
			seen[next] = true
			queue = append(queue, a.raises[next]...)
		}
	}
	return false
}

// maxCells bounds the cases into which the clocks' values are split for one blocker.
const maxCells = 256

// unrelieved returns the condition under which, for some values of the clocks, b blocks and none of
// the reliefs is open.
func (a *analysis) unrelieved(b blocker, reliefs []relief) model.Expr {
	blocks := model.Expr(model.True)
	switch b.limit {
	case urgentChannel:
		return a.urgentChannelReady(b.At)
	case urgentLocation:
	default:
		blocks = cmp.Or(a.limit(b).When, blocks)
	}
	return model.All(blocks, a.noneOpen(b.At, reliefs, maxCells))
}

// noneOpen splits on one clock after another, into at most so many cells.
func (a *analysis) noneOpen(at model.At, reliefs []relief, cells int) model.Expr {
	timed := slices.IndexFunc(reliefs, func(r relief) bool { return len(r.clocks) > 0 })
	var values []exact.Number
	if timed >= 0 {
		values = a.samples(at, reliefs[timed].clocks[0].Clock, reliefs)
	}
	if timed < 0 || len(values) > cells {
		var open []model.Expr
		for _, r := range reliefs {
			if len(r.clocks) == 0 {
				open = append(open, r.exit.If)
			}
		}
		return model.Negate(model.Any(open...))
	}
	var cases []model.Expr
	for _, value := range values {
		left := openAt(reliefs, reliefs[timed].clocks[0].Clock, value)
		cases = append(cases, a.noneOpen(at, left, cells/len(values)))
	}
	return model.Any(slices.CompactFunc(cases, func(x, y model.Expr) bool { return reflect.DeepEqual(x, y) })...)
}

// samples lists values of a clock that stand for all that it can have in a location, as far as some
// reliefs can tell.
func (a *analysis) samples(at model.At, clock model.ClockID, reliefs []relief) []exact.Number {
	var bounds []exact.Number
	for _, r := range reliefs {
		for _, c := range r.clocks {
			if c.Clock == clock {
				bounds = append(bounds, c.Bound.Unit)
			}
		}
	}
	limits := slices.DeleteFunc(slices.Clone(a.location(at).Invariant.Limits), func(l model.Limit) bool {
		return l.Clock != clock || l.When != nil || !isPlain(l.Comparison)
	})
	for _, l := range limits {
		bounds = append(bounds, l.Bound.Unit)
	}
	return slices.DeleteFunc(exact.Representatives(bounds), func(value exact.Number) bool {
		return slices.ContainsFunc(limits, func(l model.Limit) bool { return !l.Op.Accepts(value.Cmp(l.Bound.Unit)) })
	})
}

// openAt returns the reliefs that allow a value of a clock, without what they ask of that clock.
func openAt(reliefs []relief, clock model.ClockID, value exact.Number) (left []relief) {
	for _, r := range reliefs {
		refuses := func(c model.Comparison) bool { return c.Clock == clock && !c.Op.Accepts(value.Cmp(c.Bound.Unit)) }
		if !slices.ContainsFunc(r.clocks, refuses) {
			r.clocks = slices.DeleteFunc(slices.Clone(r.clocks), func(c model.Comparison) bool { return c.Clock == clock })
			left = append(left, r)
		}
	}
	return left
}

func (a *analysis) urgentChannelReady(at model.At) model.Expr {
	var ready []model.Expr
	for _, exit := range a.exits.From(at) {
		if a.sendsUrgently(a.net.Transition(exit.Moves[0])) {
			ready = append(ready, exit.If)
		}
	}
	return model.Any(ready...)
}

// maxTrials bounds the states in which a condition is tried.
const maxTrials = 4096

// isImpossible tries a condition on all the values and locations that it reads, if they are few.
func (a *analysis) isImpossible(condition model.Expr) bool {
	var variables []model.VarID
	var automata []int
	model.Mentions(condition, func(id model.VarID) { variables = append(variables, id) })
	model.Locations(condition, func(at model.At) { automata = append(automata, at.Automaton) })
	variables = slices.Compact(slices.Sorted(slices.Values(variables)))
	automata = slices.Compact(slices.Sorted(slices.Values(automata)))
	for trial := range int64(maxTrials + 1) {
		if !a.spell(trial, variables, automata) {
			return true
		}
		if value, err := a.machine.Eval(condition); value != 0 || err != nil {
			break
		}
	}
	return false
}

// spell sets the machine to the state with a number, in which each variable and each automaton is a
// digit. It reports whether there is such a state.
func (a *analysis) spell(number int64, variables []model.VarID, automata []int) bool {
	for _, id := range variables {
		v := &a.net.Variables[id]
		a.machine.Values[id] = v.Min + number%(v.Max-v.Min+1)
		number /= v.Max - v.Min + 1
	}
	for _, id := range automata {
		count := int64(len(a.net.Automata[id].Locations))
		a.machine.Locations[id] = int(number % count)
		number /= count
	}
	return number == 0
}

// Everywhere suspects every state. It is the reference for tests.
func Everywhere(net *model.Network) Suspects {
	suspects := Suspects{}
	for a, automaton := range net.Automata {
		for l := range automaton.Locations {
			suspects[model.At{Automaton: a, Location: l}] = model.True
		}
	}
	return suspects
}
