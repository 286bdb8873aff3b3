package lower

import (
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/syntax"
)

// Transition is the parsed parts of a transition. Those that it lacks are nil.
type Transition struct {
	Guard     syntax.Node
	Direction model.Direction
	Channel   syntax.Node
	Do        []syntax.Statement

	// Sheltered says that the guards of earlier transitions may keep some instances of a
	// template away from this one.
	Sheltered bool
}

// Transition fills in the Guard, Sync, Do and Text of t, and returns the mistakes of each part.
func (c Context) Transition(parts Transition, t *model.Transition) (mistakes []error) {
	c.inTransition = true
	level := exposed
	if parts.Sheltered {
		level = guarded
	}
	part := func(lower func(Context)) {
		_, err := catch(func() bool {
			_, dropped := protect(c, level, func(c Context) bool { lower(c); return true })
			return dropped
		})
		if err != nil {
			mistakes = append(mistakes, err)
		}
	}
	t.Guard = model.Always()
	if parts.Guard != nil {
		t.Text.Guard = c.Describe(parts.Guard)
		part(func(c Context) { t.Guard = c.clauses(c.formula(parts.Guard), false) })
		if len(t.Guard) == 0 {
			level = unreachable
		} else if len(t.Guard) > 1 || len(t.Guard[0].Clocks) > 0 || t.Guard[0].If != model.Expr(model.True) || mistakes != nil {
			level = guarded
		}
	}
	if parts.Channel != nil {
		t.Text.Sync = c.Describe(parts.Channel) + [...]string{model.Send: "!", model.Receive: "?"}[parts.Direction]
		part(func(c Context) { t.Sync = c.sync(parts.Channel, parts.Direction) })
	}
	var statements model.Seq
	texts := make([]string, len(parts.Do))
	for i, s := range parts.Do {
		texts[i] = c.Describe(s.Target) + " = " + c.Describe(s.Value)
		if part(func(c Context) { statements = append(statements, c.statement(s)) }); c.budget.Exhausted() {
			return mistakes
		}
	}
	t.Text.Do = strings.Join(texts, "; ")
	if len(statements) == 1 {
		t.Do = statements[0]
	} else if len(statements) > 1 {
		t.Do = statements
	}
	part(func(c Context) { c.spend(DeclarationParts+len(t.Text.Guard+t.Text.Do)/bytesPerPart, t.Pos) })
	return mistakes
}

func (c Context) sync(n syntax.Node, direction model.Direction) model.Sync {
	r := c.reference(n)
	first, ok := r.choices[0].(model.ChannelName)
	if !ok {
		c.misused(n, r.choices[0], "a channel")
	}
	return model.Sync{Direction: direction, First: int(first), Span: len(r.choices), Offset: r.selector}
}

func (c Context) statement(s syntax.Statement) model.Expr {
	r := c.reference(s.Target)
	if _, ok := r.choices[0].(model.ClockName); ok {
		clock := r.fixed(s.Target).(model.ClockName)
		if v := c.number(s.Value); v.hasClocks() {
			fail(s.Value.Pos(), "a clock can be set only to a constant, and %s reads a clock", syntax.Quote(s.Value))
		}
		return model.SetClock{Clock: model.ClockID(clock), To: model.Time{Unit: c.fixedTime(s.Value)}}
	}
	target := c.net.Variables[c.writable(s.Target, r.choices[0])]
	value := c.typed(s.Value, target.Bool)
	if element, ok := c.element(r); ok {
		return model.Assign{Target: element, Value: value}
	}
	c.spend((len(r.choices)-1)*sizeOf(value), s.Target.Pos())
	return c.choose(r, s.Target.Pos(), func(choice model.Symbol) model.Expr {
		return model.Assign{Target: model.Var(c.writable(s.Target, choice)), Value: value}
	})
}

func (c Context) writable(n syntax.Node, symbol model.Symbol) model.VarID {
	id, ok := variableOf(symbol)
	if !ok {
		c.misused(n, symbol, "a variable or a clock that can be assigned to")
	}
	if c.net.Variables[id].Role == model.Signal {
		fail(n.Pos(), "%s is a signal, which changes freely; to assign to it, declare it as a variable", syntax.Quote(n))
	}
	return id
}
