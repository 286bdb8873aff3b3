package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// A message that is on its way can arrive once the shortest delay is over, and must before the
// longest is. In each location of its receiver, one of these is then possible, so time never stops:
//
//   - a transition with `receive` takes it;
//   - none can, and the location defers it: it stays in its slot, and waits;
//   - none can, and it is dropped.
//
// A message that waits is due as soon as the receiver is somewhere that does not defer it. One more
// clock, which every move out of a deferring location sets to 0, lets no time pass until it has arrived.
//
// A committed automaton is in the middle of an atomic step, so nothing is dropped or deferred there.
// A message is lost, if at all, at the instant at which it is sent.

func (e env) addArrivals() {
	for _, l := range e.mail.links {
		e.net.Links = append(e.net.Links, l.finished())
		inside := e.processes[l.to].inside
		for at := range e.net.Automata[l.to].Locations {
			for slot := range l.slots {
				inside.addArrivalsAt(landing{l, slot, at, e.processes[l.to].template.Locations[at]})
			}
		}
	}
	// The invariants come last, since the arrivals depend on those that the author wrote.
	incoming := make([][]*link, len(e.net.Automata))
	for _, l := range e.mail.links {
		incoming[l.to] = append(incoming[l.to], l)
	}
	for a, links := range incoming {
		e.processes[a].inside.boundDelays(links)
		e.processes[a].inside.hurryDeferred(links)
	}
}

// landing is a slot, with a location of its receiver.
type landing struct {
	*link
	slot     int
	at       int
	location *ast.Location
}

func (e env) addArrivalsAt(l landing) {
	s := l.slots[l.slot]
	if l.mayLose {
		untouched := isSome(s.flying)
		if s.flying != s.kind {
			untouched = model.Apply(model.Equal, s.flying, model.Const(l.copies()))
		}
		justSent := model.Comparison{Clock: s.clock, Minus: model.NoClock, Op: model.AtMost}
		e.addPassive(l, model.Arrival{Fate: model.Lost}, model.Guard{{If: model.All(untouched, s.lossy), Clocks: []model.Comparison{justSent}}})
	}
	if l.slot >= l.arrivingSlots() {
		return
	}
	var dropped, deferred model.Guard
	for _, m := range l.messages {
		refusals := []model.Guard{when(s.holds(m.kind))}
		for _, r := range l.receivers {
			if r.message == m && r.slot == l.slot && r.From == l.at && len(r.Guard) > 0 {
				e.addReception(l, r)
				refusals = append(refusals, e.either(r.Pos, []model.Guard{r.negation(), e.forbidden(&r.Transition)}))
			}
		}
		if defers(l.location, m) {
			deferred = append(deferred, e.both(l.location.Pos, refusals)...)
		} else {
			dropped = append(dropped, e.both(l.location.Pos, refusals)...)
		}
	}
	if l.location.Urgency == model.Committed {
		return
	}
	for _, way := range l.ways(false) {
		way.Fate = model.Deferred
		e.addPassive(l, way, e.both(l.location.Pos, []model.Guard{l.ready(way), deferred}))
	}
	// To drop the first of two copies is no different from letting neither arrive yet.
	for _, way := range slices.DeleteFunc(l.ways(true), func(way model.Arrival) bool { return way.Duplicated }) {
		way.Fate = model.Dropped
		e.addPassive(l, way, e.both(l.location.Pos, []model.Guard{l.ready(way), dropped}))
	}
}

// ways lists the ways for a message to arrive, if it is one that the location lets go of or not.
func (l landing) ways(releases bool) []model.Arrival {
	ways := []model.Arrival{{}}
	if l.duplicates {
		ways = append(ways, model.Arrival{Duplicated: true})
	}
	if l.defers && releases {
		ways = append(ways, model.Arrival{Released: true})
	}
	return ways
}

// ready is the guard under which the message in the slot can arrive in some way.
func (l landing) ready(way model.Arrival) model.Guard {
	s := l.slots[l.slot]
	clause := model.Clause{If: model.True}
	switch {
	case way.Released:
		clause.If = isSome(s.waiting)
	case way.Duplicated:
		clause.If = model.Apply(model.Equal, s.flying, model.Const(2))
	case s.flying != s.kind:
		clause.If = isSome(s.flying)
	}
	if !way.Released && l.shortest.Sign() > 0 {
		clause.Clocks = []model.Comparison{{Clock: s.clock, Minus: model.NoClock, Op: model.AtLeast, Bound: model.Time{Unit: l.shortest}}}
	}
	// In order, it can overtake only those that have arrived and must go on waiting.
	for _, older := range l.slots[:l.slot*int(model.Bool(l.FIFO))] {
		clause.If = model.All(clause.If, model.Negate(isSome(older.flying)), model.Negate(l.isDue(older, l.location)))
	}
	return model.Guard{clause}
}

// isDue is the condition that a slot has a message that waits, and that a location does not defer.
func (l *link) isDue(s *messageSlot, at *ast.Location) model.Expr {
	var kinds []model.Expr
	for _, m := range l.messages {
		if !defers(at, m) {
			kinds = append(kinds, s.holds(m.kind))
		}
	}
	return model.All(isSome(s.waiting), model.Any(kinds...))
}

func (e env) addReception(l landing, r receiver) {
	// The statements start by copying the fields, which must come before the slot is emptied.
	statements := steps(r.Do)
	copying, rest := model.Seq(statements[:r.message.fields.cells]), model.Seq(statements[r.message.fields.cells:])
	for _, way := range l.ways(!defers(l.location, r.message)) {
		t := r.Transition
		way.Declared = r.declared
		t.Guard = e.both(t.Pos, []model.Guard{when(l.slots[l.slot].holds(r.message.kind)), l.ready(way), r.Guard})
		t.Do = seq(copying, e.consumption(l, way), rest)
		e.addArrival(l, way, t)
	}
}

func (e env) addPassive(l landing, way model.Arrival, guard model.Guard) {
	if len(guard) > 0 {
		e.addArrival(l, way, model.Transition{From: l.at, To: l.at, Guard: guard, Do: e.consumption(l, way), Pos: l.location.Pos})
	}
}

func (e env) addArrival(l landing, way model.Arrival, t model.Transition) {
	e.spend(declarationParts+size(t.Do), t.Pos)
	way.Link = l.number
	way.Slot = l.slot
	t.Arrival = &way
	if way.Fate == model.Lost {
		t.Pos = l.Pos
	}
	e.add(t)
}

// consumption is what an arrival does to its slot.
func (e env) consumption(l landing, way model.Arrival) model.Expr {
	s := l.slots[l.slot]
	if way.Fate == model.Lost || s.flying == s.kind {
		return e.removal(l.link, l.slot)
	}
	taken := model.Assign{Target: s.flying, Value: model.Bool(way.Duplicated)}
	if way.Released {
		taken = model.Assign{Target: s.waiting, Value: model.Apply(model.Sub, s.waiting, model.Const(1))}
	}
	switch {
	case way.Fate == model.Deferred:
		return seq(taken, model.Assign{Target: s.waiting, Value: model.Apply(model.Add, s.waiting, model.Const(1))})
	case way.Duplicated:
		return taken
	}
	return seq(taken, onlyIf(model.Negate(model.Any(isSome(s.flying), isSome(s.waiting))), e.removal(l.link, l.slot)))
}

// boundDelays makes the automaton take each message within its longest delay.
func (e env) boundDelays(links []*link) {
	for _, l := range links {
		for _, s := range l.slots {
			deadline := model.Comparison{Clock: s.clock, Minus: model.NoClock, Op: model.AtMost, Bound: model.Time{Unit: l.longest}}
			for at := range e.net.Automata[e.owner].Locations {
				e.addLimit(at, isSome(s.flying), deadline)
			}
		}
	}
}

func (e env) addLimit(at int, when model.Expr, c model.Comparison) {
	invariant := &e.net.Automata[e.owner].Locations[at].Invariant
	if when != model.Expr(model.False) {
		invariant.Limits = append(invariant.Limits, model.Limit{When: when, Comparison: c})
	}
}

// hurryDeferred lets no time pass while a message of the automaton's is due.
func (e env) hurryDeferred(links []*link) {
	if !slices.ContainsFunc(links, func(l *link) bool { return l.defers }) {
		return
	}
	a, locations := &e.net.Automata[e.owner], e.processes[e.owner].template.Locations
	clock := model.ClockID(len(e.net.Clocks))
	e.net.Clocks = append(e.net.Clocks, model.Decl{Name: a.Name + ".#released", Owner: e.owner, Hidden: true})
	for i, t := range a.Transitions {
		if !t.IsLoop() && len(locations[t.From].Defers) > 0 {
			a.Transitions[i].Do = seq(t.Do, model.SetClock{Clock: clock})
		}
	}
	for at, location := range locations {
		var due []model.Expr
		for _, l := range links {
			for _, s := range l.slots {
				due = append(due, l.isDue(s, location))
			}
		}
		e.addLimit(at, model.Any(due...), model.Comparison{Clock: clock, Minus: model.NoClock, Op: model.AtMost})
	}
}
