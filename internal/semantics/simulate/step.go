package simulate

import (
	"errors"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// option is a way to start a step, with the windows in which it is open.
type option struct {
	move    *model.Move // nil to change a signal
	windows []window
	weight  int
}

// The weights of options. A message is more often delivered than lost, and a run moves more than its signals do.
const (
	usual = 8
	rare  = 1
)

const (
	// rounds is how often every option is guessed at, since the partners and the edges are random too.
	rounds = 20
	// patience is how often each signal may change in vain while time runs out.
	patience = 8
	// maxHaste is the most random times of which a step takes the earliest.
	maxHaste = 6
	// maxActions cuts short the choice among the combinations of many receivers.
	maxActions = 256
)

// advance takes a step, and reports whether it has found one.
func (w *walker) advance() bool {
	windows := w.windows()
	all := w.options(windows)
	for range rounds {
		for options := all; len(options) > 0; {
			var o option
			o, options = draw(w.Choices, options, func(o option) int { return o.weight })
			taken := w.take(o, 1+w.Choices(min(len(all), maxHaste)))
			if !taken {
				continue
			}
			w.futile++
			if o.move != nil || windows[len(windows)-1].endless {
				w.futile = 0
			}
			return true
		}
	}
	return false
}

// take tries an option at the earliest of some random times, and then in each of its windows.
// If one of many options were taken late, all the others would be left to crowd in at their deadline.
func (w *walker) take(o option, times int) bool {
	var earliest exact.Number
	for i := range times {
		in, _ := draw(w.Choices, o.windows, window.weight)
		if time := w.timeIn(in); i == 0 || time.Cmp(earliest) < 0 {
			earliest = time
		}
	}
	if w.try(o.move, earliest) {
		return true
	}
	for open := o.windows; len(open) > 0; {
		var in window
		in, open = draw(w.Choices, open, window.weight)
		if w.try(o.move, w.timeIn(in)) {
			return true
		}
	}
	return false
}

func (w *walker) options(windows []window) (options []option) {
	index := map[model.Move]int{}
	for _, in := range windows {
		enabled, _ := in.state.Enabled() // a run ends at a fault in a guard, so there is none here
		for _, e := range enabled {
			if e.Direction == model.Receive {
				continue
			}
			if _, known := index[e.Move]; !known {
				index[e.Move] = len(options)
				options = append(options, option{move: &e.Move, weight: weightOf(w.net.Transition(e.Move))})
			}
			o := &options[index[e.Move]]
			o.windows = append(o.windows, in)
		}
	}
	// Signals can always change. Where that frees nobody, they must not hide that the run is stuck.
	if signals := len(w.steps[0].Signals); signals > 0 && len(windows) > 0 && w.futile < patience*signals {
		options = append(options, option{windows: windows, weight: usual / 2})
	}
	return options
}

func weightOf(t *model.Transition) int {
	if t.Arrival != nil && (t.Arrival.Fate == model.Lost || t.Arrival.Duplicated) {
		return rare
	}
	return usual
}

// try guesses the rest of a step, and takes it if the replay accepts it. A step that faults is a step.
func (w *walker) try(first *model.Move, time exact.Number) bool {
	step := model.Step{Time: time, Signals: w.signals(first == nil)}
	before := w.state.Later(step.Time.Sub(w.now()))
	step.Moves = w.moves(first, before, step.Signals)
	if first != nil && len(step.Moves) == 0 {
		return false
	}
	_, entered, err := before.Take(step)
	if err == nil {
		_, err = entered.Enabled()
	}
	w.faulted = errors.As(err, new(*replay.Fault))
	if err != nil && !w.faulted || err == nil && !w.canEndIn(entered) {
		return false
	}
	w.steps = append(w.steps, step)
	w.state = entered
	return true
}

// canEndIn reports whether a state meets its invariants, at once or in the time that follows.
// A simultaneous step asks only that it meets them weakly.
func (w *walker) canEndIn(s replay.State) bool {
	return w.net.Semantics == model.Interleaved || len(leaving(s, replay.Strictly)) == 0 || len(leaving(s, replay.Onwards)) == 0
}

// leaving lists the automata that do not meet their invariants.
func leaving(s replay.State, strictness replay.Strictness) (automata []int) {
	for a := range s.Locations {
		if stays, _ := s.Stays(a, strictness); !stays {
			automata = append(automata, a)
		}
	}
	return automata
}

// signals returns the values for a step, in which one of them may change.
func (w *walker) signals(changes bool) []model.SignalValue {
	values := slices.Clone(w.steps[len(w.steps)-1].Signals)
	for i, v := range values {
		values[i].At = v.After
	}
	if !changes {
		return values
	}
	v := &values[w.Choices(len(values))]
	v.After = !v.After
	v.At = v.After
	if w.net.Semantics == model.Simultaneous && w.oneIn(4) {
		// It changes just after the instant, or for the instant only.
		if w.oneIn(2) {
			v.At = !v.At
		} else {
			v.After = !v.After
		}
	}
	return values
}

// moves returns the moves of a step that starts with one, or with none. Under simultaneous semantics
// those whose time is up move too, and now and then somebody else.
func (w *walker) moves(first *model.Move, before replay.State, signals []model.SignalValue) (moves []model.Move) {
	before.Values = slices.Clone(before.Values)
	for i, id := range w.net.Signals() {
		before.Values[id] = int64(model.Bool(signals[i].At))
	}
	enabled, _ := before.Enabled() // Take reports a fault
	if first != nil {
		moves = w.action(before, enabled, func(m model.Move) bool { return m == *first }, nil)
	}
	if w.net.Semantics == model.Interleaved || first != nil && moves == nil {
		return moves
	}
	for _, a := range leaving(before, replay.Onwards) {
		if !model.Moves(moves, a) {
			moves = append(moves, w.action(before, enabled, func(m model.Move) bool { return m.Automaton == a }, moves)...)
		}
	}
	for w.oneIn(6) {
		moves = append(moves, w.action(before, enabled, func(model.Move) bool { return true }, moves)...)
	}
	for i := range moves {
		moves[i].Edge = w.net.Edges
		if w.net.Edges == model.Unrestricted {
			moves[i].Edge = [...]model.Edge{model.LeftClosed, model.RightClosed}[w.Choices(2)]
		}
	}
	return moves
}

// action picks an internal move or a synchronisation that has a wanted move, and no automaton that is busy.
func (w *walker) action(s replay.State, enabled []replay.Enabled, wanted func(model.Move) bool, busy []model.Move) (chosen []model.Move) {
	listens := slices.ContainsFunc(enabled, func(e replay.Enabled) bool { return e.Direction == model.Receive && wanted(e.Move) })
	enabled = slices.DeleteFunc(slices.Clone(enabled), func(e replay.Enabled) bool {
		return model.Moves(busy, e.Automaton) || e.Direction != model.Receive && !listens && !wanted(e.Move)
	})
	seen, tried := 0, 0
	for action := range s.Actions(enabled) {
		if slices.ContainsFunc(action, wanted) {
			seen++
			if w.Choices(seen) == 0 {
				chosen = action
			}
		}
		tried++
		if tried == maxActions {
			break
		}
	}
	return chosen
}
