package wave

import (
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/report/cells"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// The lane of a formula comes from the evaluator, and the states from the timeline's own unrolling.
func TestEveryColumnShowsTheStateAtItsPosition(t *testing.T) {
	folded, unrolled := 0, 0
	for seed := range uint64(300) {
		s := random.Seeded(seed)
		net, run := s.Periodic()
		trace, err := replay.Run(net, run, mitl.Constant(true))
		if err != nil {
			t.Fatal(err)
		}
		f := mitl.Atom(model.At{Location: s(2)}, "f")
		evaluation, err := signal.Evaluate(mitl.Timed(mitl.Once, mitl.Interval{Low: exact.Int(40)}, f), signal.FromTrace(trace))
		if err != nil {
			t.Fatal(err)
		}
		line := New(trace, explain.Explanation{
			Marks: []explain.Mark{{At: signal.Cut{Time: exact.Int(int64(s(40)))}}},
			Parts: []explain.Part{{Formula: f, True: evaluation.Where(f, signal.True), False: evaluation.Where(f, signal.False)}},
		})
		chart := line.Chart(append(line.formulaLanes(), line.automatonLane(0)), nil, 60)
		if len(line.Marks) != 1 || chart.Width > 60 {
			t.Fatalf("seed %d: the chart has %d marks and is %d wide", seed, len(line.Marks), chart.Width)
		}
		for _, column := range chart.Columns {
			state := line.StateAt(column.At)
			for i, want := range []int64{int64(model.Bool(stuck.HoldsIn(state, f))), int64(state.Locations[0])} {
				segments := chart.Rows[i].Segments
				j := slices.IndexFunc(segments, func(s Segment) bool { return s.From <= column.X && column.X < s.To })
				if j < 0 || segments[j].Value != want || cells.Count(segments[j].Text) >= segments[j].To-segments[j].From {
					t.Fatalf("seed %d: row %d does not show %d at %v, or its label does not fit: %v", seed, i, want, column, segments)
				}
			}
		}
		folded += min(len(chart.Folds), 1)
		unrolled += max(line.End().Time.Cmp(run.End), 0)
	}
	if folded < 30 || unrolled < 30 {
		t.Errorf("only %d charts were folded and %d unrolled", folded, unrolled)
	}
}
