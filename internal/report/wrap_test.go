package report

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/gotatest/go-tatest/internal/report/cells"
)

func TestAWrappedCommandMeansTheSameToAShellHoweverItIsIndented(t *testing.T) {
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
			if cells.Count(line) > width && len(shellWord.FindAllString(strings.TrimSuffix(line, `\`), -1)) > 1 {
				t.Errorf("too long, and more than one word: %s", line)
			}
		}
		for _, margin := range []string{"", "        ", "\t"} {
			if got, want := words(margin+strings.Join(lines, "\n"+margin)), words(command); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		}
	}
}
