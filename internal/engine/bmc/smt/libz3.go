//go:build (linux || darwin) && (amd64 || arm64) && !nolibz3

package smt

import (
	"context"
	"sync"
	"time"

	"github.com/gotatest/go-tatest/internal/engine/memory"
)

const (
	// watchPeriod is how often a query is measured, or told again to stop.
	watchPeriod = 5 * time.Millisecond
	// patience is how long a caller waits for Z3 to stop, and again for it to free its memory.
	// Z3 does not listen everywhere. If it takes longer, it finishes in the background.
	patience = 250 * time.Millisecond
)

// library is a context of libz3.
type library struct {
	handle  uintptr
	account account
	working sync.WaitGroup
	stopped error // why a query was cut short. Z3 may still be at it, so no other can follow.
}

// creating guards Z3's set-up of its global tables, which is not safe from several threads.
var creating sync.Mutex

func openLibrary(limit memory.Limit) link {
	l := &library{account: account{limit: limit}}
	creating.Lock()
	defer creating.Unlock()
	l.account.during(func() {
		config := z3.makeConfig()
		l.handle = z3.makeContext(config)
		z3.deleteConfig(config)
	})
	z3.setErrorHandler(l.handle, 0) // the default one exits the process
	return l
}

func (l *library) exchange(ctx context.Context, commands string) (string, error) {
	if l.stopped != nil {
		return "", l.stopped
	}
	var answer string
	finished := make(chan struct{})
	l.working.Go(func() {
		defer close(finished)
		l.account.during(func() { answer = z3.evaluate(l.handle, commands) })
	})
	l.stopped = l.watch(ctx, finished)
	if l.stopped == nil {
		return answer, nil
	}
	l.working.Go(func() { l.interrupt(finished) })
	awaitBriefly(finished)
	return "", l.stopped
}

// watch waits for a query to finish, or returns why it has to stop.
func (l *library) watch(ctx context.Context, finished <-chan struct{}) error {
	for {
		select {
		case <-finished:
			return l.account.check()
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(watchPeriod):
			if err := l.account.check(); err != nil {
				return err
			}
		}
	}
}

// interrupt goes on until the query has finished, since Z3 forgets an interruption between commands.
func (l *library) interrupt(finished <-chan struct{}) {
	for {
		z3.interrupt(l.handle)
		select {
		case <-finished:
			return
		case <-time.After(watchPeriod):
		}
	}
}

func (l *library) close() {
	freed := make(chan struct{})
	go func() {
		defer close(freed)
		l.working.Wait()
		l.account.during(func() { z3.deleteContext(l.handle) })
	}()
	awaitBriefly(freed)
}

func awaitBriefly(done <-chan struct{}) {
	select {
	case <-done:
	case <-time.After(patience):
	}
}
