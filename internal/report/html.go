package report

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/report/page"
)

// maxPageSteps bounds the size of a page.
const maxPageSteps = 300

func (s story) page() page.Page {
	p := page.Page{
		Verdict: s.Result.Kind, Headline: s.headline(), Summary: s.summary, Details: s.details, Scope: s.scope(),
		Notes: slices.Concat(s.hints, s.warnings()), Rerun: s.Rerun, Timeline: s.timeline,
	}
	if s.timeline == nil {
		return p
	}
	var notes []string
	for _, row := range s.rows(s.chosenSteps(maxPageSteps)) {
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
