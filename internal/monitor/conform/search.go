package conform

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// The search keeps all the states that explain the recording so far, and takes them from one
// recorded change to the next. In between, the network may make any number of hidden moves: those
// that change nothing recorded.
//
// Say that a door opens at 2s, that only the door is recorded, and that it needs a lock to have
// turned first. Up to 2s the search has a zone for "the lock is idle" and one for "it has turned,
// at some time". At 2s it keeps the steps, from either, that open the door and change nothing else
// that is recorded. If there are none, the recording does not conform.
//
// The invariant is that each point of each node's zone is reached by a real run that shows just the
// changes so far, and that each such run ends in a state that some node simulates.

// search follows one recording through one network.
type search struct {
	*network
	script
	ctx    context.Context
	memory int64

	generator *graph.Generator
	probe     *graph.Generator // looks at a discrete state while generator is in the middle of a step
	discretes map[string]*discrete
	packer    *dbm.Packer
	passed    *passed.List // of one stretch at a time

	// ahead has the nodes that explain just so many changes. A move can make several.
	ahead    map[int][]*node
	stride   int64   // the length of the next stretch
	furthest stretch // the last one that was explored
	fault    error   // the latest one that ended a run

	plain   bool // for tests: no LU bounds, no unions, and no stretch ends before the next change
	crowd   int
	kept    int // nodes
	calls   int
	stopped error

	// Memory that is used again from one step to the next.
	key    []byte
	packed dbm.Packed
	moves  []graph.Move
	barred []bool // for each enabled edge, whether the simultaneous step must do without it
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
	zone dbm.Zone
}

func newSearch(r *recording.Recording, net *model.Network, memory int64) (*search, error) {
	n, err := newNetwork(net, r)
	if err != nil {
		return nil, err
	}
	script, err := newScript(r, net, n.system.Ticks(recording.Seconds(1)))
	if err != nil {
		return nil, err
	}
	s := &search{
		network: n, script: script, memory: memory,
		discretes: map[string]*discrete{}, ahead: map[int][]*node{}, stride: n.grain, crowd: crowd,
	}
	s.packer = dbm.NewPacker(n.layout.Size, exactly)
	s.passed = passed.New(s.packer)
	s.generator = s.newGenerator()
	s.probe = s.newGenerator()
	if n.simultaneous() {
		s.generator.Skip = func(e *graph.Enabled) bool { return s.barred[e.Number] }
	}
	return s, nil
}

func (s *search) newGenerator() *graph.Generator {
	g := s.system.NewGenerator(s.layout, s.pulse)
	g.SplitFully = true // a failure quotes the clocks of each piece, so the pieces are part of its wording
	g.OnFault = func(err error) { s.fault = err }
	return g
}

// pulse is where the search is cancelled.
func (s *search) pulse() error {
	if s.stopped == nil {
		s.stopped = context.Cause(s.ctx)
	}
	return s.stopped
}

// goesOn counts a round of some loop, and reports whether the search may go on.
func (s *search) goesOn() bool {
	s.calls++
	if s.calls%256 == 1 {
		return s.pulse() == nil
	}
	return s.stopped == nil
}

// follow returns the end of a path that explains the whole recording, or nil.
func (s *search) follow() *node {
	s.start(s.signals, s.initial.Values)
	for explained := 0; len(s.ahead) > 0 && s.goesOn(); explained++ {
		seeds := s.ahead[explained]
		delete(s.ahead, explained)
		if len(seeds) == 0 {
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

// start adds the initial states, with each value of the hidden ones among some signals.
// Under simultaneous semantics those get their values only at a step.
func (s *search) start(signals []model.VarID, values []int64) {
	if len(signals) > 0 && !s.simultaneous() {
		id := signals[0]
		s.start(signals[1:], values)
		if s.columnOf(id) < 0 && s.goesOn() && s.fits(len(s.ahead[0])) {
			values = slices.Clone(values)
			values[id] = 1
			s.start(signals[1:], values)
		}
		return
	}
	d := s.discreteOf(s.initial.Locations, values)
	if d == nil {
		return
	}
	z, ok := s.admitted(d, dbm.Origin(s.layout.Size))
	if ok {
		s.ahead[0] = append(s.ahead[0], &node{discrete: d, depth: 1, entered: z})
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
		s.furthest = part
		if part.to == whole.to {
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
		part.waits = s.explore(seeds, part.to, limit)
		if len(part.waits) <= limit {
			break
		}
		s.stride = max((part.to-part.from)/4, s.grain)
	}
	if part.to < towards && len(part.waits) <= 4*len(seeds)+16 {
		s.stride = min(2*s.stride, graph.MaxTicks)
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
		z, ok := s.admitted(n.discrete, n.entered)
		if ok {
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
	s.passed.Reset()
	add := func(nodes []*node) {
		for _, n := range nodes {
			z, ok := s.wait(n, end)
			if !ok || !s.fits(len(waits)+n.depth) {
				continue
			}
			if s.addPassed(n.discrete, z).IsNew() {
				waits = append(waits, &waiting{n, z})
			}
		}
	}
	add(seeds)
	for i := 0; i < len(waits) && s.goesOn(); i++ {
		if len(waits) > limit {
			return waits
		}
		if s.passed.IsLive(passed.ID(i)) {
			add(s.hiddenSteps(waits[i], end))
		}
	}
	return live(s.passed, waits)
}

// fits stops the search if so many nodes, or the frames that replay them, would take too much memory.
func (s *search) fits(nodes int) bool {
	size := 400 + 24*(s.now+1)*(s.now+1) + 32*(len(s.net.Automata)+len(s.net.Variables))
	if int64(nodes+s.kept)*int64(size) > s.memory && s.stopped == nil {
		s.stopped = fmt.Errorf("the memory limit of %d MB ran out (record more of the model, or raise the limit)", s.memory>>20)
	}
	return s.stopped == nil
}

// hiddenSteps returns the steps that change nothing recorded. A simultaneous step at the very end of
// the stretch is left to those who take it, since an instant has only one.
func (s *search) hiddenSteps(w *waiting, end int64) []*node {
	if !s.simultaneous() {
		return s.interleave(w.node, w.zone, func(view []int64) bool { return slices.Equal(view, w.view) })
	}
	z, ok := within(w.zone, s.before(end))
	if !ok {
		return nil
	}
	return s.combine(w.node, z, demand{wanted: w.view, moves: true})
}

// pass returns the nodes with which w goes on from a time at which nothing is recorded.
func (s *search) pass(w *waiting, time int64) []*node {
	z, ok := within(w.zone, s.since(time))
	switch {
	case !ok:
		return nil
	case s.simultaneous():
		return s.combine(w.node, z, demand{wanted: w.view})
	}
	return []*node{w.stay(z)}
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
		d, excess := s.demandOf(n.view, changes)
		if excess >= 0 {
			return
		}
		for _, next := range s.combine(n, z, d) {
			advance(next, len(changes))
		}
		return
	}
	isRecorded := func(view []int64) bool {
		made := differences(n.view, view)
		return len(made) > 0 && begins(s.instant(explained, len(made)), made)
	}
	for _, next := range s.interleave(n, z, isRecorded) {
		advance(next, len(differences(n.view, next.view)))
	}
}
