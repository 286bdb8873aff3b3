// Package drawing draws automata: as Mermaid, as DOT, and as boxes and curves for a page.
package drawing

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/report/cells"
)

// Graph is an automaton with its texts broken into lines.
type Graph struct {
	Title string
	Nodes []Node
	Edges []Edge
}

// Node is a location, or stands for all of them.
type Node struct {
	Lines    []Line
	Initial  bool
	Anywhere bool
}

// Edge is one label, with an arrow from each of some nodes to one.
type Edge struct {
	From  []int
	To    int
	Lines []Line
}

// Line is a line of a label.
type Line struct {
	Text string
	Role Role
}

// Role is what a line tells of.
type Role string

// The roles of a line.
const (
	Name      Role = "name"
	Invariant Role = "invariant" // or anything else that is said of a location
	Guard     Role = "guard"     // or anything else that a transition waits for
	Statement Role = "statement"
	Divider   Role = "divider" // between the transitions that share an arrow
)

const (
	labelWidth = 28   // characters
	maxLabel   = 1200 // characters of a guard, or of the statements of a transition
	fewSources = 2    // so many arrows are clearer than one from "any location"
)

// Of returns the graph of a template. A transition that leaves every location is drawn once.
func Of(t query.Template) Graph {
	g := Graph{Title: oneLine(title(t))}
	for i, l := range t.Locations {
		node := Node{Lines: lines(Name, "", l.Name), Initial: i == t.Initial}
		for _, note := range l.Notes {
			node.Lines = append(node.Lines, lines(Invariant, "", note)...)
		}
		g.Nodes = append(g.Nodes, node)
	}
	for _, e := range t.Edges {
		if len(e.From) == len(t.Locations) && len(e.From) > fewSources {
			e.From = []int{g.anywhere()}
		}
		label := slices.Concat(lines(Name, "", e.Name), lines(Guard, "for ", e.Select), lines(Guard, "", e.Sync),
			lines(Guard, "when ", e.Guard), lines(Statement, "", e.Do))
		if !e.Stays {
			g.Edges = append(g.Edges, Edge{e.From, e.To, label})
			continue
		}
		for _, from := range e.From {
			g.Edges = append(g.Edges, Edge{[]int{from}, from, label})
		}
	}
	return g
}

func title(t query.Template) string {
	const most = 4
	instances := t.Instances
	if len(instances) == 0 {
		return t.Name
	}
	if len(instances) > most {
		instances = append(instances[:most-1:most-1], "...", instances[len(instances)-1])
	}
	return t.Name + ", as " + source.Fit(strings.Join(instances, ", "), 200)
}

func lines(role Role, prefix, text string) (lines []Line) {
	if text == "" {
		return nil
	}
	for _, line := range cells.WrapCode(source.Fit(prefix+oneLine(text), maxLabel), max(labelWidth, longestWord(text))) {
		lines = append(lines, Line{line, role})
	}
	return lines
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func longestWord(text string) (longest int) {
	for word := range strings.FieldsSeq(text) {
		longest = max(longest, cells.Count(word))
	}
	return min(longest, 2*labelWidth)
}

// anywhere returns the node that stands for every location, and adds it if need be.
func (g *Graph) anywhere() int {
	if !g.Nodes[len(g.Nodes)-1].Anywhere {
		g.Nodes = append(g.Nodes, Node{Lines: []Line{{"any location", Invariant}}, Anywhere: true})
	}
	return len(g.Nodes) - 1
}

// Bundled returns g with one arrow in the place of any so many, or more, between the same nodes.
func (g Graph) Bundled(least int) Graph {
	edges := g.Edges
	g.Edges = nil
	for _, e := range edges {
		isParallel := func(other Edge) bool { return other.To == e.To && slices.Equal(other.From, e.From) }
		bundle := slices.IndexFunc(g.Edges, isParallel)
		others := slices.DeleteFunc(slices.Clone(edges), isParallel)
		if bundle < 0 || len(edges)-len(others) < least {
			g.Edges = append(g.Edges, e)
			continue
		}
		lines := &g.Edges[bundle].Lines
		*lines = slices.Concat(orAlways(*lines), []Line{{"(or)", Divider}}, orAlways(e.Lines))
	}
	return g
}

// orAlways keeps a transition without labels from vanishing beside another.
func orAlways(lines []Line) []Line {
	if len(lines) == 0 {
		return []Line{{"at any time", Guard}}
	}
	return lines
}
