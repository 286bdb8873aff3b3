package matchers_test

import (
	"strings"
	"testing"
	"testing/fstest"
	"time"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
)

func TestNumbersAreGuarded(t *testing.T) {
	const (
		deadline = "G (S.busy -> F[0,?] S.done)"
		inTime   = "G (S.busy -> F[0,10ms] S.done)"
		ms       = time.Millisecond
	)
	net, err := spec.LoadFS(fstest.MapFS{"m.yaml": {Data: []byte(`semantics: interleaved
constants: {T: 5ms}
automata:
  S:
    clocks: [x]
    locations: {busy: {invariant: x <= T}, done: }
    transitions: [{from: busy, to: done}]
`)}}, "m.yaml")
	if err != nil {
		t.Fatal(err)
	}
	times := Vary("T", ms, 30*ms, ms)
	for _, c := range []struct {
		matcher        types.GomegaMatcher
		matches        bool
		message, error string
	}{
		{matcher: Measures(deadline, Equal(5*ms)), matches: true, message: "not to equal"},
		{matcher: Measures(deadline, BeNumerically("<=", 4*ms)), message: "comes to 5ms"},
		{matcher: Measures(deadline, BeNumerically("<=", 4*ms), WithConstant("T", 4*ms)), matches: true, message: "the slowest run"},
		{matcher: Measures("G (S.done -> F[0,?] S.busy)", BeZero()), error: "No deadline is enough"},
		{matcher: Measures(inTime, BeZero()), error: "comes to no time"},
		{matcher: Measures(deadline, nil), error: "no matcher"},
		{matcher: HoldsUpTo(inTime, times, Equal(10*ms)), matches: true},
		{matcher: HoldsUpTo(inTime, times, BeNumerically(">", 10*ms)), message: "With T=11ms"},
		{matcher: HoldsDownTo("G (S.busy -> F[0,2*T - 7ms] S.done)", Vary("T", 4*ms, 30*ms, ms), Equal(7*ms)), matches: true},
		{matcher: HoldsDownTo(inTime, times, Equal(10*ms)), error: "which is for HoldsUpTo"},
		{matcher: HoldsUpTo(inTime, Vary("T", ms, 2*ms, ms), BeZero()), error: "holds at both ends"},
	} {
		matches, err := c.matcher.Match(net)
		if err != nil || c.error != "" {
			if err == nil || c.error == "" || !strings.Contains(err.Error(), c.error) {
				t.Errorf("%s: got the error %v, want %q", c.matcher, err, c.error)
			}
			continue
		}
		message := c.matcher.FailureMessage(net)
		if matches {
			message = c.matcher.NegatedFailureMessage(net)
		}
		if matches != c.matches || !strings.Contains(message, c.message) {
			t.Errorf("%s: got %t, and\n%s", c.matcher, matches, message)
		}
	}
}
