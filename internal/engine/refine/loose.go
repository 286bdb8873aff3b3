package refine

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
)

// Loose slices for an engine that reads Goal.Omit, as a solver does. A value that is left free costs
// it nothing, so its slices can be smaller than a cone of influence.
func Loose(net *model.Network, inner engine.Engine) engine.Engine {
	return &loose{net: net, inner: inner}
}

type loose struct {
	net   *model.Network
	inner engine.Engine
}

func (l *loose) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	for _, omit := range l.omissions(goal) {
		easier := goal
		easier.Omit = omit
		outcome, err := l.inner.Find(ctx, easier)
		if err != nil || !outcome.Found() || isReal(l.net, outcome.Run, goal) {
			return outcome, err
		}
	}
	return l.inner.Find(ctx, goal)
}

// omissions lists which automata to leave out in each attempt: all whose locations and writes the
// goal does not read, and then only those among them that are instances of a template.
func (l *loose) omissions(goal engine.Goal) [][]bool {
	if goal.Kind != engine.Satisfy && goal.Kind != engine.Reach {
		return nil
	}
	g := newInfluence(l.net)
	unseen := slices.Repeat([]bool{true}, len(l.net.Automata))
	for _, n := range g.readBy(goal.Whole()) {
		sources := g.needs[n]
		if n.kind == automaton {
			sources = []node{n}
		}
		for _, source := range sources {
			unseen[source.index] = false
		}
	}
	instances := slices.Clone(unseen)
	for a := range instances {
		instances[a] = unseen[a] && l.net.Automata[a].Template != ""
	}
	attempts := slices.CompactFunc([][]bool{unseen, instances}, slices.Equal)
	return slices.DeleteFunc(attempts, func(omit []bool) bool { return !slices.Contains(omit, true) })
}
