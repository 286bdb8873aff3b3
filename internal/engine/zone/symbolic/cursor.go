package symbolic

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
)

// Cursor holds one symbolic state, and walks the edges that leave it by backtracking.
//
// A method that takes a function `then` calls it once for each way in which it can succeed, with
// the cursor changed to match. Any method may leave the cursor changed, so whoever tries several
// things in turn calls save before each and restore after it.
type Cursor struct {
	*System

	// Narrow allows one move or synchronisation in a simultaneous step, which leaves out some runs.
	Narrow bool
	// Lazy allows only the steps in which an automaton that blocks time takes part.
	Lazy bool

	lenient bool // see Spec.Lenient
	jammed  bool // the state is known to be a deadlock

	discrete
	zone dbm.Zone

	// The zone and the discrete state are copied when they are first written after a save.
	zones                []dbm.Zone
	discretes            []discrete
	zoneAt, discreteAt   int
	ownZone, ownDiscrete bool

	trail    []Op             // what the edge has done so far
	scratch  []dbm.Constraint // backs the lists of constraints that are in use
	deferred []dbm.Constraint // must hold when the coming delay ends
	step
	reader

	machine model.Machine
	sets    []clockSet    // by the statements that ran last
	written []model.VarID // likewise, under simultaneous semantics
	faulted bool          // an expression has met a fault that is yet to be reported

	packer  *dbm.Packer
	sorters []*sorter
	helper  *Cursor // for questions that come up in the middle of an edge

	visit func(Ending) bool
	pulse Pulse
	work  int
	done  bool
	err   error
}

type discrete struct {
	locations []int
	values    []int64
}

type clockSet struct {
	clock int
	ticks int64
}

// Ending is how an edge ends.
type Ending int

// The endings of an edge.
const (
	Arrived Ending = iota // in a state
	Stopped               // as Spec.Stop asks
	Faulted               // in a fault
)

// Pulse is called every so often while a cursor works. An error ends the work.
type Pulse func() error

// NewCursor returns a cursor that holds no state yet.
func (s *System) NewCursor(pulse Pulse) *Cursor {
	c := &Cursor{System: s, pulse: pulse, lenient: s.Lenient, packer: dbm.NewPacker(s.size, s.ceilings.highest)}
	c.zones, c.discretes = []dbm.Zone{dbm.Origin(s.size)}, []discrete{s.newDiscrete()}
	c.moving, c.elders = make([]int, len(s.automata)), slices.Repeat([]int{-1}, len(s.automata))
	c.sorters = s.newSorters()
	c.machine = model.Machine{Net: s.Net}
	c.machine.OnSetClock = func(id model.ClockID, to exact.Number) {
		set := clockSet{clock: int(id) + 1}
		if to.Sign() != 0 {
			set.ticks = s.Grid.Ticks(to)
		}
		c.sets = append(c.sets, set)
	}
	if !s.interleaved {
		c.machine.OnAssign = func(id model.VarID) { c.written = append(c.written, id) }
	}
	return c
}

func (s *System) newDiscrete() discrete {
	return discrete{make([]int, len(s.automata)), make([]int64, len(s.initial))}
}

func (d discrete) copy(from discrete) {
	copy(d.locations, from.locations)
	copy(d.values, from.values)
}

// rewind forgets the edge, and leaves the state to be filled in.
func (c *Cursor) rewind() {
	c.restore(savepoint{})
	c.written = c.written[:0]
	c.ownZone, c.ownDiscrete, c.faulted, c.resumed, c.done = true, true, false, false, c.err != nil
}

// Start visits the edges that lead to the initial states, until visit returns false.
func (c *Cursor) Start(visit func(Ending) bool) error {
	c.rewind()
	c.zone.Copy(dbm.Origin(c.size))
	copy(c.values, c.initial)
	for a := range c.locations {
		c.locations[a] = c.Net.Automata[a].Initial
	}
	for _, id := range c.signals {
		c.values[id] = unknown
	}
	c.visit = visit
	if c.interleaved {
		c.choose(c.signals, c.arrive)
	} else {
		c.classify(c.beginSimultaneous)
	}
	return c.err
}

// Successors visits the edges that leave the state, always in the same order, until visit returns
// false. During a visit the cursor holds the edge and the state that it leads to.
func (c *Cursor) Successors(visit func(Ending) bool) error {
	c.visit, c.resumed = visit, c.values[c.halfway] != 0
	c.findTwins()
	switch c.write(c.halfway, 0); {
	case c.resumed && c.interleaved:
		c.look()
	case c.resumed:
		c.beginDelay()
	case c.interleaved:
		c.try(func() { c.mayHalt(func() { c.emit(Arrived) }) })
		c.interleave()
	default:
		c.try(func() { c.mayHalt(c.coincide) })
		c.coincide()
	}
	return c.err
}

// pause ends the edge between its two letters, or else goes on.
func (c *Cursor) pause(rest func()) {
	if !c.halved {
		rest()
		return
	}
	c.write(c.halfway, 1)
	c.emit(Arrived)
}

func (c *Cursor) emit(ending Ending) {
	if c.running() && !c.visit(ending) {
		c.done = true
	}
}

// reportFault ends the edge if an expression has met a fault.
func (c *Cursor) reportFault() bool {
	faulted := c.faulted
	if faulted {
		c.faulted = false
		c.emit(Faulted)
	}
	return faulted
}

// workPerPulse is in entries of a zone, and comes to a millisecond or so.
const workPerPulse = 1 << 17

// running counts a piece of work, and reports whether to go on.
func (c *Cursor) running() bool {
	if c.work += c.size*c.size + len(c.values) + 256; c.work > workPerPulse && c.err == nil {
		c.work = 0
		c.fail(c.pulse())
	}
	return !c.done
}

func (c *Cursor) fail(err error) {
	if err != nil {
		c.err, c.done = err, true
	}
}

type savepoint struct{ zoneAt, discreteAt, trail, scratch, deferred int32 }

func (c *Cursor) save() savepoint {
	c.ownZone, c.ownDiscrete = false, false
	return savepoint{int32(c.zoneAt), int32(c.discreteAt), int32(len(c.trail)), int32(len(c.scratch)), int32(len(c.deferred))}
}

func (c *Cursor) restore(to savepoint) {
	c.zoneAt, c.discreteAt, c.ownZone, c.ownDiscrete = int(to.zoneAt), int(to.discreteAt), false, false
	c.zone, c.discrete = c.zones[c.zoneAt], c.discretes[c.discreteAt]
	c.trail, c.scratch, c.deferred = c.trail[:to.trail], c.scratch[:to.scratch], c.deferred[:to.deferred]
}

// try runs f and undoes what it did.
func (c *Cursor) try(f func()) {
	before := c.save()
	f()
	c.restore(before)
}

// nextZone moves on to a zone that may be written, and returns the one before.
func (c *Cursor) nextZone() (old dbm.Zone) {
	if c.zoneAt++; c.zoneAt == len(c.zones) {
		c.zones = append(c.zones, c.zone.Clone())
	}
	old, c.zone, c.ownZone = c.zone, c.zones[c.zoneAt], true
	return old
}

func (c *Cursor) editZone() dbm.Zone {
	if !c.ownZone {
		old := c.nextZone()
		c.zone.Copy(old)
	}
	return c.zone
}

// nextDiscrete moves on to a copy of the discrete state, and returns the one before.
func (c *Cursor) nextDiscrete() (old discrete) {
	if c.discreteAt++; c.discreteAt == len(c.discretes) {
		c.discretes = append(c.discretes, c.newDiscrete())
	}
	old, c.discrete, c.ownDiscrete = c.discrete, c.discretes[c.discreteAt], true
	c.copy(old)
	return old
}

func (c *Cursor) editDiscrete() {
	if !c.ownDiscrete {
		c.nextDiscrete()
	}
}

func (c *Cursor) write(slot int, value int64) {
	if c.values[slot] != value {
		c.editDiscrete()
		c.values[slot] = value
	}
}

// choose gives a value to each of these signals that has none yet.
func (c *Cursor) choose(signals []model.VarID, then func()) {
	for i, id := range signals {
		if c.values[id] != unknown {
			continue
		}
		for value := int64(0); value <= 1 && c.running(); value++ {
			before := c.save()
			c.write(int(id), value)
			c.choose(signals[i+1:], then)
			c.restore(before)
		}
		return
	}
	then()
}
