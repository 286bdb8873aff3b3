package recording

import (
	"fmt"
	"slices"
	"time"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// What keeps the evidence from a long recording small, in changes.
const (
	margin   = 500 // on each side of what matters
	maxShown = 50_000
)

// Code names the automaton that, in the trace of a recording, sets the variables and makes the events.
const Code = "(code)"

// show returns the part of the history that violates a conjunct, with a formula that this part violates.
func (h *history) show(j judgement) (*engine.Evidence, error) {
	var at exact.Number
	if failing := j.where(signal.False); len(failing) > 0 {
		at = failing[0].From.Time
	}
	from, conjunct := 0, *j.conjunct
	if memory, bounded := sightOf(j.body, true); bounded {
		from = max(h.before(at.Sub(memory.Mul(second)))-margin, 0)
	}
	if from > 0 {
		// What is left out must not be judged.
		conjunct.Interval.Low = at.Quo(second)
		conjunct.Interval.LowOpen = j.where(signal.False)[0].From.Index == signal.After
	}
	for more := margin; h.before(at)+more-from <= maxShown; more *= 2 {
		part := h.part(from, min(h.before(at)+more, len(h.changes)))
		again, err := judge(&conjunct, part.signal(), scaled{})
		if err != nil {
			return nil, err
		}
		if again.Truth() == signal.False {
			return &engine.Evidence{Trace: part.trace(), Formula: &conjunct, Remark: h.omission(from)}, nil
		}
	}
	remark := fmt.Sprintf("%s first fails at t=%s; the events that show it are too many to list",
		j.conjunct.Format(h.net.FormatTime), h.net.FormatTime(at.Quo(second)))
	return &engine.Evidence{Remark: remark}, nil
}

// omission owns up to the first changes that a trace lacks, if there are any.
func (h *history) omission(changes int) string {
	if changes <= 0 {
		return ""
	}
	return fmt.Sprintf("the changes up to t=%s are left out: below, the state after them stands for all that time", h.changes[changes-1].Time)
}

// sightOf bounds how far ahead f looks, or with past how far back.
func sightOf(f *mitl.Formula, past bool) (sight exact.Number, bounded bool) {
	for _, arg := range f.Args {
		inner, bounded := sightOf(arg, past)
		if !bounded {
			return inner, false
		}
		sight = exact.Max(sight, inner)
	}
	if f.Op.IsTemporal() && f.Op.IsPast() == past {
		return sight.Add(f.Interval.High), f.Interval.Bounded
	}
	return sight, true
}

// UpTo returns the last stretch of a recording cut short: after so many events, and at a time.
// The note is empty unless that stretch lacks some changes.
func (r *Recording) UpTo(events int, end time.Duration) (trace *replay.Trace, note string) {
	short := *r
	short.Events = r.Events[:events]
	h := newHistory(&short)
	part := h.part(max(len(h.changes)-margin, 0), len(h.changes))
	part.end = end
	return part.trace(), h.omission(len(h.changes) - margin)
}

// leadingTo returns the last stretch of the history that stops after so many changes.
func (h *history) leadingTo(changes int) *engine.Evidence {
	part := h.part(max(changes-margin, 0), changes)
	part.end = 0
	if changes > 0 {
		part.end = h.changes[changes-1].Time
	}
	return &engine.Evidence{Trace: part.trace(), Remark: h.omission(changes - margin)}
}

// trace returns the history as a run of a network with just the transitions that it takes, each
// placed at the Go code that recorded it. One more automaton sets the variables.
func (h *history) trace() *replay.Trace {
	net := *h.started()
	if len(net.Variables) > 0 {
		net.Automata = append(net.Automata, model.Automaton{Name: Code, Locations: []model.Location{{Name: "running"}}})
	}
	state := replay.Initial(&net)
	t := &replay.Trace{Net: &net, Run: &model.Run{Steps: []model.Step{{}}, End: Seconds(h.end)}}
	t.Frames = []replay.Frame{{Before: state, Seen: state, Entered: state}}
	type cause struct {
		Event
		from int
	}
	known := map[cause]int{}
	for _, e := range h.changes {
		a := len(net.Automata) - 1
		if h.Tracks[e.Track].Kind == Automaton {
			a = h.slots[e.Track]
		}
		key := cause{e, state.Locations[a]}
		transitions := &net.Automata[a].Transitions
		key.Time = 0
		if _, found := known[key]; !found {
			known[key] = len(*transitions)
			*transitions = append(*transitions, h.transition(e, key.from))
		}
		step := model.Step{Time: Seconds(e.Time), Moves: []model.Move{{Automaton: a, Transition: known[key]}}}
		next := &model.Machine{Locations: slices.Clone(state.Locations), Values: slices.Clone(state.Values)}
		h.apply(next, e)
		entered := replay.State{Net: &net, Locations: next.Locations, Values: next.Values}
		seen := entered
		seen.Values = slices.Clone(seen.Values)
		h.pulse(seen.Values, e, 1)
		t.Run.Steps = append(t.Run.Steps, step)
		t.Frames = append(t.Frames, replay.Frame{Step: step, Before: state, Seen: seen, Entered: entered})
		state = entered
	}
	t.Final = state
	return t
}

func (h *history) transition(e Event, from int) model.Transition {
	t := model.Transition{From: from, Guard: model.Always(), Pos: Place(e.Caller)}
	switch track := h.Tracks[e.Track]; track.Kind {
	case Automaton:
		t.To = int(e.Value)
		return t
	case Instant:
		t.Name = track.Name
		t.Event = model.VarID(h.variableOf(e))
		t.Text.Do = track.Name
		if e.Value != 0 {
			t.Text.Do += fmt.Sprintf("(%q)", h.Keys[e.Value-1])
		}
		return t
	case Boolean:
		t.Text.Do = fmt.Sprintf("%s = %t", track.Name, e.Value != 0)
	default:
		t.Text.Do = fmt.Sprintf("%s = %d", track.Name, e.Value)
	}
	t.Do = model.Assign{Target: model.Var(h.slots[e.Track]), Value: model.Const(e.Value)}
	return t
}
