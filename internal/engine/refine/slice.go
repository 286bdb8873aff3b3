package refine

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// Slicing searches only what a goal can see. With six workers that share nothing, a question about
// the first is asked of a network of one.
//
// Take any run of the network, and keep only what happens in the goal's cone of influence. That is
// a run of the cone by itself, on which the formula has the same value. So a slice loses no run.
// Three things need care:
//
//   - Under interleaved semantics, a move outside the cone shows the cone's state once more at one
//     instant. `U`, `R`, `S` and events can tell, so for those the slice may stutter.
//   - An automaton outside the cone can fault, or hang. Goals of those kinds see the automata that may.
//   - A slice has runs that the network has not, since the other automata can stop time. If a run
//     fails with the others standing still, each other component is searched for a loop to go beside it.

// slicer is an engine that searches slices of a network first.
type slicer struct {
	net   *model.Network
	whole engine.Engine
	on    func(slice *model.Network) engine.Engine

	// These are worked out once a goal needs them.
	*influence
	faulty []node // the automata that may fault
}

func (s *slicer) analyse() {
	if s.influence != nil {
		return
	}
	s.influence = newInfluence(s.net)
	for a := range s.net.Automata {
		if only(s.net, a).MayFault(nil) {
			s.faulty = append(s.faulty, node{automaton, a})
		}
	}
}

func (s *slicer) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	// Under priorities any automaton can hold back any other, and a part has no links.
	if !canRefine(goal) || s.net.HasPriorities() || len(s.net.Links) > 0 {
		return s.whole.Find(ctx, goal)
	}
	s.analyse()
	t := &tally{ctx: ctx}
	questions := s.split(goal)
	for _, q := range questions {
		outcome, settled, err := s.findInSlices(t, q)
		switch {
		case err == nil && !settled:
			return t.find(s.whole, goal)
		case len(questions) > 1 && outcome.Run != nil && outcome.Run.Loop != nil && !isReal(s.net, outcome.Run, goal):
			// A loop must also repeat the clocks that the other questions compare.
			return t.find(s.whole, goal)
		case err != nil, outcome.Found(), !outcome.Complete, len(questions) == 1:
			return outcome, err
		}
	}
	return engine.Outcome{Complete: true, FaultFree: goal.Kind == engine.Fault, Zones: t.zones}, nil
}

// findInSlices tries the cone of a question and then its component, unless they leave nothing out.
func (s *slicer) findInSlices(t *tally, q question) (outcome engine.Outcome, settled bool, err error) {
	component := s.component(q.seeds)
	attempts := []nodes{s.cone(q.seeds), component}
	if isHang(q.Goal) || slices.Equal(attempts[0].of(automaton), component.of(automaton)) {
		attempts = attempts[1:] // a hang depends on who else holds a signal
	}
	for i, kept := range attempts {
		if !s.leavesOut(kept) {
			break
		}
		p := newPart(s.net, kept, s.seesStutter(q.Goal))
		outcome, err = t.find(s.on(p.net), p.goal(q.Goal))
		if err != nil || !outcome.Found() {
			outcome.FaultFree = outcome.FaultFree && !slices.ContainsFunc(s.faulty, func(n node) bool { return !kept[n] })
			return outcome, true, err
		}
		run := outcome.Run
		outcome.Run = p.restore(run)
		if isReal(s.net, outcome.Run, q.Goal) {
			return outcome, true, nil
		}
		if i == len(attempts)-1 {
			return s.accompany(t, q.Goal, run, p, component)
		}
	}
	return outcome, false, nil
}

// leavesOut reports whether a slice is easier than the network. A simultaneous signal that nobody reads is free.
func (s *slicer) leavesOut(kept nodes) bool {
	isCut := func(id model.VarID) bool { return !kept[node{variable, int(id)}] }
	return len(kept.of(automaton)) < len(s.net.Automata) ||
		s.net.Semantics == model.Interleaved && slices.ContainsFunc(s.net.Signals(), isCut)
}

func (s *slicer) seesStutter(goal engine.Goal) bool {
	f := goal.Whole()
	return s.net.Semantics == model.Interleaved && (f.Uses(mitl.Until, mitl.Release, mitl.Since) || f.ReadsEvent(s.net))
}

// accompany looks for loops of the other components, to go beside a run of one.
func (s *slicer) accompany(t *tally, goal engine.Goal, run *model.Run, p *part, component nodes) (_ engine.Outcome, settled bool, _ error) {
	others := s.componentsBeside(component)
	if len(others) == 0 || !s.leavesOut(others[0]) {
		return engine.Outcome{}, false, nil
	}
	var loops []*model.Run
	for _, other := range others {
		beside := newPart(s.net, other, false)
		beside.net.Liveness = s.net.Liveness
		loop := engine.Goal{Kind: engine.Loop}
		outcome, err := t.find(s.on(beside.net), loop)
		if err != nil || !outcome.Found() {
			// If one component has no loop, neither has the network.
			outcome.FaultFree = false
			return outcome, !outcome.Complete || goal.Kind == engine.Loop && !slices.ContainsFunc(s.net.Liveness, isWeak), err
		}
		if !beside.meets(outcome.Run, loop) {
			return engine.Outcome{}, false, nil
		}
		loops = append(loops, beside.restore(outcome.Run))
	}
	outcome := engine.Outcome{Zones: t.zones}
	if goal.ExistenceOnly && !s.seesStutter(goal) && p.meets(run, goal) {
		outcome.Evidence = &engine.Evidence{}
		return outcome, true, nil
	}
	outcome.Run = merge(s.net.Semantics, p.restore(run), loops)
	return outcome, isReal(s.net, outcome.Run, goal), nil
}
