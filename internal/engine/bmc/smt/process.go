package smt

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"

	"github.com/gotatest/go-tatest/internal/engine/memory"
)

// process is a solver at the other end of two pipes.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	lines   *bufio.Scanner
	writers sync.WaitGroup
	stop    func()
}

const (
	// endMark is echoed after each batch of commands, to tell where their answers stop.
	endMark   = "tatest-end-of-answer"
	maxAnswer = 256 << 20
)

func startProcess(words []string) (*process, error) {
	p := &process{command: exec.Command(words[0], words[1:]...)}
	output, childOutput, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childOutput.Close() //nolint:errcheck // the child has its own copy
	p.command.Stdout = childOutput
	p.command.Stderr = childOutput
	var kill func()
	p.input, err = p.command.StdinPipe()
	if err == nil {
		kill, err = start(p.command)
	}
	if err != nil {
		_ = output.Close()
		return nil, fmt.Errorf("cannot start the solver: %w", err)
	}
	p.stop = sync.OnceFunc(func() {
		kill()
		_ = output.Close()
	})
	p.lines = bufio.NewScanner(output)
	p.lines.Buffer(nil, maxAnswer)
	return p, nil
}

// exchange returns what the solver has printed even if it stops.
func (p *process) exchange(ctx context.Context, commands string) (string, error) {
	defer context.AfterFunc(ctx, p.stop)()
	// The solver may print while it reads. If writing fails it has gone, which reading finds out.
	p.writers.Go(func() { _, _ = io.WriteString(p.input, commands+`(echo "`+endMark+"\")\n") })
	var answer strings.Builder
	for answer.Len() < maxAnswer && p.lines.Scan() {
		if strings.Trim(p.lines.Text(), "\" \r") == endMark {
			return answer.String(), nil
		}
		answer.WriteString(p.lines.Text() + "\n")
	}
	return answer.String(), fmt.Errorf("the solver stopped before it had answered; %w", unexpected(answer.String()))
}

func (p *process) close() {
	p.stop()
	_ = p.command.Wait() // it was killed
	p.writers.Wait()
}

// limitedZ3 is a process of Z3 that has been sent limitCommand.
type limitedZ3 struct {
	*process
	limit memory.Limit
}

func limitCommand(limit memory.Limit) string {
	const most = 1 << 30 // Z3 counts megabytes in 32 bits
	return fmt.Sprintf("(set-option :memory_max_size %d)\n", min(limit.Bytes()>>20, most)+emptyZ3>>20)
}

func (z limitedZ3) exchange(ctx context.Context, commands string) (string, error) {
	answer, err := z.process.exchange(ctx, commands)
	if strings.Contains(answer, `"out of memory"`) {
		return "", z.limit.Spent()
	}
	return answer, err
}
