package conform

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// maxTicks is above every time and every bound, and leaves room to add a few.
const maxTicks = 1 << 57

// system is a network with its times in whole ticks, which divide a nanosecond. Clock c of the
// network is clock c+1 of a zone, and the last clock of a zone is the time since the start.
type system struct {
	net      *model.Network
	tick     exact.Number
	grain    int64 // what all bounds are multiples of
	now      int   // the last clock
	signals  []model.VarID
	ceilings [][]dbm.LU // for each automaton and location
	fault    error            // the latest one that ended a run
}

func newSystem(net *model.Network, r *recording.Recording) (*system, error) {
	grid, err := net.Grid(nil, nil)
	if err != nil {
		return nil, err
	}
	s := &system{net: net, tick: exact.GCD(grid.Tick, recording.Seconds(1)), now: len(net.Clocks) + 1, signals: net.Signals()}
	longest := grid.Tick.Mul(exact.Int(slices.Max(append(grid.Ceilings, 1))))
	if longest.Add(recording.Seconds(r.End)).Quo(s.tick).Cmp(exact.Int(maxTicks)) >= 0 {
		return nil, errors.New("the recording or a bound of the model is too long to be counted in exact steps; use shorter times, in whole nanoseconds")
	}
	s.grain = s.ticks(grid.Tick)
	s.findCeilings()
	return s, nil
}

// ticks rounds down to maxTicks, which only the value that a clock is set to can pass.
func (s *system) ticks(t exact.Number) int64 {
	ticks, _ := exact.Max(exact.Min(t.Quo(s.tick), exact.Int(maxTicks)), exact.Int(-maxTicks)).Int64()
	return ticks
}

func (s *system) format(ticks int64) string {
	durations := model.Network{Durations: true}
	return durations.FormatTime(exact.Int(ticks).Mul(s.tick))
}

// until, before and since are constraints on the time since the start.
func (s *system) until(t int64) dbm.Constraint  { return dbm.Constraint{I: s.now, Bound: dbm.AtMost(t)} }
func (s *system) before(t int64) dbm.Constraint { return s.until(t).Strict() }
func (s *system) since(t int64) dbm.Constraint  { return s.before(t).Negated() }

// place is the locations and values of a state, with all that follows from them.
type place struct {
	replay.State // without clocks
	key          string
	view         []int64
	invariants   [][]dbm.Constraint // for each automaton
	offers       []*offer
	urgency      model.Urgency // the highest, and at least Urgent if an urgent channel is ready
	ceilings     dbm.LU
}

// offer is one clause of a transition's guard, whose condition on locations and values holds.
type offer struct {
	replay.Offer
	guard  []dbm.Constraint
	effect *effect // worked out when it is first needed, and only under simultaneous semantics
}

func keyOf(state replay.State) string {
	key := make([]byte, 0, 2*(len(state.Locations)+len(state.Values)))
	for _, l := range state.Locations {
		key = binary.AppendVarint(key, int64(l))
	}
	for id, value := range state.Values {
		if state.Net.Variables[id].Role != model.Scratch {
			key = binary.AppendVarint(key, value)
		}
	}
	return string(key)
}

// newPlace returns nil if an invariant rules the state out, or if it faults.
func (s *system) newPlace(state replay.State) *place {
	p := &place{State: state, invariants: make([][]dbm.Constraint, len(state.Locations)), ceilings: s.ceilingsAt(state.Locations)}
	r := reader{system: s, Machine: model.Machine{Net: s.net, Locations: state.Locations, Values: state.Values}}
	for a := range state.Locations {
		l := state.Location(a)
		if !r.holds(l.Invariant.If) {
			return nil
		}
		for _, limit := range l.Invariant.Limits {
			if r.holds(limit.When) {
				p.invariants[a] = append(p.invariants[a], r.constraint(limit.Comparison))
			}
		}
		p.urgency = max(p.urgency, l.Urgency)
	}
	for a := range state.Locations {
		p.offers = append(p.offers, r.offers(a, p.urgency == model.Committed && state.Location(a).Urgency != model.Committed)...)
	}
	if r.failed {
		return nil
	}
	if slices.ContainsFunc(p.offers, p.isUrgent) {
		p.urgency = max(p.urgency, model.Urgent)
	}
	return p
}

func (p *place) isUrgent(o *offer) bool {
	if o.Direction != model.Send || !p.Net.Channels[o.Channel].Urgent {
		return false
	}
	return p.Net.Channels[o.Channel].Kind == model.Broadcast || slices.ContainsFunc(p.offers, o.reaches)
}

// reaches reports whether another offer could receive what o sends.
func (o *offer) reaches(other *offer) bool {
	return o.Direction == model.Send && other.Direction == model.Receive && other.Channel == o.Channel && other.Automaton != o.Automaton
}

// reader evaluates in one discrete state, and remembers whether anything faulted.
type reader struct {
	*system
	model.Machine
	failed bool
}

func (r *reader) note(err error) {
	if err != nil {
		r.failed, r.fault = true, err
	}
}

func (r *reader) holds(e model.Expr) bool {
	value, err := r.Eval(e)
	r.note(err)
	return value != 0 && err == nil
}

func (r *reader) constraint(c model.Comparison) dbm.Constraint {
	length, err := r.Length(c.Bound)
	r.note(err)
	upper := dbm.Constraint{I: int(c.Clock) + 1, J: int(c.Minus) + 1, Bound: dbm.AtMost(r.ticks(length))}
	if c.Op == model.Less || c.Op == model.AtLeast {
		upper = upper.Strict()
	}
	if c.Op.IsUpper() {
		return upper
	}
	return upper.Negated()
}

// offers lists what an automaton could do. One that is held back can only synchronise.
func (r *reader) offers(a int, heldBack bool) (all []*offer) {
	for i, t := range r.net.Automata[a].Transitions {
		if t.From != r.Locations[a] || heldBack && t.Sync.Direction == model.Internal {
			continue
		}
		for _, clause := range t.Guard {
			if !r.holds(clause.If) {
				continue
			}
			o := &offer{Offer: replay.Offer{Move: model.Move{Automaton: a, Transition: i}, Direction: t.Sync.Direction, Channel: t.Sync.First}}
			if t.Sync.Offset != nil {
				offset, err := r.Eval(t.Sync.Offset)
				r.note(err)
				o.Channel += int(offset)
			}
			for _, c := range clause.Clocks {
				o.guard = append(o.guard, r.constraint(c))
			}
			all = append(all, o)
		}
	}
	return all
}

// effect is what statements write.
type effect struct {
	values []assignment[model.VarID]
	clocks []assignment[int] // of a zone, in ticks
	faults bool
}

type assignment[Target comparable] struct {
	target Target
	value  int64
}

// assign keeps only the last assignment to each target.
func assign[Target comparable](all []assignment[Target], target Target, value int64) []assignment[Target] {
	all = slices.DeleteFunc(all, func(a assignment[Target]) bool { return a.target == target })
	return append(all, assignment[Target]{target, value})
}

// execute runs the statements of some offers, one after the other, on a copy of a place's values.
func (s *system) execute(p *place, offers ...*offer) *effect {
	e := &effect{}
	m := model.Machine{Net: s.net, Locations: p.Locations, Values: slices.Clone(p.Values)}
	m.OnSetClock = func(id model.ClockID, to exact.Number) { e.clocks = assign(e.clocks, int(id)+1, s.ticks(to)) }
	m.OnAssign = func(id model.VarID) {
		if s.net.Variables[id].Role != model.Scratch {
			e.values = assign(e.values, id, m.Values[id])
		}
	}
	for _, o := range offers {
		if _, err := m.Eval(p.Transition(o.Move).Do); err != nil {
			s.fault, e.faults = err, true
			break
		}
	}
	return e
}
