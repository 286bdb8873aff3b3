package recording

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func randomRecording(t *testing.T, s random.Source, events int) *Recording {
	r := &Recording{}
	for i := range events {
		var err error
		if r.End += time.Duration(s(4)) * time.Second / 2; i == 0 || s(3) == 0 {
			err = r.Enter(r.End, "A", fmt.Sprint("l", s(3)), 0)
		} else {
			err = r.Set(r.End, []string{"m", "n"}[s(2)], Integer, int64(s(3)), 0)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	r.End += time.Duration(s(3)) * time.Second
	return r
}

func truthOn(t *testing.T, trace *replay.Trace, f *mitl.Formula) *signal.Evaluation {
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatal(err)
	}
	return evaluation
}

// The plain path replays the whole made-up run, and evaluates the whole formula on that, in seconds.
func TestVerdictsAgreeWithTheReplayedRun(t *testing.T) {
	counts := map[signal.Truth]int{}
	for seed := range uint64(1500) {
		s := random.Seeded(seed)
		h := newHistory(randomRecording(t, s, 1+s(12)))
		f := s.Formula(h.net, 1+s(3))
		made := h.trace()
		trace, err := replay.Run(made.Net, made.Run, f)
		if err != nil || !slices.EqualFunc(trace.Frames, made.Frames, func(a, b replay.Frame) bool { return a.Entered.SameDiscrete(b.Entered) }) {
			t.Fatalf("seed %d: the made-up run does not replay: %v", seed, err)
		}
		c := refute(t, h, f)
		want := truthOn(t, trace, f).Truth()
		counts[want]++
		if c.Found() != (want == signal.False) || want == signal.True && c.Open > 0 {
			t.Fatalf("seed %d: %s is %s, but violated is %v with %d open\n%v", seed, f, want, c.Found(), c.Open, h.Events)
		}
	}
	if min(counts[signal.True], counts[signal.False], counts[signal.Open]) < 50 {
		t.Errorf("too few of some verdict: %v", counts)
	}
}

func TestAPartOfALongRecordingFailsWhereTheWholeDoes(t *testing.T) {
	shortened := 0
	for seed := range uint64(40) {
		s := random.Seeded(seed)
		h := newHistory(randomRecording(t, s, 2000))
		body := s.Formula(h.net, 1+s(2))
		f := mitl.Timed(mitl.Always, mitl.Interval{Low: exact.Int(1000), LowOpen: s(2) == 0}, body)
		c := refute(t, h, f)
		if !c.Found() {
			continue
		}
		shortened += int(model.Bool(c.Evidence.Remark != ""))
		shown := c.Evidence.Formula
		failures := func(trace *replay.Trace) signal.Set {
			scope := signal.Set{{To: signal.Cut{Time: trace.Run.End, Index: signal.After}}}
			e := truthOn(t, trace, shown)
			return e.Where(shown.Args[0], signal.False).Intersect(e.Within(e.Start(), shown.Interval, false)).Intersect(scope)
		}
		if part := failures(c.Evidence.Trace); len(part) == 0 || !failures(h.trace()).Has(part[0].From) {
			t.Fatalf("seed %d: the part that is shown for %s does not fail as the whole does", seed, f)
		}
	}
	if shortened < 8 {
		t.Errorf("only %d recordings were shortened", shortened)
	}
}

func TestNamesAreSpelledAsInFormulas(t *testing.T) {
	for name, want := range map[string]string{
		"leader": "leader", "seen[02]": "seen[2]", "Node[-1].x[3][4]": "Node[-1].x[3][4]", "e\u0301": "é",
		"": "", "a b": "", "a.": "", "[1]": "", "a[i]": "", "true": "", "1a": "", "a..b": "", "a[1]b": "", "a-b": "",
	} {
		if path, err := ParsePath(name); path.String() != want || (err != nil) != (want == "") {
			t.Errorf("%q is read as %q, with error %v; want %q", name, path, err, want)
		}
	}
}

func refute(t *testing.T, h *history, f *mitl.Formula) engine.Outcome {
	outcome, err := h.monitor(f, scaled{}).refute(t.Context(), f.Conjuncts())
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}
