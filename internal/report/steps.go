package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/monitor/recording"
	"github.com/gotatest/go-tatest/internal/report/sequence"
	"github.com/gotatest/go-tatest/internal/report/wave"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
	"github.com/gotatest/go-tatest/internal/semantics/signal"
)

// event is one thing that happens in a step: a move, or a change that no move makes.
type event struct {
	what, how string
	pos       source.Pos
}

func (s story) events(step int) (events []event) {
	t := s.Result.Trace
	f := &t.Frames[step]
	events = changes(t, step)
	for _, group := range t.Net.Groups(f.Moves) {
		// Send comes before Receive.
		slices.SortStableFunc(group, func(a, b model.Move) int {
			return cmp.Compare(f.Before.Transition(a).Sync.Direction, f.Before.Transition(b).Sync.Direction)
		})
		for _, m := range group {
			if !f.Before.Transition(m).IsPassive() {
				events = append(events, s.move(f, m))
			}
		}
	}
	return slices.Concat(arrival(f), events, s.sendings(step))
}

func (s story) move(f *replay.Frame, m model.Move) event {
	net := s.Result.Trace.Net
	a, t := &net.Automata[m.Automaton], f.Before.Transition(m)
	how := slices.DeleteFunc([]string{t.Text.Sync, t.Text.Do}, func(text string) bool { return text == "" })
	if a.Name == recording.Code {
		return event{what: oneLine(t.Text.Do), pos: t.Pos}
	}
	if net.Edges == model.Unrestricted {
		how = append(how, "("+m.Edge.String()+")")
	}
	return event{captionOf(net, m).String(), oneLine(strings.Join(how, " ")), t.Pos}
}

// caption is what a move is called, as in Node[1].win: candidate -> leader.
type caption struct{ who, name, way string }

func captionOf(net *model.Network, m model.Move) caption {
	a, t := &net.Automata[m.Automaton], net.Transition(m)
	c := caption{who: a.Name, name: t.Name}
	if t.Name == "" || !t.IsLoop() {
		c.way = a.Locations[t.From].Name + " -> " + a.Locations[t.To].Name
	}
	return c
}

func (c caption) String() string {
	text := c.who
	if c.name != "" {
		text += "." + c.name
	}
	if c.way != "" {
		text += ": " + c.way
	}
	return oneLine(text)
}

// maxAlike is the most variables that share a line because they change alike.
const maxAlike = 3

// changes lists what changes by itself in a step: signals, and variables if nothing moves.
func changes(t *replay.Trace, step int) (events []event) {
	var ways []string
	names := map[string][]string{}
	for id, v := range t.Net.Variables {
		if way := change(t, step, id); way != "" && (v.Role == model.Signal || v.IsShown() && len(t.Frames[step].Moves) == 0) {
			names[way] = append(names[way], oneLine(v.Name))
			if len(names[way]) == 1 {
				ways = append(ways, way)
			}
		}
	}
	for _, way := range ways {
		for alike := range slices.Chunk(names[way], maxAlike) {
			verb, rest, _ := strings.Cut(way, " ")
			if len(alike) == 1 {
				verb += "s"
			}
			events = append(events, event{what: strings.Join(alike, ", ") + " " + verb + " " + rest})
		}
	}
	return events
}

// change says how a variable changes in a step, if it does, with the verb in the plural.
func change(t *replay.Trace, step, id int) string {
	v, f := t.Net.Variables[id], &t.Frames[step]
	before := f.Before.Values[id]
	at := f.Seen.Values[id]
	after := f.Entered.Values[id]
	if step == 0 && v.Role == model.Signal {
		before = 0
	}
	switch {
	case at != before && at != after:
		return "become " + v.Format(at) + " for this instant only"
	case at != before && step == 0:
		return "start " + v.Format(at)
	case at != before:
		return "become " + v.Format(at)
	case at != after:
		return "become " + v.Format(after) + " just after"
	}
	return ""
}

// chosenSteps returns, in order, the steps to list: all of them, or up to a limit those nearest to
// the marks, the loop's start and the two ends.
func (s story) chosenSteps(limit int) []int {
	cuts := s.timeline.Steps
	last := len(cuts) - 1
	if len(cuts) <= limit {
		all := make([]int, len(cuts))
		for i := range all {
			all[i] = i
		}
		return all
	}
	marks, landmarks := []int{}, []int{0, last}
	for _, m := range s.timeline.Marks {
		i, found := slices.BinarySearchFunc(cuts, m.At, signal.Cut.Compare)
		if !found {
			i--
		}
		marks = append(marks, i)
	}
	if loop := s.Result.Trace.Run.Loop; loop != nil {
		landmarks = append(landmarks, loop.From)
	}
	var steps []int
	add := func(centres []int, distance int) {
		for _, centre := range centres {
			for _, step := range []int{centre - distance, centre + distance} {
				if 0 <= step && step <= last && (len(steps) < limit || distance == 0) && !slices.Contains(steps, step) {
					steps = append(steps, step)
				}
			}
		}
	}
	for distance := 0; len(steps) < limit; distance++ {
		add(marks, distance)
		add(landmarks, distance/3)
	}
	slices.Sort(steps)
	return steps
}

// loopNote says what the loop of a run does.
func loopNote(t *replay.Trace) string {
	loop := t.Run.Loop
	start := t.Frames[loop.From].Time
	switch {
	case wave.Rests(t):
		return "then time passes for ever, and nothing else happens"
	case loop.Zeno && start.Equal(t.Run.End):
		return "then this repeats for ever, while no time passes:"
	case loop.Zeno:
		return "then these moves repeat for ever; the delays may differ, and may add up to a finite time:"
	case !loop.Exact:
		return "then this repeats for ever, with delays that change from round to round:"
	}
	return fmt.Sprintf("then this repeats for ever, with a period of %s:", t.Net.FormatTime(t.Run.End.Sub(start)))
}

// row is a line in the list of steps: a step, or a note between two.
type row struct {
	step int
	note string
}

// rows lists the chosen steps, with notes for the loop and for what is left out.
func (s story) rows(steps []int) (rows []row) {
	t := s.Result.Trace
	for i, step := range steps {
		if i > 0 && step > steps[i-1]+1 {
			rows = append(rows, row{note: "... " + count(step-steps[i-1]-1, "step") + " left out ..."})
		}
		if t.Run.Loop == nil || t.Run.Loop.From != step {
			rows = append(rows, row{step: step})
		} else if wave.Rests(t) {
			rows = append(rows, row{step: step}, row{note: loopNote(t)})
		} else {
			rows = append(rows, row{note: loopNote(t)}, row{step: step})
		}
	}
	return rows
}

// diagram draws some steps as a sequence diagram.
func (s story) diagram(steps []int) *sequence.Diagram {
	var rows []sequence.Row
	for _, row := range s.rows(steps) {
		if row.note != "" {
			if len(rows) == 1 && len(rows[0].Notes) == 0 {
				row.note = strings.TrimPrefix(row.note, "then ") // nothing comes before it
			}
			rows = append(rows, sequence.Row{Step: sequence.None, Remark: row.note})
			continue
		}
		drawn := sequence.Row{Step: row.step}
		for _, e := range changes(s.Result.Trace, row.step) {
			drawn.Notes = append(drawn.Notes, sequence.Note{Automaton: sequence.None, Text: e.what})
		}
		rows = append(rows, drawn)
	}
	return sequence.New(s.timeline, rows)
}
