//go:build (linux || darwin) && (amd64 || arm64)

package smt

import (
	"os"
	"sync"
	"syscall"
	"testing"
)

func TestQueriesSideBySideLeaveTheHandlerOfSIGINTAsItWas(t *testing.T) {
	if !hasLibrary() && os.Getenv("TATEST_REQUIRE_TOOLS") != "" {
		t.Fatal("there is no Z3 library, and TATEST_REQUIRE_TOOLS forbids skipping")
	}
	if !hasLibrary() {
		t.Skip("there is no Z3 library")
	}
	var before, after signalAction
	sigaction(int32(syscall.SIGINT), nil, &before)
	var queries sync.WaitGroup
	for range 4 {
		queries.Go(func() {
			l := openLibrary()
			defer l.close()
			for range 20 {
				if answer, _ := l.exchange(t.Context(), "(check-sat)"); answer != "sat\n" {
					t.Errorf("got %q", answer)
				}
			}
		})
	}
	queries.Wait()
	sigaction(int32(syscall.SIGINT), nil, &after)
	// The handler and the first word of the mask; the C library leaves the rest of the mask undefined.
	if [2]uint64(before[:2]) != [2]uint64(after[:2]) {
		t.Errorf("the action was %x, and is %x", before, after)
	}
}
