// Package release2 is what users of the second release wrote and stored. It is never edited.
package release2

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/tatest"
)

func TestModelsKeepTheirVerdicts(t *testing.T) { tatest.Run(t, "models/*.yaml") }

func TestCommandLines(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.html")
	for _, c := range []struct {
		status       int
		line, prints string
	}{
		{0, "check models/ping.yaml --formula G(Client.ask->F[0,?]Client.hear) --json", `"value":"<= 20ms"`},
		{0, "check models/ping.yaml --formula G(Client.ask->G[0,?)!Client.hear) --json", `"value":">= 2ms"`},
		{0, "tune models/election.yaml --property one-leader --vary LEASE=12s..15s --step 1s --json", `"holds":"14s","violated":"13s"`},
		{1, "tune models/bucket.yaml --formula G(Bucket.tokens>=0) --vary BURST=1..2 --set EVERY=1s --json", `"found":false`},
		{2, "tune models/bucket.yaml --property rate --vary MISSING=1..2", ""},
		{0, "simulate models/ping.yaml --steps 3 --seed 1 --vcd " + page + ".vcd --report " + page, ""},
		{0, "draw models/ping.yaml --to mermaid", "flowchart"},
		{0, "draw models/ping.yaml --to dot", "digraph"},
		{0, "draw models/ping.yaml --to html --report " + page, "<html"},
	} {
		cmd := exec.CommandContext(t.Context(), "go", append([]string{"tool", "tatest"}, strings.Fields(c.line)...)...)
		output, err := cmd.Output()
		if cmd.ProcessState.ExitCode() != c.status || !strings.Contains(string(output), c.prints) {
			t.Errorf("%s: want status %d and %q, got %v:\n%s", c.line, c.status, c.prints, err, output)
		}
	}
}

func TestSavedResultsOpenWhole(t *testing.T) {
	for _, name := range []string{"messages", "lost", "number"} {
		opensWhole[tatest.Result](t, name)
	}
	opensWhole[tatest.Tuning](t, "tuning")
}

func opensWhole[Saved any](t *testing.T, name string) {
	g := NewWithT(t)
	text, err := os.ReadFile(filepath.Join("results", name+".json"))
	g.Expect(text, err).NotTo(BeEmpty())
	for line := range strings.Lines(string(text)) {
		var saved Saved
		var was, now any
		g.Expect(json.Unmarshal([]byte(line), &was)).To(Succeed())
		g.Expect(json.Unmarshal([]byte(line), &saved)).To(Succeed())
		again, err := json.Marshal(saved)
		g.Expect(json.Unmarshal(again, &now), err).To(Succeed())
		g.Expect(withKeysOf(was, now)).To(Equal(was), name)
	}
}

// withKeysOf returns a JSON value without the fields that another lacks, since objects may gain some.
func withKeysOf(was, now any) any {
	switch now := now.(type) {
	case map[string]any:
		fields, _ := was.(map[string]any)
		for key := range now {
			if _, had := fields[key]; had {
				now[key] = withKeysOf(fields[key], now[key])
			} else {
				delete(now, key)
			}
		}
	case []any:
		items, _ := was.([]any)
		for i := range min(len(items), len(now)) {
			now[i] = withKeysOf(items[i], now[i])
		}
	}
	return now
}
