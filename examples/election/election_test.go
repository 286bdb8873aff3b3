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

func TestProperties(t *testing.T) { tatest.Run(t, "election.yaml") }

// A lease of 14s is safe on exact timers, and not on those that are off by 5%.
func TestAShorterLeaseLeavesLessRoomForDrift(t *testing.T) {
	const oneLeader = "G count (j in 1..N) Node[j].leader <= 1"
	g := NewWithT(t)
	exact, err := spec.Load("election.yaml", spec.Set("LEASE", 14*time.Second))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(exact).To(Satisfies(oneLeader))

	drifting, err := spec.Load("election.yaml", spec.Set("LEASE", 14*time.Second), spec.Set("DRIFT", 0.05))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(drifting).NotTo(Satisfies(oneLeader))
}
