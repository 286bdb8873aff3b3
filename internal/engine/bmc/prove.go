package bmc

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
)

// The limits of a proof by pairs: how many instances the formula may single out, and how many there may be.
const (
	maxNamed   = 3
	maxMembers = 64
)

const (
	// sampleSize is a pair, and one more to disturb it. Z3 needs no help with so few automata.
	sampleSize = 3

	// pairsFactor gives a proof by pairs a larger budget, since it is the only one that scales.
	pairsFactor = 8
)

// prove tries to show that no prefix meets the goal. What works on a few instances is tried first.
func (s *searcher) prove(budget int) proof {
	if s.whole && s.byPairs == undecided {
		s.byPairs = s.proveByPairs(min(pairsFactor*budget, lastBudget))
		if s.byPairs == proved {
			return proved
		}
	}
	if !s.strengthened && len(s.net.Automata) > sampleSize {
		s.strengthened = true
		s.strengthen(s.translation.Formula, s.translation.Guesses())
	}
	return s.induct(s.translation.Formula, budget)
}

// proveByPairs looks for an invariant that speaks of two interchangeable instances at a time
// (Hojjat, Rümmer, Subotic and Yi), and of the formula with the instances that it singles out.
// It is found on a sample of the instances, at a cost that does not grow with their number. It is
// then checked for every pair of the whole network, so nothing rests on the sample or on the symmetry.
func (s *searcher) proveByPairs(budget int) proof {
	groups := s.symmetries.Find()
	if len(groups) == 0 {
		return refuted
	}
	group := slices.MaxFunc(groups, func(a, b *symmetry.Group) int { return len(a.Members) - len(b.Members) })
	named, others := s.singledOut(group)
	size := max(sampleSize, len(named)+1)
	if len(named) > maxNamed || len(group.Members) <= size || len(group.Members) > maxMembers {
		return refuted
	}
	members := slices.Concat(named, others)
	few, err := translate.New(frozen(s.net, group, members[size:]), s.goal, translate.Options{})
	if err != nil {
		return refuted
	}
	byPairs := func(t *translate.Translation, members []int) clauses {
		return clauses{t.Formula, []part{{"pairs", t.PairViews(group, members), 1}, {"named", [][]*smt.Term{t.FormulaView(group, named)}, 1}}}
	}
	definition, outcome := s.findInvariant(byPairs(few, members[:size]), budget)
	if outcome == proved && !s.isInvariant(byPairs(s.translation, members), definition) {
		return refuted
	}
	return outcome
}

// singledOut splits the members into those that the formula treats in a way of their own, and the others.
func (s *searcher) singledOut(group *symmetry.Group) (named, others []int) {
	alike := s.symmetries.Find(s.goal.Whole())
	for k, member := range group.Members {
		if slices.ContainsFunc(alike, func(g *symmetry.Group) bool {
			return 2*len(g.Members) >= len(group.Members) &&
				slices.ContainsFunc(g.Members, func(m symmetry.Member) bool { return slices.Equal(m.Automata, member.Automata) })
		}) {
			others = append(others, k)
		} else {
			named = append(named, k)
		}
	}
	return named, others
}

// frozen returns a copy of net in which some members never move, and hold nothing up.
func frozen(net *model.Network, group *symmetry.Group, members []int) *model.Network {
	copied := *net
	copied.Automata = slices.Clone(net.Automata)
	for _, k := range members {
		for _, a := range group.Members[k].Automata {
			copied.Automata[a].Halt()
		}
	}
	return &copied
}
