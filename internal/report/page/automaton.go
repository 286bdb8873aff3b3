package page

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/report/drawing"
)

// figure is a picture of an automaton, or the reason why there is none.
type figure struct {
	drawing.Picture
	Drawn  bool
	Titles []string // for each edge, what it says when it is pointed at

	edges map[[2]int]int // by the locations at their ends
}

func figureOf(g drawing.Graph, direction drawing.Direction) figure {
	if !g.Fits() {
		return figure{Picture: drawing.Picture{Title: g.Title}}
	}
	return figure{Picture: g.LayOut(direction), Drawn: true}
}

// tooWide is how many labels between the same locations no longer go side by side.
const tooWide = 4

// modelFigures draws each template with all its labels.
func modelFigures(templates []query.Template) (figures []figure) {
	for _, t := range templates {
		figures = append(figures, figureOf(drawing.Of(t).Bundled(tooWide), drawing.Down))
	}
	return figures
}

// maxTitle bounds the bytes that the tooltip of an arrow grows to.
const maxTitle = 600

// instanceFigure draws an automaton small, for the cursor to show where it is. One arrow stands for
// all the transitions from one location to another.
func instanceFigure(a *model.Automaton) figure {
	g := drawing.Graph{Title: a.Name}
	for i, l := range a.Locations {
		g.Nodes = append(g.Nodes, drawing.Node{Lines: []drawing.Line{{Text: l.Name, Role: drawing.Name}}, Initial: i == a.Initial})
	}
	var titles []string
	edges := map[[2]int]int{}
	for i := range a.Transitions {
		t := &a.Transitions[i]
		if t.Arrival != nil {
			continue // the transition that its author wrote stands for it
		}
		ends := [2]int{t.From, t.To}
		if _, drawn := edges[ends]; !drawn {
			edges[ends] = len(g.Edges)
			g.Edges = append(g.Edges, drawing.Edge{From: []int{t.From}, To: t.To})
			titles = append(titles, a.Locations[t.From].Name+" → "+a.Locations[t.To].Name)
		}
		if title := &titles[edges[ends]]; len(*title) < maxTitle {
			*title = strings.TrimSpace(*title + "\n" + transitionText(t))
		}
	}
	f := figureOf(g, drawing.Right)
	f.Titles = titles
	f.edges = edges
	return f
}

func transitionText(t *model.Transition) string {
	parts := []string{t.Name}
	if t.Text.Guard != "" {
		parts = append(parts, "when "+t.Text.Guard)
	}
	parts = append(parts, t.Text.Sync, t.Text.Do)
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// line is a line of a box, with where it goes.
type line struct {
	drawing.Line
	X, Y int
}

// linesOf centres the lines of a box.
func linesOf(b drawing.Box) (lines []line) {
	top := b.Y + (b.Height-len(b.Lines)*drawing.LineHeight)/2
	for i, l := range b.Lines {
		lines = append(lines, line{l, b.X + b.Width/2, top + (i+1)*drawing.LineHeight - 4})
	}
	return lines
}
