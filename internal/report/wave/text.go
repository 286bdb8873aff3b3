package wave

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

const (
	maxTextLanes = 12
	maxName      = 36 // a longer one gets a line of its own
	maxMark      = 11 // room for a mark's label at the right end
	fewSteps     = 12 // so many get a column each, whether or not a lane changes
)

// Text draws the waveform in lines of at most a width. A brief one has only the formula and the
// variables that it reads, for a run whose moves are drawn elsewhere.
func (t *Timeline) Text(width int, brief bool) []string {
	s := t.Select(maxTextLanes)
	if brief {
		s = Selection{Lanes: s.Lanes[:s.Essential], Essential: s.Essential}
	}
	if len(s.Lanes) == 0 {
		return nil
	}
	chart, margin := t.textChart(s.Lanes, width)
	// Lanes of less interest give way before the changes of the formula do.
	for len(chart.Folds) > 0 && s.Essential > 0 && len(s.Lanes) > s.Essential {
		s.Lanes = s.Lanes[:len(s.Lanes)-1]
		s.LeftOut = s.LeftOut + 1
		chart, margin = t.textChart(s.Lanes, width)
	}
	var lines []string
	add := func(name string, line cells.Line) {
		if cells.Count(name) > margin {
			lines = append(lines, source.Fit(name, width))
			name = ""
		}
		lines = append(lines, cells.Line(name).Write(margin+2, string(line)).String())
	}
	add("t", chart.axis())
	for _, row := range chart.Rows {
		add(row.Name, chart.draw(row))
	}
	if loop := chart.Loop; loop != nil {
		add("loop", cells.Line{}.Write(loop.From, "["+strings.Repeat("-", max(loop.To-loop.From-1, 0))+")"))
	}
	for _, line := range chart.markLines() {
		add("", line)
	}
	if legend := chart.legend(s.LeftOut); legend != "" {
		lines = append(lines, "("+legend+")")
	}
	return lines
}

func (t *Timeline) textChart(lanes []Lane, width int) (c Chart, margin int) {
	margin = len("loop")
	for _, lane := range lanes {
		if cells.Count(lane.Name) <= maxName {
			margin = max(margin, cells.Count(lane.Name))
		}
	}
	return t.Chart(lanes, t.fewMoves(), width-margin-2-maxMark), margin
}

func (t *Timeline) fewMoves() (cuts []signal.Cut) {
	if len(t.Trace.Frames) > fewSteps {
		return nil
	}
	for i, cut := range t.Steps {
		if len(t.Trace.Frames[i].Moves) > 0 {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

func (c *Chart) axis() (line cells.Line) {
	for _, tick := range c.Ticks {
		if tick.crowded() {
			line = line.Write(tick.From, strings.Repeat("=", tick.To-tick.From))
		}
		line = line.Write(tick.From, tick.Text)
	}
	return c.withFolds(line)
}

func (t Tick) crowded() bool { return t.To-t.From > 1 }

func (c *Chart) withFolds(line cells.Line) cells.Line {
	for _, x := range c.Folds {
		line = line.Write(x, "~")
	}
	return line
}

// draw puts the sign of a change in the first cell that has the new value. So a change that is
// seen at its instant stands under the time, and one that is seen after it stands one cell later.
func (c *Chart) draw(row Row) (line cells.Line) {
	for _, s := range row.Segments {
		edge, level := "|", " "
		if row.Bool {
			edge = [...]string{"?", `\`, "/"}[s.Value-Unknown]
			level = [...]string{"?", "_", "‾"}[s.Value-Unknown]
		}
		if !s.Edge {
			edge = level
		}
		line = line.Write(s.From, strings.Repeat(level, s.To-s.From))
		if !row.Bool && !s.Edge {
			edge = ""
		}
		line = line.Write(s.From, edge+s.Text)
	}
	return c.withFolds(line)
}

// markLines puts each mark on the first line that has room for it.
func (c *Chart) markLines() (lines []cells.Line) {
	for _, m := range c.Marks {
		i := slices.IndexFunc(lines, func(line cells.Line) bool { return len(line) < m.X })
		if i < 0 {
			i = len(lines)
			lines = append(lines, nil)
		}
		lines[i] = lines[i].Write(m.X, "^ "+m.Text)
	}
	return lines
}

func (c *Chart) legend(hiddenLanes int) string {
	var notes []string
	if slices.ContainsFunc(c.Ticks, Tick.crowded) {
		notes = append(notes, "= no time passes")
	}
	if len(c.Folds) > 0 {
		notes = append(notes, "~ changes left out")
	}
	if slices.ContainsFunc(c.Rows, func(r Row) bool {
		return r.Bool && slices.ContainsFunc(r.Segments, func(s Segment) bool { return s.Value == Unknown })
	}) {
		notes = append(notes, "? depends on what follows")
	}
	if hiddenLanes > 0 {
		notes = append(notes, fmt.Sprintf("rows left out: %d", hiddenLanes))
	}
	return strings.Join(notes, "; ")
}
