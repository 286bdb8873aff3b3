package spec

import (
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/lower"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// behaviour lowers invariants and transitions. Each is parsed once, and then lowered for one
// instance after another until it has a mistake.
func (b *builder) behaviour(t *template) {
	for i, l := range t.Locations {
		n := b.optional(t.locationSite(i).text("Invariant", l.Invariant))
		for _, o := range t.instances {
			if n == nil || b.stopped() {
				break
			}
			invariant, err := o.context.Invariant(n)
			if !b.add(err) {
				break
			}
			b.net.Automata[o.index].Locations[i].Invariant = invariant
		}
	}
	for i, declared := range t.Transitions {
		if at := t.site.item("Transitions", i, declared.at); !at.flawed() && !b.stopped() {
			b.transition(t, declared, at)
		}
	}
}

// optional parses an expression, and returns nil if there is none or it has a mistake.
func (b *builder) optional(text syntax.Text) syntax.Node {
	if text.Value == "" {
		return nil
	}
	n, _ := parsed(b, syntax.ParseExpr, text)
	return n
}

func (b *builder) transition(t *template, declared Transition, at site) {
	outline := model.Transition{Pos: at.pos()}
	if declared.From == "" || declared.To == "" {
		b.addf(outline.Pos, `a transition needs both "from" and "to"`)
	} else {
		outline.From = b.location(t, at.text("From", declared.From))
		outline.To = b.location(t, at.text("To", declared.To))
	}
	parts := b.parts(declared, at)
	parts.Sheltered = t.For != "" && outline.From != t.initial || declared.Guard != "" && parts.Guard == nil
	var binders []syntax.Binder
	if declared.For != "" {
		var ok bool
		if binders, ok = parsed(b, syntax.ParseBinders, at.text("For", declared.For)); !ok {
			return
		}
	}
	for _, o := range t.instances {
		if b.stopped() || !b.add(o.context.Each(binders, func(c lower.Context) error {
			return b.addTransition(c, &b.net.Automata[o.index], outline, parts)
		})) {
			return
		}
	}
}

func (b *builder) parts(declared Transition, at site) (parts lower.Transition) {
	parts.Guard = b.optional(at.text("Guard", declared.Guard))
	switch {
	case declared.Send != "" && declared.Receive != "":
		b.addf(at.field("Receive"), "a transition cannot both send and receive; split it in two, with a location between them")
	case declared.Send != "":
		parts.Direction, parts.Channel = model.Send, b.optional(at.text("Send", declared.Send))
	case declared.Receive != "":
		parts.Direction, parts.Channel = model.Receive, b.optional(at.text("Receive", declared.Receive))
	}
	if declared.Do != "" {
		parts.Do, _ = parsed(b, syntax.ParseStatements, at.text("Do", declared.Do))
	}
	return parts
}

func (b *builder) addTransition(c lower.Context, a *model.Automaton, t model.Transition, parts lower.Transition) error {
	if mistakes := c.Transition(parts, &t); len(mistakes) > 0 {
		for _, err := range mistakes {
			b.add(err)
		}
		return lower.ErrReported
	}
	if t.Sync.Direction != model.Internal && b.net.Channels[t.Sync.First].Urgent {
		for _, clause := range t.Guard {
			if len(clause.Clocks) > 0 {
				b.addf(parts.Guard.Pos(), "a guard on an urgent channel cannot read a clock; move the comparison to an earlier transition")
			}
		}
	}
	a.Transitions = append(a.Transitions, t)
	return nil
}
