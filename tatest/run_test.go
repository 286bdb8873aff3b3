package tatest_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/fixture"
	"github.com/gotatest/go-tatest/tatest"
)

// TestRunFails starts this test binary again, since a failure of Run cannot be caught from inside.
func TestRunFails(t *testing.T) {
	if pattern := os.Getenv("TATEST_RUN_PATTERN"); pattern != "" {
		tatest.Run(t, pattern, tatest.WithReport(os.Getenv("TATEST_RUN_REPORT")))
		return
	}
	folder := t.TempDir()
	const model = "automata:\n  A:\n    locations: [a, b]\n    transitions: [{from: a, to: b}]\n"
	const endless = "variables:\n  m: {range: 0..999999}\n  n: {range: 0..999999}\nautomata:\n  A:\n    locations: [a]\n    transitions:\n" +
		"    - {from: a, to: a, guard: m < 999999, do: m++}\n    - {from: a, to: a, guard: n < 999999, do: n++}\nproperties: {slow: G m + n >= 0}\n"
	for name, text := range map[string]string{"empty.yaml": model, "wrong.yaml": model + "properties: {stays: G A.a, moves: {reach: A.b}}\n", "endless.yaml": endless} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct{ pattern, flag, want, page string }{
		{"wrong.yaml", "-test.v", "--- FAIL: TestRunFails/wrong.yaml/stays", "violated holds"},
		{"empty.yaml", "-test.v", "has no properties", "error"},
		{"*.yml", "-test.v", "no file matches", "error"},
		{"endless.yaml", "-test.timeout=2s", "deadline of go test", "unknown"},
		{"wrong.yaml", "-test.artifacts", "report.html", "violated holds"},
	} {
		if _, can := any(t).(interface{ ArtifactDir() string }); !can && c.flag == "-test.artifacts" {
			continue
		}
		child := exec.Command(os.Args[0], "-test.run=^TestRunFails$", "-test.outputdir="+folder, c.flag)
		child.Env = append(os.Environ(), "TATEST_RUN_PATTERN="+filepath.Join(folder, c.pattern), "TATEST_RUN_REPORT="+filepath.Join(folder, "all.html"))
		if output, err := child.CombinedOutput(); err == nil || !strings.Contains(string(output), c.want) {
			t.Errorf("%s: want a failure with %q, got %v:\n%s", c.pattern, c.want, err, output)
		}
		if got := strings.Join(fixture.Badges(t, filepath.Join(folder, "all.html")), " "); got != c.page {
			t.Errorf("%s: the page says %q, want %q", c.pattern, got, c.page)
		}
	}
}
