package elab

import (
	"slices"

	"github.com/gotatest/go-tatest/internal/core/mitl"
	"github.com/gotatest/go-tatest/internal/core/model"
	"github.com/gotatest/go-tatest/internal/core/source"
	"github.com/gotatest/go-tatest/internal/lang/ast"
)

// endpoint is the sender or the receiver of a message: Ask.from, and from and to in a loss.
// As a value it is that automaton's index, which others may share. So it can also be compared
// with an automaton, and be sent to.
type endpoint struct {
	automaton int
	index     int64
}

func (endpoint) describe() string { return "the index of a sender or a receiver" }

func (e env) endpointAt(automaton int) endpoint {
	return endpoint{automaton, e.net.Automata[automaton].Index}
}

// compareEndpoint elaborates x if it is like `from == Primary`. Its first operand means left.
func (e env) compareEndpoint(left entity, x *ast.Expr) (result model.Expr, ok bool) {
	if !is[endpoint](left) && !is[*process](sample(left)) || !e.isReference(x.Args[1]) {
		return nil, false
	}
	right := e.reference(x.Args[1])
	if is[endpoint](right) {
		left, right = right, left
	}
	end, ok := left.(endpoint)
	if !ok || !is[*process](sample(right)) {
		return nil, false
	}
	compare := func(other entity) model.Expr {
		return model.Bool((other.(*process).inside.owner == end.automaton) == (x.Op == model.Equal))
	}
	if s, ok := right.(selection); ok {
		return e.search(s, x.Pos, compare), true
	}
	return compare(right), true
}

// ruledOut reports whether the endpoints alone make the condition x false.
func (e env) ruledOut(x *ast.Expr) bool {
	return x != nil && e.endpointsDecide(x, false)
}

// endpointsDecide reports whether the endpoints give x this truth, whatever the constants and the state.
func (e env) endpointsDecide(x *ast.Expr, truth bool) bool {
	x = x.Unparen()
	switch op := x.Logic; {
	case x.Is(mitl.Not):
		return e.endpointsDecide(x.Args[0], !truth)
	case x.Is(mitl.And), x.Is(mitl.Or):
		if truth == (op == mitl.Or) {
			return slices.ContainsFunc(x.Args, func(arg *ast.Expr) bool { return e.endpointsDecide(arg, truth) })
		}
		return !slices.ContainsFunc(x.Args, func(arg *ast.Expr) bool { return !e.endpointsDecide(arg, truth) })
	case !e.readsOnlyEndpoints(x):
		return false
	}
	// Without the operands before it, this one may have an index that is out of range.
	condition, err := source.Try(func() model.Expr { return e.boolean(x) })
	return err == nil && condition == model.Expr(model.Bool(truth))
}

// readsOnlyEndpoints reports whether x reads an endpoint, and nothing that could be meant as a switch.
// A named number can be one, as in from == CUT, but not where the index is 0 for want of any other.
func (e env) readsOnlyEndpoints(x *ast.Expr) bool {
	var ends []endpoint
	var numbers, other bool
	x.Walk(func(part *ast.Expr) {
		other = other || part.Bound != nil
		if _, isBound := e.scope.boundValue(part.Name); part.Kind != ast.Ident || isBound {
			return
		}
		switch meaning := e.scope.find(part.Name).(type) {
		case endpoint:
			ends = append(ends, meaning)
		case received:
			ends = append(ends, meaning.from)
		case value:
			numbers = true
			other = other || meaning.isBool
		case *process, *family:
		default:
			other = true
		}
	})
	indexed := slices.ContainsFunc(ends, func(end endpoint) bool { return e.net.Automata[end.automaton].Template != "" })
	return len(ends) > 0 && !other && (!numbers || !indexed)
}

// warnOfEndpoints finds the losses and the guards that wait for a sender or a receiver that there is not.
func (e env) warnOfEndpoints() {
	const cure = `; name the automaton, as in %s == %s, since all without "for" have the index 0`
	for _, n := range e.mail.networks {
		links := slices.DeleteFunc(slices.Clone(e.mail.links), func(l *link) bool { return l.network != n })
		possible := slices.ContainsFunc(links, func(l *link) bool {
			return !e.inLoss(n, e.endpointAt(l.from), e.endpointAt(l.to)).ruledOut(n.Loss)
		})
		if len(links) > 0 && !possible {
			e.warn(n.Loss.Pos, "%s is false for every sender and receiver, so no message is lost"+cure, n.Loss.Quote(), senderField, e.net.Automata[links[0].from].Name)
		}
	}
	for a := range e.net.Automata {
		for _, l := range e.mail.listeners[a] {
			if guard := l.edge.Guard; l.refused != "" && !l.admits {
				e.warn(guard.Pos, "%s is false for every sender, so this transition is never taken"+cure, guard.Quote(), l.message.Text+"."+senderField, l.refused)
				l.refused = "" // The other instances share l.
			}
		}
	}
}
