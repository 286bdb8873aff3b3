package bmc

import (
	"regexp"
	"testing"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/engine/bmc/translate"
	"github.com/gotatest/go-tatest/internal/engine/evidence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/internal/testkit/random"
)

func reaching(t *testing.T, yaml, state string) (*model.Network, engine.Goal) {
	t.Helper()
	p := fixture.Compile(t, yaml, state)
	return p.Net, reachGoal(p.Question.Formula)
}

// started returns a searcher on the whole network, with a session that has been opened.
func started(t *testing.T, net *model.Network, goal engine.Goal, bound int) *searcher {
	t.Helper()
	s := &searcher{Engine: New(net, smttest.Solver(t, ""), bound, Auto), goal: goal, bound: bound, whole: true}
	var err error
	if s.translation, err = translate.New(net, goal, translate.Options{}); err != nil {
		t.Fatal(err)
	}
	if err := s.connect(t.Context()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// Each of these has a rule of the semantics that random networks seldom turn on.
func TestWhatIsReachable(t *testing.T) {
	const relay = `
semantics: interleaved
variables: {n: {range: 0..9}}
channels: {c: broadcast}
automata:
  R1: {locations: [a, b], transitions: [{from: a, to: b, receive: c, do: n = 2 * n}]}
  S: {locations: [a, b], transitions: [{from: a, to: b, send: c, do: n = 1}]}
  R2: {locations: [a, b], transitions: [{from: a, to: b, receive: c, do: n = n + 3}]}`
	const committed = `
semantics: interleaved
channels: {c: binary, u: {kind: binary, urgent: true}}
clocks: [t]
automata:
  A: {locations: {a: {committed: true}, b: }, transitions: [{from: a, to: b}]}
  S: {locations: [a, b, c], transitions: [{from: a, to: b, send: c}, {from: b, to: c, send: u, do: t = 0}]}
  R: {locations: [a, b, c], transitions: [{from: a, to: b, receive: c, do: t = 0}, {from: b, to: c, receive: u}]}`
	const rivals = `
variables: {n: {range: 0..2}}
automata:
  P: {for: i in 1..2, locations: [a, b], transitions: [{from: a, to: b, guard: n == 0, do: n = i}]}
  Q: {locations: [a, b], transitions: [{from: a, to: b, guard: n == 2}]}`
	for _, c := range []struct {
		why, yaml, state string
		reachable        bool
	}{
		{"the sender's statements come first, then the receivers' in order", relay, "n == 5", true},
		{"no other order is possible", relay, "n != 0 && n != 5", false},
		{"a synchronisation waits for a committed automaton", committed, "A.a && R.b", false},
		{"no time passes while an urgent channel is ready", committed, "R.b && t > 0", false},
		{"time passes once it is not", committed, "R.c && t > 0", true},
		{"two movers cannot write different values", rivals, "P[1].b && P[2].b", false},
		{"an automaton that is left out can still write", rivals, "Q.b", true},
	} {
		net, goal := reaching(t, c.yaml, c.state)
		for _, encoding := range []Encoding{Auto, Direct} {
			engine := New(net, smttest.Solver(t, ""), 4, encoding)
			outcome, err := engine.Find(t.Context(), goal)
			if engine.Close(); err != nil || (outcome.Run != nil) != c.reachable {
				t.Errorf("%s, in %s: got %+v, %v", c.why, encoding, outcome.Run, err)
			}
		}
	}
}

// Four processes are never up in a sample of three, so it has an invariant that the network has not.
func TestInvariantOfASampleIsNotTrusted(t *testing.T) {
	const crowd = `
semantics: interleaved
automata:
  P:
    for: i in 1..5
    locations: [idle, up]
    transitions: [{from: idle, to: up}]`
	const four = "exists (i in 1..5) exists (j in 1..5) exists (k in 1..5) exists (l in 1..5) " +
		"(i < j && j < k && k < l && P[i].up && P[j].up && P[k].up && P[l].up)"
	net, goal := reaching(t, crowd, four)
	s := started(t, net, goal, 5)
	if got := s.proveByPairs(lastBudget); got != refuted {
		t.Errorf("four processes can be up at once, but the proof by pairs ends in %d", got)
	}
}

func TestWrongInvariantIsRefused(t *testing.T) {
	net, goal := reaching(t, "automata: {A: {locations: [a, b], transitions: [{from: a, to: b}]}}", "A.b")
	s := started(t, net, goal, 3)
	c := clauses{s.translation.Formula, []part{{"p", [][]*smt.Term{{s.translation.Registers[1].Now}}, 1}}}
	for _, body := range []string{"true", "false", "inA", "(not inA)", "(undeclared inA)"} {
		if s.isInvariant(c, "(define-fun p ((inA Bool)) Bool "+body+")") {
			t.Errorf("%s was accepted", body)
		}
	}
}

// Strengthening must leave the shortest run to a state as it is, and induction must never rule one out.
func TestShortcutsAgreeWithPlainUnrolling(t *testing.T) {
	reached := 0
	for seed := range uint64(25) {
		choose := random.Seeded(seed)
		net := choose.Network(random.Features{Signals: true})
		goal := reachGoal(mitl.New(mitl.And, choose.StateFormula(net), choose.StateFormula(net)))
		s := started(t, net, goal, 4)
		plain, err := s.deepen(s.bound, unlimited)
		if err != nil {
			t.Fatal(err)
		}
		s.shortest = 0
		s.strengthen(s.translation.Formula, s.translation.Guesses())
		run, err := s.deepen(s.bound, unlimited)
		if err != nil || (run == nil) != (plain == nil) || run != nil && len(run.Steps) != len(plain.Steps) {
			t.Fatalf("seed %d: %+v, %v; but plainly %+v\n%s%s", seed, run, err, plain, random.Describe(net), goal.State)
		}
		if run == nil {
			continue
		}
		reached += min(len(run.Steps)-1, 1)
		trace, err := replay.Run(net, run, goal.Whole())
		if err != nil || evidence.Meets(t.Context(), trace, goal) != nil || s.prove(firstBudget) == proved {
			t.Fatalf("seed %d: the run is wrong (%v), or induction rules it out\n%s%s", seed, err, random.Describe(net), goal.State)
		}
	}
	if reached < 3 {
		t.Errorf("only %d states took a step to reach", reached)
	}
}

func TestProofByPairsAgreesWithPlainUnrolling(t *testing.T) {
	states := []string{
		"exists (i in 1..N) exists (j in 1..N) (i != j && P[i].c && P[j].c && id == j)",
		"exists (i in 1..N) (P[i].c && P[i].x > 2)",
		"P[1].c && P[2].b",
	}
	outcomes := map[bool]int{}
	for seed := range uint64(16) {
		choose := random.Seeded(seed)
		yaml := regexp.MustCompile(`N: \d`).ReplaceAllString(choose.Template(), "N: 4")
		net, goal := reaching(t, yaml, states[choose(len(states))])
		s := started(t, net, goal, 6)
		run, err := s.deepen(s.bound, unlimited)
		isProved := s.proveByPairs(firstBudget/2) == proved
		if outcomes[isProved]++; err != nil || isProved && run != nil {
			t.Fatalf("seed %d: %s is ruled out, but the unrolling gives %+v, %v\n%s", seed, goal.State, run, err, yaml)
		}
	}
	if outcomes[true] < 2 || outcomes[false] < 2 {
		t.Errorf("the models are too much alike: proved or not, %v", outcomes)
	}
}

// With turns this short, every kind of query is cut off and asked again.
func TestTurnsChangeNoAnswer(t *testing.T) {
	pauses, found := 0, map[bool]int{}
	for seed := range uint64(6) {
		choose := random.Seeded(seed)
		net := choose.Network(random.Features{Signals: true})
		goal := engine.Goal{Kind: engine.Satisfy, Formula: mitl.New(mitl.Always, choose.Formula(net, 1))}
		if seed%2 == 0 {
			goal = reachGoal(mitl.New(mitl.And, choose.StateFormula(net), choose.StateFormula(net)))
		}
		want, err := started(t, net, goal, 4).search()
		if err != nil {
			t.Fatal(err)
		}
		s := started(t, net, goal, 4)
		s.turns = turns{pause: func(int) { pauses++ }, length: 500, left: 500}
		got, err := s.search()
		if err != nil || got.Found() != want.Found() || got.Complete != want.Complete {
			t.Fatalf("seed %d: %+v, %v; but without turns %+v\n%s%s", seed, got, err, want, random.Describe(net), goal.Whole())
		}
		found[got.Found()]++
	}
	if pauses < 12 || len(found) < 2 {
		t.Errorf("only %d pauses, and the outcomes %v", pauses, found)
	}
}

func reachGoal(state *mitl.Formula) engine.Goal { return engine.Goal{Kind: engine.Reach, State: state} }
