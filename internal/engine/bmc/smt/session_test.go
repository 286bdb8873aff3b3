package smt_test

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt/smttest"
	"github.com/gotatest/go-tatest/internal/engine/memory"
)

func open(ctx context.Context, t *testing.T, command string) *smt.Session {
	t.Helper()
	session, err := smttest.Solver(t, command).Open(ctx, "ALL")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session
}

func forEachSolver(t *testing.T, test func(t *testing.T, command string)) {
	for _, command := range []string{"", "z3 -in", "cvc5"} {
		t.Run(command, func(t *testing.T) { test(t, command) })
	}
}

func TestAnswersAndValues(t *testing.T) {
	forEachSolver(t, func(t *testing.T, command string) {
		s := open(t.Context(), t, command)
		s.Send("(declare-const x Real)(declare-const b (_ BitVec 8))(declare-const p Bool)",
			"(assert (= (* 3.0 x) (- 1.0)))(assert (= b #x1f))(assert (=> p (> x 0.0)))")
		if sat, err := s.Check("p"); sat || err != nil {
			t.Fatal("p should be impossible:", sat, err)
		}
		if sat, err := s.Check(); !sat || err != nil {
			t.Fatal("the rest should be possible:", sat, err)
		}
		values, err := s.Values([]string{"x", "b", "p"})
		if err != nil || values[0].String() != "-1/3" || values[1].String() != "31" || values[2].Sign() != 0 {
			t.Error(values, err)
		}
	})
}

// Z3 goes on after an error, and would answer about the assertions that it did understand.
func TestAnErrorIsNeverAnAnswer(t *testing.T) {
	forEachSolver(t, func(t *testing.T, command string) {
		s := open(t.Context(), t, command)
		s.Send("(assert undeclared)\n")
		if _, err := s.Check(); err == nil || !strings.Contains(err.Error(), "undeclared") {
			t.Errorf("got %v, want what the solver said", err)
		}
	})
}

func TestCancellationInterruptsASearch(t *testing.T) {
	forEachSolver(t, func(t *testing.T, command string) {
		cause := errors.New("enough")
		ctx, cancel := context.WithTimeoutCause(t.Context(), 300*time.Millisecond, cause)
		defer cancel()
		s := open(ctx, t, command)
		s.Send(smt.Pigeons())
		if _, err := s.Check(); !errors.Is(err, cause) {
			t.Errorf("got %v, want the cause", err)
		}
	})
}

func script(t *testing.T, body string) string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	path := filepath.Join(t.TempDir(), "solver")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestBrokenSolversSayWhy(t *testing.T) {
	answering := func(answer string) string {
		return `while read -r line; do case "$line" in *echo*) echo '` + answer + `'; echo tatest-end-of-answer;; esac; done`
	}
	for _, c := range []struct{ body, want string }{
		{"echo out of memory >&2; exit 1", "out of memory"},
		{"echo unsat; kill -9 $$", "stopped before it had answered"},
		{answering("unknown"), "answered unknown"},
		{answering(`(error "no licence") unsat`), "no licence"},
		{answering("perhaps"), "perhaps"},
		{answering("(sat"), "(sat"},
		{answering(""), "nothing"},
	} {
		if _, err := open(t.Context(), t, script(t, c.body)).Check(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.body, err, c.want)
		}
	}
}

func TestCloseEndsWhatAWrapperStarted(t *testing.T) {
	beats := filepath.Join(t.TempDir(), "beats")
	body := "(while :; do echo >> " + beats + "; sleep 0.01; done) &\nsleep 0.1; echo sat; echo tatest-end-of-answer; wait"
	session, err := smttest.Solver(t, script(t, body)).Open(t.Context(), "ALL")
	if err != nil {
		t.Fatal(err)
	}
	if _, err := session.Check(); err != nil {
		t.Error(err)
	}
	session.Close()
	count := func() int {
		time.Sleep(200 * time.Millisecond)
		text, _ := os.ReadFile(beats)
		return len(text)
	}
	if before := count(); count() != before {
		t.Error("the solver's child is still running")
	}
}

func TestFind(t *testing.T) {
	t.Setenv("TATEST_SOLVER", "none")
	if solver, err := smt.Find(t.Context(), "", 0); solver != nil || err != nil {
		t.Errorf("none should hide every solver: %v, %v", solver, err)
	}
	if solver, err := smt.Find(t.Context(), script(t, "")+" --flag", 0); solver == nil || solver.Name != "solver" {
		t.Errorf("a named solver should come before the environment's: %v, %v", solver, err)
	}
	t.Setenv("TATEST_SOLVER", "no-such-solver")
	if _, err := smt.Find(t.Context(), "", 0); err == nil {
		t.Error("a solver that is named and missing should be an error")
	}
}

func TestASolverIsKnownByWhatItSays(t *testing.T) {
	smttest.Solver(t, "z3 -in")
	smttest.Solver(t, "cvc5")
	calledZ3 := filepath.Join(t.TempDir(), "z3")
	if err := os.Rename(script(t, `exec cvc5 "$@"`), calledZ3); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string]string{
		script(t, `exec z3 "$@"`): "z3",
		script(t, "exec z3 -in"):  "z3",
		"env z3":                  "z3",
		"z3 smt.random_seed=7":    "z3",
		"cvc5 --seed=7":           "cvc5",
		"cvc5 --lang=smt2.6":      "cvc5",
		calledZ3:                  "cvc5",
	} {
		if solver := smttest.Solver(t, command); solver.Name != want || solver.IsZ3() != (want == "z3") {
			t.Errorf("%s is taken for %s, and IsZ3 is %v", command, solver.Name, solver.IsZ3())
		}
		s := open(t.Context(), t, command)
		s.Send("(push 1)(assert false)(pop 1)") // which needs the default flags
		if sat, err := s.Check(); !sat || err != nil {
			t.Errorf("%s: %v, %v", command, sat, err)
		}
	}
}

func TestZ3KeepsItsLimitOnMemory(t *testing.T) {
	smttest.Solver(t, "z3 -in")
	solver, err := smt.Find(t.Context(), "", 4<<20)
	if err != nil {
		t.Fatal(err)
	}
	s, err := solver.Open(t.Context(), "ALL")
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if sat, err := s.Check(); !sat || err != nil {
		t.Fatal("a small query should fit:", sat, err)
	}
	s.Send(smt.Glutton)
	if _, err := s.Check(); !errors.Is(err, memory.ErrSpent) || !strings.Contains(err.Error(), "4.0 MB") {
		t.Errorf("got %v, want the limit", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"sat", `(error "a ) b")`, "((x (- (/ 1.0 3.0))) (b #x1f) (c (_ bv3 4)))", "|a b| ; c", ")(", "(/ 1 0)", "a\f(b)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, _ := smt.Parse(text)
		for _, s := range parsed {
			_, _ = s.Number()
			if again, err := smt.Parse(s.String()); err != nil || len(again) != 1 || again[0].String() != s.String() {
				t.Errorf("%q is read back as %v, %v", s, again, err)
			}
		}
	})
}
