package report_test

import (
	"io"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// recording has an event every 10ms. Most count a heartbeat; in the middle, the leader is lost for too long.
func recording(events int) report.Report {
	at := source.Pos{File: "lease_test.go", Line: 42}
	net := &model.Network{
		Name: "the recording", Semantics: model.Interleaved, Durations: true,
		Variables: []model.Variable{{Decl: model.Decl{Name: "leader"}, Bool: true, Initial: 1}, {Decl: model.Decl{Name: "beats"}}},
		Automata: []model.Automaton{{Name: "Lease", Locations: []model.Location{{Name: "held"}, {Name: "lost"}}, Transitions: []model.Transition{
			{From: 0, To: 1, Guard: model.Always(), Pos: at}, {From: 1, To: 0, Guard: model.Always(), Pos: at},
		}}},
	}
	state := replay.Initial(net)
	trace := &replay.Trace{Net: net, Run: &model.Run{End: exact.Ratio(int64(events), 100)}}
	for i := range events {
		frame := replay.Frame{Step: model.Step{Time: exact.Ratio(int64(i), 100)}, Before: state}
		switch move := map[int]int{events / 2: 1, events/2 + 40: 2}[i]; {
		case move > 0:
			frame.Moves = []model.Move{{Transition: move - 1}}
			state.Locations, state.Values = []int{2 - move}, []int64{int64(move - 1), state.Values[1]}
		case i > 0:
			state.Values = []int64{state.Values[0], state.Values[1] + 1}
		}
		frame.Seen, frame.Entered = state, state
		trace.Frames, trace.Run.Steps, trace.Final = append(trace.Frames, frame), append(trace.Run.Steps, frame.Step), state
	}
	leader := mitl.Atom(model.Var(0), "leader")
	soon := mitl.Timed(mitl.Eventually, mitl.Interval{High: exact.Ratio(3, 10), Bounded: true}, leader)
	f := mitl.New(mitl.Always, mitl.New(mitl.Implies, mitl.New(mitl.Not, leader), soon))
	return report.Report{
		Query:  &query.Query{Net: net, Question: query.Question{Formula: f}},
		Result: verdict.Result{Kind: verdict.Violated, Method: verdict.Recording, Evidence: engine.Evidence{Trace: trace}},
	}
}

func TestALongRecordingGivesAShortMessageAndASmallPage(t *testing.T) {
	r := recording(20_000)
	golden(t, "recording.txt", r.Text()+"\n")
	var page strings.Builder
	if err := r.HTML(&page); err != nil || page.Len() > 1<<20 || !strings.Contains(page.String(), "steps left out") {
		t.Errorf("the page has %d bytes, and the error is %v", page.Len(), err)
	}
}

func BenchmarkMillionSteps(b *testing.B) {
	r := recording(1_000_000)
	for name, render := range map[string]func() error{
		"summary": func() error { r.Summary(); return nil },
		"text":    func() error { r.Text(); return nil },
		"html":    func() error { return r.HTML(io.Discard) },
		"vcd":     func() error { return r.VCD(io.Discard) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := render(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
