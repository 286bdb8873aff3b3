package drawing

import (
	"cmp"
	"slices"
)

// The layout is Sugiyama's, in layers. A location lies in the layer of its distance from the initial
// one. A label is a box like a location, in a layer between those, so no label can cover anything.
// An arrow that skips a layer gets a waypoint there, so none passes behind a box:
//
//	layer 0      [idle]
//	              |   ^
//	layer 1   x = 0   |  <- a waypoint
//	              v   |
//	layer 2       [req]
//
// The boxes of each layer are then ordered so that few arrows cross, and moved towards their neighbours.

// vertex is a location, a label or a waypoint. Its breadth is along its layer, and its depth across it.
type vertex struct {
	breadth, depth float64
	layer          int
	position       float64 // of its middle, along the layer
	order          int
	neighbours     [2][]*vertex // in the layer before, and in the one after
}

// layered is a graph in which each link joins two layers that are next to each other.
type layered struct{ layers [][]*vertex }

func (l *layered) add(layer int, breadth, depth float64) *vertex {
	for len(l.layers) <= layer {
		l.layers = append(l.layers, nil)
	}
	v := &vertex{breadth: breadth, depth: depth, layer: layer, order: len(l.layers[layer])}
	l.layers[layer] = append(l.layers[layer], v)
	return v
}

// connect links two vertices of different layers, and returns the way from one to the other, with both.
func (l *layered) connect(from, to *vertex) []*vertex {
	way := []*vertex{from}
	step := cmp.Compare(to.layer, from.layer)
	for last := from; last != to; {
		next := to
		if last.layer+step != to.layer {
			next = l.add(last.layer+step, 0, 0)
		}
		side := (step + 1) / 2
		last.neighbours[side] = append(last.neighbours[side], next)
		next.neighbours[1-side] = append(next.neighbours[1-side], last)
		way = append(way, next)
		last = next
	}
	return way
}

// distances returns how many transitions lead from the initial node to each.
func (g *Graph) distances() []int {
	const unseen = -1
	distances := slices.Repeat([]int{unseen}, len(g.Nodes))
	spread := func(root, distance int) {
		distances[root] = distance
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, e := range g.Edges {
				if distances[e.To] == unseen && slices.Contains(e.From, queue[0]) {
					distances[e.To] = distances[queue[0]] + 1
					queue = append(queue, e.To)
				}
			}
		}
	}
	spread(max(slices.IndexFunc(g.Nodes, func(n Node) bool { return n.Initial }), 0), 0)
	// What the start does not lead to goes just before one of its targets.
	for node := range slices.Backward(g.Nodes) {
		if distances[node] != unseen {
			continue
		}
		before := 0
		for _, e := range g.Edges {
			if slices.Contains(e.From, node) {
				before = max(before, distances[e.To]-1)
			}
		}
		spread(node, before)
	}
	return distances
}

const sweeps = 24

// untangle sorts each layer by where its neighbours are, up and down, and keeps the best order.
func (l *layered) untangle() {
	best, fewest := l.snapshot(), l.crossings()
	for sweep := 0; sweep < sweeps && fewest > 0; sweep++ {
		side := sweep % 2
		for i := range l.layers {
			layer := l.layers[[...]int{i, len(l.layers) - 1 - i}[side]]
			sortByNeighbours(layer, side)
			swapNeighbours(layer, sweep%4 >= 2)
		}
		if crossings := l.crossings(); crossings < fewest {
			best, fewest = l.snapshot(), crossings
		}
	}
	l.layers = best
	for _, layer := range l.layers {
		renumber(layer)
	}
}

func (l *layered) snapshot() (layers [][]*vertex) {
	for _, layer := range l.layers {
		layers = append(layers, slices.Clone(layer))
	}
	return layers
}

func renumber(layer []*vertex) {
	for i, v := range layer {
		v.order = i
	}
}

// sortByNeighbours leaves a vertex without neighbours on that side in its place.
func sortByNeighbours(layer []*vertex, side int) {
	linked := slices.DeleteFunc(slices.Clone(layer), func(v *vertex) bool { return len(v.neighbours[side]) == 0 })
	centre := func(v *vertex) float64 {
		return mean(v.neighbours[side], func(n *vertex) float64 { return float64(n.order) })
	}
	slices.SortStableFunc(linked, func(a, b *vertex) int { return cmp.Compare(centre(a), centre(b)) })
	for i, v := range layer {
		if len(v.neighbours[side]) > 0 {
			layer[i] = linked[0]
			linked = linked[1:]
		}
	}
	renumber(layer)
}

// swapNeighbours lets two vertices change places if that saves a crossing. To get out of a rut, they
// may also do so if it costs none.
func swapNeighbours(layer []*vertex, onTies bool) {
	for range min(len(layer), sweeps) {
		saved := false
		for i := 1; i < len(layer); i++ {
			a, b := layer[i-1], layer[i]
			now, then := crossed(a, b, 0)+crossed(a, b, 1), crossed(b, a, 0)+crossed(b, a, 1)
			if then < now || onTies && then == now && now > 0 {
				layer[i-1], layer[i] = b, a
				saved = saved || then < now
			}
		}
		if !saved {
			break
		}
	}
	renumber(layer)
}

// crossed counts the crossings among the links on one side of two vertices, if the first comes first.
func crossed(first, second *vertex, side int) (count int) {
	for _, a := range first.neighbours[side] {
		for _, b := range second.neighbours[side] {
			if a.order > b.order {
				count++
			}
		}
	}
	return count
}

func (l *layered) crossings() (count int) {
	for _, layer := range l.layers {
		for i, first := range layer {
			for _, second := range layer[i+1:] {
				count += crossed(first, second, 1)
			}
		}
	}
	return count
}

func mean(vertices []*vertex, value func(*vertex) float64) (sum float64) {
	for _, v := range vertices {
		sum += value(v)
	}
	return sum / float64(len(vertices))
}

// straighten moves each vertex towards its neighbours, again and again.
func (l *layered) straighten(gap float64) {
	for range 4 * sweeps {
		for _, layer := range l.layers {
			settle(layer, gap)
		}
	}
}

// settle puts the vertices of a layer as near to the middle of their neighbours as they can be, in
// their order and a gap apart. Those that would collide move as one block, to the mean of their wishes.
func settle(layer []*vertex, gap float64) {
	type block struct{ sum, count float64 }
	var blocks []block
	offsets := make([]float64, len(layer)) // from the first, if all were packed tight
	for i, v := range layer {
		if i > 0 {
			offsets[i] = offsets[i-1] + (layer[i-1].breadth+v.breadth)/2 + gap
		}
		wish := v.position
		if all := slices.Concat(v.neighbours[0], v.neighbours[1]); len(all) > 0 {
			wish = mean(all, func(n *vertex) float64 { return n.position })
		}
		b := block{wish - offsets[i], 1}
		for last := len(blocks) - 1; last >= 0 && blocks[last].sum/blocks[last].count > b.sum/b.count; last-- {
			b = block{b.sum + blocks[last].sum, b.count + blocks[last].count}
			blocks = blocks[:last]
		}
		blocks = append(blocks, b)
	}
	i := 0
	for _, b := range blocks {
		for range int(b.count) {
			layer[i].position = b.sum/b.count + offsets[i]
			i++
		}
	}
}
