package zone_test

import (
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func TestSymmetricNetworksAgreeWithThePlainSearch(t *testing.T) {
	goals := []struct {
		kind    engine.Kind
		formula string
	}{
		{engine.Reach, "exists (i in 1..N) exists (j in 1..N) (i != j && P[i].c && P[j].b && id == j)"},
		{engine.Reach, "count == 2 && forall (i in 1..N) !P[i].a"},
		{engine.Reach, "exists (i in 1..N) (P[i].c && P[i].x > 2 && P[i].last != i)"},
		{engine.Satisfy, "F (P[1].b && G[0,3] !P[1].c)"},
		{engine.Satisfy, "F (P[1].b && G !P[1].c)"},
		{engine.Loop, "G F (count == 1 || forall (i in 1..N) P[i].b)"},
		{engine.Deadlock, "true"},
		{engine.Timelock, "true"},
	}
	forSeeds(t, 200, []string{"symmetric", "none", "prefix"}, func(t *testing.T, s random.Source, seen tally) {
		yaml, goal := s.Template(), goals[s(len(goals))]
		p := fixture.Compile(t, yaml, goal.formula)
		f := p.Question.Formula
		if goal.formula == "true" {
			f = mitl.Constant(true)
		}
		agree(t, p.Net, newGoal(goal.kind, f), seen)
		seen["symmetric"] += len(symmetry.Find(p.Net, f))
	})
}
