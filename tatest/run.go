package tatest

import (
	"context"
	"errors"
	"flag"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/config"
	"github.com/gotatest/go-tatest/internal/core/inorder"
	"github.com/gotatest/go-tatest/internal/core/query"
	"github.com/gotatest/go-tatest/spec"
)

// Run checks each property of some models in a subtest of its own, which fails unless the verdict
// is the expected one. The models are a pattern of files, as for filepath.Glob, or one network.
// The properties of a model are checked side by side, and reported in order. Warnings are logged.
// It is a failure if there is nothing to check. WithReport gets one page with all of them, failures first.
//
// A check ends as Unknown shortly before the deadline of go test. With `go test -artifacts`, a
// failed one leaves an HTML page and a VCD file in the test's artifact folder.
func Run[Models string | *spec.Network](t *testing.T, models Models, options ...Option) {
	t.Helper()
	report, options := NewReport(options...)
	defer func() {
		if err := report.Save(); err != nil {
			t.Error(err)
		}
	}()
	switch models := any(models).(type) {
	case *spec.Network:
		runProperties(t, models, options, report)
	case string:
		runFiles(t, models, options, report)
	}
}

// refuse ends a test for bad input, unless err is nil.
func refuse(t *testing.T, report *Report, err error) {
	t.Helper()
	if err != nil {
		report.Add(nil, err)
		t.Fatal(err)
	}
}

func runFiles(t *testing.T, pattern string, options []Option, report *Report) {
	t.Helper()
	paths, err := Glob(pattern)
	refuse(t, report, err)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Helper()
			net, err := Load(path, options...)
			refuse(t, report, err)
			runProperties(t, net, options, report)
		})
	}
}

func runProperties(t *testing.T, net *spec.Network, options []Option, report *Report) {
	t.Helper()
	if net == nil {
		refuse(t, report, query.ErrNilNetwork)
	}
	names, err := net.PropertyNames()
	refuse(t, report, err)
	options = append(slices.Clip(options), Sharing())
	inorder.Each(names, workers(options), func(name string, turn inorder.Turn) {
		t.Run(name, func(t *testing.T) {
			t.Helper()
			ctx, cancel := beforeDeadline(t)
			defer cancel()
			result, err := CheckProperty(ctx, net, name, options...)
			turn.Wait()
			report.Add(result, err)
			if err != nil {
				t.Fatal(err)
			}
			if result.Verdict != result.Expected {
				t.Errorf("\n%s", result)
				leaveArtifacts(t, result)
				return
			}
			if result.Value != "" {
				t.Log(result.Value)
			}
			for _, warning := range result.Warnings {
				t.Log("warning:", warning)
			}
		})
	})
}

// workers returns how many checks may run side by side. They must not share a callback or a limit on memory.
func workers(options []Option) int {
	c, err := config.New(options)
	if err != nil || c.Zone.Progress != nil || c.Zone.MemoryLimit > 0 {
		return 1
	}
	return runtime.GOMAXPROCS(0)
}

// beforeDeadline leaves time to say which check was too slow, before go test kills the process.
func beforeDeadline(t *testing.T) (context.Context, context.CancelFunc) {
	deadline, limited := t.Deadline()
	if !limited {
		return context.WithCancel(t.Context())
	}
	margin := min(max(time.Until(deadline)/10, 500*time.Millisecond), 5*time.Second)
	return context.WithDeadlineCause(t.Context(), deadline.Add(-margin), errors.New("the deadline of go test is near (raise its -timeout)"))
}

func leaveArtifacts(t *testing.T, result *Result) {
	t.Helper()
	// ArtifactDir came with Go 1.26, and its files are kept only under -artifacts.
	keeper, can := any(t).(interface{ ArtifactDir() string })
	if kept := flag.Lookup("test.artifacts"); !can || kept == nil || kept.Value.String() != "true" {
		return
	}
	page := filepath.Join(keeper.ArtifactDir(), "report.html")
	if err := result.Save(page, filepath.Join(keeper.ArtifactDir(), "trace.vcd")); err != nil {
		t.Error(err)
	}
	t.Log("to step through the run, open", page)
}
