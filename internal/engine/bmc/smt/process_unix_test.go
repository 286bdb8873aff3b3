//go:build unix

package smt

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"
)

// The test starts itself as a parent, whose solver holds the test's pipe open for as long as it lives.
func TestNoSolverOutlivesAParentThatIsKilled(t *testing.T) {
	if os.Getenv("TATEST_BE_PARENT") != "" {
		wrapper := exec.Command("sh", "-c", "sleep 20 & echo started; wait")
		wrapper.Stdout = os.Stdout
		kill, err := start(wrapper)
		if err != nil {
			t.Fatal(err)
		}
		defer kill()
		_ = wrapper.Wait()
		return
	}
	output, held, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer output.Close() //nolint:errcheck // it was only read
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), "TATEST_BE_PARENT=1")
	parent.Stdout = held
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	_ = held.Close()
	if line, err := bufio.NewReader(output).ReadString('\n'); line != "started\n" {
		t.Errorf("the parent says %q, %v", line, err)
	}
	_ = parent.Process.Kill()
	_ = parent.Wait()
	_ = output.SetDeadline(time.Now().Add(10 * time.Second))
	if _, err := io.ReadAll(output); err != nil {
		t.Errorf("the solver lives on: %v", err)
	}
}
