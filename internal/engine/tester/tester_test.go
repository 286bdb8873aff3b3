package tester_test

import (
	"flag"
	"fmt"
	"math"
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

var scale = flag.Uint64("scale", 1, "multiply the number of random cases by this")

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
	accepted, _ := in.acceptsWithin(word, math.MaxInt)
	return accepted
}

// acceptsWithin gives up if the testers can be in more than so many states at once.
func (in interpreter) acceptsWithin(word []letter, most int) (accepted, known bool) {
	current := map[string][]machineState{"": make([]machineState, len(in.Nodes))}
	for _, l := range word {
		next := map[string][]machineState{}
		for _, states := range current {
			in.read(l, 0, states, make([]bool, len(in.Nodes)), func(after []machineState) { next[fmt.Sprint(after)] = after })
		}
		if len(next) > most {
			return false, false
		}
		current = next
	}
	for _, states := range current {
		owes := false
		for id, n := range in.Nodes {
			owes = owes || n.IsMachine() && n.States[states[id].state].Owes
		}
		if !owes {
			return true, true
		}
	}
	return false, true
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
	if n.Gate != nil && claimed[id] && claimed[n.Gate.Node] != n.Gate.Claimed {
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
// Each has a chance to change of one in so many.
func randomWord(s random.Source, units, odds int) (word []letter, steps []model.Step) {
	values := []bool{s(2) == 0, s(2) == 0}
	next := func(i int) bool {
		values[i] = values[i] != (s(odds) == 0)
		return values[i]
	}
	for time := range units {
		step := model.Step{Time: exact.Int(int64(time))}
		for i := range values {
			step.Signals = append(step.Signals, model.SignalValue{At: next(i), After: next(i)})
		}
		steps = append(steps, step)
	}
	return wordOf(steps), steps
}

func wordOf(steps []model.Step) (word []letter) {
	for _, step := range steps {
		var at, after []int64
		for _, value := range step.Signals {
			at = append(at, int64(model.Bool(value.At)))
			after = append(after, int64(model.Bool(value.After)))
		}
		word = append(word, letter{tester.Instant, at}, letter{tester.Span, after}, letter{tester.Instant, after}, letter{tester.Span, after})
	}
	return word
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
		word, steps := randomWord(s, units, 2)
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

// Each window is put to the test at the times of a stretch, all of them (which needs its queue) or one.
func TestLateWindowsAcceptThePrefixesThatSatisfyThem(t *testing.T) {
	const units = 24
	tester.GuessAtOnce(t)
	net := fixture.Compile(t, "signals: [p, q]", "true").Net
	seen := map[string]int{}
	for seed := range 250 * *scale {
		s := random.Seeded(seed)
		often := s(3) > 0
		window := s.Window(net, !often)
		if !window.Args[len(window.Args)-1].IsState() {
			continue // the interpreter tries every choice
		}
		start := int64(s(8))
		stretch := mitl.Interval{Low: exact.Int(start), High: exact.Int(start + 1 + int64(s(4))), Bounded: true}
		f := mitl.Timed(mitl.Eventually, stretch, mitl.New(mitl.And, s.Formula(net, 0), window))
		if often {
			f = mitl.Timed(mitl.Always, stretch, mitl.New(mitl.Implies, s.Formula(net, 0), window))
		}
		set, err := tester.NewQueued(f, model.Simultaneous)
		if err != nil {
			t.Fatal(err)
		}
		word, steps := randomWord(s, units, 2+s(6))
		want := truth(t, net, steps[:units-1], f)
		accepted, known := interpreter{net, set}.acceptsWithin(word, 40)
		if !known {
			continue
		}
		seen[fmt.Sprint(often, want)]++
		if want != signal.Open && accepted != (want == signal.True) {
			t.Fatalf("seed %d: %s is %s, but accepted is %v, on %+v", seed, f, want, accepted, steps)
		}
	}
	if min(seen["true true"], seen["true false"], seen["false true"], seen["false false"]) < 10 {
		t.Errorf("too few cases of some kind: %v", seen)
	}
}

// q comes as seldom, or fails as often, as leaves the most groups, and p holds where it may.
func TestAQueueHasRoomForTheDensestRun(t *testing.T) {
	const units = 28
	tester.GuessAtOnce(t)
	for window, period := range map[string]int{"F(4,5) q": 1, "F(4,7) q": 3, "G(4,5) !q": 1, "O(4,5) q": 1, "H(4,5) !q": 1} {
		q := fixture.Compile(t, "signals: [p, q]", "G[0,18] (p -> "+window+")")
		f := q.Question.Formula
		set, err := tester.NewQueued(f, model.Simultaneous)
		if err != nil {
			t.Fatal(err)
		}
		_, steps := randomWord(random.Seeded(0), units, 2)
		for i := range steps {
			steps[i].Signals = []model.SignalValue{{}, {At: i%period == 0}}
		}
		claims := 0
		for i := range steps[:19] {
			p := &steps[i].Signals[0]
			value := map[byte]*bool{'F': &p.After, 'O': &p.After, 'G': &p.At, 'H': &p.At}[window[0]]
			*value = true
			*value = truth(t, q.Net, steps, f) == signal.True
			claims += int(model.Bool(*value))
		}
		if claims < 12 || !(interpreter{q.Net, set}).accepts(wordOf(steps)) {
			t.Errorf("%s is true with %d claims, and should be accepted, on %+v", f, claims, steps)
		}
	}
}

// Each q answers one claim as late, and one as early, as it may. No two of them can merge.
func TestAQueueThatGuessesHasRoomForTwoGroupsInAWidth(t *testing.T) {
	const units, period = 30, 4
	tester.GuessAtOnce(t)
	q := fixture.Compile(t, "signals: [p, q]", "G[0,13] (p -> F[12,15] q)")
	set, err := tester.NewQueued(q.Question.Formula, model.Simultaneous)
	if err != nil {
		t.Fatal(err)
	}
	_, steps := randomWord(random.Seeded(0), units, 2)
	for i := range steps {
		steps[i].Signals = []model.SignalValue{{At: i%period <= 1}, {At: i%period == 0}}
	}
	if truth(t, q.Net, steps, q.Question.Formula) != signal.True || !(interpreter{q.Net, set}).accepts(wordOf(steps)) {
		t.Error("the run should satisfy the formula, and be accepted")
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

func TestASinglePointIsRefusedOnlyWhereItIsClaimedOften(t *testing.T) {
	for formula, refused := range map[string]bool{
		"F (p && G[5,5] q)": false, "F (p && H[5,5] q)": false, "F (p <-> O[5,5] q)": false, "G[2,2] (p || G[3,3] q)": false,
		"G (p -> F[0,0] q)": false, "G F (p && G[5,5] q)": false, "G F (G p && G[5,5] q)": true,
		"G (p -> F[5,5] q)": true, "G (p -> O[5,5] q)": true, "(F[1,1] p) U q": true,
	} {
		_, err := tester.NewQueued(fixture.Compile(t, "signals: [p, q]", formula).Question.Formula, model.Simultaneous)
		if (err != nil) != refused {
			t.Errorf("%s: got the error %v", formula, err)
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
