// Package reservoir_test checks a controller whose model has exact delays, which needs sampling.
package reservoir_test

import (
	"testing"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/tatest"
)

const staysUp = "G (above_threshold -> G[NU,inf) above_min)"

// The model has no automata: it is signals, and what may be assumed of them. Its `sampling` line
// allows an interval such as [NU,NU], and limits the check to signals that change once a period
// at most.
func TestTheLevelStaysUp(t *testing.T) {
	smttest.Solver(t, "") // lets this repository be tested without Z3; leave it out of your own tests
	g := NewWithT(t)

	g.Expect("reservoir.yaml").To(Satisfies(staysUp))
	g.Expect("reservoir.yaml").To(Satisfies(staysUp, WithConstant("NU", 20), WithSampling(20)))
}

// The period is part of the claim. A shorter one lets in faster signals, and the assumptions say
// nothing about a pump that stops for a moment within NU.
func TestFasterSignalsDrainIt(t *testing.T) {
	smttest.Solver(t, "")
	g := NewWithT(t)

	g.Expect("reservoir.yaml").To(Violates(staysUp, WithSampling("1/3")))
}

// The model lists the same questions with their expected verdicts, and Run makes a subtest of each.
func TestProperties(t *testing.T) {
	smttest.Solver(t, "")
	tatest.Run(t, "reservoir.yaml")
}
