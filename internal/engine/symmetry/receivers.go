package symmetry

import (
	"maps"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/model"
)

// The receivers of an interleaved broadcast run their statements in the order of their declarations.
// A permutation changes that order, so it is a symmetry only if those statements commute (order.go).
//
// That can depend on the sender. `votes[asker]++` of one receiver and `votes[i] = 0` of another clash if
// asker is i. But a sender that does `asker = i` is no receiver itself, so after it they do not.

// receiver is a transition that can share an interleaved step with other receivers.
type receiver struct {
	automaton int
	sync      model.Sync
	do        model.Expr
}

// receiversCommute reports whether it makes no difference in which order a family's instances
// receive, among themselves and among the other automata.
func (c *checker) receiversCommute(f *family) bool {
	all := c.receivers()
	if c.net.Semantics != model.Interleaved || c.commute(f, all, nil) {
		return true
	}
	for a, automaton := range c.net.Automata {
		for _, t := range automaton.Transitions {
			if !c.isToMany(&t, model.Send) {
				continue
			}
			hearers := slices.DeleteFunc(slices.Clone(all), func(r receiver) bool { return r.automaton == a || !r.sync.MayMeet(t.Sync) })
			if !c.spend(len(hearers)) || !c.commute(f, hearers, handedOver(t.Do, hearers)) {
				return false
			}
		}
	}
	return true
}

// isToMany reports whether a transition may send, or receive, on a channel with several receivers.
func (c *checker) isToMany(t *model.Transition, direction model.Direction) bool {
	return t.Sync.Direction == direction && slices.ContainsFunc(c.net.ChannelsOf(t), func(c model.Channel) bool { return c.Kind != model.Binary })
}

func (c *checker) receivers() (all []receiver) {
	for a, automaton := range c.net.Automata {
		for _, t := range automaton.Transitions {
			if t.Do != nil && c.isToMany(&t, model.Receive) {
				all = append(all, receiver{a, t.Sync, t.Do})
			}
		}
	}
	return all
}

// commute is receiversCommute for some receivers, where some variables have known values.
func (c *checker) commute(f *family, receivers []receiver, known constants) bool {
	footprints := make([]footprint, len(receivers))
	for i, r := range receivers {
		footprints[i] = footprintOf(known.fold(r.do))
		maps.DeleteFunc(footprints[i], func(at cell, _ access) bool { return !at.isClock && c.net.Variables[at.id].Role == model.Scratch })
	}
	for i, r := range receivers {
		if !f.uses[use{kind: instanceOf, name: c.net.Automata[r.automaton].Template}] {
			continue
		}
		for j, other := range receivers {
			together := other.automaton != r.automaton && r.sync.MayMeet(other.sync)
			if together && !footprints[i].commutesWith(footprints[j]) {
				return false
			}
		}
	}
	return true
}

// constants has the variables whose values are known.
type constants map[model.VarID]model.Const

// handedOver returns the values that a sender's statements are sure to leave, and that no receiver changes.
func handedOver(statements model.Expr, receivers []receiver) constants {
	known := constants{}
	known.run(statements)
	for _, r := range receivers {
		known.forgetWrites(r.do)
	}
	return known
}

func (known constants) run(statement model.Expr) {
	if parts, isSequence := statement.(model.Seq); isSequence {
		for _, part := range parts {
			known.run(part)
		}
		return
	}
	known.forgetWrites(statement)
	assignment, _ := statement.(model.Assign)
	target, toVariable := assignment.Target.(model.Var)
	if value, isConstant := assignment.Value.(model.Const); toVariable && isConstant {
		known[model.VarID(target)] = value
	}
}

func (known constants) forgetWrites(statement model.Expr) {
	model.Writes(statement, func(id model.VarID) { delete(known, id) }, func(model.SetClock) {})
}

// fold puts the values into an expression that writes none of them, and selects the elements that they settle.
func (known constants) fold(e model.Expr) model.Expr {
	if len(known) == 0 {
		return e
	}
	e = model.MapOperands(e, known.fold)
	switch e := e.(type) {
	case model.Var:
		if value, ok := known[model.VarID(e)]; ok {
			return value
		}
	case model.Operation:
		return model.Apply(e.Op, e.X, e.Y)
	case model.Index:
		if value, ok := e.Value.(model.Const); ok && e.Low <= int64(value) && int64(value) <= e.High {
			return value - model.Const(e.Low)
		}
	case model.Element:
		if offset, ok := e.Offset.(model.Const); ok {
			return model.Var(e.First + model.VarID(offset))
		}
	}
	return e
}
