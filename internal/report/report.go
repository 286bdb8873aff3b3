// Package report explains a verdict: as a sentence, a message, a web page or a waveform file.
package report

import (
	"errors"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/gotatest/go-tatest/internal/problem"
	"github.com/gotatest/go-tatest/internal/verdict"
)

// Report is a verdict with the question that it answers.
type Report struct {
	Problem *problem.Problem
	Result  verdict.Result
	Rerun   string // a command line that repeats the check, or empty
}

// Summary returns one sentence that says why the verdict is what it is.
func (r Report) Summary() string { return r.Result.Reason }

// Text returns the whole message.
func (r Report) Text() string {
	net := r.Problem.Net
	lines := []string{fmt.Sprintf("%s: %s: %s", net.Name, r.Result.Kind, r.Problem.Question.Text), r.Summary()}
	if trace := r.Result.Trace; trace != nil {
		for _, frame := range trace.Frames[:min(len(trace.Frames), 50)] {
			for _, m := range frame.Moves {
				a, t := &net.Automata[m.Automaton], frame.Before.Transition(m)
				lines = append(lines, fmt.Sprintf("  t=%s  %s: %s -> %s", net.FormatTime(frame.Time), a.Name,
					a.Locations[t.From].Name, a.Locations[t.To].Name))
			}
		}
	}
	return strings.TrimSpace(strings.Join(append(lines, r.Rerun), "\n"))
}

// HTML writes the message as a web page.
func (r Report) HTML(w io.Writer) error {
	_, err := fmt.Fprintf(w, "<!doctype html><meta charset=utf-8><pre>%s</pre>\n", html.EscapeString(r.Text()))
	return err
}

// VCD writes the run as a value change dump.
func (r Report) VCD(io.Writer) error { return errors.New("VCD output is not available yet") }
