package matchers_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

const cases = "../testdata/cases/"

// failures returns the message of To and that of NotTo, each empty if the assertion passes.
func failures(actual any, matcher types.GomegaMatcher) (to, notTo string) {
	NewGomega(func(message string, _ ...int) { to = message }).Expect(actual).To(matcher)
	NewGomega(func(message string, _ ...int) { notTo = message }).Expect(actual).NotTo(matcher)
	return to, notTo
}

func TestWhatFailsUnderToAndNotTo(t *testing.T) {
	const fischer, late = cases + "fischer.yaml", "G (P[1].req -> F[0,3] P[1].cs)"
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		why       string
		actual    any
		matcher   types.GomegaMatcher
		to, notTo string
	}{
		{"holds", fischer, Satisfies("G !(P[1].cs && P[2].cs)"), "", "Did not expect Satisfies"},
		{"violated", fischer, Satisfies(late, WithBound(20)), "P[1]: idle -> req", ""},
		{"violates", fischer, Violates(late), "", "P[1]: idle -> req"},
		{"does not violate", fischer, Violates("G id <= N"), "Expected Violates", ""},
		{"reaches", fischer, CanReach("P[2].cs"), "", "P[2]: wait -> cs"},
		{"does not reach", fischer, CanReach("P[1].cs && P[2].cs"), "reaches", ""},
		{"no deadlock", fischer, BeDeadlockFree(), "", "Did not expect BeDeadlockFree"},
		{"deadlock", cases + "stuck/late.yaml", BeDeadlockFree(WithConstant("LAST", 3)), "x <= LAST", ""},
		{"timelock", cases + "jam.yaml", BeTimelockFree(), "time cannot go on", ""},
		{"own properties", fischer, SatisfiesProperties(), "", "all 6 properties"},
		{"a property differs", cases + "race.yaml", SatisfiesProperties(WithSemantics(spec.Interleaved)), "mutex: holds, expected violated", ""},
		{"vacuous", cases + "vacuity.yaml", Satisfies("G (A.alarm -> A.watch)"), "never comes", "never comes"},
		{"vacuous is no violation", cases + "vacuity.yaml", Violates("G (A.alarm -> A.watch)"), "never comes", "never comes"},
		{"fault", cases + "overflow.yaml", Satisfies("G true"), "outside its range", "outside its range"},
		{"timeout", fischer, Satisfies(late, WithTimeout(time.Nanosecond)), "time budget", "time budget"},
		{"properties time out", fischer, SatisfiesProperties(WithTimeout(time.Nanosecond)), "time budget", "time budget"},
		{"edges", cases + "edges.yaml", Satisfies("F[0,2] A.new", WithEdges(spec.RightClosed)), "violates", ""},
		{"liveness", cases + "liveness.yaml", Satisfies("F A.right", WithLiveness(spec.StrongTransition)), "", "Did not expect"},
		{"cancelled", fischer, Satisfies(late, WithContext(cancelled)), "canceled", "canceled"},
		{"out of memory", fischer, Satisfies("G id <= N", WithMemoryLimit(1)), "memory", "memory"},
		{"no symmetry", fischer, Satisfies("G id <= N", WithoutSymmetry()), "", "Did not expect"},
		{"nobody to report to", fischer, Satisfies(late, WithProgress(nil)), "WithProgress", "WithProgress"},
		{"queries need an imported model", fischer, Satisfies(late, WithQueries("fischer.q")), "file of queries", "file of queries"},
		{"no such solver", fischer, Satisfies(late, WithSolver("no-such")), "no-such", "no-such"},
		{"no such encoding", fischer, Satisfies(late, WithEncoding("bits")), "direct", "direct"},
		{"a picture cannot be written", fischer, Satisfies(late, WithVCD(fischer+"/run.vcd")), "fischer.yaml", "fischer.yaml"},
		{"bad formula", fischer, Satisfies("G ("), "column", "column"},
		{"no such file", "missing.yaml", Satisfies(late), "missing.yaml", "missing.yaml"},
		{"no model", 7, Satisfies(late), "cannot check a", "cannot check a"},
		{"nil", (*spec.Network)(nil), SatisfiesProperties(), "nil", "nil"},
		{"no properties", &spec.Network{Signals: []string{"p"}}, SatisfiesProperties(), "no properties", "no properties"},
	} {
		t.Run(c.why, func(t *testing.T) {
			to, notTo := failures(c.actual, c.matcher)
			for _, pair := range [][2]string{{to, c.to}, {notTo, c.notTo}} {
				if got, want := pair[0], pair[1]; want == "" {
					NewWithT(t).Expect(got).To(BeEmpty())
				} else {
					NewWithT(t).Expect(got).To(ContainSubstring(want))
				}
			}
		})
	}
}

func TestCombinedMatchersPrintInOneLine(t *testing.T) {
	to, _ := failures(cases+"fischer.yaml", Or(Satisfies("G P[1].idle"), CanReach("id > N")))
	NewWithT(t).Expect(to).To(ContainSubstring(`Satisfies("G P[1].idle")`))
	NewWithT(t).Expect(len(to)).To(BeNumerically("<", 500))
}

func ExampleSatisfies() {
	g := NewGomega(func(message string, _ ...int) { fmt.Println(message) }) // in a test: NewWithT(t)
	net, err := spec.Load("../examples/fischer/fischer.yaml", spec.Set("N", 4))
	g.Expect(err).NotTo(HaveOccurred())

	fmt.Println(g.Expect(net).To(Satisfies("G (P[1].req -> F[0,3] P[1].wait)", WithBound(20))))
	fmt.Println(g.Expect(net).NotTo(Satisfies("G (P[1].req -> F[0,3] P[1].cs)", WithBound(20))))
	// Output:
	// true
	// true
}

func TestAWarningIsLoggedOrUnderStrictFails(t *testing.T) {
	const doubtful = "../testdata/faults/warnings/partner-may-never-come.yaml"
	const answered = "G (Client.waiting -> F[0,3] Client.idle)"
	var logged strings.Builder
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)
	for _, matcher := range []types.GomegaMatcher{Satisfies(answered), SatisfiesProperties()} {
		logged.Reset()
		if matched, err := matcher.Match(doubtful); !matched || err != nil || !strings.Contains(logged.String(), "nothing obliges") {
			t.Errorf("%v: got %v, %v and the log %q", matcher, matched, err, &logged)
		}
	}
	for _, matcher := range []types.GomegaMatcher{Satisfies(answered, Strict()), SatisfiesProperties(Strict())} {
		if _, err := matcher.Match(doubtful); !errors.Is(err, tatest.ErrWarning) {
			t.Errorf("%v: got the error %v", matcher, err)
		}
	}
}
