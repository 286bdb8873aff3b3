package tatest

import (
	"io"
	"slices"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report"
	"github.com/gotatest/go-tatest/spec"
)

// Drawing is the automata of a model as they were written, with their guards, invariants and
// statements. A template is drawn once, however many instances it has. Only Draw makes one.
type Drawing struct{ model report.Model }

// Draw checks that a model has no mistakes, and returns its drawing. WithReport writes its page.
func Draw(net *spec.Network, options ...Option) (*Drawing, error) {
	c, err := config.New(options)
	if err != nil {
		return nil, err
	}
	q, err := compileAlone(net, c.Settings, query.Slots{})
	if err != nil {
		return nil, err
	}
	d := &Drawing{report.Model{Query: q}}
	return d, writeFile(c.Report, d.WriteHTML)
}

// Mermaid returns a flowchart, for a block of Markdown that is marked mermaid.
func (d *Drawing) Mermaid() string { return d.model.Mermaid() }

// DOT returns a graph for Graphviz.
func (d *Drawing) DOT() string { return d.model.DOT() }

// WriteHTML writes one self-contained page.
func (d *Drawing) WriteHTML(w io.Writer) error { return d.model.HTML(w) }

// compileAlone compiles a model of which nothing is asked.
func compileAlone(net *spec.Network, settings query.Settings, slots query.Slots) (*query.Query, error) {
	q, err := net.Compile(query.Request{Formula: "true", Settings: settings, Slots: slots})
	if err != nil {
		return nil, err
	}
	q.Warnings = slices.DeleteFunc(q.Warnings, func(w *source.Error) bool { return w.Pos == q.Question.Pos })
	return q, nil
}
