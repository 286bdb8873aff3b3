//go:build unix

package smt

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the solver a process group, so that kill also reaches what a wrapper script started.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func kill(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
