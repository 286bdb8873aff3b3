package conform

import (
	"errors"
	"slices"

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
	net     *model.Network
	system  *graph.System
	layout  symbolic.Layout
	tick    exact.Number
	grain   int64 // what all bounds are multiples of, in ticks
	now     int   // the clock that has the time since the start
	signals []model.VarID

	bounds  [][]lu.List // by automaton and location
	lasting lu.List     // those that apply in every state
}

// exactly is the LU bound of a clock whose every value matters.
const exactly = 2 * graph.MaxTicks

func newNetwork(net *model.Network, r *recording.Recording) (*network, error) {
	coarse, err := net.Grid(nil, nil)
	if err != nil {
		return nil, err
	}
	tick := exact.GCD(coarse.Tick, recording.Seconds(1))
	longest := coarse.Tick.Mul(exact.Int(slices.Max(append(coarse.MaxBounds, 1))))
	if longest.Add(recording.Seconds(r.End)).Quo(tick).Cmp(exact.Int(graph.MaxTicks)) >= 0 {
		return nil, errors.New("the recording or a bound of the model is too long to be counted in exact steps; use shorter times, in whole nanoseconds")
	}
	system := graph.Compile(net, model.Grid{Tick: tick}, graph.Options{Evaluation: graph.Explained})
	n := &network{net: net, system: system, layout: system.Layout(), tick: tick, grain: system.Ticks(coarse.Tick), signals: net.Signals()}
	n.now = n.layout.AddClock()
	n.findBounds(coarse.Differences)
	return n, nil
}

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
	// The clocks of a link's slots are copied to each other.
	for link, slot := range n.net.Slots {
		n.lasting.Raise(lu.Both(int(slot.Clock)+1, n.system.Ticks(link.Longest)))
	}
	// One automaton may set a clock and so change a difference that another reads.
	for _, d := range differences {
		n.lasting.Raise(lu.Both(int(d.Clock)+1, exactly))
		n.lasting.Raise(lu.Both(int(d.Minus)+1, exactly))
	}
}

// boundsAt returns the LU bounds of the states with some locations.
func (n *network) boundsAt(locations []int) dbm.LU {
	all := dbm.NewLU(n.layout.Size)
	n.lasting.ApplyTo(all)
	for a, l := range locations {
		n.bounds[a][l].ApplyTo(all)
	}
	return all
}

func (n *network) simultaneous() bool { return !n.system.IsInterleaved() }

func (n *network) format(ticks int64) string {
	durations := model.Network{Durations: true}
	return durations.FormatTime(exact.Int(ticks).Mul(n.tick))
}

// until, before and since are constraints on the time since the start.
func (n *network) until(t int64) dbm.Constraint {
	return dbm.Constraint{I: n.now, Bound: dbm.AtMost(t)}
}
func (n *network) before(t int64) dbm.Constraint { return n.until(t).Strict() }
func (n *network) since(t int64) dbm.Constraint  { return n.before(t).Negated() }
