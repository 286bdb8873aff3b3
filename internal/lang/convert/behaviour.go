package convert

import (
	"slices"
	"strings"

	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

func (t translator) behaviour(a *Automaton, body *ast.Template, names map[*ast.Location]string) {
	if body.Initial != body.Locations[0] {
		a.Initial = names[body.Initial]
	}
	for _, l := range body.Locations {
		a.Locations = append(a.Locations, Location{names[l], t.condition(l.Invariant), l.Urgency})
	}
	for _, edge := range body.Edges {
		result := t.nested().transition(edge)
		result.From = names[edge.From]
		result.To = names[edge.To]
		a.Transitions = append(a.Transitions, result)
	}
}

// condition translates a guard or an invariant, which may be nil.
func (t translator) condition(x *ast.Expr) string {
	if x == nil {
		return ""
	}
	t.arrows = true
	return text(t.as(boolean, x))
}

func (t translator) transition(edge *ast.Edge) Transition {
	var binders []string
	for _, v := range edge.Select {
		inner, binder := t.bind(v, reads{})
		t = inner
		binders = append(binders, binderText(binder))
	}
	result := Transition{For: strings.Join(binders, ", "), Guard: t.condition(edge.Guard)}
	var statements, after []*ast.Stmt
	if sync := edge.Sync; sync != nil {
		channel := t.value(sync.Channel)
		if sync.Direction == model.Send {
			result.Send = text(channel.x)
		} else {
			result.Receive = text(channel.x)
		}
		statements, after = t.carry(sync, channel)
	}
	for _, s := range edge.Do {
		statements = append(statements, t.statements(s)...)
	}
	result.Do = statementsText(slices.Concat(statements, after))
	return result
}

// carry returns what passes a channel's values, before the statements and after them.
func (t translator) carry(sync *ast.Sync, channel phrase) (before, after []*ast.Stmt) {
	if len(channel.mailbox) != len(sync.Payload) {
		cannot(sync.Pos, "%s, which has the wrong number of values", sync.Span)
	}
	for i, carried := range sync.Payload {
		box := channel.mailbox[i]
		switch {
		case sync.Direction == model.Send:
			before = append(before, assign(box.x, t.as(box.typ, carried.Expr)))
			continue
		case carried.Meta:
			t.define(carried.Expr.Name, box.phrase)
		default:
			target := t.value(carried.Expr)
			before = append(before, assign(target.x, t.converted(box.phrase, target.typ)))
		}
		if channel.typ.channel == model.Binary { // The only receiver is done, so the value need not split states.
			after = append(after, assign(box.x, box.empty))
		}
	}
	return before, after
}

// statementsText writes statements on one line if they fit, and else one to a line.
func statementsText(statements []*ast.Stmt) string {
	const width = 80
	lines := make([]string, len(statements))
	for i, s := range statements {
		lines[i] = s.Format(spacedCall)
	}
	if line := strings.Join(lines, "; "); len(line) <= width {
		return line
	}
	return strings.Join(lines, "\n")
}
