// Package predicate finds the parts of a symbolic state in which a state formula holds.
//
// A formula over locations and values holds in all of a state or in none of it. One that reads
// clocks, or asks for a deadlock, holds in a part that need not be convex. So the answer comes
// as pieces, each of them a zone: in 0 <= x <= 9, the formula "x < 2 || x > 7" gives two.
package predicate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/hang"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// Predicate is a compiled state formula, with its negations at the leaves. It never changes.
type Predicate struct {
	kind       kind
	test       graph.Expression
	comparison graph.Comparison
	signals    []model.VarID // those that test or comparison reads
	parts      []*Predicate
}

// kind is in the order in which the parts of a formula are best tried. Tests go first, since they
// settle the matter without splitting the zone.
type kind int

const (
	isTest kind = iota
	isComparison
	isDeadlock
	isNoDeadlock
	isAll
	isAny
)

// Test compiles a test of locations and values.
func Test(s *graph.System, e model.Expr) *Predicate {
	return &Predicate{kind: isTest, test: s.Expression(e), signals: s.AppendSignals(nil, e)}
}

// Suspects compiles the test of each suspect, by automaton and location. The others get nil.
func Suspects(s *graph.System, suspects hang.Suspects) (all [][]*Predicate) {
	for _, automaton := range s.Net.Automata {
		all = append(all, make([]*Predicate, len(automaton.Locations)))
	}
	for at, e := range suspects {
		all[at.Automaton][at.Location] = Test(s, e)
	}
	return all
}

// Comparison compiles a comparison of clocks.
func Comparison(s *graph.System, c model.Comparison) *Predicate {
	return &Predicate{kind: isComparison, comparison: s.Comparison(c), signals: s.AppendSignals(nil, c.Bound.Times)}
}

// Compile compiles a state formula. It returns nil for nil.
func Compile(s *graph.System, f *mitl.Formula) *Predicate {
	if f == nil {
		return nil
	}
	return compile(s, f, false)
}

// Negation compiles the opposite of a state formula.
func Negation(s *graph.System, f *mitl.Formula) *Predicate { return compile(s, f, true) }

func compile(s *graph.System, f *mitl.Formula, negated bool) *Predicate {
	if e, ok := f.Discrete(); ok {
		if negated {
			e = model.Negate(e)
		}
		return Test(s, e)
	}
	switch f.Op {
	case mitl.ClockTest:
		if negated {
			return Comparison(s, f.Clock.Negated())
		}
		return Comparison(s, f.Clock)
	case mitl.Deadlock:
		if negated {
			return &Predicate{kind: isNoDeadlock}
		}
		return &Predicate{kind: isDeadlock}
	case mitl.Not:
		return compile(s, f.Args[0], !negated)
	case mitl.Implies:
		return compile(s, mitl.New(mitl.Or, mitl.New(mitl.Not, f.Args[0]), f.Args[1]), negated)
	case mitl.Iff:
		neither := mitl.New(mitl.Not, mitl.New(mitl.Or, f.Args...))
		return compile(s, mitl.New(mitl.Or, mitl.New(mitl.And, f.Args...), neither), negated)
	}
	whole := &Predicate{kind: isAll}
	if (f.Op == mitl.And) == negated {
		whole.kind = isAny
	}
	for _, arg := range f.Args {
		whole.parts = append(whole.parts, compile(s, arg, negated))
	}
	slices.SortStableFunc(whole.parts, func(a, b *Predicate) int { return int(a.kind - b.kind) })
	return whole
}

// Evaluator decides predicates in the state that a generator holds.
type Evaluator struct {
	g        *graph.Generator
	plain    bool
	deadlock bool // the state is known to be one
}

// NewEvaluator returns an evaluator for a generator. A plain one takes no short cut.
func NewEvaluator(g *graph.Generator, plain bool) *Evaluator { return &Evaluator{g: g, plain: plain} }

// Truth is what is known of a predicate before the zone is split or a signal is chosen.
type Truth uint8

// The truths. The zero value is none of them.
const (
	Sure Truth = 1 + iota
	Possible
	Refuted
)

// Glance returns what the locations and values alone say of a predicate. It changes nothing.
func (ev *Evaluator) Glance(p *Predicate) Truth {
	g := ev.g
	unknown := func(id model.VarID) bool { return g.Values[id] == symbolic.Unknown }
	if ev.plain || p.kind != isTest || slices.ContainsFunc(p.signals, unknown) {
		return Possible
	}
	holds := p.test(g) != 0
	switch {
	case g.TakeFault() != nil:
		return Possible
	case holds:
		return Sure
	}
	return Refuted
}

// Satisfy keeps to where a predicate holds, one convex piece at a time. The pieces may overlap.
//
// A test that faults passes, and leaves a symbolic.Doubt on the trail, so that the edge goes on to
// where the generator reports the fault.
func (ev *Evaluator) Satisfy(p *Predicate, at symbolic.When, then func()) {
	switch p.kind {
	case isTest, isComparison:
		ev.g.Choose(p.signals, func() {
			if ev.requireAtom(p, at) {
				then()
			}
		})
	case isDeadlock:
		ev.satisfyDeadlock(at, then)
	case isNoDeadlock:
		ev.satisfyNoDeadlock(at, then)
	case isAll:
		ev.satisfyAll(p.parts, at, then)
	case isAny:
		ev.satisfyAny(p.parts, at, then)
	}
}

// SatisfyInDeadlock is Satisfy, now, for a state that the caller knows to be a deadlock.
// A nil predicate holds.
func (ev *Evaluator) SatisfyInDeadlock(p *Predicate, then func()) {
	if p == nil {
		then()
		return
	}
	ev.deadlock = true
	ev.Satisfy(p, symbolic.Now, then)
	ev.deadlock = false
}

func (ev *Evaluator) requireAtom(p *Predicate, at symbolic.When) bool {
	g := ev.g
	first := len(g.Scratch)
	var holds bool
	if p.kind == isTest {
		holds = p.test(g) != 0
	} else {
		holds = g.Resolve(&p.comparison)
	}
	if g.TakeFault() != nil {
		g.Note(symbolic.Doubt, 0)
		return true
	}
	return holds && g.RequireAll(g.Scratch[first:], at)
}

func (ev *Evaluator) satisfyDeadlock(at symbolic.When, then func()) {
	if ev.deadlock {
		then()
		return
	}
	ev.g.Avoid(ev.Exits(), at, then)
}

func (ev *Evaluator) satisfyNoDeadlock(at symbolic.When, then func()) {
	if ev.deadlock {
		return
	}
	for _, exit := range ev.Exits() {
		ev.g.Try(func() {
			if ev.g.RequireAll(exit, at) {
				then()
			}
		})
	}
}

func (ev *Evaluator) satisfyAll(parts []*Predicate, at symbolic.When, then func()) {
	if len(parts) == 0 {
		then()
		return
	}
	ev.Satisfy(parts[0], at, func() { ev.satisfyAll(parts[1:], at, then) })
}

// satisfyAny stops after a part that holds with nothing asked of the zone or the signals, since
// the later parts could only give pieces of the same. It recurses because a closure made in a loop
// here would put the continuations of all callers on the heap.
func (ev *Evaluator) satisfyAny(parts []*Predicate, at symbolic.When, then func()) {
	if len(parts) == 0 || !ev.g.Running() {
		return
	}
	before := ev.g.Save()
	everywhere := false
	ev.Satisfy(parts[0], at, func() {
		everywhere = everywhere || ev.g.Unchanged(before)
		then()
	})
	ev.g.Restore(before)
	if !everywhere {
		ev.satisfyAny(parts[1:], at, then)
	}
}
