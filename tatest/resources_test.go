package tatest_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/spec"
	"github.com/gotatest/go-tatest/tatest"
)

var inARow = flag.Int("checks", 90, "how many checks in a row must leak nothing")

// mixedCheck takes turns among the methods and the verdicts.
func mixedCheck(t *testing.T, net *spec.Network, i int, methods ...tatest.Option) {
	formula, want := "G (pressed -> G[0,5) lit)", tatest.Violated
	if i%2 == 0 {
		formula, want = "G (pressed -> lit)", tatest.Holds
	}
	result, err := tatest.Check(t.Context(), net, formula, tatest.WithBound(5), methods[i%len(methods)])
	if err != nil || result.Verdict != want {
		t.Errorf("check %d: want %s, got %v, %v", i, want, result, err)
	}
}

func TestHundredParallelChecks(t *testing.T) {
	net := load(t, "lamp.yaml")
	var checks sync.WaitGroup
	for i := range 100 {
		checks.Go(func() { mixedCheck(t, net, i, nil, tatest.WithSolver("none"), tatest.WithEncoding(tatest.Arithmetic)) })
	}
	checks.Wait()
}

func TestChecksInARowLeakNothing(t *testing.T) {
	smttest.Solver(t, "z3 -in")
	if runtime.GOOS != "linux" {
		t.Skip("resident memory and child processes are read from /proc")
	}
	net := load(t, "lamp.yaml")
	run := func(count int) (resident int) {
		for i := range count {
			mixedCheck(t, net, i, nil, tatest.WithSolver("none"), tatest.WithSolver("z3 -in"))
		}
		debug.FreeOSMemory()
		return residentBytes(t)
	}
	before, goroutines := run(12), runtime.NumGoroutine()
	// One context of Z3 that is not freed keeps over 8 MB.
	if grown := run(*inARow) - before; grown > 64<<20 {
		t.Errorf("resident memory grew by %d MB", grown>>20)
	}
	for wait := time.Millisecond; runtime.NumGoroutine() > goroutines; wait *= 2 {
		if time.Sleep(wait); wait > time.Second {
			t.Fatalf("%d goroutines are left over", runtime.NumGoroutine()-goroutines)
		}
	}
	if children := childProcesses(t); len(children) > 0 {
		t.Errorf("processes are left over: %v", children)
	}
}

func residentBytes(t *testing.T) int {
	var size, resident int
	text, err := os.ReadFile("/proc/self/statm")
	if err == nil {
		_, err = fmt.Sscan(string(text), &size, &resident)
	}
	if err != nil {
		t.Fatal(err)
	}
	return resident * os.Getpagesize()
}

func childProcesses(t *testing.T) (children []string) {
	paths, err := filepath.Glob("/proc/[0-9]*/status")
	if err != nil || len(paths) == 0 {
		t.Fatal("no process is listed", err)
	}
	for _, path := range paths {
		if status, _ := os.ReadFile(path); strings.Contains(string(status), fmt.Sprintf("\nPPid:\t%d\n", os.Getpid())) {
			children = append(children, path)
		}
	}
	return children
}
