//go:build (linux || darwin) && (amd64 || arm64) && !nolibz3

package smt

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/ebitengine/purego"

	"github.com/gotatest/go-tatest/internal/engine/memory"
)

func needLibrary(t *testing.T) {
	if !hasLibrary() && os.Getenv("TATEST_REQUIRE_TOOLS") != "" {
		t.Fatal("there is no Z3 library, and TATEST_REQUIRE_TOOLS forbids skipping")
	}
	if !hasLibrary() {
		t.Skip("there is no Z3 library")
	}
}

// sigintAction returns a function that reads the handler of SIGINT, its mask and its flags.
func sigintAction(t *testing.T) func() [3]uint64 {
	var sigaction func(signal int32, action, old *[32]uint64) int32
	if err := bind(&sigaction, purego.RTLD_DEFAULT, "sigaction"); err != nil {
		t.Fatal(err)
	}
	return func() [3]uint64 {
		const flagsOnLinux = 17 // the words before it are a mask, of which only the first is defined
		var action [32]uint64
		sigaction(int32(syscall.SIGINT), nil, &action)
		return [3]uint64{action[0], action[1], uint64(uint32(action[flagsOnLinux]))}
	}
}

func TestQueriesNeverTouchTheHandlerOfSIGINT(t *testing.T) {
	action := sigintAction(t)
	before := action()
	needLibrary(t)
	var queries sync.WaitGroup
	for _, query := range []string{"(check-sat)", "(push 1)(check-sat-using smt)(pop 1)"} {
		queries.Go(func() {
			l := openLibrary(0)
			defer l.close()
			_, _ = l.exchange(t.Context(), Pigeons()+"(set-option :reproducible-resource-limit 50000)")
			for range 3 {
				if answer, err := l.exchange(t.Context(), query); err != nil || answer == "" {
					t.Errorf("got %q, %v", answer, err)
				}
			}
		})
	}
	running, finish := context.WithCancel(t.Context())
	go func() {
		queries.Wait()
		finish()
	}()
	for running.Err() == nil && action() == before {
	}
	during := action()
	<-running.Done()
	if after := action(); during != before || after != before {
		t.Errorf("the action was %x, then %x, and is %x", before, during, after)
	}
}

func TestALimitOnMemoryEndsOnlyItsOwnContext(t *testing.T) {
	needLibrary(t)
	small, large := openLibrary(1<<20), openLibrary(16<<20)
	defer small.close()
	defer large.close()
	spent := make(chan error)
	go func() {
		_, err := large.exchange(t.Context(), Glutton+"(check-sat)")
		spent <- err
	}()
	for range 3 {
		if answer, err := small.exchange(t.Context(), "(check-sat)"); answer != "sat\n" {
			t.Errorf("the neighbour got %q, %v", answer, err)
		}
	}
	if err := <-spent; !errors.Is(err, memory.ErrSpent) {
		t.Errorf("got %v, want the limit", err)
	}
	if answer, err := large.exchange(t.Context(), "(check-sat)"); err == nil {
		t.Errorf("a context that was cut short answers %q", answer)
	}
}

func TestWithoutALimitZ3KeepsTheShareOfTheProcess(t *testing.T) {
	needLibrary(t)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	l := openLibrary(0)
	defer l.close()
	if _, err := l.exchange(t.Context(), Glutton+"(check-sat)"); !errors.Is(err, memory.ErrSpent) {
		t.Errorf("got %v, want the share", err)
	}
}

func TestLibrariesOfAnyVersionAreFoundNewestFirst(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"libz3.so.4.9", "libz3.so.4.16", "libz3.so.5.1", "libz3.4.15.dylib", "libz3java.so", "libz3.a"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("LD_LIBRARY_PATH", folder)
	want := []string{folder + "/libz3.so.5.1", folder + "/libz3.so.4.16", folder + "/libz3.4.15.dylib", folder + "/libz3.so.4.9", "libz3.so"}
	if got := libraryNames()[:len(want)]; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
