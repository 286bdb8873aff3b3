package product

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
)

// Under simultaneous semantics a signal takes any value on any letter. If only one machine reads it,
// that machine can simply have the value that it likes best. So a test of such private signals costs
// nothing, and does not keep a rule from dominating another (see lookahead.go).
//
// With twenty machines for `F[0,9] pi`, each then takes its pi at once, and the first letter has one
// successor where it would have a million.

// maxPrivate is how many private signals of one machine are tried in all their values.
const maxPrivate = 8

// privacy knows who reads each variable.
type privacy struct {
	net     *model.Network
	nodes   []tester.Node
	readers map[model.VarID]tester.ID // a machine, or shared
}

const shared tester.ID = -1

func (s *System) findPrivacy() privacy {
	p := privacy{s.Network.Net, s.Options.nodes(), map[model.VarID]tester.ID{}}
	if s.Network.IsInterleaved() || len(p.net.Signals()) == 0 {
		return p
	}
	others := slices.AppendSeq(slices.Clone(s.Network.Watched()), p.net.Expressions)
	for _, f := range s.Options.stateFormulas() {
		others = append(others, f.Expressions()...)
	}
	for _, e := range others {
		p.note(e, shared)
	}
	for id, n := range p.nodes {
		if n.Comparison != nil {
			p.note(n.Comparison.Bound.Times, shared)
		}
		for _, r := range n.Rules {
			for _, need := range r.Needs {
				p.note(p.nodes[need].Test, tester.ID(id))
			}
		}
	}
	return p
}

func (p privacy) note(e model.Expr, reader tester.ID) {
	model.Mentions(e, func(id model.VarID) {
		earlier, known := p.readers[id]
		p.readers[id] = reader
		if known && earlier != reader || p.net.Variables[id].Role != model.Signal {
			p.readers[id] = shared
		}
	})
}

// signalsOf returns the signals that a machine's tests read, if that is all that they read and all are private.
func (p privacy) signalsOf(machine tester.ID) (signals []model.VarID) {
	private := len(p.readers) > 0
	for _, r := range p.nodes[machine].Rules {
		for _, need := range r.Needs {
			private = private && p.nodes[need].Comparison == nil
			model.Locations(p.nodes[need].Test, func(model.At) { private = false })
			model.Mentions(p.nodes[need].Test, func(id model.VarID) {
				private = private && p.readers[id] == machine
				signals = append(signals, id)
			})
		}
	}
	signals = slices.Compact(slices.Sorted(slices.Values(signals)))
	if !private || len(signals) > maxPrivate {
		return nil
	}
	return signals
}

// canMeet reports whether some values of a machine's private signals meet all the tests of its rule.
func (p privacy) canMeet(r tester.Rule, signals []model.VarID) bool {
	if len(signals) == 0 {
		return false
	}
	m := model.Machine{Net: p.net, Values: make([]int64, len(p.net.Variables))}
	fails := func(need tester.ID) bool {
		if p.nodes[need].IsMachine() {
			return false
		}
		value, err := m.Eval(p.nodes[need].Test)
		return value == 0 || err != nil
	}
	for values := range int64(1) << len(signals) {
		for i, id := range signals {
			m.Values[id] = values >> i & 1
		}
		if !slices.ContainsFunc(r.Needs, fails) {
			return true
		}
	}
	return false
}
