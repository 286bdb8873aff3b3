package drawing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/report/cells"
)

// Picture is a graph laid out, in pixels.
type Picture struct {
	Title         string
	Width, Height int
	Nodes         []Box // one for each of the graph's
	Labels        []Box // one for each edge, even an empty one
	Arrows        []Arrow
}

// Box is a node or a label.
type Box struct {
	Node
	X, Y, Width, Height int
}

// Arrow is a curve from one node, through the label of an edge, to another.
type Arrow struct {
	Edge int
	Path string // as SVG writes it
}

// Direction is the way in which a picture leads away from the initial location.
type Direction int

// The directions.
const (
	Down Direction = iota
	Right
)

// Sizes in pixels.
const (
	// LineHeight is that of a line in a box.
	LineHeight = 15

	letter   = 7.3
	gap      = 14 // between the boxes of a layer
	minReach = 18 // between two layers
	margin   = 10
	portGap  = 16 // between the arrows on one side of a box, if it has the room
)

// What can be laid out in about a second, and is still of use to look at.
const maxNodes, maxArrows = 150, 400

// Fits reports whether a graph is small enough to be laid out.
func (g Graph) Fits() bool {
	arrows := 0
	for _, e := range g.Edges {
		arrows += len(e.From)
	}
	return len(g.Nodes) <= maxNodes && arrows <= maxArrows
}

// layout is a picture in the making.
type layout struct {
	layered
	direction     Direction
	nodes, labels []*vertex
	ways          []way
	ports         map[*vertex]*[2][]*port
	starts, ends  []float64 // of each layer
}

// way is the vertices along an arrow, with where it leaves each and where it enters the next.
type way struct {
	edge     int
	vertices []*vertex
	out, in  []*port
}

// port is where a link meets a vertex.
type port struct {
	other    *vertex
	position float64
}

// LayOut places a graph that Fits.
func (g Graph) LayOut(direction Direction) Picture {
	l := layout{direction: direction, ports: map[*vertex]*[2][]*port{}}
	for i, distance := range g.distances() {
		l.nodes = append(l.nodes, l.addBox(2*distance, g.Nodes[i].Lines, 24, 14))
	}
	for i, e := range g.Edges {
		l.addEdge(i, e)
	}
	l.untangle()
	l.straighten(gap)
	breadth, depth := l.measure()
	l.spreadPorts()

	p := Picture{Title: g.Title}
	p.Width, p.Height = l.point(breadth, depth)
	for i, v := range l.nodes {
		p.Nodes = append(p.Nodes, l.box(v, g.Nodes[i]))
	}
	for i, v := range l.labels {
		p.Labels = append(p.Labels, l.box(v, Node{Lines: g.Edges[i].Lines}))
	}
	for _, w := range l.ways {
		p.Arrows = append(p.Arrows, Arrow{w.edge, l.path(w)})
	}
	return p
}

func (l *layout) addBox(layer int, lines []Line, padX, padY float64) *vertex {
	var width, height float64
	for i, line := range lines {
		height = float64((i+1)*LineHeight) + padY
		width = max(width, float64(cells.Count(line.Text))*letter+padX)
	}
	if l.direction == Right {
		return l.add(layer, height, width)
	}
	return l.add(layer, width, height)
}

// addEdge puts the label next to the source that is nearest to the target, on the target's side.
func (l *layout) addEdge(index int, e Edge) {
	target := l.nodes[e.To]
	away := func(node int) int {
		if node == e.To {
			return math.MaxInt
		}
		return max(l.nodes[node].layer-target.layer, target.layer-l.nodes[node].layer)
	}
	nearest := l.nodes[slices.MinFunc(e.From, func(a, b int) int { return cmp.Compare(away(a), away(b)) })]
	layer := nearest.layer + cmp.Or(cmp.Compare(target.layer, nearest.layer), 1)
	label := l.addBox(layer, e.Lines, 12, 6)
	if len(e.Lines) == 0 && nearest.layer == target.layer {
		label.breadth = 2 * portGap // room to turn round
	}
	l.labels = append(l.labels, label)
	onward := l.route(l.connect(label, target))
	for _, from := range e.From {
		w := l.route(l.connect(l.nodes[from], label))
		l.ways = append(l.ways, way{index, slices.Concat(w.vertices, onward.vertices[1:]), slices.Concat(w.out, onward.out), slices.Concat(w.in, onward.in)})
	}
}

// route gives each link of a way a port at either end.
func (l *layout) route(vertices []*vertex) way {
	w := way{vertices: vertices}
	for i, to := range vertices[1:] {
		w.out = append(w.out, l.addPort(vertices[i], to))
		w.in = append(w.in, l.addPort(to, vertices[i]))
	}
	return w
}

func (l *layout) addPort(v, other *vertex) *port {
	if l.ports[v] == nil {
		l.ports[v] = new([2][]*port)
	}
	p, side := &port{other: other}, &l.ports[v][(other.layer-v.layer+1)/2]
	*side = append(*side, p)
	return p
}

// spreadPorts sets the ports on each side of a box next to each other, in the order of where they lead.
func (l *layout) spreadPorts() {
	for v, sides := range l.ports {
		for _, ports := range sides {
			slices.SortStableFunc(ports, func(a, b *port) int { return cmp.Compare(a.other.position, b.other.position) })
			step := min(portGap, v.breadth/float64(len(ports)+1))
			for i, p := range ports {
				p.position = v.position + step*(float64(i)-float64(len(ports)-1)/2)
			}
		}
	}
}

// measure moves the picture into its margins, gives the layers their places, and returns its size.
func (l *layout) measure() (breadth, depth float64) {
	low := math.Inf(1)
	for _, v := range slices.Concat(l.layers...) {
		low = min(low, v.position-v.breadth/2)
	}
	for _, v := range slices.Concat(l.layers...) {
		v.position += margin - low
		breadth = max(breadth, v.position+v.breadth/2+margin)
	}
	depth = margin
	for _, layer := range l.layers {
		thickness, slant := 0.0, 0.0
		for _, v := range layer {
			thickness = max(thickness, v.depth)
			for _, next := range v.neighbours[1] {
				slant = max(slant, math.Abs(next.position-v.position))
			}
		}
		l.starts = append(l.starts, depth)
		l.ends = append(l.ends, depth+thickness)
		depth += thickness + minReach + min(slant/8, 3*minReach) // flat arrows are hard to follow
	}
	return breadth, depth
}

func (l *layout) middle(v *vertex) float64 { return (l.starts[v.layer] + l.ends[v.layer]) / 2 }

// point turns a place along the layers and across them into x and y.
func (l *layout) point(along, across float64) (x, y int) {
	if l.direction == Right {
		return int(math.Round(across)), int(math.Round(along))
	}
	return int(math.Round(along)), int(math.Round(across))
}

func (l *layout) box(v *vertex, n Node) Box {
	b := Box{Node: n}
	b.X, b.Y = l.point(v.position-v.breadth/2, l.middle(v)-v.depth/2)
	b.Width, b.Height = l.point(v.breadth, v.depth)
	return b
}

// path runs straight through each layer, and curves between them.
func (l *layout) path(w way) string {
	var b strings.Builder
	draw := func(command string, coordinates ...float64) {
		b.WriteString(command)
		for pair := range slices.Chunk(coordinates, 2) {
			x, y := l.point(pair[0], pair[1])
			fmt.Fprintf(&b, " %d %d", x, y)
		}
	}
	const tip = 6 // of an arrow is straight, so that its head points at the box
	for i, out := range w.out {
		from, to, in := w.vertices[i], w.vertices[i+1], w.in[i]
		sign, exit, entry := 1.0, l.ends[from.layer], l.starts[to.layer]
		if to.layer < from.layer {
			sign, exit, entry = -1, l.starts[from.layer], l.ends[to.layer]
		}
		switch middle := l.middle(from); {
		case i == 0:
			draw("M", out.position, middle+sign*from.depth/2)
		case w.vertices[i-1].layer == to.layer:
			draw("C", w.in[i-1].position, middle-sign*minReach/2, out.position, middle-sign*minReach/2, out.position, middle)
		default:
			draw("L", out.position, middle)
		}
		end := l.middle(to)
		if i == len(w.out)-1 {
			end -= sign * (to.depth/2 + 1)
			entry -= sign * tip
		}
		draw("L", out.position, exit)
		draw("C", out.position, (exit+entry)/2, in.position, (exit+entry)/2, in.position, entry)
		draw("L", in.position, end)
	}
	return b.String()
}
