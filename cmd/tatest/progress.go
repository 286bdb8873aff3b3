package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gotatest/go-tatest/tatest"
)

const (
	progressAfter = 2 * time.Second
	progressEvery = 250 * time.Millisecond
	clearLine     = "\r\033[K"
)

// progress keeps one line of a terminal up to date during a long check.
type progress struct {
	zones   atomic.Int64
	done    chan struct{}
	drawing sync.WaitGroup
}

// startProgress draws nothing until the terminal is free.
func startProgress(w io.Writer, name string, free <-chan struct{}) *progress {
	p := &progress{done: make(chan struct{})}
	if isTerminal(w) {
		p.drawing.Go(func() { p.draw(w, name, free) })
	}
	return p
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func (p *progress) option() tatest.Option { return tatest.WithProgress(p.update) }

func (p *progress) update(now tatest.Progress) { p.zones.Store(int64(now.Stored)) }

func (p *progress) draw(w io.Writer, name string, free <-chan struct{}) {
	start, erase := time.Now(), ""
	select {
	case <-p.done:
		return
	case <-free:
	}
	for wait := progressAfter; ; wait, erase = progressEvery, clearLine {
		select {
		case <-p.done:
			_, _ = io.WriteString(w, erase)
			return
		case <-time.After(wait):
		}
		line := fmt.Sprintf("%schecking %.40s: %.0fs", clearLine, name, time.Since(start).Seconds())
		if zones := p.zones.Load(); zones > 0 {
			line += fmt.Sprintf(", %d zones", zones)
		}
		_, _ = io.WriteString(w, line)
	}
}

func (p *progress) stop() {
	close(p.done)
	p.drawing.Wait()
}

// trialProgress prints a line for each value that tune has checked, and the progress of the next.
type trialProgress struct {
	w        io.Writer
	constant string
	next     *progress
}

func (t *trialProgress) start() {
	free := make(chan struct{})
	close(free)
	t.next = startProgress(t.w, "the next value of "+t.constant, free)
}

func (t *trialProgress) update(now tatest.Progress) { t.next.update(now) }

func (t *trialProgress) note(trial tatest.Trial) {
	t.stop()
	_, _ = fmt.Fprintf(t.w, "%s=%s: %s (%.2fs)\n", t.constant, trial.Value, trial.Verdict, trial.Seconds)
	t.start()
}

func (t *trialProgress) stop() { t.next.stop() }
