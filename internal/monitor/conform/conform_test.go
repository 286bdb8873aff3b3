package conform_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/gotatest/go-tatest/internal/check"
	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
	"github.com/gotatest/go-tatest/internal/monitor/conform"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/spec"
)

var update = flag.Bool("update", false, "rewrite the golden file")

// play reads a script such as "on=true 2s n=3 Lamp>lit 1s", in which a duration is a wait.
func play(t testing.TB, script string) *recording.Recording {
	r := &recording.Recording{}
	for word := range strings.FieldsSeq(script) {
		delay, err := time.ParseDuration(word)
		name, value, sets := strings.Cut(strings.Replace(word, ">", "=", 1), "=")
		switch r.End += delay; {
		case strings.Contains(word, ">"):
			err = r.Enter(r.End, name, value, 0)
		case value == "true" || value == "false":
			err = r.Set(r.End, name, recording.Boolean, int64(model.Bool(value == "true")), 0)
		case sets:
			err = r.Set(r.End, name, recording.Integer, int64(value[0]-'0'), 0)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return r
}

func load(t testing.TB, file string, semantics model.Semantics, assume ...string) *query.Query {
	net, err := spec.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	net.Assume = assume
	p, err := net.Compile(query.Request{Formula: "true", Settings: query.Settings{Semantics: &semantics}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

const door, pulse = "testdata/door.yaml", "testdata/pulse.yaml"

var bothSemantics = []model.Semantics{model.Simultaneous, model.Interleaved}

func TestVerdictsAndTheirReasons(t *testing.T) {
	const yes, no = verdict.Holds, verdict.Violated
	var reasons strings.Builder
	for _, c := range []struct {
		why, script string
		want        [2]verdict.Kind // under each semantics
	}{
		{"the lock and the button are filled in", "2s Door>open 4s Door>shut 1h", [2]verdict.Kind{yes, yes}},
		{"the lock takes more than a second", "1s Door>open", [2]verdict.Kind{no, no}},
		{"a hidden move between two nanoseconds", "1s 1ns Door>open", [2]verdict.Kind{yes, yes}},
		{"nobody pressed the button", "button=false 2s Door>open", [2]verdict.Kind{no, no}},
		{"a press of no length", "1s button=true button=false 2s Door>open 1s", [2]verdict.Kind{yes, yes}},
		{"it shuts early", "2s Door>open 2s Door>shut", [2]verdict.Kind{no, no}},
		{"it shuts late", "2s Door>open 6s Door>shut", [2]verdict.Kind{no, no}},
		{"it may yet shut at the last instant", "2s Door>open 5s", [2]verdict.Kind{yes, yes}},
		{"it never shuts", "2s Door>open 5s 1ns", [2]verdict.Kind{no, no}},
		{"a label shows it too", "2s draughty=true 2s draughty=false", [2]verdict.Kind{no, no}},
		{"there is no such transition", "2s Door>gone", [2]verdict.Kind{no, no}},
		{"one move makes two events", "2s Door>open uses=1", [2]verdict.Kind{yes, yes}},
		{"in either order, and repeats are nothing", "2s uses=1 uses=1 Door>shut Door>open", [2]verdict.Kind{yes, yes}},
		{"but at one instant", "2s Door>open 1ns uses=1", [2]verdict.Kind{no, no}},
		{"and if moves are atomic, with nothing between", "button=true 2s Door>open button=false uses=1", [2]verdict.Kind{yes, no}},
		{"two moves of one automaton at an instant", "1s Lock>turning 2s Lock>idle Lock>turning", [2]verdict.Kind{no, yes}},
		{"a move at time 0", "Lock>turning 1s", [2]verdict.Kind{no, yes}},
		{"a fault explains nothing", "2s Door>open 3s Door>shut 1s Door>open 3s Door>shut 1s Door>open", [2]verdict.Kind{no, no}},
		{"only an input", "1s button=true 1s", [2]verdict.Kind{verdict.Vacuous, verdict.Vacuous}},
		{"nothing to explain", "Door>shut", [2]verdict.Kind{verdict.Vacuous, verdict.Vacuous}},
	} {
		for i, semantics := range bothSemantics {
			got, err := decide(t.Context(), play(t, c.script), load(t, door, semantics), 0)
			if err != nil || got.Kind != c.want[i] {
				t.Errorf("%s, %s: want %s, got %s (%s) and the error %v", c.why, semantics, c.want[i], got.Kind, got.Reason, err)
			}
			if got.Kind != yes {
				fmt.Fprintf(&reasons, "# %s, %s: %s\n%s\n\n", c.why, semantics, c.script, got.Reason)
			}
		}
	}
	const golden = "testdata/reasons.txt"
	if *update {
		if err := os.WriteFile(golden, []byte(reasons.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(golden)
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r\n", "\n"), reasons.String()); diff != "" {
		t.Errorf("%v; rerun with -update if this is meant (-want +got):\n%s", err, diff)
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ file, script, want string }{
		{door, "1s", "nothing was recorded"},
		{door, "Dor>open", `no automaton Dor; did you mean "Door"`},
		{door, "Door>ajar", "Door has no location ajar; it has shut, open, gone"},
		{door, "Door>shut used=1", `did you mean "uses"`},
		{door, "Door.x=1", "no variable, signal or label Door.x"},
		{door, "OPEN=1", "no variable, signal or label OPEN"},
		{door, "uses=true", "SetInt"},
		{door, "button=1", "record it with Set"},
		{door, "Door>shut 100000h", "too long"},
		{"../../../testdata/cases/fischer.yaml", "id=0 1s", "write its times as durations"},
	} {
		if _, err := decide(t.Context(), play(t, c.script), load(t, c.file, model.Interleaved), 0); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: want an error with %q, got %v", c.script, c.want, err)
		}
	}
}

func TestAnAssumptionNeedsDurationsToo(t *testing.T) {
	net := &spec.Network{Signals: []string{"a"}, Assume: []string{"G (a -> F[0,300] !a)"}}
	p, err := net.Compile(query.Request{Formula: "true"})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := decide(t.Context(), play(t, "a=true 1s"), p, 0); err == nil || !strings.Contains(err.Error(), "durations") {
		t.Error(err)
	}
}

func TestWhatCannotBeDecidedIsUnknown(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	const brief = "G (button -> F[0,1s] !button)"
	for _, c := range []struct {
		ctx    context.Context
		memory int64
		script string
		want   verdict.Kind
		reason string
	}{
		{t.Context(), 0, "button=true 1s button=false 5s", verdict.Holds, "explains"},
		{t.Context(), 0, "button=true 2s button=false 5s", verdict.Unknown, "breaks the assumption " + brief},
		{t.Context(), 1, "button=true 1s button=false 5s", verdict.Unknown, "memory limit"},
		{cancelled, 0, "button=true 1s button=false 5s", verdict.Unknown, "canceled"},
	} {
		got, err := decide(c.ctx, play(t, c.script), load(t, door, model.Interleaved, brief), c.memory)
		if err != nil || got.Kind != c.want || !strings.Contains(got.Reason, c.reason) {
			t.Errorf("want %s with %q, got %s (%s) and the error %v", c.want, c.reason, got.Kind, got.Reason, err)
		}
	}
}

func TestTheConfirmationRefusesARunOfAnotherRecording(t *testing.T) {
	const script = "button=true uses=0 2s Door>open uses=1 3s Door>shut 1s"
	for _, semantics := range bothSemantics {
		p := load(t, door, semantics)
		got, err := decide(t.Context(), play(t, script), p, 0)
		if err != nil || got.Kind != verdict.Holds {
			t.Fatal(got.Reason, err)
		}
		for _, edit := range [][2]string{
			{"button=true", "button=false"}, {"uses=0", "uses=1"}, {"uses=1", "uses=2"}, {" uses=1", ""}, {"Door>shut", "Door>gone"},
			{"3s Door>shut 1s", "4s Door>shut"}, {"Door>shut 1s", "Door>shut 2s"}, {"Door>shut 1s", "Door>shut 1s Door>open"},
			{"Door>shut", "Door>shut Door>open Door>shut"},
		} {
			other := play(t, strings.Replace(script, edit[0], edit[1], 1))
			difference, err := conform.MustShow(got.Trace, other)
			if err != nil || difference == nil {
				t.Errorf("%s: the run is accepted with %q for %q, or there is the error %v", semantics, edit[1], edit[0], err)
			}
		}
	}
}

func TestHiddenMovesFillALongSilence(t *testing.T) {
	for _, semantics := range bothSemantics {
		p := load(t, pulse, semantics)
		got, err := decide(t.Context(), play(t, "5s Lamp>on 5ms Lamp>off"), p, 0)
		if err != nil || got.Kind != verdict.Holds {
			t.Fatal(got.Reason, err)
		}
		trace, err := replay.Run(p.Net, got.Trace.Run, mitl.Constant(true))
		if err != nil || len(trace.Frames) < 250 || !trace.Run.End.Equal(exact.Ratio(5005, 1000)) {
			t.Errorf("%s: the timer must tick 250 times in 5s, but the run has %d steps, or the error %v", semantics, len(got.Trace.Frames), err)
		}
	}
}

// Three years are more than 2^56 nanoseconds, and the difference of two clocks is exact to one of them.
func TestYearsAreCountedInNanoseconds(t *testing.T) {
	for _, semantics := range bothSemantics {
		q := fixture.Compile(t, fmt.Sprintf(`
semantics: %s
clocks: [x, y]
automata:
  A:
    locations: [a, b, c]
    transitions:
      - {from: a, to: b, do: y = 0}
      - {from: b, to: c, guard: x - y > 13000h && y < 13000h}`, semantics), "true")
		for script, want := range map[string]verdict.Kind{
			"13000h 1ns A>b 12999h59m59.999999999s A>c": verdict.Holds,
			"13000h A>b 12999h59m59.999999999s A>c":     verdict.Violated,
			"13000h 1ns A>b 13000h A>c":                 verdict.Violated,
		} {
			if got, err := decide(t.Context(), play(t, script), q, 0); err != nil || got.Kind != want {
				t.Errorf("%s, %s: want %s, got %s (%s) and the error %v", script, semantics, want, got.Kind, got.Reason, err)
			}
		}
	}
}

// The fuse may be lit at any time, and must not leave a zone behind for each event.
func TestZonesDoNotPileUp(t *testing.T) {
	for _, semantics := range bothSemantics {
		m, err := conform.New(play(t, strings.Repeat("7ms Lamp>on 6ms Lamp>off ", 100)+"1ms"), load(t, pulse, semantics), conform.Options{})
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := m.Find(t.Context(), engine.Goal{Kind: engine.Conform})
		if zones, kept := m.Load(); err != nil || !outcome.Found() || zones > 50 || kept == 0 {
			t.Errorf("%s: found is %v with %d zones at the end, %d nodes in unions and the error %v", semantics, outcome.Found(), zones, kept, err)
		}
	}
}

func BenchmarkConform(b *testing.B) {
	for _, semantics := range bothSemantics {
		for _, size := range []int{1000, 10_000} {
			for name, script := range map[string]string{
				"events":  strings.Repeat("7ms Lamp>on 6ms Lamp>off ", size/2),
				"silence": fmt.Sprintf("%dms Lamp>on", 20*size),
			} {
				b.Run(fmt.Sprintf("%s/%s/%d", semantics, name, size), func(b *testing.B) {
					r, p := play(b, script), load(b, pulse, semantics)
					for b.Loop() {
						if got, err := decide(b.Context(), r, p, 0); err != nil || got.Kind != verdict.Holds {
							b.Fatal(got.Reason, err)
						}
					}
				})
			}
		}
	}
}

// worded is a verdict with its reason in words.
type worded struct {
	verdict.Result
	Reason string
}

func decide(ctx context.Context, r *recording.Recording, q *query.Query, memory int64) (worded, error) {
	result, err := check.Conformance(ctx, r, q, check.Options{Zone: zone.Options{MemoryLimit: memory}})
	reason := result.Remark
	if reason == "" {
		bare := result
		bare.Trace = nil
		reason = report.Report{Query: q, Result: bare}.Reason()
	}
	return worded{result, strings.Join(append([]string{reason}, result.Details...), "\n")}, err
}
