package conform

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
)

// A test that drives code asks what may come next. The recording seldom says which one state the code
// is in, so the answer is about all that explain it. But the test asks only when the code is idle,
// so it leaves out the states that must move on at once, if there are others.

// Outlook is what may follow a recording that conforms, under interleaved semantics.
type Outlook struct {
	// State is the same for recordings that end in the same locations and values.
	State string
	// Possible has the inputs that some state allows now, and Sure those that all do, as indices.
	Possible, Sure []int
	// Bounds has those that are yet to pass, and that may be read before their clock is set.
	Bounds []Due
	// Until is when something has to happen next, seen or unseen, or Never.
	Until time.Duration
	// Urgent says that time cannot go on without an input.
	Urgent bool
}

// Never is later than any recording ends.
const Never = time.Duration(math.MaxInt64)

// Bound is a value with which a clock is compared.
type Bound struct {
	Clock string // or words for the age of a message
	Value time.Duration
}

// Due is a bound with the time at which its clock gets there.
type Due struct {
	Bound
	At time.Duration
}

// Bounds lists the constant bounds of a query's network, and returns the most that any bound can be.
func Bounds(q *query.Query, options Options) (all []Bound, longest time.Duration, err error) {
	n, err := compile(q, options.Unit)
	if err != nil {
		return nil, 0, err
	}
	for _, c := range n.constants {
		if b := n.bound(clockAndValue(c)); b.Value > 0 && !slices.Contains(all, b) {
			all = append(all, b)
		}
	}
	return all, n.duration(n.longest), nil
}

// clockAndValue takes apart a constraint on one clock.
func clockAndValue(c dbm.Constraint) (clock int, ticks int64) {
	if c.IsLower() {
		return c.J, -c.Bound.Value()
	}
	return c.I, c.Bound.Value()
}

func (n *network) bound(clock int, ticks int64) Bound {
	name := n.net.Clocks[clock-1].Name
	if n.net.Clocks[clock-1].Hidden {
		name = "the age of a message on " + n.linkOf(clock).Network
	}
	return Bound{name, n.duration(ticks)}
}

// Outlook looks ahead from where Follow has got to. The inputs are tracks of events or signals.
func (m *Monitor) Outlook(inputs []int) Outlook {
	s := m.search
	all := s.explore(m.ends, s.end, math.MaxInt)
	var idle []*waiting
	latest := s.end
	for _, w := range all {
		z, ok := s.resting(w)
		if !ok {
			continue
		}
		idle = append(idle, &waiting{w.node, z})
		later, _ := s.wait(&node{discrete: w.discrete, entered: z}, graph.MaxTicks)
		limit := later.At(s.now, 0)
		latest = max(latest, (limit - 1).Value()) // the tick before, if it is strict
	}
	o := Outlook{Until: s.duration(latest)}
	now := s.duration(s.end)
	isOutput := func(made []change) bool {
		return !slices.ContainsFunc(made, func(c change) bool { return slices.Contains(inputs, c.column) })
	}
	switch {
	case latest >= graph.MaxTicks-1:
		o.Until = Never
	case o.Until > now:
	case s.canGoOn(m.ends, showsNothing):
		o.Until = now + 1
	case s.canGoOn(m.ends, isOutput):
		o.Until = Never // the code has missed its moment, as the silence will show
	default:
		o.Urgent = true
	}
	if len(idle) == 0 {
		idle = all
	}
	o.State = stateOf(idle)
	o.Possible, o.Sure = s.inputs(idle, inputs)
	o.Bounds = s.dues(idle)
	return o
}

// resting returns the part of w's zone in which time can pass, if there is any.
func (s *search) resting(w *waiting) (z dbm.Zone, ok bool) {
	z = w.zone
	ok = w.patient
	for _, b := range s.load(w.discrete, z).Blockers() {
		if ok {
			z, ok = within(z, b.Deadline.Strict())
		}
	}
	return z, ok
}

// canGoOn reports whether some kind of steps is enough to let a nanosecond pass.
func (s *search) canGoOn(seeds []*node, allowed func(made []change) bool) bool {
	s.isHidden = allowed
	defer func() { s.isHidden = showsNothing }()
	next := s.end + s.nanosecond
	return slices.ContainsFunc(s.explore(seeds, next, math.MaxInt), func(w *waiting) bool { return w.zone.Allows(s.since(next)) })
}

func stateOf(states []*waiting) string {
	keys := make([]string, len(states))
	for i, w := range states {
		keys[i] = w.key
	}
	slices.Sort(keys)
	return strings.Join(slices.Compact(keys), "")
}

// inputs returns which of some columns some of the states allow, and which all do.
func (s *search) inputs(states []*waiting, columns []int) (possible, sure []int) {
	count := len(columns)
	isInput := func(c change) bool { return slices.Contains(columns, c.column) }
	allowed := make([]bool, count)
	refused := make([]bool, count)
	for _, w := range states {
		steps := s.interleave(w.node, w.zone, hasOneOf(columns))
		for input := range count {
			rest := []dbm.Zone{w.zone}
			for _, next := range steps {
				if next.made[slices.IndexFunc(next.made, isInput)].column == columns[input] {
					allowed[input] = true
					rest = dbm.Without(rest, next.fired)
				}
			}
			refused[input] = refused[input] || len(rest) > 0
		}
	}
	for input := range count {
		if allowed[input] {
			possible = append(possible, input)
		}
		if allowed[input] && !refused[input] {
			sure = append(sure, input)
		}
	}
	return possible, sure
}

// hasOneOf returns the test for the steps that change just one of some columns.
func hasOneOf(columns []int) func(made []change) bool {
	isAmong := func(c change) bool { return slices.Contains(columns, c.column) }
	return func(made []change) bool {
		i := slices.IndexFunc(made, isAmong)
		return i >= 0 && !slices.ContainsFunc(made[i+1:], isAmong)
	}
}

// dues lists the bounds of some states that are yet to pass. Where a clock is not known exactly, a
// lower bound is due when it can first be met, and an upper one when it can last.
func (s *search) dues(states []*waiting) (all []Due) {
	for _, w := range states {
		for _, c := range s.comparisons(w) {
			clock, value := clockAndValue(c)
			reading := -w.zone.At(0, clock).Value()
			if c.IsLower() {
				reading = w.zone.At(clock, 0).Value()
			}
			if reading > value {
				continue
			}
			due := Due{s.bound(clock, value), s.duration(s.end + value - reading)}
			if !slices.Contains(all, due) {
				all = append(all, due)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Due) int { return cmp.Compare(a.At, b.At) })
	return all
}

// comparisons lists those of one clock with a time above 0 that may be made in a state, or before
// the clock is next set.
func (s *search) comparisons(w *waiting) (all []dbm.Constraint) {
	// Some are made only after another move, such as the input's own.
	for _, c := range s.constants {
		if clock, value := clockAndValue(c); value <= max(w.bounds.Lower[clock], w.bounds.Upper[clock]) {
			all = append(all, c)
		}
	}
	g := s.load(w.discrete, w.zone)
	for _, b := range g.Blockers() {
		all = append(all, b.Deadline)
	}
	g.Enable(func() {
		for _, e := range g.Enabled() {
			all = append(all, e.Clocks...)
		}
	})
	return slices.DeleteFunc(all, func(c dbm.Constraint) bool {
		_, value := clockAndValue(c)
		return c.IsLower() == c.IsUpper() || value <= 0
	})
}
