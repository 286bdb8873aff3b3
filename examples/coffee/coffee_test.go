// Package coffee_test checks a machine that is described by requirements alone.
package coffee_test

import (
	"slices"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

// The machine pours, and only for someone who has put in a key. It can spill, unless it has an
// interlock. The model lists each of these with the verdict to expect.
func TestProperties(t *testing.T) {
	smttest.Solver(t, "") // lets this repository be tested without Z3; leave it out of your own tests
	tatest.Run(t, "coffee.yaml")
}

// Requirements can rule out the very thing that they describe. With formula 35 as the paper prints
// it the machine never pours, so it never spills. That is reported as vacuous, and passes no test.
func TestAMachineThatCannotPourDoesNotPass(t *testing.T) {
	smttest.Solver(t, "")
	g := NewWithT(t)

	net, err := spec.Load("coffee.yaml")
	g.Expect(err).NotTo(HaveOccurred())
	repaired := slices.Index(net.Assume, "G (G[NU,T3] pour -> start_pour && G[T3,T3] end_pour)")
	net.Assume[repaired] = "G (G[NU,T3-NU] pour -> start_pour && G[T3,T3] end_pour)"

	g.Expect(net).NotTo(CanReach("pour"))

	result, err := tatest.Check(t.Context(), net, "G (pour -> cup_present)")
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(result.Verdict).To(Equal(tatest.Vacuous))
	g.Expect(result.Reason).To(ContainSubstring("the trigger pour never comes"))
}
