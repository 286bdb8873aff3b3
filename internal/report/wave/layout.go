package wave

import (
	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/report/cells"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// layout places columns from left to right, each as far left as the labels before it allow.
type layout struct {
	Chart
	timeline *Timeline
	lanes    []Lane
	shown    []int // for each lane, the change that its last segment shows
	scale    exact.Number
}

func (t *Timeline) layOut(lanes []Lane, cuts []signal.Cut, scale exact.Number) Chart {
	l := layout{timeline: t, lanes: lanes, shown: make([]int, len(lanes)), scale: scale}
	for _, lane := range lanes {
		l.Rows = append(l.Rows, Row{Name: lane.Name, Bool: lane.Bool})
	}
	for i, c := range cuts {
		x, folded := 0, false
		if i > 0 {
			x, folded = l.position(c, cuts[i+1:])
		}
		l.place(c, x, folded)
	}
	last := l.Ticks[len(l.Ticks)-1]
	l.Width = max(l.Columns[len(cuts)-1].X+2, last.From+cells.Count(last.Text))
	for i := range l.Rows {
		l.Width = max(l.Width, l.labelEnd(i))
	}
	l.closeSegments(l.Width)
	for _, m := range t.Marks {
		l.Marks = append(l.Marks, Label{l.X(m.At), m.Label})
	}
	if round, ok := t.loop(); ok {
		l.Loop = &Extent{l.X(round.From), l.X(round.To)}
	}
	return l.Chart
}

// position returns the cell for the next column, and whether it follows a fold.
func (l *layout) position(c signal.Cut, rest []signal.Cut) (x int, folded bool) {
	previous := l.Columns[len(l.Columns)-1]
	tick := l.Ticks[len(l.Ticks)-1]
	var next signal.Cut
	if len(rest) > 0 && rest[0].Time.Equal(c.Time) {
		next = rest[0]
	}
	x = previous.X + 1
	switch afterText := tick.From + cells.Count(tick.Text); {
	case !c.Time.Equal(previous.At.Time):
		share, _ := c.Time.Sub(previous.At.Time).Mul(l.scale).Floor().Int64()
		x = max(previous.X+2, afterText+1, tick.From+int(share))
	case c.Index != signal.After && (next.Index == 0 || next.Index == signal.After):
		x = max(x, afterText) // the last state of an instant leaves room to say that it is one
	}
	for i := range l.lanes {
		lane := &l.lanes[i]
		change := lane.indexAt(c)
		folded = folded || change > l.shown[i]+1 || change > l.shown[i] && lane.Changes[change].At.Compare(c) != 0
		if change > l.shown[i] || next.Index == signal.After && lane.indexAt(next) > change {
			x = max(x, l.labelEnd(i)+1)
		}
	}
	if !folded {
		return x, false
	}
	x = max(previous.X+2, tick.From+cells.Count(tick.Text))
	for i := range l.Rows {
		x = max(x, l.labelEnd(i))
	}
	l.closeSegments(x)
	l.Folds = append(l.Folds, x+1)
	return x + 3, true
}

func (l *layout) place(c signal.Cut, x int, folded bool) {
	first := len(l.Columns) == 0
	if first || folded && c.Index != signal.After || !c.Time.Equal(l.Columns[len(l.Columns)-1].At.Time) {
		l.Ticks = append(l.Ticks, Tick{Extent{x, x + 1}, l.timeline.Trace.Net.FormatTime(c.Time)})
	} else if c.Index != signal.After {
		l.Ticks[len(l.Ticks)-1].To = x + 1
	}
	l.Columns = append(l.Columns, Column{c, x})
	for i := range l.lanes {
		lane, row := &l.lanes[i], &l.Rows[i]
		index := lane.indexAt(c)
		if !first && !folded {
			if index == l.shown[i] {
				continue
			}
			row.Segments[len(row.Segments)-1].To = x
		}
		change := lane.Changes[index]
		segment := Segment{Extent: Extent{From: x}, Value: change.Value, Edge: !first && change.At.Compare(c) == 0}
		if !lane.Bool {
			segment.Text = lane.label(change.Value)
		}
		l.shown[i] = index
		row.Segments = append(row.Segments, segment)
	}
}

// labelEnd is the first cell after the last label of a row.
func (l *layout) labelEnd(row int) int {
	segments := l.Rows[row].Segments
	last := segments[len(segments)-1]
	if last.Text == "" {
		return last.From
	}
	return last.From + 1 + cells.Count(last.Text)
}

func (l *layout) closeSegments(x int) {
	for _, row := range l.Rows {
		row.Segments[len(row.Segments)-1].To = x
	}
}
