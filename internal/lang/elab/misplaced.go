package elab

import (
	"fmt"
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// The name of a message means something only after `send` and `receive`. People write it in other
// places and in other ways, each of which has its own cure.

const lossCondition = "the condition for a loss"

// refuseMessage explains a message in a formula or in a loss.
func (e env) refuseMessage(m *message, pos source.Pos) {
	switch {
	case e.frame != nil:
	case e.observer == lossCondition:
		source.Fail(pos, "a loss cannot depend on the message, only on variables, signals, from and to; "+
			"to lose only some kinds, such as %s, declare them in a second network with its own loss", m.Text)
	case e.inFormula:
		source.Fail(pos, "%s is a message, which a formula cannot see; %s", m.Text, e.eventFor(m))
	}
}

// eventFor says how a formula can speak of the arrival of a message.
func (e env) eventFor(m *message) string {
	for _, a := range e.net.Automata {
		i := slices.IndexFunc(a.Transitions, func(t model.Transition) bool { return t.Name != "" && t.Text.Message == m.Text })
		if i >= 0 {
			return fmt.Sprintf("use the name of the transition that receives it, as in %s.%s", a.Name, a.Transitions[i].Name)
		}
	}
	for _, a := range e.net.Automata {
		if slices.ContainsFunc(a.Transitions, func(t model.Transition) bool { return t.Text.Message == m.Text }) {
			return fmt.Sprintf(`give the transition that receives it a name, such as "name: got%s", and write %s.got%[1]s`, m.Text, a.Name)
		}
	}
	return `give the transition that sends or receives it a "name", and use that`
}

// refuseSync explains a `send` or a `receive` that has a message with more than its name.
func (e env) refuseSync(sync *ast.Sync) {
	if sync == nil || len(sync.Channel.Args) == 0 {
		return
	}
	x := sync.Channel
	m, _ := e.scope.find(x.Args[0].Name).(*message)
	switch {
	case m == nil:
	case sync.Direction == model.Send:
		source.Fail(x.Pos, `%s is a message, which a statement sends; write "do: send %s to" and its receiver`, m.Text, x.Quote())
	case x.Is(mitl.Or), x.Is(mitl.And):
		source.Fail(x.Pos, "a transition receives one message; write a transition for each")
	default:
		field := senderField
		if len(m.fields.fields) > 0 {
			field = m.fields.fields[0].name
		}
		source.Fail(x.Pos, `a transition receives a message by its name alone; write "receive: %s", and read %[1]s.%s in its guard and its "do"`, m.Text, field)
	}
}
