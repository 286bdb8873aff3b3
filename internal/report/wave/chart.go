package wave

import (
	"cmp"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/gotatest/go-tatest/internal/exact"
	"github.com/gotatest/go-tatest/internal/signal"
)

// Chart is a waveform laid out in cells, each as wide as a character.
type Chart struct {
	Width   int
	Columns []Column
	Ticks   []Tick
	Folds   []int // the cells at which changes are left out
	Rows    []Row
	Marks   []Label
	Loop    *Extent
}

// Column is the cell in which a position starts.
type Column struct {
	At signal.Cut
	X  int
}

// Extent is the cells from From up to To.
type Extent struct{ From, To int }

// Tick is an instant. It has several cells if it holds several states.
type Tick struct {
	Extent
	Text string
}

// Label is a word at a cell.
type Label struct {
	X    int
	Text string
}

// Row is a lane laid out.
type Row struct {
	Name     string
	Bool     bool
	Segments []Segment
}

// Segment is a stretch of a row with one value.
type Segment struct {
	Extent
	Value int64
	Text  string
	Edge  bool // the value changes here, rather than at the start or inside a fold
}

const (
	maxLabel   = 16
	roomyWidth = 48 // what a short run is stretched to
)

// Chart lays lanes out in a width. If their changes do not fit, it folds those furthest from the
// marks. The steps get a column too, even if no lane changes there.
func (t *Timeline) Chart(lanes []Lane, steps []signal.Cut, width int) Chart {
	anchors, candidates := t.candidates(lanes, steps, width)
	with := func(n int, scale exact.Number) Chart {
		return t.layOut(lanes, withInstants(slices.Concat(anchors, candidates[:n])), scale)
	}
	// Showing everything can take less room than a fold does.
	n := len(candidates)
	if with(n, exact.Number{}).Width > width {
		n = max(sort.Search(n, func(n int) bool { return with(n, exact.Number{}).Width > width })-1, 0)
	}
	if end := t.End().Time; end.Sign() > 0 {
		for _, cells := range []int{roomyWidth, roomyWidth / 2} {
			if c := with(n, exact.Int(int64(cells)).Quo(end)); c.Width <= width && len(c.Folds) == 0 {
				return c
			}
		}
	}
	return with(n, exact.Number{})
}

// candidates returns the cuts that must have a column, and those that should, most telling first.
func (t *Timeline) candidates(lanes []Lane, steps []signal.Cut, width int) (anchors, others []signal.Cut) {
	anchors = []signal.Cut{{}, t.lastColumn()}
	if loop := t.Trace.Run.Loop; loop != nil {
		anchors = append(anchors, signal.Cut{Time: t.Trace.Frames[loop.From].Time}, signal.Cut{Time: t.Trace.Run.End})
	}
	landmarks := len(anchors)
	for _, m := range t.Marks {
		anchors = append(anchors, m.At)
	}
	others = slices.Clone(steps)
	for _, lane := range lanes {
		for _, anchor := range anchors {
			i := lane.indexAt(anchor)
			for _, change := range lane.Changes[max(i-width, 1):min(i+width, len(lane.Changes))] {
				others = append(others, change.At)
			}
		}
	}
	others = sorted(others)
	distances := make([]int, len(others))
	for i := range distances {
		distances[i] = 3 * len(others)
	}
	for a, anchor := range anchors {
		at, _ := slices.BinarySearchFunc(others, anchor, signal.Cut.Compare)
		for i := range others {
			distance := max(i-at, at-i)
			if a < landmarks {
				distance = 3*distance + 1
			}
			distances[i] = min(distances[i], distance)
		}
	}
	return anchors, byRank(others, distances)
}

func byRank(cuts []signal.Cut, ranks []int) []signal.Cut {
	order := make([]int, len(cuts))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	ranked := make([]signal.Cut, len(cuts))
	for i, j := range order {
		ranked[i] = cuts[j]
	}
	return ranked
}

func (t *Timeline) lastColumn() signal.Cut { return signal.Cut{Time: t.End().Time} }

func sorted(cuts []signal.Cut) []signal.Cut {
	slices.SortFunc(cuts, signal.Cut.Compare)
	return slices.CompactFunc(cuts, func(a, b signal.Cut) bool { return a.Compare(b) == 0 })
}

// withInstants sorts cuts, and puts a column for the instant before each that starts a delay.
func withInstants(cuts []signal.Cut) (all []signal.Cut) {
	for _, c := range sorted(cuts) {
		if c.Index == signal.After && !all[len(all)-1].Time.Equal(c.Time) {
			all = append(all, signal.Cut{Time: c.Time})
		}
		all = append(all, c)
	}
	return all
}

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
	l.Width = max(l.Columns[len(cuts)-1].X+2, last.From+length(last.Text))
	for i := range l.Rows {
		l.Width = max(l.Width, l.labelEnd(i))
	}
	l.closeSegments(l.Width)
	for _, m := range t.Marks {
		l.Marks = append(l.Marks, Label{l.X(m.At), m.Label})
	}
	if loop := t.Trace.Run.Loop; loop != nil {
		l.Loop = &Extent{l.X(signal.Cut{Time: t.Trace.Frames[loop.From].Time}), l.X(signal.Cut{Time: t.Trace.Run.End})}
		if loop.Zeno {
			l.Loop.To = l.Width - 1
		}
	}
	return l.Chart
}

// position returns the cell for the next column, and whether it follows a fold.
func (l *layout) position(c signal.Cut, rest []signal.Cut) (x int, folded bool) {
	previous, tick := l.Columns[len(l.Columns)-1], l.Ticks[len(l.Ticks)-1]
	var next signal.Cut
	if len(rest) > 0 && rest[0].Time.Equal(c.Time) {
		next = rest[0]
	}
	x = previous.X + 1
	switch afterText := tick.From + length(tick.Text); {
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
	x = max(previous.X+2, tick.From+length(tick.Text))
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
		l.shown[i], row.Segments = index, append(row.Segments, segment)
	}
}

// labelEnd is the first cell after the last label of a row.
func (l *layout) labelEnd(row int) int {
	segments := l.Rows[row].Segments
	last := segments[len(segments)-1]
	if last.Text == "" {
		return last.From
	}
	return last.From + 1 + length(last.Text)
}

func (l *layout) closeSegments(x int) {
	for _, row := range l.Rows {
		row.Segments[len(row.Segments)-1].To = x
	}
}

// X returns the cell of the last column that does not lie after a cut.
func (c *Chart) X(at signal.Cut) int {
	i, found := slices.BinarySearchFunc(c.Columns, at, func(c Column, at signal.Cut) int { return c.At.Compare(at) })
	if !found {
		i--
	}
	return c.Columns[i].X
}

func length(text string) int { return utf8.RuneCountInString(text) }

func shorten(text string, limit int) string {
	if letters := []rune(text); len(letters) > limit {
		return string(letters[:limit-3]) + "..."
	}
	return text
}
