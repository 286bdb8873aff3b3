package stuck

import "github.com/gotatest/go-tatest/internal/semantics/replay"

// CanMove reports whether some automaton can move, now or after a delay, with the signals as they are.
func CanMove(state replay.State) bool { return Judge{}.futureOf(state, Held).canMove() }
