package bmc

import "fmt"

// All budgets count Z3's units of work, so that results do not depend on the machine's load.
//
// Z3 cannot be paused. To share its time with another engine, it gets turns, each a budget. Queries
// that the end of a turn cuts short are asked again in the next, which is longer. Turns grow fast, so
// that little work is done twice.

const (
	turnGrowth = 4
	lastTurn   = 1 << 31 // Z3 counts a budget in 32 bits
)

// turns is how far Z3 may go before it pauses. With the zero value it never does.
type turns struct {
	pause        func(turn int)
	length, left int // of this turn
}

// TakeTurns has Z3 call pause after a first turn of so much work, and after each later one, with the
// work that the turn was for. To end the search from there, cancel its context. Other solvers do not
// count their work, and never pause.
func (e *Engine) TakeTurns(firstTurn int, pause func(turn int)) {
	if e.solver.IsZ3() {
		e.turns = turns{pause, firstTurn, firstTurn}
	}
}

func (t *turns) next() {
	t.pause(t.length)
	t.length *= turnGrowth
	t.left = t.length
	if t.length > lastTurn {
		*t = turns{}
	}
}

// afresh makes the solver forget all that it was told, and calls ask with a budget for all its queries.
// It calls ask again if a turn ends first. Z3 reports a spent budget in several ways, so ask need
// only say whether it got its answer.
func (e *Engine) afresh(budget int, ask func() (answered bool)) {
	for t := &e.turns; ; {
		if t.pause != nil && t.left <= 0 {
			t.next()
		}
		isShort := t.pause != nil && (budget == unlimited || t.left < budget)
		if isShort {
			e.restart(t.left)
		} else {
			e.restart(budget)
		}
		answered := ask()
		if t.pause != nil {
			t.left -= e.session.Work()
		}
		if !answered {
			// Z3 4.8 has been seen to answer wrongly after it was cut short, whatever is popped.
			e.session.Renew()
			e.session.Send("(push 1)\n")
		}
		if answered || !isShort || t.left > 0 {
			return
		}
	}
}

func (e *Engine) restart(budget int) {
	e.session.Send("(pop 1)\n")
	if e.solver.IsZ3() {
		// Unlike :rlimit, this option does not reach the other contexts of the process.
		e.session.Send(fmt.Sprintf("(set-option :reproducible-resource-limit %d)\n", budget))
	}
	e.session.Send("(push 1)\n")
}
