package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gotatest/go-tatest/tatest"
)

// output prints results as they come, and keeps what the exit status and the report need.
type output struct {
	cmd    *cobra.Command
	json   bool
	strict bool
	status status
	said   map[string]bool
	report *tatest.Report
	saved  bool
}

// refuse reports bad input, unless err is nil.
func (o *output) refuse(err error) {
	if err != nil && !o.said[err.Error()] {
		o.said[err.Error()] = true // each property meets a mistake in its model again
		o.cmd.PrintErrln(err)
		o.report.Add(nil, err)
		o.status = o.status.worse(badInput)
	}
}

// record adds a result to the report. A failure is saved at once, in case the command gets no further.
func (o *output) record(r *tatest.Result, err error) {
	o.report.Add(r, err)
	if o.failed(r) && !o.saved {
		o.saved = true
		_ = o.report.Save() // the last one, at the end, reports what is wrong with the files
	}
}

func (o *output) failed(r *tatest.Result) bool {
	return r.Verdict != r.Expected || o.strict && len(r.Warnings) > 0
}

// sampling is the engine whose passes cover only some signals, which their reason says.
const sampling = "sampling"

func (o *output) show(r *tatest.Result) {
	switch {
	case r.Verdict == tatest.Unknown && (!o.strict || len(r.Warnings) == 0):
		o.status = o.status.worse(onlyUnknown)
	case o.failed(r):
		o.status = o.status.worse(unexpected)
	}
	// The explanation of a failure has the warnings in it.
	explained := !o.json && (o.failed(r) || r.Property == "" && r.Trace != nil)
	for _, warning := range r.Warnings {
		if !o.said[warning] && !explained {
			o.cmd.PrintErrln("warning:", warning)
		}
		o.said[warning] = true
	}
	if o.json {
		o.refuse(printJSON(o.cmd, r))
		return
	}
	o.cmd.Println(o.headline(r))
	if explained {
		o.cmd.Printf("\n%s\n\n", strings.TrimRight(r.String(), "\n"))
	} else if r.Engine == sampling && r.Verdict == tatest.Holds && r.Trace == nil {
		o.cmd.Printf("      %s\n", r.Reason)
	} else if r.Note != "" && !o.said[r.Note] {
		o.said[r.Note] = true
		o.cmd.Printf("      %s\n", r.Note)
	}
}

func (o *output) headline(r *tatest.Result) string {
	mark, outcome := "ok  ", string(r.Verdict)
	switch {
	case o.failed(r):
		mark = "FAIL"
		if r.Verdict == r.Expected {
			outcome += ", with a warning"
		}
	case r.Verdict != tatest.Holds:
		outcome += ", as expected"
	case r.Value != "":
		outcome += ", " + r.Value
	case r.Trace != nil:
	case r.Bound > 0:
		outcome += fmt.Sprintf(" within %d steps", r.Bound)
	case r.Engine != sampling:
		outcome += " on every run"
	}
	name := cmp.Or(r.Property, oneLine(r.Formula))
	return fmt.Sprintf("%s  %s  %s: %s (%s, %.2fs)", mark, r.File, name, outcome, r.Engine, r.Seconds)
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// printJSON leaves the operators of formulas readable.
func printJSON(cmd *cobra.Command, value any) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
