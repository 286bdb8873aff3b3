package sampling_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/engine/sampling"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/spec"
)

const bi = "{period: 1, time: bi-infinite}"

func load(t *testing.T, yaml string, request query.Request) *query.Query {
	t.Helper()
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(yaml)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	p, err := net.Compile(request)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// compile asks about the signals p, q and r. Semicolons part the assumptions.
func compile(t *testing.T, sampling, assume, formula string) *query.Query {
	t.Helper()
	yaml := "sampling: " + sampling + "\nsignals: [p, q, r]\n"
	if assume != "" {
		yaml += "assume: ['" + strings.ReplaceAll(assume, ";", "', '") + "']\n"
	}
	return load(t, yaml, query.Request{Formula: formula})
}

func decide(t testing.TB, p *query.Query) verdict.Result {
	t.Helper()
	result, err := check.Run(t.Context(), p, check.Options{Solver: smttest.Solver(t, "")})
	if err != nil {
		t.Fatal(err)
	}
	if result.Engine() != "sampling" || result.Kind == verdict.Violated && p.Question.Kind == query.Satisfies && result.Trace == nil {
		t.Errorf("%+v lacks its engine or its trace", result)
	}
	return result
}

func TestVerdicts(t *testing.T) {
	const holds, violated, vacuous, unknown = verdict.Holds, verdict.Violated, verdict.Vacuous, verdict.Unknown
	for _, c := range []struct {
		why, sampling, assume, formula string
		want                           verdict.Kind
		reason                         string
	}{
		{"exact delays add up", "1", "G (p -> F[2,2] q); G (q -> F[3,3] r)", "G (p -> F[4,6] r)", holds, "less than 1 apart unless simultaneous"},
		{"a deadline is missed", "1", "G (p -> F[5,5] q)", "G (p -> F[0,4] q)", violated, ""},
		{"F and G agree on a point", "1", "G (p -> G[4,6] q)", "G (p -> F[5,5] q)", holds, ""},
		{"no slack", "1", "G (p -> F[1,1] q)", "G (p -> F[1,1] q)", unknown, "disagree at period 1"},
		{"the paper's undecided example", bi, "G (p || F p || O p); G (p -> G(0,inf) !p && H(0,inf) !p); G (p -> F[1,1] q)",
			"G (p -> F[1,1] q)", unknown, "try the period 0.5 or 1/3"},
		{"a pass needs a signal that meets the assumptions", "1", "F p; G (p -> G(0,inf) !p && H(0,inf) !p); !p", "G (q || !q)",
			unknown, "may be because the assumptions cannot be met"},
		{"contradiction", "1", "G p; F !p", "G q", vacuous, "the assumptions cannot be met"},
		{"no trigger", "1", "G (p -> q); G !q", "G (r || !r) && G (p -> F[2,2] r)", vacuous, "the trigger p never comes"},
		{"until does not need its left side now", "1", "!p && G(0,inf) p; G[3,3] q", "!(p U[2,4] q)", violated, ""},
		{"until does not need its left side at the goal", "1", "G !(p && q)", "!(p U[1,3] q)", violated, ""},
		{"an open bracket leaves out its end", "1", "G[0,2) p", "G[0,2] p", violated, ""},
		{"judged at time 0 only", "1", "p", "p", holds, ""},
		{"assumed at time 0 only", "1", "p", "G p", violated, ""},
		{"nothing comes before time 0", "1", "G p", "G O[1,3] p", violated, ""},
		{"unless time has no start", bi, "G p", "G O[1,3] p", holds, ""},
		{"an outermost G covers the past", bi, "G[0,9] p && F[9,9] G p", "G p", violated, "time 0 is at"},
		{"the start of a trace is not the start of time", bi, "G (p || q)", "G O H[1,1] false", violated, "repeats for ever"},
		{"a past eventuality is kept", bi, "G (q -> O r); G (r -> O p)", "G (q -> O p)", holds, ""},
		{"nowon", "1", "G (q -> G[0,2] p)", "G (q -> nowon p)", holds, ""},
		{"nowon is not now", "1", "", "G (p -> nowon p)", violated, ""},
		{"uptonow fails at time 0", "1", "G p", "uptonow p", violated, ""},
		{"nesting", "1", "G (p -> F[2,2] G[0,6] q)", "G (p -> F[0,5] G[0,1] q)", holds, ""},
		{"a nested operand may be true for an instant", "1", "", "G !(G[0,2) p && H(0,1] p && F[2,2] !p && O(1,2) !p && O[0,2] H[1,1] !p)", violated, ""},
		{"induction from time 0", "1", "!p; G (!p -> G[1,1] !p)", "G !p", holds, ""},
		{"a chain of eventualities", "1", "G (p -> F q); G (q -> F r); G (r -> F (p && q))", "G (p -> F (p && q))", holds, ""},
		{"a late violation", "1", "G[0,40] !p", "G !p", violated, ""},
		{"a condition on constants leaves G outermost", bi, "G[0,9] p && F[9,9] G p", "forall (i in 1..2) i != 1 -> G p", violated, "time 0 is at"},
		{"and in an assumption", bi, "forall (i in 1..2) i != 1 -> G p", "G p", holds, ""},
		{"a trigger inside another", "1", "G !q", "G (p -> (q -> F[1,1] r))", vacuous, "the trigger q never comes"},
		{"a comparison of signals", "1", "G (p == q)", "G (p -> q)", holds, ""},
	} {
		t.Run(c.why, func(t *testing.T) {
			p := compile(t, c.sampling, c.assume, c.formula)
			got := decide(t, p)
			if got.Kind != c.want || got.Bound != 0 || !strings.Contains(reason(p, got), c.reason) {
				t.Errorf("got %s at bound %d (%s), want %s (%s)", got.Kind, got.Bound, reason(p, got), c.want, c.reason)
			}
		})
	}
}

func TestBoundIsKeptUnlessComplete(t *testing.T) {
	// Each of p, q and r waits for the one before, which takes longer than the bound.
	p := compile(t, "1", "G[0,5] !(p || q || r); G (q -> O[5,5] p); G (r -> O[5,5] q); G (p -> O[5,5] H[0,0] true)", "G !O[5,5] r")
	p.Bound = 2
	if got := decide(t, p); got.Kind != verdict.Holds || got.Bound != 2 {
		t.Errorf("got %s at bound %d, want holds at bound 2", got.Kind, got.Bound)
	}
	p.Bound = 0
	if got := decide(t, p); got.Kind != verdict.Violated {
		t.Errorf("with no bound got %s, want violated", got.Kind)
	}
}

func TestReach(t *testing.T) {
	for goal, want := range map[string]verdict.Kind{"p": verdict.Holds, "p && !q": verdict.Violated} {
		got := decide(t, load(t, "{sampling: 1, signals: [p, q], assume: [G (p -> q)]}", query.Request{Reach: goal}))
		if got.Kind != want || (got.Trace != nil) != (want == verdict.Holds) {
			t.Errorf("reach %s: got %+v, want %s", goal, got, want)
		}
	}
}

func TestConfirmTakesOnlySlowCounterexamples(t *testing.T) {
	confirm := decide(t, compile(t, "1", "G !q", "G !p")).Confirm
	on, off := model.SignalValue{At: true, After: true}, model.SignalValue{}
	for _, c := range []struct {
		why        string
		rise, q    model.SignalValue
		length     exact.Number
		isEvidence bool
	}{
		{"a pulse of one period", on, off, exact.Int(1), true},
		{"a shorter one", on, off, exact.Ratio(1, 2), false},
		{"one that fits between two samples", model.SignalValue{After: true}, off, exact.Int(1), false},
		{"no pulse", off, off, exact.Int(1), false},
		{"a broken assumption", on, on, exact.Int(1), false},
	} {
		_, err := confirm(&model.Run{End: exact.Int(5), Loop: &model.Loop{From: 2, Exact: true}, Steps: []model.Step{
			{Signals: []model.SignalValue{off, off, off}},
			{Time: exact.Int(1), Signals: []model.SignalValue{c.rise, c.q, off}},
			{Time: exact.Int(1).Add(c.length), Signals: []model.SignalValue{off, off, off}},
		}})
		if (err == nil) != c.isEvidence {
			t.Errorf("%s: got the error %v", c.why, err)
		}
	}
}

func TestUnknownWithoutMeans(t *testing.T) {
	p := compile(t, "1", "", "G p")
	if got, err := check.Run(t.Context(), p, check.Options{Solver: nil}); err != nil || got.Kind != verdict.Unknown || !strings.Contains(reason(p, got), "install") {
		t.Errorf("with no solver: got %+v, %v", got, err)
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("out of patience"))
	if got, err := check.Run(ctx, p, check.Options{Solver: smttest.Solver(t, "")}); err != nil || got.Kind != verdict.Unknown || !strings.Contains(reason(p, got), "out of patience") {
		t.Errorf("once cancelled: got %+v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ yaml, formula, want string }{
		{"assume: ['G[0,2] p']", "F[0.5,3] p", "does not divide the bound 0.5; use a period that divides every bound, such as 0.5, 0.25 or 1/6"},
		{"", "F[0,5000] p", "at most 2000"},
		{"", "G !deadlock", "speaks of automata"},
		{"automata: {A: {locations: [a]}}", "p", "the automaton A"},
		{"clocks: [x]", "p", "the clock x"},
		{"variables: {n: {range: 0..3}}", "p", "the variable n"},
		{"semantics: interleaved", "p", "use simultaneous"},
		{"liveness: weak-guard", "p", "liveness speaks of automata"},
	} {
		_, err := check.Run(t.Context(), load(t, "sampling: 1\nsignals: [p]\n"+c.yaml, query.Request{Formula: c.formula}), check.Options{})
		var mistake *source.Error
		if !errors.As(err, &mistake) || mistake.Pos == (source.Pos{}) || !strings.Contains(mistake.Message, c.want) {
			t.Errorf("%s %s: got %v, want a place and %q", c.yaml, c.formula, err, c.want)
		}
	}
}

// reservoir asks whether the level stays up, with a period of nu/parts.
func reservoir(t testing.TB, nu, parts, bound int, biInfinite bool) *query.Query {
	t.Helper()
	net, err := spec.Load("../../../examples/reservoir/reservoir.yaml", spec.Set("NU", nu))
	if err != nil {
		t.Fatal(err)
	}
	period := fmt.Sprintf("%d/%d", nu, parts)
	p, err := net.Compile(query.Request{Property: "stays-up", Settings: query.Settings{Sampling: &period, Bound: &bound}})
	if err != nil {
		t.Fatal(err)
	}
	p.Sampling.BiInfinite = biInfinite
	return p
}

var reservoirVerdicts = map[int]verdict.Kind{1: verdict.Holds, 3: verdict.Violated}

// Each value of NU and of the bound in the paper's tables 5 and 6 occurs, in both kinds of time.
func TestReservoirAsPublished(t *testing.T) {
	for _, row := range []struct{ nu, bound int }{{1, 5}, {5, 10}, {10, 50}, {20, 100}, {1, 200}} {
		for parts, want := range reservoirVerdicts {
			for _, biInfinite := range []bool{false, true} {
				got := decide(t, reservoir(t, row.nu, parts, row.bound, biInfinite))
				if got.Kind != want || want == verdict.Holds && got.Bound != 0 {
					t.Errorf("%+v, period NU/%d, bi-infinite %v: got %s at bound %d, want %s", row, parts, biInfinite, got.Kind, got.Bound, want)
				}
			}
		}
	}
}

// BenchmarkReservoir checks the reservoir at bound 200. A whole check stops at the first depth that
// decides it; "lasso" is the one query at full depth that decides it without deepening.
func BenchmarkReservoir(b *testing.B) {
	const bound = 200
	for _, parts := range []int{1, 3} {
		p, want := reservoir(b, 1, parts, bound, false), reservoirVerdicts[parts]
		b.Run(want.String()+"/check", func(b *testing.B) {
			for b.Loop() {
				if got := decide(b, p); got.Kind != want {
					b.Fatalf("got %s", got.Kind)
				}
			}
		})
		b.Run(want.String()+"/lasso", func(b *testing.B) {
			sampler, err := sampling.New(p, smttest.Solver(b, ""))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				found, err := sampler.HasLasso(b.Context(), want == verdict.Violated, bound)
				if err != nil || found != (want == verdict.Violated) {
					b.Fatalf("got %v, %v", found, err)
				}
			}
		})
	}
}

func reason(p *query.Query, result verdict.Result) string {
	return report.Report{Query: p, Result: result}.Reason()
}
