package translate

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/engine/bmc/smt"
)

// looseness is what the automata that are left out could do to the others.
// Each read of a loose variable, clock or location gets a free value of its own.
type looseness struct {
	variables, clocks []bool // they could write it
	sends, receives   []bool // by channel
	commits           bool   // they have committed locations
}

func (t *translator) slice() {
	net := t.net
	t.loose = looseness{
		variables: make([]bool, len(net.Variables)), clocks: make([]bool, len(net.Clocks)),
		sends: make([]bool, len(net.Channels)), receives: make([]bool, len(net.Channels)),
	}
	for a := range net.Automata {
		if t.options.Omit == nil || !t.options.Omit[a] {
			t.kept = append(t.kept, a)
		} else {
			t.loose.add(net, &net.Automata[a])
		}
	}
}

func (l *looseness) add(net *model.Network, a *model.Automaton) {
	for _, location := range a.Locations {
		l.commits = l.commits || location.Urgency == model.Committed
	}
	for _, transition := range a.Transitions {
		for c := transition.Sync.First; c < transition.Sync.First+transition.Sync.Span; c++ {
			switch transition.Sync.Direction {
			case model.Send:
				l.sends[c] = true
			case model.Receive:
				l.receives[c] = true
			}
		}
	}
	a.Writes(
		func(id model.VarID) { l.variables[id] = net.Variables[id].Role == model.Stored },
		func(id model.ClockID) { l.clocks[id] = true })
}

func (l *looseness) frees(c model.Comparison) bool {
	return l.clocks[c.Clock] || c.Minus != model.NoClock && l.clocks[c.Minus]
}

// free returns a new input if the automata that are left out could make it true, and else False.
func (t *translator) free(could bool, name string) *smt.Term {
	if !could {
		return t.False
	}
	return t.Input("omitted."+name, smt.Bool)
}
