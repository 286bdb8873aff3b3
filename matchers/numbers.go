package matchers

import (
	"context"
	"errors"
	"fmt"

	"github.com/onsi/gomega/types"

	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// Measures succeeds if a formula with a ? holds, and the time that it asks for matches:
//
//	Expect(net).To(Measures("G (ask -> F[0,?] reply)", BeNumerically("<=", 30*time.Second)))
//
// The time is [tatest.Result.Limit], as a time.Duration, or a float64 if the model's times have no unit.
// If there is none, because no deadline is enough, that fails under To and NotTo alike.
func Measures(formula string, number types.GomegaMatcher, options ...Option) types.GomegaMatcher {
	check := formulaHolds.about(formula, options)
	return &numberMatcher{name: fmt.Sprintf("Measures(%q)", formula), number: number, find: func(actual any) (answer, error) {
		result, err := check(actual)
		switch {
		case err != nil:
			return answer{}, err
		case result.Verdict != tatest.Holds:
			return answer{}, errors.New(result.String())
		case result.Limit() == "":
			return answer{}, fmt.Errorf("%s comes to no time; Measures needs a formula such as G (ask -> F[0,?] reply), on a model that replies", formula)
		}
		logWarnings(result)
		return answer{result.Limit(), result}, nil
	}}
}

// Vary is the range of a constant, for HoldsUpTo and HoldsDownTo; see [tatest.Vary].
func Vary[V spec.Value](constant string, from, to, step V) tatest.Range {
	return tatest.Vary(constant, from, to, step)
}

// HoldsUpTo succeeds if a formula holds at the low end of a range and is violated at the high end, and
// the last value with which [tatest.Tune] finds it to hold matches:
//
//	Expect(net).To(HoldsUpTo(oneLeader, Vary("DRIFT", 0, 0.2, 0.001), BeNumerically(">=", 0.05)))
//
// The value is a time.Duration or a float64. If the verdict does not change in that way, or a value is
// undecided, that fails under To and NotTo alike.
func HoldsUpTo(formula string, vary tatest.Range, number types.GomegaMatcher, options ...Option) types.GomegaMatcher {
	return tuning(upTo, formula, vary, number, options)
}

// HoldsDownTo is [HoldsUpTo] for a formula that holds at the high end of the range.
func HoldsDownTo(formula string, vary tatest.Range, number types.GomegaMatcher, options ...Option) types.GomegaMatcher {
	return tuning(downTo, formula, vary, number, options)
}

// direction is the side of a range on which a formula holds, by the name of its matcher.
type direction string

const (
	upTo   direction = "HoldsUpTo"
	downTo direction = "HoldsDownTo"
)

func tuning(wanted direction, formula string, vary tatest.Range, number types.GomegaMatcher, options []Option) types.GomegaMatcher {
	return &numberMatcher{name: fmt.Sprintf("%s(%q, %s)", wanted, formula, vary), number: number, find: func(actual any) (answer, error) {
		if _, ok := actual.(*tatest.Recorder); ok {
			return answer{}, errors.New("only a model can be tuned; give a *spec.Network, or the path of one")
		}
		net, err := network(actual, options)
		if err != nil {
			return answer{}, err
		}
		t, err := tatest.Tune(context.Background(), net, formula, vary, options...)
		switch {
		case err != nil:
			return answer{}, err
		case !t.Found:
			return answer{}, fmt.Errorf("%s found no value at which the verdict changes.\n%s", wanted, t)
		case directionOf(t) != wanted:
			return answer{}, fmt.Errorf("the verdict changes the other way, which is for %s.\n%s", directionOf(t), t)
		}
		logWarnings(&tatest.Result{Formula: formula, Warnings: t.Warnings})
		return answer{t.Holds, t}, nil
	}}
}

func directionOf(t *tatest.Tuning) direction {
	size := func(n tatest.Number) float64 {
		d, _ := n.Duration()
		f, _ := n.Float64()
		return float64(d) + f
	}
	if size(t.Holds) < size(t.Violated) {
		return upTo
	}
	return downTo
}

// answer is a number with what explains it.
type answer struct {
	tatest.Number
	explanation fmt.Stringer
}

// value returns the number as Gomega's own matchers want it.
func (a answer) value() any {
	if d, ok := a.Duration(); ok {
		return d
	}
	f, _ := a.Float64()
	return f
}

// numberMatcher hands a number that it finds to another matcher.
type numberMatcher struct {
	name    string
	number  types.GomegaMatcher
	find    func(actual any) (answer, error)
	answers outcomes[answer]
}

func (m *numberMatcher) Match(actual any) (bool, error) {
	if m.number == nil {
		return false, fmt.Errorf(`%s has no matcher for its number; give one such as BeNumerically("<=", time.Second)`, m)
	}
	found, err := m.find(actual)
	if err != nil {
		return false, err
	}
	m.answers.remember(actual, found)
	return m.number.Match(found.value())
}

func (m *numberMatcher) FailureMessage(actual any) string {
	return m.message(actual, types.GomegaMatcher.FailureMessage)
}

func (m *numberMatcher) NegatedFailureMessage(actual any) string {
	return m.message(actual, types.GomegaMatcher.NegatedFailureMessage)
}

func (m *numberMatcher) message(actual any, complain func(types.GomegaMatcher, any) string) string {
	found := m.answers.recall(actual)
	if found.explanation == nil {
		return m.name + " has found no number"
	}
	return fmt.Sprintf("%s comes to %s.\n%s\n\n%s", m, found.Number, complain(m.number, found.value()), found.explanation)
}

func (m *numberMatcher) String() string       { return m.name }
func (m *numberMatcher) GomegaString() string { return m.name }
