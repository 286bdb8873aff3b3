package report

import (
	"fmt"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/report/sequence"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// arrival says what becomes of a message in a step, if anything does.
func arrival(f *replay.Frame) []event {
	a := f.Arrival()
	if a == nil {
		return nil
	}
	net := f.Before.Net
	link := &net.Links[a.Link]
	fate := "arrives"
	switch {
	case a.Released:
		fate = "has waited, and now arrives"
	case a.Duplicated:
		fate = "arrives, and will again"
	}
	if a.Fate == model.Lost {
		fate = "is lost"
	} else if why := sequence.WhyNotTaken(f); why != "" {
		fate += " and " + why
	}
	from, to := net.Automata[link.From].Name, net.Automata[link.To].Name
	return []event{{what: fmt.Sprintf("%s -> %s: %s %s", from, to, link.Describe(a.Slot, f.Before.Values), fate)}}
}

// sendings has a line for each message of a step, with all who are sent the same.
func (s story) sendings(step int) (events []event) {
	net := s.Result.Trace.Net
	type sending struct{ sender, text string }
	var order []sending
	receivers := map[sending][]string{}
	for _, m := range s.messages {
		if m.Sent != step {
			continue
		}
		link := &net.Links[m.Link]
		key := sending{net.Automata[link.From].Name, m.Text}
		if receivers[key] == nil {
			order = append(order, key)
		}
		receivers[key] = append(receivers[key], net.Automata[link.To].Name)
	}
	for _, key := range order {
		events = append(events, event{what: fmt.Sprintf("%s sends %s to %s", key.sender, key.text, strings.Join(receivers[key], ", "))})
	}
	return events
}
