package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
)

// entry is a line of the table of moves.
type entry struct {
	time   string
	remark bool // it runs across the columns
	event
}

// entries lists what happens, step by step. A run that is too long for that is cut down to half.
func (s story) entries() (entries []entry) {
	t, limit := s.Result.Trace, s.limit
	if len(t.Frames) > limit {
		limit /= 2
	}
	for _, row := range s.rows(s.chosenSteps(limit)) {
		if row.note != "" {
			entries = append(entries, entry{remark: true, event: event{what: row.note}})
			continue
		}
		time := "t=" + t.Net.FormatTime(t.Frames[row.step].Time)
		events := s.events(row.step)
		if len(events) > maxEvents {
			events = append(events[:maxEvents-1], event{what: fmt.Sprintf("... and %d more", len(events)-maxEvents+1)})
		}
		for _, e := range events {
			entries = append(entries, entry{time: time, event: e})
		}
	}
	if len(entries) == 0 {
		return []entry{{remark: true, event: event{what: s.stillness()}}}
	}
	entries[0].what = strings.TrimPrefix(entries[0].what, "then ")
	return entries
}

// The most room that the table gives to the name of a move, and the least that statements can do with.
const (
	widestWhat   = 44
	narrowestHow = 24
)

// columns is the widths of the table.
type columns struct {
	time, what, how int
	withFolder      bool
}

func columnsOf(entries []entry) (c columns) {
	var longPlace, shortPlace int
	for _, e := range entries {
		c.time = max(c.time, cells.Count(e.time))
		if e.hasColumns() {
			c.what = max(c.what, cells.Count(e.what))
			c.how = max(c.how, cells.Count(e.how))
			longPlace = max(longPlace, cells.Count(citation(e.pos, true)))
			shortPlace = max(shortPlace, cells.Count(citation(e.pos, false)))
		}
	}
	// The folder of a file gives way first. Then the statements are wrapped, and then the names.
	room := width - c.time - 4*len(indent)
	c.withFolder = c.what+c.how+longPlace <= room
	if c.what+c.how+shortPlace > room {
		room -= min(shortPlace, room/2)
		c.what = min(c.what, widestWhat, max(room-min(c.how, narrowestHow), room/2))
		c.how = min(c.how, room-c.what)
	}
	return c
}

func (e entry) hasColumns() bool { return e.how != "" || e.pos != source.Pos{} }

func (s story) table() (lines []string) {
	entries := s.entries()
	c := columnsOf(entries)
	for _, e := range entries {
		lines = append(lines, c.set(e)...)
	}
	if t := s.Result.Trace; t.Fault != nil && t.Fault.Pos != (source.Pos{}) {
		lines = append(lines, wrap("the fault is at "+t.Fault.Pos.String(), indent, indent)...)
	}
	return lines
}

// set gives an entry as many lines as its statements need.
func (c columns) set(e entry) (lines []string) {
	margin := indent
	if !e.remark {
		margin += pad(e.time, c.time) + indent
	}
	if !e.hasColumns() {
		return wrap(e.what, margin, pad("", len(margin)))
	}
	what := cells.Wrap(source.Fit(e.what, maxParagraph), c.what)
	how := cells.WrapCode(source.Fit(e.how, maxParagraph), c.how)
	place := []string{citation(e.pos, c.withFolder)}
	for i := range max(len(what), len(how)) {
		row := []string{pad(nth(what, i), c.what), pad(nth(how, i), c.how), nth(place, i)}
		row = slices.DeleteFunc(row, func(column string) bool { return column == "" })
		lines = append(lines, strings.TrimRight(margin+strings.Join(row, indent), " "))
		margin = pad("", cells.Count(margin))
	}
	return lines
}

func nth(lines []string, i int) string {
	if i < len(lines) {
		return lines[i]
	}
	return ""
}

// stillness stands in for the steps of a run in which nothing happens.
func (s story) stillness() string {
	t := s.Result.Trace
	if t.Run.End.Sign() == 0 {
		return "this is the initial state"
	}
	return "time passes up to t=" + t.Net.FormatTime(t.Run.End) + ", and nothing else happens"
}

// citation is where to look for a move: its line, or else its path in a Go value or an imported file.
func citation(pos source.Pos, withFolder bool) string {
	pos.Column = 0
	if pos.Line > 0 && pos.File != "" {
		pos.Path = ""
	}
	if !withFolder && pos.File != "" {
		pos.File = filepath.Base(pos.File)
	}
	return pos.String()
}
