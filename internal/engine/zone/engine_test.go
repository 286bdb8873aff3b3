package zone_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/spec"
)

// load compiles a formula, or a property if there is one of that name, over one of the cases.
func load(t testing.TB, name string, n int, semantics model.Semantics, formula string) *query.Query {
	t.Helper()
	network, err := spec.Load("../../../testdata/cases/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	request := query.Request{Formula: formula, Settings: query.Settings{Semantics: &semantics}}
	if n > 0 {
		request.Settings.Constants = map[string]string{"N": fmt.Sprint(n)}
	}
	for _, property := range network.Properties {
		if property.Name == formula {
			request.Formula, request.Property = "", formula
		}
	}
	p, err := network.Compile(request)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const (
	csmaSafety = "G !(Bus.idle && P[1].send && P[2].send)"
	ringSafety = "G !(ST[1].zsync && ST[2].zsync)"
)

// The counts without symmetry are TChecker's, for the same abstraction.
func TestStoredZones(t *testing.T) {
	for _, test := range []struct {
		name, formula string
		n             int
		options       zone.Options
		want          int
	}{
		{"fischer", "live-six", 8, zone.Options{NoSymmetry: true}, 25_080},
		{"csma", csmaSafety, 8, zone.Options{NoSymmetry: true}, 5_880},
		{"token-ring", ringSafety, 10, zone.Options{}, 449},
		{"fischer", "live-six", 8, zone.Options{}, 88},
	} {
		p := load(t, test.name, test.n, model.Interleaved, test.formula)
		zones := zone.New(p.Net, test.options).WithoutHulls()
		outcome, err := zones.Find(t.Context(), refutation(p))
		if got := zones.Stats().Zones; err != nil || outcome != (engine.Outcome{Complete: true, FaultFree: true, Zones: got}) || got != test.want {
			t.Errorf("%s with %+v: got %+v, %v and %d zones, want %d", test.name, test.options, outcome, err, got, test.want)
		}
	}
}

// bulky has a billion states of a kilobyte each.
const bulky = `variables:
  n: {range: 0..1000000000}
  log: {range: 0..1000000000, index: 0..255}
automata:
  A:
    locations: [on]
    transitions: [{from: on, to: on, do: "log[n % 256] = n; n++"}]
`

func TestBudgetsEndInAnErrorThatSaysHowFarTheSearchGot(t *testing.T) {
	p := fixture.Compile(t, bulky, "G n >= 0")
	errBored := errors.New("bored")
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	check := func(ctx context.Context, options zone.Options, want error) {
		t.Helper()
		_, err := zone.New(p.Net, options).Find(ctx, refutation(p))
		if !errors.Is(err, want) || !strings.Contains(err.Error(), "had visited") || strings.Contains(err.Error(), "visited 0 ") {
			t.Errorf("got %v, want %v and the zones so far", err, want)
		}
	}
	check(ctx, zone.Options{Progress: func(zone.Stats) { cancel(errBored) }}, errBored)
	check(t.Context(), zone.Options{MemoryLimit: 1 << 18}, zone.ErrMemory)

	defer debug.SetMemoryLimit(debug.SetMemoryLimit(16 << 20))
	check(t.Context(), zone.Options{}, zone.ErrMemory)
}

func TestEveryExecutionFindsTheSameRun(t *testing.T) {
	for _, formula := range []string{"live-three", "G (P[1].req -> F P[1].cs)", "G (P[1].req -> F P[1].cs && G[0,9] !P[2].cs)"} {
		var first engine.Outcome
		for i := range 3 {
			p := load(t, "fischer", 5, model.Simultaneous, formula)
			outcome, err := zone.New(p.Net, zone.Options{}).Find(t.Context(), refutation(p))
			if i == 0 {
				first = outcome
			}
			if err != nil || outcome.Run == nil || !reflect.DeepEqual(outcome, first) {
				t.Errorf("%s: got %+v, %v after %+v", formula, outcome.Run, err, first.Run)
			}
		}
	}
}

const chain = `automata:
  A:
    clocks: [x, y]
    locations: [a, b, c, d]
    transitions:
      - {from: a, to: b, guard: %s, do: y = 0}
      - {from: b, to: c, guard: %s}
      - {from: c, to: d, guard: %s}
`

func TestTimesAreEarlyAndRound(t *testing.T) {
	for _, test := range []struct {
		guards []any
		want   string
	}{
		{[]any{"x > 10", "y > 20", "true"}, "[0 11 32 33]"},
		{[]any{"true", "x > 1 && x < 2", "true"}, "[0 1 3/2 2]"},
		{[]any{"true", "true", "x < 1"}, "[0 1/4 1/2 3/4]"},
		{[]any{"x >= 0.3", "y > 0.3", "true"}, "[0 3/10 7/10 4/5]"},
	} {
		p := fixture.Compile(t, fmt.Sprintf(chain, test.guards...), "G !A.d")
		trace, err := find(t.Context(), zone.New(p.Net, zone.Options{}), p.Net, refutation(p))
		if err != nil || trace == nil {
			t.Fatal(trace, err)
		}
		var times []any
		for _, frame := range trace.Frames {
			times = append(times, frame.Time)
		}
		if got := fmt.Sprint(times); got != test.want {
			t.Errorf("%v: got %s, want %s", test.guards, got, test.want)
		}
	}
}

func TestALoopIsExactUnlessItsDelaysMustDrift(t *testing.T) {
	for name, test := range map[string]struct {
		formula string
		exact   bool
	}{"drift": {"stops", false}, "lamp": {"may-stay-lit", true}} {
		p := load(t, name, 0, model.Simultaneous, test.formula)
		trace, err := find(t.Context(), zone.New(p.Net, zone.Options{}), p.Net, refutation(p))
		if err != nil || trace == nil || trace.Run.Loop.Exact != test.exact {
			t.Errorf("%s: got %s, %v", name, show(trace), err)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	for _, test := range []struct {
		name, formula string
		n             int
		semantics     model.Semantics
		noSymmetry    bool
	}{
		{"fischer", "live-six", 9, model.Interleaved, true},
		{"fischer", "live-six", 30, model.Interleaved, false},
		{"csma", csmaSafety, 9, model.Interleaved, true},
		{"token-ring", ringSafety, 20, model.Interleaved, false},
		{"fischer", "live-one", 10, model.Simultaneous, false},
		{"csma", "live-csma", 10, model.Simultaneous, false},
	} {
		b.Run(fmt.Sprintf("%s-%d/%s", test.name, test.n, test.semantics), func(b *testing.B) {
			p := load(b, test.name, test.n, test.semantics, test.formula)
			goal := refutation(p)
			b.ReportAllocs()
			for b.Loop() {
				zones := zone.New(p.Net, zone.Options{NoSymmetry: test.noSymmetry})
				if outcome, err := zones.Find(b.Context(), goal); err != nil || outcome.Run != nil {
					b.Fatal(outcome, err)
				}
				b.ReportMetric(float64(zones.Stats().Visited), "visited")
			}
		})
	}
}

// In a job shop all paths to a state are equally long, so zones that jump the queue are a waste.
// In Fischer's protocol it is the other way round.
func TestFewZonesAreExpandedInVain(t *testing.T) {
	shop := "semantics: interleaved\nvariables: {busy: {range: bool, index: 0..2}, done: 0..4}\nclocks: [z]\nautomata:\n"
	for job := range 4 {
		shop += fmt.Sprintf("  J%d:\n    clocks: [x]\n    locations: [w0, r0, w1, r1, w2, r2, w3]\n    transitions:\n", job)
		for task := range 3 {
			machine := (job + task*(1+job%2)) % 3
			shop += fmt.Sprintf("      - {from: w%d, to: r%d, guard: '!busy[%d]', do: 'busy[%d] = true; x = 0'}\n", task, task, machine, machine)
			shop += fmt.Sprintf("      - {from: r%d, to: w%d, guard: x >= %d && z <= 22, do: 'busy[%d] = false'}\n", task, task+1, 1+(5*job+3*task)%7, machine)
		}
	}
	for name, q := range map[string]*query.Query{"shop": fixture.Compile(t, shop, "G done == 0"), "fischer": load(t, "fischer", 6, model.Interleaved, "live-six")} {
		zones := zone.New(q.Net, zone.Options{NoSymmetry: true}).WithoutHulls()
		outcome, err := zones.Find(t.Context(), refutation(q))
		if stats := zones.Stats(); err != nil || outcome.Found() || 4*stats.Visited > 5*stats.Zones {
			t.Errorf("%s: got %+v, %v, after %+v", name, outcome, err, stats)
		}
	}
}
