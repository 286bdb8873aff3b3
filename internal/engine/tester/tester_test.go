package tester_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/tester"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

// These tests run the tables of rules on concrete words, with an interpreter that shares nothing
// with the engines. Times count half units, so that a machine can cut each unit in two.

// machineState is a state with the age of its clock.
type machineState struct{ state, age int }

// letter is an Instant, or a Span of half a unit, with the values of the signals on it.
type letter struct {
	kind   tester.Letter
	values []int64
}

type interpreter struct {
	net *model.Network
	*tester.Set
}

// accepts reports whether the testers can read a word and owe nothing.
func (in interpreter) accepts(word []letter) bool {
	current := map[string][]machineState{"": make([]machineState, len(in.Nodes))}
	for _, l := range word {
		next := map[string][]machineState{}
		for _, states := range current {
			in.read(l, 0, states, make([]bool, len(in.Nodes)), func(after []machineState) { next[fmt.Sprint(after)] = after })
		}
		current = next
	}
	for _, states := range current {
		owes := false
		for id, n := range in.Nodes {
			owes = owes || n.IsMachine() && n.States[states[id].state].Owes
		}
		if !owes {
			return true
		}
	}
	return false
}

// read has the nodes from one on read a letter, in every way.
func (in interpreter) read(l letter, id int, states []machineState, claimed []bool, yield func([]machineState)) {
	if id == len(in.Nodes) {
		yield(states)
		return
	}
	n := in.Nodes[id]
	if !n.IsMachine() {
		value, _ := (&model.Machine{Net: in.net, Values: l.values}).Eval(n.Test)
		if !claimed[id] || value != 0 {
			in.read(l, id+1, states, claimed, yield)
		}
		return
	}
	for _, rule := range n.Rules {
		after, ok := take(&n, rule, states[id], l.kind)
		if !ok || rule.Claimed != claimed[id] {
			continue
		}
		changed, claims := slices.Clone(states), slices.Clone(claimed)
		changed[id] = after
		for _, need := range rule.Needs {
			claims[need] = true
		}
		in.read(l, id+1, changed, claims, yield)
	}
}

func take(n *tester.Node, rule tester.Rule, from machineState, kind tester.Letter) (to machineState, ok bool) {
	to = machineState{rule.To, from.age}
	if rule.Reset {
		to.age = 0
	}
	if kind == tester.Span {
		to.age++
	}
	ok = rule.On&kind != 0 && rule.From == from.state && meets(from.age, rule.Start) && meets(to.age, rule.End)
	if !n.States[to.state].Timed {
		to.age = 0
	}
	return to, ok
}

func meets(age int, all []tester.Age) bool {
	return !slices.ContainsFunc(all, func(a tester.Age) bool { return !a.Op.Accepts(exact.Ratio(int64(age), 2).Cmp(a.Bound)) })
}

// randomWord returns a word of two signals that change at whole times, and the same as a run.
func randomWord(s random.Source, units int) (word []letter, steps []model.Step) {
	for time := range units {
		step := model.Step{Time: exact.Int(int64(time))}
		var at, after []int64
		for range 2 {
			value := model.SignalValue{At: s(2) == 0, After: s(2) == 0}
			step.Signals = append(step.Signals, value)
			at = append(at, int64(model.Bool(value.At)))
			after = append(after, int64(model.Bool(value.After)))
		}
		steps = append(steps, step)
		word = append(word, letter{tester.Instant, at}, letter{tester.Span, after}, letter{tester.Instant, after}, letter{tester.Span, after})
	}
	return word, steps
}

func truth(t *testing.T, net *model.Network, steps []model.Step, f *mitl.Formula) signal.Truth {
	trace, err := replay.Run(net, &model.Run{Steps: steps, End: exact.Int(int64(len(steps)))}, f)
	if err != nil {
		t.Fatal(err)
	}
	evaluation, err := signal.Evaluate(f, signal.FromTrace(trace))
	if err != nil {
		t.Fatal(err)
	}
	return evaluation.Truth()
}

func TestTestersAcceptThePrefixesThatSatisfyTheirFormula(t *testing.T) {
	const units = 8
	net := fixture.Compile(t, "signals: [p, q]", "true").Net
	seen := map[signal.Truth]int{}
	for seed := range uint64(600) {
		s := random.Seeded(seed)
		f := s.Formula(net, 1+s(2))
		set, err := tester.New(f, model.Simultaneous)
		if err != nil {
			t.Fatal(err)
		}
		if len(set.Nodes) > 9 {
			continue // the interpreter tries every choice
		}
		word, steps := randomWord(s, units)
		accepted := interpreter{net, set}.accepts(word)
		// A machine may need the letter after a deadline to see that it has passed.
		want := truth(t, net, steps[:units-1], f)
		seen[want]++
		if want != signal.Open && accepted != (want == signal.True) || accepted && !set.Finite {
			t.Fatalf("seed %d: %s is %s, accepted is %v and Finite is %v, on %+v", seed, f, want, accepted, set.Finite, steps)
		}
	}
	if min(seen[signal.True], seen[signal.False]) < 100 {
		t.Errorf("too few cases of some truth: %v", seen)
	}
}

func TestWhatCanEndAndWhatCannot(t *testing.T) {
	for formula, want := range map[string]struct{ finite, endless bool }{
		"F p":                {true, false},
		"G p":                {false, true},
		"G[0,3] p":           {true, false},
		"F (p && G[0,3] !q)": {true, false},
		"F (p && G !q)":      {false, true},
		"G (p -> O q)":       {true, true},
		"p R q":              {true, true},
	} {
		set, err := tester.New(fixture.Compile(t, "signals: [p, q]", formula).Question.Formula, model.Simultaneous)
		if err != nil || set.Finite != want.finite || set.Endless != want.endless {
			t.Errorf("%s: got %+v, %v; want %+v", formula, set, err, want)
		}
	}
}

func TestAssumptionsShareNoNodeWithTheFormula(t *testing.T) {
	q := fixture.Compile(t, "{signals: [p, q], assume: [G F p]}", "F p")
	set, err := tester.New(q.Question.Formula, model.Simultaneous, q.Assume...)
	if err != nil || !set.Settles || set.Finite || !set.Endless {
		t.Fatalf("got %+v, %v", set, err)
	}
	for id, n := range set.Nodes {
		for _, rule := range n.Rules {
			for _, need := range rule.Needs {
				if need <= tester.ID(id) || (need < set.Assumed) != (tester.ID(id) < set.Assumed) {
					t.Errorf("node %d claims %d, and the assumptions start at %d", id, need, set.Assumed)
				}
			}
		}
	}
}

func TestANarrowLateIntervalIsRefusedOnlyWhereItIsClaimedOften(t *testing.T) {
	for formula, refused := range map[string]bool{"F[1000,1001] p": false, "G F[1000,1001] p": true} {
		_, err := tester.New(fixture.Compile(t, "signals: [p]", formula).Question.Formula, model.Simultaneous)
		if (err != nil) != refused {
			t.Errorf("%s: got the error %v", formula, err)
		}
	}
}
