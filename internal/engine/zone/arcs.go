package zone

import (
	"iter"
	"slices"

	"github.com/gotatest/go-tatest/internal/engine/zone/abstraction"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/product"
)

// arcGraph is the edges of a walk, with what each does for a loop. An arc is such a stored edge.
type arcGraph struct {
	abstraction  *abstraction.System
	sets, clocks int // how many acceptance sets and clocks a label speaks of

	all    passed.Pages[arc]
	spans  passed.Pages[span] // the arcs that leave each state
	roots  span
	labels []label

	first   int32 // the first arc of the state that is being expanded
	seen    map[arcKey]bool
	numbers map[string]int32
}

type arc struct {
	arcKey
	edge int32 // its number among the edges of its source
}

type arcKey struct {
	to    passed.ID
	label int32
	exact bool // it leads to that very state, and not to one that subsumes it
}

type span struct{ first, end int32 }

// label is a set of bits. The duties come first: a bit for each acceptance set, and one for setting
// each clock. Then there is a bit for bounding each clock.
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

func (g *arcGraph) labelSize() int       { return (g.sets + 2*g.clocks + 7) / 8 }
func (g *arcGraph) newLabel() label      { return make(label, g.labelSize()) }
func (g *arcGraph) resets(clock int) int { return g.sets + clock }
func (g *arcGraph) bounds(clock int) int { return g.sets + g.clocks + clock }

func newArcGraph(s *system) *arcGraph {
	return &arcGraph{abstraction: s.abstraction, sets: s.abstraction.AcceptanceSets(), clocks: s.size(), seen: map[arcKey]bool{}, numbers: map[string]int32{}}
}

// bytesPerState is what the search for SCCs needs, at its worst.
const bytesPerState = 64

func (g *arcGraph) bytes() int64 {
	if g == nil {
		return 0
	}
	return g.all.Bytes() + int64(g.spans.Len())*bytesPerState + int64(len(g.labels)*(64+2*g.labelSize()))
}

// appendLabel appends the label of the edge that a generator holds. Any goroutine may call it.
func (g *arcGraph) appendLabel(labels []byte, p *product.Generator) []byte {
	labels = append(labels, make([]byte, g.labelSize())...)
	l := label(labels[len(labels)-g.labelSize():])
	p.Label(
		func(set int) { l.add(g.abstraction.MergedSet(set)) },
		func(clock int) { l.add(g.bounds(g.abstraction.MergedClock(clock))) },
		func(clock int) { l.add(g.resets(g.abstraction.MergedClock(clock))) },
	)
	return labels
}

// add keeps an edge, unless its source has one just like it.
func (g *arcGraph) add(l label, edge int32, to passed.ID, exact bool) {
	number, known := g.numbers[string(l)]
	if !known {
		number = int32(len(g.labels))
		g.numbers[string(l)] = number
		g.labels = append(g.labels, slices.Clone(l))
	}
	if key := (arcKey{to, number, exact}); !g.seen[key] {
		g.seen[key] = true
		g.all.Add(arc{key, edge})
	}
}

// include makes room for a state, if it is new.
func (g *arcGraph) include(id passed.ID) {
	if id == g.spans.Len() {
		g.spans.Add(span{})
	}
}

// finish closes the list of a state's arcs.
func (g *arcGraph) finish(id passed.ID) {
	*g.span(id) = span{g.first, g.all.Len()}
	g.first = g.all.Len()
	clear(g.seen)
}

func (g *arcGraph) span(id passed.ID) *span {
	if id == passed.None {
		return &g.roots
	}
	return g.spans.At(id)
}

// from yields the arcs that leave a state, or for None those into the initial states.
func (g *arcGraph) from(id passed.ID) iter.Seq[arc] {
	return func(yield func(arc) bool) {
		s := g.span(id)
		for i := s.first; i < s.end; i++ {
			if !yield(*g.all.At(i)) {
				return
			}
		}
	}
}
