package replay

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

func (s State) takeSimultaneous(step model.Step, lenient bool) (seen, entered State, err error) {
	old := s.withSignals(step, false)
	if err := old.mustSynchronise(step.Moves); err != nil {
		return s, s, err
	}
	if err := old.mustHoldAround(step.Moves, model.LeftClosed, lenient); err != nil {
		return s, s, err
	}
	effects := make([]effect, len(step.Moves))
	for i, m := range step.Moves {
		if m.Edge == model.Unrestricted || m.Edge != s.Net.Edges && s.Net.Edges != model.Unrestricted {
			return s, s, fmt.Errorf("a move is %s in a network that is %s", m.Edge, s.Net.Edges)
		}
		effects[i], err = old.effectOf(m)
		if err != nil {
			return s, s, err
		}
	}
	seen = old.clone()
	entered = old.withSignals(step, true)
	for i, m := range step.Moves {
		for j, other := range step.Moves[:i] {
			if name := s.clash(effects[i], effects[j], m.Edge == other.Edge); name != "" {
				return s, s, fmt.Errorf("two moves write %s differently", name)
			}
		}
		entered.apply(m, effects[i])
		if m.Edge == model.LeftClosed {
			seen.apply(m, effects[i])
		}
	}
	if err := entered.allMustStay(Weakly); err != nil {
		return s, s, err
	}
	if err := entered.mustHoldAround(step.Moves, model.RightClosed, lenient); err != nil {
		return s, s, err
	}
	for a := range s.Locations {
		if !lenient && !model.Moves(step.Moves, a) {
			if err := entered.mustStay(a, Onwards); err != nil {
				return s, s, err
			}
		}
	}
	return seen, entered, nil
}

// mustHoldAround checks the invariants on one side of a step. Movers with the edge that hides
// this side need meet theirs only weakly.
func (s State) mustHoldAround(moves []model.Move, hiding model.Edge, lenient bool) error {
	for a := range s.Locations {
		strictness := Strictly
		if slices.ContainsFunc(moves, func(m model.Move) bool { return m.Automaton == a && m.Edge == hiding }) || lenient && !model.Moves(moves, a) {
			strictness = Weakly
		}
		if err := s.mustStay(a, strictness); err != nil {
			return err
		}
	}
	return nil
}

// clash names something that two effects cannot both write, if there is any.
func (s State) clash(a, b effect, sameEdge bool) string {
	for id, value := range a.values {
		if other, both := b.values[id]; both && (other != value || !sameEdge) {
			return s.Net.Variables[id].Name
		}
	}
	for id, value := range a.clocks {
		if other, both := b.clocks[id]; both && !other.Equal(value) {
			return s.Net.Clocks[id].Name
		}
	}
	return ""
}
