package zone

import (
	"errors"
	"iter"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// Some questions have two searches, and nobody knows beforehand which will be quicker. A race runs
// them by turns until one answers. With the odds {headStart: 2, first: 1, second: 3}, the turns go
//
//	first, first, first, second, second, second, first, second, second, second, first, ...
//
// Each search is a coroutine, so only one runs at a time and they need no locks. A turn ends at the
// search's next pulse, which counts work and not time, so the same search wins on every machine.
//
// The invariant is that Engine.endTurn belongs to the search that is running. Races may nest: one
// that runs inside a search of another ends that search's turn after each of its own turns.

// attempt is one way to answer a question. If it has neither a run nor an error, `none` says
// whether it has shown that there is no run.
type attempt func() (run *model.Run, none bool, err error)

var errOvertaken = errors.New("another search has answered")

// odds say how two attempts share their turns.
type odds struct {
	headStart     int // the first attempt has so many extra turns at the start
	first, second int // and then each has so many in a row
}

// favoursFirst reports whether a turn, counted from 0, goes to the first attempt.
func (o odds) favoursFirst(turn int) bool {
	return turn < o.headStart || (turn-o.headStart)%(o.first+o.second) < o.first
}

// runner is an attempt that can be run a turn at a time.
type runner struct {
	resume  func() (_ struct{}, unfinished bool)
	abandon func() // makes its pulse return errOvertaken, and waits for it to unwind

	// What the attempt has returned, once it has finished.
	run  *model.Run
	none bool
	err  error
}

func (e *Engine) newRunner(try attempt) *runner {
	r := &runner{}
	r.resume, r.abandon = iter.Pull(func(yield func(struct{}) bool) {
		var endTurn func() bool
		endTurn = func() bool {
			goOn := yield(struct{}{})
			e.endTurn = endTurn // others have run meanwhile
			return goOn
		}
		e.endTurn = endTurn
		r.run, r.none, r.err = try()
	})
	return r
}

func (r *runner) hasAnswered() bool { return r.run != nil || r.none || r.err != nil }

// race makes one or two attempts by turns, and returns the first answer. If neither has one, there is no run.
func (e *Engine) race(o odds, attempts ...attempt) (*model.Run, error) {
	endOuterTurn := e.endTurn
	defer func() { e.endTurn = endOuterTurn }()
	var runners []*runner
	for _, try := range attempts {
		r := e.newRunner(try)
		defer r.abandon()
		runners = append(runners, r)
	}
	for turn := 0; len(runners) > 0; turn++ {
		whose := len(runners) - 1
		if o.favoursFirst(turn) {
			whose = 0
		}
		r := runners[whose]
		_, unfinished := r.resume()
		if r.hasAnswered() {
			return r.run, r.err
		}
		if !unfinished {
			runners = slices.Delete(runners, whose, whose+1)
		}
		if endOuterTurn != nil && !endOuterTurn() {
			return nil, errOvertaken
		}
	}
	return nil, nil
}
