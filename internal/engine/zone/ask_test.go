package zone_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func queryFormula(s random.Source, net *model.Network) *mitl.Formula {
	f := s.StateFormula(net)
	if slices.ContainsFunc(f.Comparisons(), func(c model.Comparison) bool { return c.Minus != model.NoClock }) {
		return queryFormula(s, net)
	}
	deadlock := mitl.New(mitl.Deadlock)
	return []*mitl.Formula{f, f, mitl.New(mitl.Or, f, queryAtom(s, net)), mitl.New(mitl.Or, f, deadlock), mitl.New(mitl.And, f, mitl.New(mitl.Not, deadlock))}[s(5)]
}

func queryAtom(s random.Source, net *model.Network) *mitl.Formula {
	return mitl.Atom(model.At{Automaton: s(len(net.Automata)), Location: s(2)}, "at")
}

func TestQueriesAgreeWithTheRegionGraph(t *testing.T) {
	forSeeds(t, 250, []string{"true", "false", "unbounded", "bounded"}, func(t *testing.T, s random.Source, seen tally) {
		var net *model.Network
		var all []*region
		for all == nil {
			net = withPriorities(s, s.Network(random.Features{}))
			if grid, _ := net.Grid(nil, nil); net.Semantics == model.Interleaved && len(grid.Differences) == 0 {
				all = regions(net)
			}
		}
		p, q := queryFormula(s, net), queryFormula(s, net)
		avoidsQ := confined(all, mitl.New(mitl.Not, q))
		for kind, want := range map[query.Kind]bool{
			query.Possibly:          slices.ContainsFunc(all, func(r *region) bool { return r.meets(p) }),
			query.Invariantly:       !slices.ContainsFunc(all, func(r *region) bool { return !r.meets(p) }),
			query.PotentiallyAlways: confined(all, p)[all[0]],
			query.Inevitably:        !confined(all, mitl.New(mitl.Not, p))[all[0]],
			query.LeadsTo:           !slices.ContainsFunc(all, func(r *region) bool { return r.meets(p) && avoidsQ[r] }),
		} {
			if seen[strconv.FormatBool(want)]++; (ask(t, net, query.Question{Kind: kind, Formula: p, Then: q}).Kind == verdict.Holds) != want {
				t.Fatalf("kind %d of %s and %s should be %v\n%s", kind, p, q, want, random.Describe(net))
			}
		}
		for _, kind := range []query.Kind{query.Supremum, query.Infimum} {
			got := ask(t, net, query.Question{Kind: kind, Formula: p, Terms: []query.Term{{Clock: 0}}}).Value
			want := extreme(all, p, 0, kind == query.Supremum)
			if value, _ := strconv.Atoi(strings.Trim(got, "<=> ")); got == "unbounded" && want == "" {
				seen["unbounded"]++
			} else if seen["bounded"]++; got != want && (want != "" || value < largest) {
				t.Fatalf("kind %d under %s is %q and should be %q\n%s", kind, p, got, want, random.Describe(net))
			}
		}
	})
}

// The clock t is never compared, and grows far beyond every bound in the model.
const laps = `semantics: interleaved
variables: {n: {range: 0..40}}
clocks: [t, x]
automata:
  A:
    locations:
      run: {invariant: x < 3}
      done: {invariant: x <= 1}
    transitions:
      - {from: run, to: run, guard: x >= 2 && n < 40, do: x = 0; n++}
      - {from: run, to: done, guard: n == 40, do: x = 0}
      - {from: done, to: done, guard: x == 1, do: x = 0}
`

func TestExtremesFarAboveEveryBound(t *testing.T) {
	terms := []query.Term{{Clock: 0}, {Expr: model.Var(0)}}
	for _, test := range []struct {
		kind        query.Kind
		where, want string
	}{
		{query.Supremum, "A.run", "< 123, 40"},
		{query.Supremum, "A.done", "unbounded, 40"},
		{query.Infimum, "A.done", ">= 80, 40"},
		{query.Infimum, "n > 1 && x > 1", "> 5, 2"},
		{query.Supremum, "A.done && n == 0", "none, none"},
	} {
		p := fixture.Compile(t, laps, test.where)
		if got := ask(t, p.Net, query.Question{Kind: test.kind, Formula: p.Question.Formula, Terms: terms}); got.Value != test.want || got.Kind != verdict.Holds {
			t.Errorf("kind %d where %s: got %+v, want %q", test.kind, test.where, got, test.want)
		}
	}
}

func ask(t *testing.T, net *model.Network, q query.Question) verdict.Result {
	t.Helper()
	result, err := check.Run(t.Context(), &query.Query{Net: net, Question: q}, check.Options{})
	if err != nil || result.Kind != verdict.Holds && result.Kind != verdict.Violated {
		t.Fatalf("kind %d, %s: %s, %v, %v\n%s", q.Kind, q.Formula, result.Kind, result.Reason, err, random.Describe(net))
	}
	return result
}
