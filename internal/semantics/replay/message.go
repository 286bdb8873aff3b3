package replay

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
)

// Message is one message of a trace, from its sending on.
type Message struct {
	Link     int
	Text     string // as in Grant(term 1)
	Sent     int    // the step
	Arrivals []int  // the steps in which it is received, dropped, deferred or lost
	Gone     int    // the step in which it leaves its slot, or 0
}

// Messages lists those of the trace in the order in which they are sent.
func (t *Trace) Messages() (all []*Message) {
	if len(t.Net.Links) == 0 {
		return nil
	}
	held := make([][]*Message, len(t.Net.Links)) // by link and slot
	for step := range t.Frames {
		f := &t.Frames[step]
		sent := f.sent()
		if arrival := f.Arrival(); arrival != nil {
			m := held[arrival.Link][arrival.Slot]
			m.Arrivals = append(m.Arrivals, step)
			left := occupied(&t.Net.Links[arrival.Link], f.Entered) - countOf(sent, arrival.Link)
			if left < len(held[arrival.Link]) {
				m.Gone = step
				held[arrival.Link] = slices.Delete(held[arrival.Link], arrival.Slot, arrival.Slot+1)
			}
		}
		for _, link := range sent {
			m := &Message{Link: link, Text: t.Net.Links[link].Describe(len(held[link]), f.Entered.Values), Sent: step}
			held[link] = append(held[link], m)
			all = append(all, m)
		}
	}
	return all
}

// Arrival returns what the step does with a message, or nil.
func (f *Frame) Arrival() *model.Arrival {
	if len(f.Moves) != 1 {
		return nil
	}
	return f.Before.Transition(f.Moves[0]).Arrival
}

// sent lists the link of each message that the step sends, which starts the clock of a slot.
func (f *Frame) sent() (links []int) {
	machine := f.Before.clone().machine()
	machine.OnSetClock = func(id model.ClockID, _ exact.Number) {
		for i, link := range f.Before.Net.Links {
			if slices.ContainsFunc(link.Slots, func(s model.Slot) bool { return s.Clock == id }) {
				links = append(links, i)
			}
		}
	}
	for _, m := range f.Moves {
		if _, err := machine.Eval(f.Before.Transition(m).Do); err != nil {
			return nil
		}
	}
	if f.Before.SameDiscrete(f.Entered) && f.Arrival() == nil {
		return nil // an invariant has faulted, so the step has no effect
	}
	return links
}

func occupied(link *model.Link, s State) (count int) {
	for _, slot := range link.Slots {
		count += int(model.Bool(s.Values[slot.Kind] != 0))
	}
	return count
}

func countOf(links []int, link int) int {
	return len(slices.DeleteFunc(slices.Clone(links), func(other int) bool { return other != link }))
}
