// Package matchers has Gomega matchers for timed automata. It is made to be dot-imported.
//
// The actual value is a *spec.Network, the path of a model file, or a *tatest.Recorder. A verdict
// that is vacuous, a fault or unknown, and any bad input, fails under To and NotTo alike.
// One matcher may be used from several goroutines.
package matchers

import (
	"cmp"
	"errors"
	"fmt"
	"log"

	"github.com/onsi/gomega/types"

	"github.com/gotatest/go-tatest/tatest"
)

// Satisfies succeeds if the formula holds on every run, or with WithBound on every run within the bound.
func Satisfies(formula string, options ...Option) types.GomegaMatcher {
	return &verdictMatcher{name: fmt.Sprintf("Satisfies(%q)", formula), wanted: tatest.Holds, check: formulaHolds.about(formula, options)}
}

// Violates succeeds if some run violates the formula.
func Violates(formula string, options ...Option) types.GomegaMatcher {
	return &verdictMatcher{name: fmt.Sprintf("Violates(%q)", formula), wanted: tatest.Violated, check: formulaHolds.about(formula, options)}
}

// CanReach succeeds if some run reaches the state.
func CanReach(state string, options ...Option) types.GomegaMatcher {
	return &verdictMatcher{name: fmt.Sprintf("CanReach(%q)", state), wanted: tatest.Holds, check: stateReached.about(state, options)}
}

// BeDeadlockFree succeeds if in every reachable state some automaton can move, now or after a delay.
// It covers every run, even with WithBound.
func BeDeadlockFree(options ...Option) types.GomegaMatcher {
	return &verdictMatcher{name: "BeDeadlockFree()", wanted: tatest.Holds, check: formulaHolds.about("G !deadlock", options)}
}

// BeTimelockFree succeeds if from every reachable state time can go on for ever.
// It covers every run, even with WithBound.
func BeTimelockFree(options ...Option) types.GomegaMatcher {
	return &verdictMatcher{name: "BeTimelockFree()", wanted: tatest.Holds, check: formulaHolds.about("G !timelock", options)}
}

// verdictMatcher wants one check to end in one of the two verdicts that decide.
type verdictMatcher struct {
	name    string
	wanted  tatest.Verdict
	check   func(actual any) (*tatest.Result, error)
	results outcomes[*tatest.Result]
}

func (m *verdictMatcher) Match(actual any) (matched bool, err error) {
	result, err := m.check(actual)
	if err != nil {
		return false, err
	}
	m.results.remember(actual, result)
	if !decides(result) {
		return false, errors.New(result.String())
	}
	logWarnings(result)
	return result.Verdict == m.wanted, nil
}

// logWarnings uses the standard logger, since a matcher has no way to reach its test's.
func logWarnings(r *tatest.Result) {
	for _, warning := range r.Warnings {
		log.Printf("tatest: %s: warning: %s", cmp.Or(r.Property, r.Formula), warning)
	}
}

func decides(r *tatest.Result) bool { return r.Verdict == tatest.Holds || r.Verdict == tatest.Violated }

func (m *verdictMatcher) FailureMessage(actual any) string {
	return m.message(actual, "Expected ")
}

func (m *verdictMatcher) NegatedFailureMessage(actual any) string {
	return m.message(actual, "Did not expect ")
}

// message lets a violation speak for itself, and otherwise says first what was asked for.
func (m *verdictMatcher) message(actual any, expected string) string {
	result := m.results.recall(actual)
	switch {
	case result == nil:
		return expected + m.name
	case result.Verdict == tatest.Violated && m.wanted == tatest.Holds:
		return result.String()
	}
	return expected + m.name + ", but:\n" + result.String()
}

func (m *verdictMatcher) String() string       { return m.name }
func (m *verdictMatcher) GomegaString() string { return m.name }
