package tatest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/report"
)

// Report gathers several checks in the files that WithReport and WithVCD name. The page has all of
// them, failures first. The waveform file has the run of the first failure, or else the last run.
// It may be used from several goroutines.
type Report struct {
	htmlPath, vcdPath string

	mu       sync.Mutex
	document report.Document
}

// NewReport takes the files out of some options. It returns the other options for the checks, so that
// none of them overwrites what another has written.
func NewReport(options ...Option) (*Report, []Option) {
	c, _ := config.New(options) // each check reports a mistake in them
	return &Report{htmlPath: c.Report, vcdPath: c.VCD}, append(slices.Clip(options), WithReport(""), WithVCD(""))
}

// Add takes what a check returned. It has failed if there is an error, or if its verdict is not the
// expected one. The result may be nil.
func (r *Report) Add(result *Result, err error) {
	if r.htmlPath == "" && r.vcdPath == "" || result == nil && err == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if result == nil || result.report == nil {
		r.document.Add(report.Entry{Failed: true, Err: cmp.Or(err, errNoModel)})
		return
	}
	entry := report.Entry{Name: cmp.Or(result.Property, result.Formula), Failed: err != nil || result.Verdict != result.Expected, Report: result.report}
	switch {
	case result.Expected != Holds && result.Verdict != result.Expected:
		entry.Remark = fmt.Sprintf("but expected %s", result.Expected)
	case errors.Is(err, ErrWarning) && result.Verdict == result.Expected:
		entry.Remark = "with a warning"
	case result.Expected != Holds:
		entry.Remark = "as expected"
	}
	r.document.Add(entry)
}

// Save writes the files with all that has been added so far, if anything has.
func (r *Report) Save() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.document.IsEmpty() {
		return nil
	}
	return errors.Join(writeFile(r.htmlPath, r.document.HTML), writeFile(r.vcdPath, r.document.VCD))
}
