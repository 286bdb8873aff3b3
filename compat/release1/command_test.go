package release1

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
)

// Words are split at spaces, and ~ stands for a space inside one.
var commandLines = []struct {
	status int
	line   string
	prints string
}{
	{0, "--help", "check"},
	{0, "help check", "--formula"},
	{0, "check -h", "--formula"},
	{0, "encode --help", "--to"},
	{0, "convert --help", "--queries"},
	{0, "check models/lamp.yaml models/race.yaml", ""},
	{0, "check --json models/off*.yaml", `"property":"urgent-channel"`},
	{1, "check models/lamp.yaml --property goes-off --set HOLD=4s", ""},
	{0, "check models/office.yaml --set N=3 --set PAUSE=0.5 --no-symmetry --memory 500 --timeout 1m", ""},
	{0, "check models/lamp.yaml --formula G(lit->used) --formula G~F~!lit", ""},
	{1, "check models/lamp.yaml --formula G~!lit --formula G~F~!lit", ""},
	{0, "check models/lamp.yaml --reach lit --reach used&&!lit", ""},
	{1, "check models/lamp.yaml --reach lit&&!used", ""},
	{1, "check models/race.yaml --property both-win --semantics interleaved", ""},
	{1, "check models/race.yaml --property one-wins --semantics simultaneous", ""},
	{1, "check models/lamp.yaml --property left-closed --edges right-closed", ""},
	{1, "check models/lamp.yaml --property left-closed --edges unrestricted", ""},
	{1, "check models/race.yaml --property seen-late --edges left-closed", ""},
	{1, "check models/lamp.yaml --property must-move --liveness none", ""},
	{0, "check models/lamp.yaml --formula G~F~lit --liveness weak-transition,weak-guard", ""},
	{0, "check models/lamp.yaml --formula G~F~lit --liveness strong-guard --liveness strong-transition", ""},
	{1, "check models/contradiction.yaml --formula G~p", ""},
	{0, "check models/contradiction.yaml --formula G~p --allow-vacuous", ""},
	{1, "check models/counter.yaml --formula G~n>=0", ""},
	{0, "check models/lamp.yaml --property bounded --solver none --json", `"engine":"zones"`},
	{0, "check models/lamp.yaml --property bounded --solver z3 --encoding auto --json", `"engine":"z3"`},
	{0, "check models/lamp.yaml --property goes-off --solver z3 --encoding direct --bound 5 --json", `"bound":5`},
	{1, "check models/lamp.yaml --formula G~!lit --solver z3 --encoding arithmetic --bound 5", ""},
	{0, "check models/door.yaml --property assumed", ""},
	{0, "check models/relay.yaml --solver z3 --formula G(request->F(2,4)ack) --sampling 1/2", ""},
	{0, "check models/spin.xta --queries models/spin.q --json", `"zeno":true`},
	{0, "check models/kettle.xta --queries models/kettle.q --property query-6 --set LIMIT=7 --json", `"value":"<= 7"`},

	{2, "check", ""},
	{2, "check models/missing.yaml", ""},
	{2, "check models/misspelt.yaml", ""},
	{2, "check models/lamp.yaml --no-such-flag", ""},
	{2, "check models/lamp.yaml --property missing", ""},
	{2, "check models/lamp.yaml --set MISSING=1", ""},
	{2, "check models/lamp.yaml --formula G(", ""},
	{3, "check models/relay.yaml --property answered --solver none --json", `"verdict":"unknown"`},
	{3, "check models/office.yaml --property broadcast --set N=14 --no-symmetry --timeout 1ns", ""},

	{0, "encode models/lamp.yaml --formula G~!lit --to cltloc --set HOLD=3s --edges right-closed", "Lamp"},
	{0, "encode models/lamp.yaml --formula G~F~lit --to smtlib --bound 3 --encoding direct --liveness weak-transition", "(check-sat"},
	{0, "encode models/race.yaml --formula G~!taken --semantics interleaved", "(check-sat"},
	{2, "encode models/lamp.yaml --formula G~!lit --to nothing", ""},
	{2, "convert models/misspelt.yaml", ""},
}

func TestCommandLines(t *testing.T) {
	for _, c := range commandLines {
		t.Run(c.line, func(t *testing.T) {
			args := strings.Fields(c.line)
			for i := range args {
				args[i] = strings.ReplaceAll(args[i], "~", " ")
			}
			status, stdout, stderr := command(t, args...)
			g := NewWithT(t)
			g.Expect(status).To(Equal(c.status), stdout+stderr)
			g.Expect(stdout).To(ContainSubstring(c.prints))
		})
	}
}

func TestCommandDraws(t *testing.T) {
	g := NewWithT(t)
	page, waves := filepath.Join(t.TempDir(), "run.html"), filepath.Join(t.TempDir(), "run.vcd")
	status, _, stderr := command(t, "check", "models/lamp.yaml", "--formula", "G !lit", "--report", page, "--vcd", waves)
	g.Expect(status).To(Equal(1), stderr)
	g.Expect(read(t, page)).To(ContainSubstring("<html"))
	g.Expect(read(t, waves)).To(ContainSubstring("$enddefinitions"))
}

func TestCommandConverts(t *testing.T) {
	g := NewWithT(t)
	status, text, stderr := command(t, "convert", "models/pump.ta", "--queries", "models/pump.mitli")
	g.Expect(status).To(BeZero(), stderr)
	g.Expect(verdicts(t, load(t, saved(t, text)))).To(Equal("holds holds violated"))

	status, text, stderr = command(t, "convert", "models/valve.xml", "--set", "MAX=2")
	g.Expect(status).To(BeZero(), stderr)
	g.Expect(verdicts(t, load(t, saved(t, text)))).To(Equal("holds violated"))
}

// saved returns the path of a new model file.
func saved(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "model.yaml")
	NewWithT(t).Expect(os.WriteFile(path, []byte(text), 0o600)).To(Succeed())
	return path
}
