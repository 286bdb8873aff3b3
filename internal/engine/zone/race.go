package zone

import (
	"errors"
	"iter"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// attempt is one way to answer a question. If it has neither a run nor an error, `none` says
// whether it has shown that there is no run.
type attempt func() (run *model.Run, none bool, err error)

var errOvertaken = errors.New("another search has answered")

// odds say how two attempts share their time, in turns.
type odds struct {
	headStart int // the first attempt has so many to itself
	share     int // and then the second has so many for each one of the first
}

// race makes one or two attempts by turns until one answers, since nobody knows which will be
// quicker. A turn is a pulse, which counts work and not time, so the same one wins on every machine.
func (e *Engine) race(o odds, attempts ...attempt) (run *model.Run, err error) {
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
	for count := -o.headStart; !answered && len(turns) > 0; count++ {
		whose := 0
		if count > 0 && count%(o.share+1) > 0 {
			whose = len(turns) - 1
		}
		if _, more := turns[whose](); !more {
			turns = slices.Delete(turns, whose, whose+1)
		}
		if !answered && outer != nil && !outer() {
			err, answered = errOvertaken, true
		}
	}
	return run, err
}
