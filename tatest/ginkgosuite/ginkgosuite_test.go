package ginkgosuite_test

import (
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/tatest"
	"github.com/gotatest/go-tatest/tatest/ginkgosuite"
)

// The suite has failures, so it runs in a process of its own.
func TestSpecsReachJUnit(t *testing.T) {
	if folder := os.Getenv("TATEST_SUITE_FOLDER"); folder != "" {
		page := tatest.WithReport(filepath.Join(folder, "all.html"))
		ginkgosuite.DescribeModels(filepath.Join(folder, "*.yaml"), page)
		ginkgosuite.DescribeModels(filepath.Join(folder, "*.yml"), page)
		ginkgo.RunSpecs(t, "models")
		return
	}
	g, folder := NewWithT(t), t.TempDir()
	const model = "automata:\n  A:\n    locations: [a, b]\n    transitions: [{from: a, to: b}]\nproperties:\n  moves: {reach: A.b}\n  stays: G A.a\n"
	g.Expect(os.WriteFile(filepath.Join(folder, "model.yaml"), []byte(model), 0o600)).To(Succeed())
	g.Expect(os.WriteFile(filepath.Join(folder, "broken.yaml"), []byte("automta: {}\n"), 0o600)).To(Succeed())

	junit := filepath.Join(folder, "junit.xml")
	suite := exec.Command(os.Args[0], "-test.run=TestSpecsReachJUnit", "-ginkgo.no-color", "-ginkgo.junit-report="+junit)
	suite.Env = append(os.Environ(), "TATEST_SUITE_FOLDER="+folder)
	output, err := suite.CombinedOutput()
	g.Expect(err).To(HaveOccurred())
	for _, want := range []string{"1 Passed | 3 Failed", "model.yaml:7", "no file matches", `did you mean "automata"`, "A: a -> b"} {
		g.Expect(string(output)).To(ContainSubstring(want))
	}
	badges := fixture.Badges(t, filepath.Join(folder, "all.html"))
	g.Expect(badges).To(HaveLen(4))
	g.Expect(badges[:3]).To(ConsistOf("error", "error", "violated")) // Ginkgo shuffles the containers
	g.Expect(badges[3]).To(Equal("holds"))
	report, err := os.ReadFile(junit)
	g.Expect(err).NotTo(HaveOccurred())
	for _, want := range []string{`verdict - .*\s+holds`, `verdict - .*\s+violated`, `engine - .*\s+zones`, `time - `} {
		g.Expect(html.UnescapeString(string(report))).To(MatchRegexp(want))
	}
}
