package check

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/zone"
)

// withoutTimedUrgency returns a copy of net in which no channel is urgent that has a clock in a
// guard, or nil if there is none.
func withoutTimedUrgency(net *model.Network) *model.Network {
	relaxed := *net
	relaxed.Channels = slices.Clone(net.Channels)
	found := false
	for _, a := range net.Automata {
		for _, t := range a.Transitions {
			if !net.UrgencyReadsClocks(&a, &t) {
				continue
			}
			found = true
			for i := range relaxed.ChannelsOf(&t) {
				relaxed.ChannelsOf(&t)[i].Urgent = false
			}
		}
	}
	if !found {
		return nil
	}
	return &relaxed
}

var errTimedUrgency = errors.New("the answer depends on just when a clock guard makes an urgent channel ready, " +
	"and no engine can stop time there; test the clock on an edge before, and add an invariant")

// bracket answers A[] or E<> where clocks decide whether an urgent channel is ready. The relaxed
// network has all the runs and more, so a state that it cannot reach is unreachable. On the network
// itself the zone engine stops time too early, so all that it finds is real.
func (c *checker) bracket(q query.Question, goal engine.Goal, relaxed *model.Network) (verdict.Result, error) {
	goal.Watched = c.watched
	c.method = c.zones(c.options.Zone.Effort)
	if c.query.Bound > 0 {
		c.unused = verdict.NotForSolver
	}
	for _, net := range []*model.Network{relaxed, c.query.Net} {
		outcome, err := zone.New(net, c.options.Zone).Find(c.ctx, goal)
		c.zoneCount += outcome.Zones
		switch {
		case err != nil:
			return verdict.Result{}, err
		case outcome.Run == nil && net == relaxed && outcome.Complete:
			return answer(q, finding{}), nil
		case outcome.Run == nil:
			continue
		}
		shown, err := c.confirm(outcome.Run, goal, "zones")
		switch f := (finding{Evidence: shown, found: true}); {
		case err != nil && net == relaxed:
		case err == nil && shown.Trace.Fault != nil:
			return verdict.Result{}, faulted{f}
		default:
			return answer(q, f), err
		}
	}
	return verdict.Result{}, errTimedUrgency
}
