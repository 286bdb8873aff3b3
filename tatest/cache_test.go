package tatest_test

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

var withGoTest = flag.Bool("go-test", false, "also run the test that starts `go test`")

// The test runs `go test` on itself, with models in a folder outside the module.
func TestGoTestKeepsNoPassAfterAModelOutsideTheModuleHasChanged(t *testing.T) {
	if pattern := os.Getenv("TATEST_OUTSIDE"); pattern != "" {
		tatest.Run(t, pattern)
		return
	}
	if !*withGoTest {
		t.Skip("it builds the tests again; give -go-test")
	}
	folder := t.TempDir()
	age := time.Hour // go test caches nothing that has read a new file
	write := func(name, formula string) {
		path := filepath.Join(folder, name)
		age -= time.Minute
		then := time.Now().Add(-age)
		text := "signals: [a]\nproperties: {p: " + formula + "}"
		if err := errors.Join(os.WriteFile(path, []byte(text), 0o600), os.Chtimes(path, then, then)); err != nil {
			t.Fatal(err)
		}
	}
	expectRun := func(want string) {
		t.Helper()
		command := exec.Command("go", "test", "-run", "^"+t.Name()+"$", ".")
		command.Env = append(os.Environ(), "GOFLAGS=", "TATEST_OUTSIDE="+filepath.Join(folder, "*.yaml"))
		if output, _ := command.CombinedOutput(); !strings.Contains(string(output), want) {
			t.Fatalf("want %s, got:\n%s", want, output)
		}
	}
	const holds, violated = "G (a || !a)", "G a"
	write("first.yaml", holds)
	expectRun("ok")
	expectRun("(cached)")
	write("first.yaml", violated)
	expectRun("FAIL")
	write("first.yaml", holds)
	expectRun("ok")
	write("second.yaml", violated)
	expectRun("FAIL")
}
