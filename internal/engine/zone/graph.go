package zone

import (
	"iter"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/store"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// graph is the edges of a walk, with what each does for a loop.
type graph struct {
	marks, clocks int

	arcs   store.List[arc]
	spans  store.List[span] // the arcs that leave each state
	roots  span
	labels []label

	first   int32 // the first arc of the state that is being expanded
	seen    map[arcKey]bool
	numbers map[string]int32
	scratch label
}

type arc struct {
	arcKey
	edge int32 // its number among the edges of its source
}

type arcKey struct {
	to    store.ID
	label int32
	exact bool // it leads to that very state, and not to one that it covers
}

type span struct{ first, end int32 }

// label is a set of bits. The duties come first: a bit for each mark, and one for setting each
// clock. Then there is a bit for bounding each clock.
type label []byte

func (l label) has(bit int) bool { return l[bit/8]&(1<<(bit%8)) != 0 }
func (l label) add(bit int)      { l[bit/8] |= 1 << (bit % 8) }

func (l label) addAll(other label) {
	for i, b := range other {
		l[i] |= b
	}
}

func (l label) meets(other label) bool {
	for i, b := range other {
		if l[i]&b != 0 {
			return true
		}
	}
	return false
}

func (g *graph) newLabel() label      { return make(label, (g.marks+2*g.clocks+7)/8) }
func (g *graph) sets(clock int) int   { return g.marks + clock }
func (g *graph) bounds(clock int) int { return g.marks + g.clocks + clock }

func newGraph(system *symbolic.System) *graph {
	g := &graph{marks: system.Marks(), clocks: system.Size(), seen: map[arcKey]bool{}, numbers: map[string]int32{}}
	g.scratch = g.newLabel()
	return g
}

// bytesPerState is what the search for components needs, at its worst.
const bytesPerState = 64

func (g *graph) bytes() int64 {
	if g == nil {
		return 0
	}
	return g.arcs.Bytes() + int64(g.spans.Len())*bytesPerState + int64(len(g.labels)*(64+2*len(g.scratch)))
}

// add keeps the edge that a cursor holds, unless its source has one just like it.
func (g *graph) add(c *symbolic.Cursor, edge int32, to store.ID, exact bool) {
	clear(g.scratch)
	c.Label(g.scratch.add, func(clock int) { g.scratch.add(g.bounds(clock)) }, func(clock int) { g.scratch.add(g.sets(clock)) })
	number, known := g.numbers[string(g.scratch)]
	if !known {
		number = int32(len(g.labels))
		g.numbers[string(g.scratch)], g.labels = number, append(g.labels, slices.Clone(g.scratch))
	}
	if key := (arcKey{to, number, exact}); !g.seen[key] {
		g.seen[key] = true
		g.arcs.Add(arc{key, edge})
	}
}

// include makes room for a state, if it is new.
func (g *graph) include(id store.ID) {
	if id == g.spans.Len() {
		g.spans.Add(span{})
	}
}

// finish closes the list of a state's arcs.
func (g *graph) finish(id store.ID) {
	*g.span(id) = span{g.first, g.arcs.Len()}
	g.first = g.arcs.Len()
	clear(g.seen)
}

func (g *graph) span(id store.ID) *span {
	if id == store.None {
		return &g.roots
	}
	return g.spans.At(id)
}

// from yields the arcs that leave a state, or for None those into the initial states.
func (g *graph) from(id store.ID) iter.Seq[arc] {
	return func(yield func(arc) bool) {
		s := g.span(id)
		for i := s.first; i < s.end && yield(*g.arcs.At(i)); i++ {
		}
	}
}
