package random

import (
	"fmt"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Features lists what a random network may use beyond clocks, variables and channels.
type Features struct {
	Faults   bool // statements that can leave a range
	Signals  bool
	Liveness bool
}

func (s Source) settings() *model.Network {
	net := &model.Network{Name: "random", Edges: OneOf(s, model.LeftClosed, model.RightClosed, model.Unrestricted)}
	if s.chance(3) {
		net.Semantics, net.Edges = model.Interleaved, model.LeftClosed
	}
	return net
}

func global(name string) model.Decl { return model.Decl{Name: name, Owner: model.Global} }

func constant(n int) model.Time { return model.Time{Unit: exact.Int(int64(n))} }

// Network returns a small nondeterministic network, in any semantics and with any edges.
func (s Source) Network(features Features) *model.Network {
	net := s.settings()
	net.Clocks = []model.Decl{global("x"), global("y")}[:1+s.below(2)]
	net.Variables = []model.Variable{{Decl: global("m"), Max: 2}, {Decl: global("n"), Max: 2}}
	if features.Signals && s.chance(3) {
		net.Variables = append(net.Variables, model.Variable{Decl: global("s"), Role: model.Signal, Bool: true, Max: 1})
	}
	if features.Liveness && s.chance(3) {
		net.Liveness = []model.Liveness{OneOf(s, model.WeakTransition, model.StrongTransition, model.WeakGuard, model.StrongGuard)}
	}
	kind, urgent := OneOf(s, model.Binary, model.Broadcast, model.Multicast), net.Semantics == model.Interleaved && s.chance(5)
	net.Channels = []model.Channel{{Decl: global("c"), Kind: kind, Urgent: urgent}, {Decl: global("d"), Kind: kind, Urgent: urgent}}
	for a := range 1 + s.below(3) {
		automaton := model.Automaton{Name: string(rune('A' + a))}
		for l := range 2 + s.below(2) {
			automaton.Locations = append(automaton.Locations, s.location(net, l))
		}
		for t := range len(automaton.Locations) + s.below(3) {
			from := t % len(automaton.Locations)
			to := OneOf(s, (from+1)%len(automaton.Locations), s.below(len(automaton.Locations)))
			automaton.Transitions = append(automaton.Transitions, s.transition(net, from, to, features))
		}
		net.Automata = append(net.Automata, automaton)
	}
	return net
}

func (s Source) location(net *model.Network, index int) model.Location {
	l := model.Location{Name: fmt.Sprint("l", index)}
	if net.Semantics == model.Interleaved && s.chance(6) {
		l.Urgency = OneOf(s, model.Urgent, model.Committed)
	}
	if s.chance(3) {
		limit := model.Comparison{Clock: s.clock(net), Minus: model.NoClock, Op: OneOf(s, model.Less, model.AtMost, model.AtMost), Bound: constant(1 + s.below(3))}
		if index > 0 && s.chance(5) {
			limit = s.comparison(net)
		}
		l.Invariant.Limits = []model.Limit{{Comparison: limit}}
	}
	if index > 0 && s.chance(12) {
		l.Invariant.If = model.Apply(model.Unequal, s.stored(), s.small())
	}
	return l
}

func (s Source) clock(net *model.Network) model.ClockID {
	return model.ClockID(s.below(len(net.Clocks)))
}
func (s Source) stored() model.Var  { return model.Var(s.below(2)) }
func (s Source) small() model.Const { return model.Const(s.below(3)) }

func (s Source) comparison(net *model.Network) model.Comparison {
	c := model.Comparison{
		Clock: s.clock(net), Minus: model.NoClock,
		Op: OneOf(s, model.Less, model.AtMost, model.Greater, model.AtLeast), Bound: constant(s.below(4)),
	}
	if len(net.Clocks) == 2 && s.chance(8) {
		c.Minus = 1 - c.Clock
	}
	if len(net.Variables) >= 2 && s.chance(8) {
		c.Bound = model.Time{Unit: exact.Int(1), Times: s.stored()}
	}
	return c
}

func (s Source) transition(net *model.Network, from, to int, features Features) model.Transition {
	t := model.Transition{From: from, To: to}
	if s.chance(3) {
		t.Sync = model.Sync{Direction: OneOf(s, model.Send, model.Receive), Span: 1}
		if s.chance(5) {
			t.Sync.Span, t.Sync.Offset = 2, model.Apply(model.Mod, s.stored(), model.Const(2))
		}
	}
	for range OneOf(s, 1, 1, 1, 2) {
		clause := model.Clause{If: model.True}
		if s.chance(3) {
			clause.If = model.Apply(OneOf(s, model.Equal, model.Unequal, model.Less), model.Var(s.below(len(net.Variables))), s.small())
		}
		if t.Sync.Direction == model.Internal || !net.Channels[0].Urgent {
			for range OneOf(s, 0, 0, 1, 1, 2) {
				clause.Clocks = append(clause.Clocks, s.comparison(net))
			}
		}
		t.Guard = append(t.Guard, clause)
	}
	var do model.Seq
	for range s.below(3) {
		do = append(do, s.statement(net, features))
	}
	t.Do = do
	return t
}

func (s Source) statement(net *model.Network, features Features) model.Expr {
	if s.chance(2) {
		return model.SetClock{Clock: s.clock(net), To: constant(OneOf(s, 0, 0, 0, 0, 0, 1))}
	}
	next := model.Apply(model.Add, s.stored(), model.Const(1))
	var target model.Expr = s.stored()
	if features.Faults && s.chance(4) {
		if s.chance(2) {
			return model.Assign{Target: target, Value: next}
		}
		target = model.Element{Span: 2, Offset: model.Index{Array: "mn", Value: s.stored(), High: 1}}
	}
	return model.Assign{Target: target, Value: OneOf[model.Expr](s, s.small(), s.small(), s.stored(), model.Apply(model.Mod, next, model.Const(3)))}
}

// Periodic returns a network of one automaton whose moves all have fixed times, with that run.
// Under unrestricted edges the run picks one edge for each move; otherwise it is the only run.
func (s Source) Periodic() (*model.Network, *model.Run) {
	net := s.settings()
	net.Clocks = []model.Decl{global("x")}
	count := 2 + s.below(3)
	back := s.below(count)
	a := model.Automaton{Name: "A"}
	run := &model.Run{Steps: []model.Step{{}}, Loop: &model.Loop{From: back + 1, Exact: true}}
	var stays []model.Time
	for l := range count {
		stay, next := constant(1+s.below(3)), l+1
		if next == count {
			next = back
		} else if net.Semantics == model.Interleaved && s.chance(3) {
			stay = constant(0)
		}
		limit := model.Comparison{Minus: model.NoClock, Op: model.AtMost, Bound: stay}
		a.Locations = append(a.Locations, model.Location{Name: fmt.Sprint("l", l), Invariant: model.Invariant{Limits: []model.Limit{{Comparison: limit}}}})
		limit.Op = model.AtLeast
		a.Transitions = append(a.Transitions, model.Transition{
			From: l, To: next, Guard: model.Guard{{If: model.True, Clocks: []model.Comparison{limit}}}, Do: model.SetClock{},
		})
		stays, run.End = append(stays, stay), run.End.Add(stay.Unit)
		run.Steps = append(run.Steps, model.Step{Time: run.End, Moves: []model.Move{{Transition: l, Edge: s.edge(net)}}})
	}
	run.End = run.End.Add(stays[back].Unit)
	net.Automata = []model.Automaton{a}
	return net, run
}

func (s Source) edge(net *model.Network) model.Edge {
	if net.Edges == model.Unrestricted {
		return OneOf(s, model.LeftClosed, model.RightClosed)
	}
	return net.Edges
}
