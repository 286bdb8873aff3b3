// Package graph is the successor generator: the semantics of a network on exact zones. It says what
// can follow a symbolic state, and knows nothing of formulas, of searches, or of how states are stored.
//
// Compile turns a network into a System, which never changes and which any number of goroutines
// may share. Each of them makes a Generator of its own, which holds one state and walks its
// successors by backtracking (see package symbolic). A step is taken in stages, so that a caller
// can look at the state, or narrow it, between any two:
//
//	g.Enable(func() { // the guards are evaluated
//		g.Steps(func() { // the moves are chosen; the state is the one seen at their instant
//			g.AfterInstant(func() { // the moves are all made
//				if g.Admit() && g.Delay() { // the invariants hold, and time passes
//					// g holds a successor, and the edge that leads to it
//				}
//			})
//		})
//	})
//
// Clock c of the network is clock c+1 of a zone, and times are in ticks of the system's grid.
// The successors of a state always come in the same order, so a search can name an edge by its number.
package graph

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Options say how a network is compiled. With the zero value, a generator gives every successor.
type Options struct {
	// Watched expressions are evaluated in every state, and a fault in one is a fault of the run.
	Watched []model.Expr

	// Lenient is the first value of Generator.Lenient.
	Lenient bool

	// Sight, if set, is all that anyone looks at during the instant of a simultaneous step.
	Sight *Sight

	// Differences, if set, decides the comparisons of two clocks in place of the zone.
	Differences Differences

	// Evaluation says which expressions are left to model.Machine.
	Evaluation Evaluation
}

// Differences keeps the outcome of each comparison such as x - y < 3 in the discrete state, as a
// class of the difference's values. The generator tells it when a clock is set, and then tries each
// class that the zone allows. It must not change, since generators share it.
type Differences interface {
	// Classes returns the highest class of each difference. The i-th difference gets the i-th slot
	// after the network's variables, which starts as symbolic.Unknown.
	Classes() []int64
	// Decider returns what decides a comparison, given the slots and the value of its bound.
	Decider(c model.Comparison) func(values []int64, ticks int64) bool
	// Forget makes the classes that depend on a clock unknown.
	Forget(s *symbolic.State, clock int)
	// Undecided returns a difference whose class is unknown, and the classes that it may be in.
	// It passes over those that nothing will read, and gives them a fixed class.
	Undecided(s *symbolic.State) (difference int, classes model.Range, ok bool)
	// Assume puts a difference in a class, and reports whether any of the zone is left.
	Assume(s *symbolic.State, difference int, class int64) bool
}

// System is a compiled network. Nothing in it is written after Compile.
type System struct {
	Net  *model.Network
	Grid model.Grid

	options  Options
	layout   symbolic.Layout
	automata [][]location
	hurried  []int // the automata that have an urgent or a committed location
	signals  []model.VarID
	watched  []Expression // those that can fault

	// The slots after the variables and the classes of differences.
	heldSlots  int // the first of the values that the signals are held at, plus 1
	haltedSlot int // 1 once the automata have halted
	seenSlots  int // the first of the signals' values at the instant of the last step

	interleaved, prioritised, hasUrgentChannels bool
}

// location is a compiled model.Location with the transitions that leave it.
type location struct {
	urgency     model.Urgency
	invariant   Expression // nil if there is no condition on variables
	limits      []limit
	transitions []transition
	signals     []model.VarID // those that the transitions read
	mayFault    bool          // a guard can fault
}

type limit struct {
	when Expression // nil if it always applies
	Comparison
}

type transition struct {
	*model.Transition
	index   int
	clauses []clause
	offset  Expression // nil for a fixed channel
	do      Expression // nil if it does nothing
	urgent  bool       // its channel may be urgent
}

type clause struct {
	open   Expression
	clocks []Comparison
}

// Compile prepares a network. The grid's tick must divide all its times.
func Compile(net *model.Network, grid model.Grid, options Options) *System {
	s := &System{
		Net: net, Grid: grid, options: options, signals: net.Signals(),
		interleaved:       net.Semantics == model.Interleaved,
		prioritised:       net.HasPriorities(),
		hasUrgentChannels: net.HasUrgentChannels(),
	}
	s.layOut()
	for i := range net.Automata {
		s.automata = append(s.automata, s.compileAutomaton(&net.Automata[i]))
		if slices.ContainsFunc(net.Automata[i].Locations, func(l model.Location) bool { return l.Urgency != model.Patient }) {
			s.hurried = append(s.hurried, i)
		}
	}
	s.options.Watched = slices.DeleteFunc(slices.Clone(options.Watched), func(e model.Expr) bool { return !s.mayFault(e) })
	for _, e := range s.options.Watched {
		s.watched = append(s.watched, s.Expression(e))
	}
	return s
}

func (s *System) layOut() {
	l := symbolic.Layout{Automata: len(s.Net.Automata), Size: len(s.Net.Clocks) + 1}
	for _, v := range s.Net.Variables {
		l.Initial = append(l.Initial, v.Initial)
	}
	if s.options.Differences != nil {
		for _, highest := range s.options.Differences.Classes() {
			l.AddSlot(symbolic.Unknown, highest)
		}
	}
	s.heldSlots = len(l.Initial)
	for range s.signals {
		l.AddSlot(0, 2)
	}
	s.haltedSlot = l.AddSlot(0, 1)
	s.seenSlots = len(l.Initial)
	for range s.signals {
		l.AddSlot(0, 0)
	}
	s.layout = l
}

// Layout returns the slots and clocks that the network needs.
func (s *System) Layout() symbolic.Layout { return s.layout }

// IsInterleaved reports whether the semantics is interleaved, and not simultaneous.
func (s *System) IsInterleaved() bool { return s.interleaved }

// Watched returns the watched expressions that can fault.
func (s *System) Watched() []model.Expr { return s.options.Watched }

// IsState reports whether a variable keeps its value from one step to the next.
// Under simultaneous semantics a signal does not: it is chosen afresh whenever something reads it.
func (s *System) IsState(id int) bool {
	role := s.Net.Variables[id].Role
	return role == model.Stored || role == model.Signal && s.interleaved
}

func (s *System) compileAutomaton(a *model.Automaton) []location {
	locations := make([]location, len(a.Locations))
	for i, l := range a.Locations {
		locations[i] = location{urgency: l.Urgency, invariant: s.optional(l.Invariant.If)}
		for _, l := range l.Invariant.Limits {
			locations[i].limits = append(locations[i].limits, limit{s.optional(l.When), s.Comparison(l.Comparison)})
		}
	}
	for i := range a.Transitions {
		s.addTransition(&locations[a.Transitions[i].From], &a.Transitions[i], i)
	}
	return locations
}

func (s *System) addTransition(from *location, t *model.Transition, index int) {
	compiled := transition{
		Transition: t, index: index, offset: s.optional(t.Sync.Offset), do: s.optional(t.Do),
		urgent: s.Net.UsesUrgentChannel(t),
	}
	read := []model.Expr{t.Sync.Offset}
	for _, c := range t.Guard {
		next := clause{open: s.Expression(c.If)}
		read = append(read, c.If)
		for _, test := range c.Clocks {
			next.clocks = append(next.clocks, s.Comparison(test))
			read = append(read, test.Bound.Times)
		}
		compiled.clauses = append(compiled.clauses, next)
	}
	from.mayFault = from.mayFault || slices.ContainsFunc(read, s.mayFault)
	for _, e := range append(read, t.Do) {
		from.signals = s.AppendSignals(from.signals, e)
	}
	from.transitions = append(from.transitions, compiled)
}
