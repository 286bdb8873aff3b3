package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/report/page"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/semantics/simulate"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Simulation is a random run of a model.
type Simulation struct {
	Query *query.Query
	Run   simulate.Run
	Seed  int64
	Rerun string // a command line that makes the same run, or empty
}

// Text returns the whole run, as Report.Text does a part of one.
func (s Simulation) Text() string { return s.tell().text() }

// HTML writes one page, with a cursor that steps through the run.
func (s Simulation) HTML(w io.Writer) error {
	section := s.tell().section()
	section.Badge = "simulation"
	section.Tone = page.Neutral
	return writePage(w, section)
}

// VCD writes the run as a value change dump.
func (s Simulation) VCD(w io.Writer) error {
	story := s.tell()
	return story.timeline.VCD(w, strings.Join(wrap(story.title, indent, indent), "\n"))
}

// Summary says how the run ends.
func (s Simulation) Summary() string {
	summary, _, _ := s.ending()
	return summary
}

func (s Simulation) tell() story {
	t := s.Run.Trace
	told := story{
		Report: Report{Query: s.Query, Result: verdict.Result{Evidence: engine.Evidence{Trace: t}}, Rerun: s.Rerun},
		title:  fmt.Sprintf("%s: a random run, with the seed %d", Model{s.Query}.name(), s.Seed),
		again:  "To run it again", limit: len(t.Frames), messages: t.Messages(),
	}
	var mark string
	told.summary, told.details, mark = s.ending()
	if len(s.Query.Assume) > 0 {
		told.extent = "The run need not meet the model's assumptions."
	}
	told.timeline = wave.New(t, explain.Explanation{})
	if mark != "" {
		at := told.timeline.Steps[len(t.Frames)-1]
		if !t.Stops() {
			at = signal.Cut{Time: t.Run.End}
		}
		told.timeline.Marks = []explain.Mark{{At: at, Label: mark}}
	}
	return told
}

// ending says why the run goes no further. If it is cut short, there is a word to mark the place with.
func (s Simulation) ending() (summary string, details []string, mark string) {
	t := s.Run.Trace
	steps, end := count(len(t.Frames)-1, "step"), t.Net.FormatTime(t.Run.End)
	early := fmt.Sprintf("It ends early, after %s: at t=%s ", steps, end)
	switch s.Run.Ending {
	case simulate.Faulted:
		return early + "there is a fault: " + t.Fault.Message + ".", nil, "fault"
	case simulate.AtRest:
		details, _ = stuck.Explain(t.Final)
		return early + "no automaton can move, now or after any delay, though time goes on.", details, "at rest"
	case simulate.Blocked:
		stop := stuck.StopIn(t.Final, stuck.Held)
		var causes []string
		for _, a := range stop.Culprits() {
			causes = append(causes, stop.Cause(a))
			details = append(details, stop.Ways(a)...)
		}
		return early + strings.Join(append(causes[:min(len(causes), 3)], "no automaton can move."), ", and "), details, "stuck"
	case simulate.GaveUp:
		return early + "the random choices found no next step, though there is one. Try another seed.", nil, "end"
	case simulate.Cancelled:
		return early + "it was stopped: " + s.Run.Cause.Error() + ".", nil, "end"
	}
	return fmt.Sprintf("It takes %s, up to t=%s. One run proves nothing about the others.", steps, end), nil, ""
}
