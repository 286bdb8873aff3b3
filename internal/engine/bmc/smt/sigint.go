//go:build (linux || darwin) && (amd64 || arm64)

package smt

import (
	"sync"
	"syscall"
)

// Each query of libz3 installs a handler for SIGINT, and afterwards puts back the one that it found,
// without its flags. If two queries overlap, that is Z3's own, which then crashes. So the process's
// handler is noted before the first query starts, and put back during and after each.

// signalAction is C's struct sigaction, or more room than that needs.
type signalAction [32]uint64

var sigaction func(signal int32, action, old *signalAction) int32

// sigint guards the handler of the process.
var sigint handlerGuard

type handlerGuard struct {
	mutex   sync.Mutex
	queries int
	own     signalAction
}

func (g *handlerGuard) enter() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.queries == 0 {
		sigaction(int32(syscall.SIGINT), nil, &g.own)
	}
	g.queries++
}

// restore must be called between enter and leave.
func (g *handlerGuard) restore() { sigaction(int32(syscall.SIGINT), &g.own, nil) }

func (g *handlerGuard) leave() {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	g.restore()
	g.queries--
}
