package drawing

import (
	"encoding/json"
	"fmt"
	"image"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/internal/testkit/runtest"
)

func election(t *testing.T) Graph {
	t.Helper()
	return Of(runtest.Query(t, "../../../examples/election/election.yaml", "true").Templates()[1])
}

func randomGraph(s random.Source) Graph {
	template := query.Template{}
	for i := range 1 + s(14) {
		template.Locations = append(template.Locations, query.Location{Name: fmt.Sprint("location", i), Notes: make([]string, s(2))})
	}
	count := len(template.Locations)
	for range s(30) {
		e := query.Edge{From: []int{s(count)}, To: s(count), Labels: query.Labels{Guard: strings.Repeat("x < 1 && ", s(7))}}
		if other := s(3 * count); other < count && other != e.From[0] {
			e.From = append(e.From, other)
		}
		template.Edges = append(template.Edges, e)
	}
	return Of(template)
}

func (b Box) rectangle() image.Rectangle { return image.Rect(b.X, b.Y, b.X+b.Width, b.Y+b.Height) }

// points follows a path of moves, lines and cubic curves.
func points(t *testing.T, path string) (all []image.Point) {
	for segment := range strings.SplitSeq(strings.NewReplacer("L", "|", "C", "|").Replace(path[1:]), "|") {
		var controls [][2]float64
		if len(all) > 0 {
			controls = append(controls, [2]float64{float64(all[len(all)-1].X), float64(all[len(all)-1].Y)})
		}
		for pair := range slices.Chunk(strings.Fields(segment), 2) {
			x, errX := strconv.ParseFloat(pair[0], 64)
			y, errY := strconv.ParseFloat(pair[1], 64)
			if errX != nil || errY != nil {
				t.Fatalf("cannot read %q", path)
			}
			controls = append(controls, [2]float64{x, y})
		}
		for step := 1.0; step <= 8; step++ {
			curve := slices.Clone(controls)
			for ; len(curve) > 1; curve = curve[:len(curve)-1] {
				for i := range len(curve) - 1 {
					curve[i][0] += (curve[i+1][0] - curve[i][0]) * step / 8
					curve[i][1] += (curve[i+1][1] - curve[i][1]) * step / 8
				}
			}
			all = append(all, image.Pt(int(curve[0][0]), int(curve[0][1])))
		}
	}
	return all
}

func TestNothingCoversAnythingAndArrowsMeetTheirEnds(t *testing.T) {
	graphs := []Graph{election(t)}
	for seed := range uint64(40) {
		graphs = append(graphs, randomGraph(random.Seeded(seed)))
	}
	for n, g := range graphs {
		p := g.LayOut(Direction(n % 2))
		boxes := slices.Concat(p.Nodes, p.Labels)
		frame := image.Rect(0, 0, p.Width, p.Height)
		for i, b := range boxes {
			if !b.rectangle().In(frame) || slices.ContainsFunc(boxes[:i], func(o Box) bool { return o.rectangle().Overlaps(b.rectangle()) }) {
				t.Fatalf("graph %d: box %d is outside the picture, or on another", n, i)
			}
		}
		arrows := p.Arrows
		for i, e := range g.Edges {
			for _, from := range e.From {
				way := points(t, arrows[0].Path)
				arrows = arrows[1:]
				if !way[0].In(p.Nodes[from].rectangle().Inset(-3)) || !way[len(way)-1].In(p.Nodes[e.To].rectangle().Inset(-3)) {
					t.Fatalf("graph %d: the arrow of edge %d misses an end", n, i)
				}
				for j, b := range boxes {
					passes := slices.ContainsFunc(way, func(at image.Point) bool { return at.In(b.rectangle().Inset(2)) })
					if own := j == len(p.Nodes)+i; passes != own && len(b.Lines) > 0 {
						t.Fatalf("graph %d: the arrow of edge %d passes box %d: %t", n, i, j, passes)
					}
				}
			}
		}
	}
}

func TestUntanglingLeavesNoCrossingInALadder(t *testing.T) {
	var l layered
	var top, bottom []*vertex
	for range 5 {
		top = append(top, l.add(0, 1, 1))
		bottom = append(bottom, l.add(2, 1, 1))
	}
	for i, j := range []int{3, 0, 4, 2, 1} {
		l.connect(top[i], bottom[j])
	}
	before := l.crossings()
	l.untangle()
	if after := l.crossings(); before != 6 || after != 0 {
		t.Errorf("there were %d crossings, and are %d", before, after)
	}
}

const odd = `say "hi" \N <b> &amp; #1 *a* _b`

func oddGraph() Graph {
	return Of(query.Template{Name: odd, Locations: []query.Location{{Name: "end"}}, Edges: []query.Edge{{From: []int{0}, Labels: query.Labels{Do: `"\N" &lt;`}}}})
}

func TestGraphvizReadsBackWhatIsWritten(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("dot is not on the PATH")
	}
	dot := exec.CommandContext(t.Context(), "dot", "-Tjson")
	dot.Stdin = strings.NewReader(DOT(odd, []Graph{oddGraph(), election(t)}))
	out, err := dot.Output()
	if err != nil {
		t.Fatal(err)
	}
	type drawn struct {
		Label []struct{ Text string } `json:"_ldraw_"`
	}
	var read struct{ Objects, Edges []drawn }
	if err := json.Unmarshal(out, &read); err != nil {
		t.Fatal(err)
	}
	texts := map[string]bool{}
	for _, d := range slices.Concat(read.Objects, read.Edges) {
		for _, part := range d.Label {
			texts[part.Text] = true
		}
	}
	for _, want := range []string{odd, `"\N" &lt;`, "any location", "call <= CALL", "when pause >= RETRY", "holder = i; write()"} {
		if !texts[want] {
			t.Errorf("Graphviz does not draw %q", want)
		}
	}
}

func TestMermaidTakesNoTextForMarkup(t *testing.T) {
	const want = `flowchart TB
  subgraph a0 ["say #34;hi#34; #92;N #60;b> #38;amp; #35;1 #42;a#42; #95;b"]
    direction TB
    a0_0("end")
    a0_start((" ")) --> a0_0
    a0_0 -->|"#34;#92;N#34; #38;lt;"| a0_0
  end
`
	if got := Mermaid([]Graph{oddGraph()}); got != want {
		t.Errorf("got\n%s", got)
	}
}
