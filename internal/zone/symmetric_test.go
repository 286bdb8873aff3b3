package zone_test

import (
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/mitl"
	"github.com/gotatest/go-tatest/internal/problem"
	"github.com/gotatest/go-tatest/internal/random"
	"github.com/gotatest/go-tatest/internal/search"
	"github.com/gotatest/go-tatest/internal/symmetry"
	"github.com/gotatest/go-tatest/spec"
)

func compile(t testing.TB, yaml, formula string) *problem.Problem {
	t.Helper()
	n, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(yaml)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p, err := n.Compile(problem.Request{Formula: formula})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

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
		p := compile(t, yaml, goal.formula)
		f := p.Question.Formula
		if goal.formula == "true" {
			f = mitl.Constant(true)
		}
		agree(t, p.Net, newGoal(t, p.Net, goal.kind, f), seen)
		seen["symmetric"] += len(symmetry.Find(p.Net, f))
	})
}
