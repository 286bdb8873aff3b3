package main

import (
	"strings"
	"testing"
)

func TestTuneExitStatusAndOutput(t *testing.T) {
	const inTime = "G (P[1].req -> F[0,N] P[1].wait)"
	tune := func(args ...string) []string { return append([]string{"tune", fischer}, args...) }
	for _, c := range []struct {
		args           []string
		status         status
		stdout, stderr string
	}{
		{tune("--formula", inTime, "--vary", "N=1..3"), asExpected, "It is violated with N=1, and holds with N=2.", "N=3: holds"},
		{tune("--formula", inTime, "--vary", "N=1..3", "--step", "2", "--json"), asExpected, `{"constant":"N","holds":"3","violated":"1",`, "N=1: violated"},
		{tune("--property", "live-six", "--vary", "N=2..3"), unexpected, "holds at both ends", ""},
		{tune("--formula", "G (id > 1 -> P[1].cs)", "--vary", "N=1..2"), unexpected, "With N=1 the verdict is vacuous", ""},
		{tune("--formula", inTime, "--vary", "N=1..3", "--timeout", "1ns", "--json"), onlyUnknown, `"found":false,"undecided":{"value":"1","verdict":"unknown"`, ""},
		{tune("--formula", inTime), badInput, "", "--vary NAME=LOW..HIGH"},
		{tune("--formula", inTime, "--vary", "N=1s..2s"), badInput, "", "--step 1ms"},
		{tune("--formula", inTime, "--vary", "N=1..3", "--set", "N=2"), badInput, "", "both set and varied"},
		{tune("--vary", "N=1..3"), badInput, "", "live-six"},
	} {
		status, stdout, stderr := tatestCommand(t, c.args...)
		if status != c.status || !strings.Contains(stdout, c.stdout) || !strings.Contains(stderr, c.stderr) {
			t.Errorf("%q ends in status %d\n%s%s", c.args, status, stdout, stderr)
		}
	}
}
