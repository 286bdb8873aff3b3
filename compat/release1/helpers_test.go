// Package release1 is what users of the first release wrote and stored. It is never edited.
package release1

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/gotatest/go-tatest/spec"
)

var binary string

func TestMain(m *testing.M) {
	// Go builds the module's tool once, and keeps it in its cache.
	build := exec.Command("go", "tool", "-n", "tatest")
	build.Stderr = os.Stderr
	path, err := build.Output()
	if err != nil {
		fmt.Fprintln(os.Stderr, "the command does not build:", err)
		os.Exit(1)
	}
	binary = strings.TrimSpace(string(path))
	os.Exit(m.Run())
}

// command runs tatest, and returns its exit status, standard output and standard error.
func command(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	if strings.Contains(strings.Join(args, " "), "--solver z3") {
		needZ3(t)
	}
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), binary, args...)
	cmd.Stdout = &out
	cmd.Stderr = &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func needZ3(t *testing.T) {
	t.Helper()
	_, err := exec.LookPath("z3")
	if err != nil && os.Getenv("TATEST_REQUIRE_TOOLS") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skip(err)
	}
}

func load(t *testing.T, path string, options ...spec.Option) *spec.Network {
	t.Helper()
	net, err := spec.Load(path, options...)
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return net
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	return string(text)
}
