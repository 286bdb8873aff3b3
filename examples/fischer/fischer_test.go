package fischer_test

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest/ginkgosuite"
)

func TestFischer(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Fischer's protocol")
}

var _ = Describe("four processes", func() {
	var net *spec.Network

	BeforeEach(func() {
		var err error
		net, err = spec.Load("fischer.yaml", spec.Set("N", 4))
		Expect(err).NotTo(HaveOccurred())
	})

	// With a bound, Z3 searches every run of up to that many steps.
	It("writes its number within 3 of asking", func() {
		Expect(net).To(Satisfies("G (P[1].req -> F[0,3] P[1].wait)", WithBound(20)))
	})

	It("never stops time", func() {
		Expect(net).To(BeTimelockFree())
	})

	// Change NotTo into To, and the failure shows you the run.
	It("does not promise entry within 3", func() {
		Expect(net).NotTo(Satisfies("G (P[1].req -> F[0,3] P[1].cs)", WithBound(20)))
	})

	// With no bound, the built-in engine covers every run.
	It("never lets two in at once", func() {
		Expect(net).To(Satisfies("G !(P[1].cs && P[2].cs)"))
	})

	It("can let one in, and never sticks", func() {
		Expect(net).To(CanReach("P[2].cs"))
		Expect(net).To(BeDeadlockFree())
	})
})

// One more spec for each property in the model itself.
var _ = ginkgosuite.DescribeModels("*.yaml")
