package wave

import (
	"cmp"
	"slices"
	"sort"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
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
	if round, ok := t.loop(); ok {
		anchors = append(anchors, round.From, round.To)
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

// lastColumn is the last instant, at its last step if it has any.
func (t *Timeline) lastColumn() signal.Cut {
	if last := t.Steps[len(t.Steps)-1]; last.Time.Equal(t.End().Time) {
		return last
	}
	return signal.Cut{Time: t.End().Time}
}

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

// X returns the cell of the last column that does not lie after a cut.
func (c *Chart) X(at signal.Cut) int {
	i, found := slices.BinarySearchFunc(c.Columns, at, func(c Column, at signal.Cut) int { return c.At.Compare(at) })
	if !found {
		i--
	}
	return c.Columns[i].X
}
