package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
)

// What keeps a message short. Test frameworks print all of it.
const (
	width       = 100
	maxSteps    = 20
	maxEvents   = 6 // of one step
	maxDetails  = 12
	maxWarnings = 5
	indent      = "  "
)

func (s story) text() string {
	opening := slices.Concat(wrap(s.headline(), "", "    "), wrap(s.summary, "", ""), listed(s.details, maxDetails, indent), wrap(s.scope(), "", ""))
	paragraphs := [][]string{opening}
	if s.timeline != nil {
		waveform := s.timeline.Text(width - len(indent))
		for i, line := range waveform {
			waveform[i] = indent + line
		}
		paragraphs = append(paragraphs, waveform, s.stepLines())
	}
	for _, hint := range s.hints {
		paragraphs = append(paragraphs, wrap(hint, "", ""))
	}
	paragraphs = append(paragraphs, listed(s.warnings(), maxWarnings, ""))
	var text strings.Builder
	for _, lines := range paragraphs {
		for _, line := range lines {
			text.WriteString(source.Fit(printable(line), width) + "\n")
		}
		if len(lines) > 0 {
			text.WriteString("\n")
		}
	}
	if s.Rerun != "" {
		text.WriteString("To check it again:\n" + strings.Join(wrapCommand(s.Rerun), "\n"))
	}
	return strings.TrimRight(text.String(), "\n")
}

func (s story) warnings() (texts []string) {
	for _, warning := range s.Warnings() {
		texts = append(texts, "warning: "+warning.Error())
	}
	return texts
}

// listed sets items one below the other, up to a limit.
func listed(items []string, limit int, margin string) (lines []string) {
	for i, item := range items {
		if i == limit && len(items) > limit+1 {
			return append(lines, fmt.Sprintf("%s... and %d more", margin, len(items)-limit))
		}
		lines = append(lines, wrap(item, margin, margin+"    ")...)
	}
	return lines
}

// entry is a line of the table of steps. One without a time is a note.
type entry struct {
	time string
	event
}

func (s story) entries() (entries []entry) {
	t := s.Result.Trace
	for _, row := range s.rows(s.chosenSteps(maxSteps)) {
		if row.note != "" {
			entries = append(entries, entry{event: event{what: row.note}})
			continue
		}
		time := "t=" + t.Net.FormatTime(t.Frames[row.step].Time)
		events := s.events(row.step)
		if len(events) > maxEvents {
			events = append(events[:maxEvents-1], event{what: fmt.Sprintf("... and %d more", len(events)-maxEvents+1)})
		}
		for _, e := range events {
			entries = append(entries, entry{time, e})
		}
	}
	return entries
}

func (s story) stepLines() (lines []string) {
	entries := s.entries()
	if len(entries) == 0 {
		return []string{indent + s.stillness()}
	}
	if entries[0].time == "" {
		entries[0].what = strings.TrimPrefix(entries[0].what, "then ")
	}
	var timeWidth, whatWidth, howWidth, longPlace, shortPlace int
	for _, e := range entries {
		timeWidth = max(timeWidth, length(e.time))
		if e.time != "" && (e.how != "" || e.pos != source.Pos{}) {
			whatWidth = max(whatWidth, length(e.what))
			howWidth = max(howWidth, length(e.how))
			longPlace = max(longPlace, length(citation(e.pos, true)))
			shortPlace = max(shortPlace, length(citation(e.pos, false)))
		}
	}
	// The folder of a file gives way first, then what a move does, then its name.
	room := width - len(indent) - timeWidth - 3*len(indent)
	withFolder := whatWidth+howWidth+longPlace <= room
	if !withFolder {
		room -= min(shortPlace, room/2)
		whatWidth = min(whatWidth, max(room-min(howWidth, 12), 12))
		howWidth = min(howWidth, max(room-whatWidth, 12))
	}
	for _, e := range entries {
		if e.time == "" {
			lines = append(lines, wrap(e.what, indent, indent)...)
			continue
		}
		columns := []string{pad(e.time, timeWidth), e.what}
		if e.how != "" || e.pos != (source.Pos{}) {
			columns = []string{pad(e.time, timeWidth), pad(e.what, whatWidth), pad(e.how, howWidth), citation(e.pos, withFolder)}
		}
		columns = slices.DeleteFunc(columns, func(column string) bool { return column == "" })
		lines = append(lines, strings.TrimRight(indent+strings.Join(columns, indent), " "))
	}
	if t := s.Result.Trace; t.Fault != nil && t.Fault.Pos != (source.Pos{}) {
		lines = append(lines, wrap("the fault is at "+t.Fault.Pos.String(), indent, indent)...)
	}
	return lines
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
