package blackbox_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/property"
	"github.com/gotatest/go-tatest/internal/testkit/random"
	"github.com/gotatest/go-tatest/tatest"
)

// eventful is one automaton with the events e and f. Each of its moves also notes its name in
// `last` and sets the clock z, and so says the same without events.
type eventful struct {
	semantics   string
	transitions string
	formula     string
	observer    string // which counts e in k from when it starts the clock w
	counted     string // what refutes a formula with a count, in terms of the observer
}

func (m eventful) String() string {
	return fmt.Sprintf(`semantics: %s
variables: {last: 0..2, k: 0..4, on: bool}
clocks: [z, w]
automata:
  P:
    clocks: [x]
    locations: {a: {invariant: x <= 2}, b: {invariant: x <= 3}}
    transitions:
%s%s# %s
`, m.semantics, m.transitions, m.observer, m.formula)
}

func drawEventful(s random.Source) eventful {
	m := eventful{semantics: random.OneOf(s, "interleaved", "interleaved", "simultaneous")}
	for t := range 4 {
		name := s(3)
		if t < 2 {
			name = t + 1
		}
		m.transitions += fmt.Sprintf("      - {name: %q, from: %s, to: %s, guard: %s, do: %q}\n",
			[]string{"", "e", "f"}[name], []string{"a", "b"}[t%2], random.OneOf(s, []string{"b", "a"}[t%2], "a", "b"),
			random.OneOf(s, "x >= 1", "x == 2", "x > 1", "x >= 2", "x <= 1", "x < 1"),
			fmt.Sprintf("last = %d; z = 0; %s; if on && last == 1 && k < 4 { k++ }", name, random.OneOf(s, "x = 0", "x = 0", "x = 0", "z = 0")))
	}
	return m
}

func TestAnEventHoldsJustWhereItsMoveWasTheLastAndNoTimeHasPassed(t *testing.T) {
	draw := func(s random.Source) eventful {
		m := drawEventful(s)
		m.formula = s.Requirement(short("P.e", "P.f", "P.b"))
		return m
	}
	spelt := strings.NewReplacer("P.e", "(last == 1 && z <= 0)", "P.f", "(last == 2 && z <= 0)")
	property.Check(t, 60, []string{"holds", "violated"}, draw, func(t *property.T, m eventful) {
		options := []tatest.Option{tatest.AllowVacuous(), tatest.WithMemoryLimit(smallMemory)}
		got := decide(t, m.String(), m.formula, options...)
		want := decide(t, m.String(), spelt.Replace(m.formula), options...)
		// A simultaneous step that jams enters a state whose clocks count, and whose events are over.
		if got.Verdict != want.Verdict && (m.semantics == "interleaved" || decide(t, m.String(), "G !timelock").Verdict == tatest.Holds) {
			t.Fatalf("the verdict is %s, against %s\n%s\n%s", got.Verdict, want.Verdict, got, want)
		}
		t.Count(string(want.Verdict))
	})
}

func TestACountSeesWhatAnObserverCounts(t *testing.T) {
	draw := func(s random.Source) eventful {
		m := drawEventful(s)
		m.semantics = "interleaved"
		length, n, closed := 1+s(5), s(4), s(2) == 0
		inside, after := fmt.Sprint("w < ", length), fmt.Sprint("w >= ", length)
		interval := fmt.Sprintf("[0,%d)", length)
		if closed {
			interval = fmt.Sprintf("[0,%d]", length)
			inside, after = fmt.Sprint("w <= ", length), fmt.Sprint("w > ", length)
		}
		m.formula = fmt.Sprintf("G count%s P.e <= %d", interval, n)
		m.counted = fmt.Sprintf("k > %d && %s", n, inside)
		start := "true"
		if s(2) == 0 {
			m.formula = fmt.Sprintf("G (P.f -> count%s P.e > %d)", interval, n)
			m.counted = fmt.Sprintf("on && k <= %d && %s", n, after)
			start = "last == 2 && z <= 0"
		}
		m.observer = fmt.Sprintf("  O: {locations: [off, counting], transitions: [{from: off, to: counting, guard: %s, do: on = true; w = 0}]}\n", start)
		return m
	}
	property.Check(t, 60, []string{"holds", "violated"}, draw, func(t *property.T, m eventful) {
		got := decide(t, m.String(), m.formula, tatest.AllowVacuous())
		want := decide(t, m.String(), "G !("+m.counted+")", tatest.AllowVacuous())
		if got.Verdict != want.Verdict {
			t.Fatalf("the verdict is %s, against %s\n%s\n%s", got.Verdict, want.Verdict, got, want)
		}
		t.Count(string(want.Verdict))
	})
}
