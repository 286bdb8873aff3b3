package check

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/check/verdict"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/stuck"
)

// Liveness drops the runs in which an automaton stops moving, whether it dawdles or has no way to go
// on. To find those of the second kind, each automaton gets a move that changes nothing and that it
// can make only in a dead end. That makes such a run live, and an ordinary search can look for it.

// hiddenDeadEnd returns where a run ends that violates the formula, and that some liveness conditions
// drop only because it cannot go on. It returns nil if it finds none.
func (c *checker) hiddenDeadEnd(liveness []model.Liveness) (*model.At, error) {
	net, ends := idlingInDeadEnds(c.query.Net, liveness)
	if len(ends) == 0 {
		return nil, nil
	}
	violation := mitl.New(mitl.Not, c.query.Question.Formula)
	goal := engine.Goal{Kind: engine.Loop, Formula: mitl.New(mitl.And, violation, endsInOne(net, ends)), Assume: c.query.Assume}
	other := c.aside(net, c.query.Question.Formula)
	result, err := other.conclude(func() (verdict.Result, error) {
		if _, err := goal.Testers(net); err != nil {
			return passed, nil // the formula is too large to be searched in one piece
		}
		f, err := other.ask(other.method, goal)
		return f.as(verdict.Violated), err
	})
	if err != nil || result.Kind != verdict.Violated || result.Trace == nil {
		return nil, err
	}
	for _, end := range ends {
		if stuck.HoldsIn(result.Trace.Final, end.formula()) {
			return &end.At, nil
		}
	}
	return nil, nil
}

// deadEnd is a location with the condition under which no delay opens a way out of it.
type deadEnd struct {
	model.At
	closed model.Guard
}

// idlingInDeadEnds returns a copy of a network with some liveness conditions and the added moves.
func idlingInDeadEnds(original *model.Network, liveness []model.Liveness) (*model.Network, []deadEnd) {
	net := *original
	net.Liveness = liveness
	net.Automata = slices.Clone(net.Automata)
	exits := original.Exits()
	var ends []deadEnd
	for a := range net.Automata {
		automaton := &net.Automata[a]
		for l := range automaton.Locations {
			at := model.At{Automaton: a, Location: l}
			closed := allClosed(exits.From(at))
			if len(closed) > 0 {
				ends = append(ends, deadEnd{at, closed})
				automaton.Transitions = append(slices.Clip(automaton.Transitions), model.Transition{From: l, To: l, Guard: closed})
			}
		}
	}
	return &net, ends
}

// maxClauses bounds the ways to be too late for all the exits of one location.
const maxClauses = 64

// allClosed returns a guard that holds where each exit is shut by the variables, by its partner's
// location, or because it is too late for it.
func allClosed(exits []model.Exit) model.Guard {
	guard := model.Always()
	for _, exit := range exits {
		var next model.Guard
		for _, clause := range guard {
			if shut := model.All(clause.If, model.Negate(exit.If)); shut != model.Expr(model.False) {
				next = append(next, model.Clause{If: shut, Clocks: clause.Clocks})
			}
			for _, c := range exit.Clocks {
				if c.IsDeadline() && len(guard)+len(next) < maxClauses {
					next = append(next, model.Clause{If: model.All(clause.If, exit.If), Clocks: append(slices.Clip(clause.Clocks), c.Negated())})
				}
			}
		}
		guard = next
	}
	return guard
}

func (d deadEnd) formula() *mitl.Formula {
	closed := mitl.New(mitl.Or)
	for _, clause := range d.closed {
		all := mitl.New(mitl.And, mitl.Atom(model.All(d.At, clause.If), "dead end"))
		for _, c := range clause.Clocks {
			all.Args = append(all.Args, &mitl.Formula{Op: mitl.ClockTest, Clock: c, Text: "too late"})
		}
		closed.Args = append(closed.Args, all)
	}
	return closed
}

// endsInOne says that some automaton stays in a dead end for ever. Weak liveness asks only that one
// of them go on, so for that, all of them must.
func endsInOne(net *model.Network, ends []deadEnd) *mitl.Formula {
	dead := make([]*mitl.Formula, len(net.Automata))
	for a := range dead {
		dead[a] = mitl.New(mitl.Or)
	}
	for _, end := range ends {
		dead[end.Automaton].Args = append(dead[end.Automaton].Args, end.formula())
	}
	forGood := func(f *mitl.Formula) *mitl.Formula { return mitl.New(mitl.Eventually, mitl.New(mitl.Always, f)) }
	if !slices.ContainsFunc(net.Liveness, model.Liveness.Strong) {
		return forGood(mitl.New(mitl.And, dead...))
	}
	some := mitl.New(mitl.Or)
	for _, f := range dead {
		some.Args = append(some.Args, forGood(f))
	}
	return some
}
