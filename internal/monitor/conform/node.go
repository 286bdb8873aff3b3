package conform

import (
	"encoding/binary"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// node is a set of states right after a step, with the way to them. Its zones are never written.
type node struct {
	*discrete
	parent  *node
	depth   int
	moves   []model.Move
	made    []change      // what the recording would show of the step
	signals []int64       // the values that a simultaneous step read
	set     []symbolic.Op // how the step set clocks
	fired   dbm.Zone      // right before it set them
	entered dbm.Zone

	// A union has members in place of a parent and a step. It says nothing of dead clocks.
	members []*node
	kept    bool // some union leads back to it
}

// stay returns the node of a step in which nothing happens, in a part of where n can wait.
func (n *node) stay(part dbm.Zone) *node {
	return &node{discrete: n.discrete, parent: n, depth: n.depth + 1, fired: part, entered: part}
}

// within returns the part of z in which a constraint holds, if there is any. It leaves z alone.
func within(z dbm.Zone, c dbm.Constraint) (_ dbm.Zone, ok bool) {
	if !z.Allows(c) {
		return z, false
	}
	if !z.Implies(c) {
		z = z.Clone()
		z.Constrain(c)
	}
	return z, true
}

// discrete is the locations and values of a state, with what follows from them. Nodes share it.
type discrete struct {
	replay.State          // without clocks
	key          string   // the same for the same locations and values
	words        []uint64 // the key, for the passed list
	view         []int64  // what the recording would show of it
	patient      bool     // time can pass
	bounds       dbm.LU
	faulty       []int // the enabled edges whose faults have been noted
}

// discreteOf returns the entry for some locations and values, or nil if no run can be in them:
// because an invariant rules them out, or because an invariant or a guard faults.
func (s *search) discreteOf(locations []int, values []int64) *discrete {
	const remembered = 1 << 16
	s.key = s.appendKey(s.key[:0], locations, values)
	d, known := s.discretes[string(s.key)]
	if !known {
		if len(s.discretes) == remembered {
			clear(s.discretes)
		}
		d = s.newDiscrete(locations, values)
		s.discretes[string(s.key)] = d
	}
	return d
}

// appendKey appends four bytes for each location and value, and fills the last word.
func (n *network) appendKey(key []byte, locations []int, values []int64) []byte {
	for _, l := range locations {
		key = binary.LittleEndian.AppendUint32(key, uint32(l))
	}
	for id := range n.net.Variables {
		if n.net.Variables[id].Role != model.Scratch {
			key = binary.LittleEndian.AppendUint32(key, uint32(values[id]))
		}
	}
	if len(key)%8 != 0 {
		key = binary.LittleEndian.AppendUint32(key, 0)
	}
	return key
}

func (s *search) newDiscrete(locations []int, values []int64) *discrete {
	s.probe.Load(locations, values, dbm.Everything(s.layout.Size))
	sound := false
	if s.probe.Stay(graph.Weakly) {
		s.probe.Enable(func() { sound = true })
	}
	if !sound {
		return nil
	}
	state := replay.State{Net: s.net, Locations: slices.Clone(locations), Values: slices.Clone(values[:len(s.net.Variables)])}
	d := &discrete{State: state, key: string(s.key), view: s.view(state), patient: s.probe.IsPatient(), bounds: s.boundsAt(locations, values)}
	for word := range slices.Chunk(s.key, 8) {
		d.words = append(d.words, binary.LittleEndian.Uint64(word))
	}
	if s.plain {
		all := slices.Repeat([]int64{exactly}, s.layout.Size)
		d.bounds = dbm.LU{Lower: all, Upper: all}
	}
	return d
}

// deadClocks yields the clocks that are set before they are next read.
func (d *discrete) deadClocks(yield func(int) bool) {
	for clock := 1; clock < len(d.bounds.Lower); clock++ {
		if d.bounds.Lower[clock] == dbm.Unread && d.bounds.Upper[clock] == dbm.Unread && !yield(clock) {
			return
		}
	}
}

// addPassed gives a state to the passed list, which numbers the new ones from 0.
func (s *search) addPassed(d *discrete, z dbm.Zone) passed.Result {
	return s.addWithin(d.bounds, d, z)
}

// addWithin is addPassed with other LU bounds.
func (s *search) addWithin(bounds dbm.LU, d *discrete, z dbm.Zone) passed.Result {
	s.packer.LU = bounds
	s.packed = s.packer.Pack(s.packed[:0], z)
	_, result := s.passed.Add(d.words, s.packed, passed.Origin{})
	return result
}

// live drops the items that have been subsumed, from a list with one for each state that was new.
func live[T any](list *passed.List, items []T) []T {
	kept := items[:0]
	for id, item := range items {
		if list.IsLive(passed.ID(id)) {
			kept = append(kept, item)
		}
	}
	clear(items[len(kept):])
	return kept
}
