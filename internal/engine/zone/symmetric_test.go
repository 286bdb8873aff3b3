package zone_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone"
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
		seen["symmetric"] += len(symmetry.NewFinder(p.Net).Find(f))
	})
}

// The goal is where a simulated run ends, whichever instance has which part in it.
func TestReceiversOfAHandedOverIndexAgreeWithThePlainSearch(t *testing.T) {
	forSeeds(t, 80, []string{"symmetric", "ordered"}, func(t *testing.T, s random.Source, seen tally) {
		yaml := s.Voters()
		net := fixture.Compile(t, yaml, "true").Net
		trace := s.Run(net, 4)
		if trace == nil {
			return
		}
		first := slices.IndexFunc(net.Variables, func(v model.Variable) bool { return v.Name == "votes[1]" })
		votes := trace.Final.Values[first:]
		q := fixture.Compile(t, yaml, fmt.Sprintf(
			"exists (i in 1..3, j in 1..3, k in 1..3) (i != j && j != k && k != i && votes[i] == %d && votes[j] == %d && votes[k] == %d)", votes[0], votes[1], votes[2]))
		if agree(t, q.Net, newGoal(engine.Reach, q.Question.Formula), seen) == nil {
			t.Fatalf("did not reach the end of %s\n%s", show(trace), yaml)
		}
		if len(symmetry.NewFinder(q.Net).Find(q.Question.Formula)) > 0 {
			seen["symmetric"]++
		} else {
			seen["ordered"]++
		}
	})
}

// Two indices select each element of heard and each link, so those must follow both when instances are sorted.
func TestWhatTwoInstancesShareIsRenamedWithThem(t *testing.T) {
	const yaml = `
variables: {heard: {range: bool, index: [1..3, 1..3]}}
networks: {net: {delay: 2, messages: [Hello]}}
automata:
  P:
    for: i in 1..3
    clocks: [x]
    variables: {peer: 0..3}
    locations: [a, b]
    transitions:
      - {for: j in 1..3, from: a, to: b, guard: j != i, do: "peer = j; x = 0; send Hello to P[j]"}
      - {from: a, receive: Hello, do: "heard[i][Hello.from] = true"}
      - {from: b, receive: Hello, do: "heard[i][Hello.from] = true"}
`
	for state, reached := range map[string]bool{
		"heard[j][i] && P[i].peer != j":                false,
		"heard[j][i] && P[i].x < 2":                    false,
		"heard[j][i] && P[j].peer == i && P[j].x == 1": true,
	} {
		q := fixture.Compile(t, yaml, "exists (i in 1..3, j in 1..3) ("+state+")")
		trace, err := find(t.Context(), zone.New(q.Net, zone.Options{}), q.Net, newGoal(engine.Reach, q.Question.Formula))
		if groups := symmetry.NewFinder(q.Net).Find(q.Question.Formula); err != nil || (trace != nil) != reached || len(groups) != 1 {
			t.Errorf("%s: found %s, %v, with %d groups", state, show(trace), err, len(groups))
		}
	}
}
