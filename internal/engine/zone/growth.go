package zone

import (
	"cmp"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/symmetry"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/passed"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
)

// A search that gives up says what grew. It loads a sample of the states that it has stored, and
// counts for each part of a state, such as the variable term of all nodes, how many different values
// that part has among them. The value of a clock is its row of the zone, and its lower bound.

const (
	largestSample = 2000
	sampleWork    = 20_000_000 // in entries of zones
)

// noteGrowth describes the largest of the searches under way, the first time that a budget runs out.
func (e *Engine) noteGrowth() {
	if e.growth != nil || len(e.active) == 0 || e.options.Effort > 0 {
		return
	}
	w := slices.MaxFunc(e.active, func(a, b *walk) int { return cmp.Compare(a.passed.Len(), b.passed.Len()) })
	if w.passed.Len() == 0 {
		return
	}
	e.growth = &engine.Exhausted{Zones: w.passed.Live(), Discrete: int(w.passed.Keys())}
	e.growth.Values, e.growth.Clocks = w.variedParts()
	if !e.options.NoSymmetry && !e.options.Plain {
		groups := w.system.abstraction.Groups()
		e.growth.Exchanged = symmetry.Exchanged(e.net, groups)
		e.growth.Obstacles = e.symmetries.Obstacles(groups, w.system.product.Options.Observed())
	}
}

func (w *walk) variedParts() (values, clocks []engine.Part) {
	net, size := w.system.network.Net, w.system.size()
	slotParts, clockParts := w.system.slotParts(), w.system.clockParts()
	var ofValues, ofClocks census
	reader := w.system.newWorker(func() error { return nil })
	sample := min(max(sampleWork/(size*size), 2), largestSample)
	for id := passed.ID(0); int32(id) < w.passed.Len(); id += passed.ID(int(w.passed.Len())/sample + 1) {
		reader.abstractor.Load(w.passed.State(id))
		state := &reader.network.State
		for a, location := range state.Locations {
			ofValues.add(engine.Part{Kind: engine.Locations, Name: cmp.Or(net.Automata[a].Template, net.Automata[a].Name)}, int64(location))
		}
		for _, s := range slotParts {
			ofValues.add(s.Part, state.Values[s.index])
		}
		for _, c := range clockParts {
			ofClocks.add(c.Part, fingerprint(state, c.index))
		}
		ofValues.endState()
		ofClocks.endState()
	}
	return ofValues.ranking(), ofClocks.ranking()
}

// member is a slot or a clock of a symbolic state, and the part that it belongs to.
type member struct {
	engine.Part
	index int
}

func (s *system) slotParts() (all []member) {
	net := s.network.Net
	for id, v := range net.Variables {
		if v.Role == model.Stored && !v.Hidden {
			all = append(all, member{engine.Part{Name: net.DeclaredName(v.Decl)}, id})
		}
	}
	for link, slot := range net.Slots {
		for _, id := range append(slices.Concat(slot.Fields...), slot.Kind) {
			all = append(all, member{engine.Part{Kind: engine.Messages, Name: link.Network}, int(id)})
		}
	}
	for _, t := range s.product.Testers() {
		all = append(all, member{engine.Part{Kind: engine.Formula}, t.Slot})
	}
	return all
}

func (s *system) clockParts() (all []member) {
	net := s.network.Net
	for id, c := range net.Clocks {
		if !c.Hidden {
			all = append(all, member{engine.Part{Name: net.DeclaredName(c)}, id + 1})
		}
	}
	for link, slot := range net.Slots {
		all = append(all, member{engine.Part{Kind: engine.Messages, Name: link.Network}, int(slot.Clock) + 1})
	}
	for _, t := range s.product.Testers() {
		if t.Clock != 0 {
			all = append(all, member{engine.Part{Kind: engine.Formula, Bound: t.Bound}, t.Clock})
		}
	}
	return all
}

// fingerprint sums up what a zone says of a clock. Of one that is dead it says nothing.
func fingerprint(s *symbolic.State, clock int) (sum int64) {
	sum = int64(s.Zone.At(0, clock))
	for other := range s.Zone.Size() {
		if bound := s.Zone.At(clock, other); bound != dbm.Infinity && other != clock {
			sum = (sum*prime+int64(other))*prime + int64(bound)
		}
	}
	return sum
}

const prime = 1_000_003

// census counts the different values of some parts.
type census struct {
	parts   []engine.Part
	current map[engine.Part]int64 // a hash of the part in the state that is being read
	seen    map[engine.Part]map[int64]bool
}

func (c *census) add(part engine.Part, value int64) {
	if c.seen == nil {
		c.current = map[engine.Part]int64{}
		c.seen = map[engine.Part]map[int64]bool{}
	}
	if c.seen[part] == nil {
		c.parts = append(c.parts, part)
		c.seen[part] = map[int64]bool{}
	}
	c.current[part] = c.current[part]*prime + value
}

func (c *census) endState() {
	for part, hash := range c.current {
		c.seen[part][hash] = true
	}
	clear(c.current)
}

// ranking leaves out the parts that have far fewer values than the first.
func (c *census) ranking() []engine.Part {
	slices.SortStableFunc(c.parts, func(a, b engine.Part) int { return len(c.seen[b]) - len(c.seen[a]) })
	most := 0
	if len(c.parts) > 0 {
		most = len(c.seen[c.parts[0]])
	}
	return slices.DeleteFunc(c.parts, func(p engine.Part) bool { return len(c.seen[p]) < max(most/10, 2) })
}
