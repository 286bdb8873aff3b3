package stuck

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/semantics/replay"
)

// whyNot says why a move can never be made from here, on its own or with its partners.
// It returns nothing if it can.
func (f *future) whyNot(move model.Move) string {
	s, t := f.now, f.now.Transition(move)
	if t.Text.Message != "" {
		return f.whyNoArrival(move)
	}
	first, held := committed(s)
	if held && t.Sync.Direction == model.Internal && s.Location(move.Automaton).Urgency != model.Committed {
		return fmt.Sprintf("%s is in the committed location %s and must move first", s.Net.Automata[first].Name, s.Location(first).Name)
	}
	open := slices.DeleteFunc(slices.Clone(f.moments), func(m moment) bool { return m.indexOf(move) < 0 })
	if len(open) == 0 {
		return f.whyNever(t)
	}
	if !open[0].reached {
		return fmt.Sprintf("it is too early for its guard%s, and %s", quote(t.Text.Guard), f.whyTimeStops())
	}
	why := whyBlocked(move, open)
	if why == "" && f.isOver() {
		return "time must pass before every step, and " + f.whyTimeStops()
	}
	return why
}

// whyNoArrival is whyNot for a transition that receives a message.
func (f *future) whyNoArrival(declared model.Move) string {
	s, message := f.now, f.now.Transition(declared).Text.Message
	why := "no " + message + " is on its way"
	for i, t := range s.Net.Automata[declared.Automaton].Transitions {
		if t.Arrival == nil || t.IsPassive() || t.Arrival.Declared != declared.Transition {
			continue
		}
		link := &s.Net.Links[t.Arrival.Link]
		if kind := s.Values[link.Slots[t.Arrival.Slot].Kind]; kind == 0 || link.Messages[kind-1].Name != message {
			continue
		}
		if f.whyNot(model.Move{Automaton: declared.Automaton, Transition: i}) == "" {
			return ""
		}
		why = "it cannot take " + link.Describe(t.Arrival.Slot, s.Values) + " in the time that is left"
	}
	return why
}

func (m moment) indexOf(move model.Move) int {
	return slices.IndexFunc(m.enabled, func(e replay.Enabled) bool { return e.Move == move })
}

func quote(text string) string {
	if text == "" {
		return ""
	}
	return " `" + text + "`"
}

// whyNever says why a guard holds after no delay.
func (f *future) whyNever(t *model.Transition) string {
	s, open := f.now, false
	for _, clause := range t.Guard {
		if value, _ := s.Eval(clause.If); value == 0 {
			continue
		}
		open = true
		for _, c := range clause.Clocks {
			if margin, _ := s.Margin(c); c.Minus == model.NoClock && c.Op.IsUpper() && !c.Op.Accepts(margin.Sign()) {
				return fmt.Sprintf("it is too late for its guard%s, since %s is already %s",
					quote(t.Text.Guard), s.Net.Clocks[c.Clock].Name, s.Net.FormatTime(s.Clocks[c.Clock]))
			}
		}
	}
	if open {
		return fmt.Sprintf("no delay makes its guard%s true", quote(t.Text.Guard))
	}
	return fmt.Sprintf("its guard%s is false%s", quote(t.Text.Guard), f.values(t.Guard))
}

// maxValues is the most variables that a sentence names.
const maxValues = 4

// values lists the variables that a guard reads.
func (f *future) values(guard model.Guard) (text string) {
	var seen []model.Var
	for _, clause := range guard {
		model.Walk(clause.If, func(e model.Expr) {
			id, ok := e.(model.Var)
			if !ok || !f.isFixed(model.VarID(id)) || slices.Contains(seen, id) || len(seen) == maxValues {
				return
			}
			v, joint := &f.now.Net.Variables[id], " and"
			if len(seen) == 0 {
				joint = ", since"
			}
			seen = append(seen, id)
			text = fmt.Sprintf("%s%s %s is %s", text, joint, v.Name, v.Format(f.now.Values[id]))
		})
	}
	return text
}

// isFixed reports whether a variable keeps its value while nothing moves.
func (f *future) isFixed(id model.VarID) bool {
	role := f.now.Net.Variables[id].Role
	return !f.now.Net.Variables[id].Hidden && (role == model.Stored || role == model.Signal && f.signals == Held)
}

// whyBlocked says why a move is impossible at the moments at which its guard holds.
func whyBlocked(move model.Move, open []moment) string {
	var obstacle error
	for _, m := range open {
		for action := range m.Actions(m.enabled) {
			if !m.reached || !slices.Contains(action, move) {
				continue
			}
			_, err := m.try(action)
			if err == nil {
				return ""
			}
			if obstacle == nil {
				obstacle = err
			}
		}
	}
	if obstacle != nil {
		return "its guard allows it, but " + obstacle.Error()
	}
	first := open[0]
	e := first.enabled[first.indexOf(move)]
	if e.Direction == model.Send {
		return "no other automaton can receive on " + first.Net.Channels[e.Channel].Name + " at a time that suits it"
	}
	return "no other automaton can send on " + first.Net.Channels[e.Channel].Name + " at a time that suits it"
}
