// Package page writes reports as one HTML file. All drawing is done here, as SVG; the page's script
// only moves the cursor, and turns from one section to another.
package page

import (
	_ "embed"
	"html/template"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report/sequence"
	"github.com/gotatest/go-tatest/internal/report/wave"
)

// Section is what a page says of one check, or of one run. Its strings are plain text.
type Section struct {
	Name              string // in the list of sections
	Badge             string // the verdict, or a word in its place
	Remark            string // after the badge
	Tone              Tone
	Headline, Summary string
	Details           []string
	Scope             string
	Notes             []string
	Again, Rerun      string // a command, and the words before it
	Model             []query.Template

	Timeline *wave.Timeline    // nil if there is no run
	Sequence *sequence.Diagram // nil if it would add nothing
	Steps    []Step
	Ending   []string // notes after the last step
}

// Tone is the colour of a badge.
type Tone string

// The tones.
const (
	Good     Tone = "good"
	Bad      Tone = "bad"
	Doubtful Tone = "doubtful"
	Neutral  Tone = "neutral"
)

// Step is a step of the run that the page lists.
type Step struct {
	Frame  int
	Notes  []string // to show before it
	Events []Event
}

// Event is a move, or a change of a signal.
type Event struct{ What, How, Place string }

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style template.CSS
	//go:embed page.js
	script template.JS

	templates = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("page").Funcs(template.FuncMap{"lines": linesOf}).Parse(markup))
	})
)

// Drawn is a section that is ready to go on a page.
type Drawn struct {
	Name, Badge, Remark, Headline string
	Tone                          Tone
	Body, Model                   template.HTML
}

// Draw lays a section out.
func (s Section) Draw() (d Drawn, err error) {
	d = Drawn{Name: s.Name, Badge: s.Badge, Remark: s.Remark, Headline: s.Headline, Tone: s.Tone}
	v := view{Section: s}
	if s.Timeline != nil {
		v.draw()
	}
	d.Body, err = render("section", v)
	if err == nil && len(s.Model) > 0 {
		d.Model, err = render("model", modelFigures(s.Model))
	}
	return d, err
}

func render(name string, data any) (template.HTML, error) {
	var b strings.Builder
	err := templates().ExecuteTemplate(&b, name, data)
	return template.HTML(b.String()), err
}

// Write writes a page with one section or more, and opens it at the first. If there are several, the
// tally sums them up. Sections about the same model share its picture.
func Write(w io.Writer, tally string, sections ...Drawn) error {
	type placed struct {
		Drawn
		ModelIndex int
	}
	document := struct {
		Title, Tally string
		Style        template.CSS
		Script       template.JS
		Sections     []placed
		Models       []template.HTML
	}{Title: sections[0].Headline, Style: style, Script: script}
	if len(sections) > 1 {
		document.Title = tally
		document.Tally = tally
	}
	for _, s := range sections {
		if s.Model != "" && !slices.Contains(document.Models, s.Model) {
			document.Models = append(document.Models, s.Model)
		}
		document.Sections = append(document.Sections, placed{s, slices.Index(document.Models, s.Model)})
	}
	return templates().Execute(w, document)
}
