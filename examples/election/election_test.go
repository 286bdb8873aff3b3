// Package election_test checks leader election through a record in a store, on timers that drift.
package election_test

import (
	"testing"
	"time"

	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

const oneLeader = "G count (j in 1..N) Node[j].leader <= 1"

func TestProperties(t *testing.T) { tatest.Run(t, "election.yaml", tatest.Strict()) }

// A lease of 14s is safe on exact timers, and not on those that are off by 5%.
func TestAShorterLeaseLeavesLessRoomForDrift(t *testing.T) {
	g := NewWithT(t)
	exact, err := spec.Load("election.yaml", spec.Set("LEASE", 14*time.Second))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(exact).To(Satisfies(oneLeader))

	drifting, err := spec.Load("election.yaml", spec.Set("LEASE", 14*time.Second), spec.Set("DRIFT", 0.05))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(drifting).NotTo(Satisfies(oneLeader))
}

// The lease could be more than a second shorter than it is. This fails if a change uses up that margin.
func TestTheLeaseHasAMargin(t *testing.T) {
	leases := Vary("LEASE", 10*time.Second, 15*time.Second, 500*time.Millisecond)
	NewWithT(t).Expect("election.yaml").To(HoldsDownTo(oneLeader, leases, BeNumerically("<", 14*time.Second)))
}

// A leader whose renewal fails has succeeded or resigned within RENEW.
func TestALeaderThatCannotRenewStepsDown(t *testing.T) {
	const stepsDown = "G (Node[1].retry -> F[0,?] (Node[1].rest || Node[1].down))"
	NewWithT(t).Expect("election.yaml").To(Measures(stepsDown, BeNumerically("<=", 10*time.Second)))
}
