package sequence

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

func (d *Diagram) addMessages(t *replay.Trace) {
	for _, m := range t.Messages() {
		link := &d.Net.Links[m.Link]
		sent, sendingShown := d.rowOf(m.Sent)
		var arrives, distant bool
		for i, step := range m.Arrivals {
			if row, shown := d.rowOf(step); shown {
				arrow := d.arrival(t, m, i)
				d.Rows[row].Arrows = append(d.Rows[row].Arrows, arrow)
				arrives = true
				distant = distant || arrow.Sent != ""
			}
		}
		if !sendingShown {
			continue
		}
		s := d.Rows[sent].sending(link.From, m.Text)
		s.To = append(s.To, link.To)
		s.Distant = s.Distant || distant
		if !arrives {
			s.Underway = append(s.Underway, link.To)
		}
	}
}

// rowOf returns the row of a step. For one that is left out, it is the remark which says so.
func (d *Diagram) rowOf(step int) (row int, shown bool) {
	next := slices.IndexFunc(d.Rows, func(r Row) bool { return r.Step >= step })
	if next >= 0 && d.Rows[next].Step == step {
		return next, true
	}
	return max(next-1, 0), false
}

// arrival returns the arrow for one of the arrivals of a message.
func (d *Diagram) arrival(t *replay.Trace, m *replay.Message, nth int) Arrow {
	link, step := &d.Net.Links[m.Link], m.Arrivals[nth]
	arrival := t.Frames[step].Arrival()
	why := WhyNotTaken(&t.Frames[step])
	if arrival.Released && nth > 0 {
		start, _ := d.rowOf(m.Arrivals[nth-1])
		return Arrow{From: link.To, To: []int{link.To}, Label: m.Text, Kind: Released, Start: start, Why: why}
	}
	start, shown := d.rowOf(m.Sent)
	arrow := Arrow{From: link.From, To: []int{link.To}, Label: m.Text, Kind: Kind(arrival.Fate.String()), Start: start, Why: why}
	switch {
	case arrival.Fate == model.Lost && nth > 0:
		arrow.Label = "a copy of " + m.Text + " is lost"
	case arrival.Fate == model.Lost:
		arrow.Label += " is lost"
	case nth > 0:
		arrow.Label += " again"
	}
	senderMoves := func(f replay.Frame) bool {
		return slices.ContainsFunc(f.Moves, func(m model.Move) bool { return m.Automaton == link.From && !f.Before.Transition(m).IsPassive() })
	}
	if !shown || slices.ContainsFunc(t.Frames[m.Sent+1:step], senderMoves) {
		arrow.Sent = d.Net.FormatTime(t.Frames[m.Sent].Time)
	}
	return arrow
}

// WhyNotTaken says, without a subject, that the message which arrives in a step is dropped or waits.
// It is empty for any other fate.
func WhyNotTaken(f *replay.Frame) string {
	s, arrival := f.Before, f.Arrival()
	link := &s.Net.Links[arrival.Link]
	location := s.Location(link.To).Name
	if arrival.Fate == model.Deferred {
		return "waits: " + location + " defers it"
	}
	if arrival.Fate != model.Dropped {
		return ""
	}
	message := link.Messages[s.Values[link.Slots[arrival.Slot].Kind]-1].Name
	for _, t := range s.Net.Automata[link.To].Transitions {
		if t.Arrival == nil && t.From == s.Locations[link.To] && t.Text.Message == message && t.Text.Guard == "" {
			return "is dropped: to take it would break an invariant"
		}
	}
	return "is dropped: nothing takes it in " + location
}

func (r *Row) sending(from int, label string) *Sending {
	i := slices.IndexFunc(r.Sendings, func(s Sending) bool { return s.From == from && s.Label == label })
	if i < 0 {
		i = len(r.Sendings)
		r.Sendings = append(r.Sendings, Sending{From: from, Label: label})
	}
	return &r.Sendings[i]
}

// Describe says what is sent, and to whom.
func (s Sending) Describe(net *model.Network) string {
	var names []string
	for _, to := range s.To {
		names = append(names, net.Automata[to].Name)
	}
	template, others := net.Automata[s.To[0]].Template, []int(nil)
	for id, a := range net.Automata {
		if a.Template == template && id != s.From {
			others = append(others, id)
		}
	}
	if template != "" && len(others) > 2 && slices.Equal(others, s.To) {
		names = []string{"every " + template}
		if net.Automata[s.From].Template == template {
			names = []string{"every other " + template}
		}
	}
	return "sends " + s.Label + " to " + strings.Join(names, ", ")
}
