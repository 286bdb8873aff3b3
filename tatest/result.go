package tatest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/spec"
)

// Verdict is the answer of a check.
type Verdict = spec.Verdict

// The verdicts.
const (
	Holds    = spec.Holds    // there is no counterexample, within the bound or on any run
	Violated = spec.Violated // there is a counterexample
	Vacuous  = spec.Vacuous  // it holds for an empty reason
	Fault    = spec.Fault    // a run leaves a variable's range or an array's, or divides by zero
	Unknown  = spec.Unknown  // a budget ran out, or the method cannot decide
)

// Result is a verdict with its evidence. Its JSON form is what `tatest check --json` prints.
type Result struct {
	File     string  `json:"file"`     // empty for a model declared in Go
	Property string  `json:"property"` // empty for a formula given to the check
	Formula  string  `json:"formula"`
	Verdict  Verdict `json:"verdict"`
	Expected Verdict `json:"expected"` // Holds, unless the property says otherwise

	// Bound is how many steps were searched, or 0 (null in JSON) if the verdict covers every run.
	Bound int `json:"bound"`

	Engine  string  `json:"engine"` // z3, zones, sampling, recording, or another solver's name
	Seconds float64 `json:"seconds"`
	Reason  string  `json:"reason"`
	Value   string  `json:"value,omitempty"` // the answer to a sup or inf query

	// Open counts the obligations that a recording ends too early to decide.
	Open int `json:"open,omitempty"`

	// FilledIn names the events that happen, and the automata, variables and signals that change, in
	// the run that explains a recording but not in the recording. The pass says nothing about those.
	FilledIn []string `json:"filledIn,omitempty"`

	// Trace is the counterexample, the run to a fault, or the run that reaches a state; or nil.
	Trace *Trace `json:"trace"`

	// Note says why the zone engine answered in spite of a bound, if it did. Reason ends with it too.
	Note string `json:"note,omitempty"`
	// Warnings point at parts of the model that are probably wrong, or that cast doubt on a pass.
	Warnings []string `json:"warnings,omitempty"`

	report *report.Report
}

func newResult(p *query.Query, conclusion verdict.Result, rerun string) *Result {
	r := &Result{
		File: p.Origin.File, Formula: p.Question.Text,
		Verdict: Verdict(conclusion.Kind.String()), Expected: Holds,
		Bound: conclusion.Bound, Engine: conclusion.Engine(), Value: conclusion.Value, Open: conclusion.Open,
		Trace:  newTrace(conclusion.Trace),
		report: &report.Report{Query: p, Result: conclusion, Rerun: rerun},
	}
	r.FilledIn = slices.Concat(conclusion.FilledIn.Events, conclusion.FilledIn.Values)
	r.Reason = r.report.Reason()
	r.Note = r.report.Note()
	for _, warning := range r.report.Warnings() {
		r.Warnings = append(r.Warnings, warning.Error())
	}
	return r
}

// String explains the result to someone who has not used a model checker: what went wrong and
// when, a sequence diagram or a waveform, the moves with their source lines, and hints.
func (r *Result) String() string {
	text := fmt.Sprintf("%s: %s. %s", cmp.Or(r.Property, r.Formula), r.Verdict, r.Reason)
	if r.report != nil {
		text = r.report.Text()
	}
	if r.Expected != Holds && r.Expected != r.Verdict {
		text = fmt.Sprintf("%s is expected to be %s, but the verdict is %s.\n%s", r.Property, r.Expected, r.Verdict, text)
	}
	return text
}

// GomegaString keeps Gomega from printing every field.
func (r *Result) GomegaString() string {
	return fmt.Sprintf("%s: %s", cmp.Or(r.Property, r.Formula), r.Verdict)
}

// MarshalJSON writes a Bound of 0 as null.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	withNull := struct {
		plain
		Bound *int `json:"bound"`
	}{plain: plain(r)}
	if r.Bound > 0 {
		withNull.Bound = &r.Bound
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(withNull)
	return out.Bytes(), err
}

var errNoModel = errors.New("only a result that a check returned can be drawn; run the check again")

// WriteHTML writes one self-contained page with the run to step through, and the model.
func (r *Result) WriteHTML(w io.Writer) error {
	if r.report == nil {
		return errNoModel
	}
	return r.report.HTML(w)
}

// WriteVCD writes the trace for waveform viewers.
func (r *Result) WriteVCD(w io.Writer) error {
	if r.report == nil {
		return errNoModel
	}
	return r.report.VCD(w)
}

// ErrWarning is wrapped by the error of a check that has a warning under Strict.
var ErrWarning = errors.New("a warning fails a strict check")

// finish writes the files that the options ask for, and applies Strict.
func (r *Result) finish(c *config.Config) error {
	var failure error
	if c.Strict && len(r.Warnings) > 0 {
		failure = fmt.Errorf("%w:\n%s", ErrWarning, r)
	}
	files := Report{htmlPath: c.Report, vcdPath: c.VCD}
	files.Add(r, failure)
	return cmp.Or(files.Save(), failure)
}

// Save writes the page and the waveform to files, and makes their folders. It skips an empty path.
func (r *Result) Save(htmlPath, vcdPath string) error {
	return errors.Join(writeFile(htmlPath, r.WriteHTML), writeFile(vcdPath, r.WriteVCD))
}
