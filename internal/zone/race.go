package zone

import (
	"errors"
	"iter"

	"github.com/gotatest/go-tatest/internal/model"
)

// attempt is one way to answer a question. If it has neither a run nor an error, `none` says
// whether it has shown that there is no run.
type attempt func() (run *model.Run, none bool, err error)

var errOvertaken = errors.New("another search has answered")

// race makes two attempts by turns until one answers, since nobody knows which will be quicker.
// The first has a head start. A turn is a pulse, which counts work and not time, so that the same
// attempt wins on every machine.
func (e *Engine) race(headStart int, attempts ...attempt) (run *model.Run, err error) {
	outer, answered := e.pause, false
	defer func() { e.pause = outer }()
	var turns []func() (struct{}, bool)
	for _, try := range attempts {
		turn, stop := iter.Pull(func(yield func(struct{}) bool) {
			var pause func() bool
			pause = func() bool {
				goOn := yield(struct{}{})
				e.pause = pause
				return goOn
			}
			e.pause = pause
			if found, none, failure := try(); !answered {
				run, err, answered = found, failure, found != nil || none || failure != nil
			}
		})
		defer stop()
		turns = append(turns, turn)
	}
	for !answered && len(turns) > 0 {
		_, more := turns[0]()
		switch headStart--; {
		case !more:
			turns = turns[1:]
		case headStart < 0:
			turns = append(turns[1:], turns[0])
		}
		if !answered && outer != nil && !outer() {
			err, answered = errOvertaken, true
		}
	}
	return run, err
}
