package translate

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

// PairViews returns, for each ordered pair of some members of a group, what those two see of the
// network's state: their own registers, and those that belong to no member. Of a variable that
// holds an index they see only whether it is one of theirs. The views correspond term by term.
// The group has at least four members, and no automaton is left out.
func (t *Translation) PairViews(group *symmetry.Group, members []int) (views [][]*smt.Term) {
	others := rotation(group, []int{0, 1})
	placing := group.NewPermutation()
	for _, i := range members {
		for _, j := range members {
			if i != j {
				placing.Set(leading(group, []int{i, j}))
				views = append(views, t.view(group, others, placing, []int{i, j}))
			}
		}
	}
	return views
}

// FormulaView returns the testers' registers, and what some members see of the network's state.
// At least two members are not among them.
func (t *Translation) FormulaView(group *symmetry.Group, members []int) (view []*smt.Term) {
	for _, r := range t.others {
		view = append(view, r.Now)
	}
	return append(view, t.view(group, rotation(group, members), group.NewPermutation(), members)...)
}

// leading lists all the members of a group, with some of them first.
func leading(group *symmetry.Group, first []int) []int {
	order := slices.Clone(first)
	for k := range group.Members {
		if !slices.Contains(first, k) {
			order = append(order, k)
		}
	}
	return order
}

// rotation moves all but some members, so what it leaves in place belongs to none of the others.
func rotation(group *symmetry.Group, fixed []int) *symmetry.Permutation {
	to, others := leading(group, nil), leading(group, fixed)[len(fixed):]
	for i, k := range others {
		to[k] = others[(i+1)%len(others)]
	}
	p := group.NewPermutation()
	p.Set(to)
	return p
}

func (t *Translation) view(group *symmetry.Group, rotation, placing *symmetry.Permutation, members []int) (view []*smt.Term) {
	for a, image := range placing.Automata {
		for _, r := range t.locations[image] {
			if rotation.Automata[a] == a {
				view = append(view, r.Now)
			}
		}
	}
	for c, image := range placing.Clocks {
		if int(rotation.Clocks[c]) == c {
			view = append(view, t.clocks[image].Now)
		}
	}
	for id, image := range placing.Variables {
		switch r := t.variables[image]; {
		case r == nil || int(rotation.Variables[id]) != id:
		case slices.Contains(group.Holders, image) && r.Now.Sort == smt.Whole:
			view = append(view, t.holding(r.Now, t.net.Variables[image], group, members)...)
		default:
			view = append(view, r.Now)
		}
	}
	return view
}

// holding says whether a variable holds the index of each of some members, or each of a few values that are no index.
func (t *Translation) holding(now *smt.Term, v model.Variable, group *symmetry.Group, members []int) (facts []*smt.Term) {
	var values []int64
	for _, k := range members {
		values = append(values, group.Members[k].Index)
	}
	for _, n := range slices.Compact(slices.Sorted(slices.Values([]int64{v.Initial, v.Min, v.Max}))) {
		if group.Member(n) < 0 {
			values = append(values, n)
		}
	}
	for _, n := range values {
		facts = append(facts, t.Equal(now, t.Number(smt.Whole, exact.Int(n))))
	}
	return facts
}
