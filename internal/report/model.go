package report

import (
	"cmp"
	"io"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report/drawing"
	"github.com/gotatest/go-tatest/internal/report/page"
)

// Model is a network to be looked at, with no question asked of it.
type Model struct{ Query *query.Query }

func (m Model) name() string { return cmp.Or(m.Query.Net.Name, "the model") }

// HTML writes a page with a picture of each template.
func (m Model) HTML(w io.Writer) error {
	s := page.Section{Headline: m.name(), Model: m.Query.Templates(), Notes: Report{Query: m.Query}.warnings()}
	if len(s.Model) == 0 {
		s.Summary = "It has no automata."
	}
	return writePage(w, s)
}

// Mermaid returns the templates as a flowchart.
func (m Model) Mermaid() string { return drawing.Mermaid(m.graphs()) }

// DOT returns the templates as a graph for Graphviz.
func (m Model) DOT() string { return drawing.DOT(m.name(), m.graphs()) }

func (m Model) graphs() (graphs []drawing.Graph) {
	for _, t := range m.Query.Templates() {
		graphs = append(graphs, drawing.Of(t))
	}
	return graphs
}
