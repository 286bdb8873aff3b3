package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/testkit/fixture"
)

const (
	doubtful = "../../testdata/faults/warnings/partner-may-never-come.yaml"
	cases    = "../../testdata/cases/"
	fischer  = cases + "fischer.yaml"
	late     = "G (P[1].req -> F[0,3] P[1].cs)"
)

func tatestCommand(t *testing.T, args ...string) (result status, stdout, stderr string) {
	var out, errs strings.Builder
	result = run(t.Context(), args, &out, &errs)
	return result, out.String(), errs.String()
}

func TestExitStatusAndOutput(t *testing.T) {
	for _, c := range []struct {
		args           []string
		status         status
		stdout, stderr string
	}{
		{[]string{"check", fischer}, asExpected, "live-five: violated, as expected", ""},
		{[]string{"check", "--set", "N=2", "--property", "live-six", fischer}, asExpected, "holds on every run", ""},
		{[]string{"check", fischer, "--formula", late}, unexpected, "P[1]: idle -> req", ""},
		{[]string{"check", fischer, "--formula", "false", "--formula", "true"}, unexpected, "true: holds", ""},
		{[]string{"check", fischer, "--formula", "G P[1].req -> F P[1].cs"}, unexpected, "vacuous", ""},
		{[]string{"check", fischer, "--formula", "G P[1].req -> F P[1].cs", "--allow-vacuous"}, asExpected, "holds", "write G (P[1].req -> ...)"},
		{[]string{"check", doubtful}, asExpected, "holds", "warning: "},
		{[]string{"check", doubtful, "--strict"}, unexpected, "holds, with a warning", ""},
		{[]string{"check", doubtful, "--strict", "--json"}, unexpected, `"warnings":[`, "warning: "},
		{[]string{"check", fischer, "--formula", "F[0,K] true", "--set", "K=N/2"}, asExpected, "holds", "dropped a remainder"},
		{[]string{"check", fischer, "--solver", "no-such-solver"}, badInput, "", "cannot run the solver"},
		{[]string{"check", fischer, "--reach", "P[2].cs"}, asExpected, "P[2]: wait -> cs", ""},
		{[]string{"check", cases + "liveness.yaml", "--formula", "F A.right", "--liveness", "strong-transition,weak-guard"}, asExpected, "holds", ""},
		{[]string{"check", cases + "race.yaml", "--semantics", "interleaved"}, unexpected, "no-lost-update-interleaved: holds", ""},
		{[]string{"check", cases + "vacuity.yaml", "--formula", "G (A.alarm -> A.watch)"}, unexpected, "never holds within the invariant", ""},
		{[]string{"check", cases + "vacuity.yaml", "--formula", "G (A.alarm -> A.watch)", "--allow-vacuous"}, asExpected, "holds", "warning:"},
		{[]string{"check", fischer, "--timeout", "1ns"}, onlyUnknown, "time budget", ""},
		{[]string{"check", "missing*.yaml", fischer}, badInput, "live-six", "no file matches"},
		{[]string{"check", fischer, "--property", "live-sx"}, badInput, "", `did you mean "live-six"`},
		{[]string{"check", fischer, "--formula", ""}, badInput, "", "the formula is empty"},
		{[]string{"check", fischer, "--set", "N"}, badInput, "", "NAME=VALUE"},
		{[]string{"check", fischer, "--bound", "x"}, badInput, "", "--help"},
		{[]string{"check"}, badInput, "", "usage"},
		{nil, badInput, "", "name a command"},
		{[]string{"encode", fischer, "--formula", late, "--to", "cltloc"}, asExpected, "X P[1].req ==", ""},
		{[]string{"encode", fischer, "--formula", late, "--bound", "2", "--to", "smtlib"}, asExpected, "(check-sat)", ""},
		{[]string{"encode", fischer, "--formula", late, "--to", "dimacs"}, badInput, "", "cltloc or smtlib"},
		{[]string{"simulate", fischer, "--set", "N=2", "--steps", "5"}, asExpected, "--seed 0 --steps 5 --set N=2", ""},
		{[]string{"simulate", cases + "overflow.yaml"}, asExpected, "there is a fault", ""},
		{[]string{"simulate", "../../testdata/protocols/busy.yaml"}, asExpected, "It ends early", ""},
		{[]string{"simulate", "../../testdata/protocols/flood.yaml", "--set", "EVERY=1ms"}, asExpected, "capacity, which is 2", ""},
		{[]string{"simulate", "../../testdata/faults/verdicts/initial-invariant.yaml"}, badInput, "", "is false at the start"},
		{[]string{"simulate", fischer, "--steps", "0"}, badInput, "", "give one from 1"},
		{[]string{"draw", fischer}, asExpected, "P[i] for i in 1..N", ""},
		{[]string{"draw", fischer, "--to", "dot"}, asExpected, "digraph", ""},
		{[]string{"draw", fischer, "--to", "html"}, asExpected, "when id == 0", ""},
		{[]string{"draw", fischer, "--to", "png"}, badInput, "", "mermaid, dot or html"},
		{[]string{"convert", fischer}, asExpected, "for: i in 1..N", ""},
	} {
		got, stdout, stderr := tatestCommand(t, c.args...)
		if got != c.status || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%q: status %d, want %d with %q and %q\nstdout: %s\nstderr: %s", c.args, got, c.status, c.stdout, c.stderr, stdout, stderr)
		}
	}
}

func TestJSONHasOneObjectForEachProperty(t *testing.T) {
	_, stdout, _ := tatestCommand(t, "check", fischer, "--json")
	lines := strings.Split(strings.TrimSpace(stdout), "\n")
	if len(lines) != 6 {
		t.Fatalf("want 6 lines:\n%s", stdout)
	}
	var fields map[string]json.RawMessage
	if err := json.Unmarshal([]byte(lines[4]), &fields); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"file": fischer, "property": "live-five", "formula": late, "verdict": "violated", "expected": "violated",
		"bound": "null", "engine": "zones", "seconds": "0", "reason": "P[1].cs",
		"trace": `{"steps":[{"time":"0","moves":[],"variables":{"id":0}},{"time":"1","moves":[{"automaton":"P[1]","from":"idle","to":"req","transition":0,"edge":"left-closed"}]`,
	} {
		if !strings.Contains(string(fields[name]), want) {
			t.Errorf("%s is %s, want %s in it", name, fields[name], want)
		}
	}
}

func TestReportHasEveryCheckWithTheFailuresFirst(t *testing.T) {
	for _, c := range []struct {
		args   []string
		badges []string
		dump   string
	}{
		{[]string{fischer, "--formula", "G id <= 3", "--formula", late, "--formula", "G id >= 0"}, []string{"violated", "holds", "holds"}, "violates"},
		{[]string{fischer, "--reach", "P[1].cs && P[2].cs", "--reach", "P[1].cs"}, []string{"violated", "holds"}, "does not reach"},
		{[]string{fischer, "missing.yaml", "--property", "live-five"}, []string{"error", "violated, as expected"}, "no file matches"},
		{[]string{fischer, "--property", "live-five", "--timeout", "1ns"}, []string{"unknown, but expected violated"}, "no verdict"},
		{[]string{doubtful, "--strict"}, []string{"holds, with a warning"}, "satisfies"},
	} {
		page, dump := filepath.Join(t.TempDir(), "report.html"), filepath.Join(t.TempDir(), "run.vcd")
		tatestCommand(t, append([]string{"check", "--report", page, "--vcd", dump}, c.args...)...)
		if got := fixture.Badges(t, page); !slices.Equal(got, c.badges) {
			t.Errorf("%q: the page says %q, want %q", c.args, got, c.badges)
		}
		if content, err := os.ReadFile(dump); err != nil || !strings.Contains(string(content), c.dump) {
			t.Errorf("%q: the dump lacks %q: %v\n%s", c.args, c.dump, err, content)
		}
	}
}

func TestASeedNamesOneRun(t *testing.T) {
	run := func(seed string) string {
		_, stdout, _ := tatestCommand(t, "simulate", fischer, "--seed", seed, "--steps", "10")
		return strings.Split(stdout, "\n\n")[2]
	}
	if first, again, other := run("1"), run("1"), run("2"); first != again || first == other {
		t.Errorf("the seeds 1, 1 and 2 give\n%s\n\n%s\n\n%s", first, again, other)
	}
}
