package release1

import (
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/gotatest/go-tatest/matchers"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest/ginkgosuite"
)

func TestGomega(t *testing.T) {
	g := NewWithT(t)
	lamp := load(t, "models/lamp.yaml", spec.Set("HOLD", time.Second))
	g.Expect(lamp).To(Satisfies("G (lit -> F[0,1s] !lit)"))
	g.Expect(lamp).NotTo(Satisfies("G (lit -> F[0,1s] !lit)", WithConstant("HOLD", "2s")))
	g.Expect(lamp).To(Violates("G F lit"))
	g.Expect(lamp).NotTo(Violates("G F lit", WithLiveness(spec.StrongTransition)))
	g.Expect(lamp).To(Violates("G (lit -> Lamp.x < HOLD)", WithEdges(spec.RightClosed)))
	g.Expect(lamp).To(And(BeDeadlockFree(), BeTimelockFree()))
	g.Expect("models/race.yaml").To(SatisfiesProperties())
	g.Expect("models/race.yaml").To(CanReach("P[1].won && P[2].won"))
	g.Expect("models/race.yaml").NotTo(CanReach("P[1].won && P[2].won", WithSemantics(spec.Interleaved)))
	g.Expect("models/contradiction.yaml").To(Satisfies("G p", AllowVacuous()))

	rec := lampRun(t, time.Second)
	g.Expect(rec).To(Satisfies("G (Lamp.on -> F[0,1s] Lamp.off)"))
	g.Expect(rec).To(ConformTo(lamp))
	g.Expect(rec).NotTo(ConformTo("models/lamp.yaml"))
}

func TestVacuousFailsBothWays(t *testing.T) {
	failures := 0
	g := NewGomega(func(string, ...int) { failures++ })
	g.Expect("models/contradiction.yaml").To(Satisfies("G p"))
	g.Expect("models/contradiction.yaml").NotTo(Satisfies("G p"))
	NewWithT(t).Expect(failures).To(Equal(2))
}

func TestGomegaWithABound(t *testing.T) {
	needZ3(t)
	g := NewWithT(t)
	options := []Option{WithBound(6), WithSolver("z3"), WithEncoding(Auto), WithTimeout(time.Minute)}
	g.Expect(bell).To(Satisfies("G (loud -> F[0,3] !loud)", options...))
	g.Expect(bell).To(Violates("G (loud -> F[0,1] !loud)", options...))
}

func TestGinkgo(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Release 1")
}

var _ = It("passes a spec's context to a matcher", func(ctx SpecContext) {
	Expect(bell).To(CanReach("loud", WithContext(ctx)))
})

var _ = ginkgosuite.DescribeModels("models/race.yaml", WithTimeout(time.Minute))

var _ = ReportAfterSuite("has a spec with its report entries for each property", func(report Report) {
	entries := And(
		ContainElement(HaveField("Name", "verdict")),
		ContainElement(HaveField("Name", "engine")),
		ContainElement(HaveField("Name", "time")),
	)
	for _, property := range []string{"both-win", "one-wins", "seen-late", "lets-go"} {
		Expect(report.SpecReports).To(ContainElement(And(HaveField("LeafNodeText", property), HaveField("ReportEntries", entries))))
	}
})
