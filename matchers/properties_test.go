package matchers_test

import (
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	. "github.com/gotatest/go-tatest/matchers"
)

func TestTheReportHasEveryPropertyWithTheFailuresFirst(t *testing.T) {
	g, folder := NewWithT(t), t.TempDir()
	model, page := filepath.Join(folder, "model.yaml"), filepath.Join(folder, "all.html")
	const text = "automata:\n  A:\n    locations: [a, b]\n    transitions: [{from: a, to: b}]\n" +
		"properties:\n  starts: A.a\n  stays: G A.a\n  moves: {reach: A.b}\n"
	g.Expect(os.WriteFile(model, []byte(text), 0o600)).To(Succeed())
	g.Expect(model).NotTo(SatisfiesProperties(WithReport(page)))
	g.Expect(fixture.Badges(t, page)).To(HaveExactElements("violated", "holds", "holds"))
}
