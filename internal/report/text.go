package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/sequence"
)

// What keeps a message short. Test frameworks print all of it.
const (
	width       = 100
	maxSteps    = 40
	maxEvents   = 6 // of one step
	maxDetails  = 12
	maxWarnings = 5
	indent      = "  "
)

func (s story) text() string {
	opening := slices.Concat(wrap(s.title, "", "    "), wrap(s.summary, "", ""), listed(s.details, maxDetails, indent), wrap(s.extent, "", ""))
	paragraphs := [][]string{opening}
	if s.timeline != nil {
		paragraphs = append(paragraphs, s.run()...)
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
		text.WriteString(s.again + ":\n" + strings.Join(wrapCommand(s.Rerun), "\n"))
	}
	return strings.TrimRight(text.String(), "\n")
}

// run shows the run in paragraphs. A sequence diagram says who does what, so the waveform under it
// keeps to the formula.
func (s story) run() [][]string {
	room := width - len(indent)
	if sequence.Communicates(s.Result.Trace) {
		if d := s.diagram(s.chosenSteps(s.limit)); len(d.Lifelines) > 0 && len(d.Lifelines) <= sequence.MaxTextLifelines {
			return [][]string{indented(d.Text(room)), indented(s.timeline.Text(room, true)), s.table()}
		}
	}
	return [][]string{indented(s.timeline.Text(room, false)), s.table()}
}

func indented(lines []string) []string {
	for i, line := range lines {
		lines[i] = indent + line
	}
	return lines
}

func (r Report) warnings() (texts []string) {
	for _, warning := range r.Warnings() {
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
