package report

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAWrappedCommandMeansTheSameToAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no POSIX shell")
	}
	words := func(command string) string {
		out, err := exec.CommandContext(t.Context(), "sh", "-c", command).Output()
		if err != nil {
			t.Fatalf("%v in:\n%s", err, command)
		}
		return string(out)
	}
	for shift := range 8 {
		command := "printf '%s|' " + strings.Repeat("long/path/", 21) + strings.Repeat("x", shift) + " --formula '" +
			strings.Repeat(`G (a -> b) '\''`, 20) + `' "` + strings.Repeat(`say \" `, 30) + `"` + strings.Repeat(" --set N=3", 12)
		lines := wrapCommand(command)
		for _, line := range lines {
			if length(line) > width {
				t.Errorf("too long: %s", line)
			}
		}
		if got, want := words(strings.Join(lines, "\n")), words(command); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
