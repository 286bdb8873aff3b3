// Package wave turns a trace into lanes of values over time, and lays them out as a waveform.
package wave

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// Timeline is a trace with its explanation, ready to be drawn.
type Timeline struct {
	Trace  *replay.Trace
	Pieces []signal.Piece // with a loop repeated until it covers the marks
	Marks  []explain.Mark // in order
	Steps  []signal.Cut   // where each step of the trace takes effect

	parts []explain.Part
}

// maxUnrolled bounds the pieces that repeating a loop adds.
const maxUnrolled = 10_000

// New prepares a trace for drawing.
func New(t *replay.Trace, e explain.Explanation) *Timeline {
	line := &Timeline{Trace: t, Pieces: signal.Pieces(t), Marks: slices.Clone(e.Marks), Steps: stepCuts(t), parts: e.Parts}
	slices.SortFunc(line.Marks, func(a, b explain.Mark) int { return a.At.Compare(b.At) })
	if loop := t.Run.Loop; loop != nil && !loop.Zeno && len(line.Marks) > 0 {
		line.unroll(line.Marks[len(line.Marks)-1].At)
	}
	line.Marks = slices.DeleteFunc(line.Marks, func(m explain.Mark) bool { return m.At.Time.Cmp(line.End().Time) > 0 })
	return line
}

// End is where the drawing stops.
func (t *Timeline) End() signal.Cut { return t.Pieces[len(t.Pieces)-1].To }

// Rests reports whether a run ends in a loop in which time passes and nothing else happens.
func Rests(t *replay.Trace) bool {
	return t.Run.Loop != nil && !slices.ContainsFunc(t.Frames[t.Run.Loop.From:], func(f replay.Frame) bool {
		return len(f.Moves) > 0 || slices.ContainsFunc(t.Net.Signals(), func(id model.VarID) bool {
			return f.Seen.Values[id] != t.Final.Values[id] || f.Entered.Values[id] != t.Final.Values[id]
		})
	})
}

// unroll repeats the loop up to a cut.
func (t *Timeline) unroll(upTo signal.Cut) {
	if last := &t.Pieces[len(t.Pieces)-1]; Rests(t.Trace) {
		last.To.Time = exact.Max(last.To.Time, upTo.Time)
		return
	}
	start := signal.Cut{Time: t.Trace.Frames[t.Trace.Run.Loop.From].Time, Index: signal.After}
	period := t.Trace.Run.End.Sub(start.Time)
	next := slices.IndexFunc(t.Pieces, func(p signal.Piece) bool { return p.To.Compare(start) > 0 })
	for limit := next + maxUnrolled; next < limit && t.End().Time.Cmp(upTo.Time) < 0 || t.End().Index != signal.After; next++ {
		p := t.Pieces[next]
		// The first piece of a round can have begun before it.
		p.State = p.State.Later(t.End().Time.Sub(period).Sub(p.From.Time))
		p.From, p.To.Time = t.End(), p.To.Time.Add(period)
		t.Pieces = append(t.Pieces, p)
	}
}

// StateAt returns the state right after a cut.
func (t *Timeline) StateAt(at signal.Cut) replay.State {
	i, starts := slices.BinarySearchFunc(t.Pieces, at, func(p signal.Piece, c signal.Cut) int { return p.From.Compare(c) })
	if !starts {
		i--
	}
	return t.Pieces[i].State.Later(at.Time.Sub(t.Pieces[i].From.Time))
}

func stepCuts(t *replay.Trace) []signal.Cut {
	cuts := make([]signal.Cut, len(t.Frames))
	for i := 1; i < len(cuts); i++ {
		cuts[i] = following(cuts[i-1], &t.Frames[i], t.Frames[i].Time)
	}
	return cuts
}

// following returns the cut of a step at some time, given that of the step before.
func following(previous signal.Cut, f *replay.Frame, time exact.Number) signal.Cut {
	cut := signal.Cut{Time: time}
	if time.Equal(previous.Time) {
		cut = previous
	}
	if f.Before.Net.Semantics == model.Interleaved && (len(f.Moves) > 0 || !f.Before.SameDiscrete(f.Entered)) {
		cut.Index++
	}
	return cut
}

// loop returns where the first and the second round start, if there is a loop.
func (t *Timeline) loop() (round signal.Span, ok bool) {
	run := t.Trace.Run
	if run.Loop == nil {
		return round, false
	}
	return signal.Span{From: t.Steps[run.Loop.From], To: following(t.Steps[len(t.Steps)-1], &t.Trace.Frames[run.Loop.From], run.End)}, true
}
