package passed

import (
	"slices"
	"unsafe"

	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// A key can have very many live zones. Beside a beat of 10 ms, a lease of an hour gives one for each
// beat, and to compare each new zone with them all would take quadratic time.
//
// So the zones of such a key are the leaves of a tree, in which each node has a box: the lowest and
// the highest value of each lane among the leaves below it. A zone with a lane above the box is
// subsumed by none of them, and one with a lane below the box subsumes none. With both, the node is
// skipped. For "the lease is 700 old", that leaves only the nodes whose ages lie around 700.
//
// The invariant is that a box encloses its leaves. It need not be tight, so a retired leaf is just
// marked. New leaves go at the end. Now and then all are sorted, so that neighbours are alike.

// A node has so many children.
const fanBits, fanOut = 3, 1 << fanBits

// tree is the live states of one key.
type tree struct {
	leaves []leaf
	// levels has the boxes of the nodes, from the parents of the leaves up to the root. Each box is
	// two packed zones, the low one first.
	levels [][]uint64
	sorted int // how many leaves there were when they were last sorted
}

type leaf struct {
	id   ID // None once it is retired
	zone address
}

func (t *tree) bytes() int64 {
	bytes := int(unsafe.Sizeof(*t)) + cap(t.leaves)*int(unsafe.Sizeof(leaf{}))
	for _, boxes := range t.levels {
		bytes += 8 * cap(boxes)
	}
	return int64(bytes)
}

// plant moves the chain of a bucket into a tree.
func (l *List) plant(b *bucket, words int) {
	t := &tree{}
	for id := b.first; id != None; id = l.states.At(id).next {
		t.leaves = append(t.leaves, leaf{id, l.states.At(id).zone})
	}
	l.rebuild(t, words)
	b.first = flip(ID(len(l.trees)))
	l.trees = append(l.trees, t)
	l.treeBytes += t.bytes()
}

// graft adds a state to a tree.
func (l *List) graft(t *tree, id ID, words int) {
	l.treeBytes -= t.bytes()
	t.leaves = append(t.leaves, leaf{id, l.states.At(id).zone})
	isFull := len(t.leaves) > 1<<(fanBits*len(t.levels))
	if isFull || len(t.leaves) > t.sorted+t.sorted/2 {
		l.rebuild(t, words)
	} else {
		l.enclose(t, len(t.leaves)-1, words)
	}
	l.treeBytes += t.bytes()
}

// rebuild drops the retired leaves, sorts the others, and works out all the boxes again.
func (l *List) rebuild(t *tree, words int) {
	t.leaves = slices.DeleteFunc(t.leaves, func(f leaf) bool { return f.id == None })
	slices.SortFunc(t.leaves, func(a, b leaf) int {
		return slices.Compare(l.words.from(a.zone)[:words], l.words.from(b.zone)[:words])
	})
	t.sorted = len(t.leaves)
	for level := range t.levels {
		t.levels[level] = t.levels[level][:0]
	}
	for len(t.leaves) >= 1<<(fanBits*len(t.levels)) {
		t.levels = append(t.levels, nil)
	}
	for i := range t.leaves {
		l.enclose(t, i, words)
	}
}

// enclose makes room for a leaf in the boxes above it. The leaves before it must have theirs.
func (l *List) enclose(t *tree, node, words int) {
	zone := l.words.from(t.leaves[node].zone)[:words]
	for level, boxes := range t.levels {
		node >>= fanBits
		if box := boxes[2*words*node:]; len(box) > 0 {
			l.packer.Enclose(box, box[words:], zone)
		} else {
			t.levels[level] = append(append(boxes, zone...), zone...)
		}
	}
}

// sift compares a zone with the leaves under a node. It returns one that subsumes the zone, or else
// None, and retires those that the zone subsumes.
func (l *List) sift(t *tree, level, node int, zone dbm.Packed) (ID, Result) {
	l.Comparisons++
	box := t.levels[level][2*len(zone)*node:]
	if !l.packer.IsBelow(zone, box[len(zone):]) && !l.packer.IsBelow(box[:len(zone)], zone) {
		return None, Added
	}
	first := node << fanBits
	if level == 0 {
		return l.siftLeaves(t.leaves[first:min(first+fanOut, len(t.leaves))], zone)
	}
	result := Added
	last := min(first+fanOut-1, (len(t.leaves)-1)>>(fanBits*level))
	for child := last; child >= first; child-- {
		id, outcome := l.sift(t, level-1, child, zone)
		if id != None {
			return id, outcome
		}
		if outcome == Enlarged {
			result = Enlarged
		}
	}
	return None, result
}

func (l *List) siftLeaves(leaves []leaf, zone dbm.Packed) (ID, Result) {
	result := Added
	for i, f := range leaves {
		if f.id == None {
			continue
		}
		l.Comparisons++
		switch below, above := l.packer.Compare(zone, l.words.from(f.zone)); {
		case below && above:
			return f.id, Known
		case below:
			return f.id, Subsumed
		case above:
			l.retire(f.id)
			leaves[i].id = None
			result = Enlarged
		}
	}
	return None, result
}
