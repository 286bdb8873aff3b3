package conform

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/zone/dbm"
	"github.com/gotatest/go-tatest/internal/engine/zone/graph"
)

// miss says by how much an unexplained change is early or late, if its time is what is wrong with it.
// It names the bound too, unless one of the obstacles does.
func (s *search) miss(c change, obstacles []string) (lines []string) {
	first := s.earliest(c)
	if first == nil {
		return s.missedGuard(c)
	}
	bound := s.lastBound(first)
	if bound != "" && !slices.ContainsFunc(obstacles, func(line string) bool { return strings.HasPrefix(line, bound) }) {
		lines = append(lines, bound+".")
	}
	start := first.entered.At(0, s.now)
	when := "from t=%s on"
	if start.IsStrict() {
		when = "only after t=%s"
	}
	return append(lines, fmt.Sprintf("It is %s too early: the model allows it "+when+".", s.by(-start.Value()-c.time), s.format(-start.Value())))
}

// by writes the distance from a bound, which is 0 if that is strict.
func (s *search) by(ticks int64) string {
	if ticks == 0 {
		return "just"
	}
	return s.format(ticks)
}

// earliest returns the first step that would make a change if the silence before it went on, or nil
// if there is none within a few of the longest bound and a few zones.
func (s *search) earliest(c change) (first *node) {
	const bounds, zones = 16, 2000
	fault := s.fault
	defer func() { s.fault = fault }() // those further on say nothing of the recording
	var seeds []*node
	for _, w := range s.furthest.waits {
		seeds = append(seeds, w.node)
	}
	for span := s.grain; first == nil && span/bounds <= s.longest && c.time+span < graph.MaxTicks; span *= 2 {
		waits := s.explore(seeds, c.time+span, zones)
		if len(waits) > zones || !s.goesOn() {
			return nil
		}
		for _, w := range waits {
			z, ok := within(w.zone, s.since(c.time))
			if !ok {
				continue
			}
			for _, next := range s.stepsMaking(w.node, z, s.furthest.explained) {
				if first == nil || next.entered.At(0, s.now) > first.entered.At(0, s.now) {
					first = next
				}
			}
		}
	}
	return first
}

// lastBound says what the last move on the way to a node that had to wait was waiting for.
func (s *search) lastBound(n *node) string {
	waits := func(clause model.Clause) bool {
		return slices.ContainsFunc(clause.Clocks, func(c model.Comparison) bool { return !c.Op.IsUpper() })
	}
	for ; n != nil; n = n.parent {
		for _, m := range n.moves {
			switch t := s.net.Transition(m); {
			case !slices.ContainsFunc(t.Guard, waits):
			case t.Arrival != nil && (t.Arrival.Fate != model.Received || t.Text.Guard == ""):
				link := &s.net.Links[t.Arrival.Link]
				return fmt.Sprintf("A message on %s takes at least %s%s", link.Network, s.format(s.system.Ticks(link.Shortest)), at(link.Pos))
			default:
				return s.needs(m.Automaton, t)
			}
		}
	}
	return ""
}

// missedGuard says by how little a change has missed a bound in the guard of a transition that might
// have made it, if it has.
func (s *search) missedGuard(c change) (lines []string) {
	least := int64(math.MaxInt64)
	for _, w := range s.furthest.waits {
		z, ok := within(w.zone, s.since(c.time))
		if !ok {
			continue
		}
		g := s.load(w.discrete, z)
		g.Enable(func() {
			for _, e := range g.Enabled() {
				i := slices.IndexFunc(e.Clocks, func(limit dbm.Constraint) bool { return limit.IsUpper() != limit.IsLower() && !z.Allows(limit) })
				if i < 0 || e.Arrival != nil || !s.columns[c.column].mayGet(c.value, e.Automaton, *e.Transition) {
					continue
				}
				limit, side := e.Clocks[i], "late"
				if limit.IsLower() {
					side = "early"
				}
				if miss := -z.At(limit.J, limit.I).Value() - limit.Bound.Value(); miss < least {
					least = miss
					lines = []string{fmt.Sprintf("It is %s too %s for that bound on %s.", s.by(miss), side, s.net.Clocks[limit.I+limit.J-1].Name)}
				}
			}
		})
	}
	return lines
}
