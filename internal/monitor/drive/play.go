package drive

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/engine"
)

// Unplayable is the error for a schedule that the model does not allow, after what the code has done.
type Unplayable struct {
	At    time.Duration
	Input string // that is not allowed then; or empty, if one is needed
}

func (u Unplayable) Error() string {
	if u.Input == "" {
		return fmt.Sprintf("the schedule cannot be played: it waits at t=%s, where the model needs an action", u.At)
	}
	return fmt.Sprintf("the schedule cannot be played: after what the code has done, the model does not allow %s at t=%s", u.Input, u.At)
}

// play follows a schedule, whose last pause may be cut short. If it is made up, it must keep to what
// a run could have chosen.
func (r *run) play(s Schedule, madeUp bool) error {
	for i, step := range s.Steps {
		isLast := i == len(s.Steps)-1
		input := slices.Index(r.inputs, step.Input)
		allowed := r.outlook.Possible
		if madeUp {
			allowed = r.allowed()
		}
		var err error
		switch until := r.now() + step.Pause; {
		case step.Input == "" && isLast && madeUp:
			err = r.wait(step.Pause, r.stops+maxStops, func() {})
		case step.Input == "":
			err = r.wait(step.Pause, math.MaxInt, func() {})
			if err == nil && r.now() < until && !isLast {
				err = Unplayable{At: r.now()}
			}
		case input < 0:
			err = engine.Refusal{Cause: fmt.Errorf("the schedule has %s, which is no pause and no action%s", step.Input, source.Suggest(step.Input, r.inputs))}
		case !slices.Contains(allowed, input):
			err = Unplayable{r.now(), step.Input}
		default:
			err = r.act(input)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
