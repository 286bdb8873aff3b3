package report_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/report/shrink"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/runtest"
	"github.com/gotatest/go-tatest/spec"
)

var update = flag.Bool("update", false, "rewrite the golden files")

const cases = "../../testdata/cases/"

func golden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", "golden", name)
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), got); diff != "" {
		t.Errorf("%s differs; run with -update if that is meant (-want +got):\n%s", path, diff)
	}
}

// example is a result with a run written by hand, so that no engine's choices show in a golden file.
type example struct {
	file, formula, run string
	settings           query.Settings

	kind   query.Kind
	then   string
	result *verdict.Result // nil for a violation that the run must be seen to show
}

var (
	interleaved = query.Settings{Semantics: pointer(model.Interleaved)}
	rightClosed = query.Settings{Edges: pointer(model.RightClosed)}
	holds       = &verdict.Result{Kind: verdict.Holds}
	violated    = &verdict.Result{Kind: verdict.Violated}
)

func pointer[T any](value T) *T { return &value }

func (e example) report(t *testing.T) report.Report {
	t.Helper()
	// A name without a folder keeps the columns the same on every system.
	net, err := spec.LoadFS(os.DirFS(filepath.Dir(e.file)), filepath.Base(e.file))
	if err != nil {
		t.Fatal(err)
	}
	p, err := net.Compile(query.Request{Formula: e.formula, Settings: e.settings})
	if err != nil {
		t.Fatal(err)
	}
	q := &p.Question
	if e.kind != query.Satisfies { // it was compiled as a formula, which it is not
		p.Warnings = slices.DeleteFunc(p.Warnings, func(w *source.Error) bool { return w.Pos == q.Pos })
	}
	if e.kind == query.Invariantly && q.Formula.Op == mitl.Always { // the only way to write deadlock in YAML
		q.Formula, q.Text = q.Formula.Args[0], strings.TrimPrefix(q.Text, "G ")
	}
	q.Kind, q.Text = e.kind, map[query.Kind]string{
		query.Invariantly: "A[] ", query.Possibly: "E<> ", query.Inevitably: "A<> ", query.PotentiallyAlways: "E[] ",
	}[e.kind]+q.Text
	if e.then != "" {
		q.Then, q.Text = runtest.Query(t, e.file, e.then).Question.Formula, q.Text+" --> "+e.then
	}
	if e.result == nil {
		return report.Report{Query: p, Result: runtest.Violation(t, p, e.run)}
	}
	r := report.Report{Query: p, Result: *e.result}
	if e.run != "" {
		if r.Result.Trace, err = replay.Run(p.Net, runtest.Run(t, p.Net, e.run), mitl.Constant(true)); err != nil {
			t.Fatal(err)
		}
	}
	return r
}

// blinking is a long run of liveness.yaml, in which B moves only in the middle.
func blinking(steps int) string {
	var run strings.Builder
	for i := 1; i <= steps; i++ {
		fmt.Fprintf(&run, "%d A.%s%s; ", i, [...]string{"left", "right"}[i%2], map[int]string{steps / 2: " B.right"}[i])
	}
	return fmt.Sprintf("%s end %d", &run, steps+1)
}

const (
	fischer  = cases + "fischer.yaml"
	lamp     = cases + "lamp.yaml"
	liveness = cases + "liveness.yaml"
	edges    = cases + "edges.yaml"
	signals  = cases + "assume.yaml"
)

var response = example{file: fischer, formula: "G (P[1].req -> F[0,3] P[1].cs)", run: "1 P[1].req; 2 P[1].wait; end 5"}

var examples = map[string]example{
	"response": response,
	"quantified": {file: fischer, formula: "forall (i in 1..N) G (P[i].req -> F[1,2) P[i].wait)",
		run: "1 P[2].req; 3 P[2].wait; end 4"},
	"past": {file: lamp, formula: "G (lit -> O[0,2] pressed)", run: "1 Button.down Lamp.on; 2 Button.up; end 5"},
	"nested": {file: lamp, formula: "F G !lit",
		run: "1 Button.down Lamp.on; loop; 2 Button.up; 6 Lamp.off; 7 Button.down Lamp.on; end 8"},
	"until-at-an-edge": {file: edges, formula: "A.old U A.new", settings: rightClosed, run: "2 A.new; end 3"},
	"race": {file: cases + "race.yaml", formula: "G (P[1].done && P[2].done -> count == 2)",
		run: "1 P[1].cs P[2].cs; 2 P[1].done P[2].done; end 2"},
	"jam":           {file: cases + "jam.yaml", formula: "G !A.bad", run: "5 A.bad; end 5"},
	"stops-unseen":  {file: edges, formula: "G A.old && F A.new", settings: rightClosed, run: "2 A.new; end 2", result: violated},
	"crowded":       {file: cases + "forced.yaml", formula: "G !(P[1].new && P[2].old)", settings: interleaved, run: "2 P[1].new; end 2"},
	"instant":       {file: signals, formula: "G (p -> G[0,1] q)", run: "1 p=1/0 q=1; 2 q=0/1; end 3"},
	"idle-for-ever": {file: liveness, formula: "F A.right", run: "loop; 1; end 2"},
	"deadline-in-a-later-round": {file: liveness, formula: "G (A.right -> F[0,6] B.right)",
		run: "loop; 1 A.right; 2 A.left; end 3"},
	"drift": {file: cases + "drift.yaml", formula: "F A.stop", run: "0.5 A.a; drift; 1 A.b; 1.25 A.a; end 2"},
	"durations": {file: "testdata/lease.yaml", formula: "G (partitioned -> F[0,200ms] Leader.follower)",
		run: "0.05 Leader.leading; 0.2 Leader.leading; 0.25 partitioned=1; 0.5 Leader.follower; end 0.55"},
	"broadcast": {file: "testdata/bell.yaml", formula: "G (Bell.rung -> F[0,1] Pupil[3].out)",
		run: "1 Bell.rung Pupil[1].out Pupil[2].out; end 3"},
	"folded": {file: liveness, formula: "G (B.right -> G[0,4] A.left)", run: blinking(400)},
	"fault": {file: cases + "overflow.yaml", formula: "G retries <= 2", run: "1 A.wait; 2 A.wait; 3 A.wait; end 3",
		result: &verdict.Result{Kind: verdict.Fault}},
	"deadlock": {file: cases + "stuck/late.yaml", formula: "G !deadlock", run: "1 A.wait; end 5",
		settings: query.Settings{Constants: map[string]string{"LAST": "3"}},
		result:   violated},
	"timelock": {file: cases + "jam.yaml", formula: "G !timelock", run: "1 Client.asking; end 1",
		result: violated},
	"drift-timed": {file: cases + "drift.yaml", formula: "F G[0,2] A.a", run: "0.5 A.a; drift; 1 A.b; 1.25 A.a; end 2"},
	"signals":     {file: signals, formula: "G (p && q -> F[0,1] !q)", run: "0 p=1 q=1; 1 p=1/0 q=1/0; end 2"},

	"reached": {file: fischer, formula: "P[2].wait && id == 2", kind: query.Reaches, run: "1 P[2].req; 2 P[2].wait; end 2", result: holds},
	"unreached": {file: fischer, formula: "P[1].cs && P[2].cs", kind: query.Reaches,
		result: &verdict.Result{Kind: verdict.Violated, Bound: 20, Reason: verdict.Unreached{State: mitl.Atom(nil, "P[1].cs && P[2].cs")}}},
	"holds":              {file: signals, formula: "G (p -> F[0,2] q)", result: holds},
	"holds-within-bound": {file: fischer, formula: "G !(P[1].cs && P[2].cs)", result: &verdict.Result{Kind: verdict.Holds, Bound: 20}},
	"vacuous": {file: cases + "vacuity.yaml", formula: "G (A.alarm -> F[0,1] A.watch)",
		result: &verdict.Result{Kind: verdict.Vacuous, Reason: verdict.NeverTriggered{Demand: mitl.Demand{Formula: mitl.Atom(nil, "A.alarm"), Path: []mitl.Hop{{}}}}}},
	"unknown": {file: fischer, formula: "G F P[1].idle", result: &verdict.Result{
		Reason: verdict.GaveUp{Err: errors.New("the search ran out of time")}, Evidence: engine.Evidence{Details: []string{"it had stored 1000 zones"}},
	}},

	"uppaal-possibly": {file: fischer, formula: "P[1].x > 2 && P[1].wait", kind: query.Possibly, settings: interleaved,
		run: "0 P[1].req; 0 P[1].wait; end 3", result: holds},
	"uppaal-invariantly": {file: fischer, formula: "id <= 2", kind: query.Invariantly, settings: interleaved,
		run: "0 P[3].req; 0 P[3].wait; end 0", result: violated},
	"uppaal-inevitably": {file: cases + "zeno.yaml", formula: "A.done", kind: query.Inevitably, settings: interleaved,
		run: "zeno; 0 A.spin; end 0", result: violated},
	"uppaal-potentially-always": {file: cases + "stuck/late.yaml", formula: "A.wait", kind: query.PotentiallyAlways,
		settings: query.Settings{Semantics: interleaved.Semantics, Constants: map[string]string{"LAST": "3"}}, run: "end 4", result: holds},
	"uppaal-deadlock": {file: cases + "stuck/late.yaml", formula: "G !deadlock", kind: query.Invariantly,
		settings: query.Settings{Semantics: interleaved.Semantics, Constants: map[string]string{"STOP": "1"}}, run: "0 A.done; end 0", result: violated},
	"uppaal-leads-to": {file: fischer, formula: "P[1].req", then: "P[1].cs", kind: query.LeadsTo, settings: interleaved,
		run: "1 P[1].req; 2 P[1].wait; end 2", result: violated},
	"uppaal-supremum": {file: fischer, formula: "true", kind: query.Supremum, result: &verdict.Result{Kind: verdict.Holds, Value: "3"}},
}

func TestText(t *testing.T) {
	for name, e := range examples {
		t.Run(name, func(t *testing.T) {
			r := e.report(t)
			if name == "response" {
				r.Rerun = "tatest check fischer.yaml --property live-five"
			}
			if e.kind == query.Supremum {
				r.Query.Question.Text = "sup: id"
			}
			mustBeFitToPrint(t, r.Text())
			golden(t, name+".txt", r.Text()+"\n")
			var page, dump strings.Builder
			if err := errors.Join(r.HTML(&page), r.VCD(&dump)); err != nil || !strings.Contains(page.String(), `class="verdict `+r.Result.Kind.String()) {
				t.Errorf("the page lacks the verdict, or: %v", err)
			}
			if wires := readVCD(t, dump.String()); (len(wires) == 0) != (e.run == "") {
				t.Errorf("the dump has %d wires", len(wires))
			}
		})
	}
}

func TestSummary(t *testing.T) {
	const pulse = "1 p=1; 2 p=0; 3 q=1; 4 q=0; end 9"
	for formula, want := range map[string]string{
		"p":                         "At t=0 p is false.",
		"G[0,5] !q":                 "At t=3 q holds.",
		"F[0,2] q":                  "q does not come by t=2 (it comes at t=3).",
		"F[4,6) q":                  "q holds at no time from t=4 to just before t=6.",
		"F(1,2) !p":                 "p holds all the time from just after t=1 to just before t=2 (it ends at t=2).",
		"G (p -> p U q)":            "At t=1 p holds, but at t=2 p is false, and q has not come by then.",
		"G (p -> p U[2,3] q)":       "At t=1 p holds, but at t=2 p is false, before the interval for q opens at t=3.",
		"G (p -> p U(0,3] q)":       "At t=1 p holds, but at t=2 p is false, and q holds at no time from just after t=1 to t=2.",
		"q R !p":                    "At t=1 p holds, before q has held.",
		"G (q -> H[0,2] !p)":        "At t=3 q holds, but at t=1 p holds.",
		"G (q -> O[0,1] p)":         "At t=3 q holds, but p holds at no time from t=2 to t=3.",
		"G (p -> O[2,3] true)":      "At t=1 p holds, but it is too early for O[2,3] true, which looks back before the start.",
		"G (!p && !q -> !(!q S p))": "At t=2 p and q are false, but at t=1 p holds, with !q true from then to t=2.",
		"G[5,6] (!q S p)":           "!q is false just before t=4, and p holds at no time from t=4 to t=5.",
		"G (!p || F[0,1] q)":        "At t=1 p holds, and q does not follow by t=2 (it comes at t=3).",
		"G (p <-> F[0,1] q)":        "At t=1 p holds, but q does not follow by t=2 (it comes at t=3).",
		"G (G[0,0.5] p -> q)":       "At t=1 G[0,0.5] p holds, but q is false.",
	} {
		if got := (example{file: signals, formula: formula, run: pulse}).report(t).Summary(); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", formula, got, want)
		}
	}
}

func TestEveryRunThatTheZoneEngineFindsIsExplained(t *testing.T) {
	files, _ := filepath.Glob(cases + "*.yaml")
	explained := 0
	for _, file := range files {
		net, err := spec.Load(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, property := range net.Properties {
			if property.Expect != spec.Violated && property.Expect != spec.Fault {
				continue
			}
			r := report.Report{Query: runtest.Compile(t, file, query.Request{Property: property.Name})}
			if r.Result, err = check.Run(t.Context(), r.Query, check.Options{}); err != nil {
				t.Fatal(err)
			}
			r.Result.Trace = shrink.Trace(t.Context(), r.Result)
			mustBeFitToPrint(t, r.Text())
			if explained++; strings.Contains(r.Summary(), "below") || r.Result.Trace == nil {
				t.Errorf("%s, %s, has no derived sentence:\n%s", file, property.Name, r.Text())
			}
		}
	}
	if explained < 30 {
		t.Errorf("only %d runs were explained", explained)
	}
}

func TestOddNamesStayText(t *testing.T) {
	const odd = "<b>{{red}}\x1b[1m\n$end \"&"
	r := response.report(t)
	net := r.Query.Net
	net.Name, net.Variables[0].Name, net.Automata[0].Name = odd, odd, strings.Repeat(odd, 20)
	net.Automata[0].Locations[1].Name, net.Automata[0].Transitions[0].Text.Do = odd, strings.Repeat(odd, 200)
	r.Query.Question.Text, r.Result.Remark, r.Rerun = strings.Repeat(odd, 5000), strings.Repeat(odd, 5000), odd
	r.Query.Question.Formula.Walk(func(f *mitl.Formula) { f.Text += odd })
	mustBeFitToPrint(t, r.Text())
	var page, dump strings.Builder
	if err := errors.Join(r.HTML(&page), r.VCD(&dump)); err != nil || strings.Contains(page.String(), "<b>") {
		t.Errorf("a name became markup, or: %v", err)
	}
	if wires := readVCD(t, dump.String()); len(wires) != 15 {
		t.Errorf("the dump has %d wires", len(wires))
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, os.ErrClosed }

func TestAFailedWriteIsReported(t *testing.T) {
	r := response.report(t)
	if page, dump := r.HTML(fullDisk{}), r.VCD(fullDisk{}); !errors.Is(page, os.ErrClosed) || !errors.Is(dump, os.ErrClosed) {
		t.Errorf("got %v and %v", page, dump)
	}
}
