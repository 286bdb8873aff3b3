package replay

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/exact"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
)

// State is a network at one moment. Its slices are never written once it is handed out.
type State struct {
	Net       *model.Network
	Locations []int
	Values    []int64
	Clocks    []exact.Number
}

// Fault is the error of a run that leaves a range or divides by zero.
type Fault struct {
	Message string
	Pos     source.Pos
	Full    *model.Link // set if it is that a message found no slot there
}

func (f *Fault) Error() string { return f.Message }

func fault(err error, pos source.Pos, format string, args ...any) error {
	if err == nil {
		return nil
	}
	var full model.FullLink
	errors.As(err, &full)
	return &Fault{Message: fmt.Sprintf("%v, %s", err, fmt.Sprintf(format, args...)), Pos: pos, Full: full.Link}
}

func isFault(err error) bool { return errors.As(err, new(*Fault)) }

// Initial returns the state in which the network starts, with all signals off.
func Initial(net *model.Network) State {
	s := State{Net: net, Clocks: make([]exact.Number, len(net.Clocks))}
	for _, a := range net.Automata {
		s.Locations = append(s.Locations, a.Initial)
	}
	for _, v := range net.Variables {
		s.Values = append(s.Values, v.Initial)
	}
	return s
}

func (s State) clone() State {
	return State{s.Net, slices.Clone(s.Locations), slices.Clone(s.Values), slices.Clone(s.Clocks)}
}

// Later returns s with every clock advanced by delay, whether or not the invariants allow it.
func (s State) Later(delay exact.Number) State {
	s.Clocks = slices.Clone(s.Clocks)
	for i, c := range s.Clocks {
		s.Clocks[i] = c.Add(delay)
	}
	return s
}

// machine may write the scratch variables of s, which mean nothing between evaluations.
func (s State) machine() *model.Machine {
	return &model.Machine{Net: s.Net, Locations: s.Locations, Values: s.Values}
}

// Eval returns the value in s of an expression without side effects.
func (s State) Eval(e model.Expr) (int64, error) { return s.machine().Eval(e) }

// Margin returns by how much the clocks of c are above its bound.
func (s State) Margin(c model.Comparison) (exact.Number, error) {
	bound, err := s.machine().Length(c.Bound)
	margin := s.Clocks[c.Clock].Sub(bound)
	if c.Minus != model.NoClock {
		margin = margin.Sub(s.Clocks[c.Minus])
	}
	return margin, err
}

// Location returns where an automaton is.
func (s State) Location(automaton int) *model.Location {
	return &s.Net.Automata[automaton].Locations[s.Locations[automaton]]
}

// Transition returns the transition that a move takes.
func (s State) Transition(m model.Move) *model.Transition {
	return s.Net.Transition(m)
}

// Strictness is how an invariant is read at its very bounds.
type Strictness int

// The ways to read an invariant.
const (
	Strictly Strictness = iota // as written
	Weakly                     // with <= for < and >= for >
	Onwards                    // it holds in the time that follows
)

// Stays reports whether an automaton meets the invariant of its location.
func (s State) Stays(automaton int, strictness Strictness) (bool, error) {
	location := s.Location(automaton)
	blame := func(err error) error {
		return fault(err, location.Pos, "in the invariant of %s.%s", s.Net.Automata[automaton].Name, location.Name)
	}
	if value, err := s.Eval(location.Invariant.If); err != nil || value == 0 {
		return false, blame(err)
	}
	stays := true
	for _, limit := range location.Invariant.Limits {
		applies, err := s.Eval(limit.When)
		if err != nil {
			return false, blame(err)
		}
		if applies == 0 {
			continue
		}
		margin, err := s.Margin(limit.Comparison)
		if err != nil {
			return false, blame(err)
		}
		if margin.Sign() != 0 || strictness == Strictly || limit.Minus != model.NoClock {
			stays = stays && limit.Op.Accepts(margin.Sign())
		} else if strictness == Onwards && limit.Op.IsUpper() {
			stays = false
		}
	}
	return stays, nil
}

func (s State) mustStay(automaton int, strictness Strictness) error {
	stays, err := s.Stays(automaton, strictness)
	if err == nil && !stays {
		l := s.Location(automaton)
		return fmt.Errorf("%s breaks the invariant `%s` of %s", s.Net.Automata[automaton].Name, l.Invariant.Text, l.Name)
	}
	return err
}

// allMustStay reports a fault in any invariant before it reports one that is broken.
func (s State) allMustStay(strictness Strictness) (broken error) {
	for a := range s.Locations {
		err := s.mustStay(a, strictness)
		if isFault(err) {
			return err
		}
		if broken == nil {
			broken = err
		}
	}
	return broken
}

// Enabled is a transition whose guard holds.
type Enabled struct {
	model.Move
	Direction model.Direction
	Channel   int
}

// Enabled lists the transitions whose guards hold. It evaluates every guard, except that an
// internal transition is not enabled while another automaton is committed.
func (s State) Enabled() ([]Enabled, error) {
	var enabled []Enabled
	committed := s.urgency() == model.Committed
	for a, automaton := range s.Net.Automata {
		for i := range automaton.Transitions {
			t := &automaton.Transitions[i]
			heldBack := committed && t.Sync.Direction == model.Internal && s.Location(a).Urgency != model.Committed
			if t.From != s.Locations[a] || heldBack {
				continue
			}
			holds, channel, err := s.guard(t)
			if err != nil {
				return nil, fault(err, t.Pos, "in the guard or channel of %s", describe(s.Net, a, t))
			}
			if holds {
				enabled = append(enabled, Enabled{model.Move{Automaton: a, Transition: i}, t.Sync.Direction, channel})
			}
		}
	}
	return enabled, nil
}

func (s State) guard(t *model.Transition) (holds bool, channel int, err error) {
	open := false
	for _, clause := range t.Guard {
		value, err := s.Eval(clause.If)
		if err != nil {
			return false, 0, err
		}
		if value == 0 {
			continue
		}
		all := true
		for _, c := range clause.Clocks {
			margin, err := s.Margin(c)
			if err != nil {
				return false, 0, err
			}
			all = all && c.Op.Accepts(margin.Sign())
		}
		open = true
		holds = holds || all
	}
	var offset int64
	if open && t.Sync.Offset != nil {
		offset, err = s.Eval(t.Sync.Offset)
	}
	return holds, t.Sync.First + int(offset), err
}

func (s State) urgency() (highest model.Urgency) {
	for a := range s.Locations {
		highest = max(highest, s.Location(a).Urgency)
	}
	return highest
}

func describe(net *model.Network, automaton int, t *model.Transition) string {
	a := &net.Automata[automaton]
	if t.Name != "" {
		return a.Name + "." + t.Name
	}
	return fmt.Sprintf("%s: %s -> %s", a.Name, a.Locations[t.From].Name, a.Locations[t.To].Name)
}
