// Package translate writes a network and a goal as one CLTLoc formula, and reads runs back from
// its words. A position is one step and the delay after it; position 0 is the start, with no moves.
package translate

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/cltloc"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// Options choose between translations.
type Options struct {
	// Logarithmic numbers locations and transitions in binary, instead of giving each a proposition.
	Logarithmic bool

	// Omit marks the automata to leave out. What they could write, send or receive is then left free, so
	// the formula has all the network's runs that do not fault, and more.
	Omit []bool
}

// Translation is a formula whose words are the runs that meet a goal.
type Translation struct {
	*cltloc.Formula

	// Halts holds at the position at which a run halts (see model.Step). It is False if none may.
	Halts *smt.Term

	net     *model.Network
	grid    model.Grid
	fires   [][]*smt.Term // by automaton and transition
	shows   []*smt.Term   // by automaton: whether its move is left-closed
	signals []signalTerms

	locations [][]*cltloc.Register
	variables []*cltloc.Register // nil for those that are no part of the state
	clocks    []*cltloc.Register
	others    []*cltloc.Register // those that are not the network's
}

type signalTerms struct{ at, after *smt.Term }

// translator is a translation in the making.
type translator struct {
	*Translation
	options Options
	loose   looseness
	kept    []int // the automata that are not left out

	started *smt.Term // false at position 0
	halting halting

	widest int64
	err    error
}

// New translates a goal. An error names a construct that only the zone engine can take.
func New(net *model.Network, goal engine.Goal, options Options) (*Translation, error) {
	if net.HasPriorities() {
		return nil, needsZones("priorities")
	}
	testers, err := goal.Testers(net)
	if err != nil {
		return nil, err
	}
	grid, err := testers.Grid(net)
	if err != nil {
		return nil, err
	}
	t := &translator{
		Translation: &Translation{Formula: &cltloc.Formula{Builder: smt.NewBuilder()}, net: net, grid: grid},
		options:     options,
	}
	t.slice()
	t.Delay = t.Input("delay", smt.Real)
	now := t.declare()
	t.declareHalting(goal, testers)
	t.markIdle(now, testers.Comparisons)
	var s step
	if net.Semantics == model.Interleaved {
		s = t.interleavedStep(now)
	} else {
		s = t.simultaneousStep(now)
	}
	t.advance(s)
	own := len(t.Registers)
	t.pursue(goal, testers, s)
	t.others = append(t.others, t.Registers[own:]...)
	t.Stutters = t.stutters()
	t.Width = bits.Len64(uint64(t.widest)) + 2
	return t.Translation, t.err
}

// stutters says that no automaton moves, and that no other register does more than advance.
func (t *translator) stutters() *smt.Term {
	var still []*smt.Term
	for _, a := range t.kept {
		still = append(still, t.Not(t.moves(a)))
	}
	for _, r := range t.others {
		if r.IsClock() {
			still = append(still, t.Not(r.Set))
		} else {
			still = append(still, t.Equal(r.Now, r.Next))
		}
	}
	return t.And(still...)
}

// needsZones is the error for a construct that has no translation.
func needsZones(format string, args ...any) error {
	return fmt.Errorf("a solver cannot be given %s; drop the bound, and the built-in zone engine will check it", fmt.Sprintf(format, args...))
}

// step is the terms of one position.
type step struct {
	now, seen, entered, later state // before the step, at its instant, after it, and after the delay

	edges    edges
	possible *smt.Term // the moves are enabled, and may leave the state
	faults   *smt.Term // in their statements
	agree    *smt.Term // what they write does not clash
	lands    *smt.Term // they may enter the new state
	waits    *smt.Term // the delay may follow
	changes  *smt.Term // the step enters a state of its own, under interleaved semantics
	sets     []*smt.Term
}

// pursue adds the testers, the fairness conditions and the endings.
func (t *translator) pursue(goal engine.Goal, set *tester.Set, s step) {
	taken := t.And(t.wellFormed(s.now), s.possible)
	testers := t.runTesters(set, s)
	t.Step = t.And(taken, s.agree, s.lands, s.waits, testers.rules, t.mayHalt(goal, s, testers))
	t.Fair = append(testers.fair, t.liveness(s)...)
	switch goal.Kind {
	case engine.Satisfy, engine.Reach:
		t.Endless = set.Endless
		if set.Finite {
			t.Endings = []cltloc.Ending{{When: testers.settled}}
		}
		if goal.Kind == engine.Reach && len(goal.Assume) == 0 && t.net.Semantics == model.Simultaneous {
			enters := t.And(taken, s.agree, s.lands, t.allStay(s.entered, strictly), t.holds(goal.State, s.entered))
			t.Endings = append(t.Endings, cltloc.Ending{When: enters, Midway: true})
		}
	case engine.Fault:
		inState := t.And(s.lands, t.stateFaults(s.entered, goal.Watched))
		if t.net.Semantics == model.Interleaved && slices.ContainsFunc(goal.Watched, t.net.ReadsEvent) {
			inState = t.Or(inState, t.And(s.lands, t.stateFaults(s.seen, goal.Watched)))
		}
		t.Endings = []cltloc.Ending{{When: t.And(taken, t.Or(s.faults, t.And(s.agree, t.Or(t.invariantFaults(s.entered), inState)))), Midway: true}}
	default:
		t.Endless = true
	}
}

func (t *translator) liveness(s step) (fair []*smt.Term) {
	for _, l := range t.net.Liveness {
		var live []*smt.Term
		for _, a := range t.kept {
			if l.OnGuards() {
				live = append(live, t.anyActive(a, s.edges.enabled[a]))
			} else {
				live = append(live, t.anyActive(a, t.fires[a]))
			}
		}
		if l.Strong() {
			fair = append(fair, live...)
		} else if len(t.kept) == len(t.net.Automata) {
			fair = append(fair, t.Or(live...))
		}
	}
	for i := range fair {
		fair[i] = t.Or(fair[i], t.halting.afterStep)
	}
	return fair
}
