package smt

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/gotatest/go-tatest/internal/engine/memory"
)

const z3Name = "z3"

// emptyZ3 is a little more than Z3 holds before it is told anything. It does not count towards a limit.
const emptyZ3 = 24 << 20

// Solver is a way to start sessions.
type Solver struct {
	Name    string
	isZ3    bool
	command []string // empty for libz3 in this process
	limit   memory.Limit
}

// Find returns the solver that a command line names, or else the one in TATEST_SOLVER, libz3, or a
// z3 on the PATH. It returns nil if none is named and none is found, or if the name is "none".
// If it is Z3, each of its sessions keeps the limit.
func Find(ctx context.Context, command string, limit memory.Limit) (*Solver, error) {
	if strings.TrimSpace(command) == "" {
		command = os.Getenv("TATEST_SOLVER")
	}
	words := strings.Fields(command)
	if isProgram(command) {
		words = []string{command} // a path may have spaces in it
	}
	switch {
	case len(words) == 0, command == z3Name && !isProgram(z3Name) && hasLibrary():
		return installedZ3(ctx, limit), nil
	case words[0] == "none":
		return nil, nil
	}
	return program(ctx, words, limit)
}

// installedZ3 prefers the library, unless there is a limit. Only in a process of its own can a check's
// memory be told from that of the checks beside it.
func installedZ3(ctx context.Context, limit memory.Limit) *Solver {
	if limit > 0 || !hasLibrary() {
		solver, err := program(ctx, []string{z3Name}, limit) // its absence is no error, since nobody asked for it
		if err == nil && solver.isZ3 || !hasLibrary() {
			return solver
		}
	}
	return &Solver{Name: z3Name, isZ3: true, limit: limit}
}

func isProgram(name string) bool {
	_, err := exec.LookPath(name)
	return err == nil
}

func program(ctx context.Context, words []string, limit memory.Limit) (*Solver, error) {
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("cannot run the solver %q: %w; install it, or name none to use the built-in engine", words[0], err)
	}
	words = append([]string{path}, words[1:]...)
	known := identify(ctx, words)
	return &Solver{
		Name:    cmp.Or(known.name, strings.TrimSuffix(filepath.Base(path), ".exe")),
		isZ3:    known.name == z3Name,
		command: known.withFlags(words),
		limit:   limit,
	}, nil
}

// IsZ3 reports whether the solver has Z3's Horn engine and options.
func (s *Solver) IsZ3() bool { return s.isZ3 }

// Open starts a session in an SMT-LIB logic, with models on. The session fails once ctx ends.
// The caller must close it.
func (s *Solver) Open(ctx context.Context, logic string) (*Session, error) {
	session := &Session{ctx: ctx, open: func() (*Session, error) { return s.Open(ctx, logic) }}
	if len(s.command) == 0 {
		session.link = openLibrary(s.limit)
	} else {
		p, err := startProcess(s.command)
		if err != nil {
			return nil, err
		}
		session.link = p
		if s.isZ3 {
			session.link = limitedZ3{p, s.limit}
			session.Send(limitCommand(s.limit))
		}
	}
	session.Send("(set-option :produce-models true)\n(set-logic ", logic, ")\n")
	return session, nil
}

// IsNamed reports whether Find would take the solver from a name, and not from what is installed.
func IsNamed(command string) bool { return strings.TrimSpace(command+os.Getenv("TATEST_SOLVER")) != "" }
