// Package report explains a verdict: as a sentence, a message, a web page or a waveform file.
package report

import (
	"io"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/explain"
	"github.com/gotatest/go-tatest/internal/report/hint"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// Report is a verdict with the question that it answers.
type Report struct {
	Query  *query.Query
	Result verdict.Result
	Rerun  string // a command line that repeats the check, or empty
}

// Summary returns one sentence on why the verdict is what it is: for a run, which part of the
// formula decides it, and when.
func (r Report) Summary() string {
	return r.summary(explain.Of(r.Query, r.Result))
}

// Text returns the whole message, in lines of at most 100 columns and without a final newline.
func (r Report) Text() string { return r.tell().text() }

// HTML writes one page that needs no other file, with a cursor that steps through the run.
func (r Report) HTML(w io.Writer) error { return writePage(w, r.tell().section()) }

// VCD writes the run as a value change dump, for waveform viewers.
func (r Report) VCD(w io.Writer) error {
	e := explain.Of(r.Query, r.Result)
	comment := wrap(r.headline(), "  ", "  ")
	comment = append(comment, wrap(r.summary(e), "  ", "  ")...)
	return r.timeline(e).VCD(w, strings.Join(comment, "\n"))
}

// story is all that a report says, before it is set as text or as a page.
type story struct {
	Report
	title    string
	summary  string
	extent   string         // how far the verdict reaches
	again    string         // the words before the command that repeats it
	limit    int            // the most steps that the text shows
	details  []string       // the rest of the result's reason
	timeline *wave.Timeline // nil if there is no run
	hints    []string
	messages []*replay.Message
}

func (r Report) tell() story {
	e := explain.Of(r.Query, r.Result)
	s := story{Report: r, title: r.headline(), summary: r.summary(e), extent: r.scope(), again: "To check it again", limit: maxSteps}
	s.details = e.Details
	s.timeline = r.timeline(e)
	if r.Result.Trace != nil {
		s.messages = r.Result.Trace.Messages()
	}
	if r.Result.Remark != "" && e.Clause != "" {
		s.summary += " " + r.sentence(r.Result.Remark)
	}
	s.details = append(s.details, r.Result.Details...)
	if note := r.Note(); note != "" {
		s.summary += " " + note
	}
	if !r.isRecording() {
		s.hints = hint.For(r.Query, r.Result, e)
	}
	return s
}

func (r Report) timeline(e explain.Explanation) *wave.Timeline {
	if r.Result.Trace == nil {
		return nil
	}
	return wave.New(r.Result.Trace, e)
}

func (r Report) isRecording() bool {
	return r.Result.Method == verdict.Recording || r.Result.Method == verdict.Conformance
}

// Warnings lists what is probably wrong with the model, and what casts doubt on a pass.
func (r Report) Warnings() []*source.Error { return slices.Concat(r.Query.Warnings, r.Result.Warnings) }
