package sequence

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
)

const (
	// MaxTextLifelines is the most that leave room for arrows in a message.
	MaxTextLifelines = 16

	roomyGap   = 24 // between two lifelines, unless a label needs more
	noteRoom   = 30 // with less on its right, a note goes to the left
	maxTime    = 24
	maxChanges = 6
	maxNote    = 300
	longRun    = 24 // after so many lines, the names are given again at the foot
)

// Text draws the diagram in lines of at most a width.
func (d *Diagram) Text(width int) []string {
	c := d.newCanvas(width)
	names := c.names()
	lines := names
	previous := ""
	for i := range d.Rows {
		row := &d.Rows[i]
		drawn := c.row(row)
		if time := c.time(row); len(drawn) > 0 && row.Remark == "" && time != previous {
			drawn[0] = drawn[0].Write(0, time)
			previous = time
		}
		lines = append(lines, drawn...)
	}
	if len(lines) > longRun {
		lines = append(lines, names...)
	}
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.String()
	}
	return texts
}

// canvas draws one row at a time, on as many lines as that takes.
type canvas struct {
	*Diagram
	left, gap, width int

	lines []cells.Line
	taken cells.Shelves
}

func (d *Diagram) newCanvas(width int) *canvas {
	c := &canvas{Diagram: d, width: width, gap: roomyGap}
	for _, name := range d.Names(width) {
		c.gap = max(c.gap, cells.Count(name)+2)
	}
	for i := range d.Rows {
		c.left = max(c.left, cells.Count(c.time(&d.Rows[i]))+2)
		for _, a := range d.Rows[i].Arrows {
			if span := max(d.Column(a.From)-d.Column(a.To[0]), d.Column(a.To[0])-d.Column(a.From)); span > 0 {
				c.gap = max(c.gap, (cells.Count(a.label())+arrowRoom)/span+1)
			}
		}
	}
	c.gap = min(c.gap, (width-c.left)/max(len(d.Lifelines), 1))
	return c
}

func (c *canvas) time(row *Row) string {
	return source.Fit("t="+c.Net.FormatTime(row.At.Time), maxTime)
}

func (c *canvas) x(automaton int) int { return c.left + c.Column(automaton)*c.gap }

// names puts a name that would run into the next one on a line of its own.
func (c *canvas) names() []cells.Line {
	c.lines, c.taken = nil, nil
	for i, name := range c.Names(c.gap - 1) {
		name = source.Fit(name, c.width-c.left)
		x := min(c.x(c.Lifelines[i]), c.width-cells.Count(name))
		line := c.taken.Place(0, x, x+cells.Count(name)+1)
		if line == len(c.lines) {
			c.lines = append(c.lines, nil)
		}
		c.lines[line] = c.lines[line].Write(x, name)
	}
	return c.lines
}

func (c *canvas) row(row *Row) []cells.Line {
	c.lines, c.taken = nil, nil
	for _, text := range cells.Wrap(row.Remark, c.width) {
		c.lines = append(c.lines, cells.Line(text))
	}
	for _, note := range row.Notes {
		if row.Starts(note.Automaton) {
			c.note(note, 0)
		}
	}
	for _, arrow := range row.Arrows {
		c.arrow(arrow)
	}
	first := max(len(c.lines)-1, 0) // beside the last arrow, if there is room
	for _, arrow := range row.Arrows {
		c.note(Note{Automaton: arrow.To[0], Text: arrow.Why}, first)
	}
	for _, note := range row.Notes {
		if !row.Starts(note.Automaton) {
			c.note(note, first)
		}
	}
	for _, s := range row.Sendings {
		if s.Distant || len(s.Underway) > 0 {
			c.note(Note{Automaton: s.From, Text: s.Describe(c.Net)}, len(c.lines))
		}
	}
	c.rule("=", row.Mark)
	return c.lines
}

// rule writes a text on a line that runs across all lifelines.
func (c *canvas) rule(stroke, text string) {
	for _, part := range cells.Wrap(text, c.width-c.left-6) {
		label := stroke + stroke + " " + part + " "
		rest := max((len(c.Lifelines)-1)*c.gap+1-cells.Count(label), 2)
		c.taken.Take(len(c.lines), 0, c.width)
		c.write(len(c.lines), c.left, label+strings.Repeat(stroke, rest))
	}
}

// write adds lines as they are needed, with the lifelines on them.
func (c *canvas) write(line, x int, text string) {
	for len(c.lines) <= line {
		var fresh cells.Line
		for _, a := range c.Lifelines {
			fresh = fresh.Write(c.x(a), "|")
		}
		c.lines = append(c.lines, fresh)
	}
	c.lines[line] = c.lines[line].Write(x, text)
}

// What an arrow needs besides its label: with spaces round it, and at the least.
const (
	arrowRoom = len("+-  ->")
	tightRoom = len("+->")
)

func (a Arrow) label() string {
	if a.Sent != "" {
		return a.Label + ", sent at " + a.Sent
	}
	return a.Label
}

func (c *canvas) arrow(a Arrow) {
	from := c.x(a.From)
	switch {
	case a.Kind == Released:
		c.note(Note{Automaton: a.From, Text: a.Label + " has waited, and now arrives"}, len(c.lines))
		return
	case a.To[0] == a.From:
		c.note(Note{Automaton: a.From, Text: a.label() + ", from itself"}, len(c.lines))
		c.write(len(c.lines)-1, from, "@")
		return
	}
	xs := []int{from}
	for _, to := range a.To {
		xs = append(xs, c.x(to))
	}
	low, high := slices.Min(xs), slices.Max(xs)
	// The label goes between the sender and a receiver next to it, or else above the arrow.
	slices.Sort(xs)
	i := min(slices.Index(xs, from), len(xs)-2)
	label, room := a.label(), xs[i+1]-xs[i]
	if cells.Count(label)+tightRoom > room {
		for _, text := range cells.Wrap(source.Fit(label, maxNote), c.width-c.left-2) {
			c.write(len(c.lines), min(xs[i]+1, c.width-cells.Count(text)-2), " "+text+" ")
		}
		label = ""
	}
	line := len(c.lines)
	c.write(line, low, strings.Repeat("-", high-low+1))
	c.taken.Take(line, low+1, high)
	if label != "" && cells.Count(label)+arrowRoom <= room {
		label = " " + label + " "
	}
	c.write(line, xs[i]+(room+1-cells.Count(label))/2, label)
	c.write(line, from, "+")
	for _, to := range a.To {
		c.arrowhead(line, from, c.x(to), a.Kind)
	}
}

func (c *canvas) arrowhead(line, from, to int, kind Kind) {
	switch {
	case kind == Lost && from < to:
		c.write(line, to-1, "x|")
	case kind == Lost:
		c.write(line, to, "|x")
	case from < to:
		c.write(line, to-1, ">|")
	default:
		c.write(line, to, "|<")
	}
}

// note writes beside a lifeline, on the first line from some one on that has room.
func (c *canvas) note(n Note, line int) {
	text := source.Fit(n.Describe(maxChanges), maxNote)
	if n.Automaton == None {
		c.rule(".", text)
		return
	}
	x, sign := c.x(n.Automaton), ":"
	if n.Moves {
		sign = "*"
	}
	right, left := c.width-x-2, x-c.left-2
	onLeft := right < noteRoom && left > right && (right < cells.Count(text) || !n.Moves)
	room := right
	if onLeft {
		room = left
	}
	for _, part := range cells.Wrap(text, room) {
		from, text := x, sign+" "+part+" "
		if onLeft {
			from, text = x-cells.Count(part)-2, " "+part+" "+sign
		}
		line = c.taken.Place(line, from, from+cells.Count(text))
		c.write(line, from, text)
		line++
		sign = ":"
	}
}

// Describe returns the text of a note with up to so many of its changes.
func (n Note) Describe(most int) string {
	changes := n.Changes
	if len(changes) > most+1 {
		changes = append(changes[:most:most], fmt.Sprintf("%d more", len(changes)-most))
	}
	if len(changes) == 0 {
		return n.Text
	}
	if n.Text == "" {
		return strings.Join(changes, ", ")
	}
	return n.Text + " (" + strings.Join(changes, ", ") + ")"
}
