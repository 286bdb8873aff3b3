package zone_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/fixture"
	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/random"
	"github.com/gotatest/go-tatest/internal/search"
	"github.com/gotatest/go-tatest/internal/symmetry"
)

func TestSymmetricNetworksAgreeWithThePlainSearch(t *testing.T) {
	goals := []struct {
		kind    search.Kind
		formula string
	}{
		{search.Reach, "exists (i in 1..N) exists (j in 1..N) (i != j && P[i].c && P[j].b && id == j)"},
		{search.Reach, "count == 2 && forall (i in 1..N) !P[i].a"},
		{search.Reach, "exists (i in 1..N) (P[i].c && P[i].x > 2 && P[i].last != i)"},
		{search.Satisfy, "F (P[1].b && G[0,3] !P[1].c)"},
		{search.Satisfy, "F (P[1].b && G !P[1].c)"},
		{search.Loop, "G F (count == 1 || forall (i in 1..N) P[i].b)"},
		{search.Deadlock, "true"},
		{search.Timelock, "true"},
	}
	forSeeds(t, 200, []string{"symmetric", "none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		yaml, goal := s.Template(), goals[s(len(goals))]
		p := fixture.Compile(t, yaml, goal.formula)
		f := p.Question.Formula
		if goal.formula == "true" {
			f = mitl.Constant(true)
		}
		agree(t, p.Net, newGoal(t, p.Net, goal.kind, f), seen)
		seen["symmetric"] += len(symmetry.Find(p.Net, f))
	})
}
