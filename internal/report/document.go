package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/report/page"
	"github.com/gotatest/go-tatest/internal/report/wave"
)

// Entry is one check in a Document.
type Entry struct {
	Name   string
	Failed bool
	Remark string // how the verdict compares with what was expected, if that is not plain
	Report *Report
	Err    error // in the place of a report

	drawn *page.Drawn
}

// Document is the reports of several checks. It keeps what it has drawn, so that it can be written
// again after each check.
type Document struct{ entries []*Entry }

// Add puts a check after the others, or if it has failed, after the other failures.
func (d *Document) Add(e Entry) {
	at := len(d.entries)
	if e.Failed {
		at = d.failures()
	}
	d.entries = slices.Insert(d.entries, at, &e)
}

func (d *Document) failures() (count int) {
	for count < len(d.entries) && d.entries[count].Failed {
		count++
	}
	return count
}

// IsEmpty reports whether there is nothing to write.
func (d *Document) IsEmpty() bool { return len(d.entries) == 0 }

// HTML writes one page with all the checks. The document must not be empty.
func (d *Document) HTML(w io.Writer) error {
	var sections []page.Drawn
	for _, e := range d.entries {
		if e.drawn == nil {
			drawn, err := e.section().Draw()
			if err != nil {
				return err
			}
			e.drawn = &drawn
		}
		section := *e.drawn
		if e.Report != nil && d.hasSeveralFiles() {
			section.Name = e.Report.Query.Origin.File + " " + section.Name
		}
		sections = append(sections, section)
	}
	tally := fmt.Sprintf("All %d checks passed", len(d.entries))
	if failures := d.failures(); failures > 0 {
		tally = fmt.Sprintf("%d of %d checks failed", failures, len(d.entries))
	}
	return page.Write(w, tally, sections...)
}

func (d *Document) hasSeveralFiles() bool {
	files := map[string]bool{}
	for _, e := range d.entries {
		if e.Report != nil {
			files[e.Report.Query.Origin.File] = true
		}
	}
	return len(files) > 1
}

func (e *Entry) section() page.Section {
	if e.Report == nil {
		lines := strings.Split(e.Err.Error(), "\n")
		return page.Section{Name: lines[0], Badge: "error", Tone: page.Bad, Headline: "A check could not be made", Summary: lines[0], Details: lines[1:]}
	}
	s := e.Report.tell().section()
	s.Name = e.Name
	s.Remark = e.Remark
	switch {
	case !e.Failed:
		s.Tone = page.Good
	case s.Tone == page.Good:
		s.Tone = page.Bad
	}
	return s
}

// VCD writes one run, since a dump holds no more: the first among the failures, or else the last.
// If no failure has a run, it writes what the first one says. The document must not be empty.
func (d *Document) VCD(w io.Writer) error {
	candidates := d.entries[:d.failures()]
	if len(candidates) == 0 {
		candidates = slices.Clone(d.entries)
		slices.Reverse(candidates)
	}
	withRun := slices.IndexFunc(candidates, func(e *Entry) bool { return e.Report != nil && e.Report.Result.Trace != nil })
	e := candidates[max(withRun, 0)]
	if e.Report == nil {
		return (*wave.Timeline)(nil).VCD(w, strings.Join(wrap(e.Err.Error(), indent, indent), "\n"))
	}
	return e.Report.VCD(w)
}
