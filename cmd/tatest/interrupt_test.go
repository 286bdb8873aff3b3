//go:build unix

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The test starts itself as the command, on a model that never comes.
func TestAnInterruptEndsEvenWhatCannotBeCancelled(t *testing.T) {
	if model := os.Getenv("TATEST_BE_COMMAND"); model != "" {
		os.Args = []string{"tatest", "check", model}
		main()
	}
	model := filepath.Join(t.TempDir(), "m.yaml")
	if err := syscall.Mkfifo(model, 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	var said strings.Builder
	command := exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$")
	command.Env = append(os.Environ(), "TATEST_BE_COMMAND="+model)
	command.Stderr = &said
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	pipe, err := os.OpenFile(model, os.O_WRONLY, 0) // this waits until the command reads
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close() //nolint:errcheck // nothing was written
	_ = command.Process.Signal(os.Interrupt)
	_ = command.Wait()
	if code := command.ProcessState.ExitCode(); code != int(onlyUnknown) || said.String() != "interrupted\n" {
		t.Errorf("it ended with %d and said %q", code, said.String())
	}
}
