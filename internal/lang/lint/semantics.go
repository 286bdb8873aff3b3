package lint

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// NeedsInterleaved ends the message about something that only interleaved moves can have.
const NeedsInterleaved = `which simultaneous steps cannot have; set "semantics" to interleaved`

// Locations adds a mistake for each location that has no meaning under the semantics of net.
func Locations(net *model.Network, m *source.Mistakes) {
	if net.Semantics == model.Interleaved {
		return
	}
	for _, a := range net.Automata {
		for _, l := range a.Locations {
			switch {
			case l.Urgency == model.Urgent:
				m.Addf(l.Pos, "the location %s is urgent, %s", l.Name, NeedsInterleaved)
			case l.Urgency == model.Committed:
				m.Addf(l.Pos, "the location %s is committed, %s", l.Name, NeedsInterleaved)
			case stopsTime(net, l.Invariant):
				m.Addf(l.Pos, "the invariant of %s lets no time pass, %s", l.Name, NeedsInterleaved)
			}
		}
	}
}

// stopsTime reports whether an invariant leaves some clock no more than one value.
func stopsTime(net *model.Network, invariant model.Invariant) bool {
	windows := map[model.ClockID]window{}
	for _, limit := range invariant.Limits {
		// A limit that applies only sometimes is judged alone.
		w := windows[limit.Clock].narrowed(net, limit.Comparison)
		if limit.When != nil {
			w = window{}.narrowed(net, limit.Comparison)
		} else {
			windows[limit.Clock] = w
		}
		if w.bounded && w.high.Cmp(w.low) <= 0 {
			return true
		}
	}
	return false
}

// Imported adds the mistakes of an imported network that is not checked under the interleaved
// semantics, for which it was written. They are placed at pos.
func Imported(net *model.Network, pos source.Pos, m *source.Mistakes) {
	if net.Semantics == model.Interleaved {
		return
	}
	if net.HasPriorities() {
		m.Addf(pos, "the model has priorities, %s", NeedsInterleaved)
	}
	for _, channel := range net.Channels {
		if channel.Urgent {
			m.Addf(pos, "the channel %s is urgent, %s", channel.Name, NeedsInterleaved)
		}
	}
}
