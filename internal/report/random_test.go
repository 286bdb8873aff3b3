package report_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// randomViolation returns a report on a run that refutes a formula, if the seed gives one.
func randomViolation(t *testing.T, seed uint64) (report.Report, bool) {
	s := random.Seeded(seed)
	net := s.Network(random.Features{Signals: true, Faults: true})
	trace := s.Run(net, 2+s(12))
	if seed%2 == 1 {
		periodic, run := s.Periodic()
		var err error
		if trace, err = replay.Run(periodic, run, mitl.Constant(true)); err != nil {
			t.Fatal(err)
		}
	}
	if trace == nil {
		return report.Report{}, false
	}
	f := s.Formula(trace.Net, 1+s(3))
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatal(err)
	}
	if evaluation.Truth() == signal.True {
		f = mitl.New(mitl.Not, f)
	}
	result := verdict.Result{Kind: verdict.Violated, Evidence: engine.Evidence{Trace: trace}}
	if trace.Fault != nil {
		result.Kind = verdict.Fault
	}
	p := &query.Query{Net: trace.Net, Question: query.Question{Formula: f}}
	return report.Report{Query: p, Result: result}, evaluation.Truth() != signal.Open
}

func mustBeFitToPrint(t *testing.T, text string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if utf8.RuneCountInString(line) > 101 || strings.Contains(line, "{{") || strings.ContainsAny(line, "\x1b\r\t") {
			t.Fatalf("this line is not fit to print: %q", line)
		}
	}
	if lines := strings.Count(text, "\n"); lines > 200 {
		t.Fatalf("the message has %d lines", lines)
	}
}

func TestEveryRandomViolationIsExplainedAndDrawn(t *testing.T) {
	explained := 0
	for seed := range uint64(400) {
		r, ok := randomViolation(t, seed)
		if !ok {
			continue
		}
		explained++
		text := r.Text()
		mustBeFitToPrint(t, text)
		if summary := r.Summary(); strings.Contains(summary, "below") || strings.Contains(summary, "t=-") {
			t.Fatalf("seed %d has no derived sentence:\n%s", seed, text)
		}
		var dump bytes.Buffer
		if err := r.VCD(&dump); err != nil {
			t.Fatal(err)
		}
		readVCD(t, dump.String())
		if seed%5 == 0 {
			if err := r.HTML(io.Discard); err != nil {
				t.Fatal(err)
			}
		}
	}
	if explained < 250 {
		t.Errorf("only %d violations were explained", explained)
	}
}
