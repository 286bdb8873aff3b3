package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// location is a compiled model.Location with the transitions that leave it.
type location struct {
	urgency     model.Urgency
	invariant   expression // nil if there is no condition on variables
	limits      []limit
	transitions []transition
	signals     []model.VarID // those that the transitions read
	risky       bool          // a guard can fault
	suspect     *condition    // where it may be to blame for a hang; nil if nowhere
}

type limit struct {
	when expression // nil if it always applies
	comparison
}

type transition struct {
	*model.Transition
	index   int
	clauses []clause
	offset  expression // nil for a fixed channel
	do      expression // nil if it does nothing
	urgent  bool       // its channel may be urgent
}

type clause struct {
	open   expression
	clocks []comparison
}

func (s *System) compileAutomata() {
	for id, a := range s.Net.Automata {
		locations := make([]location, len(a.Locations))
		for i, l := range a.Locations {
			locations[i] = location{urgency: l.Urgency, invariant: s.compileOptional(l.Invariant.If)}
			if e := s.Suspects[model.At{Automaton: id, Location: i}]; e != nil {
				locations[i].suspect = s.testCondition(e)
			}
			for _, l := range l.Invariant.Limits {
				locations[i].limits = append(locations[i].limits, limit{s.compileOptional(l.When), s.compileComparison(l.Comparison)})
			}
		}
		for i := range a.Transitions {
			s.addTransition(&locations[a.Transitions[i].From], &a.Transitions[i], i)
		}
		s.automata = append(s.automata, locations)
	}
}

func (s *System) compileOptional(e model.Expr) expression {
	if e == nil {
		return nil
	}
	return s.compile(e)
}

func (s *System) addTransition(from *location, t *model.Transition, index int) {
	compiled := transition{Transition: t, index: index, offset: s.compileOptional(t.Sync.Offset), do: s.compileOptional(t.Do)}
	read := []model.Expr{t.Sync.Offset}
	for _, c := range t.Guard {
		next := clause{open: s.compile(c.If)}
		read = append(read, c.If)
		for _, test := range c.Clocks {
			next.clocks = append(next.clocks, s.compileComparison(test))
			read = append(read, test.Bound.Times)
		}
		compiled.clauses = append(compiled.clauses, next)
	}
	compiled.urgent = slices.ContainsFunc(s.Net.ChannelsOf(t), func(c model.Channel) bool { return c.Urgent })
	from.risky = from.risky || slices.ContainsFunc(read, s.mayFault)
	for _, e := range append(read, t.Do) {
		from.signals = s.signalsIn(from.signals, e)
	}
	from.transitions = append(from.transitions, compiled)
}

func (c *Cursor) location(automaton int) *location {
	if c.isHalted() {
		return &nowhere
	}
	return &c.automata[automaton][c.locations[automaton]]
}

func (c *Cursor) urgency() (highest model.Urgency) {
	for a := range c.locations {
		highest = max(highest, c.location(a).urgency)
	}
	return highest
}

// reading is how an invariant is read at its very bounds.
type reading uint8

const (
	strictly reading = iota // as written
	weakly                  // with <= for < and >= for >
	onwards                 // as written, and it holds in the time that follows
	inner                   // with < for <= and > for >=, as strictly inside a delay
)

func (r reading) of(limit dbm.Constraint) dbm.Constraint {
	switch {
	case r == weakly:
		return limit.Weak()
	case r == inner || r == onwards && limit.IsUpper():
		return limit.Strict()
	}
	return limit
}

func asWritten(int) reading { return strictly }
func allWeakly(int) reading { return weakly }
func inside(int) reading    { return inner }

// invariants returns what the invariants ask of the zone, and whether the discrete state meets
// them. It evaluates them all, so that a fault in any of them shows.
func (c *Cursor) invariants(read func(automaton int) reading) (limits []dbm.Constraint, ok bool) {
	first := len(c.scratch)
	ok = true
	for a := range c.locations {
		l := c.location(a)
		if l.invariant != nil && l.invariant(c) == 0 {
			ok = false
			continue
		}
		for i := range l.limits {
			if limit := &l.limits[i]; limit.when == nil || limit.when(c) != 0 {
				next := len(c.scratch)
				ok = c.resolve(&limit.comparison) && ok
				if next < len(c.scratch) {
					c.scratch[next] = read(a).of(c.scratch[next])
				}
			}
		}
	}
	return c.scratch[first:], ok
}

// enter applies the lower bounds of the invariants, and returns the upper ones, which are best
// applied after a delay. It reports a fault in an invariant itself.
func (c *Cursor) enter(read func(automaton int) reading) (uppers []dbm.Constraint, ok bool) {
	limits, ok := c.invariants(read)
	if c.reportFault() || !ok {
		return nil, false
	}
	uppers = limits[:0]
	for _, limit := range limits {
		if limit.IsUpper() {
			uppers = append(uppers, limit)
		} else if !c.constrain(limit) {
			return nil, false
		}
	}
	return uppers, true
}

// stay applies the invariants whole.
func (c *Cursor) stay(read func(automaton int) reading) bool {
	uppers, ok := c.enter(read)
	return ok && c.limit(uppers)
}
