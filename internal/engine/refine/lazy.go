package refine

import (
	"context"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// A goal is a conjunction: the assumptions, and often several parts of the formula. The testers of
// all of them run side by side, so their states multiply. But most do not matter to a proof, and a
// run meets many by chance. So a conjunct is left out until a run fails to meet it.
//
// With seven assumed deadlines `G (pi -> F[0,5] qi)`, a run on which q1 comes late breaks only the
// first. That one comes back, no run is left, and the other six never get a tester.
//
// A conjunct with a late window comes back in stages, weaker forms first (see weaken.go).

// lazy is an engine that leaves out conjuncts.
type lazy struct {
	net           *model.Network
	exact, easier engine.Engine // for the goal itself, and for the easier ones
}

// conjunct is a part of a goal, with how much of it is asked for.
type conjunct struct {
	*mitl.Formula
	assumed bool
	stage   stage
}

type stage int

const (
	leftOut      stage = iota
	weakened           // its windows are widened
	instantiated       // and it holds exactly where the goal is met
	inFull
)

func (c *conjunct) tighten() {
	c.stage++
	if !c.HasLateWindow() {
		c.stage = inFull
	}
}

func isInFull(c *conjunct) bool { return c.stage == inFull }

func (l *lazy) Find(ctx context.Context, goal engine.Goal) (engine.Outcome, error) {
	t := &tally{ctx: ctx}
	all := l.conjuncts(goal)
	for {
		if alone, ok := l.instanceGoal(goal, all); ok {
			outcome, err := t.find(l.easier, alone)
			if err != nil || !outcome.Found() && outcome.Complete {
				return outcome, err
			}
		}
		easier := easierGoal(goal, all)
		if !slices.ContainsFunc(all, func(c *conjunct) bool { return !isInFull(c) }) || !l.hasTesters(easier) {
			return t.find(l.exact, goal)
		}
		outcome, err := t.find(l.easier, easier)
		if err != nil || !outcome.Found() {
			return outcome, err
		}
		trace, ok := try(l.net, outcome.Run, goal)
		if ok {
			return outcome, nil
		}
		for _, c := range l.toBlame(trace, easier, all) {
			c.tighten()
		}
	}
}

// hasTesters can be false of a weaker form, although the goal has some.
func (l *lazy) hasTesters(goal engine.Goal) bool {
	_, err := goal.Testers(l.net)
	return err == nil
}

// instanceGoal asks only for the instances of the conjuncts that have come back (see weaken.go), if
// they are costly in full. It assumes them, since a run may have to halt before they are met.
func (l *lazy) instanceGoal(goal engine.Goal, all []*conjunct) (_ engine.Goal, ok bool) {
	var sought *mitl.Formula
	var back []*mitl.Formula
	for _, c := range all {
		if !c.assumed {
			sought = c.Formula
		}
		if c.stage != leftOut {
			back = append(back, c.Formula)
		}
	}
	isCostly := len(back) > 1+fewConjuncts || slices.ContainsFunc(all, func(c *conjunct) bool { return c.stage == weakened })
	if goal.Kind != engine.Satisfy || sought == nil || !isCostly {
		return goal, false
	}
	alone := engine.Goal{Kind: engine.Satisfy, Assume: instances(sought, back), Watched: goal.Watched}
	return alone, alone.Assume != nil && l.hasTesters(alone)
}

// fewConjuncts of a formula are searched as they are.
const fewConjuncts = 2

// conjuncts splits a goal. It returns none if nothing may be left out.
func (l *lazy) conjuncts(goal engine.Goal) (all []*conjunct) {
	if goal.UntilHalt || !canRefine(goal) {
		return nil
	}
	if goal.Formula != nil {
		own := conjunctsOf(goal.Formula, true)
		for i, f := range own {
			c := &conjunct{Formula: f}
			// The last is the conclusion, if the others are premises.
			if i == len(own)-1 || len(own) <= fewConjuncts && !f.HasLateWindow() {
				c.stage = inFull
			}
			all = append(all, c)
		}
	}
	for _, f := range mitl.New(mitl.And, goal.Assume...).Conjuncts() {
		c := &conjunct{Formula: f, assumed: true}
		if f.Invariant() != nil && l.restrictsAutomata(f) {
			c.stage = inFull // it costs no states, and saves some
		}
		all = append(all, c)
	}
	return all
}

// conjunctsOf returns formulas that all hold just where f has a value.
func conjunctsOf(f *mitl.Formula, value bool) (all []*mitl.Formula) {
	switch {
	case f.IsState():
	case f.Op == mitl.Not:
		return conjunctsOf(f.Args[0], !value)
	case f.Op == mitl.Implies && !value:
		return append(conjunctsOf(f.Args[0], true), conjunctsOf(f.Args[1], false)...)
	case f.Op == mitl.And && value, f.Op == mitl.Or && !value:
		for _, arg := range f.Args {
			all = append(all, conjunctsOf(arg, value)...)
		}
		return all
	}
	return []*mitl.Formula{f.Signed(value)}
}

func (l *lazy) restrictsAutomata(f *mitl.Formula) bool {
	g := newInfluence(l.net)
	return len(g.component(g.readBy(f)).of(automaton)) > 0
}

func easierGoal(goal engine.Goal, all []*conjunct) engine.Goal {
	var own, exact []*mitl.Formula
	goal.Assume = nil
	goal.ExistenceOnly = false
	for _, c := range all {
		f := c.Formula
		if c.stage == instantiated {
			exact = append(exact, f)
		}
		if c.stage == weakened || c.stage == instantiated {
			f = widened(f, true)
		}
		switch {
		case c.stage == leftOut:
		case c.assumed:
			goal.Assume = append(goal.Assume, f)
		default:
			own = append(own, f)
		}
	}
	switch len(own) {
	case 0:
	case 1:
		goal.Formula = own[0]
	default:
		goal.Formula = mitl.New(mitl.And, own...)
	}
	if goal.Kind == engine.Satisfy && len(own) > 0 {
		goal.Assume = append(goal.Assume, instances(own[len(own)-1], exact)...)
	}
	return goal
}

// toBlame picks conjuncts that a run does not meet. It prefers those that the run breaks to those
// that it leaves open, and then those that have to do with the easier goal. It picks more of them
// the more have come back, so that the rounds stay few.
func (l *lazy) toBlame(trace *replay.Trace, easier engine.Goal, all []*conjunct) []*conjunct {
	missing := slices.DeleteFunc(slices.Clone(all), isInFull)
	if trace == nil {
		return missing
	}
	byTruth := map[signal.Truth][]*conjunct{}
	for _, c := range missing {
		evaluation, err := signal.Evaluate(c.Formula, signal.FromTrace(trace))
		if err != nil {
			return missing
		}
		byTruth[evaluation.Truth()] = append(byTruth[evaluation.Truth()], c)
	}
	g := newInfluence(l.net)
	near := g.component(g.readBy(easier.Whole()))
	for _, truth := range []signal.Truth{signal.False, signal.Open} {
		related := slices.DeleteFunc(slices.Clone(byTruth[truth]), func(c *conjunct) bool { return !near.hasAny(g.readBy(c.Formula)) })
		for _, some := range [][]*conjunct{related, byTruth[truth]} {
			if len(some) > 0 {
				return some[:min(len(some), 1+(len(all)-len(missing))/2)]
			}
		}
	}
	return missing
}
