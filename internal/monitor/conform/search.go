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
	ahead     map[int][]*node
	explained int     // how many changes the search has got past
	followed  int64   // the end of the recording, when the search last got there
	stride    int64   // the length of the next stretch
	furthest  stretch // the last one that was explored
	fault     error   // the latest one that ended a run

	started bool
	// isHidden says which interleaved steps explore takes. It is showsNothing, except in a look ahead.
	isHidden func(made []change) bool

	plain   bool // for tests: no LU bounds, no unions, and no stretch ends before the next change
	crowd   int
	kept    int // nodes
	calls   int
	stopped error

	// Memory that is used again from one step to the next.
	key    []byte
	packed dbm.Packed
	made   []change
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

func newSearch(r *recording.Recording, n *network, memory int64) (*search, error) {
	script, err := newScript(r, n)
	if err != nil {
		return nil, err
	}
	s := &search{
		network: n, script: script, memory: memory, isHidden: showsNothing,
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

// follow returns the ends of the paths that explain the whole recording. If there are any, it can be
// called again when the script has been extended, and goes on from them.
func (s *search) follow() (ends []*node) {
	if !s.started {
		s.start(s.signals, s.initial.Values)
		s.started = true
	}
	for ; len(s.ahead) > 0 && s.goesOn(); s.explained++ {
		seeds := s.ahead[s.explained]
		delete(s.ahead, s.explained)
		if len(seeds) == 0 {
			continue
		}
		whole := stretch{explained: s.explained, from: s.followed, to: s.end}
		if s.explained > 0 {
			whole.from = max(whole.from, s.changes[s.explained-1].time)
		}
		if s.explained < len(s.changes) {
			whole.to = s.changes[s.explained].time
		}
		ends = s.cross(whole, seeds)
		if len(ends) > 0 {
			s.ahead[s.explained] = ends
			s.followed = s.end
			break
		}
	}
	return ends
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

// cross follows the time up to the next change, and then that change. After the last, it returns the
// nodes at the end of the recording.
//
// Hidden moves that repeat would fill a long silence with zones that differ only in when they were
// reached. So it is cut into stretches, at whose ends those fall together again.
func (s *search) cross(whole stretch, seeds []*node) []*node {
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

// arrive takes the change that ends a stretch. If there is none, it returns the nodes at the end.
func (s *search) arrive(part stretch) (ends []*node) {
	for _, w := range part.waits {
		switch z, ok := within(w.zone, s.since(part.to)); {
		case ok && part.explained == len(s.changes):
			ends = append(ends, w.stay(z))
		case ok && s.goesOn():
			s.takeChange(w.node, z, part.explained)
		}
	}
	return ends
}

// endAmong returns the nodes in which a run can stop at once.
func (s *search) endAmong(last stretch, seeds []*node) (ends []*node) {
	s.furthest = last
	for _, n := range seeds {
		z, ok := s.admitted(n.discrete, n.entered)
		if ok {
			end := *n
			end.entered = z
			ends = append(ends, &end)
		}
	}
	return ends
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

func showsNothing(made []change) bool { return len(made) == 0 }

// hiddenSteps returns the steps that change nothing recorded. A simultaneous step at the very end of
// the stretch is left to those who take it, since an instant has only one.
func (s *search) hiddenSteps(w *waiting, end int64) []*node {
	if !s.simultaneous() {
		return s.interleave(w.node, w.zone, s.isHidden)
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

// takeChange takes the steps, in a zone at the time of the next change, that make it.
func (s *search) takeChange(n *node, z dbm.Zone, explained int) {
	for _, next := range s.stepsMaking(n, z, explained) {
		after := explained + len(next.made)
		if s.simultaneous() {
			after = explained + len(s.instant(explained, math.MaxInt))
		}
		if s.fits(len(s.ahead[after])) {
			s.ahead[after] = append(s.ahead[after], next)
		}
	}
}

// stepsMaking returns the steps from a zone that make the change after so many, at whatever time.
func (s *search) stepsMaking(n *node, z dbm.Zone, explained int) []*node {
	if !s.simultaneous() {
		return s.interleave(n, z, func(made []change) bool { return len(made) > 0 && begins(s.instant(explained, len(made)), made) })
	}
	d, excess := s.demandOf(n.view, s.instant(explained, math.MaxInt))
	if excess >= 0 {
		return nil
	}
	return s.combine(n, z, d)
}
