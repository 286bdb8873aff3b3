package wave

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

const (
	maxTextLanes = 12
	maxName      = 32
	maxMark      = 11 // room for a mark's label at the right end
	fewSteps     = 12 // so many get a column each, whether or not a lane changes
)

// Text draws the waveform in lines of at most a width.
func (t *Timeline) Text(width int) []string {
	s := t.Select(maxTextLanes)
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
	add := func(name string, c cells) {
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%-*s  %s", margin, source.Fit(name, maxName), string(c)), " "))
	}
	add("t", chart.axis())
	for _, row := range chart.Rows {
		add(row.Name, chart.draw(row))
	}
	if loop := chart.Loop; loop != nil {
		add("loop", cells{}.write(loop.From, "["+strings.Repeat("-", max(loop.To-loop.From-1, 0))+")"))
	}
	for _, c := range chart.markLines() {
		add("", c)
	}
	if legend := chart.legend(s.LeftOut); legend != "" {
		lines = append(lines, "("+legend+")")
	}
	return lines
}

func (t *Timeline) textChart(lanes []Lane, width int) (c Chart, margin int) {
	margin = len("loop")
	for _, lane := range lanes {
		margin = max(margin, min(length(lane.Name), maxName))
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

// cells is a line that grows as it is written on.
type cells []rune

func (c cells) write(x int, text string) cells {
	for len(c) < x+length(text) {
		c = append(c, ' ')
	}
	copy(c[x:], []rune(text))
	return c
}

func (c *Chart) axis() (line cells) {
	for _, tick := range c.Ticks {
		if tick.crowded() {
			line = line.write(tick.From, strings.Repeat("=", tick.To-tick.From))
		}
		line = line.write(tick.From, tick.Text)
	}
	return c.withFolds(line)
}

func (t Tick) crowded() bool { return t.To-t.From > 1 }

func (c *Chart) withFolds(line cells) cells {
	for _, x := range c.Folds {
		line = line.write(x, "~")
	}
	return line
}

// draw puts the sign of a change in the first cell that has the new value. So a change that is
// seen at its instant stands under the time, and one that is seen after it stands one cell later.
func (c *Chart) draw(row Row) (line cells) {
	for _, s := range row.Segments {
		edge, level := "|", " "
		if row.Bool {
			edge = [...]string{"?", `\`, "/"}[s.Value-Unknown]
			level = [...]string{"?", "_", "‾"}[s.Value-Unknown]
		}
		if !s.Edge {
			edge = level
		}
		line = line.write(s.From, strings.Repeat(level, s.To-s.From))
		if !row.Bool && !s.Edge {
			edge = ""
		}
		line = line.write(s.From, edge+s.Text)
	}
	return c.withFolds(line)
}

// markLines puts each mark on the first line that has room for it.
func (c *Chart) markLines() (lines []cells) {
	for _, m := range c.Marks {
		i := slices.IndexFunc(lines, func(line cells) bool { return len(line) < m.X })
		if i < 0 {
			i = len(lines)
			lines = append(lines, nil)
		}
		lines[i] = lines[i].write(m.X, "^ "+m.Text)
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
