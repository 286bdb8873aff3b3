package tatest_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

const (
	liveTwo  = "G (P[1].req -> F[0,3] P[1].wait)"
	liveFive = "G (P[1].req -> F[0,3] P[1].cs)"
	mutex    = "G forall (i in 1..N) forall (j in 1..N) (i < j -> !(P[i].cs && P[j].cs))"
)

func check(t testing.TB, net *spec.Network, formula string, options ...tatest.Option) *tatest.Result {
	t.Helper()
	result, err := tatest.Check(t.Context(), net, formula, options...)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expect(t testing.TB, result *tatest.Result, verdict tatest.Verdict, reason string) {
	t.Helper()
	if result.Verdict != verdict || !strings.Contains(result.Reason, reason) {
		t.Errorf("want %s because of %q, got:\n%s", verdict, reason, result)
	}
}

func TestResultSaysWhatItCovers(t *testing.T) {
	smttest.Solver(t, "")
	net := load(t, "fischer.yaml")
	for _, c := range []struct {
		why, formula string
		options      []tatest.Option
		engine       string
		bound        int
		reason       string
	}{
		{"no bound", liveTwo, nil, "zones", 0, ""},
		{"a plain unrolling", liveTwo, []tatest.Option{tatest.WithBound(4), tatest.WithEncoding(tatest.Direct)}, "z3", 4, ""},
		{"an inductive proof", liveTwo, []tatest.Option{tatest.WithBound(4)}, "z3", 0, ""},
		{"a proof by pairs", mutex, []tatest.Option{tatest.WithBound(4), tatest.WithConstant("N", 8)}, "z3", 0, ""},
		{"no solver", liveTwo, []tatest.Option{tatest.WithBound(4), tatest.WithSolver("none")}, "zones", 0, "there is no solver"},
		{"deadlock", "G !deadlock", []tatest.Option{tatest.WithBound(4)}, "zones", 0, "The bound was not used"},
	} {
		result := check(t, net, c.formula, c.options...)
		expect(t, result, tatest.Holds, c.reason)
		if result.Engine != c.engine || result.Bound != c.bound {
			t.Errorf("%s: engine %s and bound %d, want %s and %d", c.why, result.Engine, result.Bound, c.engine, c.bound)
		}
	}
}

func TestZoneEngineEndsACheckOnWhichTheSolverIsSlow(t *testing.T) {
	smttest.Solver(t, "")
	const valid = "F[10,40] (((a || c) -> F[0,20] b) && G[0,30] d) -> F[10,40] ((a -> F[0,20] b) && G[0,30] d)"
	result := check(t, &spec.Network{Signals: []string{"a", "b", "c", "d"}}, valid, tatest.WithBound(20))
	expect(t, result, tatest.Holds, "before the solver did")
	if result.Engine != "zones" || result.Bound != 0 {
		t.Errorf("the engine is %s, and the bound %d", result.Engine, result.Bound)
	}
}

func TestSolverEndsACheckOnWhichTheZoneEngineIsSlow(t *testing.T) {
	smttest.Solver(t, "")
	net := &spec.Network{Signals: []string{"q"}}
	var all []string
	for i := range 24 {
		net.Signals = append(net.Signals, fmt.Sprint("p", i))
		all = append(all, fmt.Sprintf("F[0,%d] (p%d && !q)", 10+i, i))
	}
	result := check(t, net, "!("+strings.Join(all, " && ")+")")
	if result.Verdict != tatest.Violated || result.Engine != "z3" || result.Bound != 0 {
		t.Errorf("got %s from %s, with the bound %d", result.Verdict, result.Engine, result.Bound)
	}
}

func TestEmptyPassesAreNamed(t *testing.T) {
	for _, c := range []struct{ file, formula, reason string }{
		{"vacuity.yaml", "G (A.alarm -> F[0,1] A.watch)", "the trigger A.alarm never comes"},
		{"vacuity.yaml", "G (!A.alarm && (A.alarm -> A.watch))", "the trigger A.alarm never comes"},
		{"jam.yaml", "G (Client.asking -> F[0,3] Client.answered)", "the invariant `x <= 2` of Client.asking"},
		{"contradiction.yaml", "G A.left", "no run that meets the assumptions"},
	} {
		net := load(t, c.file)
		expect(t, check(t, net, c.formula), tatest.Vacuous, c.reason)
		expect(t, check(t, net, c.formula, tatest.WithBound(6)), tatest.Vacuous, c.reason)
		expect(t, check(t, net, c.formula, tatest.AllowVacuous()), tatest.Holds, "")
	}
}

func TestBoundTooSmallForAnyLoopIsVacuous(t *testing.T) {
	smttest.Solver(t, "")
	result := check(t, load(t, "token-ring.yaml"), "G F Ring.held", tatest.WithBound(2))
	expect(t, result, tatest.Vacuous, "only an infinite run could refute")
	expect(t, result, tatest.Vacuous, "raise the bound or drop it")
}

func TestCounterexampleBeyondTheBoundIsAViolation(t *testing.T) {
	smttest.Solver(t, "")
	expect(t, check(t, load(t, "drift.yaml"), "G !A.b", tatest.WithBound(1)), tatest.Violated, "")
}

func TestEnteredStateIsJudgedAtItsInstant(t *testing.T) {
	result := check(t, load(t, "edges.yaml"), "G (A.new -> A.x > 2)", tatest.WithEdges(spec.RightClosed))
	expect(t, result, tatest.Violated, "In the state entered at t=2, A.new holds")
}

func TestDriftingLoopIsMarked(t *testing.T) {
	for _, bound := range []int{0, 8} {
		result := check(t, load(t, "drift.yaml"), "F A.stop", tatest.WithBound(bound))
		if loop := result.Trace.Loop; loop == nil || loop.Exact {
			t.Errorf("bound %d: the loop is %+v, want one that is not exact", bound, loop)
		}
	}
}

// The boot timer is never read again, so the heartbeat loops long before the timer passes its bound.
func TestClockThatIsNotReadAgainDoesNotHoldUpALoop(t *testing.T) {
	net := &spec.Network{Automata: []spec.Automaton{{
		Name:      "A",
		Clocks:    []string{"boot", "x"},
		Locations: []spec.Location{{Name: "booting", Invariant: "boot <= 10000000 && x <= 1"}, {Name: "up", Invariant: "x <= 1"}, {Name: "off"}},
		Transitions: []spec.Transition{
			{From: "booting", To: "up", Do: "x = 0"},
			{From: "up", To: "up", Guard: "x == 1", Do: "x = 0"},
			{From: "up", To: "off"},
		},
	}}}
	for _, bound := range []int{0, 4} {
		result := check(t, net, "F A.off", tatest.WithBound(bound))
		if expect(t, result, tatest.Violated, ""); result.Trace != nil && len(result.Trace.Steps) > 5 {
			t.Errorf("bound %d: the run has %d steps", bound, len(result.Trace.Steps))
		}
	}
}

func TestBudgetsEndInUnknown(t *testing.T) {
	net := load(t, "token-ring.yaml", spec.Set("N", 30))
	const formula = "G !(ST[1].zsync && ST[2].zsync)"
	cancelled, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	for _, bound := range []int{0, 200} {
		slow := []tatest.Option{tatest.WithBound(bound), tatest.WithEncoding(tatest.BitVector)}
		expect(t, check(t, net, formula, append(slow, tatest.WithTimeout(time.Nanosecond))...), tatest.Unknown, "time budget")
		expect(t, check(t, net, formula, append(slow, tatest.WithContext(cancelled))...), tatest.Unknown, "enough")
	}
	expect(t, check(t, net, formula, tatest.WithMemoryLimit(1000)), tatest.Unknown, "memory")
}

func TestASinglePointIsCheckedOrRefusedWithAdviceThatWorks(t *testing.T) {
	net := load(t, "../formulas/exact-deadline.yaml")
	for _, bound := range []int{0, 8} {
		expect(t, check(t, net, "G (T.fire -> O[4.5,4.5] T.req)", tatest.WithBound(bound)), tatest.Holds, "")
		expect(t, check(t, net, "G (T.req -> F[4,4] T.fire)", tatest.WithBound(bound)), tatest.Violated, "")
		_, err := tatest.Check(t.Context(), net, "G (T.req -> F[0,1] G[4,4] T.fire)", tatest.WithBound(bound))
		if err == nil || !strings.Contains(err.Error(), "column 20: the interval [4,4] is a single point") || !strings.Contains(err.Error(), "widen it") {
			t.Errorf("bound %d: got the error %v", bound, err)
		}
	}
	expect(t, check(t, net, "G (T.req -> F[0,1] G[4,4.1] T.fire)"), tatest.Holds, "")
}

func TestBadInputIsAnError(t *testing.T) {
	net := load(t, "fischer.yaml")
	for _, c := range []struct {
		net     *spec.Network
		formula string
		option  tatest.Option
		want    string
	}{
		{nil, liveTwo, nil, "the network is nil"},
		{net, "G P[1].wiat", nil, `did you mean "wait"`},
		{net, "G (P[1].req -> F G[2,2] P[1].wait)", nil, "single point"},
		{net, "F G F[1000,1001] P[1].wait", nil, "too narrow"},
		{net, liveTwo, tatest.WithBound(-1), "the bound is -1"},
		{net, liveTwo, tatest.WithTimeout(0), "give a positive one"},
		{net, liveTwo, tatest.WithSemantics("interleved"), `did you mean "interleaved"`},
		{net, liveTwo, tatest.WithEncoding("bits"), "bitvector"},
		{net, liveTwo, tatest.WithConstant("M", 1), `no constant "M"`},
		{net, liveTwo, tatest.WithSolver("no-such-solver"), "cannot run the solver"},
	} {
		if _, err := tatest.Check(t.Context(), c.net, c.formula, tatest.WithBound(3), c.option); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.formula, err, c.want)
		}
	}
}

// A saved trace of format 1 must open, whole, in every later release.
func TestSavedResultOpensWhole(t *testing.T) {
	saved, err := os.ReadFile(filepath.Join("testdata", "result-1.json"))
	if err != nil {
		t.Fatal(err)
	}
	var result tatest.Result
	if err := json.Unmarshal(saved, &result); err != nil {
		t.Fatal(err)
	}
	again, err := json.Marshal(result)
	var want, got any
	if err := errors.Join(err, json.Unmarshal(saved, &want), json.Unmarshal(again, &got)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTraceHasSignalsAtTheirInstant(t *testing.T) {
	net := &spec.Network{Signals: []string{"p"}}
	step := check(t, net, "p -> p U(0,inf) true").Trace.Steps[0]
	if step.Instant["p"] != 1 || step.Variables["p"] != 0 {
		t.Errorf("p should hold at time 0 and not after it: %+v", step)
	}
}

func TestFailureSaysHowToRerun(t *testing.T) {
	text := check(t, load(t, "fischer.yaml", spec.Set("N", 2)), liveFive, tatest.WithEdges(spec.RightClosed)).String()
	for _, want := range []string{"tatest check", "--formula '" + liveFive + "'", "N=2", "--edges right-closed"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

func TestPicturesAreWritten(t *testing.T) {
	page, waves := filepath.Join(t.TempDir(), "new", "run.html"), filepath.Join(t.TempDir(), "run.vcd")
	check(t, load(t, "fischer.yaml"), liveFive, tatest.WithReport(page), tatest.WithVCD(waves))
	for path, want := range map[string]string{page: "<svg", waves: "$enddefinitions"} {
		if content, err := os.ReadFile(path); err != nil || !strings.Contains(string(content), want) {
			t.Errorf("%s lacks %q: %v", path, want, err)
		}
	}
}

func TestAnErrorReplacesThePageOfAnEarlierPass(t *testing.T) {
	page := filepath.Join(t.TempDir(), "run.html")
	net := load(t, "fischer.yaml")
	check(t, net, liveTwo, tatest.WithReport(page))
	if _, err := tatest.Check(t.Context(), net, "G misspelt", tatest.WithReport(page)); err == nil {
		t.Fatal("the name is unknown, but there is no error")
	}
	if text, err := os.ReadFile(page); err != nil || !strings.Contains(string(text), "misspelt") {
		t.Errorf("the page does not show the error: %v", err)
	}
}
