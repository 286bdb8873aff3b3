package conform

import (
	"errors"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
	"github.com/gotatest/go-tatest/internal/engine/zone/lu"
	"github.com/gotatest/go-tatest/internal/engine/zone/symbolic"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
)

// network is a network compiled for the zone engine's successor generator, in ticks that divide a
// nanosecond. Its zones have one more clock, the time since the start. It never changes.
//
// The zones stay exact, and keep differences of clocks as they are: the recording bounds the time,
// so nothing needs to be extrapolated. LU bounds serve only to tell when one zone subsumes another.
type network struct {
	net        *model.Network
	system     *graph.System
	layout     symbolic.Layout
	unit       time.Duration // how long the model's time 1 is
	tick       exact.Number
	nanosecond int64 // in ticks
	longest    int64 // of the bounds, in ticks
	grain      int64 // what all bounds are multiples of, in ticks
	now        int   // the clock that has the time since the start
	signals    []model.VarID

	bounds    [][]lu.List      // by automaton and location
	constants []dbm.Constraint // the comparisons of one clock with a constant, each once
	lasting   lu.List          // those that apply in every state
}

// exactly is the LU bound of a clock whose every value matters.
const exactly = 2 * graph.MaxTicks

var errTooLong = errors.New("the recording or a bound of the model is too long to be counted in exact steps; use shorter times, in whole nanoseconds")

func newNetwork(net *model.Network, unit time.Duration) (*network, error) {
	coarse, err := net.Grid(nil, nil)
	if err != nil {
		return nil, err
	}
	n := &network{net: net, unit: unit, signals: net.Signals()}
	n.tick = exact.GCD(coarse.Tick, n.modelTime(1))
	longest := coarse.Tick.Mul(exact.Int(slices.Max(append(coarse.MaxBounds, 1))))
	if longest.Quo(n.tick).Cmp(exact.Int(graph.MaxTicks)) >= 0 {
		return nil, errTooLong
	}
	n.system = graph.Compile(net, model.Grid{Tick: n.tick}, graph.Options{Evaluation: graph.Explained})
	n.layout = n.system.Layout()
	n.nanosecond = n.system.Ticks(n.modelTime(1))
	n.grain = n.system.Ticks(coarse.Tick)
	n.longest = n.system.Ticks(longest)
	n.now = n.layout.AddClock()
	n.findBounds(coarse.Differences)
	for c := range net.Comparisons {
		if c.Bound.Times != nil || c.Minus != model.NoClock {
			continue
		}
		if constraint := graph.Constraint(int(c.Clock)+1, 0, c.Op, n.system.Ticks(c.Bound.Unit)); !slices.Contains(n.constants, constraint) {
			n.constants = append(n.constants, constraint)
		}
	}
	return n, nil
}

// modelTime returns a duration as the model keeps it.
func (n *network) modelTime(d time.Duration) exact.Number {
	return exact.Ratio(int64(d), int64(n.unit))
}

// duration rounds ticks down to whole nanoseconds.
func (n *network) duration(ticks int64) time.Duration { return time.Duration(ticks / n.nanosecond) }

func (n *network) findBounds(differences []model.Difference) {
	analysis := lu.Analysis{
		MayMiss: func(t *model.Transition) bool { return t.Sync.Direction == model.Receive },
		Largest: func(t model.Time) int64 {
			times, _ := n.net.RangeOf(t.Times)
			return max(n.system.Ticks(t.Unit.Mul(exact.Int(times.Max))), 0)
		},
	}
	for i := range n.net.Automata {
		n.bounds = append(n.bounds, analysis.Table(&n.net.Automata[i]).At)
	}
	n.lasting.Raise(lu.Both(n.now, exactly))
	// One automaton may set a clock and so change a difference that another reads.
	for _, d := range differences {
		n.lasting.Raise(lu.Both(int(d.Clock)+1, exactly))
		n.lasting.Raise(lu.Both(int(d.Minus)+1, exactly))
	}
}

// boundsAt returns the LU bounds of the states with some locations and values.
func (n *network) boundsAt(locations []int, values []int64) dbm.LU {
	all := dbm.NewLU(n.layout.Size)
	n.lasting.ApplyTo(all)
	for a, l := range locations {
		n.bounds[a][l].ApplyTo(all)
	}
	// The clock of a slot may be copied to any other of its link, but only while its message is on its way.
	for link, slot := range n.net.Slots {
		bound := int64(dbm.Unread)
		if values[slot.Flying] != 0 {
			bound = n.system.Ticks(link.Longest)
		}
		all.Lower[slot.Clock+1] = bound
		all.Upper[slot.Clock+1] = bound
	}
	return all
}

func (n *network) simultaneous() bool { return !n.system.IsInterleaved() }

func (n *network) format(ticks int64) string {
	durations := model.Network{Durations: true}
	return durations.FormatTime(exact.Int(ticks).Mul(n.tick).Mul(recording.Seconds(n.unit)))
}

// until, before and since are constraints on the time since the start.
func (n *network) until(t int64) dbm.Constraint {
	return dbm.Constraint{I: n.now, Bound: dbm.AtMost(t)}
}
func (n *network) before(t int64) dbm.Constraint { return n.until(t).Strict() }
func (n *network) since(t int64) dbm.Constraint  { return n.before(t).Negated() }
