package smt

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Solver is a way to start sessions.
type Solver struct {
	Name    string
	command []string // empty for libz3 in this process
}

// interactive has the flags that make known solvers read commands one by one from a pipe.
var interactive = map[string][]string{
	"z3":         {"-in", "-smt2"},
	"cvc5":       {"--lang=smt2", "--incremental"},
	"cvc4":       {"--lang=smt2", "--incremental"},
	"yices-smt2": {"--incremental"},
}

// Find returns the solver that a command line names, or else the one in TATEST_SOLVER, libz3, or a
// z3 on the PATH. It returns nil if none is named and none is found, or if the name is "none".
func Find(command string) (*Solver, error) {
	if strings.TrimSpace(command) == "" {
		command = os.Getenv("TATEST_SOLVER")
	}
	words := strings.Fields(command)
	if _, err := exec.LookPath(command); err == nil {
		words = []string{command} // a path may have spaces in it
	}
	switch {
	case len(words) == 0 && hasLibrary():
		return &Solver{Name: "z3"}, nil
	case len(words) == 0:
		solver, _ := program([]string{"z3"}) // its absence is no error, since nobody asked for it
		return solver, nil
	case words[0] == "none":
		return nil, nil
	case command == "z3" && hasLibrary():
		if _, err := exec.LookPath("z3"); err != nil {
			return &Solver{Name: "z3"}, nil
		}
	}
	return program(words)
}

func program(words []string) (*Solver, error) {
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot run the solver %q: %w; install it, or name none to use the built-in engine", words[0], err)
	}
	name := strings.TrimSuffix(filepath.Base(path), ".exe")
	flags := words[1:]
	if len(flags) == 0 {
		flags = interactive[name]
	}
	return &Solver{Name: name, command: append([]string{path}, flags...)}, nil
}

// IsZ3 reports whether the solver has Z3's Horn engine and options.
func (s *Solver) IsZ3() bool { return s.Name == "z3" }

// Open starts a session in an SMT-LIB logic, with models on. The session fails once ctx ends.
// The caller must close it.
func (s *Solver) Open(ctx context.Context, logic string) (session *Session, err error) {
	session = &Session{ctx: ctx, open: func() (*Session, error) { return s.Open(ctx, logic) }}
	if len(s.command) == 0 {
		session.link = openLibrary()
	} else if session.link, err = startProcess(s.command); err != nil {
		return nil, err
	}
	session.Send("(set-option :produce-models true)\n(set-logic ", logic, ")\n")
	return session, nil
}

// IsNamed reports whether Find would take the solver from a name, and not from what is installed.
func IsNamed(command string) bool { return strings.TrimSpace(command+os.Getenv("TATEST_SOLVER")) != "" }
