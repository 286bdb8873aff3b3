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
)

// process is a solver at the other end of two pipes.
type process struct {
	command *exec.Cmd
	input   io.WriteCloser
	output  *os.File
	lines   *bufio.Scanner
	writers sync.WaitGroup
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
	isolate(p.command)
	p.input, err = p.command.StdinPipe()
	if err == nil {
		err = p.command.Start()
	}
	if err != nil {
		_ = output.Close()
		return nil, fmt.Errorf("cannot start the solver: %w", err)
	}
	p.output = output
	p.lines = bufio.NewScanner(output)
	p.lines.Buffer(nil, maxAnswer)
	return p, nil
}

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
	return "", fmt.Errorf("the solver stopped before it had answered; %w", unexpected(answer.String()))
}

func (p *process) stop() {
	kill(p.command.Process)
	_ = p.output.Close()
}

func (p *process) close() {
	p.stop()
	_ = p.command.Wait() // it was killed
	p.writers.Wait()
}
