package page

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/report/cells"
	"github.com/gotatest/go-tatest/internal/report/wave"
)

// Sizes in pixels.
const (
	letter     = 8 // the width of a character
	rowHeight  = 30
	axisHeight = 26
	swing      = 18 // from low to high
	markHeight = 16
	roomyWidth = 980 // what a short waveform is stretched to, with its names
	widestName = 45  // characters, about what the style sheet allows
)

// waveform is a chart in pixels.
type waveform struct {
	Folded        bool // it is shown on request
	Width, Height int
	Bottom        int // of the last row
	Inset         int // of a value in its box, which keeps it clear of the cursor
	Names         []string
	Instants      []box
	Loop          *box
	Lines         []string // the paths of Boolean rows
	Highs         []box
	Unknowns      []box
	Values        []box
	Folds         []int
	Marks         []box

	cell int
}

// box is a rectangle with a label.
type box struct {
	X, Y, Width, Height int
	Text                string
}

func (w *waveform) left(cell int) int   { return letter + cell*w.cell }
func (w *waveform) centre(cell int) int { return w.left(cell) + w.cell/2 }

func (w *waveform) box(e wave.Extent, y, height int, text string) box {
	return box{w.left(e.From), y, (e.To - e.From) * w.cell, height, text}
}

func waveformOf(c wave.Chart) waveform {
	names := 0
	for _, row := range c.Rows {
		names = max(names, min(cells.Count(row.Name), widestName)*letter)
	}
	w := waveform{Bottom: axisHeight + len(c.Rows)*rowHeight, cell: min(max((roomyWidth-names)/c.Width, letter), 2*letter+2)}
	w.Inset = w.cell/2 + 4
	w.Width = w.left(c.Width) + letter
	w.Height = w.Bottom + markHeight
	for _, tick := range c.Ticks {
		w.Instants = append(w.Instants, w.box(tick.Extent, axisHeight-4, w.Bottom-axisHeight+4, tick.Text))
	}
	for i, row := range c.Rows {
		w.Names = append(w.Names, row.Name)
		w.drawRow(row, axisHeight+i*rowHeight+(rowHeight-swing)/2)
	}
	for _, x := range c.Folds {
		w.Folds = append(w.Folds, w.centre(x))
	}
	if c.Loop != nil {
		loop := w.box(*c.Loop, w.Bottom+2, markHeight, "loop")
		w.Loop = &loop
		w.Height = w.Height + markHeight + 4
	}
	w.drawMarks(c.Marks)
	return w
}

func (w *waveform) drawRow(row wave.Row, top int) {
	var line strings.Builder
	joined := false
	for _, s := range row.Segments {
		b := w.box(s.Extent, top, swing, s.Text)
		switch {
		case !row.Bool:
			w.Values = append(w.Values, b)
			continue
		case s.Value == wave.Unknown:
			w.Unknowns = append(w.Unknowns, b)
			joined = false
			continue
		case s.Value == 1:
			w.Highs = append(w.Highs, b)
		}
		command := "M"
		if joined && s.Edge {
			command = "L"
		}
		fmt.Fprintf(&line, "%s%d %dh%d", command, b.X, top+swing*int(1-s.Value), b.Width)
		joined = true
	}
	if line.Len() > 0 {
		w.Lines = append(w.Lines, line.String())
	}
}

// drawMarks puts a mark's label on a new line if it would run into the one before.
func (w *waveform) drawMarks(marks []wave.Label) {
	free := 0
	for _, m := range marks {
		x := w.centre(m.X)
		if x < free {
			w.Height += markHeight
		}
		w.Marks = append(w.Marks, box{X: x, Y: w.Height - 2, Text: m.Text})
		free = x + (cells.Count(m.Text)+2)*letter
		w.Width = max(w.Width, free)
	}
	w.Height += 4
}
