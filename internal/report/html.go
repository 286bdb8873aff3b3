package report

import (
	"io"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/report/page"
	"github.com/gotatest/go-tatest/internal/report/sequence"
)

// What a page shows of a run.
const (
	maxPageSteps     = 300
	maxSimulatedPage = 1000 // for a run whose length was asked for
	maxPageLifelines = 40
	// With more steps than this, lifelines are easier to follow than a waveform, even without arrows.
	glanceSteps = 12
)

var tones = map[verdict.Kind]page.Tone{
	verdict.Holds: page.Good, verdict.Violated: page.Bad, verdict.Fault: page.Bad, verdict.Vacuous: page.Doubtful, verdict.Unknown: page.Doubtful,
}

func writePage(w io.Writer, s page.Section) error {
	drawn, err := s.Draw()
	if err != nil {
		return err
	}
	return page.Write(w, "", drawn)
}

func (s story) section() page.Section {
	p := page.Section{
		Badge: s.Result.Kind.String(), Tone: tones[s.Result.Kind],
		Headline: s.title, Summary: s.summary, Details: s.details, Scope: s.extent,
		Notes: slices.Concat(s.hints, s.warnings()), Again: s.again, Rerun: s.Rerun, Timeline: s.timeline,
	}
	if s.Query.Templates != nil {
		p.Model = s.Query.Templates()
	}
	if s.timeline == nil {
		return p
	}
	steps := s.chosenSteps(max(maxPageSteps, min(s.limit, maxSimulatedPage)))
	d := s.diagram(steps)
	busy := len(d.Lifelines) > 1 && len(steps) > glanceSteps && !s.isRecording()
	if len(d.Lifelines) > 0 && len(d.Lifelines) <= maxPageLifelines && (busy || sequence.Communicates(s.Result.Trace)) {
		p.Sequence = d
	}
	var notes []string
	for _, row := range s.rows(steps) {
		if row.note != "" {
			notes = append(notes, row.note)
			continue
		}
		step := page.Step{Frame: row.step, Notes: notes}
		for _, e := range s.events(row.step) {
			step.Events = append(step.Events, page.Event{What: e.what, How: e.how, Place: citation(e.pos, true)})
		}
		p.Steps = append(p.Steps, step)
		notes = nil
	}
	p.Ending = notes
	return p
}
