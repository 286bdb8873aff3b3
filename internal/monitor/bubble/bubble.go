// Package bubble runs code in a synctest bubble, one command at a time, from outside it.
//
// The bubble's main goroutine waits for commands on a channel that was made outside. That does not
// count as idle, so between two commands the bubble's time stands still. And the caller keeps the
// real clock, so it can give up on code that would keep the bubble's from ever moving again.
package bubble

import (
	"fmt"
	"runtime/debug"
	"testing"
	"testing/synctest"
	"time"
)

// Crash is how code can fail without the help of a model.
type Crash struct {
	Kind   Kind
	What   string   // the value of a panic, or how long the wait was
	Stacks []string // of the goroutines to blame
}

// Kind is a kind of Crash.
type Kind int

// The kinds of Crash.
const (
	Panicked Kind = iota
	Failed        // it marked the bubble's test as failed
	Exited        // it ended its goroutine, as Skip does
	Blocked       // it did not return, however much of the bubble's time passed
	Stuck         // it never became idle, in real time; the bubble has been abandoned
	Leaked        // goroutines were left at the end
)

func (c *Crash) Error() string { return fmt.Sprintf("the code under test crashed: %s", c.What) }

// Limits say how long to wait.
type Limits struct {
	Real time.Duration // for the bubble to become idle
	Call time.Duration // of the bubble's time, for a call to return
	End  time.Duration // likewise, for goroutines to end after the cleanups
}

// Bubble is a running bubble. It must be closed.
type Bubble struct {
	// T is the bubble's test.
	T *testing.T
	// Idle, if set, is called in the bubble after each command, when all else there is blocked.
	Idle func()

	limits   Limits
	id       string
	commands chan func() *Crash
	replies  chan *Crash
	ended    chan struct{}
	wake     chan struct{} // belongs to the bubble
	watchdog *time.Timer
	last     *Crash // what the end has come to; read it after ended
	isStuck  bool
}

// Open starts a bubble whose test reports to a parent. With nil it reports to nobody.
func Open(parent *testing.T, limits Limits) (*Bubble, error) {
	if parent == nil {
		parent = new(testing.T)
	}
	b := &Bubble{
		limits: limits, commands: make(chan func() *Crash), replies: make(chan *Crash, 1), ended: make(chan struct{}),
		watchdog: time.NewTimer(limits.Real),
	}
	go func() {
		defer close(b.ended) // a failed test ends this goroutine
		defer b.recoverEnd()
		synctest.Test(parent, b.serve)
	}()
	select {
	case crash := <-b.replies:
		return b, asError(crash)
	case <-b.ended:
		return nil, fmt.Errorf("no synctest bubble could be opened: %w", b.last)
	}
}

func (b *Bubble) serve(t *testing.T) {
	b.T = t
	b.id = ownBubble()
	b.wake = make(chan struct{}, 1)
	t.Cleanup(b.findLeaks) // the first runs last
	b.replies <- nil
	for command := range b.commands {
		crash := command()
		synctest.Wait()
		if t.Failed() && (crash == nil || crash.Kind == Exited) {
			crash = &Crash{Kind: Failed}
		}
		if b.Idle != nil {
			b.Idle()
		}
		b.replies <- crash
	}
}

func (b *Bubble) findLeaks() {
	synctest.Wait()
	left := goroutines(b.id)
	if len(left) > 0 {
		time.Sleep(b.limits.End)
		synctest.Wait()
		left = goroutines(b.id)
	}
	if len(left) > 0 {
		b.last = &Crash{Kind: Leaked, What: b.limits.End.String(), Stacks: left}
	} else if b.T.Failed() {
		b.last = &Crash{Kind: Failed}
	}
}

// recoverEnd takes the panic with which synctest answers goroutines that are blocked for good.
func (b *Bubble) recoverEnd() {
	value := recover()
	if value != nil && b.last == nil {
		b.last = &Crash{Kind: Panicked, What: fmt.Sprint(value), Stacks: goroutines(b.id)}
	}
}

// Call runs f in the bubble, and lets the bubble's time pass until it returns. An error is a *Crash.
func (b *Bubble) Call(f func()) error {
	return b.do(func() *Crash {
		done := make(chan *Crash, 1)
		go call(f, done)
		limit := time.NewTimer(b.limits.Call)
		defer limit.Stop()
		select {
		case crash := <-done:
			return crash
		case <-limit.C:
			synctest.Wait()
			return &Crash{Kind: Blocked, What: b.limits.Call.String(), Stacks: goroutines(b.id)}
		}
	})
}

func call(f func(), done chan<- *Crash) {
	crash := &Crash{Kind: Exited}
	defer func() {
		if value := recover(); value != nil {
			crash = &Crash{Kind: Panicked, What: fmt.Sprint(value), Stacks: []string{brief(string(debug.Stack()))}}
		}
		done <- crash
	}()
	f()
	crash = nil
}

// Sleep lets the bubble's time pass, but only up to the next call of Wake. An error is a *Crash.
func (b *Bubble) Sleep(d time.Duration) error {
	return b.do(func() *Crash {
		select {
		case <-b.wake: // from before
		default:
		}
		timer := time.NewTimer(d)
		defer timer.Stop()
		select {
		case <-timer.C:
		case <-b.wake:
		}
		return nil
	})
}

// Wake ends a Sleep. Only a goroutine of the bubble may call it.
func (b *Bubble) Wake() {
	select {
	case b.wake <- struct{}{}:
	default:
	}
}

func (b *Bubble) do(command func() *Crash) error {
	b.commands <- command
	b.watchdog.Reset(b.limits.Real)
	select {
	case crash := <-b.replies:
		return asError(crash)
	case <-b.watchdog.C:
		return b.abandon()
	}
}

// Close ends the test's context, runs its cleanups, and waits for the goroutines to end.
// An error is a *Crash.
func (b *Bubble) Close() error {
	if b.isStuck {
		return nil
	}
	close(b.commands)
	b.watchdog.Reset(b.limits.Real)
	defer b.watchdog.Stop()
	select {
	case <-b.ended:
		return asError(b.last)
	case <-b.watchdog.C:
		return b.abandon()
	}
}

// IsStuck reports whether the bubble has been abandoned.
func (b *Bubble) IsStuck() bool { return b.isStuck }

func (b *Bubble) abandon() error {
	b.isStuck = true
	return &Crash{Kind: Stuck, What: b.limits.Real.String(), Stacks: goroutines(b.id)}
}

func asError(crash *Crash) error {
	if crash == nil {
		return nil
	}
	return crash
}
