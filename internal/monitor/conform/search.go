package conform

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// search follows one recording through one network.
type search struct {
	*system
	script
	ctx    context.Context
	memory int64
	places map[string]*place

	// ahead has the nodes that explain just so many changes. A move can make several.
	ahead    map[int][]*node
	stride   int64   // the length of the next stretch
	furthest stretch // the last one that was explored

	plain   bool // for tests: no ceilings, no unions, and no stretch ends before the next change
	crowd   int
	kept    int // nodes
	calls   int
	stopped error
}

// stretch is a time in which nothing recorded changes, with all that can happen unseen in it.
type stretch struct {
	explained int // changes before it
	from, to  int64
	waits     []*waiting
}

// waiting is a node with the zone in which it can take its next step.
type waiting struct {
	*node
	zone    dbm.Zone
	covered bool
}

func newSearch(r *recording.Recording, net *model.Network, memory int64) (*search, error) {
	system, err := newSystem(net, r)
	if err != nil {
		return nil, err
	}
	script, err := newScript(r, net, system.ticks(recording.Seconds(1)))
	return &search{
		system: system, script: script, memory: memory,
		places: map[string]*place{}, ahead: map[int][]*node{}, stride: system.grain, crowd: crowd,
	}, err
}

// goesOn is where the search is cancelled.
func (s *search) goesOn() bool {
	if s.calls%256 == 0 && s.stopped == nil {
		s.stopped = context.Cause(s.ctx)
	}
	s.calls++
	return s.stopped == nil
}

// follow returns the end of a path that explains the whole recording, or nil.
func (s *search) follow() *node {
	s.start(0, nil)
	for explained := 0; len(s.ahead) > 0 && s.goesOn(); explained++ {
		seeds := s.ahead[explained]
		if delete(s.ahead, explained); len(seeds) == 0 {
			continue
		}
		from, to := int64(0), s.end
		if explained > 0 {
			from = s.changes[explained-1].time
		}
		if explained < len(s.changes) {
			to = s.changes[explained].time
		}
		if last := s.cross(stretch{explained: explained, from: from, to: to}, seeds); last != nil {
			return last
		}
	}
	return nil
}

// start adds the initial states, with each value of the hidden signals from one on.
func (s *search) start(signal int, values []assignment[model.VarID]) {
	if signal < len(s.signals) && !s.simultaneous() {
		s.start(signal+1, values)
		if id := s.signals[signal]; s.columnOf(id) < 0 && s.goesOn() && s.fits(len(s.ahead[0])) {
			s.start(signal+1, append(slices.Clip(values), assignment[model.VarID]{id, 1}))
		}
		return
	}
	if n := s.enter(&node{place: &place{State: s.initial}}, dbm.Origin(s.now+1), nil, &effect{values: values}, strictly); n != nil {
		n.parent = nil
		s.ahead[0] = append(s.ahead[0], n)
	}
}

// cross follows the time up to the next change, and then that change. After the last, it returns a
// node at the end of the recording, if there is one.
//
// Hidden moves that repeat would fill a long silence with zones that differ only in when they were
// reached. So it is cut into stretches, at whose ends those fall together again.
func (s *search) cross(whole stretch, seeds []*node) *node {
	if whole.explained == len(s.changes) && whole.from == whole.to {
		return s.endAmong(whole, seeds)
	}
	for part := whole; len(seeds) > 0 && s.goesOn(); part.from = part.to {
		part = s.exploreSome(part, whole.to, s.merge(seeds))
		if s.furthest = part; part.to == whole.to {
			return s.arrive(part)
		}
		seeds = nil
		for _, w := range part.waits {
			seeds = append(seeds, s.pass(w, part.to)...)
		}
	}
	return nil
}

// exploreSome explores from the start of a stretch towards a time, as far as keeps the zones in
// proportion to the seeds.
func (s *search) exploreSome(part stretch, towards int64, seeds []*node) stretch {
	for {
		part.to = min(part.from+s.stride, towards)
		limit := 16*len(seeds) + 128
		if s.plain {
			part.to = towards
		}
		if s.plain || part.to-part.from <= s.grain {
			limit = math.MaxInt
		}
		if part.waits = s.explore(seeds, part.to, limit); len(part.waits) <= limit {
			break
		}
		s.stride = max((part.to-part.from)/4, s.grain)
	}
	if part.to < towards && len(part.waits) <= 4*len(seeds)+16 {
		s.stride = min(2*s.stride, maxTicks)
	}
	return part
}

// arrive takes the change that ends a stretch. If there is none, it returns a node at the end.
func (s *search) arrive(part stretch) *node {
	for _, w := range part.waits {
		switch z, ok := within(w.zone, s.since(part.to)); {
		case ok && part.explained == len(s.changes):
			return w.stay(z)
		case ok && s.goesOn():
			s.takeChange(w.node, z, part.explained)
		}
	}
	return nil
}

// endAmong returns a node in which a run can stop at once.
func (s *search) endAmong(last stretch, seeds []*node) *node {
	s.furthest = last
	for _, n := range seeds {
		if z, ok := within(n.entered, n.bounds(strictly)...); ok {
			end := *n
			end.entered = z
			return &end
		}
	}
	return nil
}

// explore returns the largest zones of all that can happen unseen up to a time. It gives up once it
// has found more than a limit, and returns them all.
func (s *search) explore(seeds []*node, end int64, limit int) (waits []*waiting) {
	byPlace := map[string][]*waiting{}
	add := func(n *node) {
		z, ok := s.wait(n, end)
		if ok && s.fits(len(waits)+n.depth) && s.isNew(byPlace, n, z) {
			w := &waiting{node: n, zone: z}
			waits, byPlace[n.key] = append(waits, w), append(byPlace[n.key], w)
		}
	}
	for _, n := range seeds {
		add(n)
	}
	for i := 0; i < len(waits) && s.goesOn(); i++ {
		if len(waits) > limit {
			return waits
		}
		if !waits[i].covered {
			s.hiddenSteps(waits[i], end, add)
		}
	}
	return slices.DeleteFunc(waits, func(w *waiting) bool { return w.covered })
}

// isNew reports whether no stored zone covers z, and then drops those that z covers.
func (s *search) isNew(byPlace map[string][]*waiting, n *node, z dbm.Zone) bool {
	ceilings := n.ceilings
	if s.plain {
		all := slices.Repeat([]int64{exactly}, s.now+1)
		all[0], ceilings = 0, dbm.LU{Lower: all, Upper: all}
	}
	if slices.ContainsFunc(byPlace[n.key], func(w *waiting) bool { return covers(w.zone, z, ceilings) }) {
		return false
	}
	byPlace[n.key] = slices.DeleteFunc(byPlace[n.key], func(w *waiting) bool {
		w.covered = covers(z, w.zone, ceilings)
		return w.covered
	})
	return true
}

// fits stops the search if so many nodes, or the frames that replay them, would take too much memory.
func (s *search) fits(nodes int) bool {
	size := 400 + 24*(s.now+1)*(s.now+1) + 32*(len(s.net.Automata)+len(s.net.Variables))
	if int64(nodes+s.kept)*int64(size) > s.memory && s.stopped == nil {
		s.stopped = fmt.Errorf("the memory limit of %d MB ran out (record more of the model, or raise the limit)", s.memory>>20)
	}
	return s.stopped == nil
}

// hiddenSteps yields the steps that change nothing recorded. A simultaneous step at the very end of
// the stretch is left to those who take it, since an instant has only one.
func (s *search) hiddenSteps(w *waiting, end int64, yield func(*node)) {
	if !s.simultaneous() {
		s.interleave(w.node, w.zone, func(next *node) {
			if slices.Equal(next.view, w.view) {
				yield(next)
			}
		})
	} else if z, ok := within(w.zone, s.before(end)); ok {
		s.combine(w.node, z, demand{wanted: w.view}, func(next *node) {
			if len(next.moves) > 0 {
				yield(next)
			}
		})
	}
}

// pass returns the nodes with which w goes on from a time at which nothing is recorded.
func (s *search) pass(w *waiting, time int64) (seeds []*node) {
	switch z, ok := within(w.zone, s.since(time)); {
	case ok && s.simultaneous():
		s.combine(w.node, z, demand{wanted: w.view}, func(next *node) { seeds = append(seeds, next) })
	case ok:
		seeds = append(seeds, w.stay(z))
	}
	return seeds
}

// takeChange finds the steps, in a zone at the time of the next change, that make it.
func (s *search) takeChange(n *node, z dbm.Zone, explained int) {
	advance := func(next *node, changes int) {
		if s.fits(len(s.ahead[explained+changes])) {
			s.ahead[explained+changes] = append(s.ahead[explained+changes], next)
		}
	}
	if s.simultaneous() {
		changes := s.instant(explained, math.MaxInt)
		if d, excess := s.demandOf(n.view, changes); excess < 0 {
			s.combine(n, z, d, func(next *node) { advance(next, len(changes)) })
		}
		return
	}
	s.interleave(n, z, func(next *node) {
		if made := differences(n.view, next.view); len(made) > 0 && begins(s.instant(explained, len(made)), made) {
			advance(next, len(made))
		}
	})
}
