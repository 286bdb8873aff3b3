package passed

import "math/bits"

// index is a hash table of numbers whose keys are kept elsewhere.
// Its shards grow one at a time, so that none of its growth takes long or doubles its memory.
type index struct {
	shards [1 << shardBits]shard
	bytes  int64
}

const shardBits = 6

type shard struct {
	slots []slot
	count int
}

type slot struct {
	hash uint32
	id   int32 // plus 1, or 0 if the slot is free
}

func hashOf(seed uint64, words []uint64) uint32 {
	const odd = 0x9e3779b97f4a7c15
	for _, word := range words {
		high, low := bits.Mul64(seed^word^odd, odd)
		seed = high ^ low
	}
	return uint32(seed * odd >> 32)
}

// intern returns the number that matches, or else adds a fresh one and returns that.
func (all *index) intern(hash uint32, fresh int32, matches func(int32) bool) int32 {
	x := &all.shards[hash>>(32-shardBits)]
	if size := len(x.slots); 4*x.count >= 3*size {
		x.grow()
		all.bytes += 8 * int64(len(x.slots)-size)
	}
	mask := uint32(len(x.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		s := &x.slots[i]
		if s.id == 0 {
			*s = slot{hash, fresh + 1}
			x.count++
			return fresh
		}
		if s.hash == hash && matches(s.id-1) {
			return s.id - 1
		}
	}
}

// reset empties the table. It keeps only small shards, so that the next reset is cheap too.
func (all *index) reset() {
	const small = 32
	for i := range all.shards {
		x := &all.shards[i]
		if x.count == 0 {
			continue
		}
		if len(x.slots) > small {
			all.bytes -= 8 * int64(len(x.slots))
			x.slots = nil
		}
		clear(x.slots)
		x.count = 0
	}
}

func (x *shard) grow() {
	old := x.slots
	x.slots = make([]slot, max(2*len(old), 8))
	mask := uint32(len(x.slots) - 1)
	for _, s := range old {
		if s.id == 0 {
			continue
		}
		i := s.hash & mask
		for x.slots[i].id != 0 {
			i = (i + 1) & mask
		}
		x.slots[i] = s
	}
}
