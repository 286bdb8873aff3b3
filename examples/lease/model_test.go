package lease

import (
	"testing"

	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
)

func TestModel(t *testing.T) {
	g := NewWithT(t)
	g.Expect("lease.yaml").To(SatisfiesProperties())
	g.Expect("lease.yaml").To(BeTimelockFree())
	g.Expect("lease.yaml").To(CanReach("Node[2].leader && cut"))
}

func TestModelCatchesTheBug(t *testing.T) {
	g := NewWithT(t)
	g.Expect("lease.yaml").To(Violates("G !(Node[1].leader && Node[2].leader)", WithConstant("LAZY", true)))
}
