package drawing

import (
	"fmt"
	"regexp"
	"strings"
)

// Mermaid writes some graphs as one flowchart.
func Mermaid(graphs []Graph) string {
	var b strings.Builder
	b.WriteString("flowchart TB\n")
	for a, g := range graphs {
		fmt.Fprintf(&b, "  subgraph a%d [%s]\n    direction TB\n", a, mermaidText([]Line{{Text: g.Title}}))
		for i, n := range g.Nodes {
			fmt.Fprintf(&b, "    %s(%s)\n", nodeID(a, i), mermaidText(n.Lines))
			if n.Initial {
				fmt.Fprintf(&b, "    a%d_start((\" \")) --> %s\n", a, nodeID(a, i))
			}
			if n.Anywhere {
				fmt.Fprintf(&b, "    style %s fill:none,stroke-dasharray:4\n", nodeID(a, i))
			}
		}
		// Mermaid draws the loops of a node on top of each other.
		for _, e := range g.Bundled(2).Edges {
			label := ""
			if len(e.Lines) > 0 {
				label = "|" + mermaidText(e.Lines) + "|"
			}
			for _, from := range e.From {
				fmt.Fprintf(&b, "    %s -->%s %s\n", nodeID(a, from), label, nodeID(a, e.To))
			}
		}
		b.WriteString("  end\n")
	}
	return b.String()
}

// special matches a character, with the one after it if that matters, which Mermaid would read as
// its own syntax, as Markdown or as HTML.
var special = regexp.MustCompile("[\"#*`$%\\\\]|<[^ =]|&[^ &]|^[-+>]|\\b_|:[a-z]")

func mermaidText(lines []Line) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = escape(line.Text)
	}
	return `"` + strings.Join(texts, "<br>") + `"`
}

func escape(text string) string {
	at := special.FindStringIndex(text)
	if at == nil {
		return text
	}
	return fmt.Sprintf("%s#%d;%s", text[:at[0]], text[at[0]], escape(text[at[0]+1:]))
}

// DOT writes some graphs as the clusters of one, for Graphviz.
func DOT(name string, graphs []Graph) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph %s {\n", dotText([]Line{{Text: name}}, ""))
	b.WriteString("  graph [fontname=Helvetica, nodesep=0.4]\n")
	b.WriteString("  node [fontname=Helvetica, shape=box, style=rounded]\n")
	b.WriteString("  edge [fontname=Helvetica, fontsize=11]\n")
	for a, g := range graphs {
		fmt.Fprintf(&b, "  subgraph cluster_%d {\n    label=%s\n", a, dotText([]Line{{Text: g.Title}}, ""))
		for i, n := range g.Nodes {
			style := ""
			if n.Anywhere {
				style = `, style="rounded,dashed"`
			}
			fmt.Fprintf(&b, "    %s [label=%s%s]\n", nodeID(a, i), dotText(n.Lines, `\n`), style)
			if n.Initial {
				fmt.Fprintf(&b, "    a%d_start [shape=point]\n    a%[1]d_start -> %s\n", a, nodeID(a, i))
			}
		}
		for _, e := range g.Edges {
			for _, from := range e.From {
				fmt.Fprintf(&b, "    %s -> %s [label=%s]\n", nodeID(a, from), nodeID(a, e.To), dotText(e.Lines, `\l`))
			}
		}
		b.WriteString("  }\n")
	}
	b.WriteString("}\n")
	return b.String()
}

var (
	dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	entity     = regexp.MustCompile(`&(#?\w+;)`) // Graphviz reads those of HTML
)

func dotText(lines []Line, ending string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(entity.ReplaceAllString(dotEscapes.Replace(line.Text), "&amp;$1") + ending)
	}
	return `"` + b.String() + `"`
}

func nodeID(graph, node int) string { return fmt.Sprintf("a%d_%d", graph, node) }
