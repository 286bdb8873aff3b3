package refine

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/hang"
)

// question is a goal, with what a slice must have for it.
type question struct {
	engine.Goal
	seeds []node
}

// split returns questions, one of which has a run if a goal has. A fault in any component, or a
// state such as `P.late || Q.late`, is sought in one component at a time.
func (s *slicer) split(goal engine.Goal) (questions []question) {
	switch {
	case goal.Kind == engine.Fault && len(s.faulty) > 0:
		for _, group := range s.byComponent(mapped(s.faulty, func(n node) []node { return []node{n} })) {
			q := s.question(goal)
			q.seeds = append(q.seeds, mapped(group, func(i int) node { return s.faulty[i] })...)
			questions = append(questions, q)
		}
	case goal.Kind == engine.Reach && len(s.net.Risky(goal.State.Expressions())) == 0:
		cases := disjuncts(goal.State, true)
		for _, group := range s.byComponent(mapped(cases, s.readBy)) {
			some := goal
			some.State = mitl.New(mitl.Or, mapped(group, func(i int) *mitl.Formula { return cases[i] })...)
			questions = append(questions, s.question(some))
		}
		if len(questions) == 1 {
			questions = nil // symmetry is easier to see in the state as it was written
		}
	}
	if len(questions) == 0 {
		return []question{s.question(goal)}
	}
	return questions
}

func (s *slicer) question(goal engine.Goal) question {
	seeds := slices.Concat(s.readBy(goal.Whole()), s.mentioned(s.net.Risky(goal.Watched), nil))
	for a, each := range s.net.Automata {
		if each.Locations[each.Initial].Urgency == model.Committed {
			seeds = append(seeds, node{automaton, a}) // it can move while others are committed
		}
	}
	if isHang(goal) {
		for _, suspects := range []hang.Suspects{hang.FindSuspects(s.net), hang.FindLazySuspects(s.net)} {
			for at := range suspects {
				seeds = append(seeds, node{automaton, at.Automaton})
			}
		}
	}
	if goal.Kind == engine.Reach && goal.Demand == nil {
		// The search for faults would visit the same states again.
		component := s.component(seeds)
		seeds = append(seeds, slices.DeleteFunc(slices.Clone(s.faulty), func(n node) bool { return !component[n] })...)
	}
	return question{goal, seeds}
}

// byComponent groups the indices of some lists of nodes, so that no two groups share a component.
// It returns nothing if a list spans several.
func (g *influence) byComponent(lists [][]node) (groups [][]int) {
	var components []nodes
	for i, list := range lists {
		first := list[:min(1, len(list))]
		home := slices.IndexFunc(components, func(c nodes) bool { return c.hasAny(first) })
		if home < 0 {
			home = len(components)
			components = append(components, g.component(first))
			groups = append(groups, nil)
		}
		if slices.ContainsFunc(list, func(n node) bool { return !components[home][n] }) {
			return nil
		}
		groups[home] = append(groups[home], i)
	}
	return groups
}

// disjuncts returns formulas, one of which holds just where a state formula has a value.
func disjuncts(f *mitl.Formula, value bool) (all []*mitl.Formula) {
	switch operation, _ := f.Expr.(model.Operation); {
	case f.Is(!value):
	case f.Op == mitl.Not:
		return disjuncts(f.Args[0], !value)
	case f.Op == mitl.Or && value, f.Op == mitl.And && !value:
		for _, arg := range f.Args {
			all = append(all, disjuncts(arg, value)...)
		}
	case operation.X != nil && operation.Op == model.Or && value:
		return disjuncts(mitl.New(mitl.Or, mitl.Atom(operation.X, f.Text), mitl.Atom(operation.Y, f.Text)), value)
	default:
		all = append(all, f.Signed(value))
	}
	return all
}
